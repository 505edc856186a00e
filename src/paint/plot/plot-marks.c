#include "paint/plot/plot-marks.h"

enum { LEAST_BAR = 2, N_SHADES = 64, HATCH_PITCH = 8, KEY_WIDTH = 48, KEY_STEPS = 12 };

/* Image pixels to a logical one, in a picture that has no pixels of its own and at the most. */
#define VECTOR_FINENESS 2.0
#define MOST_FINENESS 4.0

static void
clip (PlotFrame *frame, PlotBox box)
{
  cairo_save (frame->cr);
  cairo_rectangle (frame->cr, box.left, box.top, box.right - box.left, box.bottom - box.top);
  cairo_clip (frame->cr);
}

static PlotBox
place_bar (const PlotFrame *frame, int index, int n, double value)
{
  PlotBox box = frame->box;
  double pitch = (box.right - box.left) / n;
  double left = round (box.left + index * pitch), right = round (box.left + (index + 1) * pitch);

  return (PlotBox){ left, fmin (round (plot_frame_y (frame, value)), box.bottom - LEAST_BAR),
                    fmax (right - (pitch >= 4), left + 1), box.bottom };
}

void
plot_mark_bar (PlotFrame *frame, int index, int n, double value, Colour colour)
{
  if (value > 0)
    plot_frame_fill (frame, place_bar (frame, index, n, value), colour);
}

void
plot_mark_bar_top (PlotFrame *frame, int index, int n, double value, Colour colour)
{
  if (value > 0) {
    PlotBox bar = place_bar (frame, index, n, value);
    plot_frame_fill (frame, (PlotBox){ bar.left, bar.top, bar.right, bar.top + LEAST_BAR }, colour);
  }
}

void
plot_mark_curve (PlotFrame *frame, const PlotPoint *points, size_t n_points, Colour colour)
{
  clip (frame, frame->box);
  for (size_t i = 0; i < n_points; i++)
    cairo_line_to (frame->cr, plot_frame_x (frame, points[i].x), plot_frame_y (frame, points[i].y));
  colour_set (frame->cr, colour);
  cairo_set_line_width (frame->cr, 1.5);
  cairo_set_line_join (frame->cr, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke (frame->cr);
  cairo_restore (frame->cr);
}

/* It moves steadily away from the ground in lightness, so it reads in grey and to any eye. */
static Colour
shade (const Palette *palette, double share)
{
  static const Colour on_light[] = {
    { 0.45, 0.78, 0.80, 1 }, { 0.13, 0.50, 0.78, 1 }, { 0.25, 0.20, 0.62, 1 }, { 0.13, 0.02, 0.22, 1 }
  };
  static const Colour on_dark[] = {
    { 0.27, 0.36, 0.70, 1 }, { 0.16, 0.62, 0.70, 1 }, { 0.45, 0.85, 0.50, 1 }, { 1.00, 0.96, 0.55, 1 }
  };
  const Colour *stops = palette->background.green < 0.5 ? on_dark : on_light;
  int stop = MIN ((int) (share * 3), 2);

  return colour_mix (stops[stop], stops[stop + 1], share * 3 - stop);
}

static guint32
greatest (const guint32 *counts, size_t n_counts)
{
  guint32 most = 1;

  for (size_t i = 0; i < n_counts; i++)
    most = MAX (most, counts[i]);
  return most;
}

/* 0 for no count, and otherwise from 1 to N_SHADES. */
static guint8 *
rank_counts (const guint32 *counts, size_t n_counts)
{
  guint32 most = greatest (counts, n_counts);
  double scale = most > 1 ? (N_SHADES - 1) / log (most) : 0;
  guint8 *ranks = g_new (guint8, n_counts);

  for (size_t i = 0; i < n_counts; i++)
    ranks[i] = counts[i] == 0 ? 0 : counts[i] == most ? N_SHADES : (guint8) (1 + log (counts[i]) * scale);
  return ranks;
}

static void
fill_line (guint32 *pixels, int width, const guint8 *ranks, int n_columns, const guint32 *shades)
{
  for (int x = 0; x < width; x++) {
    int column = (int) ((gint64) x * n_columns / width), end = (int) ((gint64) (x + 1) * n_columns / width);
    guint8 rank = ranks[column];
    while (++column < end)
      rank = MAX (rank, ranks[column]);
    pixels[x] = shades[rank];
  }
}

static void
fill_image (cairo_surface_t *image, const Palette *palette, const guint32 *counts, int n_columns, int n_rows)
{
  int width = cairo_image_surface_get_width (image), height = cairo_image_surface_get_height (image);
  g_autofree guint8 *ranks = rank_counts (counts, (size_t) n_columns * (size_t) n_rows);
  g_autofree guint8 *line = g_new0 (guint8, n_columns);
  guint32 shades[N_SHADES + 1] = { 0 };

  for (int i = 0; i < N_SHADES; i++) {
    Colour colour = shade (palette, i / (N_SHADES - 1.0));
    shades[i + 1] = 0xff000000 | (guint32) (colour.red * 255) << 16 | (guint32) (colour.green * 255) << 8
                    | (guint32) (colour.blue * 255);
  }
  for (int y = 0; y < height; y++) {
    int first = y * n_rows / height, end = MAX ((y + 1) * n_rows / height, first + 1);
    guint8 *pixels =
      cairo_image_surface_get_data (image) + (gssize) (height - 1 - y) * cairo_image_surface_get_stride (image);
    for (int column = 0; column < n_columns; column++) {
      line[column] = 0;
      for (int row = first; row < end; row++)
        line[column] = MAX (line[column], ranks[column * n_rows + row]);
    }
    fill_line ((guint32 *) pixels, width, line, n_columns, shades);
  }
  cairo_surface_mark_dirty (image);
}

static double
fineness (cairo_t *cr)
{
  double across = 1, down = 0, device;

  if (cairo_surface_get_type (cairo_get_target (cr)) != CAIRO_SURFACE_TYPE_IMAGE)
    return VECTOR_FINENESS;
  cairo_user_to_device_distance (cr, &across, &down);
  cairo_surface_get_device_scale (cairo_get_target (cr), &device, &down);
  return fmin (across * device, MOST_FINENESS);
}

void
plot_mark_density (PlotFrame *frame, const guint32 *counts, int n_columns, int n_rows)
{
  PlotBox box = frame->box;
  double fine = fineness (frame->cr);
  int width = (int) ceil ((box.right - box.left) * fine), height = (int) ceil ((box.bottom - box.top) * fine);
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);

  if (cairo_surface_status (image) == CAIRO_STATUS_SUCCESS)
    fill_image (image, frame->palette, counts, n_columns, n_rows);
  clip (frame, box);
  cairo_translate (frame->cr, box.left, box.top);
  cairo_scale (frame->cr, 1 / fine, 1 / fine);
  cairo_set_source_surface (frame->cr, image, 0, 0);
  cairo_pattern_set_filter (cairo_get_source (frame->cr), CAIRO_FILTER_NEAREST);
  cairo_paint (frame->cr);
  cairo_restore (frame->cr);
  cairo_surface_destroy (image);
}

