/* Writing the bytes, and damaging them. */
#include "base/i18n.h"
#include "lab/workbench/workbench-private.h"

#include <math.h>
#include <string.h>

/* Two flux changes that are closer than this, in picoseconds, leave no domain between them. */
#define THINNEST_DOMAIN 1e3

const char *const code_names[] = { "nrz", "fm", "mfm", "rll27", "rll17", NULL };
const char *const code_titles[] = { "NRZ", "FM", "MFM", "RLL (2,7)", "RLL (1,7)" };

int
strip_word_length (const Strip *self, const guint8 *cells, int first)
{
  guint64 run = 0;
  int found = 0;

  for (int length = 1; length <= self->rules.longest_word && first + length <= self->n_cells; length++) {
    run = run << 1 | cells[first + length - 1];
    for (int i = 0; i < self->rules.n_words; i++)
      if (self->rules.cells[i].length == length && self->rules.cells[i].value == run)
        found = length;
  }
  return found;
}

static void
encode_levels (Strip *self, const Workbench *bench)
{
  self->rules = (RllCode){ .unit_bits = 1, .unit_cells = 1, .closest_cells = 1 };
  self->n_cells = 8 * bench->n_bytes;
  self->encoded = g_malloc ((size_t) self->n_cells);
  for (int i = 0; i < self->n_cells; i++)
    self->encoded[i] = bit_of (bench->bytes, i);
}

static void
encode (Strip *self, const Workbench *bench)
{
  /* Shipped layouts that use the codes' published tables. */
  static const char *const layouts[N_CODES] = {
    [CODE_FM] = "ibm-fm", [CODE_MFM] = "ibm-mfm", [CODE_RLL27] = "st21r", [CODE_RLL17] = "rll17"
  };
  g_autoptr (Layout) layout = layout_open (layouts[self->code], ".", NULL);
  g_auto (CellWriter) writer = { 0 };

  if (layout == NULL || !cell_writer_init (&writer, layout, NULL))
    g_assert_not_reached ();
  for (int i = 0; i < bench->n_bytes; i++)
    cell_writer_put_bits (&writer, bench->bytes[i], 8);
  cell_writer_flush (&writer);
  self->rules = writer.code;
  self->n_cells = (int) writer.cells->len;
  self->encoded = g_byte_array_steal (writer.cells, NULL);
  for (CellGroup word = { 0 }; (word.length = strip_word_length (self, self->encoded, word.first)) > 0;
       word.first += word.length)
    g_array_append_val (self->words, word);
}

static void
strip_init (Strip *self, Code code, const Workbench *bench)
{
  *self = (Strip){ code, .words = g_array_new (FALSE, FALSE, sizeof (CellGroup)),
                   .changes = g_array_new (FALSE, FALSE, sizeof (FluxChange)),
                   .violations = g_array_new (FALSE, FALSE, sizeof (Violation)) };
  if (code == CODE_NRZ)
    encode_levels (self, bench);
  else
    encode (self, bench);
  self->cells = g_memdup2 (self->encoded, (size_t) self->n_cells);
  self->shifts = g_new0 (double, (size_t) self->n_cells);
  self->read_cells = g_malloc0 ((size_t) self->n_cells);
  self->read_bytes = g_malloc0 ((size_t) bench->n_bytes);
}

static bool
changes_in (const Strip *self, const guint8 *cells, int cell)
{
  return cells[cell] != (self->code == CODE_NRZ && cell > 0 && cells[cell - 1]);
}

static bool
strip_has_change (const Strip *self, int cell)
{
  return changes_in (self, self->cells, cell);
}

double
strip_change_time (const Strip *self, int cell)
{
  return (cell + (self->code == CODE_NRZ ? 0 : 0.5)) * self->cell_time;
}

static int
compare_changes (const void *a, const void *b)
{
  double first = ((const FluxChange *) a)->time, second = ((const FluxChange *) b)->time;

  return (first > second) - (first < second);
}

static void
magnetise (Strip *self)
{
  guint n_kept = 0;

  g_array_set_size (self->changes, 0);
  for (int cell = 0; cell < self->n_cells; cell++) {
    FluxChange change = { cell, round (strip_change_time (self, cell) + self->shifts[cell] * self->cell_time) };
    if (strip_has_change (self, cell))
      g_array_append_val (self->changes, change);
  }
  g_array_sort (self->changes, compare_changes);
  for (guint i = 0; i < self->changes->len; i++) {
    FluxChange change = *strip_change (self, i);
    change.sign = n_kept % 2 == 0 ? 1 : -1;
    if (n_kept > 0 && change.time - strip_change (self, n_kept - 1)->time < THINNEST_DOMAIN)
      n_kept--;
    else
      g_array_index (self->changes, FluxChange, n_kept++) = change;
  }
  g_array_set_size (self->changes, n_kept);
}

