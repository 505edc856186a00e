/* A chart for each kind of measure, with a curve for each measure of that kind or each value of the second
 * parameter. */
#include "paint/sweep/sweep-charts.h"

#include "base/i18n.h"
#include "lab/sweep/sweep-text.h"

enum { MOST_STACKED = 3, FOOT = 9, DOT = 3 };

#define X_MARGIN 0.03
#define Y_MARGIN 0.08

typedef struct {
  int measures[SWEEP_MOST_MEASURES];
  guint n_measures;
} Panel;

static bool
are_alike (const SweepMeasure *a, const SweepMeasure *b)
{
  return g_strcmp0 (a->kind, b->kind) == 0 && a->terms.unit == b->terms.unit;
}

static guint
gather_panels (const SweepScene *scene, Panel *panels)
{
  const Sweep *sweep = scene->sweep;
  guint count = 0;

  for (int i = 0; i < (int) sweep->n_measures; i++) {
    if (scene->measure >= 0 && scene->measure != i)
      continue;

    guint place = sweep->y.knob != NULL ? count : 0;
    while (place < count && !are_alike (&sweep->measures[panels[place].measures[0]], &sweep->measures[i]))
      place++;
    panels[place].measures[panels[place].n_measures++] = i;
    count = MAX (count, place + 1);
  }
  return count;
}

/* More curves than there are hues run from the first hue to the second. */
static Colour
curve_colour (const SweepPen *pen, int measure, guint row)
{
  const Colour *hues = pen->frame.palette->hues;

  if (pen->sweep->y.knob == NULL)
    return hues[measure % PALETTE_N_HUES];
  return pen->sweep->y.count <= PALETTE_N_HUES ? hues[row]
                                               : colour_mix (hues[0], hues[1], row / (pen->sweep->y.count - 1.0));
}

static void
paint_dot (SweepPen *pen, double x, double y, double radius, Colour colour, bool is_hollow)
{
  cairo_t *cr = pen->frame.cr;

  cairo_new_path (cr);
  cairo_arc (cr, x, y, radius, 0, 2 * G_PI);
  colour_set (cr, is_hollow ? pen->frame.palette->background : colour);
  cairo_fill_preserve (cr);
  colour_set (cr, colour);
  cairo_set_line_width (cr, 1.5);
  cairo_stroke (cr);
}

static void
key_dot (SweepPen *pen, const char *text, Colour colour, bool is_hollow)
{
  PlotBox sign = sweep_pen_key (pen, text, true);

  paint_dot (pen, (sign.left + sign.right) / 2, (sign.top + sign.bottom) / 2, DOT + 1, colour, is_hollow);
}

static bool
reaches_zero (const SweepScene *scene)
{
  SweepScene linear = *scene;
  SweepSpan span = { NAN, NAN };

  linear.is_log = false;
  for (int i = 0; i < (int) scene->sweep->n_measures; i++)
    if (scene->measure < 0 || scene->measure == i)
      sweep_span_add (&span, &linear, i, true);
  return span.low <= 0;
}

static void
paint_key (SweepPen *pen, const Panel *panels, guint n_panels)
{
  const Sweep *sweep = pen->sweep;
  guint counts[SWEEP_FAILED + 1], stride = (sweep->y.count - 1) / (2 * PALETTE_N_HUES) + 1;

  if (sweep->y.knob != NULL) {
    g_autofree char *label = g_strdup_printf (_ ("%s:"), sweep->y.knob->label);
    sweep_pen_key (pen, label, false);
    for (guint row = 0; row < sweep->y.count; row += stride)
      key_dot (pen, sweep->y.labels[row], curve_colour (pen, 0, row), false);
  }
  for (const Panel *panel = panels; panel < panels + n_panels; panel++)
    for (guint i = 0; i < panel->n_measures && panel->n_measures > 1; i++)
      key_dot (pen, sweep->measures[panel->measures[i]].name, curve_colour (pen, panel->measures[i], 0), false);
  sweep_tally (sweep, counts);
  if (counts[SWEEP_MISSED] > 0)
    key_dot (pen, _ ("Not as expected"), pen->frame.palette->dim_text, true);
  if (counts[SWEEP_FAILED] > 0) {
    PlotBox sign = sweep_pen_key (pen, _ ("Could not be measured"), true);
    sweep_pen_cross (pen, (sign.left + sign.right) / 2, (sign.top + sign.bottom) / 2, DOT + 1,
                     pen->frame.palette->bad);
  }
  if (pen->scene->is_log && reaches_zero (pen->scene))
    sweep_pen_key (pen, _ ("Zero or less lies on the axis"), false);
}

