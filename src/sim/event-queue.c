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

static inline void
add_sorted (EventQueue *self, Event *event)
{
  size_t offset = event->time & SLOT_MASK;

  event->next = self->instants[offset];
  self->instants[offset] = event;
  self->busy_instants[offset / 64] |= G_GUINT64_CONSTANT (1) << offset % 64;
}

static inline void
split (EventQueue *self, Event *scattered)
{
  SimTime start = scattered->time & ~(SimTime) SLOT_MASK;

  for (size_t i = 0, count = scattered->n_changes; i < count; i++) {
    guint32 change = scattered->changes[i];
    SimTime offset = change >> LEVEL_BITS & SLOT_MASK;
    Event *event = self->instants[offset];

    __builtin_prefetch (self->prefetched + (change >> CHANGE_SHIFT) * self->prefetched_size);
    if (!event_has_room (event)) {
      event = event_queue_new_event (self, start + offset, EVENT_CHANGES);
      add_sorted (self, event);
    }
    event->changes[event->n_changes++] = change;
  }
  event_queue_recycle (self, scattered);
}

void
event_queue_sort_slot (EventQueue *self, size_t slot)
{
  for (Event *event = event_queue_empty_slot (self, slot), *next; event != NULL; event = next) {
    next = event->next;
    /* Prefetching NULL is slow. */
    __builtin_prefetch (next != NULL ? next : event);
    if (event->kind == EVENT_SCATTERED)
      split (self, event);
    else
      add_sorted (self, event);
  }
}