double
strip_density (const Strip *self)
{
  return (double) self->rules.closest_cells * self->rules.unit_bits / self->rules.unit_cells;
}

double
strip_changes_per_bit (const Strip *self)
{
  int count = 0;

  for (int cell = 0; cell < self->n_cells; cell++)
    count += changes_in (self, self->encoded, cell);
  return (double) count * self->rules.unit_cells / (self->n_cells * self->rules.unit_bits);
}

static void
refresh (Workbench *self, Strip *strip)
{
  strip->bit_time = WORKBENCH_BIT_TIME / (self->same_density ? strip_density (strip) : 1);
  strip->cell_time = strip->bit_time * strip->rules.unit_bits / strip->rules.unit_cells;
  strip->pw50 = self->pw50;
  magnetise (strip);
  strip_read (strip, self);
}

void
workbench_tune (Workbench *self, bool same_density, double pw50)
{
  self->same_density = same_density;
  self->pw50 = pw50;
  for (Code code = 0; code < N_CODES; code++)
    refresh (self, &self->strips[code]);
}

Workbench *
workbench_new (GBytes *data, bool same_density, double pw50)
{
  Workbench *self = g_new0 (Workbench, 1);
  size_t length = g_bytes_get_size (data);

  g_assert (length > 0 && length <= WORKBENCH_MOST_BYTES);
  memcpy (self->bytes, g_bytes_get_data (data, NULL), length);
  self->n_data = (int) length;
  self->n_bytes = self->n_data + WORKBENCH_CRC_BYTES;
  self->crc = (guint16) crc_compute (&CRC_CCITT, self->bytes, length);
  self->bytes[length] = (guint8) (self->crc >> 8);
  self->bytes[length + 1] = (guint8) self->crc;
  for (Code code = 0; code < N_CODES; code++)
    strip_init (&self->strips[code], code, self);
  workbench_tune (self, same_density, pw50);
  return self;
}

void
workbench_free (Workbench *self)
{
  for (Strip *strip = self->strips; strip < self->strips + N_CODES; strip++) {
    g_free (strip->encoded);
    g_free (strip->cells);
    g_free (strip->shifts);
    g_free (strip->read_cells);
    g_free (strip->read_bytes);
    g_array_unref (strip->words);
    g_array_unref (strip->changes);
    g_array_unref (strip->violations);
  }
  g_free (self);
}

double
workbench_duration (const Workbench *self, unsigned codes)
{
  double duration = 0;

  for (Code code = 0; code < N_CODES; code++)
    if (codes >> code & 1)
      duration = fmax (duration, self->strips[code].n_cells * self->strips[code].cell_time);
  return duration;
}

static bool
check_cell (const Strip *strip, int cell, GError **error)
{
  return (cell >= 0 && cell < strip->n_cells)
         || FAIL (error, ERROR_BAD_VALUE, _ ("%s has no cell %d. Its cells are 0 to %d."), code_titles[strip->code],
                  cell, strip->n_cells - 1);
}

bool
workbench_flip (Workbench *self, Code code, int cell, GError **error)
{
  Strip *strip = &self->strips[code];

  if (!check_cell (strip, cell, error))
    return false;
  strip->cells[cell] ^= 1;
  for (int i = cell; i < MIN (cell + 2, strip->n_cells); i++)
    strip->shifts[i] = strip_has_change (strip, i) ? strip->shifts[i] : 0;
  refresh (self, strip);
  return true;
}

bool
workbench_shift (Workbench *self, Code code, int cell, double shift, GError **error)
{
  Strip *strip = &self->strips[code];

  if (!check_cell (strip, cell, error))
    return false;
  if (!strip_has_change (strip, cell))
    return FAIL (error, ERROR_BAD_VALUE, _ ("Cell %d of %s has no pulse to shift. Choose one with a flux change."),
                 cell, code_titles[code]);
  if (!(fabs (shift) <= WORKBENCH_MOST_SHIFT_CELLS))
    return FAIL (error, ERROR_BAD_VALUE, _ ("A pulse can be shifted by at most %d%% of a cell."),
                 100 * WORKBENCH_MOST_SHIFT_CELLS);
  strip->shifts[cell] = shift;
  refresh (self, strip);
  return true;
}

void
workbench_repair (Workbench *self)
{
  for (Strip *strip = self->strips; strip < self->strips + N_CODES; strip++) {
    memcpy (strip->cells, strip->encoded, (size_t) strip->n_cells);
    memset (strip->shifts, 0, (size_t) strip->n_cells * sizeof *strip->shifts);
    refresh (self, strip);
  }
}

bool
workbench_is_damaged (const Workbench *self)
{
  for (const Strip *strip = self->strips; strip < self->strips + N_CODES; strip++)
    for (int cell = 0; cell < strip->n_cells; cell++)
      if (strip->cells[cell] != strip->encoded[cell] || strip->shifts[cell] != 0)
        return true;
  return false;
}
