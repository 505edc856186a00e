/* The strip that shows the whole run, and where in it the view is. */
#include "paint/wave/lanes/wave-painters.h"

enum { INSET = 4, SECTOR_INSET = 6, MARK_INSET = 10, NARROWEST_BOX = 5 };

static int
column_of (const WaveCanvas *canvas, const WaveScene *scene, SimTime time)
{
  int column = wave_viewport_column (wave_layout_overview (scene), time, canvas->n_columns);

  return CLAMP (column, 0, canvas->n_columns - 1);
}

static void
paint_view_box (WaveCanvas *canvas, const WaveScene *scene, int top, int bottom)
{
  Colour accent = canvas->palette->accent;
  int left = column_of (canvas, scene, scene->viewport.start);
  int right = column_of (canvas, scene, scene->viewport.start + scene->viewport.span) + 1;

  if (right - left < NARROWEST_BOX) {
    left = MAX (MIN ((left + right - NARROWEST_BOX) / 2, canvas->n_columns - NARROWEST_BOX), 0);
    right = left + NARROWEST_BOX;
  }
  wave_canvas_fill (canvas, (WaveBox){ left, top, right, bottom }, colour_fade (accent, 0.12));
  wave_canvas_outline (canvas, (WaveBox){ left, top, right, bottom }, accent);
  wave_canvas_outline (canvas, (WaveBox){ left + 1, top + 1, right - 1, bottom - 1 }, colour_fade (accent, 0.5));
}

/* Goes from each marked column straight to the next. */
static void
paint_marks (WaveCanvas *canvas, const WaveScene *scene, const Trace *marks, int top, int bottom)
{
  for (int column = 0; column < canvas->n_columns;) {
    SimTime start = wave_viewport_column_start (wave_layout_overview (scene), column, canvas->n_columns);
    size_t next = trace_count_until (marks, start);

    if (next >= trace_length (marks))
      return;

    int change = MAX (column_of (canvas, scene, trace_time (marks, next)), column);
    wave_canvas_fill (
      canvas, (WaveBox){ trace_level_at (marks, start) == LEVEL_HIGH ? column : change, top, change + 1, bottom },
      canvas->palette->bad);
    column = change + 1;
  }
}

void
wave_paint_overview (WaveCanvas *canvas, const WaveScene *scene, int top, int bottom)
{
  const Palette *palette = canvas->palette;
  const SimTime cursors[] = { scene->cursor, scene->second_cursor };

  wave_canvas_fill (canvas,
                    (WaveBox){ 0, top + INSET, column_of (canvas, scene, scene->recorded) + 1, bottom - INSET },
                    palette->background);
  wave_canvas_outline (canvas, (WaveBox){ -1, top + INSET, canvas->n_columns + 1, bottom - INSET }, palette->grid);
  wave_paint_sector_blocks (canvas, scene, wave_layout_overview (scene), top + SECTOR_INSET, bottom - SECTOR_INSET);
  for (guint i = 0; scene->marks != NULL && i < recording_signals (scene->marks)->len; i++)
    paint_marks (canvas, scene, ((const Signal *) recording_signals (scene->marks)->pdata[i])->trace,
                 top + MARK_INSET, bottom - MARK_INSET);
  paint_view_box (canvas, scene, top + 1, bottom - 1);
  for (guint i = 0; scene->markers != NULL && i < scene->markers->len; i++) {
    SimTime time = g_array_index (scene->markers, WaveMarker, i).time;
    /* A marker outlasts the shortening of its run. */
    if (time <= scene->duration)
      wave_canvas_mark (canvas, WAVE_MARK_DOWN, column_of (canvas, scene, time) + 0.5, top + INSET,
                        palette->warning);
  }
  for (size_t i = 0; i < G_N_ELEMENTS (cursors); i++) {
    int x = column_of (canvas, scene, cursors[i]);
    if (cursors[i] != WAVE_NO_CURSOR)
      (i == 0 ? wave_canvas_fill : wave_canvas_dashes) (canvas, (WaveBox){ x, top, x + 1, bottom },
                                                        palette->accent);
  }
}
