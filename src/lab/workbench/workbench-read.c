/* Reading a strip back: the head's signal, its peaks, the cells that they fall in, and the bits of those. */
#include "base/i18n.h"
#include "lab/workbench/workbench-private.h"
#include "parts/disk/head/pulse-shape.h"

#include <string.h>

/* A peak below this share of a lone pulse is not detected. */
#define THRESHOLD 0.1

enum { SEARCH_STEPS_PER_PW50 = 32 };

const char *const rule_names[] = { "too-close", "too-far", "missing-clock", "extra-clock", "no-word", NULL };

guint
strip_find_change (const Strip *self, double time)
{
  guint low = 0, high = self->changes->len;

  while (low < high) {
    guint middle = (low + high) / 2;
    if (strip_change (self, middle)->time < time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

double
strip_signal (const Strip *self, double time)
{
  double reach = HEAD_REACH_PW50S * self->pw50, sum = 0;

  for (guint i = strip_find_change (self, time - reach);
       i < self->changes->len && strip_change (self, i)->time < time + reach; i++) {
    double x = (time - strip_change (self, i)->time) / self->pw50;
    sum += strip_change (self, i)->sign * pulse_taper (x) * pulse_lorentzian (x);
  }
  return sum;
}

/* Climbs from the flux change to the nearest summit, and lays a parabola through the top. */
static void
find_peak (const Strip *self, FluxChange *change)
{
  double step = self->pw50 / SEARCH_STEPS_PER_PW50, time = change->time;
  double behind = change->sign * strip_signal (self, time - step), top = change->sign * strip_signal (self, time),
         ahead = change->sign * strip_signal (self, time + step);

  if (behind > ahead) {
    double higher = behind;
    behind = ahead;
    ahead = higher;
    step = -step;
  }
  while (ahead > top) {
    time += step;
    behind = top;
    top = ahead;
    ahead = change->sign * strip_signal (self, time + step);
  }

  double bend = 2 * top - behind - ahead;
  change->peak = round (time + (bend > 0 ? step * (ahead - behind) / (2 * bend) : 0));
  change->height = change->sign * top;
  change->lost = top < THRESHOLD;
  change->read_cell = (int) floor ((change->peak - strip_change_time (self, 0)) / self->cell_time + 0.5);
}

/* Of the flux changes that have climbed to one summit, the nearest keeps it. */
static void
find_peaks (Strip *self)
{
  FluxChange *last[2] = { NULL, NULL };

  for (guint i = 0; i < self->changes->len; i++) {
    FluxChange *change = &g_array_index (self->changes, FluxChange, i), **rival = &last[i % 2];
    find_peak (self, change);
    if (*rival != NULL && fabs (change->peak - (*rival)->peak) < self->pw50 / SEARCH_STEPS_PER_PW50) {
      bool is_nearer = fabs (change->peak - change->time) < fabs ((*rival)->peak - (*rival)->time);
      (is_nearer ? *rival : change)->lost = true;
    }
    *rival = change->lost ? *rival : change;
  }
}

/* In NRZ, a peak's sign gives the level from there on. */
static void
fill_cells (Strip *self)
{
  int filled = 0;
  bool level = false;

  memset (self->read_cells, 0, (size_t) self->n_cells);
  for (guint i = 0; i < self->changes->len; i++) {
    const FluxChange *change = strip_change (self, i);
    if (change->lost)
      continue;
    if (self->code == CODE_NRZ) {
      while (filled < MIN (change->read_cell, self->n_cells))
        self->read_cells[filled++] = level;
      level = change->sign > 0;
    } else if (change->read_cell >= 0 && change->read_cell < self->n_cells) {
      self->read_cells[change->read_cell] = 1;
    }
  }
  while (self->code == CODE_NRZ && filled < self->n_cells)
    self->read_cells[filled++] = level;
}

static void
decode (Strip *self, int n_bytes)
{
  BitRun pending = { 0 };
  int n_read = 0;

  memset (self->read_bytes, 0, (size_t) n_bytes);
  for (int cell = 0; cell <= self->n_cells; cell++) {
    BitRun bits = { 0 };
    if (self->rules.n_words > 0)
      bits = cell < self->n_cells ? rll_decode_cell (&self->rules, &pending, self->read_cells[cell])
                                  : rll_decode_end (&self->rules, &pending);
    else if (cell < self->n_cells && (cell + 1) % self->rules.unit_cells == 0)
      bits = (BitRun){ self->read_cells[cell], 1 };
    for (; bits.length-- > 0 && n_read < 8 * n_bytes; n_read++)
      self->read_bytes[n_read / 8] |= (guint8) ((bits.value >> bits.length & 1) << (7 - n_read % 8));
  }
}

static void
add_violation (Strip *self, Rule rule, int first, int last)
{
  g_array_append_vals (self->violations, &(Violation){ rule, first, last }, 1);
}

static void
check_spacing (Strip *self)
{
  for (int cell = 0, last = -1; cell < self->n_cells; cell++) {
    if (!self->read_cells[cell])
      continue;
    if (last >= 0 && cell - last < self->rules.closest_cells)
      add_violation (self, RULE_TOO_CLOSE, last, cell);
    if (last >= 0 && cell - last > self->rules.furthest_cells)
      add_violation (self, RULE_TOO_FAR, last, cell);
    last = cell;
  }
}

/* The clocks should be those that the bits as read would be written with. */
static void
check_clocks (Strip *self)
{
  g_auto (CellWriter) writer = { 0 };
  const Layout layout = { .encoding = self->code == CODE_FM ? ENCODING_FM : ENCODING_MFM };

  cell_writer_init (&writer, &layout, NULL);
  for (int cell = 0; cell < self->n_cells; cell += 2) {
    cell_writer_put_bits (&writer, self->read_cells[cell + 1], 1);
    if (writer.cells->data[cell] != self->read_cells[cell])
      add_violation (self, self->read_cells[cell] ? RULE_EXTRA_CLOCK : RULE_MISSING_CLOCK, cell, cell);
  }
}

static void
check_words (Strip *self)
{
  for (int cell = 0; cell < self->n_cells;) {
    int length = strip_word_length (self, self->read_cells, cell);
    if (length == 0)
      add_violation (self, RULE_NO_WORD, cell, cell + self->rules.unit_cells - 1);
    cell += length > 0 ? length : self->rules.unit_cells;
  }
}

void
strip_read (Strip *self, const Workbench *bench)
{
  find_peaks (self);
  fill_cells (self);
  decode (self, bench->n_bytes);

  g_array_set_size (self->violations, 0);
  if (self->code != CODE_NRZ) {
    check_spacing (self);
    (self->rules.n_words > 0 ? check_words : check_clocks) (self);
  }

  self->n_wrong_bits = self->n_wrong_bytes = 0;
  for (int i = 0; i < 8 * bench->n_bytes; i++)
    self->n_wrong_bits += bit_of (bench->bytes, i) != bit_of (self->read_bytes, i);
  for (int i = 0; i < bench->n_bytes; i++)
    self->n_wrong_bytes += bench->bytes[i] != self->read_bytes[i];
  self->crc_read = (guint16) (self->read_bytes[bench->n_data] << 8 | self->read_bytes[bench->n_data + 1]);
  self->crc_computed = (guint16) crc_compute (&CRC_CCITT, self->read_bytes, (size_t) bench->n_data);
}

double
strip_worst_peak_shift (const Strip *self)
{
  double worst = 0;

  for (guint i = 0; i < self->changes->len; i++)
    if (!strip_change (self, i)->lost)
      worst = fmax (worst, fabs (strip_change (self, i)->peak - strip_change (self, i)->time));
  return worst;
}

char *
strip_explain (const Strip *self, const Violation *violation)
{
  int first = violation->first, last = violation->last;

  switch (violation->rule) {
  case RULE_TOO_CLOSE:
    return g_strdup_printf (_ ("The pulses in cells %d and %d are too close: the least is %d cells."), first, last,
                            self->rules.closest_cells);
  case RULE_TOO_FAR:
    return g_strdup_printf (_ ("The pulses in cells %d and %d are too far apart: the most is %d cells."), first,
                            last, self->rules.furthest_cells);
  case RULE_MISSING_CLOCK:
    return g_strdup_printf (_ ("Cell %d lacks its clock pulse."), first);
  case RULE_EXTRA_CLOCK:
    return g_strdup_printf (_ ("Cell %d has a clock pulse, which belongs only between two zeros."), first);
  case RULE_NO_WORD:
    break;
  }
  return g_strdup_printf (_ ("Cells %d to %d begin no code word, and read as zeros."), first, last);
}
