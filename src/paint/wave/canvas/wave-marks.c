#include "paint/wave/canvas/wave-marks.h"

#include "paint/font.h"

static void
draw_triangle (cairo_t *cr, double across, double down)
{
  const double tip = 4.2, back = 3, half_base = 4;

  cairo_move_to (cr, tip * across, tip * down);
  cairo_line_to (cr, -back * across + half_base * down, -back * down + half_base * across);
  cairo_line_to (cr, -back * across - half_base * down, -back * down - half_base * across);
  cairo_fill (cr);
}

static void
draw_cross (cairo_t *cr)
{
  const double arm = 3.5;

  cairo_move_to (cr, -arm, -arm);
  cairo_line_to (cr, arm, arm);
  cairo_move_to (cr, -arm, arm);
  cairo_line_to (cr, arm, -arm);
  cairo_set_line_width (cr, 2);
  cairo_stroke (cr);
}

void
wave_mark_draw (cairo_t *cr, WaveMark mark)
{
  static const double radii[] = { [WAVE_MARK_SMALL_DOT] = 1.1, [WAVE_MARK_DOT] = 1.6, [WAVE_MARK_LARGE_DOT] = 2.5 };

  cairo_new_path (cr);
  if (mark <= WAVE_MARK_LARGE_DOT) {
    cairo_arc (cr, 0, 0, radii[mark], 0, 2 * G_PI);
    cairo_fill (cr);
  } else if (mark == WAVE_MARK_CROSS) {
    draw_cross (cr);
  } else {
    draw_triangle (cr, (mark == WAVE_MARK_RIGHT) - (mark == WAVE_MARK_LEFT),
                   (mark == WAVE_MARK_DOWN) - (mark == WAVE_MARK_UP));
  }
}

PangoLayout *
wave_lettering_new (cairo_t *cr, const char *font_family, int scale)
{
  PangoLayout *layout = pango_cairo_create_layout (cr);

  font_set (layout, font_family, WAVE_FONT_PIXELS * scale, false);
  pango_layout_set_single_paragraph_mode (layout, TRUE);
  pango_layout_set_auto_dir (layout, FALSE);
  return layout;
}

int
wave_lettering_set (PangoLayout *layout, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  int width;

  pango_layout_set_text (layout, valid, -1);
  pango_layout_get_pixel_size (layout, &width, NULL);
  return width;
}
