#include "lab/slots.h"

#include "coding/track-image.h"

/* How far a spindle may be from its layout's speed, as a share of a revolution. */
#define SPEED_DOUBT 0.01
/* With one header there is no pitch to measure; sectors usually fill about this much of a track. */
#define USUAL_FILL 0.93

/* A header can be read only with some sync field before it and its own bytes after. */
enum { BYTES_BEFORE = 10, BYTES_AFTER = 14, MOST_SLOTS = 512, EMPTY = -1, LOST = -2 };

typedef struct {
  const GPtrArray *passes;
  int first, count; /* the numbers that the track should have */
  double pitch, revolution;
  double from, to; /* when a header could have been read, from the first pass */
} Track;

/* One guess at where the index gap lies. Slot 0 is the first pass's. */
typedef struct {
  int numbers[MOST_SLOTS]; /* from the track's first; or EMPTY or LOST */
  int slots_before_gap;
  int n_misfits, n_lost, n_read;
} Ring;

static const Sector *
pass_at (const Track *self, guint index)
{
  return self->passes->pdata[index];
}

static double
time_of (const Track *self, guint index)
{
  return (double) (pass_at (self, index)->time - pass_at (self, 0)->time);
}

/* Some controllers count from 0 or add a sector, and the layout's count is only for its usual size. */
static void
find_numbers (Track *self, const Layout *layout)
{
  int highest = 0;

  self->first = layout->first_sector;
  for (guint i = 0; i < self->passes->len; i++) {
    self->first = MIN (self->first, pass_at (self, i)->address.number);
    highest = MAX (highest, pass_at (self, i)->address.number);
  }
  self->count = pass_at (self, 0)->size == layout->sector_size ? layout->sector_count : 1;
  self->count = MIN (MAX (highest - self->first + 1, self->count), MOST_SLOTS);
}

static void
find_timing (Track *self, const Layout *layout)
{
  double closest = INFINITY, nominal = 60 * PS_PER_SECOND / layout->rpm;

  self->revolution = nominal;
  for (guint i = 1; i < self->passes->len; i++) {
    closest = fmin (closest, time_of (self, i) - time_of (self, i - 1));
    if (pass_at (self, i)->address.number == pass_at (self, 0)->address.number
        && fabs (time_of (self, i) / nominal - 1) < 0.2)
      self->revolution = time_of (self, i);
  }

  /* The closest two may still have lost slots between them. */
  double widest = self->revolution / self->count;
  self->pitch =
    isinf (closest) ? USUAL_FILL * widest : fmax (closest, 1) / ceil (fmax (closest, 1) / (1.1 * widest));
  self->revolution = fmax (self->revolution, self->pitch * self->count);
}

static double
slot_time (const Track *self, int slot, int slots_before_gap)
{
  return slot * self->pitch + (slot >= slots_before_gap ? self->revolution - self->count * self->pitch : 0);
}

static void
place_pass (const Track *self, guint index, int slots_before_gap, Ring *ring)
{
  double least = INFINITY;
  int nearest = 0;

  for (int slot = 0; slot < self->count; slot++) {
    double distance =
      fabs (remainder (time_of (self, index) - slot_time (self, slot, slots_before_gap), self->revolution));
    nearest = distance < least ? slot : nearest;
    least = fmin (least, distance);
  }
  ring->n_misfits += least > fmin (self->pitch / 3, SPEED_DOUBT * self->revolution);
  ring->n_read += ring->numbers[nearest] == EMPTY;
  ring->numbers[nearest] = pass_at (self, index)->address.number - self->first;
}

/* A time beyond the gap rests on the spindle's speed, and so is less sure. */
static bool
surely_passed (const Track *self, int slot, int slots_before_gap)
{
  double after = slot_time (self, slot, slots_before_gap), before = after - self->revolution,
         doubt = SPEED_DOUBT * self->revolution;

  return slot < slots_before_gap ? after <= self->to || before >= self->from + doubt
                                 : after <= self->to - doubt || before >= self->from;
}

static Ring
guess_ring (const Track *self, int slots_before_gap)
{
  enum { ENOUGH_REVOLUTIONS = 2 };

  Ring ring = { .slots_before_gap = slots_before_gap };

  for (int slot = 0; slot < self->count; slot++)
    ring.numbers[slot] = EMPTY;
  for (guint i = 0; i < self->passes->len && time_of (self, i) < ENOUGH_REVOLUTIONS * self->revolution; i++)
    place_pass (self, i, slots_before_gap, &ring);
  for (int slot = 0; slot < self->count; slot++)
    if (ring.numbers[slot] == EMPTY && surely_passed (self, slot, slots_before_gap)) {
      ring.numbers[slot] = LOST;
      ring.n_lost++;
    }
  return ring;
}

/* Of the guesses that fit the headers best, the one that blames the track least. */
static Ring
best_ring (const Track *self)
{
  Ring best = guess_ring (self, self->count);

  for (int before_gap = 1; before_gap < self->count; before_gap++) {
    Ring ring = guess_ring (self, before_gap);
    if (ring.n_misfits < best.n_misfits || (ring.n_misfits == best.n_misfits && ring.n_lost < best.n_lost))
      best = ring;
  }
  return best;
}

