/* The time ruler, and the cursors and markers that hang from it. */
#include "base/i18n.h"
#include "paint/wave/lanes/wave-painters.h"
#include "paint/wave/time-axis.h"

enum {
  MINOR_TICK = 4,
  MAJOR_TICK = 9,
  FLAG_TOP = 2,
  FLAG_BOTTOM = 4 + WAVE_LINE_HEIGHT,
  MARKER_TOP = 12,
  MARKER_BOTTOM = 28
};

typedef struct {
  char *text; /* NULL while the cursor is out of sight */
  int x;
  WaveBox box;
} Flag;

static WaveBox
keep_in_plot (const WaveCanvas *canvas, int left, int width)
{
  left = MAX (MIN (left, canvas->n_columns - width), 0);
  return (WaveBox){ left, FLAG_TOP, left + width, FLAG_BOTTOM };
}

static Flag
place_flag (WaveCanvas *canvas, const WaveScene *scene, SimTime time, const char *letter)
{
  int x = wave_layout_column (scene, time);

  if (x < 0)
    return (Flag){ NULL };

  g_autofree char *when = time_axis_format (time, scene->viewport.span / canvas->n_columns);
  char *text = scene->second_cursor != WAVE_NO_CURSOR ? g_strjoin ("  ", letter, when, NULL) : g_strdup (when);
  int width = wave_canvas_measure (canvas, text) + WAVE_MARGIN;
  return (Flag){ text, x, keep_in_plot (canvas, x - width / 2, width) };
}

static void
part_flags (const WaveCanvas *canvas, Flag *left, Flag *right)
{
  int left_width = left->box.right - left->box.left, right_width = right->box.right - right->box.left;
  int meeting = MAX (MIN ((left->x + right->x) / 2, canvas->n_columns - right_width), left_width);

  if (left->text == NULL || right->text == NULL || left->box.right < right->box.left)
    return;
  left->box = keep_in_plot (canvas, meeting - left_width, left_width);
  right->box = keep_in_plot (canvas, meeting + 1, right_width);
}

static guint
count_markers (const WaveScene *scene)
{
  return scene->markers != NULL ? scene->markers->len : 0;
}

static bool
is_under_a_flag (const WaveScene *scene, const Flag flags[2], WaveBox label)
{
  for (int i = 0; i < 2; i++)
    if (flags[i].text != NULL && label.left <= flags[i].box.right && label.right >= flags[i].box.left)
      return true;
  for (guint i = 0; i < count_markers (scene); i++) {
    int left, right;
    if (wave_layout_marker_flag (scene, &g_array_index (scene->markers, WaveMarker, i), &left, &right)
        && label.left <= right && label.right >= left)
      return true;
  }
  return false;
}

/* Leaves out any label that a flag would half hide. */
static void
paint_ticks (WaveCanvas *canvas, const WaveScene *scene, const Flag flags[2])
{
  const Palette *palette = canvas->palette;
  WaveViewport viewport = scene->viewport;
  TimeAxis axis = time_axis_choose (viewport, canvas->n_columns);

  for (SimTime time = time_axis_first_tick (viewport, axis.minor_step); time < viewport.start + viewport.span;
       time += axis.minor_step) {
    int x = wave_viewport_column (viewport, time, canvas->n_columns);
    bool major = time % axis.step == 0;

    wave_canvas_fill (
      canvas, (WaveBox){ x, WAVE_RULER_HEIGHT - (major ? MAJOR_TICK : MINOR_TICK), x + 1, WAVE_RULER_HEIGHT },
      colour_fade (palette->dim_text, major ? 1 : 0.5));
    if (!major)
      continue;

    g_autofree char *label = time_axis_label (&axis, time);
    int width = wave_canvas_measure (canvas, label), left = time == 0 ? MINOR_TICK : x - width / 2;
    WaveBox box = { left, 3, left + width, 3 + WAVE_LINE_HEIGHT };
    if (left > 0 && box.right < canvas->n_columns && !is_under_a_flag (scene, flags, box))
      wave_canvas_text (canvas, box, WAVE_TEXT_LEFT, label, palette->dim_text);
  }
}

static void
paint_marker (WaveCanvas *canvas, const WaveScene *scene, const WaveMarker *marker, int bottom)
{
  const Palette *palette = canvas->palette;
  WaveBox box = { 0, MARKER_TOP, 0, MARKER_BOTTOM };
  int x = wave_layout_column (scene, marker->time);

  if (!wave_layout_marker_flag (scene, marker, &box.left, &box.right))
    return;
  wave_canvas_fill (canvas, (WaveBox){ x, box.bottom, x + 1, bottom }, colour_fade (palette->warning, 0.8));
  wave_canvas_fill (canvas, box, colour_mix (palette->background, palette->warning, 0.22));
  wave_canvas_outline (canvas, box, palette->warning);
  wave_canvas_caption (canvas, box, marker->name, palette->text);
}

/* The second cursor has a broken line and a hollow flag. */
static void
paint_cursor (WaveCanvas *canvas, const Flag *flag, bool second, int bottom)
{
  const Palette *palette = canvas->palette;

  (second ? wave_canvas_dashes : wave_canvas_fill) (
    canvas, (WaveBox){ flag->x, flag->box.bottom, flag->x + 1, bottom }, palette->accent);
  wave_canvas_fill (canvas, flag->box, second ? palette->background : palette->accent);
  wave_canvas_outline (canvas, flag->box, palette->accent);
  wave_canvas_text (canvas, flag->box, WAVE_TEXT_CENTRE, flag->text,
                    second ? palette->accent : palette->background);
}

static void
paint_swept (WaveCanvas *canvas, WaveViewport swept, int bottom)
{
  int left = wave_viewport_column (canvas->viewport, swept.start, canvas->n_columns);
  int right = wave_viewport_column (canvas->viewport, swept.start + swept.span, canvas->n_columns) + 1;
  WaveBox box = { left, 0, right, WAVE_RULER_HEIGHT };
  g_autofree char *length = quantity_format_time (swept.span, 4);

  wave_canvas_fill (canvas, box, colour_mix (canvas->palette->panel, canvas->palette->accent, 0.3));
  wave_canvas_label (canvas, box, length, canvas->palette->text);
  wave_canvas_outline (canvas, (WaveBox){ left, 0, right, bottom }, canvas->palette->accent);
}

void
wave_paint_ruler (WaveCanvas *canvas, const WaveScene *scene, int bottom)
{
  Flag flags[] = { place_flag (canvas, scene, scene->cursor, _ ("A")),
                   place_flag (canvas, scene, scene->second_cursor, _ ("B")) };
  bool swapped = flags[1].x < flags[0].x;

  part_flags (canvas, &flags[swapped], &flags[!swapped]);
  paint_ticks (canvas, scene, flags);
  for (guint i = 0; i < count_markers (scene); i++)
    paint_marker (canvas, scene, &g_array_index (scene->markers, WaveMarker, i), bottom);
  for (int i = 1; i >= 0; i--) {
    if (flags[i].text != NULL)
      paint_cursor (canvas, &flags[i], i == 1, bottom);
    g_free (flags[i].text);
  }
  if (scene->swept.span > 0)
    paint_swept (canvas, scene->swept, bottom);
}
