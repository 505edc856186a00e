#include "paint/wave-canvas.h"

#include <pango/pangocairo.h>
#include <string.h>

enum { FONT_PIXELS = 12, HATCH_PITCH = 6, LABEL_PADDING = 1, NARROWEST_CHARACTER = 3, WORTH_COPYING = 16 };

/* A colour ready to blend: two channels at a time, already multiplied by an opacity out of 256. */
typedef struct {
  guint32 red_blue, green, keep;
} Ink;

static inline Ink
ink_new (Colour colour, double coverage)
{
  guint32 opacity = (guint32) (colour.alpha * coverage * 256 + 0.5);
  guint32 red = (guint32) (colour.red * 255 + 0.5), green = (guint32) (colour.green * 255 + 0.5),
          blue = (guint32) (colour.blue * 255 + 0.5);

  return (Ink){ (red << 16 | blue) * opacity, (green << 8) * opacity, 256 - opacity };
}

static inline void
blend (guint32 *pixel, Ink ink)
{
  guint32 red_blue = ((*pixel & 0xff00ff) * ink.keep + ink.red_blue) & 0xff00ff00;
  guint32 green = ((*pixel & 0xff00) * ink.keep + ink.green) & 0xff0000;

  *pixel = 0xff000000 | (red_blue | green) >> 8;
}

/* In device pixels. */
static inline guint32 *
pixel_at (const WaveCanvas *self, int x, int y)
{
  return self->pixels + (ptrdiff_t) y * self->stride + x + self->origin * self->scale;
}

static inline WaveBox
device_box (const WaveCanvas *self, WaveBox box)
{
  return (WaveBox){ MAX (box.left, self->clip.left) * self->scale, MAX (box.top, self->clip.top) * self->scale,
                    MIN (box.right, self->clip.right) * self->scale,
                    MIN (box.bottom, self->clip.bottom) * self->scale };
}

void
wave_canvas_init (WaveCanvas *self, cairo_surface_t *image, int origin, const char *font_family)
{
  PangoFontDescription *font = pango_font_description_new ();
  double scale, scale_y;

  cairo_surface_get_device_scale (image, &scale, &scale_y);
  cairo_surface_flush (image);
  self->scale = (int) scale;
  self->origin = origin;
  self->image = image;
  self->pixels = (guint32 *) (void *) cairo_image_surface_get_data (image);
  self->stride = cairo_image_surface_get_stride (image) / (int) sizeof (guint32);
  self->clip = (WaveBox){ -origin, 0, cairo_image_surface_get_width (image) / self->scale - origin,
                          cairo_image_surface_get_height (image) / self->scale };
  self->cr = cairo_create (image);
  cairo_translate (self->cr, origin, 0);

  self->layout = pango_cairo_create_layout (self->cr);
  pango_font_description_set_family (font, font_family);
  pango_font_description_set_absolute_size (font, FONT_PIXELS * PANGO_SCALE);
  pango_layout_set_font_description (self->layout, font);
  pango_layout_set_single_paragraph_mode (self->layout, TRUE);
  pango_layout_set_auto_dir (self->layout, FALSE);
  pango_layout_set_ellipsize (self->layout, PANGO_ELLIPSIZE_MIDDLE);
  pango_font_description_free (font);
}

void
wave_canvas_clear (WaveCanvas *self)
{
  g_clear_object (&self->layout);
  g_clear_pointer (&self->cr, cairo_destroy);
  cairo_surface_mark_dirty (self->image);
}

/* Most of what lies under a fill is one colour, so each blend is reused until the colour changes. */
static inline void
blend_run (guint32 *pixels, size_t count, Ink ink)
{
  guint32 under = 0, over = 0;

  blend (&over, ink);
  for (size_t i = 0; i < count; i++) {
    if (ink.keep != 0 && pixels[i] != under) {
      under = over = pixels[i];
      blend (&over, ink);
    }
    pixels[i] = over;
  }
}

void
wave_canvas_fill (WaveCanvas *self, WaveBox box, Colour colour)
{
  WaveBox area = device_box (self, box);

  if (area.left >= area.right || area.top >= area.bottom)
    return;

  Ink ink = ink_new (colour, 1);
  size_t width = area.right - area.left;
  guint32 *first = pixel_at (self, area.left, area.top), *line = first;
  for (int y = area.top; y < area.bottom; y++, line += self->stride) {
    if (ink.keep == 0 && width >= WORTH_COPYING && line != first)
      memcpy (line, first, width * sizeof *line);
    else
      blend_run (line, width, ink);
  }
}

