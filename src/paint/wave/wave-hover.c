#include "paint/wave/wave-hover.h"

#include "base/i18n.h"
#include "paint/wave/wave-edges.h"
#include "paint/wave/wave-readout.h"

/* In pixels. */
enum { SNAP_REACH = 8, GLITCH_REACH = 2 };

enum { LENGTH_DIGITS = 6, RATIO_DIGITS = 4 };

static SimTime
time_at (const WaveScene *scene, double x)
{
  return wave_viewport_time (scene->viewport, wave_layout_fraction_at (scene, x));
}

static SimTime
time_across (const WaveScene *scene, int pixels)
{
  return llrint ((double) scene->viewport.span * pixels / wave_layout_plot_width (scene));
}

static SimTime
snap_to_sectors (const WaveScene *scene, SimTime time, SimTime reach)
{
  SimTime nearest = time;

  for (guint i = wave_layout_first_sector (scene, time - reach); i < scene->sectors->len; i++) {
    const Sector *sector = scene->sectors->pdata[i];
    const SimTime edges[] = { sector->time, sector->data_time > 0 ? sector->data_time : sector->time,
                              sector->end_time };
    if (sector->time > time + reach)
      break;
    for (size_t j = 0; j < G_N_ELEMENTS (edges); j++)
      if (ABS (edges[j] - time) <= reach) {
        nearest = edges[j];
        reach = ABS (nearest - time);
      }
  }
  return nearest;
}

/* The loop's modes as a row, if a place is on their names in a row of phase error; or else NULL. */
static WaveRow *
new_modes_row (const WaveScene *scene, int index, double y)
{
  const WaveRow *row = scene->rows->pdata[index];
  g_autofree int *edges = wave_layout_row_edges (scene);
  double depth = y - wave_layout_rows_top (scene) + scene->scroll - edges[index];

  if (wave_row_role (row) != ROLE_PHASE_ERROR || scene->recording == NULL || depth > WAVE_MODES_HEIGHT + 1
      || edges[index + 1] - edges[index] < WAVE_LOWEST_WITH_MODES)
    return NULL;

  const Signal *mode = recording_find_role (scene->recording, wave_row_signal (row), ROLE_LOOP_MODE);
  return mode != NULL ? wave_row_new (mode) : NULL;
}

/* May be NULL. A row that the scene lacks is made for the purpose, and left in `*made` to be freed. */
static const WaveRow *
row_under (const WaveScene *scene, double x, double y, WaveRow **made)
{
  int index = wave_layout_zone_at (scene, x, y) == WAVE_ZONE_ROWS ? wave_layout_row_at (scene, y) : -1;

  if (index < 0)
    return NULL;
  *made = new_modes_row (scene, index, y);
  return *made != NULL ? *made : scene->rows->pdata[index];
}

SimTime
wave_hover_snap (const WaveScene *scene, double x, double y)
{
  WaveZone zone = wave_layout_zone_at (scene, x, y);
  SimTime time = time_at (scene, x), reach = time_across (scene, SNAP_REACH);
  g_autoptr (WaveRow) made = NULL;
  const WaveRow *row = row_under (scene, x, y, &made);

  if (zone == WAVE_ZONE_SECTORS)
    return snap_to_sectors (scene, time, reach);
  if (zone != WAVE_ZONE_ROWS && scene->selected >= 0)
    row = scene->rows->pdata[scene->selected];
  return row != NULL ? wave_edges_snap (row, time, reach) : time;
}

static void
append_length (GString *text, const char *title, SimTime length)
{
  g_autofree char *value = quantity_format_time (length, LENGTH_DIGITS);

  g_string_append_printf (text, "\n%s %s", title, value);
}

static bool
is_clean_edge (const Trace *trace, SimTime time)
{
  return time != TIME_NEVER && level_is_known (trace_level_at (trace, time))
         && trace_level_at (trace, time - 1) == level_not (trace_level_at (trace, time));
}

/* The cycle is the pulse and the one after it, or at the end of a trace the one before. */
static void
append_cycle (GString *text, const WaveRow *row, SimTime start, SimTime end)
{
  const Trace *trace = wave_row_signal (row)->trace;
  SimTime next = wave_edges_after (row, end), previous = wave_edges_before (row, start);
  SimTime period = is_clean_edge (trace, next)       ? next - start
                   : is_clean_edge (trace, previous) ? end - previous
                                                     : 0;

  if (period == 0 || !is_clean_edge (trace, start) || !is_clean_edge (trace, end))
    return;

  SimTime high = trace_level_at (trace, start) == LEVEL_HIGH ? end - start : period - (end - start);
  g_autofree char *frequency = quantity_format (1 / time_to_seconds (period), UNIT_HERTZ, RATIO_DIGITS);
  g_autofree char *duty = quantity_format ((double) high / (double) period, UNIT_PERCENT, RATIO_DIGITS);
  append_length (text, _ ("Period"), period);
  g_string_append_printf (text, " (%s)\n%s %s", frequency, _ ("Duty"), duty);
}

