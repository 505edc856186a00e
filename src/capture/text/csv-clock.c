#include "capture/text/csv-clock.h"

#include "base/i18n.h"

enum { FINEST_EXPONENT = -15 };

/* People choose a unit in which their steps are not this small, so such times are a program's seconds. */
static const double SURELY_SECONDS = 1e-3;

SimTime
csv_clock_sample_time (const CsvClock *self, double sample)
{
  double ps = sample * PS_PER_SECOND / self->rate;
  return fabs (ps) <= (double) TIME_LONGEST ? llrint (ps) : ps < 0 ? -TIME_NEVER : TIME_NEVER;
}

SimTime
csv_clock_time (const CsvClock *self, const CsvCell *cell)
{
  if (self->per_sample != 0)
    return csv_clock_sample_time (self, csv_cell_value (cell, 0) / self->per_sample - self->first_sample);
  return instant_since (csv_cell_instant (cell, self->exponent), self->origin);
}

/* Whether the rows span as many samples as they number. */
static bool
has_row_for_each_sample (const CsvClock *self, const ColumnSurvey *times, int exponent)
{
  double span = csv_cell_value (&times->last, exponent) - csv_cell_value (&times->first, exponent);
  double steps = (double) times->n_times - 1;

  return steps > 0 && fabs (span * self->rate - steps) < 0.01 * steps;
}

/* sigrok counts in the first unit that is no longer than a sample. */
static int
sigrok_exponent (double rate)
{
  int exponent = 0;

  while (pow (10, -exponent) < rate)
    exponent -= 3;
  return exponent;
}

static bool
find_unit (CsvClock *self, const CsvLayout *layout, const ColumnSurvey *times, Import *import, GError **error)
{
  const CsvLabel *label = &layout->columns[layout->clock].label;
  CsvUnit stated = label->unit.unit == UNIT_SECOND ? label->unit : layout->settings.time_unit;
  int given = import_options_choice (import->options, IMPORT_TIME_UNIT);

  import->passed_over[IMPORT_SAMPLE_RATE] = true;
  import->passed_over[IMPORT_TIME_UNIT] = stated.unit == UNIT_SECOND;
  self->exponent = stated.unit == UNIT_SECOND ? stated.exponent : -3 * MAX (given, 0);
  if (stated.unit == UNIT_SECOND || given >= 0 || !times->needs_unit)
    return true;
  if (layout->settings.is_sigrok && self->rate > 0 && times->least_step >= 1) {
    self->exponent = sigrok_exponent (self->rate);
    return true;
  }
  for (self->exponent = 0; self->exponent >= FINEST_EXPONENT; self->exponent -= 3)
    if (has_row_for_each_sample (self, times, self->exponent))
      return true;

  self->exponent = 0;
  if (times->least_step > 0 && times->least_step < SURELY_SECONDS) {
    import_warn (import, _ ("The times have no unit, and were taken as seconds."));
    return true;
  }
  if (label->time_rank == TIME_UNLIKELY)
    return ASK (
      error, IMPORT_TIME_UNIT,
      _ (
        "The first column seems to hold times, but has no unit. If it is a signal, give the sample rate instead."));
  return ASK (error, IMPORT_TIME_UNIT, _ ("The table does not say what unit its times are in."));
}

/* A capture has no time before 0, and no room for a date. */
static Instant
find_origin (const CsvClock *self, const CsvLayout *layout, const CsvSurvey *survey)
{
  const CsvCell *earliest = &survey->columns[layout->clock].first;
  const Instant zero = { 0 };

  for (guint i = 0; i < survey->n_columns; i++) {
    const CsvCell *first = &survey->columns[i].first;
    if (survey->columns[i].n_times > 0
        && instant_since (csv_cell_instant (first, self->exponent), csv_cell_instant (earliest, self->exponent))
             < 0)
      earliest = first;
  }

  Instant start = csv_cell_instant (earliest, self->exponent);
  SimTime time = instant_since (start, zero);
  return earliest->kind == CELL_STAMP || time < 0 || time == TIME_NEVER ? start : zero;
}

bool
csv_clock_find (CsvClock *self, const CsvLayout *layout, const CsvSurvey *survey, Import *import, GError **error)
{
  *self = (CsvClock){ .rate = layout->settings.rate, .counts_rows = layout->clock == NO_CLOCK };

  if (self->counts_rows || layout->columns[layout->clock].role == COLUMN_SAMPLE_NUMBER) {
    import->passed_over[IMPORT_SAMPLE_RATE] = self->rate > 0;
    import->passed_over[IMPORT_TIME_UNIT] = true;
    if (self->rate == 0)
      self->rate = import_options_number (import->options, IMPORT_SAMPLE_RATE, 0);
    if (!self->counts_rows) {
      self->per_sample = 1;
      self->first_sample = csv_cell_value (&survey->columns[layout->clock].first, 0);
    }
    return self->rate > 0
           || ASK (error, IMPORT_SAMPLE_RATE, _ ("The table has no times, and does not state its sample rate."));
  }

  const ColumnSurvey *times = &survey->columns[layout->clock];
  if (!find_unit (self, layout, times, import, error))
    return false;
  self->origin = find_origin (self, layout, survey);
  self->counts_rows =
    times->has_repeat && layout->n_clocks == 1 && has_row_for_each_sample (self, times, self->exponent);

  /* libsigrok 0.5 rounds its period down and adds it before each row: 41, 82 and 123 ns at 24 MHz. */
  double period = layout->settings.is_sigrok && self->rate > 0 ? floor (pow (10, -self->exponent) / self->rate) : 0;
  if (period > 0 && csv_cell_value (&times->first, 0) == period) {
    self->per_sample = period;
    self->first_sample = 1;
  }
  return true;
}