/* A frame would letter a share as a fraction, with a prefix. */
static double
factor_of (Unit unit)
{
  return unit == UNIT_PERCENT || unit == UNIT_PERCENT_PER_VOLT ? 100 : 1;
}

/* Gives the title, which the scale borrows. */
static char *
set_scale (PlotScale *scale, SweepSpan span, Unit unit, const char *name)
{
  double factor = factor_of (unit);
  char *title = factor != 1 ? g_strdup_printf ("%s (%s)", name, unit_symbol (unit)) : g_strdup (name);

  scale->axis = (PlotAxis){ span.low * factor, span.high * factor, factor != 1 ? UNIT_NONE : unit, title };
  return title;
}

static double
column_place (const Sweep *sweep, guint column)
{
  return sweep->x.knob != NULL ? sweep->x.places[column] : column + 1;
}

static char *
scale_x (SweepPen *pen)
{
  const SweepAxis *axis = &pen->sweep->x;
  PlotScale *scale = &pen->frame.x;
  double first = column_place (pen->sweep, 0),
         last = column_place (pen->sweep, sweep_count_columns (pen->sweep) - 1);
  double low = fmin (first, last), high = fmax (first, last);
  double margin = axis->is_named ? 0.5 : axis->is_log ? pow (high / low, X_MARGIN) : (high - low) * X_MARGIN;
  SweepSpan span =
    axis->is_log ? (SweepSpan){ low / margin, high * margin } : (SweepSpan){ low - margin, high + margin };
  char *title = set_scale (scale, span, axis->unit, axis->knob != NULL ? axis->knob->label : _ ("Seed"));

  scale->logarithmic = axis->is_log;
  scale->axis.whole = axis->knob == NULL || axis->is_named || axis->knob->param->kind == PARAM_INTEGER;
  /* A frame letters only the decades. */
  scale->is_bare = axis->is_named || (axis->is_log && high / low < 100);
  return title;
}

static SweepSpan
span_of (const SweepPen *pen, const Panel *panel)
{
  SweepSpan span = { NAN, NAN };

  for (guint i = 0; i < panel->n_measures; i++) {
    const CheckTerms *terms = &pen->sweep->measures[panel->measures[i]].terms;
    double limits[] = { terms->lowest, terms->highest };
    sweep_span_add (&span, pen->scene, panel->measures[i], true);
    for (size_t j = 0; j < G_N_ELEMENTS (limits); j++)
      if (isfinite (limits[j]) && (!pen->scene->is_log || limits[j] > 0))
        span = (SweepSpan){ fmin (span.low, limits[j]), fmax (span.high, limits[j]) };
  }
  if (isnan (span.low))
    return (SweepSpan){ pen->scene->is_log, 10 };
  if (pen->scene->is_log)
    return (SweepSpan){ pow (10, floor (log10 (span.low) - Y_MARGIN)), pow (10, ceil (log10 (span.high) + 1e-6)) };
  if (span.low > 0 && (span.low < span.high / 2 || span.low == span.high))
    span.low = 0;

  double height = span.high > span.low ? span.high - span.low : span.low != 0 ? -span.low : 1;
  return (SweepSpan){ span.low - height * Y_MARGIN, span.low + height * (1 + Y_MARGIN) };
}