/* The numbers of all slots by the smallest interleave that agrees with those read, or NULL. */
static int *
guess_numbers (const Track *self, const Ring *ring)
{
  for (int interleave = 1; interleave < self->count && ring->n_read > 1; interleave++) {
    g_autofree int *order = track_image_order (self->count, interleave);
    g_autofree int *numbers = g_new0 (int, self->count);
    int start = 0;
    bool agrees = true;

    while (start < self->count - 1 && order[start] != ring->numbers[0])
      start++;
    for (int slot = 0; slot < self->count; slot++) {
      numbers[slot] = order[(start + slot) % self->count];
      agrees &= ring->numbers[slot] < 0 || ring->numbers[slot] == numbers[slot];
    }
    if (agrees)
      return g_steal_pointer (&numbers);
  }
  return NULL;
}

static bool
was_read (const Track *self, int number)
{
  for (guint i = 0; i < self->passes->len; i++)
    if (pass_at (self, i)->address.number == number)
      return true;
  return false;
}

/* Counted from the nearest header, where that is a whole number of slots away, so that errors do not add up. */
static SimTime
due_time (const Track *self, const Ring *ring, int slot)
{
  double due = slot_time (self, slot, ring->slots_before_gap), nearest = 0;

  due -= due > self->to ? self->revolution : 0;
  for (guint i = 0; i < self->passes->len; i++)
    if (fabs (time_of (self, i) - due) < fabs (nearest - due))
      nearest = time_of (self, i);

  double slip = remainder (due - nearest, self->pitch);
  due -= fabs (slip) < self->pitch / 10 ? slip : 0;
  return due >= self->from && due <= self->to ? pass_at (self, 0)->time + llround (due) : TIME_NEVER;
}

/* `numbers` may be NULL. */
static SimTime
find_due (const Track *self, const Ring *ring, const int *numbers, int number)
{
  for (int slot = 0; slot < self->count; slot++)
    if (ring->numbers[slot] == LOST
        && (numbers != NULL ? self->first + numbers[slot] == number : ring->n_lost == 1))
      return due_time (self, ring, slot);
  return TIME_NEVER;
}

static bool
has_one_size (const Track *self)
{
  for (guint i = 1; i < self->passes->len; i++)
    if (pass_at (self, i)->size != pass_at (self, 0)->size)
      return false;
  return true;
}

/* Sectors of mixed sizes lie in no even slots, so only holes in the numbers tell of a loss. In part of a revolution
 * a number counts only between the first and the last, and if they rise throughout. */
static void
find_holes (const Track *self, bool whole, GArray *missing, GArray *times)
{
  SectorAddress address = pass_at (self, 0)->address;
  int from = whole ? self->first : address.number;
  int to = whole ? self->first + self->count : pass_at (self, self->passes->len - 1)->address.number;

  for (guint i = 1; i < self->passes->len && !whole; i++)
    if (pass_at (self, i)->address.number <= pass_at (self, i - 1)->address.number)
      return;
  for (address.number = from; address.number < to; address.number++)
    if (!was_read (self, address.number)) {
      g_array_append_val (missing, address);
      g_array_append_vals (times, &(SimTime){ TIME_NEVER }, 1);
    }
}

int
slots_find_missing (const GPtrArray *passes, const Layout *layout, SimTime from, SimTime to, GArray *missing,
                    GArray *times, bool *whole)
{
  Track track = { .passes = passes };
  double byte_time = 8 * PS_PER_SECOND / layout->bit_rate;
  SectorAddress address = pass_at (&track, 0)->address;

  find_numbers (&track, layout);
  find_timing (&track, layout);
  track.from = (double) (from - pass_at (&track, 0)->time) + BYTES_BEFORE * byte_time;
  track.to = (double) (to - pass_at (&track, 0)->time) - BYTES_AFTER * byte_time;
  if (!has_one_size (&track)) {
    /* A bad header may then be a sector beyond the highest number, so the track never counts as accounted for. */
    *whole = false;
    find_holes (&track, (double) (to - from) > (1 - SPEED_DOUBT) * 60 * PS_PER_SECOND / layout->rpm, missing,
                times);
    return 0;
  }

  Ring ring = best_ring (&track);
  *whole = ring.n_read + ring.n_lost == track.count;
  g_autofree int *numbers = guess_numbers (&track, &ring);
  for (int slot = 0; slot < track.count; slot++) {
    address.number = track.first + (numbers != NULL && !*whole ? numbers[slot] : slot);
    if ((*whole || (numbers != NULL && ring.numbers[slot] == LOST)) && !was_read (&track, address.number)) {
      g_array_append_val (missing, address);
      g_array_append_vals (times, &(SimTime){ find_due (&track, &ring, numbers, address.number) }, 1);
    }
  }
  return *whole || numbers != NULL ? 0 : ring.n_lost;
}
