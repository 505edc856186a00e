#include "paint/sheet/sheet-export.h"

#include "paint/picture.h"
#include "paint/sheet/sheet-paint.h"

/* Lines and letters are snapped to whole pixels, so vector pictures are painted large and scaled down. */
#define PIXELS_PER_STEP 20.0
#define VECTOR_PIXELS_PER_STEP 48.0
#define POINTS_PER_STEP 12.0
#define MARGIN_STEPS 2.0

/* What cairo’s fixed-point coordinates can take. */
#define LONGEST_PAINTED_SIDE 4e6

typedef struct {
  const Sheet *sheet;
  const Palette *palette;
  SheetViewport viewport;
  double shrink; /* from the viewport's pixels to the picture's units */
} Picture;

static void
add_svg_text (const Picture *self, GString *svg, const Lettering *lettering)
{
  if (lettering->text == NULL)
    return;

  Area shown = sheet_viewport_area (&self->viewport), area = area_shift (lettering->area, -shown.left, -shown.top);
  double step = self->viewport.scale * self->shrink, size = lettering_size (lettering->style) * step;
  double x = lettering->upright ? -area.bottom : area.left,
         y = lettering->upright ? area.left + area.right : area.top + area.bottom;
  g_autofree char *text = g_strconcat (lettering->overbar ? "/" : "", lettering->text, NULL);

  picture_add_text (svg, text, x * step, y * step / 2 + size / 3, size, lettering->upright);
}

static void
add_svg_texts (const Picture *self, GString *svg, const GArray *letterings)
{
  for (guint i = 0; i < letterings->len; i++)
    add_svg_text (self, svg, &g_array_index (letterings, Lettering, i));
}

static void
add_svg_text_layer (GString *svg, const void *data)
{
  const Picture *self = data;
  const Sheet *sheet = self->sheet;

  for (guint i = 0; i < sheet->n_symbols; i++)
    add_svg_texts (self, svg, sheet->symbols[i].letterings);
  for (guint i = 0; i < sheet->n_routes; i++)
    for (guint j = 0; j < sheet->routes[i].labels->len; j++)
      add_svg_text (self, svg, &g_array_index (sheet->routes[i].labels, NetLabel, j).lettering);
  for (guint i = 0; i < sheet->notes->len; i++)
    add_svg_texts (self, svg, g_array_index (sheet->notes, Note, i).letterings);
}

static void
paint (cairo_t *cr, const void *data)
{
  const Picture *self = data;

  sheet_paint (cr, self->sheet, &self->viewport, self->palette, SHEET_NOTHING);
}

bool
sheet_export (const Sheet *sheet, const Palette *palette, double scale, const char *path, GError **error)
{
  Area area = area_grow (sheet_bounds (sheet), MARGIN_STEPS);
  double across = area.right - area.left, down = area.bottom - area.top;
  bool has_pixels = picture_has_pixels (path);
  double pixels = has_pixels ? PIXELS_PER_STEP * scale
                             : fmin (VECTOR_PIXELS_PER_STEP, LONGEST_PAINTED_SIDE / fmax (across, down));
  Picture picture = { sheet,
                      palette,
                      { ceil (across * pixels), ceil (down * pixels), area.left + across / 2, area.top + down / 2,
                        pixels },
                      has_pixels ? 1 : POINTS_PER_STEP * scale / pixels };

  return picture_write_searchable (path, picture.viewport.width, picture.viewport.height, picture.shrink, paint,
                                   add_svg_text_layer, &picture, error);
}
