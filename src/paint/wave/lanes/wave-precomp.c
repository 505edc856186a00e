/* Write precompensation. An early pulse is a triangle that points back in time, a late one points on, and a nominal
 * one is a dot. Each stands as high as its shift. */
#include "base/i18n.h"
#include "paint/wave/lanes/wave-ghost.h"

enum { INSET = 11, ROOM_FOR_SHAPES = 6, MOST_SAMPLES = 8, TEXT_GAP = 7, LOWEST_WITH_TEXT = 48, BAR_REACH = 2 };

typedef enum { EARLY, NOMINAL, LATE, N_TIMINGS } Timing;

/* Traces count in picoseconds, so less than half of one is no shift. */
static Timing
timing_of (double shift)
{
  return shift < -0.5e-12 ? EARLY : shift > 0.5e-12 ? LATE : NOMINAL;
}

static Colour
timing_colour (const WaveLane *lane, Timing timing)
{
  const Palette *palette = lane->canvas->palette;

  return wave_lane_colour (lane, timing == EARLY  ? palette->hues[0]
                                 : timing == LATE ? palette->hues[1]
                                                  : palette->dim_text);
}

/* The whole trace decides, so that the scale stays put while the user pans. */
static WaveAxis
paint_scale (WaveLane *lane, const Trace *trace)
{
  int inset = MIN (INSET, (lane->bottom - lane->top) / 4);
  double least, most;

  trace_value_range (trace, 0, trace_length (trace), &least, &most);

  double reach = MAX (-least, most);
  if (lane->ghost != NULL) {
    const Trace *ghost = wave_row_signal (lane->ghost)->trace;
    trace_value_range (ghost, 0, trace_length (ghost), &least, &most);
    reach = MAX (reach, MAX (-least, most));
  }

  bool shifts = timing_of (reach) == LATE;
  WaveAxis axis = wave_axis_new (shifts ? (WaveScale){ -reach, reach } : (WaveScale){ -1, 1 }, lane->top + inset,
                                 lane->bottom - inset);
  g_autofree char *size = quantity_format (shifts ? reach : 0, UNIT_SECOND, 3);
  wave_lane_add_tick (lane, axis.top, shifts ? g_strdup_printf (_ ("%s late"), size) : g_strdup (_ ("none late")));
  wave_lane_add_tick (lane, axis.bottom,
                      shifts ? g_strdup_printf (_ ("%s early"), size) : g_strdup (_ ("none early")));
  wave_lane_add_tick (lane, wave_axis_y (&axis, 0), g_strdup (_ ("nominal")));
  for (int side = -1; side <= 1; side++)
    wave_graph_rule (lane, &axis, side * axis.scale.high,
                     colour_fade (lane->canvas->palette->dim_text, side == 0 ? 0.45 : 0.16));
  return axis;
}

/* Beside the mark, in the room up to the next pulse on the same side. */
static void
write_shift (const WaveLane *lane, double shift, WaveBox room, Colour colour)
{
  g_autofree char *size = quantity_format (fabs (shift), UNIT_SECOND, 3);
  g_autofree char *full = g_strdup_printf (shift < 0 ? _ ("%s early") : _ ("%s late"), size);
  g_autofree char *brief = g_strconcat (shift < 0 ? "−" : "+", size, NULL);
  const char *const texts[] = { full, brief };

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++) {
    if (wave_canvas_measure (lane->canvas, texts[i]) <= room.right - room.left) {
      wave_canvas_text (lane->canvas, room, WAVE_TEXT_LEFT, texts[i], colour);
      return;
    }
  }
}

