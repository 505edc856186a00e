/* The canvas that draws shapes and text through cairo, for pictures that may be enlarged. */
#include "paint/wave/canvas/wave-canvas.h"

enum { FINE_COLUMNS = 2 };

typedef struct {
  WaveCanvas canvas;
  cairo_t *cr;
  PangoLayout *layout;
} Vectors;

static cairo_t *
context_of (const WaveCanvas *canvas)
{
  return ((const Vectors *) canvas)->cr;
}

static void
add_box (cairo_t *cr, WaveBox box)
{
  cairo_rectangle (cr, box.left, box.top, box.right - box.left, box.bottom - box.top);
}

/* Ends with cairo_restore(). Clips only what needs it, since each clip makes a file larger. */
static cairo_t *
begin_within (const WaveCanvas *canvas, WaveBox limits, WaveBox extent, Colour colour)
{
  cairo_t *cr = context_of (canvas);

  cairo_save (cr);
  if (extent.left < limits.left || extent.top < limits.top || extent.right > limits.right
      || extent.bottom > limits.bottom) {
    add_box (cr, limits);
    cairo_clip (cr);
  }
  colour_set (cr, colour);
  return cr;
}

static void
fill (WaveCanvas *canvas, WaveBox box, Colour colour)
{
  colour_set (context_of (canvas), colour);
  add_box (context_of (canvas), box);
  cairo_fill (context_of (canvas));
}

static void
hatch (WaveCanvas *canvas, WaveBox box, Colour colour)
{
  int height = box.bottom - box.top;
  WaveBox extent = { box.left - height, box.top, box.right + height, box.bottom };
  cairo_t *cr = begin_within (canvas, box, extent, colour);

  for (int x = box.left - (box.left + box.top) % WAVE_HATCH_PITCH; x < extent.right; x += WAVE_HATCH_PITCH) {
    cairo_move_to (cr, x, box.top);
    cairo_rel_line_to (cr, -height, height);
  }
  cairo_set_line_width (cr, G_SQRT2 / 2);
  cairo_stroke (cr);
  cairo_restore (cr);
}

static void
stripes (WaveCanvas *canvas, WaveBox box, const guint8 *choices, const Colour *inks, int n_inks)
{
  cairo_t *cr = context_of (canvas);

  for (int ink = 0; ink < n_inks; ink++) {
    for (int left = box.left, right = left; left < box.right && inks[ink].alpha > 0; left = right) {
      while (right < box.right && choices[right] == choices[left])
        right++;
      if (choices[left] == ink)
        add_box (cr, (WaveBox){ left, box.top, right, box.bottom });
    }
    colour_set (cr, inks[ink]);
    if (cairo_has_current_point (cr))
      cairo_fill (cr);
  }
}

static bool
is_filled (WaveReach reach)
{
  return reach.top < reach.bottom;
}

/* Along the tops of some columns and back along their bottoms. */
static void
add_outline (cairo_t *cr, const WaveReach *reaches, int first, int end)
{
  cairo_new_sub_path (cr);
  for (int x = first; x < end; x++) {
    cairo_line_to (cr, (double) x / FINE_COLUMNS, reaches[x].top);
    cairo_line_to (cr, (x + 1.0) / FINE_COLUMNS, reaches[x].top);
  }
  for (int x = end - 1; x >= first; x--) {
    cairo_line_to (cr, (x + 1.0) / FINE_COLUMNS, reaches[x].bottom);
    cairo_line_to (cr, (double) x / FINE_COLUMNS, reaches[x].bottom);
  }
  cairo_close_path (cr);
}

static void
ribbon (WaveCanvas *canvas, WaveBox box, const WaveReach *reaches, Colour colour)
{
  cairo_t *cr = begin_within (canvas, box, (WaveBox){ box.left, G_MININT, box.right, G_MAXINT }, colour);

  for (int first = box.left * FINE_COLUMNS, end = first; first < box.right * FINE_COLUMNS; first = end) {
    while (end < box.right * FINE_COLUMNS && is_filled (reaches[end]) == is_filled (reaches[first]))
      end++;
    if (is_filled (reaches[first]))
      add_outline (cr, reaches, first, end);
  }
  cairo_fill (cr);
  cairo_restore (cr);
}

/* Specks that meet become one darker square. */
static void
specks (WaveCanvas *canvas, int column, const float *heights, int n, Colour colour)
{
  for (int i = 0; i < n; i++) {
    int y = (int) heights[i], first = 0, count = 0;

    while ((int) heights[first] != y)
      first++;
    for (int other = i; other < n; other++)
      count += (int) heights[other] == y;
    if (first == i)
      wave_canvas_fill (canvas, (WaveBox){ column, y, column + 1, y + 1 },
                        (Colour){ colour.red, colour.green, colour.blue, 1 - pow (1 - colour.alpha, count) });
  }
}

static void
mark (WaveCanvas *canvas, WaveMark shape, double x, double y, Colour colour)
{
  WaveBox extent = { (int) x - WAVE_MARK_REACH, (int) y - WAVE_MARK_REACH, (int) x + WAVE_MARK_REACH,
                     (int) y + WAVE_MARK_REACH };
  cairo_t *cr = begin_within (canvas, canvas->clip, extent, colour);

  cairo_translate (cr, x, y);
  wave_mark_draw (cr, shape);
  cairo_restore (cr);
}

static int
measure (WaveCanvas *canvas, const char *text)
{
  return wave_lettering_set (((Vectors *) canvas)->layout, text);
}

static void
write_text (WaveCanvas *canvas, int x, int baseline, const char *text, Colour colour)
{
  WaveBox extent = { x, baseline - WAVE_FONT_PIXELS, x + measure (canvas, text), baseline + WAVE_FONT_PIXELS / 4 };
  cairo_t *cr = begin_within (canvas, canvas->clip, extent, colour);

  cairo_move_to (cr, x, baseline);
  pango_cairo_show_layout_line (cr, pango_layout_get_line_readonly (((Vectors *) canvas)->layout, 0));
  cairo_new_path (cr);
  cairo_restore (cr);
}

static void
finish (WaveCanvas *canvas)
{
  g_object_unref (((Vectors *) canvas)->layout);
  cairo_restore (context_of (canvas));
}

WaveCanvas *
wave_canvas_new_vectors (cairo_t *cr, int origin, const char *font_family)
{
  static const WaveBackEnd back_end = { fill, hatch, stripes, ribbon, specks, mark, measure, write_text, finish };
  Vectors *self = g_new (Vectors, 1);

  cairo_save (cr);
  cairo_translate (cr, origin, 0);
  *self = (Vectors){ { &back_end, FINE_COLUMNS }, cr, wave_lettering_new (cr, font_family, 1) };
  return &self->canvas;
}
