#include "lab/sweep/sweep-text.h"

#include "base/files.h"
#include "base/i18n.h"
#include "capture/text/csv-label.h"

enum { DIGITS = 4 };

const char *const sweep_verdict_names[] = { "waiting", "passed", "missed", "failed" };

static char *
describe_summary (const SweepMeasure *measure, SweepSummary summary)
{
  if (isnan (summary.mean))
    return g_strdup ("–");
  if (measure->terms.gives_text)
    return g_strdup (summary.min > 0   ? _ ("as expected")
                     : summary.max > 0 ? _ ("at times as expected")
                                       : _ ("not as expected"));

  g_autofree char *mean = quantity_format (summary.mean, measure->terms.unit, DIGITS);
  g_autofree char *min = quantity_format (summary.min, measure->terms.unit, DIGITS);
  g_autofree char *max = quantity_format (summary.max, measure->terms.unit, DIGITS);
  return g_str_equal (min, max) ? g_steal_pointer (&mean) : g_strdup_printf (_ ("%s (%s to %s)"), mean, min, max);
}

char *
sweep_text_value (const Sweep *self, guint x, guint y, guint measure)
{
  return describe_summary (&self->measures[measure], sweep_summarise (self, x, y, (int) measure));
}

char *
sweep_text_verdict (const Sweep *self, guint x, guint y)
{
  SweepSummary summary = sweep_summarise (self, x, y, SWEEP_ALL_MEASURES);

  if (summary.verdict == SWEEP_WAITING)
    return g_strdup (_ ("not run"));
  if (summary.verdict == SWEEP_PASSED)
    return g_strdup (sweep_expects (self) ? _ ("passed") : "");
  if (summary.n_passed == 0)
    return g_strdup (summary.verdict == SWEEP_FAILED ? _ ("failed") : _ ("missed"));
  return sweep_expects (self) ? g_strdup_printf (_ ("%u of %u passed"), summary.n_passed, summary.n_done)
                              : g_strdup_printf (_ ("%u of %u failed"), summary.n_failed, summary.n_done);
}

char *
sweep_text_limits (const SweepMeasure *measure)
{
  const CheckTerms *terms = &measure->terms;

  if (isinf (terms->lowest) && isinf (terms->highest))
    return NULL;

  g_autofree char *lowest = quantity_format (terms->lowest, terms->unit, DIGITS);
  g_autofree char *highest = quantity_format (terms->highest, terms->unit, DIGITS);
  if (isinf (terms->highest))
    return g_strdup_printf (_ ("at least %s"), lowest);
  if (isinf (terms->lowest))
    return g_strdup_printf (_ ("at most %s"), highest);
  return terms->lowest == terms->highest ? g_steal_pointer (&lowest)
                                         : g_strdup_printf (_ ("%s to %s"), lowest, highest);
}

static void
append_seed (GString *text, const Sweep *self, SweepTrial trial)
{
  const SweepReading *readings = sweep_readings (self, trial);

  g_string_append_printf (text, _ ("Seed %u"), trial.seed + 1);
  for (guint i = 0; i < self->n_measures && readings != NULL; i++) {
    double number = readings[i].number;
    g_autofree char *value =
      describe_summary (&self->measures[i], (SweepSummary){ .mean = number, number, number });
    g_string_append_printf (text, "\n%s: %s", self->measures[i].name, value);
  }
  if (readings != NULL && sweep_worst_reading (self, readings)->reason != NULL)
    g_string_append_printf (text, "\n%s", sweep_worst_reading (self, readings)->reason);
}

static void
append_point (GString *text, const Sweep *self, guint x, guint y)
{
  SweepSummary summary = sweep_summarise (self, x, y, SWEEP_ALL_MEASURES);
  g_autofree char *verdict = sweep_text_verdict (self, x, y);

  g_string_append_printf (text, "%s: %s", self->x.knob->label, self->x.labels[x]);
  if (self->y.knob != NULL)
    g_string_append_printf (text, "\n%s: %s", self->y.knob->label, self->y.labels[y]);
  for (guint i = 0; i < self->n_measures && summary.n_done > 0; i++) {
    g_autofree char *value = sweep_text_value (self, x, y, i);
    g_string_append_printf (text, "\n%s: %s", self->measures[i].name, value);
  }
  if (*verdict != '\0')
    g_string_append_printf (g_string_append_c (text, '\n'), _ ("Result: %s"), verdict);
  if (summary.reason != NULL)
    g_string_append_printf (text, "\n%s", summary.reason);
}

