/* The canvas that writes straight into an image's pixels. */
#include "paint/wave/canvas/wave-canvas.h"
#include "paint/wave/canvas/wave-stamps.h"

#include <string.h>

enum { WORTH_COPYING = 16, QUAD = 4, BLOCK = 8, OPAQUE = 256 };

/* Four pixels or numbers at once, and the same bits as pairs of channels. */
typedef guint32 Quad __attribute__ ((vector_size (16)));
typedef gint32 SignedQuad __attribute__ ((vector_size (16)));
typedef guint16 Channels __attribute__ ((vector_size (16)));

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

/* Four pixels, each at an opacity of its own, with the same result as blend(). */
static inline void
blend_quad (guint32 *pixels, Ink ink, Quad opacities)
{
  Channels take = (Channels) (opacities | opacities << 16), keep = OPAQUE - take, under;

  memcpy (&under, pixels, sizeof under);

  Channels red_blue = (under & 0xff) * keep + (Channels) ((Quad){ 0 } + ink.red_blue) * take;
  Channels green = (under >> 8) * keep + (Channels) ((Quad){ 0 } + (ink.green >> 8)) * take;
  Quad over = (Quad) (red_blue >> 8 | (green & 0xff00)) | 0xff000000;
  memcpy (pixels, &over, sizeof over);
}

/* Likewise for ink_thin(). Only an opaque ink would overflow a channel. */
static inline void
cover_quad (guint32 *pixels, Ink ink, Quad coverages)
{
  blend_quad (pixels, ink,
              ink.opacity == OPAQUE ? coverages : (Quad) ((Channels) coverages * (guint16) ink.opacity >> 8));
}

