#include "paint/plot/plot-paint.h"

#include "base/i18n.h"
#include "paint/picture.h"
#include "paint/plot/plot-marks.h"
#include "paint/plot/plot-response.h"
#include "paint/wave/time-axis.h"

enum { CURVE_POINTS = 400, WIDE = 560, LABEL_GAP = 4 };

/* On a logarithmic scale a count of one still needs a bar. */
#define LOWEST_COUNT 0.5

static double
margin (const PlotFrame *frame)
{
  return frame->text_size;
}

static char *
describe_range (const Plot *plot)
{
  SimTime resolution = MAX (1, (plot->to - plot->from) / 1000);
  g_autofree char *from = plot->from > 0 ? time_axis_format (plot->from, resolution) : g_strdup ("0");
  g_autofree char *to = time_axis_format (plot->to, resolution);

  return g_strdup_printf (_ ("%s, %s to %s"), plot->subject, from, to);
}

/* Gives the height at which the heading ends. */
static double
paint_heading (PlotFrame *frame, const PlotScene *scene)
{
  double left = margin (frame), width = fmax (1, scene->width - 2 * left), y = left / 2;

  if (scene->titled) {
    PlotBox text =
      plot_frame_set_text (frame, plot_kind_title (scene->plot->kind), PLOT_TEXT_TITLE, width, PANGO_ALIGN_LEFT);
    plot_frame_show_text (frame, left, y, frame->palette->text);
    y += text.bottom;
  }
  if (scene->plot->subject != NULL) {
    g_autofree char *range = describe_range (scene->plot);
    PlotBox text = plot_frame_set_text (frame, range, PLOT_TEXT_PLAIN, width, PANGO_ALIGN_LEFT);
    plot_frame_show_text (frame, left, y, frame->palette->text);
    y += text.bottom;
  }
  return y + left / 2;
}

/* Gives the height at which they start. */
static double
paint_facts (PlotFrame *frame, const PlotScene *scene)
{
  double left = margin (frame), width = fmax (1, scene->width - 2 * left);
  PlotBox text = plot_frame_set_text (frame, scene->plot->facts, PLOT_TEXT_PLAIN, width, PANGO_ALIGN_LEFT);
  double top = scene->height - left / 2 - text.bottom;

  plot_frame_show_text (frame, left, top, frame->palette->dim_text);
  return top - left / 2;
}

static void
paint_absence (PlotFrame *frame, const PlotScene *scene)
{
  double width = CLAMP (scene->width - 4 * margin (frame), 1, WIDE), left = (scene->width - width) / 2;
  double y = scene->height * 0.4;

  y -= plot_frame_set_text (frame, _ ("Nothing to plot"), PLOT_TEXT_TITLE, width, PANGO_ALIGN_CENTER).bottom;
  plot_frame_show_text (frame, left, y - LABEL_GAP, frame->palette->text);
  plot_frame_set_text (frame, scene->plot->absence, PLOT_TEXT_PLAIN, width, PANGO_ALIGN_CENTER);
  plot_frame_show_text (frame, left, scene->height * 0.4, frame->palette->dim_text);
}

/* `headroom` is the share of the height to keep free for labels. */
static PlotScale
scale_counts (const PlotScene *scene, double headroom)
{
  const Plot *ghost = scene->plot->ghost;
  double most = 1, stretch = 1 / (1 - fmin (headroom, 0.5));
  PlotScale scale = { { .title = _ ("Pulses"), .whole = true }, scene->logarithmic };

  for (int i = 0; i < scene->plot->n_columns; i++)
    most = fmax (most, fmax (scene->plot->counts[i], ghost != NULL ? ghost->counts[i] : 0));
  scale.axis.low = scene->logarithmic ? LOWEST_COUNT : 0;
  scale.axis.high = scene->logarithmic ? LOWEST_COUNT * pow (most / LOWEST_COUNT, stretch) : most * stretch;
  return scale;
}

/* Text on a patch of the ground, so that grid lines and hatching do not cross it. */
static void
show_label (PlotFrame *frame, PlotBox place, Colour colour)
{
  plot_frame_fill (frame, place, colour_fade (frame->palette->background, 0.8));
  plot_frame_show_text (frame, place.left, place.top, colour);
}

static bool
overlaps_any (const GArray *boxes, PlotBox box)
{
  for (guint i = 0; i < boxes->len; i++) {
    const PlotBox *other = &g_array_index (boxes, PlotBox, i);
    if (box.left < other->right + LABEL_GAP && other->left < box.right + LABEL_GAP && box.top < other->bottom
        && other->top < box.bottom)
      return true;
  }
  return false;
}