static void
paint_pulse (const WaveLane *lane, const WaveAxis *axis, double shift, int column, int next_column)
{
  static const WaveMark marks[] = {
    [EARLY] = WAVE_MARK_LEFT, [NOMINAL] = WAVE_MARK_LARGE_DOT, [LATE] = WAVE_MARK_RIGHT
  };
  Timing timing = timing_of (shift);
  Colour colour = timing_colour (lane, timing);
  int y = (int) wave_axis_y (axis, shift), base = (int) wave_axis_y (axis, 0);
  int text_y = y + (timing == LATE ? 1 : -1) * WAVE_LINE_HEIGHT / 2;
  WaveBox room = { column + TEXT_GAP, text_y - WAVE_LINE_HEIGHT / 2, next_column - 3,
                   text_y + WAVE_LINE_HEIGHT / 2 };

  wave_canvas_fill (lane->canvas, (WaveBox){ column, MIN (y, base), column + 1, MAX (y, base) },
                    colour_fade (colour, 0.55));
  wave_canvas_mark (lane->canvas, marks[timing], column + 0.5, y + 0.5, colour);
  if (timing != NOMINAL && room.right - room.left > 2 * WAVE_FONT_PIXELS
      && lane->bottom - lane->top >= LOWEST_WITH_TEXT)
    write_shift (lane, shift, room, colour);
}

static void
paint_pulses (const WaveLane *lane, const WaveAxis *axis, const Trace *trace, const size_t *counts)
{
  int end = lane->canvas->n_columns, next[N_TIMINGS] = { end, end, end };

  for (int column = lane->canvas->n_recorded - 1; column >= 0; column--) {
    for (size_t i = counts[column]; i < counts[column + 1]; i++) {
      double shift = trace_value (trace, i);
      paint_pulse (lane, axis, shift, column, next[timing_of (shift)]);
      next[timing_of (shift)] = column;
    }
  }
}

/* Too close for shapes, pulses merge into bars. The earliest and the latest in a column always show. */
static void
paint_bars (const WaveLane *lane, const WaveAxis *axis, const Trace *trace, const size_t *counts)
{
  WaveCanvas *canvas = lane->canvas;
  ptrdiff_t n_fine = (ptrdiff_t) canvas->n_recorded * canvas->scale;
  g_autofree WaveReach *bars = g_new0 (WaveReach, N_TIMINGS * n_fine + 1);

  for (int column = 0; column < canvas->n_recorded; column++) {
    size_t first = counts[column], n = counts[column + 1] - first;

    if (n == 0)
      continue;
    trace_prefetch_value (trace, counts[MIN (column + WAVE_COLUMNS_AHEAD, canvas->n_recorded)]);

    WaveScale extremes = wave_graph_extremes (trace, counts, column, canvas->n_recorded);
    double shifts[] = { extremes.low, extremes.high, extremes.low };
    for (size_t i = 0; i < MIN (n, MOST_SAMPLES) && timing_of (shifts[2]) != NOMINAL; i++)
      shifts[2] = timing_of (trace_value (trace, first + i)) == NOMINAL ? 0 : shifts[2];
    for (size_t i = 0; i < G_N_ELEMENTS (shifts); i++) {
      float y = (float) (int) wave_axis_y (axis, shifts[i]);
      for (int fine = column * canvas->scale; fine < (column + 1) * canvas->scale; fine++)
        bars[timing_of (shifts[i]) * n_fine + fine] = (WaveReach){ y - BAR_REACH, y + BAR_REACH + 1 };
    }
  }
  for (Timing timing = 0; timing < N_TIMINGS; timing++)
    wave_canvas_ribbon (canvas, bars + timing * n_fine, timing_colour (lane, timing));
}

void
wave_paint_precomp (WaveLane *lane)
{
  const Trace *trace = wave_row_signal (lane->row)->trace;
  WaveAxis axis = paint_scale (lane, trace);
  g_autofree size_t *counts = wave_canvas_count_entries (lane->canvas, trace);
  int first = 0, end = lane->canvas->n_recorded;

  wave_paint_ghost_graph (lane, &axis);
  while (first < end && counts[first + 1] == counts[first])
    first++;
  while (first < end && counts[end - 1] == counts[end])
    end--;
  if (counts[end] - counts[first] <= (size_t) (end - first) / ROOM_FOR_SHAPES + 1)
    paint_pulses (lane, &axis, trace, counts);
  else
    paint_bars (lane, &axis, trace, counts);
}