static inline void
blend_run (guint32 *pixels, int count, Ink ink)
{
  int i = 0;

  for (; i + QUAD <= count; i += QUAD)
    blend_quad (pixels + i, ink, (Quad){ 0 } + ink.opacity);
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
  ptrdiff_t stride = ((const Pixels *) canvas)->stride;
  guint32 *corner = pixel_at (canvas, area.left, area.top);

  if (width < QUAD) {
    for (int x = 0; x < width; x++)
      for (int y = 0; y < area.bottom - area.top; y++)
        corner[y * stride + x] = ink.opacity == OPAQUE ? blend (0, ink) : blend (corner[y * stride + x], ink);
  } else if (ink.opacity == OPAQUE && width >= WORTH_COPYING) {
    blend_run (corner, width, ink);
    repeat_first_line (canvas, area);
  } else {
    for (int y = 0; y < area.bottom - area.top; y++)
      blend_run (corner + y * stride, width, ink);
  }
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

/* Where the pixels of one colour that start at `x` end. */
static inline int
end_of_colour (const guint32 *line, int x, int end)
{
  guint32 colour = line[x];

  for (; x + BLOCK <= end; x += BLOCK) {
    Quad halves[2];
    guint64 differences[2];

    memcpy (halves, line + x, sizeof halves);

    Quad both = (halves[0] ^ colour) | (halves[1] ^ colour);
    memcpy (differences, &both, sizeof both);
    if ((differences[0] | differences[1]) != 0)
      break;
  }
  while (x < end && line[x] == colour)
    x++;
  return x;
}

static inline void
look_up (guint32 *line, ptrdiff_t scale, const guint8 *choices, int column, int end, const guint32 *colours)
{
  for (; scale == 1 && column + QUAD <= end; column += QUAD) {
    const guint8 *four = choices + column;
    Quad quad = { colours[four[0]], colours[four[1]], colours[four[2]], colours[four[3]] };
    memcpy (line + column, &quad, sizeof quad);
  }
  for (; column < end; column++)
    for (int fine = 0; fine < scale; fine++)
      line[column * scale + fine] = colours[choices[column]];
}

/* What lies beneath is long runs of one colour, so the inks are blended once for each run. */
static void
stripes (WaveCanvas *canvas, WaveBox box, const guint8 *choices, const Colour *colours, int n_inks)
{
  WaveBox area = device_box (canvas, box);
  guint32 *line = pixel_at (canvas, 0, area.top), blended[WAVE_MOST_INKS];
  Ink inks[WAVE_MOST_INKS] = { { 0 } };
  int scale = canvas->scale;
  bool opaque = n_inks == WAVE_MOST_INKS;

  for (int i = 0; i < n_inks; i++) {
    inks[i] = ink_new (colours[i]);
    opaque = opaque && inks[i].opacity == OPAQUE;
  }
  for (int column = box.left, end; column < box.right; column = end) {
    guint32 under = line[(ptrdiff_t) column * scale];

    end = opaque ? box.right : (end_of_colour (line, column * scale, area.right) + scale - 1) / scale;
    if (end == column + 1) {
      blended[choices[column]] = blend (under, inks[choices[column]]);
    } else {
      for (int i = 0; i < WAVE_MOST_INKS; i++)
        blended[i] = blend (under, inks[i]);
    }
    look_up (line, scale, choices, column, end, blended);
  }
  repeat_first_line (canvas, area);
}

/* How much of a line of pixels lies above each of four heights, measured from its top in 256ths. */
static inline SignedQuad
share_above (SignedQuad heights)
{
  SignedQuad excess = heights - OPAQUE;

  return (heights & (heights > 0)) - (excess & (excess > 0));
}

static inline void
cover_lines (guint32 *origin, ptrdiff_t stride, int top, int bottom, const int *from, const int *to, Ink ink)
{
  SignedQuad tops[BLOCK / QUAD], bottoms[BLOCK / QUAD];

  memcpy (tops, from, sizeof tops);
  memcpy (bottoms, to, sizeof bottoms);
  for (int y = top; y < bottom; y++)
    for (ptrdiff_t i = 0; i < BLOCK / QUAD; i++)
      cover_quad (origin + y * stride + i * QUAD, ink,
                  (Quad) (share_above (bottoms[i] - y * OPAQUE) - share_above (tops[i] - y * OPAQUE)));
}

/* Heights are in 256ths of a device pixel. A block is painted across, which is much quicker than down. */
static inline void
ribbon_block (guint32 *origin, ptrdiff_t stride, const int *from, const int *to, Ink ink)
{
  int top = G_MAXINT, bottom = 0, shared_top = 0, shared_bottom = G_MAXINT;

  for (int i = 0; i < BLOCK; i++) {
    int empty = -(from[i] == to[i]);

    top = MIN (top, from[i] | (empty & G_MAXINT));
    bottom = MAX (bottom, to[i] & ~empty);
    shared_top = MAX (shared_top, from[i]);
    shared_bottom = MIN (shared_bottom, to[i]);
  }
  top /= OPAQUE;
  shared_top = (shared_top + OPAQUE - 1) / OPAQUE;
  shared_bottom /= OPAQUE;
  if (shared_top < shared_bottom) {
    cover_lines (origin, stride, top, shared_top, from, to, ink);
    for (int y = shared_top; y < shared_bottom; y++)
      blend_run (origin + y * stride, BLOCK, ink);
    top = shared_bottom;
  }
  cover_lines (origin, stride, top, (bottom + OPAQUE - 1) / OPAQUE, from, to, ink);
}

static void
ribbon_column (guint32 *column, ptrdiff_t stride, int from, int to, Ink ink)
{
  for (int y = from / OPAQUE; y * OPAQUE < to; y++)
    column[y * stride] =
      blend (column[y * stride], ink_thin (ink, MIN (to, (y + 1) * OPAQUE) - MAX (from, y * OPAQUE)));
}

static void
ribbon (WaveCanvas *canvas, WaveBox box, const WaveReach *reaches, Colour colour)
{
  WaveBox area = device_box (canvas, box);
  Ink ink = ink_new (colour);
  ptrdiff_t stride = ((const Pixels *) canvas)->stride;
  float steps = (float) (canvas->scale * OPAQUE);

  for (int x = area.left; x < area.right; x += BLOCK) {
    int width = MIN (BLOCK, area.right - x), from[BLOCK], to[BLOCK];
    WaveReach padded[BLOCK] = { { 0 } };
    const WaveReach *block = width == BLOCK ? reaches + x : memcpy (padded, reaches + x, width * sizeof *reaches);

    for (int i = 0; i < BLOCK; i++) {
      int top = CLAMP ((int) (block[i].top * steps), area.top * OPAQUE, area.bottom * OPAQUE);
      int bottom = MIN ((int) (block[i].bottom * steps), area.bottom * OPAQUE);
      from[i] = top;
      to[i] = MAX (top, bottom);
    }
    if (width == BLOCK)
      ribbon_block (pixel_at (canvas, x, 0), stride, from, to, ink);
    else
      for (int i = 0; i < width; i++)
        ribbon_column (pixel_at (canvas, x + i, 0), stride, from[i], to[i], ink);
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
    int i = 0;

    for (; i + QUAD <= end - first; i += QUAD) {
      Quad four = { coverage[i], coverage[i + 1], coverage[i + 2], coverage[i + 3] };
      cover_quad (line + i, ink, four + (four >> 7));
    }
    for (; i < end - first; i++)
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
