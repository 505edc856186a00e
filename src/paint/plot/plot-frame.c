#include "paint/plot/plot-frame.h"

#include "paint/font.h"

#include <pango/pangocairo.h>

enum { MOST_TICKS = 64, MOST_LINES = 8, GAP = 5 };

typedef struct {
  double values[MOST_TICKS];
  int n;
  int thousands; /* the labels count in 1000 to this power */
  int decimals;
} Ticks;

void
plot_frame_init (PlotFrame *self, cairo_t *cr, const Palette *palette, double text_size)
{
  PangoContext *context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  cairo_font_options_t *options = cairo_font_options_create ();

  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);
  *self = (PlotFrame){ cr, palette, pango_layout_new (context), text_size };
  g_object_unref (context);
  pango_layout_set_wrap (self->layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_ellipsize (self->layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_height (self->layout, -MOST_LINES);
}

void
plot_frame_clear (PlotFrame *self)
{
  g_clear_object (&self->layout);
}

PlotBox
plot_frame_set_text (PlotFrame *self, const char *text, PlotTextStyle style, double width, PangoAlignment alignment)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  int across, down;

  font_set (self->layout, "Cantarell, sans-serif", self->text_size * (style == PLOT_TEXT_TITLE ? 1.25 : 1),
            style != PLOT_TEXT_PLAIN);
  pango_layout_set_width (self->layout, width > 0 ? (int) (width * PANGO_SCALE) : -1);
  pango_layout_set_alignment (self->layout, alignment);
  pango_layout_set_text (self->layout, valid, -1);
  pango_layout_get_pixel_size (self->layout, &across, &down);
  return (PlotBox){ 0, 0, across, down };
}

void
plot_frame_show_text (PlotFrame *self, double x, double y, Colour colour)
{
  colour_set (self->cr, colour);
  cairo_move_to (self->cr, round (x), round (y));
  pango_cairo_show_layout (self->cr, self->layout);
  cairo_new_path (self->cr);
}

void
plot_frame_fill (PlotFrame *self, PlotBox box, Colour colour)
{
  colour_set (self->cr, colour);
  cairo_rectangle (self->cr, box.left, box.top, box.right - box.left, box.bottom - box.top);
  cairo_fill (self->cr);
}

void
plot_frame_show_note (PlotFrame *self, PlotBox box)
{
  plot_frame_fill (self, (PlotBox){ box.left - 1, box.top - 1, box.right + 1, box.bottom + 1 },
                   self->palette->dim_text);
  plot_frame_fill (self, box, self->palette->panel);
  plot_frame_show_text (self, box.left + PLOT_NOTE_PADDING, box.top + PLOT_NOTE_PADDING, self->palette->text);
}

/* Kept near the axes, since cairo cannot take huge coordinates. */
static double
fraction (const PlotScale *scale, double value)
{
  const PlotAxis *axis = &scale->axis;
  double share = scale->logarithmic ? log (value / axis->low) / log (axis->high / axis->low)
                                    : (value - axis->low) / (axis->high - axis->low);

  return fmin (fmax (share, -10), 10);
}

double
plot_frame_x (const PlotFrame *self, double value)
{
  return self->box.left + fraction (&self->x, value) * (self->box.right - self->box.left);
}

double
plot_frame_y (const PlotFrame *self, double value)
{
  return self->box.bottom - fraction (&self->y, value) * (self->box.bottom - self->box.top);
}

/* No more than `most` of them, unless that is below 2. */
static Ticks
choose_ticks (const PlotScale *scale, double most)
{
  const PlotAxis *axis = &scale->axis;
  double low = scale->logarithmic ? log10 (axis->low) : axis->low;
  double high = scale->logarithmic ? log10 (axis->high) : axis->high;
  double least = fmax ((high - low) / CLAMP (most, 2, MOST_TICKS - 2), axis->whole || scale->logarithmic ? 1 : 0);
  double step = plot_round_step (least), first = ceil (low / step - 1e-9);
  Ticks ticks = { 0 };

  for (; ticks.n < MOST_TICKS && (first + ticks.n) * step <= high + step * 1e-9; ticks.n++) {
    double value = (first + ticks.n) * step + 0.0;
    ticks.values[ticks.n] = scale->logarithmic ? pow (10, value) : value;
  }
  if (axis->unit != UNIT_NONE && !scale->logarithmic)
    ticks.thousands = (int) CLAMP (floor (log10 (fmax (fabs (low), fabs (high)) / 2) / 3), -4, 3);
  if (axis->unit == UNIT_SECOND)
    ticks.thousands = MIN (ticks.thousands, 0);
  ticks.decimals = (int) CLAMP (ceil (3 * ticks.thousands - log10 (step) - 1e-9), 0, 15);
  return ticks;
}

