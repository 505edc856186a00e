#include "sim/event-queue.h"

enum { EVENTS_PER_BLOCK = 256 };

void
event_queue_clear (EventQueue *self)
{
  g_slist_free_full (self->blocks, g_free);
  g_free (self->heap);
}

void
event_queue_refill (EventQueue *self)
{
  Event *block = g_new (Event, EVENTS_PER_BLOCK);

  self->blocks = g_slist_prepend (self->blocks, block);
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

static Event *
pop_far (EventQueue *self)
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

/* The first busy slot from `start` onward, going round. The wheel must not be empty. */
static inline size_t
next_busy_slot (const EventQueue *self, size_t start)
{
  guint64 ahead = self->busy_slots[start / 64] >> start % 64;
  if (ahead != 0)
    return start + __builtin_ctzll (ahead);

  guint64 later_words = self->busy_words & ~G_GUINT64_CONSTANT (1) << start / 64;
  size_t word = __builtin_ctzll (later_words != 0 ? later_words : self->busy_words);
  return word * 64 + __builtin_ctzll (self->busy_slots[word]);
}

static inline Event *
take_near (EventQueue *self, size_t slot, SimTime time)
{
  Event *event = self->slots[slot], *taken = NULL;

  self->slots[slot] = NULL;
  self->busy_slots[slot / 64] &= ~(G_GUINT64_CONSTANT (1) << slot % 64);
  self->busy_words &= ~((guint64) (self->busy_slots[slot / 64] == 0) << slot / 64);
  if ((self->earliest[slot] & SLOT_MIXED) == 0)
    return event;

  for (Event *next; event != NULL; event = next) {
    next = event->next;
    if (event->time == time) {
      event->next = taken;
      taken = event;
    } else {
      event_queue_add_near (self, event);
    }
  }
  return taken;
}

Event *
event_queue_take (EventQueue *self, SimTime now, SimTime until)
{
  SimTime time = MIN (until, self->heap_length > 0 ? self->heap[0]->time : TIME_NEVER);
  Event *taken = NULL;

  if (self->busy_words != 0) {
    size_t start = (size_t) (now >> SLOT_BITS) % WHEEL_SLOTS, slot = next_busy_slot (self, start);
    SimTime near = ((now >> SLOT_BITS) + (SimTime) ((slot - start) % WHEEL_SLOTS)) << SLOT_BITS
                   | (self->earliest[slot] & SLOT_MASK);
    if (near <= time) {
      time = near;
      taken = take_near (self, slot, time);
    }
  }
  while (self->heap_length > 0 && self->heap[0]->time == time) {
    Event *event = pop_far (self);
    event->next = taken;
    taken = event;
  }
  return taken;
}
