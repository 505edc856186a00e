/* The canvas that writes straight into an image's pixels. */
#include "paint/wave-canvas.h"
#include "paint/wave-stamps.h"

#include <string.h>

enum { WORTH_COPYING = 16, OPAQUE = 256 };

typedef struct {
  WaveCanvas canvas;
  cairo_surface_t *image;
  guint32 *origin;
  ptrdiff_t stride;
  WaveStamps *stamps;
} Pixels;

/* A colour ready to blend, two channels at a time. Opacity is out of 256. */
typedef struct {
  guint32 red_blue, green, opacity;
} Ink;

static inline Ink
ink_new (Colour colour)
{
  int red = (int) (colour.red * 255 + 0.5), green = (int) (colour.green * 255 + 0.5),
      blue = (int) (colour.blue * 255 + 0.5);

  return (Ink){ red << 16 | blue, green << 8, (int) (colour.alpha * OPAQUE + 0.5) };
}

static inline Ink
ink_thin (Ink ink, guint32 coverage)
{
  ink.opacity = ink.opacity * coverage / OPAQUE;
  return ink;
}

static inline guint32
blend (guint32 under, Ink ink)
{
  guint32 keep = OPAQUE - ink.opacity;
  guint32 red_blue = ((under & 0xff00ff) * keep + ink.red_blue * ink.opacity) & 0xff00ff00;
  guint32 green = ((under & 0xff00) * keep + ink.green * ink.opacity) & 0xff0000;

  return 0xff000000 | (red_blue | green) >> 8;
}

/* In device pixels. */
static inline guint32 *
pixel_at (const WaveCanvas *canvas, int x, int y)
{
  const Pixels *self = (const Pixels *) canvas;

  return self->origin + y * self->stride + x;
}

static inline WaveBox
device_box (const WaveCanvas *canvas, WaveBox box)
{
  int scale = canvas->scale;

  return (WaveBox){ box.left * scale, box.top * scale, box.right * scale, box.bottom * scale };
}

static void
repeat_first_line (const WaveCanvas *canvas, WaveBox area)
{
  for (int y = area.top + 1; y < area.bottom; y++)
    memcpy (pixel_at (canvas, area.left, y), pixel_at (canvas, area.left, area.top),
            (area.right - area.left) * sizeof (guint32));
}

static void
fill (WaveCanvas *canvas, WaveBox box, Colour colour)
{
  WaveBox area = device_box (canvas, box);
  Ink ink = ink_new (colour);
  int width = area.right - area.left;
  bool copies = ink.opacity == OPAQUE && width >= WORTH_COPYING;
  guint32 under = 0, over = blend (under, ink);

  /* Most of what lies under a fill is one colour, so each blend is reused until the colour changes. */
  for (int y = area.top; y < (copies ? area.top + 1 : area.bottom); y++) {
    guint32 *line = pixel_at (canvas, area.left, y);
    for (int i = 0; i < width; i++) {
      if (ink.opacity != OPAQUE && line[i] != under)
        over = blend (under = line[i], ink);
      line[i] = over;
    }
  }
  if (copies)
    repeat_first_line (canvas, area);
}

static void
hatch (WaveCanvas *canvas, WaveBox box, Colour colour)
{
  WaveBox area = device_box (canvas, box);
  Ink ink = ink_new (colour);
  int scale = canvas->scale, pitch = WAVE_HATCH_PITCH * scale;

  for (int y = area.top; y < area.bottom; y++) {
    guint32 *line = pixel_at (canvas, 0, y);
    for (int start = area.left - (area.left + y) % pitch; start < area.right; start += pitch)
      for (int x = MAX (start, area.left); x < MIN (start + scale, area.right); x++)
        line[x] = blend (line[x], ink);
  }
}

static void
stripes (WaveCanvas *canvas, WaveBox box, const guint8 *choices, const Colour *colours, int n_inks)
{
  WaveBox area = device_box (canvas, box);
  guint32 *line = pixel_at (canvas, 0, area.top);
  Ink inks[WAVE_MOST_INKS] = { { 0 } };
  ptrdiff_t scale = canvas->scale;

  for (int i = 0; i < n_inks; i++)
    inks[i] = ink_new (colours[i]);
  for (int fine = 0; fine < scale; fine++)
    for (int column = box.left; column < box.right; column++)
      line[column * scale + fine] = blend (line[column * scale + fine], inks[choices[column]]);
  repeat_first_line (canvas, area);
}