/* The larger peaks come first, and a label that would cover another is left out. */
static void
paint_peaks (PlotFrame *frame, const Plot *plot)
{
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (PlotBox));
  bool is_histogram = plot_is_histogram (plot);
  double span = plot->x.high - plot->x.low;

  for (guint i = 0; i < plot->peaks->len; i++) {
    const PlotPeak *peak = &g_array_index (plot->peaks, PlotPeak, i);
    double last_digit = pow (10, ceil (log10 (span / 4000)));
    g_autofree char *value = quantity_format (round (peak->at / last_digit) * last_digit + 0.0, plot->x.unit, 9);
    g_autofree char *label = !is_histogram ? g_strdup (peak->name)
                                           : g_strjoin ("\n", peak->name != NULL ? peak->name : value,
                                                        peak->name != NULL ? value : NULL, NULL);
    PlotBox text = plot_frame_set_text (frame, label, PLOT_TEXT_BOLD, 0, PANGO_ALIGN_CENTER);
    double left =
      fmax (fmin (plot_frame_x (frame, peak->at) - text.right / 2, frame->box.right - text.right), frame->box.left);
    double foot = plot_frame_y (frame, is_histogram ? plot->counts[peak->column] : 1) - LABEL_GAP;
    PlotBox place = { left, foot - text.bottom, left + text.right, foot };

    if (!overlaps_any (taken, place)) {
      g_array_append_val (taken, place);
      show_label (frame, place, frame->palette->text);
    }
  }
}

static void
paint_window_edge (PlotFrame *frame, double at, const char *format)
{
  g_autofree char *value = quantity_format (fabs (at), UNIT_SECOND, 3);
  g_autofree char *label = g_strdup_printf (format, value);
  PlotBox text =
    plot_frame_set_text (frame, label, PLOT_TEXT_BOLD, 0, at < 0 ? PANGO_ALIGN_LEFT : PANGO_ALIGN_RIGHT);
  double left = plot_frame_x (frame, at) + (at < 0 ? LABEL_GAP : -LABEL_GAP - text.right);

  plot_mark_limit (frame, at, at < 0 ? frame->x.axis.low : frame->x.axis.high, frame->palette->bad);
  show_label (frame, (PlotBox){ left, frame->box.top, left + text.right, frame->box.top + text.bottom },
              frame->palette->bad);
}

/* What each bin would hold if the values were spread normally. */
static void
paint_normal_curve (PlotFrame *frame, const Plot *plot)
{
  double span = plot->x.high - plot->x.low, half_bin = span / plot->n_columns / 2,
         spread = plot->deviation * G_SQRT2;
  PlotPoint points[CURVE_POINTS + 1];
  size_t n_points = 0;

  for (int i = 0; i <= CURVE_POINTS; i++) {
    double x = plot->x.low + span * i / CURVE_POINTS, away = fabs (x - plot->mean);
    double count =
      (double) plot->total * (erfc ((away - half_bin) / spread) - erfc ((away + half_bin) / spread)) / 2;
    if (count > LOWEST_COUNT / 100)
      points[n_points++] = (PlotPoint){ x, count };
  }
  plot_mark_curve (frame, points, n_points, colour_fade (frame->palette->text, 0.7));
}

static void
paint_histogram (PlotFrame *frame, const Plot *plot)
{
  bool has_window = plot->window_opens < plot->window_closes;
  int n = plot->n_columns;

  if (has_window) {
    paint_window_edge (frame, plot->window_opens, _ ("Window\n−%s"));
    paint_window_edge (frame, plot->window_closes, _ ("Window\n+%s"));
  }
  for (int i = 0; i < n && plot->ghost != NULL; i++)
    plot_mark_bar (frame, i, n, plot->ghost->counts[i], colour_fade (palette_ghost (frame->palette), 0.4));
  for (int i = 0; i < n; i++) {
    double middle = plot->x.low + (plot->x.high - plot->x.low) * (i + 0.5) / n;
    bool strays =
      i == 0 || i == n - 1 || (has_window && (middle < plot->window_opens || middle > plot->window_closes));
    plot_mark_bar (frame, i, n, plot->counts[i], strays ? frame->palette->bad : frame->palette->accent);
  }
  /* The tops show where the ghost is lower than the bars that hide it. */
  for (int i = 0; i < n && plot->ghost != NULL; i++)
    if (plot->ghost->counts[i] < plot->counts[i])
      plot_mark_bar_top (frame, i, n, plot->ghost->counts[i], colour_fade (frame->palette->background, 0.75));
  if (plot->deviation > 0)
    paint_normal_curve (frame, plot);
}

