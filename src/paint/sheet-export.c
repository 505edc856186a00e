#include "paint/sheet-export.h"

#include "base/files.h"
#include "base/i18n.h"
#include "paint/sheet-paint.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <string.h>

/* Lines and letters are snapped to whole pixels, so vector pictures are painted large and scaled down. */
#define PIXELS_PER_STEP 20.0
#define VECTOR_PIXELS_PER_STEP 48.0
#define POINTS_PER_STEP 12.0
#define MARGIN_STEPS 2.0

/* What cairo and PDF readers can take, and what fits in memory. */
#define LONGEST_PNG_SIDE 32767.0
#define MOST_PNG_PIXELS 1e8
#define LONGEST_PAGE_POINTS 14400.0
#define LONGEST_PAINTED_SIDE 4e6

typedef enum { FORMAT_SVG, FORMAT_PDF, FORMAT_PNG, N_FORMATS } Format;

typedef struct {
  const Sheet *sheet;
  const Palette *palette;
  Format format;
  SheetViewport viewport;
  double shrink; /* from the viewport's pixels to the picture's units */
} Picture;

/* A failed write shows on the stream, where files_replace() finds its cause. */
static cairo_status_t
write_bytes (void *stream, const unsigned char *bytes, unsigned int length)
{
  fwrite (bytes, 1, length, stream);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
create_surface (const Picture *self, FILE *stream)
{
  double width = self->viewport.width * self->shrink, height = self->viewport.height * self->shrink;

  if (self->format == FORMAT_PNG)
    return cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) width, (int) height);
  if (self->format == FORMAT_PDF)
    return cairo_pdf_surface_create_for_stream (write_bytes, stream, width, height);
  return cairo_svg_surface_create_for_stream (write_bytes, stream, width, height);
}

static bool
write_picture (FILE *stream, const void *data, GError **error)
{
  const Picture *self = data;
  cairo_surface_t *surface = create_surface (self, stream);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, self->shrink, self->shrink);
  sheet_paint (cr, self->sheet, &self->viewport, self->palette, SHEET_NOTHING);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && self->format == FORMAT_PNG)
    status = cairo_surface_write_to_png_stream (surface, write_bytes, stream);
  cairo_surface_finish (surface);
  status = status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  return status == CAIRO_STATUS_SUCCESS
         || FAIL (error, ERROR_UNWRITABLE,
                  _ ("Cannot make the picture: %s. Try a smaller scale or another format."),
                  cairo_status_to_string (status));
}

static bool
find_format (const char *path, Format *format, GError **error)
{
  static const char *const extensions[N_FORMATS] = { ".svg", ".pdf", ".png" };
  const char *extension = strrchr (path, '.');

  for (*format = 0; extension != NULL && *format < N_FORMATS; ++*format)
    if (g_ascii_strcasecmp (extension, extensions[*format]) == 0)
      return true;
  g_autofree char *name = g_filename_display_name (path);
  return FAIL (error, ERROR_USAGE, _ ("“%s” names no format of picture. End the name with .svg, .pdf or .png."),
               name);
}

bool
sheet_export (const Sheet *sheet, const Palette *palette, double scale, const char *path, GError **error)
{
  Picture picture = { .sheet = sheet, .palette = palette, .shrink = 1 };
  Area area = area_grow (sheet_bounds (sheet), MARGIN_STEPS);
  double across = area.right - area.left, down = area.bottom - area.top, longest = fmax (across, down);

  if (!find_format (path, &picture.format, error))
    return false;

  double pixels = picture.format == FORMAT_PNG ? PIXELS_PER_STEP * scale
                                               : fmin (VECTOR_PIXELS_PER_STEP, LONGEST_PAINTED_SIDE / longest);
  picture.viewport = (SheetViewport){ ceil (across * pixels), ceil (down * pixels), area.left + across / 2,
                                      area.top + down / 2, pixels };
  if (picture.format != FORMAT_PNG)
    picture.shrink =
      fmin (POINTS_PER_STEP * scale, picture.format == FORMAT_PDF ? LONGEST_PAGE_POINTS / (longest + 1) : INFINITY)
      / pixels;
  else if (longest * pixels > LONGEST_PNG_SIDE
           || picture.viewport.width * picture.viewport.height > MOST_PNG_PIXELS)
    return FAIL (error, ERROR_LIMIT,
                 _ ("A PNG of %.0f by %.0f pixels is over the limit of 32767 a side and 100 million in all. Export "
                    "as SVG or PDF, or at a smaller scale."),
                 picture.viewport.width, picture.viewport.height);
  return files_replace (path, write_picture, &picture, error);
}
