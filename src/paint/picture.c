#include "paint/picture.h"

#include "base/files.h"
#include "base/i18n.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

/* What cairo and PDF readers can take, and what fits in memory. */
#define LONGEST_PNG_SIDE 32767.0
#define MOST_PNG_PIXELS 1e8
#define LONGEST_PAGE_POINTS 14399.0

typedef enum { FORMAT_SVG, FORMAT_PDF, FORMAT_PNG, FORMAT_UNKNOWN } Format;

typedef struct {
  Format format;
  double width, height; /* already scaled */
  double scale;
  PicturePainter paint;
  PictureTexts add_texts;
  const void *data;
} Job;

static Format
find_format (const char *path)
{
  static const char *const extensions[FORMAT_UNKNOWN] = { ".svg", ".pdf", ".png" };
  const char *extension = strrchr (path, '.');

  for (Format format = 0; extension != NULL && format < FORMAT_UNKNOWN; format++)
    if (g_ascii_strcasecmp (extension, extensions[format]) == 0)
      return format;
  return FORMAT_UNKNOWN;
}

bool
picture_has_pixels (const char *path)
{
  return find_format (path) == FORMAT_PNG;
}

bool
picture_check_path (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  if (find_format (path) == FORMAT_UNKNOWN)
    return FAIL (error, ERROR_USAGE, _ ("“%s” names no format of picture. End the name with .svg, .pdf or .png."),
                 name);
  return files_check_writable (path, error);
}

static cairo_status_t
append_bytes (void *content, const unsigned char *bytes, unsigned int length)
{
  g_string_append_len (content, (const char *) bytes, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *
create_surface (const Job *job, GString *content)
{
  if (job->format == FORMAT_PNG)
    return cairo_image_surface_create (CAIRO_FORMAT_RGB24, MAX (1, (int) job->width), MAX (1, (int) job->height));
  if (job->format == FORMAT_PDF)
    return cairo_pdf_surface_create_for_stream (append_bytes, content, job->width, job->height);
  return cairo_svg_surface_create_for_stream (append_bytes, content, job->width, job->height);
}

static cairo_status_t
paint_job (const Job *job, GString *content)
{
  cairo_surface_t *surface = create_surface (job, content);
  cairo_t *cr = cairo_create (surface);

  cairo_scale (cr, job->scale, job->scale);
  job->paint (cr, job->data);
  cairo_status_t status = cairo_status (cr);
  cairo_destroy (cr);
  if (status == CAIRO_STATUS_SUCCESS && job->format == FORMAT_PNG)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, content);
  cairo_surface_finish (surface);
  status = status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  return status;
}

void
picture_add_text (GString *svg, const char *text, double x, double baseline, double size, bool upright)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GString) printable = g_string_new (NULL);

  /* XML has no way to write most control characters. */
  for (const char *c = valid; *c != '\0'; c = g_utf8_next_char (c))
    g_string_append_unichar (printable, g_unichar_isprint (g_utf8_get_char (c)) ? g_utf8_get_char (c) : ' ');
  g_autofree char *escaped = g_markup_escape_text (printable->str, -1);
  g_string_append_printf (svg, "<text x=\"%ld\" y=\"%ld\" font-size=\"%ld\"%s>%s</text>\n", lround (x),
                          lround (baseline), lround (size), upright ? " transform=\"rotate(-90)\"" : "", escaped);
}

static void
add_text_layer (const Job *job, GString *svg)
{
  g_string_truncate (svg, (size_t) (g_strrstr (svg->str, "</svg>") - svg->str));
  g_string_append (svg, "<g fill-opacity=\"0\" font-family=\"Cantarell, sans-serif\">\n");
  job->add_texts (svg, job->data);
  g_string_append (svg, "</g>\n</svg>\n");
}

static bool
write_job (FILE *stream, const void *data, GError **error)
{
  const Job *job = data;
  g_autoptr (GString) content = g_string_new (NULL);
  cairo_status_t status = paint_job (job, content);

  if (status != CAIRO_STATUS_SUCCESS)
    return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot make the picture: %s. Try a smaller scale or another format."),
                 cairo_status_to_string (status));
  if (job->format == FORMAT_SVG && job->add_texts != NULL)
    add_text_layer (job, content);
  fwrite (content->str, 1, content->len, stream);
  return true;
}

bool
picture_write_searchable (const char *path, double width, double height, double scale, PicturePainter paint,
                          PictureTexts add_texts, const void *data, GError **error)
{
  Format format = find_format (path);

  if (format == FORMAT_PDF)
    scale = fmin (scale, LONGEST_PAGE_POINTS / fmax (width, height));

  Job job = { format, width * scale, height * scale, scale, paint, add_texts, data };
  if (!picture_check_path (path, error))
    return false;
  if (format == FORMAT_PNG
      && (fmax (job.width, job.height) > LONGEST_PNG_SIDE || job.width * job.height > MOST_PNG_PIXELS))
    return FAIL (error, ERROR_LIMIT,
                 _ ("A PNG of %.0f by %.0f pixels is over the limit of 32767 a side and 100 million in all. Export "
                    "as SVG or PDF, or at a smaller scale."),
                 job.width, job.height);
  return files_replace (path, write_job, &job, error);
}

bool
picture_write (const char *path, double width, double height, double scale, PicturePainter paint, const void *data,
               GError **error)
{
  return picture_write_searchable (path, width, height, scale, paint, NULL, data, error);
}
