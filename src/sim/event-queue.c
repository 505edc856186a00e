#include "sim/event-queue.h"

enum { EVENTS_PER_BLOCK = 256, CACHE_LINE = 64 };

void
event_queue_clear (EventQueue *self)
{
  g_slist_free_full (self->blocks, g_aligned_free);
  g_free (self->heap);
}

void
event_queue_refill (EventQueue *self)
{
  Event *block = g_aligned_alloc (EVENTS_PER_BLOCK, sizeof (Event), CACHE_LINE);

  self->blocks = g_slist_prepend (self->blocks, block);
  self->new_bytes += EVENTS_PER_BLOCK * sizeof *block;
  for (size_t i = EVENTS_PER_BLOCK; i > 0; i--)
    event_queue_recycle (self, &block[i - 1]);
}

void
event_queue_add_far (EventQueue *self, Event *event)
{
  if (self->heap_length == self->heap_room) {
    self->heap_room = self->heap_room * 2 + 16;
    self->heap = g_renew (Event *, self->heap, self->heap_room);
  }

  size_t hole = self->heap_length++;
  for (; hole > 0 && self->heap[(hole - 1) / 2]->time > event->time; hole = (hole - 1) / 2)
    self->heap[hole] = self->heap[(hole - 1) / 2];
  self->heap[hole] = event;
}

Event *
event_queue_pop_far (EventQueue *self)
{
  Event *first = self->heap[0], *moved = self->heap[--self->heap_length];
  size_t hole = 0;

  for (size_t child = 1; child < self->heap_length; hole = child, child = child * 2 + 1) {
    child += child + 1 < self->heap_length && self->heap[child + 1]->time < self->heap[child]->time;
    if (moved->time <= self->heap[child]->time)
      break;
    self->heap[hole] = self->heap[child];
  }
  self->heap[hole] = moved;
  return first;
}
