#include "paint/wave-layout.h"

enum { PLAIN_HEIGHT = 22, CURVE_HEIGHT = 58, POINTS_HEIGHT = 84, MOST_STRETCH = 130 };

int
wave_layout_plot_width (const WaveScene *scene)
{
  return MAX (scene->width - WAVE_NAMES_WIDTH, 1);
}

int
wave_layout_rows_top (const WaveScene *scene)
{
  return WAVE_RULER_HEIGHT + (scene->sectors != NULL && scene->sectors->len > 0 ? WAVE_SECTORS_HEIGHT : 0);
}

static int
least_height (const WaveRow *row)
{
  if (row->kind != WAVE_ROW_ANALOG)
    return PLAIN_HEIGHT;
  return trace_kind (wave_row_signal (row)->trace) == TRACE_POINTS ? POINTS_HEIGHT : CURVE_HEIGHT;
}

int *
wave_layout_row_edges (const WaveScene *scene)
{
  int *edges = g_new0 (int, scene->rows->len + 1);
  int spare = scene->height - wave_layout_rows_top (scene), n_analog = 0;

  for (guint i = 0; i < scene->rows->len; i++) {
    const WaveRow *row = scene->rows->pdata[i];
    spare -= least_height (row);
    n_analog += row->kind == WAVE_ROW_ANALOG;
  }

  int stretch = n_analog > 0 ? CLAMP (spare / n_analog, 0, MOST_STRETCH) : 0;
  for (guint i = 0; i < scene->rows->len; i++) {
    const WaveRow *row = scene->rows->pdata[i];
    edges[i + 1] = edges[i] + least_height (row) + (row->kind == WAVE_ROW_ANALOG ? stretch : 0);
  }
  return edges;
}

int
wave_layout_row_at (const WaveScene *scene, double y)
{
  g_autofree int *edges = wave_layout_row_edges (scene);
  double depth = y - wave_layout_rows_top (scene);

  for (guint i = 0; i < scene->rows->len && depth >= 0; i++)
    if (depth + scene->scroll < edges[i + 1])
      return (int) i;
  return -1;
}

double
wave_layout_fraction_at (const WaveScene *scene, double x)
{
  return CLAMP ((x - WAVE_NAMES_WIDTH) / wave_layout_plot_width (scene), 0, 1);
}