static PlotBox
set_label (PlotFrame *self, const PlotScale *scale, const Ticks *ticks, int index)
{
  char format[16], number[G_ASCII_DTOSTR_BUF_SIZE];
  double value = ticks->values[index];
  bool has_own_prefix = scale->logarithmic || (scale->axis.whole && value >= 1000);
  g_autofree char *prefixed = has_own_prefix ? quantity_format (value, scale->axis.unit, 6) : NULL;

  g_snprintf (format, sizeof format, "%%.%df", ticks->decimals);
  g_ascii_formatd (number, sizeof number, format, fabs (value) / pow (1000, ticks->thousands));

  g_autofree char *text = g_strconcat (value < 0 ? "−" : "", number, NULL);
  return plot_frame_set_text (self, has_own_prefix ? prefixed : text, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);
}

static PlotBox
set_title (PlotFrame *self, const PlotScale *scale, const Ticks *ticks)
{
  static const char *const prefixes[] = { "p", "n", "µ", "m", "", "k", "M", "G" };
  const PlotAxis *axis = &scale->axis;
  g_autofree char *title =
    axis->unit == UNIT_NONE || scale->logarithmic
      ? g_strdup (axis->title)
      : g_strdup_printf ("%s (%s%s)", axis->title, prefixes[ticks->thousands + 4], unit_symbol (axis->unit));

  return plot_frame_set_text (self, title, PLOT_TEXT_PLAIN, 0, PANGO_ALIGN_LEFT);
}

static double
widest_label (PlotFrame *self, const PlotScale *scale, const Ticks *ticks)
{
  double widest = 0;

  for (int i = 0; i < ticks->n; i++)
    widest = fmax (widest, set_label (self, scale, ticks, i).right);
  return widest;
}

double
plot_frame_line_height (const PlotFrame *self)
{
  return round (self->text_size * 1.45);
}

static Ticks
choose_y_ticks (const PlotFrame *self)
{
  return choose_ticks (&self->y, (self->box.bottom - self->box.top) / (2.2 * plot_frame_line_height (self)));
}

static Ticks
choose_x_ticks (PlotFrame *self)
{
  double width = self->box.right - self->box.left;
  Ticks close = choose_ticks (&self->x, width / (3 * self->text_size));

  return choose_ticks (&self->x,
                       width / (widest_label (self, &self->x, &close) + fmax (self->text_size, width / 24)));
}

void
plot_frame_place (PlotFrame *self, PlotBox outer)
{
  self->box = outer;
  self->box.top = round (outer.top);
  self->box.bottom = fmax (round (outer.bottom - 2 * plot_frame_line_height (self) - GAP), self->box.top + 1);

  Ticks ticks = choose_y_ticks (self);
  self->box.left =
    round (outer.left + plot_frame_line_height (self) + widest_label (self, &self->y, &ticks) + GAP + 2);
  self->box.right = fmax (round (outer.right), self->box.left + 1);
}

static void
paint_x_axis (PlotFrame *self)
{
  PlotBox box = self->box;
  Ticks ticks = choose_x_ticks (self);

  for (int i = 0; i < ticks.n; i++) {
    double x = fmin (floor (plot_frame_x (self, ticks.values[i])), box.right - 1);
    double width = set_label (self, &self->x, &ticks, i).right;
    plot_frame_fill (self, (PlotBox){ x, box.top, x + 1, box.bottom }, self->palette->grid);
    plot_frame_fill (self, (PlotBox){ x, box.bottom, x + 1, box.bottom + GAP - 1 }, self->palette->dim_text);
    if (!self->x.is_bare && x + width / 2 < box.right + self->text_size)
      plot_frame_show_text (self, x - width / 2, box.bottom + GAP, self->palette->dim_text);
  }
  if (self->x.is_bare)
    return;

  double width = set_title (self, &self->x, &ticks).right;
  plot_frame_show_text (self, (box.left + box.right - width) / 2, box.bottom + GAP + plot_frame_line_height (self),
                        self->palette->text);
}

static void
paint_y_axis (PlotFrame *self)
{
  PlotBox box = self->box;
  Ticks ticks = choose_y_ticks (self);

  for (int i = 0; i < ticks.n; i++) {
    double y = floor (plot_frame_y (self, ticks.values[i]));
    PlotBox text = set_label (self, &self->y, &ticks, i);
    plot_frame_fill (self, (PlotBox){ box.left, y, box.right, y + 1 }, self->palette->grid);
    plot_frame_show_text (self, box.left - GAP - text.right, y - text.bottom / 2, self->palette->dim_text);
  }

  double x = box.left - widest_label (self, &self->y, &ticks) - GAP - 2 - plot_frame_line_height (self);
  double width = set_title (self, &self->y, &ticks).right;
  cairo_save (self->cr);
  cairo_rotate (self->cr, -G_PI / 2);
  plot_frame_show_text (self, -(box.top + box.bottom + width) / 2, x, self->palette->text);
  cairo_restore (self->cr);
}

void
plot_frame_paint (PlotFrame *self)
{
  PlotBox box = self->box;

  paint_y_axis (self);
  paint_x_axis (self);
  plot_frame_fill (self, (PlotBox){ box.left - 1, box.top, box.left, box.bottom }, self->palette->dim_text);
  plot_frame_fill (self, (PlotBox){ box.left - 1, box.bottom, box.right, box.bottom + 1 }, self->palette->dim_text);
}
