/* Two parameters as a grid of equal cells, coloured by verdict or by value. Signs repeat what the colours say. */
#include "paint/sweep/sweep-charts.h"

#include "base/i18n.h"
#include "lab/sweep/sweep-text.h"

enum { GAP = 5, RAMP_STEPS = 64, DIGITS = 3 };

static Colour
ramp (double share)
{
  static const Colour stops[] = {
    { 0.16, 0.14, 0.42, 1 }, { 0.13, 0.45, 0.62, 1 }, { 0.30, 0.72, 0.52, 1 }, { 0.98, 0.90, 0.36, 1 }
  };
  double place = CLAMP (share, 0, 1) * (G_N_ELEMENTS (stops) - 1);
  size_t index = MIN ((size_t) place, G_N_ELEMENTS (stops) - 2);

  return colour_mix (stops[index], stops[index + 1], place - (double) index);
}

static double
share_of (const SweepPen *pen, SweepSpan span, double value)
{
  if (pen->scene->is_log && value <= 0)
    return 0;
  if (!(span.high > span.low))
    return 0.5;
  return pen->scene->is_log ? log (value / span.low) / log (span.high / span.low)
                            : (value - span.low) / (span.high - span.low);
}

static Colour
verdict_colour (const Palette *palette, SweepSummary summary)
{
  if (summary.n_failed == summary.n_done)
    return summary.n_done == 0 ? palette->panel : colour_mix (palette->background, palette->dim_text, 0.3);
  return colour_mix (palette->background,
                     summary.n_passed == summary.n_done ? palette->good
                     : summary.n_passed > 0             ? palette->warning
                                                        : palette->bad,
                     0.75);
}

static void
paint_cell (SweepPen *pen, PlotBox cell, SweepSummary summary, Colour colour)
{
  double x = (cell.left + cell.right) / 2, y = (cell.top + cell.bottom) / 2;
  double radius = fmin (4, fmin (cell.right - cell.left, cell.bottom - cell.top) / 3.5);
  bool is_light = 0.3 * colour.red + 0.6 * colour.green + 0.1 * colour.blue > 0.5;
  Colour ink = { !is_light, !is_light, !is_light, 0.85 };

  plot_frame_fill (&pen->frame, cell, colour);
  if (summary.verdict == SWEEP_FAILED)
    sweep_pen_cross (pen, x, y, radius, ink);
  else if (summary.verdict == SWEEP_MISSED)
    plot_frame_fill (
      &pen->frame,
      (PlotBox){ x - (summary.n_passed > 0 ? 1 : radius), y - 1, x + (summary.n_passed > 0 ? 1 : radius), y + 1 },
      ink);
}

static void
key_cell (SweepPen *pen, const char *text, SweepSummary summary)
{
  const Palette *palette = pen->frame.palette;
  bool is_plain = pen->scene->chart == SWEEP_VALUE_MAP && summary.verdict == SWEEP_MISSED;

  paint_cell (pen, sweep_pen_key (pen, text, true), summary,
              is_plain ? ramp (0.5) : verdict_colour (palette, summary));
}

static void
paint_key (SweepPen *pen)
{
  const Sweep *sweep = pen->sweep;
  guint counts[SWEEP_FAILED + 1];

  sweep_tally (sweep, counts);
  for (guint i = 0; i < sweep->n_measures && pen->scene->chart == SWEEP_PASS_MAP; i++) {
    g_autofree char *limits = sweep_text_limits (&sweep->measures[i]);
    g_autofree char *words = limits != NULL ? g_strdup_printf ("%s: %s", sweep->measures[i].name, limits) : NULL;
    if (words != NULL && (pen->scene->measure < 0 || pen->scene->measure == (int) i))
      sweep_pen_key (pen, words, false);
  }
  if (pen->scene->chart == SWEEP_PASS_MAP)
    key_cell (pen, sweep_expects (sweep) ? _ ("Passed") : _ ("Measured"), (SweepSummary){ SWEEP_PASSED, 1, 1 });
  if (sweep_expects (sweep) && sweep->n_seeds > 1)
    key_cell (pen, _ ("Some seeds missed"), (SweepSummary){ SWEEP_MISSED, 2, 1 });
  if (sweep_expects (sweep))
    key_cell (pen, _ ("Missed"), (SweepSummary){ SWEEP_MISSED, 1 });
  if (counts[SWEEP_FAILED] > 0)
    key_cell (pen, _ ("Could not be measured"), (SweepSummary){ SWEEP_FAILED, 1, 0, 1 });
}

/* On one line at the top of `outer`. */
static void
paint_ramp (SweepPen *pen, const SweepMeasure *measure, SweepSpan span, PlotBox outer)
{
  PlotFrame *frame = &pen->frame;
  double width = outer.right - outer.left, right = outer.right, bar = fmin (width / 4, 12 * frame->text_size);

  if (!isnan (span.low)) {
    g_autofree char *low = quantity_format (span.low, measure->terms.unit, DIGITS);
    g_autofree char *high = quantity_format (span.high, measure->terms.unit, DIGITS);
    right -= sweep_pen_set_line (pen, high, 0).right;
    plot_frame_show_text (frame, right, outer.top, frame->palette->dim_text);
    right -= bar + GAP;
    for (int i = 0; i < RAMP_STEPS; i++)
      plot_frame_fill (frame,
                       (PlotBox){ floor (right + bar * i / RAMP_STEPS), outer.top + 2,
                                  floor (right + bar * (i + 1) / RAMP_STEPS), outer.top + 2 + frame->text_size },
                       ramp (span.high > span.low ? i / (RAMP_STEPS - 1.0) : 0.5));
    right -= sweep_pen_set_line (pen, low, 0).right + GAP;
    plot_frame_show_text (frame, right, outer.top, frame->palette->dim_text);
  }
  sweep_pen_set_line (pen, measure->name, fmax (1, right - outer.left - GAP));
  plot_frame_show_text (frame, outer.left, outer.top, frame->palette->text);
}

