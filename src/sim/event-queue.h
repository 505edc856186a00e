/* Pending events. Those of the next half microsecond sit in a wheel, where adding and taking cost the same however
 * many there are; later ones wait in a heap. Events are pooled. Within an instant their order means nothing. */
#pragma once

#include "signal/sim-time.h"

#include <glib.h>

enum {
  SLOT_BITS = 7,
  SLOT_MASK = (1 << SLOT_BITS) - 1,
  SLOT_MIXED = 1 << SLOT_BITS,
  WHEEL_WORDS = 64,
  WHEEL_SLOTS = WHEEL_WORDS * 64
};

typedef enum { EVENT_DRIVE, EVENT_TIMER, EVENT_CANCELLED } EventKind;

typedef struct Event {
  SimTime time;
  struct Event *next;
  struct Event *earlier; /* the pin's pending drive before this one */
  void *target;          /* a Pin or a Timer */
  guint8 kind;
  guint8 level;
} Event;

/* All zeros is an empty queue. */
typedef struct {
  Event *spare;
  GSList *blocks;
  size_t new_bytes; /* in blocks, since the owner last zeroed this */
  Event **heap;
  size_t heap_length, heap_room;
  guint64 busy_words;
  guint64 busy_slots[WHEEL_WORDS];
  guint8
    earliest[WHEEL_SLOTS]; /* the offset in its slot of the first instant, and SLOT_MIXED if there are others */
  Event *slots[WHEEL_SLOTS];
} EventQueue;

void event_queue_clear (EventQueue *self);
void event_queue_refill (EventQueue *self);
void event_queue_add_far (EventQueue *self, Event *event);
Event *event_queue_pop_far (EventQueue *self);

static inline void
event_queue_add_near (EventQueue *self, Event *event)
{
  size_t slot = (size_t) (event->time >> SLOT_BITS) % WHEEL_SLOTS;
  guint8 offset = event->time & SLOT_MASK;

  event->next = self->slots[slot];
  self->slots[slot] = event;
  if (event->next == NULL) {
    self->earliest[slot] = offset;
    self->busy_slots[slot / 64] |= G_GUINT64_CONSTANT (1) << slot % 64;
    self->busy_words |= G_GUINT64_CONSTANT (1) << slot / 64;
  } else if (self->earliest[slot] != offset) {
    self->earliest[slot] = MIN (self->earliest[slot] & SLOT_MASK, offset) | SLOT_MIXED;
  }
}

static inline Event *
event_queue_add (EventQueue *self, SimTime now, SimTime time, EventKind kind, void *target)
{
  if (G_UNLIKELY (self->spare == NULL))
    event_queue_refill (self);

  Event *event = self->spare;
  self->spare = event->next;
  event->time = time;
  event->kind = kind;
  event->target = target;
  if (G_LIKELY ((time >> SLOT_BITS) - (now >> SLOT_BITS) < WHEEL_SLOTS))
    event_queue_add_near (self, event);
  else
    event_queue_add_far (self, event);
  return event;
}

static inline void
event_queue_recycle (EventQueue *self, Event *event)
{
  event->next = self->spare;
  self->spare = event;
}

/* The first busy slot from `start` onward, going round. The wheel must not be empty. */
static inline size_t
event_queue_next_slot (const EventQueue *self, size_t start)
{
  guint64 ahead = self->busy_slots[start / 64] >> start % 64;
  if (ahead != 0)
    return start + __builtin_ctzll (ahead);

  guint64 later_words = self->busy_words & ~G_GUINT64_CONSTANT (1) << start / 64;
  size_t word = __builtin_ctzll (later_words != 0 ? later_words : self->busy_words);
  return word * 64 + __builtin_ctzll (self->busy_slots[word]);
}

static inline Event *
event_queue_take_near (EventQueue *self, size_t slot, SimTime time)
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

/* Removes the first instant's events, as a list; NULL if there are none up to `until`. */
static inline Event *
event_queue_take (EventQueue *self, SimTime now, SimTime until)
{
  SimTime time = MIN (until, self->heap_length > 0 ? self->heap[0]->time : TIME_NEVER);
  Event *taken = NULL;

  if (self->busy_words != 0) {
    size_t start = (size_t) (now >> SLOT_BITS) % WHEEL_SLOTS, slot = event_queue_next_slot (self, start);
    SimTime near = ((now >> SLOT_BITS) + (SimTime) ((slot - start) % WHEEL_SLOTS)) << SLOT_BITS
                   | (self->earliest[slot] & SLOT_MASK);
    if (near <= time) {
      time = near;
      taken = event_queue_take_near (self, slot, time);
    }
  }
  while (self->heap_length > 0 && self->heap[0]->time == time) {
    Event *event = event_queue_pop_far (self);
    event->next = taken;
    taken = event;
  }
  return taken;
}