static double
x_of (const SweepPen *pen, guint column)
{
  return plot_frame_x (&pen->frame, column_place (pen->sweep, column) * factor_of (pen->sweep->x.unit));
}

static double
y_of (const SweepPen *pen, int measure, double value)
{
  if (pen->scene->is_log && value <= 0)
    return pen->frame.box.bottom;
  return plot_frame_y (&pen->frame, value * factor_of (pen->sweep->measures[measure].terms.unit));
}

static void
paint_limits (SweepPen *pen, int measure)
{
  PlotFrame *frame = &pen->frame;
  const SweepMeasure *about = &pen->sweep->measures[measure];
  const double limits[] = { about->terms.lowest, about->terms.highest },
               ends[] = { frame->box.bottom, frame->box.top };

  for (size_t i = 0; i < G_N_ELEMENTS (limits); i++) {
    if (!isfinite (limits[i]))
      continue;

    double y = floor (y_of (pen, measure, limits[i]));
    plot_frame_fill (frame, (PlotBox){ frame->box.left, fmin (y, ends[i]), frame->box.right, fmax (y, ends[i]) },
                     colour_fade (frame->palette->bad, 0.06));
    colour_set (frame->cr, frame->palette->bad);
    cairo_set_line_width (frame->cr, 1);
    cairo_set_dash (frame->cr, (const double[]){ 5, 4 }, 2, 0);
    cairo_move_to (frame->cr, frame->box.left, y + 0.5);
    cairo_line_to (frame->cr, frame->box.right, y + 0.5);
    cairo_stroke (frame->cr);
    cairo_set_dash (frame->cr, NULL, 0, 0);
  }

  g_autofree char *words = sweep_text_limits (about);
  if (words != NULL) {
    g_autofree char *label = g_strdup_printf (_ ("Expected: %s"), words);
    PlotBox text = sweep_pen_set_line (pen, label, 0);
    double y = y_of (pen, measure, limits[!isfinite (limits[0])]);
    plot_frame_show_text (frame, frame->box.right - text.right - 4,
                          y + text.bottom + 4 < frame->box.bottom ? y + 4 : y - text.bottom - 4,
                          frame->palette->bad);
  }
}

static void
paint_stretch (SweepPen *pen, int measure, const SweepSummary *summaries, guint column, Colour colour)
{
  cairo_t *cr = pen->frame.cr;
  const SweepSummary *from = &summaries[column - 1], *to = &summaries[column];
  double left = x_of (pen, column - 1), right = x_of (pen, column);

  cairo_move_to (cr, left, y_of (pen, measure, from->min));
  cairo_line_to (cr, left, y_of (pen, measure, from->max));
  cairo_line_to (cr, right, y_of (pen, measure, to->max));
  cairo_line_to (cr, right, y_of (pen, measure, to->min));
  colour_set (cr, colour_fade (colour, 0.16));
  cairo_fill (cr);
  cairo_move_to (cr, left, y_of (pen, measure, from->mean));
  cairo_line_to (cr, right, y_of (pen, measure, to->mean));
  colour_set (cr, colour);
  cairo_set_line_width (cr, 2);
  cairo_stroke (cr);
}

