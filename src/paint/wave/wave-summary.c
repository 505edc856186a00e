#include "paint/wave/wave-summary.h"

#include "base/i18n.h"

static void
add_line (GArray *lines, const char *title, Unit unit, Statistics statistics)
{
  WaveSummaryLine line = { title, unit, statistics };

  g_array_append_val (lines, line);
}

static void
add_logic (GArray *lines, const Trace *trace, SimTime from, SimTime to, GCancellable *cancellable)
{
  PulseStatistics pulses = statistics_of_pulses (trace, from, to, cancellable);

  add_line (lines, _ ("High"), UNIT_SECOND, pulses.widths[LEVEL_HIGH]);
  add_line (lines, _ ("Low"), UNIT_SECOND, pulses.widths[LEVEL_LOW]);
  add_line (lines, _ ("Period"), UNIT_SECOND, pulses.periods[LEVEL_HIGH]);
}

static void
add_bus (GArray *lines, const WaveRow *row, SimTime from, SimTime to, GCancellable *cancellable)
{
  g_autoptr (GPtrArray) traces = g_ptr_array_new ();

  for (guint i = 0; i < row->signals->len; i++)
    g_ptr_array_add (traces, ((const Signal *) row->signals->pdata[i])->trace);
  add_line (lines, _ ("Decimal value"), UNIT_NONE,
            statistics_of_bus (traces, row->look.radix == RADIX_SIGNED, from, to, cancellable));
}

static void
add_spans (GArray *lines, const WaveRow *row, SimTime from, SimTime to, GCancellable *cancellable)
{
  const Signal *signal = wave_row_signal (row);
  const char *const *states = signal->probe->states;
  bool repeats_count = wave_row_is_annotation (row);

  for (int state = 0; states != NULL && states[state] != NULL; state++) {
    Statistics spans = statistics_of_spans (signal->trace, state, repeats_count, from, to, cancellable);
    if (spans.count > 0)
      add_line (lines, _ (states[state]), UNIT_SECOND, spans);
  }
  if (lines->len == 0)
    add_line (lines, _ ("Duration"), UNIT_SECOND,
              statistics_of_spans (signal->trace, STATISTICS_ANY_SPAN, repeats_count, from, to, cancellable));
}

GArray *
wave_summary_take (const WaveRow *row, SimTime from, SimTime to, GCancellable *cancellable)
{
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (WaveSummaryLine));
  const Trace *trace = row->kind != WAVE_ROW_HEADING ? wave_row_signal (row)->trace : NULL;

  if (row->kind == WAVE_ROW_LOGIC)
    add_logic (lines, trace, from, to, cancellable);
  else if (row->kind == WAVE_ROW_BUS)
    add_bus (lines, row, from, to, cancellable);
  else if (row->kind == WAVE_ROW_STATES)
    add_spans (lines, row, from, to, cancellable);
  else if (row->kind == WAVE_ROW_ANALOG)
    add_line (lines, trace_kind (trace) == TRACE_POINTS ? _ ("Points") : _ ("Value over time"), trace_unit (trace),
              statistics_of_values (trace, from, to, cancellable));
  return lines;
}
