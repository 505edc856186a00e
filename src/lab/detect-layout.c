/* Chooses a layout by its checks, and fits a copy of it to the track. */
#include "lab/detect-private.h"

/* A glance at the first few fields settles a clean track. */
enum { GLANCE_FIELDS = 6, GLANCE_PROOF = 2, BYTE_CELLS = 16 };

/* Further than this from its layout's rate, a track was written at another, and is not just turning too fast. */
#define SPEED_REACH 0.3

/* Gap is one byte, over and over. */
typedef enum { FILLING_GAP, FILLING_NOISE, FILLING_SILENCE } Filling;

typedef struct {
  const TrackView *view;
  GPtrArray *headers; /* ScannedField: the good ones of the first track, without spares */
  int lowest, highest;
  int smallest; /* of their sizes */
  bool has_one_size;
  double pitch; /* from header to header, or 0 */
} Sectors;

Match
match_fields (const Layout *layout, const GArray *fields)
{
  Match match = { layout };
  int n_padded = 0;

  for (guint i = 0; i < fields->len; i++) {
    const ScannedField *field = &g_array_index (fields, ScannedField, i);
    match.n_headers += field->holds && field->kind == FIELD_HEADER;
    n_padded += field->holds && field->kind == FIELD_HEADER && field->bytes->data[field->bytes->len - 1] == 0;
    match.n_data += field->holds && field->kind == FIELD_DATA;
    match.n_failed += !field->holds && field->kind != FIELD_FOREIGN;
  }
  /* A check still holds over zeros that follow it, so a shorter header can pass for this layout's. */
  if (n_padded == match.n_headers && (n_padded > 1 || match.n_data == 0))
    match.n_headers = 0;
  return match;
}

static int
match_merit (const Match *self)
{
  return match_is_whole (self) * (G_MAXINT / 2) + 2 * self->n_headers + self->n_data;
}

static Match
best_within (const CellTrain *train, const GPtrArray *layouts, Encoding encoding, guint n_fields)
{
  Match best = { 0 };

  for (guint i = 0; i < layouts->len; i++) {
    const Layout *layout = layouts->pdata[i];
    if (layout->encoding != encoding)
      continue;
    g_autoptr (GArray) fields = field_scan (train, layout, n_fields);
    Match match = match_fields (layout, fields);
    best = match_merit (&match) > match_merit (&best) ? match : best;
  }
  return best;
}

Match
match_best (const CellTrain *train, const GPtrArray *layouts, Encoding encoding)
{
  Match best = best_within (train, layouts, encoding, GLANCE_FIELDS);

  return MIN (best.n_headers, best.n_data) >= GLANCE_PROOF ? best
                                                           : best_within (train, layouts, encoding, G_MAXUINT);
}

static const ScannedField *
header_at (const Sectors *self, guint index)
{
  return self->headers->pdata[index];
}

static void
gather_headers (Sectors *self, const Layout *layout)
{
  for (guint i = 0; i < self->view->fields->len; i++) {
    ScannedField *field = &g_array_index (self->view->fields, ScannedField, i);
    SectorAddress address = field->header.address;
    if (field->kind != FIELD_HEADER || !field->holds || layout_is_spare (layout, address.number))
      continue;
    if (self->headers->len > 0) {
      const ScannedField *last = header_at (self, self->headers->len - 1);
      double spacing = (double) (field->time - last->time);
      if (address.cylinder != last->header.address.cylinder || address.head != last->header.address.head)
        continue;
      self->pitch = self->pitch > 0 ? fmin (self->pitch, spacing) : spacing;
      self->has_one_size &= field->header.size == last->header.size;
    }
    self->smallest = MIN (self->smallest, field->header.size);
    self->lowest = MIN (self->lowest, address.number);
    self->highest = MAX (self->highest, address.number);
    g_ptr_array_add (self->headers, field);
  }
}

/* How long sectors take to come round again, or 0. One number alone may just be on the track twice. */
static double
repeat_time (const Sectors *self)
{
  double shortest = 0;

  for (guint i = 0; i < self->headers->len; i++)
    for (guint j = i + 1; j < self->headers->len; j++) {
      double time = (double) (header_at (self, j)->time - header_at (self, i)->time);
      if (header_at (self, j)->header.address.number != header_at (self, i)->header.address.number)
        continue;
      if (j + 1 == self->headers->len
          || header_at (self, j + 1)->header.address.number == header_at (self, i + 1)->header.address.number)
        shortest = shortest > 0 ? fmin (shortest, time) : time;
      break;
    }
  return shortest;
}

/* Drives of 360 rpm read double-density disks at 300 kbit/s. At twice the usual rate there are drives of both
 * speeds, and the faster is assumed unless the sectors need more room. */
static double
floppy_rpm (const Sectors *self, const Layout *layout)
{
  double density = self->view->bit_rate / (layout->encoding == ENCODING_FM ? 125e3 : 250e3);
  double span = self->headers->len > 0
                  ? (double) (header_at (self, self->headers->len - 1)->time - header_at (self, 0)->time)
                  : 0;
  double needed = fmax (span + self->pitch, self->pitch * (self->highest - MIN (self->lowest, 1) + 1));

  if (density < 1.5)
    return 300 * density;
  return density == 2 && needed < per_minute (360) ? 360 : 300;
}

static bool
is_at_own_rate (const TrackView *view, const Layout *layout)
{
  return fabs (view->measured_rate / layout->bit_rate - 1) < SPEED_REACH;
}