/* Numbers rise to the right and upwards, whichever way they were swept. */
static double
slot_of (const SweepAxis *axis, guint index)
{
  return axis->places[0] > axis->places[axis->count - 1] ? axis->count - 1 - index : index;
}

static PlotBox
cell_of (const SweepPen *pen, SweepSpot spot)
{
  PlotBox box = pen->frame.box;
  double width = (box.right - box.left) / pen->sweep->x.count,
         height = (box.bottom - box.top) / pen->sweep->y.count;
  double column = slot_of (&pen->sweep->x, spot.column), row = slot_of (&pen->sweep->y, spot.row);

  return (PlotBox){ round (box.left + column * width), round (box.bottom - (row + 1) * height),
                    round (box.left + (column + 1) * width), round (box.bottom - row * height) };
}

static void
paint_axes (SweepPen *pen, PlotBox outer)
{
  PlotFrame *frame = &pen->frame;
  const SweepAxis *x = &pen->sweep->x, *y = &pen->sweep->y;
  double line = plot_frame_line_height (&pen->frame), room = fmax (1, (outer.right - outer.left) / 4), widest = 0;
  g_autofree double *centres = g_new (double, x->count);

  for (guint i = 0; i < y->count; i++)
    widest = fmax (widest, sweep_pen_set_line (pen, y->labels[i], room).right);
  frame->box = (PlotBox){ outer.left + line + widest + GAP, outer.top, outer.right,
                          fmax (outer.top + 1, outer.bottom - 2 * line - GAP) };

  guint stride = (guint) ceil (line * y->count / (frame->box.bottom - frame->box.top));
  for (guint i = 0; i < y->count; i += stride) {
    PlotBox text = sweep_pen_set_line (pen, y->labels[i], room), cell = cell_of (pen, (SweepSpot){ 0, i });
    plot_frame_show_text (frame, frame->box.left - GAP - text.right, (cell.top + cell.bottom - text.bottom) / 2,
                          frame->palette->dim_text);
  }

  double width = sweep_pen_set_line (pen, y->knob->label, frame->box.bottom - frame->box.top).right;
  cairo_save (frame->cr);
  cairo_rotate (frame->cr, -G_PI / 2);
  plot_frame_show_text (frame, -(frame->box.top + frame->box.bottom + width) / 2, outer.left - GAP,
                        frame->palette->text);
  cairo_restore (frame->cr);

  for (guint i = 0; i < x->count; i++) {
    PlotBox cell = cell_of (pen, (SweepSpot){ i });
    centres[i] = (cell.left + cell.right) / 2;
  }
  sweep_pen_label_columns (pen, centres);
}

static void
paint_map (SweepPen *pen, int measure, PlotBox outer)
{
  const Sweep *sweep = pen->sweep;
  bool shows_values = pen->scene->chart == SWEEP_VALUE_MAP;
  SweepSpan span = { NAN, NAN };

  if (shows_values) {
    sweep_span_add (&span, pen->scene, measure, false);
    paint_ramp (pen, &sweep->measures[measure], span, outer);
    outer.top += plot_frame_line_height (&pen->frame) + GAP;
  }
  paint_axes (pen, outer);
  for (guint i = 0; i < sweep->x.count * sweep->y.count; i++) {
    SweepSpot spot = { i % sweep->x.count, i / sweep->x.count };
    SweepSummary summary = sweep_spot_summary (sweep, spot, measure);
    PlotBox cell = cell_of (pen, spot);
    double seam = fmin (cell.right - cell.left, cell.bottom - cell.top) > 2 * GAP;
    g_array_append_vals (pen->marks,
                         &(SweepMark){ spot, (cell.left + cell.right) / 2, (cell.top + cell.bottom) / 2, cell }, 1);
    paint_cell (pen, (PlotBox){ cell.left, cell.top + seam, cell.right - seam, cell.bottom }, summary,
                shows_values && !isnan (summary.mean) ? ramp (share_of (pen, span, summary.mean))
                                                      : verdict_colour (pen->frame.palette, summary));
  }
}

void
sweep_paint_maps (SweepPen *pen, PlotBox outer)
{
  guint count = pen->sweep->n_measures;

  paint_key (pen);
  outer.top = sweep_pen_key_end (pen);
  if (pen->scene->chart == SWEEP_PASS_MAP || pen->scene->measure >= 0)
    paint_map (pen, pen->scene->measure, outer);
  else
    for (guint i = 0; i < count; i++)
      paint_map (pen, (int) i, sweep_pen_share (pen, outer, i, count, count > 2 ? 2 : 1));
}