char *
sweep_text_point (const Sweep *self, SweepTrial trial)
{
  GString *text = g_string_new (NULL);

  if (self->x.knob == NULL)
    append_seed (text, self, trial);
  else
    append_point (text, self, trial.x, trial.y);
  return g_string_free (text, FALSE);
}

void
sweep_tally (const Sweep *self, guint counts[SWEEP_FAILED + 1])
{
  for (int verdict = 0; verdict <= SWEEP_FAILED; verdict++)
    counts[verdict] = 0;
  for (guint i = 0; i < self->n_trials; i++) {
    const SweepReading *readings = sweep_readings (self, sweep_trial_at (self, i));
    counts[readings != NULL ? sweep_worst_reading (self, readings)->verdict : SWEEP_WAITING]++;
  }
}

char *
sweep_text_tally (const Sweep *self)
{
  GString *text = g_string_new (NULL);
  guint counts[SWEEP_FAILED + 1];

  sweep_tally (self, counts);
  if (counts[SWEEP_WAITING] > 0)
    g_string_printf (text, _ ("%u of %u runs"), self->n_trials - counts[SWEEP_WAITING], self->n_trials);
  else
    g_string_printf (text, ngettext ("%u run", "%u runs", self->n_trials), self->n_trials);
  if (sweep_expects (self))
    g_string_append_printf (text, _ (", %u passed, %u missed"), counts[SWEEP_PASSED], counts[SWEEP_MISSED]);
  if (counts[SWEEP_FAILED] > 0)
    g_string_append_printf (text, _ (", %u failed"), counts[SWEEP_FAILED]);
  return g_string_free (text, FALSE);
}

static void
write_heading (FILE *stream, const char *name, Unit unit)
{
  g_autofree char *heading =
    unit == UNIT_NONE ? g_strdup (name) : g_strdup_printf ("%s (%s)", name, unit_symbol (unit));

  csv_label_write (stream, heading);
  fputc (',', stream);
}

/* A share is held as a fraction, and its heading says %. */
static void
write_number (FILE *stream, double number, Unit unit)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  double factor = unit == UNIT_PERCENT || unit == UNIT_PERCENT_PER_VOLT ? 100 : 1;

  fprintf (stream, "%s,", isnan (number) ? "" : g_ascii_formatd (text, sizeof text, "%.10g", number * factor));
}

static void
write_place (FILE *stream, const SweepAxis *axis, guint index)
{
  if (axis->knob != NULL && axis->is_named)
    write_heading (stream, axis->labels[index], UNIT_NONE);
  else if (axis->knob != NULL)
    write_number (stream, axis->places[index], axis->unit);
}

static bool
write_rows (FILE *stream, const void *data, G_GNUC_UNUSED GError **error)
{
  const Sweep *self = data;

  if (self->x.knob != NULL)
    write_heading (stream, self->x.knob->label, self->x.unit);
  if (self->y.knob != NULL)
    write_heading (stream, self->y.knob->label, self->y.unit);
  fputs ("seed,", stream);
  for (guint i = 0; i < self->n_measures; i++)
    write_heading (stream, self->measures[i].name, self->measures[i].terms.unit);
  fputs ("result,reason\n", stream);

  for (guint i = 0; i < self->n_trials; i++) {
    SweepTrial trial = sweep_trial_at (self, i);
    const SweepReading *readings = sweep_readings (self, trial);
    if (readings == NULL)
      continue;

    const SweepReading *worst = sweep_worst_reading (self, readings);
    write_place (stream, &self->x, trial.x);
    write_place (stream, &self->y, trial.y);
    fprintf (stream, "%u,", trial.seed + 1);
    for (guint j = 0; j < self->n_measures; j++)
      write_number (stream, readings[j].number, self->measures[j].terms.unit);
    fprintf (stream, "%s,", sweep_verdict_names[worst->verdict]);
    if (worst->reason != NULL)
      csv_label_write (stream, worst->reason);
    fputc ('\n', stream);
  }
  return true;
}

bool
sweep_write_csv (const Sweep *self, const char *path, GError **error)
{
  return files_replace (path, write_rows, self, error);
}