void
wave_canvas_hatch (WaveCanvas *self, WaveBox box, Colour colour)
{
  WaveBox area = device_box (self, box);
  Ink ink = ink_new (colour, 1);

  for (int y = area.top; y < area.bottom; y++)
    for (int x = area.left; x < area.right; x++)
      if ((x + y) % (HATCH_PITCH * self->scale) < self->scale)
        blend (pixel_at (self, x, y), ink);
}

void
wave_canvas_outline (WaveCanvas *self, WaveBox box, Colour colour)
{
  wave_canvas_fill (self, (WaveBox){ box.left, box.top, box.right, box.top + 1 }, colour);
  wave_canvas_fill (self, (WaveBox){ box.left, box.bottom - 1, box.right, box.bottom }, colour);
  wave_canvas_fill (self, (WaveBox){ box.left, box.top + 1, box.left + 1, box.bottom - 1 }, colour);
  wave_canvas_fill (self, (WaveBox){ box.right - 1, box.top + 1, box.right, box.bottom - 1 }, colour);
}

void
wave_canvas_sliver (WaveCanvas *self, int fine_column, double top, double bottom, Colour colour)
{
  WaveBox area = device_box (self, self->clip);
  double from = MAX (top * self->scale, area.top), to = MIN (bottom * self->scale, area.bottom);
  Ink full = ink_new (colour, 1);

  if (fine_column < area.left || fine_column >= area.right || !(from < to))
    return;
  for (int y = (int) from; y < to; y++) {
    double coverage = MIN (y + 1, to) - MAX (y, from);
    blend (pixel_at (self, fine_column, y), coverage < 1 ? ink_new (colour, coverage) : full);
  }
}

void
wave_canvas_dot (WaveCanvas *self, double x, double y, double radius, Colour colour)
{
  WaveBox area = device_box (self, (WaveBox){ (int) floor (x - radius), (int) floor (y - radius),
                                              (int) ceil (x + radius), (int) ceil (y + radius) });

  for (int row = area.top; row < area.bottom; row++) {
    for (int column = area.left; column < area.right; column++) {
      double across = column + 0.5 - x * self->scale, down = row + 0.5 - y * self->scale;
      double coverage = radius * self->scale + 0.5 - sqrt (across * across + down * down);
      if (coverage > 0)
        blend (pixel_at (self, column, row), ink_new (colour, MIN (coverage, 1)));
    }
  }
}

int
wave_canvas_measure (WaveCanvas *self, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  int width;

  pango_layout_set_width (self->layout, -1);
  pango_layout_set_text (self->layout, valid, -1);
  pango_layout_get_pixel_size (self->layout, &width, NULL);
  return width;
}

/* Shows the text that was measured last. */
static void
show_text (WaveCanvas *self, WaveBox box, int x, Colour colour)
{
  int baseline = (box.top + box.bottom + 1) / 2 + FONT_PIXELS / 3;

  cairo_surface_mark_dirty (self->image);
  cairo_save (self->cr);
  cairo_rectangle (self->cr, self->clip.left, self->clip.top, self->clip.right - self->clip.left,
                   self->clip.bottom - self->clip.top);
  cairo_clip (self->cr);
  colour_set (self->cr, colour);
  cairo_move_to (self->cr, x, baseline);
  pango_cairo_show_layout_line (self->cr, pango_layout_get_line_readonly (self->layout, 0));
  cairo_restore (self->cr);
  cairo_surface_flush (self->image);
}

void
wave_canvas_text (WaveCanvas *self, WaveBox box, WaveTextAlign align, const char *text, Colour colour)
{
  int room = box.right - box.left, spare = room - wave_canvas_measure (self, text);

  if (room <= 0)
    return;
  if (spare < 0) {
    pango_layout_set_width (self->layout, room * PANGO_SCALE);
    spare = 0;
  }
  show_text (self, box,
             box.left
               + (align == WAVE_TEXT_LEFT    ? 0
                  : align == WAVE_TEXT_RIGHT ? spare
                                             : spare / 2),
             colour);
}

bool
wave_canvas_label (WaveCanvas *self, WaveBox box, const char *text, Colour colour)
{
  int room = box.right - box.left - 2 * LABEL_PADDING;

  /* Measuring is slow, and most boxes in a crowded row are far too narrow. */
  if (room < g_utf8_strlen (text, -1) * NARROWEST_CHARACTER)
    return false;

  int width = wave_canvas_measure (self, text);
  if (width <= room)
    show_text (self, box, box.left + LABEL_PADDING + (room - width) / 2, colour);
  return width <= room;
}