static void
paint_cursor (PlotFrame *frame, const PlotScene *scene)
{
  const Plot *plot = scene->plot;

  if (plot->kind == PLOT_INTERVALS_IN_TIME && scene->cursor >= plot->from && scene->cursor <= plot->to) {
    double x = floor (plot_frame_x (frame, time_to_seconds (scene->cursor)));
    plot_frame_fill (frame, (PlotBox){ x, frame->box.top, x + 1, frame->box.bottom }, frame->palette->warning);
  }
}

/* The words go to the side of the spot that has more room. */
static void
paint_spot (PlotFrame *frame, const PlotScene *scene)
{
  const Plot *plot = scene->plot;
  const Palette *palette = frame->palette;
  PlotBox box = frame->box;
  double width = (box.right - box.left) / plot->n_columns;
  double x = floor (box.left + (scene->spot->column + 0.5) * width), y = (box.top + box.bottom) / 2;

  if (plot->n_rows == 1) {
    plot_frame_fill (frame, (PlotBox){ x - width / 2, box.top, x + width / 2 + 1, box.bottom },
                     colour_fade (palette->text, 0.2));
  } else {
    y = floor (box.bottom - (scene->spot->row + 0.5) * (box.bottom - box.top) / plot->n_rows);
    plot_frame_fill (frame, (PlotBox){ x, box.top, x + 1, box.bottom }, colour_fade (palette->text, 0.5));
    plot_frame_fill (frame, (PlotBox){ box.left, y, box.right, y + 1 }, colour_fade (palette->text, 0.5));
  }

  g_autofree char *words = plot_describe (plot, scene->spot->column, scene->spot->row);
  PlotBox text = plot_frame_set_text (frame, words, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);
  double across = text.right + 2 * PLOT_NOTE_PADDING, down = text.bottom + 2 * PLOT_NOTE_PADDING,
         gap = width / 2 + 2 * PLOT_NOTE_PADDING;
  double left =
    round (fmax (1, fmin (2 * x < scene->width ? x + gap : x - gap - across, scene->width - across - 1)));
  double top =
    round (y - down - PLOT_NOTE_PADDING > box.top ? y - down - PLOT_NOTE_PADDING : y + 3 * PLOT_NOTE_PADDING);
  plot_frame_show_note (frame, (PlotBox){ left, top, left + across, top + down });
}

static void
paint_counts (PlotFrame *frame, const PlotScene *scene, PlotBox outer)
{
  const Plot *plot = scene->plot;

  frame->x.axis = plot->x;
  frame->y.axis = plot->y;
  if (plot_is_histogram (plot))
    frame->y =
      scale_counts (scene, 3.6 * frame->text_size / fmax (1, outer.bottom - outer.top - 3 * frame->text_size));
  else if (plot_mark_density_key (frame, plot->counts, plot_index (plot, plot->n_columns, 0), outer.right,
                                  outer.top)
           > 0)
    outer.top += 1.6 * frame->text_size;
  plot_frame_place (frame, outer);
  plot_frame_paint (frame);
  if (plot_is_histogram (plot))
    paint_histogram (frame, plot);
  else
    plot_mark_density (frame, plot->counts, plot->n_columns, plot->n_rows);
  paint_peaks (frame, plot);
  paint_cursor (frame, scene);
}

PlotBox
plot_paint (cairo_t *cr, const PlotScene *scene, const Palette *palette)
{
  const Plot *plot = scene->plot;
  g_auto (PlotFrame) frame;

  plot_frame_init (&frame, cr, palette, scene->width < WIDE ? 11.5 : 14);
  colour_set (cr, palette->background);
  cairo_paint (cr);

  PlotBox outer = { margin (&frame) / 2, paint_heading (&frame, scene), scene->width - margin (&frame) };
  if (plot->absence != NULL) {
    paint_absence (&frame, scene);
    return (PlotBox){ 0 };
  }
  outer.bottom = paint_facts (&frame, scene);
  if (plot->kind == PLOT_FILTER)
    plot_paint_responses (&frame, plot, outer);
  else
    paint_counts (&frame, scene, outer);
  if (scene->spot != NULL)
    paint_spot (&frame, scene);
  return frame.box;
}

typedef struct {
  const PlotScene *scene;
  const Palette *palette;
} Picture;

static void
paint_picture (cairo_t *cr, const void *data)
{
  const Picture *picture = data;

  plot_paint (cr, picture->scene, picture->palette);
}

bool
plot_export (const PlotScene *scene, const Palette *palette, double scale, const char *path, GError **error)
{
  return picture_write (path, scene->width, scene->height, scale, paint_picture, &(Picture){ scene, palette },
                        error);
}
