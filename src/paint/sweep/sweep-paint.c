#include "paint/sweep/sweep-charts.h"

#include "base/files.h"
#include "base/i18n.h"
#include "lab/sweep/sweep-text.h"
#include "paint/picture.h"

enum { USUAL_WIDTH = 900, USUAL_HEIGHT = 560, HEIGHT_PER_MEASURE = 120, FEW_CURVES = 5 };

enum { WIDE = 640, PADDING = 6, NOTE_WIDTH = 360, RING = 8 };

SweepScene
sweep_scene_usual (const Sweep *sweep)
{
  SweepChart map = sweep_expects (sweep) ? SWEEP_PASS_MAP : SWEEP_VALUE_MAP;
  bool has_curves = sweep->y.knob == NULL || (sweep->y.count <= FEW_CURVES && sweep->measure_list != NULL);

  return (SweepScene){ sweep,
                       has_curves ? SWEEP_CURVES : map,
                       SWEEP_ALL_MEASURES,
                       sweep->is_log,
                       .width = USUAL_WIDTH,
                       .height = USUAL_HEIGHT + HEIGHT_PER_MEASURE * (int) MIN (sweep->n_measures - 1, 2) };
}

guint
sweep_count_columns (const Sweep *sweep)
{
  return sweep->x.knob != NULL ? sweep->x.count : sweep->n_seeds;
}

SweepSummary
sweep_spot_summary (const Sweep *sweep, SweepSpot spot, int measure)
{
  if (sweep->x.knob != NULL)
    return sweep_summarise (sweep, spot.column, spot.row, measure);
  return sweep_summarise_trial (sweep, (SweepTrial){ .seed = spot.column }, measure);
}

SweepTrial
sweep_spot_trial (const Sweep *sweep, SweepSpot spot)
{
  if (sweep->x.knob == NULL)
    return (SweepTrial){ .seed = spot.column };
  return (SweepTrial){ spot.column, spot.row, sweep_spot_summary (sweep, spot, SWEEP_ALL_MEASURES).seed };
}

void
sweep_span_add (SweepSpan *span, const SweepScene *scene, int measure, bool by_seed)
{
  for (guint row = 0; row < scene->sweep->y.count; row++)
    for (guint column = 0; column < sweep_count_columns (scene->sweep); column++) {
      SweepSummary summary = sweep_spot_summary (scene->sweep, (SweepSpot){ column, row }, measure);
      double values[] = { summary.mean, summary.min, summary.max };
      for (size_t i = 0; i < (by_seed ? G_N_ELEMENTS (values) : 1); i++)
        if (!scene->is_log || values[i] > 0)
          *span = (SweepSpan){ fmin (span->low, values[i]), fmax (span->high, values[i]) };
    }
}

PlotBox
sweep_pen_share (const SweepPen *pen, PlotBox outer, guint index, guint count, guint n_columns)
{
  guint n_rows = (count + n_columns - 1) / n_columns, row = index / n_columns;
  double gap = pen->frame.text_size;
  double width = (outer.right - outer.left + gap) / n_columns, height = (outer.bottom - outer.top + gap) / n_rows;
  double left = outer.left + index % n_columns * width, top = outer.top + row * height;

  return (PlotBox){ left, top, left + width - gap, top + height - gap };
}

PlotBox
sweep_pen_set_line (SweepPen *pen, const char *text, double width)
{
  PangoLayout *layout = pen->frame.layout;
  PlotBox extent = plot_frame_set_text (&pen->frame, text, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);

  if (width <= 0 || extent.right <= width)
    return extent;

  int index;
  pango_layout_xy_to_index (layout, (int) (fmax (0, width - pen->frame.text_size) * PANGO_SCALE), 0, &index, NULL);
  g_autofree char *start = g_strdup_printf ("%.*s…", index, pango_layout_get_text (layout));
  return plot_frame_set_text (&pen->frame, start, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);
}

PlotBox
sweep_pen_key (SweepPen *pen, const char *text, bool has_sign)
{
  double size = pen->frame.text_size, indent = has_sign ? size + PADDING : 0;
  PlotBox extent = plot_frame_set_text (&pen->frame, text, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);

  if (pen->key_x > pen->key_left && pen->key_x + indent + extent.right > pen->key_right) {
    pen->key_x = pen->key_left;
    pen->key_y += plot_frame_line_height (&pen->frame);
  }

  double left = round (pen->key_x), top = round (pen->key_y + (extent.bottom - size) / 2);
  plot_frame_show_text (&pen->frame, left + indent, pen->key_y, pen->frame.palette->text);
  pen->key_x += indent + extent.right + size;
  return (PlotBox){ left, top, left + round (size), top + round (size) };
}

