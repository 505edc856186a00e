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

static cairo_status_t
append_bytes (void *content, const unsigned char *bytes, unsigned int length)
{
  g_string_append_len (content, (const char *) bytes, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
create_surface (const Picture *self, GString *content)
{
  double width = self->viewport.width * self->shrink, height = self->viewport.height * self->shrink;

  if (self->format == FORMAT_PNG)
    return cairo_image_surface_create (CAIRO_FORMAT_RGB24, (int) width, (int) height);
  if (self->format == FORMAT_PDF)
    return cairo_pdf_surface_create_for_stream (append_bytes, content, width, height);
  return cairo_svg_surface_create_for_stream (append_bytes, content, width, height);
}

static void
add_svg_text (const Picture *self, GString *svg, const Lettering *lettering)
{
  if (lettering->text == NULL)
    return;

  Area shown = sheet_viewport_area (&self->viewport), area = area_shift (lettering->area, -shown.left, -shown.top);
  double step = self->viewport.scale * self->shrink, size = lettering_size (lettering->style) * step;
  double x = lettering->upright ? -area.bottom : area.left,
         y = lettering->upright ? area.left + area.right : area.top + area.bottom;
  g_autoptr (GString) text = g_string_new (lettering->overbar ? "/" : "");

  /* XML has no way to write most control characters. */
  for (const char *c = lettering->text; *c != '\0'; c = g_utf8_next_char (c))
    g_string_append_unichar (text, g_unichar_isprint (g_utf8_get_char (c)) ? g_utf8_get_char (c) : ' ');
  g_autofree char *escaped = g_markup_escape_text (text->str, -1);
  g_string_append_printf (svg, "<text x=\"%ld\" y=\"%ld\" font-size=\"%ld\"%s>%s</text>\n", lround (x * step),
                          lround (y * step / 2 + size / 3), lround (size),
                          lettering->upright ? " transform=\"rotate(-90)\"" : "", escaped);
}

static void
add_svg_texts (const Picture *self, GString *svg, const GArray *letterings)
{
  for (guint i = 0; i < letterings->len; i++)
    add_svg_text (self, svg, &g_array_index (letterings, Lettering, i));
}

/* cairo writes letters as outlines, which look the same without the font. Unseen text over them can be searched. */
static void
add_svg_text_layer (const Picture *self, GString *svg)
{
  const Sheet *sheet = self->sheet;

  g_string_truncate (svg, (size_t) (g_strrstr (svg->str, "</svg>") - svg->str));
  g_string_append (svg, "<g fill-opacity=\"0\" font-family=\"Cantarell, sans-serif\">\n");
  for (guint i = 0; i < sheet->n_symbols; i++)
    add_svg_texts (self, svg, sheet->symbols[i].letterings);
  for (guint i = 0; i < sheet->n_routes; i++)
    for (guint j = 0; j < sheet->routes[i].labels->len; j++)
      add_svg_text (self, svg, &g_array_index (sheet->routes[i].labels, NetLabel, j).lettering);
  for (guint i = 0; i < sheet->notes->len; i++)
    add_svg_texts (self, svg, g_array_index (sheet->notes, Note, i).letterings);
  g_string_append (svg, "</g>\n</svg>\n");
}

static cairo_status_t
paint_picture (const Picture *self, GString *content)
{
  cairo_surface_t *surface = create_surface (self, content);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, self->shrink, self->shrink);
  sheet_paint (cr, self->sheet, &self->viewport, self->palette, SHEET_NOTHING);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && self->format == FORMAT_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, content);
  cairo_surface_finish (surface);
  status = status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  return status;
}

static bool
write_picture (FILE *stream, const void *data, GError **error)
{
  const Picture *self = data;
  g_autoptr (GString) content = g_string_new (NULL);
  cairo_status_t status = paint_picture (self, content);

  if (status != CAIRO_STATUS_SUCCESS)
    return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot make the picture: %s. Try a smaller scale or another format."),
                 cairo_status_to_string (status));
  if (self->format == FORMAT_SVG)
    add_svg_text_layer (self, content);
  fwrite (content->str, 1, content->len, stream);
  return true;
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