double
plot_mark_density_key (PlotFrame *frame, const guint32 *counts, size_t n_counts, double right, double top)
{
  guint32 most = greatest (counts, n_counts);
  g_autofree char *label = g_strdup_printf (" %u", most);

  if (most == 1)
    return 0;

  PlotBox text = plot_frame_set_text (frame, label, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);
  double left = round (right - text.right - KEY_WIDTH), middle = round (top + text.bottom / 2);
  double pitch = (double) KEY_WIDTH / KEY_STEPS;
  plot_frame_show_text (frame, right - text.right, top, frame->palette->dim_text);
  for (int i = 0; i < KEY_STEPS; i++)
    plot_frame_fill (frame, (PlotBox){ left + i * pitch, middle - 4, left + (i + 1) * pitch, middle + 4 },
                     shade (frame->palette, i / (KEY_STEPS - 1.0)));
  left -= plot_frame_set_text (frame, "1 ", PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT).right;
  plot_frame_show_text (frame, left, top, frame->palette->dim_text);
  return right - left;
}

void
plot_mark_limit (PlotFrame *frame, double x, double beyond, Colour colour)
{
  static const double dashes[] = { 5, 3 };
  cairo_t *cr = frame->cr;
  double line = floor (plot_frame_x (frame, x)) + 0.5, far = plot_frame_x (frame, beyond);
  PlotBox box = { fmin (line, far), frame->box.top, fmax (line, far), frame->box.bottom };
  double height = box.bottom - box.top;

  cairo_set_line_width (cr, 1);
  clip (frame, box);
  for (int i = 0; i * HATCH_PITCH < box.right - box.left + height; i++) {
    cairo_move_to (cr, box.left + i * HATCH_PITCH, box.top);
    cairo_rel_line_to (cr, -height, height);
  }
  colour_set (cr, colour_fade (colour, 0.25));
  cairo_stroke (cr);
  cairo_restore (cr);

  cairo_move_to (cr, line, box.top);
  cairo_line_to (cr, line, box.bottom);
  cairo_set_dash (cr, dashes, G_N_ELEMENTS (dashes), 0);
  colour_set (cr, colour);
  cairo_stroke (cr);
  cairo_set_dash (cr, NULL, 0, 0);
}