double
sweep_pen_key_end (const SweepPen *pen)
{
  return pen->key_x > pen->key_left ? pen->key_y + plot_frame_line_height (&pen->frame) + PADDING : pen->key_y;
}

void
sweep_pen_cross (SweepPen *pen, double x, double y, double radius, Colour colour)
{
  cairo_t *cr = pen->frame.cr;

  colour_set (cr, colour);
  cairo_set_line_width (cr, CLAMP (radius / 2, 1, 2));
  for (int side = -1; side <= 1; side += 2) {
    cairo_move_to (cr, x - radius, y - side * radius);
    cairo_line_to (cr, x + radius, y + side * radius);
  }
  cairo_stroke (cr);
}

void
sweep_pen_label_columns (SweepPen *pen, const double *centres)
{
  PlotFrame *frame = &pen->frame;
  const SweepAxis *axis = &pen->sweep->x;
  double room =
    axis->is_named ? fmax ((frame->box.right - frame->box.left) / axis->count - PADDING, 4 * frame->text_size) : 0;
  double widest = 0, last = INFINITY;

  for (guint i = 0; i < axis->count; i++)
    widest = fmax (widest, sweep_pen_set_line (pen, axis->labels[i], room).right);
  for (guint i = 0; i < axis->count; i++) {
    if (fabs (centres[i] - last) < widest + (axis->is_named ? PADDING / 2.0 : frame->text_size))
      continue;

    double width = sweep_pen_set_line (pen, axis->labels[i], room).right, x = floor (centres[i]);
    plot_frame_fill (frame, (PlotBox){ x, frame->box.bottom, x + 1, frame->box.bottom + 4 },
                     frame->palette->dim_text);
    plot_frame_show_text (frame, fmin (x - width / 2, pen->scene->width - width - 2), frame->box.bottom + 5,
                          frame->palette->dim_text);
    last = centres[i];
  }

  double width = sweep_pen_set_line (pen, axis->knob->label, frame->box.right - frame->box.left).right;
  plot_frame_show_text (frame, (frame->box.left + frame->box.right - width) / 2,
                        frame->box.bottom + 5 + plot_frame_line_height (&pen->frame), frame->palette->text);
}

const SweepMark *
sweep_find_mark (const GArray *marks, double x, double y)
{
  const SweepMark *nearest = NULL;

  for (guint i = 0; i < marks->len; i++) {
    const SweepMark *mark = &g_array_index (marks, SweepMark, i);
    if (x >= mark->reach.left && x <= mark->reach.right && y >= mark->reach.top && y <= mark->reach.bottom
        && (nearest == NULL || hypot (mark->x - x, mark->y - y) < hypot (nearest->x - x, nearest->y - y)))
      nearest = mark;
  }
  return nearest;
}

/* Gives the first of its marks, or NULL. */
static const SweepMark *
ring_spot (SweepPen *pen, const SweepSpot *spot, Colour colour)
{
  const SweepMark *first = NULL;
  cairo_t *cr = pen->frame.cr;

  for (guint i = 0; i < pen->marks->len && spot != NULL; i++) {
    const SweepMark *mark = &g_array_index (pen->marks, SweepMark, i);
    if (mark->spot.column != spot->column || mark->spot.row != spot->row)
      continue;
    first = first != NULL ? first : mark;
    cairo_new_path (cr);
    cairo_arc (cr, mark->x, mark->y, RING, 0, 2 * G_PI);
    colour_set (cr, pen->frame.palette->background);
    cairo_set_line_width (cr, 4);
    cairo_stroke_preserve (cr);
    colour_set (cr, colour);
    cairo_set_line_width (cr, 2);
    cairo_stroke (cr);
  }
  return first;
}

static void
paint_note (SweepPen *pen, const SweepMark *mark)
{
  PlotFrame *frame = &pen->frame;
  const SweepScene *scene = pen->scene;
  g_autofree char *words = sweep_text_point (pen->sweep, sweep_spot_trial (pen->sweep, mark->spot));
  PlotBox text = plot_frame_set_text (frame, words, PLOT_TEXT_PLAIN, NOTE_WIDTH, PANGO_ALIGN_LEFT);
  double across = text.right + 2 * PLOT_NOTE_PADDING, down = text.bottom + 2 * PLOT_NOTE_PADDING, gap = 2 * RING;
  double left = 2 * mark->x < scene->width ? mark->x + gap : mark->x - gap - across;
  double top = 2 * mark->y < scene->height ? mark->y + gap : mark->y - gap - down;

  left = round (fmax (1, fmin (left, scene->width - across - 1)));
  top = round (fmax (1, fmin (top, scene->height - down - 1)));
  plot_frame_show_note (frame, (PlotBox){ left, top, left + across, top + down });
}