/* Later curves get smaller dots, and stand their crosses higher, so that those that coincide all show. */
static void
paint_curve (SweepPen *pen, int measure, guint row, guint order, guint n_curves)
{
  const Sweep *sweep = pen->sweep;
  PlotBox box = pen->frame.box;
  guint n_columns = sweep_count_columns (sweep);
  g_autofree SweepSummary *summaries = g_new (SweepSummary, n_columns);
  Colour colour = curve_colour (pen, measure, row);
  double size = CLAMP ((box.right - box.left) / n_columns / 3, 1, DOT);
  double radius = n_curves > 1 && n_curves <= MOST_STACKED ? size * (1.5 - 0.4 * order) : size;
  double foot = box.bottom - FOOT * (n_curves <= PALETTE_N_HUES ? order + 0.7 : 0.7);

  for (guint i = 0; i < n_columns; i++) {
    summaries[i] = sweep_spot_summary (sweep, (SweepSpot){ i, row }, measure);
    if (i > 0 && sweep->x.knob != NULL && !sweep->x.is_named && !isnan (summaries[i - 1].mean + summaries[i].mean))
      paint_stretch (pen, measure, summaries, i, colour);
  }
  for (guint i = 0; i < n_columns; i++) {
    const SweepSummary *summary = &summaries[i];
    double x = x_of (pen, i), y = isnan (summary->mean) ? foot : y_of (pen, measure, summary->mean);
    if (!isnan (summary->mean)) {
      plot_frame_fill (
        &pen->frame,
        (PlotBox){ x - 0.5, y_of (pen, measure, summary->max), x + 0.5, y_of (pen, measure, summary->min) },
        colour);
      paint_dot (pen, x, y, radius, colour, summary->n_passed + summary->n_failed < summary->n_done);
    }
    if (summary->n_failed > 0)
      sweep_pen_cross (pen, x, foot, size + 0.5, n_curves > 1 ? colour : pen->frame.palette->bad);
    g_array_append_vals (pen->marks,
                         &(SweepMark){ { i, row }, x, y, { box.left, box.top, box.right, box.bottom + FOOT } }, 1);
  }
}

static void
label_columns (SweepPen *pen)
{
  g_autofree double *centres = g_new (double, pen->sweep->x.count);

  for (guint i = 0; i < pen->sweep->x.count; i++)
    centres[i] = x_of (pen, i);
  sweep_pen_label_columns (pen, centres);
}

static bool
has_same_limits (const SweepMeasure *a, const SweepMeasure *b)
{
  return a->terms.lowest == b->terms.lowest && a->terms.highest == b->terms.highest;
}

static void
paint_panel (SweepPen *pen, const Panel *panel, PlotBox outer)
{
  const Sweep *sweep = pen->sweep;
  const SweepMeasure *first = &sweep->measures[panel->measures[0]];
  PlotFrame *frame = &pen->frame;
  g_autofree char *x_title = scale_x (pen);
  g_autofree char *y_title = set_scale (&frame->y, span_of (pen, panel), first->terms.unit,
                                        panel->n_measures > 1 ? check_kind_title (first->kind) : first->name);

  frame->y.logarithmic = pen->scene->is_log;
  frame->y.axis.whole = first->terms.gives_text || first->kind == NULL || g_str_has_suffix (first->kind, "-count")
                        || g_str_equal (first->kind, "bit-errors");
  plot_frame_place (frame, outer);
  /* So that charts above one another line up. */
  frame->box.left = fmax (frame->box.left, round (outer.left + 4.6 * frame->text_size));
  frame->box.right = fmax (frame->box.right, frame->box.left + 1);
  plot_frame_paint (frame);
  if (frame->x.is_bare)
    label_columns (pen);
  for (guint i = 0; i < panel->n_measures; i++)
    if (i == 0 || !has_same_limits (first, &sweep->measures[panel->measures[i]]))
      paint_limits (pen, panel->measures[i]);
  for (guint i = 0; i < panel->n_measures; i++)
    for (guint row = 0; row < sweep->y.count; row++)
      paint_curve (pen, panel->measures[i], row, i + row, panel->n_measures * sweep->y.count);
}

void
sweep_paint_curves (SweepPen *pen, PlotBox outer)
{
  Panel panels[SWEEP_MOST_MEASURES] = { 0 };
  guint count = gather_panels (pen->scene, panels);

  paint_key (pen, panels, count);
  outer.top = sweep_pen_key_end (pen);
  for (guint i = 0; i < count; i++)
    paint_panel (pen, &panels[i], sweep_pen_share (pen, outer, i, count, count > MOST_STACKED ? 2 : 1));
}
