#include "parts/disk/surface.h"

#include "base/i18n.h"
#include "base/names.h"
#include "signal/quantity.h"

/* On each side. The push falls with the cube of the distance. */
enum { NEIGHBOURS = 2 };

enum { CELLS_BETWEEN_CHECKS = 1 << 16 };

static bool
parse_defect (const char *text, SimTime revolution, Defect *defect, GError **error)
{
  static const char *const kinds[] = {
    [DEFECT_DROPOUT] = "dropout", [DEFECT_EXTRA] = "extra", [DEFECT_WEAK] = "weak", NULL
  };
  g_auto (GStrv) words = quantity_split (text);
  SimTime length = 0;
  int kind = 0;

  if (!names_choose (words[0] != NULL ? words[0] : "", kinds, &kind, error))
    return false;
  if (g_strv_length (words) != (kind == DEFECT_EXTRA ? 2 : 3))
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("Write each defect like “dropout 1ms 2us”, “weak 1ms 2us” or “extra 1ms”, with semicolons between."));
  if (!quantity_parse_time (words[1], &defect->from, error)
      || (kind != DEFECT_EXTRA && !quantity_parse_time (words[2], &length, error)))
    return false;
  defect->kind = (DefectKind) kind;
  defect->to = defect->from + length;
  if (defect->from >= revolution || defect->to > revolution) {
    g_autofree char *most = quantity_format_time (revolution, 5);
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The defect at %s passes the end of the track. Keep it within %s of the index."), words[1],
                 most);
  }
  return true;
}

bool
defects_parse (GArray *defects, const char *text, SimTime revolution, GError **error)
{
  g_auto (GStrv) entries = g_strsplit_set (text, ";\n", -1);

  for (char **entry = entries; *entry != NULL; entry++) {
    Defect defect;
    if (*g_strstrip (*entry) == '\0')
      continue;
    if (!parse_defect (*entry, revolution, &defect, error))
      return false;
    g_array_append_val (defects, defect);
  }
  return true;
}

static SimTime
flux_at (const Surface *self, guint index)
{
  return g_array_index (self->flux, SimTime, index);
}

guint
surface_find (const Surface *self, SimTime position)
{
  guint low = 0, high = self->flux->len;

  while (low < high) {
    guint middle = (low + high) / 2;
    if (flux_at (self, middle) < position)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* A flaw in the coating is still there after any write. */
static void
add_extras (Surface *self, SimTime from, SimTime to)
{
  for (guint i = 0; i < self->defects->len; i++) {
    const Defect *defect = &g_array_index (self->defects, Defect, i);
    if (defect->kind == DEFECT_EXTRA && defect->from >= from && defect->from < to)
      g_array_insert_vals (self->flux, surface_find (self, defect->from), &defect->from, 1);
  }
}

void
surface_write (Surface *self, SimTime from, SimTime to, const GArray *positions)
{
  guint first = surface_find (self, from), end = surface_find (self, to);

  if (self->shares_flux) {
    g_autoptr (GArray) shared = self->flux;
    self->flux = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (SimTime)), shared->data, shared->len);
    self->shares_flux = false;
  }
  if (end > first)
    g_array_remove_range (self->flux, first, end - first);
  if (positions != NULL)
    g_array_insert_vals (self->flux, first, positions->data, positions->len);
  add_extras (self, from, to);
}

void
surface_init (Surface *self, SimTime revolution, double pulse_width, const GArray *defects)
{
  *self = (Surface){ revolution, pulse_width, defects, g_array_new (FALSE, FALSE, sizeof (SimTime)) };
  surface_write (self, 0, revolution, NULL);
}

void
surface_clear (Surface *self)
{
  g_clear_pointer (&self->flux, g_array_unref);
}

void
surface_init_like (Surface *self, const Surface *original)
{
  *self = *original;
  self->shares_flux = true;
  g_array_ref (self->flux);
}

bool
surface_format (Surface *self, const GByteArray *cells, double cell_time, GCancellable *cancellable, GError **error)
{
  guint n_cells = MIN ((guint) ((double) self->revolution / cell_time), cells->len);

  g_array_set_size (self->flux, 0);
  for (guint cell = 0; cell < n_cells; cell++) {
    if (cell % CELLS_BETWEEN_CHECKS == 0 && g_cancellable_set_error_if_cancelled (cancellable, error))
      return false;
    if (cells->data[cell])
      g_array_append_vals (self->flux, &(SimTime){ llround ((cell + 0.5) * cell_time) }, 1);
  }
  add_extras (self, 0, self->revolution);
  return true;
}

/* Each reversal reads as a Lorentzian pulse. A neighbour moves its peak by the neighbour's slope there over the
 * pulse's own curvature: away if their signs differ, as those of adjacent ones do. */
static double
push (const Surface *self, SimTime distance)
{
  double ratio = 2 * (double) distance / self->pulse_width, spread = 1 + ratio * ratio;
  return (double) distance / (spread * spread);
}

double
surface_peak (const Surface *self, guint index)
{
  guint count = self->flux->len;
  SimTime position = flux_at (self, index);
  double shift = 0;

  for (guint step = 1; step <= NEIGHBOURS && step < count && self->pulse_width > 0; step++) {
    SimTime before =
      index >= step ? flux_at (self, index - step) : flux_at (self, index + count - step) - self->revolution;
    SimTime after =
      index + step < count ? flux_at (self, index + step) : flux_at (self, index + step - count) + self->revolution;
    shift += (step % 2 == 1 ? 1 : -1) * (push (self, position - before) - push (self, after - position));
  }
  return (double) position + shift;
}

bool
surface_has_defect (const Surface *self, guint index, DefectKind kind)
{
  SimTime position = flux_at (self, index);

  for (guint i = 0; i < self->defects->len; i++) {
    const Defect *defect = &g_array_index (self->defects, Defect, i);
    if (defect->kind == kind && position >= defect->from && position < defect->to)
      return true;
  }
  return false;
}