static double
find_rpm (const Sectors *self, const Layout *layout)
{
  const TrackView *view = self->view;
  double repeat = repeat_time (self), speed = view->measured_rate / view->bit_rate;

  if (repeat > 0)
    return per_minute (repeat);
  if (view->index_rpm > 0)
    return view->index_rpm;
  if (!view->trusts_count && view->bit_rate < FASTEST_FLOPPY_RATE)
    return floppy_rpm (self, layout) * speed;
  return layout->rpm * (is_at_own_rate (view, layout) ? view->measured_rate / layout->bit_rate : speed);
}

static bool
holds_a_field (const TrackView *view, double from, double to)
{
  for (guint i = 0; i < view->fields->len; i++) {
    const ScannedField *field = &g_array_index (view->fields, ScannedField, i);
    if (field->kind != FIELD_FOREIGN && (double) field->time >= from && (double) field->time < to)
      return true;
  }
  return false;
}

static Filling
find_filling (const CellTrain *train, double from, double to)
{
  guint32 cells = 0;
  int n_busy = 0, n_repeating = 0;

  for (guint i = 0; i < train->times->len && (double) g_array_index (train->times, SimTime, i) < to; i++) {
    int count = train->cells->data[i] < BYTE_CELLS ? train->cells->data[i] : 0;
    if ((double) g_array_index (train->times, SimTime, i) < from)
      continue;
    cells = cells << count | 1;
    n_busy += count;
    n_repeating += cells >> BYTE_CELLS == (guint16) cells ? count : 0;
  }

  double most = 0.6 * (to - from) / train->cell_time;
  return n_repeating > most ? FILLING_GAP : n_busy > most ? FILLING_NOISE : FILLING_SILENCE;
}

/* The places for a sector in a time with no good header that show the remains of one, or damage. A formatter fills
 * a track's end with gap. A long silence is not taken for damage, nor is noise while the drive may be settling. */
static int
count_lost (const Sectors *self, double from, double to)
{
  enum { LONGEST_DROPOUT = 2 };

  int n_slots = (int) fmin ((to - from) / self->pitch + 0.05, G_MAXUINT8), n_lost = 0;
  bool has_settled = from > (double) header_at (self, 0)->time;

  for (int i = 0; i < n_slots; i++) {
    double start = from + (i - 0.05) * self->pitch, end = start + 0.95 * self->pitch;
    Filling filling = find_filling (self->view->train, start, end);
    n_lost +=
      holds_a_field (self->view, start, end)
      || (has_settled && filling != FILLING_GAP && (filling == FILLING_NOISE || n_slots <= LONGEST_DROPOUT));
  }
  return n_lost;
}

/* The sectors of one revolution, read or lost. */
static int
count_slots (const Sectors *self, double revolution)
{
  const GArray *times = self->view->train->times;
  double first = (double) header_at (self, 0)->time, last = first;
  double end = (double) g_array_index (times, SimTime, times->len - 1);
  double start = fmax ((double) g_array_index (times, SimTime, 0), end - revolution);
  int count = 1;

  for (guint i = 1; i < self->headers->len; i++, count++) {
    double time = (double) header_at (self, i)->time;
    if (time > first + revolution - self->pitch / 2)
      break;
    count += count_lost (self, last + self->pitch, time);
    last = time;
  }
  count += count_lost (self, last + self->pitch, fmin (end, first + revolution));
  return count + count_lost (self, first - floor (fmax (first - start, 0) / self->pitch) * self->pitch, first);
}

/* Numbers that cannot fit in a revolution start higher up, or are odd ones out. */
static void
fit_numbers (Layout *layout, const Sectors *self)
{
  double revolution = per_minute (layout->rpm);
  int room = (int) fmin (time_to_seconds (llround (revolution)) * self->view->measured_rate / 8 / self->smallest,
                         G_MAXUINT16);
  int first = MIN (layout->first_sector, self->lowest), highest = self->lowest;

  if (self->highest - first >= room && self->lowest - first > room / 2)
    first = self->lowest;
  for (guint i = 0; i < self->headers->len; i++) {
    int number = header_at (self, i)->header.address.number;
    if (number - first < room || number == self->lowest)
      highest = MAX (highest, number);
    else if (!layout_is_spare (layout, number) && layout->n_spares < LAYOUT_MOST_BYTES)
      layout->spares[layout->n_spares++] = number;
  }
  layout->first_sector = first;
  layout->sector_count = highest - first + 1;
  if (self->pitch > 0 && self->has_one_size && highest == self->highest)
    layout->sector_count =
      MAX (layout->sector_count, (int) fmin (count_slots (self, revolution), revolution / self->pitch + 0.02));
}

Layout *
layout_fit_track (const Layout *layout, const TrackView *track)
{
  g_autoptr (GPtrArray) headers = g_ptr_array_new ();
  Sectors sectors = { track, headers, .lowest = G_MAXINT, .smallest = G_MAXINT, .has_one_size = true };
  Layout *copy = layout_copy (layout);

  gather_headers (&sectors, layout);
  copy->bit_rate = track->bit_rate;
  copy->rpm = find_rpm (&sectors, layout);
  if (headers->len == 0)
    return copy;
  copy->sector_size = header_at (&sectors, 0)->header.size;
  if (!track->trusts_count || copy->sector_size != layout->sector_size || !is_at_own_rate (track, layout))
    fit_numbers (copy, &sectors);
  return copy;
}
