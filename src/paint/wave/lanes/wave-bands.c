/* Probes whose values have names, as tinted bands. */
#include "paint/wave/lanes/wave-painters.h"

enum { INSET = 3, N_TINTS = 5, NARROWEST_NAME = 12 };

enum { INK_NONE, INK_CHANGE, INK_BUSY, INK_FIRST_TINT, N_INKS = INK_FIRST_TINT + N_TINTS };

/* A probe may publish the same state again, which is no change. */
static bool
changes_in (const Trace *trace, const size_t *counts, int column)
{
  double min, max;

  if (counts[column] == counts[column + 1])
    return false;
  trace_value_range (trace, MAX (counts[column], 1) - 1, counts[column + 1], &min, &max);
  return min != max || (counts[column] == 0 && column > 0);
}

static int
count_states (const PartProbe *probe)
{
  return probe->states != NULL ? (int) g_strv_length ((GStrv) probe->states) : 0;
}

/* A loop is green while it tracks and amber while it acquires, whatever its modes are called. */
static int
tint_of (const PartProbe *probe, int n_states, double state)
{
  if (probe->role == ROLE_LOOP_MODE)
    return state == n_states - 1 ? 3 : state == n_states - 2 ? 1 : 0;
  return state >= 0 && state < G_MAXINT ? (int) state % N_TINTS : 0;
}

static guint8 *
choose_inks (const WaveCanvas *canvas, const Signal *signal, const size_t *counts)
{
  guint8 *choices = g_new0 (guint8, canvas->n_columns);
  int n_states = count_states (signal->probe);

  for (int column = 0; column < canvas->n_recorded; column++) {
    if (changes_in (signal->trace, counts, column))
      choices[column] = column > 0 && (choices[column - 1] == INK_CHANGE || choices[column - 1] == INK_BUSY)
                          ? INK_BUSY
                          : INK_CHANGE;
    else if (counts[column + 1] > 0)
      choices[column] =
        INK_FIRST_TINT + tint_of (signal->probe, n_states, trace_value (signal->trace, counts[column + 1] - 1));
  }
  return choices;
}

static void
paint_tints (WaveCanvas *canvas, const guint8 *choices, int top, int bottom, bool faint)
{
  const Palette *palette = canvas->palette;
  double strength = faint ? 0.12 : 0.24;
  const Colour inks[N_INKS] = {
    [INK_CHANGE] = colour_fade (palette->dim_text, faint ? 0.14 : 1),
    [INK_BUSY] = colour_fade (palette->dim_text, faint ? 0.14 : 0.45),
    colour_fade (palette->dim_text, strength),
    colour_fade (palette->warning, faint ? 0.18 : 0.3),
    colour_fade (palette->accent, strength),
    colour_fade (palette->good, faint ? 0.04 : strength),
    colour_fade (palette->analog, strength),
  };

  wave_canvas_stripes (canvas, top, bottom, choices, inks, N_INKS);
}

void
wave_paint_state_bands (WaveCanvas *canvas, const Signal *signal, int top, int names_bottom, int bottom)
{
  g_autoptr (WaveRow) row = wave_row_new (signal);
  g_autofree size_t *counts = wave_canvas_count_entries (canvas, signal->trace);
  g_autofree guint8 *choices = choose_inks (canvas, signal, counts);

  paint_tints (canvas, choices, top, names_bottom, false);
  paint_tints (canvas, choices, names_bottom, bottom, true);
  for (int left = 0, right = 0; left < canvas->n_recorded && top < names_bottom; left = right) {
    while (right < canvas->n_recorded && choices[right] == choices[left])
      right++;
    if (choices[left] >= INK_FIRST_TINT && right - left >= NARROWEST_NAME) {
      g_autofree char *name = wave_row_state_text (row, trace_value (signal->trace, counts[right] - 1));
      wave_canvas_caption (canvas, (WaveBox){ left, top, right, names_bottom }, name, canvas->palette->text);
    }
  }
}

void
wave_paint_states (WaveLane *lane)
{
  int bottom = lane->bottom - INSET;

  wave_paint_state_bands (lane->canvas, wave_row_signal (lane->row), lane->top + INSET, bottom, bottom);
  if (lane->row->look.hue > 0)
    wave_canvas_fill (lane->canvas, (WaveBox){ 0, bottom, lane->canvas->n_recorded, bottom + 2 },
                      wave_lane_colour (lane, lane->canvas->palette->grid));
}
