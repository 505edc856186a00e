/* Pending events. Those of the next half microsecond sit in a wheel, where adding and taking cost the same however
 * many there are; later ones wait in a heap. Events are pooled. Within an instant their order means nothing. */
#pragma once

#include "signal/level.h"
#include "signal/sim-time.h"

#include <glib.h>

enum {
  SLOT_BITS = 7,
  SLOT_MASK = (1 << SLOT_BITS) - 1,
  SLOT_MIXED = 1 << SLOT_BITS,
  SLOT_INSTANTS = 1 << SLOT_BITS,
  WHEEL_WORDS = 64,
  WHEEL_SLOTS = WHEEL_WORDS * 64
};

typedef enum {
  EVENT_DRIVE,
  EVENT_TIMER,
  EVENT_CHANGES,   /* of primitives */
  EVENT_SCATTERED, /* the same at several instants of a slot, which is split before it is taken */
  EVENT_CANCELLED
} EventKind;

/* A change is a primitive's number, shifted over its time's offset in the slot and its new level. Sharing an event
 * the size of a cache line keeps the pending changes of a large circuit in the cache. */
enum { CHANGE_SHIFT = SLOT_BITS + LEVEL_BITS, EVENT_MOST_CHANGES = 10 };

typedef struct Event {
  SimTime time;
  struct Event *next;
  guint8 kind;
  guint8 level;
  guint8 n_changes;

  union {
    struct {
      void *target;          /* a Pin or a Timer */
      struct Event *earlier; /* the pin's pending drive before this one */
    };

    guint32 changes[EVENT_MOST_CHANGES];
  };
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
  /* When its turn comes, a slot with several instants is sorted into these. */
  guint64 busy_instants[SLOT_INSTANTS / 64];
  Event *instants[SLOT_INSTANTS];
  /* An array with an item for each primitive, to prefetch for the changes that are being sorted. */
  const char *prefetched;
  size_t prefetched_size;
} EventQueue;

void event_queue_clear (EventQueue *self);
void event_queue_refill (EventQueue *self);
void event_queue_add_far (EventQueue *self, Event *event);
Event *event_queue_pop_far (EventQueue *self);
void event_queue_sort_slot (EventQueue *self, size_t slot);

static inline size_t
event_queue_slot_of (SimTime time)
{
  return (size_t) (time >> SLOT_BITS) % WHEEL_SLOTS;
}

/* The bits stay in the cache, which a slot that was last used a whole turn ago does not. */
static inline bool
event_queue_is_busy (const EventQueue *self, size_t slot)
{
  return (self->busy_slots[slot / 64] >> slot % 64 & 1) != 0;
}

static inline void
event_queue_mix_slot (EventQueue *self, size_t slot, guint8 offset)
{
  self->earliest[slot] = MIN (self->earliest[slot] & SLOT_MASK, offset) | SLOT_MIXED;
}

static inline void
event_queue_add_near (EventQueue *self, Event *event)
{
  size_t slot = event_queue_slot_of (event->time);
  guint8 offset = event->time & SLOT_MASK;

  if (!event_queue_is_busy (self, slot)) {
    event->next = NULL;
    self->earliest[slot] = offset;
    self->busy_slots[slot / 64] |= G_GUINT64_CONSTANT (1) << slot % 64;
    self->busy_words |= G_GUINT64_CONSTANT (1) << slot / 64;
  } else {
    event->next = self->slots[slot];
    if (self->earliest[slot] != offset)
      event_queue_mix_slot (self, slot, offset);
  }
  self->slots[slot] = event;
}

static inline Event *
event_queue_new_event (EventQueue *self, SimTime time, EventKind kind)
{
  if (G_UNLIKELY (self->spare == NULL))
    event_queue_refill (self);

  Event *event = self->spare;
  self->spare = event->next;
  event->time = time;
  event->kind = kind;
  event->n_changes = 0;
  return event;
}

