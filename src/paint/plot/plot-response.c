#include "paint/plot/plot-response.h"

#include "base/i18n.h"
#include "paint/plot/plot-marks.h"

#define GAIN_SHARE 0.6 /* of the height */
#define DOT_RADIUS 3.5

static void
paint_curves (PlotFrame *frame, const Plot *plot, bool of_gain, bool is_ghost)
{
  g_autofree PlotPoint *points = g_new (PlotPoint, plot->n_columns);

  for (int i = 0; i < plot->n_responses; i++) {
    size_t n_points = 0;
    /* Where next to nothing passes, a delay means nothing. */
    for (int column = 0; column < plot->n_columns; column++) {
      ResponsePoint point = plot->responses[i].points[column];
      if (of_gain || plot_decibels (point.gain) > plot->y.low)
        points[n_points++] = (PlotPoint){ point.hertz, of_gain ? plot_decibels (point.gain) : point.delay };
    }
    plot_mark_curve (frame, points, n_points, is_ghost ? palette_ghost (frame->palette) : frame->palette->hues[i]);
  }
}

static void
paint_chart (PlotFrame *frame, const Plot *plot, bool of_gain)
{
  plot_frame_paint (frame);
  if (plot->ghost != NULL)
    paint_curves (frame, plot->ghost, of_gain, true);
  paint_curves (frame, plot, of_gain, false);
}

/* A dot on each cutoff, and a key in the corner that no low-pass curve visits. */
static void
paint_cutoffs (PlotFrame *frame, const Plot *plot)
{
  double y = frame->box.bottom - frame->text_size / 3;

  for (int i = plot->n_responses; i-- > 0;) {
    const PlotResponse *response = &plot->responses[i];
    g_autofree char *at = quantity_format_time (response->at, 4);
    g_autofree char *cutoff = quantity_format (response->cutoff, UNIT_HERTZ, 3);
    g_autofree char *key = g_strdup_printf (_ ("● %s at %s"), cutoff, at);

    y -= plot_frame_set_text (frame, key, PLOT_TEXT_BOLD, 0, PANGO_ALIGN_LEFT).bottom;
    plot_frame_show_text (frame, frame->box.left + frame->text_size / 2, y, frame->palette->hues[i]);
    cairo_arc (frame->cr, plot_frame_x (frame, response->cutoff),
               plot_frame_y (frame, plot_decibels (response->gain / G_SQRT2)), DOT_RADIUS, 0, 2 * G_PI);
    cairo_fill (frame->cr);
  }
}

void
plot_paint_responses (PlotFrame *frame, const Plot *plot, PlotBox outer)
{
  PlotFrame gain = *frame, delay = *frame;

  gain.x.axis = delay.x.axis = plot->x;
  gain.y.axis = plot->y;
  delay.y.axis = plot->delay;
  if (plot->ghost != NULL) {
    gain.y.axis.high = fmax (plot->y.high, plot->ghost->y.high);
    delay.y.axis.high = fmax (plot->delay.high, plot->ghost->delay.high);
  }
  gain.x.is_bare = true;
  plot_frame_place (&gain, outer);
  plot_frame_place (&delay, outer);
  frame->box = gain.box;
  frame->box.left = fmax (gain.box.left, delay.box.left);
  gain.box = delay.box = frame->box;
  gain.box.bottom = ceil (gain.box.top + GAIN_SHARE * (gain.box.bottom - gain.box.top));
  delay.box.top = fmin (gain.box.bottom + round (frame->text_size), delay.box.bottom - 1);
  paint_chart (&gain, plot, true);
  paint_cutoffs (&gain, plot);
  paint_chart (&delay, plot, false);
}