/* Heights are in 256ths of a device pixel. */
static inline void
sliver (guint32 *column, ptrdiff_t stride, int from, int to, Ink ink)
{
  int first = from / OPAQUE, last = (to - 1) / OPAQUE;
  guint32 *pixel = column + first * stride, under = 0, over = blend (under, ink);

  *pixel = blend (*pixel, ink_thin (ink, MIN (to, (first + 1) * OPAQUE) - from));
  if (first == last)
    return;
  for (pixel += stride; ++first < last; pixel += stride) {
    if (ink.opacity != OPAQUE && *pixel != under)
      over = blend (under = *pixel, ink);
    *pixel = over;
  }
  *pixel = blend (*pixel, ink_thin (ink, to - last * OPAQUE));
}

static void
ribbon (WaveCanvas *canvas, WaveBox box, const WaveReach *reaches, Colour colour)
{
  WaveBox area = device_box (canvas, box);
  Ink ink = ink_new (colour);
  float steps = (float) (canvas->scale * OPAQUE);

  for (int x = area.left; x < area.right; x++) {
    if (!(reaches[x].top < reaches[x].bottom))
      continue;

    int from = MAX ((int) (reaches[x].top * steps), area.top * OPAQUE);
    int to = MIN ((int) (reaches[x].bottom * steps), area.bottom * OPAQUE);
    if (from < to)
      sliver (pixel_at (canvas, x, 0), ((const Pixels *) canvas)->stride, from, to, ink);
  }
}

static void
specks (WaveCanvas *canvas, int column, const float *heights, int n, Colour colour)
{
  WaveBox area = device_box (canvas, canvas->clip);
  Ink ink = ink_new (colour);
  int scale = canvas->scale;

  for (int dy = 0; dy < scale; dy++) {
    for (int dx = 0; dx < scale; dx++) {
      for (int i = 0; i < n; i++) {
        int y = (int) (heights[i] * (float) scale) - scale / 2 + dy;
        if (y >= area.top && y < area.bottom) {
          guint32 *pixel = pixel_at (canvas, column * scale + dx, y);
          *pixel = blend (*pixel, ink);
        }
      }
    }
  }
}

static void
press (WaveCanvas *canvas, const WaveStamp *stamp, int x, int y, Ink ink)
{
  WaveBox area = device_box (canvas, canvas->clip);
  int left = x + stamp->left, top = y + stamp->top;
  int first = MAX (area.left - left, 0), end = MIN (area.right - left, stamp->width);

  for (int row = MAX (area.top - top, 0); row < MIN (area.bottom - top, stamp->height) && first < end; row++) {
    const guint8 *coverage = stamp->coverage + (ptrdiff_t) row * stamp->width + first;
    guint32 *line = pixel_at (canvas, left + first, top + row);
    for (int i = 0; i < end - first; i++)
      line[i] = blend (line[i], ink_thin (ink, coverage[i] + (coverage[i] >> 7)));
  }
}

static void
mark (WaveCanvas *canvas, WaveMark shape, double x, double y, Colour colour)
{
  press (canvas, wave_stamps_mark (((Pixels *) canvas)->stamps, shape), (int) (x * canvas->scale),
         (int) (y * canvas->scale), ink_new (colour));
}

static int
measure (WaveCanvas *canvas, const char *text)
{
  int width = 0;

  while (*text != '\0')
    width += wave_stamps_next (((Pixels *) canvas)->stamps, &text)->advance;
  return (width + canvas->scale - 1) / canvas->scale;
}

static void
write_text (WaveCanvas *canvas, int x, int baseline, const char *text, Colour colour)
{
  Ink ink = ink_new (colour);

  for (x *= canvas->scale; *text != '\0';) {
    const WaveStamp *stamp = wave_stamps_next (((Pixels *) canvas)->stamps, &text);
    press (canvas, stamp, x, baseline * canvas->scale, ink);
    x += stamp->advance;
  }
}

static void
finish (WaveCanvas *canvas)
{
  cairo_surface_mark_dirty (((Pixels *) canvas)->image);
}

WaveCanvas *
wave_canvas_new_pixels (cairo_surface_t *image, int origin, const char *font_family)
{
  static const WaveBackEnd back_end = { fill, hatch, stripes, ribbon, specks, mark, measure, write_text, finish };
  Pixels *self = g_new (Pixels, 1);
  double scale, scale_y;

  cairo_surface_get_device_scale (image, &scale, &scale_y);
  cairo_surface_flush (image);
  *self =
    (Pixels){ .canvas = { &back_end, (int) scale },
              .image = image,
              .origin = (guint32 *) (void *) cairo_image_surface_get_data (image) + (ptrdiff_t) (origin * scale),
              .stride = cairo_image_surface_get_stride (image) / (int) sizeof (guint32),
              .stamps = wave_stamps_get (font_family, (int) scale) };
  return &self->canvas;
}