/* A span too narrow to point at is meant whenever the pointer is close to it. */
static SimTime
prefer_glitch (const WaveRow *row, SimTime time, SimTime reach)
{
  SimTime start = wave_edges_before (row, time + 1), end = wave_edges_after (row, time);

  if (start != TIME_NEVER && end - start <= reach)
    return time;
  if (end - time <= reach && wave_edges_after (row, end) - end <= reach)
    return end;
  if (start != TIME_NEVER && time - start <= reach) {
    SimTime earlier = wave_edges_before (row, start);
    if (earlier != TIME_NEVER && start - earlier <= reach)
      return earlier;
  }
  return time;
}

bool
wave_hover_span (const WaveScene *scene, double x, double y, SimTime *start, SimTime *end)
{
  g_autoptr (WaveRow) made = NULL;
  const WaveRow *row = row_under (scene, x, y, &made);

  if (row == NULL)
    return false;

  SimTime time = prefer_glitch (row, time_at (scene, x), time_across (scene, GLITCH_REACH));
  *start = wave_edges_before (row, time + 1);
  *end = wave_edges_after (row, time);
  return *start != TIME_NEVER && *end != TIME_NEVER;
}

/* NULL where the row shows nothing. */
static GString *
start_text (const WaveRow *row, SimTime time)
{
  g_autofree char *value = wave_row_describe (row, time);
  GString *text = value != NULL ? g_string_new (NULL) : NULL;

  if (text != NULL)
    g_string_printf (text, "%s: %s", row->name, value);
  return text;
}

static char *
describe_span (const WaveRow *row, SimTime time)
{
  SimTime start = wave_edges_before (row, time + 1), end = wave_edges_after (row, time);
  GString *text = start_text (row, time);

  if (text == NULL)
    return NULL;
  if (start != TIME_NEVER && end != TIME_NEVER) {
    append_length (text, row->kind == WAVE_ROW_LOGIC ? _ ("Width") : _ ("Duration"), end - start);
    if (row->kind == WAVE_ROW_LOGIC)
      append_cycle (text, row, start, end);
  }
  return g_string_free (text, FALSE);
}

static char *
describe_instant (const WaveRow *row, SimTime time)
{
  g_autofree char *when = wave_readout_time (time);
  GString *text = start_text (row, time);

  if (text == NULL)
    return NULL;
  g_string_append_printf (text, "\n%s %s", _ ("At"), when);
  return g_string_free (text, FALSE);
}

static char *
describe_row (const WaveScene *scene, const WaveRow *row, SimTime time)
{
  if (row->kind == WAVE_ROW_HEADING || time > scene->recorded)
    return NULL;

  TraceKind kind = trace_kind (wave_row_signal (row)->trace);
  if (kind == TRACE_LINE)
    return describe_instant (row, time);
  if (kind != TRACE_POINTS)
    return describe_span (row, prefer_glitch (row, time, time_across (scene, GLITCH_REACH)));

  SimTime point = wave_edges_snap (row, time, time_across (scene, SNAP_REACH));
  return wave_edges_before (row, point + 1) == point ? describe_instant (row, point) : NULL;
}

static char *
describe_sector (const WaveScene *scene, SimTime time)
{
  const Sector *sector = wave_layout_sector_at (scene, time);
  g_autofree char *description = wave_layout_describe_sector (scene, time);

  if (sector == NULL)
    return g_steal_pointer (&description);

  GString *text = g_string_new (description);
  append_length (text, _ ("Duration"), sector->end_time - sector->time);
  return g_string_free (text, FALSE);
}

static char *
describe_marker (const WaveMarker *marker)
{
  g_autofree char *when = wave_readout_time (marker->time);

  return g_strdup_printf ("%s\n%s %s", marker->name, _ ("At"), when);
}

char *
wave_hover_text (const WaveScene *scene, double x, double y)
{
  WaveZone zone = wave_layout_zone_at (scene, x, y);
  int marker = wave_layout_marker_at (scene, x, y);
  g_autoptr (WaveRow) made = NULL;
  const WaveRow *row = row_under (scene, x, y, &made);

  if (marker >= 0)
    return describe_marker (&g_array_index (scene->markers, WaveMarker, marker));
  if (zone == WAVE_ZONE_SECTORS)
    return describe_sector (scene, time_at (scene, x));
  return row != NULL ? describe_row (scene, row, time_at (scene, x)) : NULL;
}