static inline Event *
event_queue_add (EventQueue *self, SimTime now, SimTime time, EventKind kind, void *target)
{
  Event *event = event_queue_new_event (self, time, kind);

  event->target = target;
  if (G_LIKELY ((time >> SLOT_BITS) - (now >> SLOT_BITS) < WHEEL_SLOTS))
    event_queue_add_near (self, event);
  else
    event_queue_add_far (self, event);
  return event;
}

/* Only an event of changes has any. */
static inline bool
event_has_room (const Event *event)
{
  return event != NULL && event->n_changes - 1U < EVENT_MOST_CHANGES - 1U;
}

/* An event to put a change at `time` into: the one added last to its slot, or a new one. */
static inline Event *
event_queue_add_changes (EventQueue *self, SimTime now, SimTime time)
{
  size_t slot = event_queue_slot_of (time);
  Event *event = event_queue_is_busy (self, slot) ? self->slots[slot] : NULL;

  if (!event_has_room (event) || (event->time ^ time) > SLOT_MASK)
    return event_queue_add (self, now, time, EVENT_CHANGES, NULL);
  if (event->time != time) {
    event->kind = EVENT_SCATTERED;
    event_queue_mix_slot (self, slot, time & SLOT_MASK);
  }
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
event_queue_empty_slot (EventQueue *self, size_t slot)
{
  Event *events = self->slots[slot];

  self->slots[slot] = NULL;
  self->busy_slots[slot / 64] &= ~(G_GUINT64_CONSTANT (1) << slot % 64);
  self->busy_words &= ~((guint64) (self->busy_slots[slot / 64] == 0) << slot / 64);
  return events;
}

static inline Event *
event_queue_take_sorted (EventQueue *self, size_t offset)
{
  self->busy_instants[offset / 64] &= ~(G_GUINT64_CONSTANT (1) << offset % 64);
  return g_steal_pointer (&self->instants[offset]);
}

/* Removes the wheel's first instant, unless it is after `*time`, which it then becomes. */
static inline Event *
event_queue_take_near (EventQueue *self, SimTime now, SimTime *time)
{
  size_t start = event_queue_slot_of (now);

  if ((self->busy_instants[0] | self->busy_instants[1]) != 0) {
    if (self->slots[start] != NULL)
      event_queue_sort_slot (self, start);

    size_t word = self->busy_instants[0] == 0, offset = word * 64 + __builtin_ctzll (self->busy_instants[word]);
    SimTime first = (now & ~(SimTime) SLOT_MASK) | (SimTime) offset;
    if (first > *time)
      return NULL;
    *time = first;
    return event_queue_take_sorted (self, offset);
  }
  if (self->busy_words == 0)
    return NULL;

  size_t slot = event_queue_next_slot (self, start), offset = self->earliest[slot] & SLOT_MASK;
  SimTime first = ((now >> SLOT_BITS) + (SimTime) ((slot - start) % WHEEL_SLOTS)) << SLOT_BITS | (SimTime) offset;
  if (first > *time)
    return NULL;
  *time = first;
  if ((self->earliest[slot] & SLOT_MIXED) == 0)
    return event_queue_empty_slot (self, slot);
  event_queue_sort_slot (self, slot);
  return event_queue_take_sorted (self, offset);
}

/* Whether the instant that was taken last has got further events since. */
static inline bool
event_queue_has_more (const EventQueue *self, SimTime now)
{
  size_t slot = event_queue_slot_of (now);
  return self->slots[slot] != NULL && (self->earliest[slot] & SLOT_MASK) == (now & SLOT_MASK);
}

/* Removes the first instant's events, as a list; NULL if there are none up to `until`. */
static inline Event *
event_queue_take (EventQueue *self, SimTime now, SimTime until)
{
  SimTime time = MIN (until, self->heap_length > 0 ? self->heap[0]->time : TIME_NEVER);
  Event *taken = event_queue_take_near (self, now, &time);

  while (self->heap_length > 0 && self->heap[0]->time == time) {
    Event *event = event_queue_pop_far (self);
    event->next = taken;
    taken = event;
  }
  return taken;
}
