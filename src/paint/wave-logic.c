/* Logic rows. Each column gets one look, and neighbours with the same look are painted together. */
#include "paint/wave-painters.h"

enum { MOST_INSPECTED = 8, DASH = 4 };

typedef enum { SHAPE_NOTHING, SHAPE_STEADY, SHAPE_EDGE, SHAPE_BUSY } ColumnShape;

typedef struct {
  ColumnShape shape;
  Level level; /* of an edge: X or Z if it involves one, and otherwise LOW */
} Look;

static bool
has_change (const size_t *counts, int column)
{
  return counts[column + 1] > MAX (counts[column], 1);
}

static Level
least_known_level (const Trace *trace, size_t first, size_t end)
{
  Level worst = LEVEL_LOW;

  for (size_t i = first; i < MIN (end, first + MOST_INSPECTED); i++) {
    Level level = trace_level (trace, i);
    if (!level_is_known (level))
      worst = MAX (worst, level);
  }
  return worst;
}

/* A column with changes is always a full-height line, so that the shortest glitch shows at any zoom. Only the
 * inside of a crowd of them is paler. */
static Look
look_at (const Trace *trace, const size_t *counts, int column, int n_columns)
{
  if (counts[column + 1] == 0)
    return (Look){ SHAPE_NOTHING };
  if (!has_change (counts, column))
    return (Look){ SHAPE_STEADY, trace_level (trace, counts[column + 1] - 1) };

  bool crowded = (column == 0 || has_change (counts, column - 1))
                 && (column == n_columns - 1 || has_change (counts, column + 1));
  return (Look){ crowded ? SHAPE_BUSY : SHAPE_EDGE,
                 least_known_level (trace, MAX (counts[column], 1) - 1, counts[column + 1]) };
}

static Colour
level_colour (const Palette *palette, Level level)
{
  return level == LEVEL_X ? palette->bad : level == LEVEL_Z ? palette->floating : palette->logic;
}

static void
paint_run (WaveCanvas *canvas, WaveBox box, Look look)
{
  Colour colour = level_colour (canvas->palette, look.level);
  WaveBox top = { box.left, box.top, box.right, box.top + 1 };
  WaveBox bottom = { box.left, box.bottom - 1, box.right, box.bottom };
  int middle = (box.top + box.bottom) / 2;

  if (look.shape == SHAPE_EDGE) {
    wave_canvas_fill (canvas, box, colour);
  } else if (look.shape == SHAPE_BUSY || look.level == LEVEL_X) {
    if (look.shape == SHAPE_BUSY)
      wave_canvas_fill (canvas, box, colour_fade (colour, 0.45));
    else
      wave_canvas_hatch (canvas, box, colour_fade (colour, 0.7));
    wave_canvas_fill (canvas, top, colour);
    wave_canvas_fill (canvas, bottom, colour);
  } else if (look.level == LEVEL_Z) {
    for (int x = box.left; x < box.right; x += DASH + 2)
      wave_canvas_fill (canvas, (WaveBox){ x, middle, MIN (x + DASH, box.right), middle + 1 }, colour);
  } else if (look.level == LEVEL_HIGH) {
    wave_canvas_fill (canvas, box, colour_fade (colour, 0.12));
    wave_canvas_fill (canvas, top, colour);
  } else {
    wave_canvas_fill (canvas, bottom, colour);
  }
}

void
wave_paint_logic (WaveCanvas *canvas, const Trace *trace, int top, int bottom)
{
  g_autofree size_t *counts = wave_viewport_count_entries (canvas->viewport, trace, canvas->n_columns);
  Look run = { SHAPE_NOTHING };

  for (int column = 0, run_start = 0; column <= canvas->n_recorded; column++) {
    Look look = { SHAPE_NOTHING };
    if (column < canvas->n_recorded)
      look = look_at (trace, counts, column, canvas->n_columns);
    if (look.shape == run.shape && look.level == run.level)
      continue;
    if (run.shape != SHAPE_NOTHING)
      paint_run (canvas, (WaveBox){ run_start, top, column, bottom }, run);
    run = look;
    run_start = column;
  }
}
