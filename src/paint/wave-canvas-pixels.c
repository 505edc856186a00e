/* The canvas that writes straight into an image's pixels. */
#include "paint/wave-canvas.h"
#include "paint/wave-stamps.h"

#include <string.h>

enum { WORTH_COPYING = 16, BLOCK = 8, OPAQUE = 256 };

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
  guint32 red = (guint32) (colour.red * 255 + 0.5), green = (guint32) (colour.green * 255 + 0.5),
          blue = (guint32) (colour.blue * 255 + 0.5), opacity = (guint32) (colour.alpha * OPAQUE + 0.5);

  return (Ink){ red << 16 | blue, green << 8, opacity };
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

/* Four pixels at once, with the same result as blend(). */
static inline void
blend_run (guint32 *pixels, int count, Ink ink)
{
  typedef guint16 Channels __attribute__ ((vector_size (16)));
  typedef guint32 Quad __attribute__ ((vector_size (16)));
  Channels red_blue = (Channels) ((Quad){ 0 } + ink.red_blue * ink.opacity);
  Channels green = (Channels) ((Quad){ 0 } + (ink.green >> 8) * ink.opacity);
  guint16 keep = (guint16) (OPAQUE - ink.opacity);
  int i = 0;

  for (; i + 4 <= count; i += 4) {
    Channels under;
    memcpy (&under, pixels + i, sizeof under);

    Quad over =
      (Quad) (((under & 0xff) * keep + red_blue) >> 8 | (((under >> 8) * keep + green) & 0xff00)) | 0xff000000;
    memcpy (pixels + i, &over, sizeof over);
  }
  for (; i < count; i++)
    pixels[i] = blend (pixels[i], ink);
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

  for (int y = area.top; y < (copies ? area.top + 1 : area.bottom); y++)
    blend_run (pixel_at (canvas, area.left, y), width, ink);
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

/* What lies beneath is long runs of one colour, so the inks are blended once for each run. */
static void
stripes (WaveCanvas *canvas, WaveBox box, const guint8 *choices, const Colour *colours, int n_inks)
{
  WaveBox area = device_box (canvas, box);
  guint32 *line = pixel_at (canvas, 0, area.top), blended[WAVE_MOST_INKS];
  Ink inks[WAVE_MOST_INKS] = { { 0 } };
  ptrdiff_t scale = canvas->scale;
  bool opaque = n_inks == WAVE_MOST_INKS;

  for (int i = 0; i < n_inks; i++) {
    inks[i] = ink_new (colours[i]);
    opaque = opaque && inks[i].opacity == OPAQUE;
  }
  for (int column = box.left; column < box.right;) {
    guint32 under = line[column * scale];
    for (int i = 0; i < WAVE_MOST_INKS; i++)
      blended[i] = i < n_inks ? blend (under, inks[i]) : under;
    for (; column < box.right && (line[column * scale] == under || opaque); column++)
      line[column * scale] = blended[choices[column]];
  }
  for (int fine = 1; fine < scale; fine++)
    for (int column = box.left; column < box.right; column++)
      line[column * scale + fine] = line[column * scale];
  repeat_first_line (canvas, area);
}

/* Heights are in 256ths of a device pixel. */
static inline void
sliver (guint32 *column, ptrdiff_t stride, int from, int to, Ink ink)
{
  if (from >= to)
    return;

  int first = from >> 8, last = (to - 1) >> 8;
  guint32 *pixel = column + first * stride;
  *pixel = blend (*pixel, ink_thin (ink, MIN (to, (first + 1) * OPAQUE) - from));
  if (first == last)
    return;
  for (pixel += stride; ++first < last; pixel += stride)
    *pixel = blend (*pixel, ink);
  *pixel = blend (*pixel, ink_thin (ink, to - last * OPAQUE));
}

/* The lines that all of a few columns fill are painted across, which is much quicker than down. */
static inline void
ribbon_block (const WaveCanvas *canvas, WaveBox area, const WaveReach *reaches, Ink ink)
{
  ptrdiff_t stride = ((const Pixels *) canvas)->stride;
  guint32 *origin = pixel_at (canvas, area.left, 0);
  float steps = (float) (canvas->scale * OPAQUE);
  int width = area.right - area.left, from[BLOCK], to[BLOCK], shared_top = area.top, shared_bottom = area.bottom;

  for (int i = 0; i < width; i++) {
    from[i] = MAX ((int) (reaches[i].top * steps), area.top * OPAQUE);
    to[i] = MIN ((int) (reaches[i].bottom * steps), area.bottom * OPAQUE);
    shared_top = MAX (shared_top, (from[i] + OPAQUE - 1) >> 8);
    shared_bottom = MIN (shared_bottom, to[i] / OPAQUE);
  }
  for (int y = shared_top; y < shared_bottom; y++)
    blend_run (origin + y * stride, width, ink);
  for (int i = 0; i < width; i++) {
    sliver (origin + i, stride, from[i], shared_top < shared_bottom ? shared_top * OPAQUE : to[i], ink);
    if (shared_top < shared_bottom)
      sliver (origin + i, stride, shared_bottom * OPAQUE, to[i], ink);
  }
}

static void
ribbon (WaveCanvas *canvas, WaveBox box, const WaveReach *reaches, Colour colour)
{
  WaveBox area = device_box (canvas, box);
  Ink ink = ink_new (colour);

  for (int x = area.left; x < area.right; x += BLOCK)
    ribbon_block (canvas, (WaveBox){ x, area.top, MIN (x + BLOCK, area.right), area.bottom }, reaches + x, ink);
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