static double
text_size (const SweepScene *scene)
{
  return scene->width < WIDE ? 11.5 : 13;
}

/* Gives what is left for the charts. */
static PlotBox
paint_words (SweepPen *pen)
{
  PlotFrame *frame = &pen->frame;
  const Sweep *sweep = pen->sweep;
  double margin = frame->text_size, width = fmax (1, pen->scene->width - 2 * margin), top = margin / 2;
  g_autofree char *tally = sweep_text_tally (sweep);
  g_autofree char *facts = sweep->n_seeds > 1 && sweep->x.knob != NULL
                             ? g_strdup_printf (_ ("%s. Each point is over %u seeds."), tally, sweep->n_seeds)
                             : g_strdup (tally);

  double height = plot_frame_set_text (frame, sweep->name, PLOT_TEXT_TITLE, width, PANGO_ALIGN_LEFT).bottom;
  plot_frame_show_text (frame, margin, top, frame->palette->text);
  top += height;
  if (sweep->description != NULL) {
    height = plot_frame_set_text (frame, sweep->description, PLOT_TEXT_PLAIN, width, PANGO_ALIGN_LEFT).bottom;
    plot_frame_show_text (frame, margin, top, frame->palette->dim_text);
    top += height;
  }

  double bottom = pen->scene->height - margin / 2 - sweep_pen_set_line (pen, facts, width).bottom;
  plot_frame_show_text (frame, margin, bottom, frame->palette->dim_text);
  return (PlotBox){ margin, top + margin / 2, margin + width, bottom - margin / 2 };
}

GArray *
sweep_paint (cairo_t *cr, const SweepScene *scene, const Palette *palette)
{
  SweepPen pen = { .scene = scene, .sweep = scene->sweep, .marks = g_array_new (FALSE, FALSE, sizeof (SweepMark)) };

  plot_frame_init (&pen.frame, cr, palette, text_size (scene));
  colour_set (cr, palette->background);
  cairo_paint (cr);

  PlotBox outer = paint_words (&pen);
  pen.key_x = pen.key_left = outer.left;
  pen.key_right = outer.right;
  pen.key_y = outer.top;
  if (scene->chart == SWEEP_CURVES || scene->sweep->y.knob == NULL)
    sweep_paint_curves (&pen, outer);
  else
    sweep_paint_maps (&pen, outer);
  ring_spot (&pen, scene->opened, palette->accent);

  const SweepMark *mark = ring_spot (&pen, scene->spot, palette->text);
  if (mark != NULL)
    paint_note (&pen, mark);
  plot_frame_clear (&pen.frame);
  return pen.marks;
}

typedef struct {
  const SweepScene *scene;
  const Palette *palette;
  double scale;
} Picture;

static void
paint_picture (cairo_t *cr, const void *data)
{
  const Picture *picture = data;

  g_array_unref (sweep_paint (cr, picture->scene, picture->palette));
}

static void
add_title (GString *svg, const void *data)
{
  const Picture *picture = data;
  double size = text_size (picture->scene) * picture->scale;

  picture_add_text (svg, picture->scene->sweep->name, size, 1.7 * size, 1.25 * size, false);
}

static bool
has_suffix (const char *path, const char *pattern)
{
  return g_regex_match_simple (pattern, path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

bool
sweep_export_check_path (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  if (has_suffix (path, "\\.(csv|svg|pdf|png)$"))
    return files_check_writable (path, error);
  return FAIL (error, ERROR_USAGE,
               _ ("Cannot tell from its name what format “%s” should have. End it in .csv, .svg, .pdf or .png."),
               name);
}

bool
sweep_export (const SweepScene *scene, const Palette *palette, double scale, const char *path, GError **error)
{
  if (has_suffix (path, "\\.csv$"))
    return sweep_write_csv (scene->sweep, path, error);
  return picture_write_searchable (path, scene->width, scene->height, scale, paint_picture, add_title,
                                   &(Picture){ scene, palette, scale }, error);
}
