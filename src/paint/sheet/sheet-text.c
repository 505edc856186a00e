#include "paint/sheet/sheet-text.h"

#include "paint/font.h"

#include <pango/pangocairo.h>
#include <string.h>

#define FAMILIES "Cantarell, DejaVu Sans Condensed, sans-serif"
#define SMALLEST_PIXELS 3.5
#define CAPITAL_HEIGHT 0.7 /* times the size */
#define OVERBAR_HEIGHT 0.82
#define OVERRUN 0.25 /* steps by which letters may pass the room that the sheet gives them */
#define MOST_REMEMBERED 8000

/* Shaping costs far more than drawing, so each thread keeps its layouts for as long as the scale stays. */
typedef struct {
  PangoContext *context;
  double scale;
  GHashTable *shaped[N_LETTERING_STYLES]; /* text -> Shaped */
} Typesetter;

typedef struct {
  PangoLayout *layout;
  double size, width; /* in pixels */
} Shaped;

static void
free_shaped (void *data)
{
  g_object_unref (((Shaped *) data)->layout);
  g_free (data);
}

static void
free_typesetter (void *data)
{
  Typesetter *self = data;

  for (int i = 0; i < N_LETTERING_STYLES; i++)
    g_hash_table_unref (self->shaped[i]);
  g_object_unref (self->context);
  g_free (self);
}

static Typesetter *
get_typesetter (void)
{
  static GPrivate current = G_PRIVATE_INIT (free_typesetter);
  Typesetter *self = g_private_get (&current);

  if (self != NULL)
    return self;

  self = g_new0 (Typesetter, 1);
  self->context = pango_font_map_create_context (pango_cairo_font_map_get_default ());
  for (int i = 0; i < N_LETTERING_STYLES; i++)
    self->shaped[i] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_shaped);

  /* Coloured fringes would be wrong on upright text and in saved pictures. */
  cairo_font_options_t *options = cairo_font_options_create ();
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_SLIGHT);
  pango_cairo_context_set_font_options (self->context, options);
  cairo_font_options_destroy (options);

  g_private_set (&current, self);
  return self;
}

/* In half pixels, so that zooming loads few fonts. */
static void
set_size (Shaped *shaped, LetteringStyle style, double pixels)
{
  int width;

  shaped->size = floor (2 * pixels) / 2;
  font_set (shaped->layout, FAMILIES, shaped->size, lettering_is_bold (style));
  pango_layout_get_size (shaped->layout, &width, NULL);
  shaped->width = pango_units_to_double (width);
}

/* Letters fall on whole pixels, which all but closes the spaces in small text. */
static void
widen_spaces (PangoLayout *layout, const char *text)
{
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  for (const char *space = strchr (text, ' '); space != NULL; space = strchr (space + 1, ' ')) {
    PangoAttribute *spacing = pango_attr_letter_spacing_new (PANGO_SCALE);
    spacing->start_index = space - text;
    spacing->end_index = spacing->start_index + 1;
    pango_attr_list_insert (attributes, spacing);
  }
  pango_layout_set_attributes (layout, attributes);
}

static double
room_for (const Lettering *lettering)
{
  Area area = lettering->area;

  return lettering->upright ? area.bottom - area.top : area.right - area.left;
}

static const Shaped *
shape (const Lettering *lettering, double scale)
{
  Typesetter *self = get_typesetter ();
  GHashTable *table = self->shaped[lettering->style];

  if (self->scale != scale || g_hash_table_size (table) > MOST_REMEMBERED)
    for (int i = 0; i < N_LETTERING_STYLES; i++)
      g_hash_table_remove_all (self->shaped[i]);
  self->scale = scale;

  Shaped *shaped = g_hash_table_lookup (table, lettering->text);
  if (shaped != NULL)
    return shaped;

  shaped = g_new0 (Shaped, 1);
  shaped->layout = pango_layout_new (self->context);
  pango_layout_set_single_paragraph_mode (shaped->layout, true);
  pango_layout_set_text (shaped->layout, lettering->text, -1);
  widen_spaces (shaped->layout, lettering->text);
  set_size (shaped, lettering->style, lettering_size (lettering->style) * scale);
  while (shaped->width > (room_for (lettering) + OVERRUN) * scale && shaped->size > SMALLEST_PIXELS)
    set_size (shaped, lettering->style, 0.97 * shaped->size);
  g_hash_table_insert (table, g_strdup (lettering->text), shaped);
  return shaped;
}

/* From the left end of the baseline. */
static void
show (const SheetPen *pen, const Shaped *shaped, bool overbar, double x, double y)
{
  cairo_move_to (pen->cr, x, y);
  pango_cairo_show_layout_line (pen->cr, pango_layout_get_line_readonly (shaped->layout, 0));
  cairo_new_path (pen->cr);
  if (overbar) {
    double thickness = fmax (1, round (shaped->size / 16));
    double rise = fmax (round (CAPITAL_HEIGHT * shaped->size) + 1, round (OVERBAR_HEIGHT * shaped->size));
    cairo_rectangle (pen->cr, x, y - rise - thickness, shaped->width, thickness);
    cairo_fill (pen->cr);
  }
}

void
sheet_text_paint (const SheetPen *pen, const Lettering *lettering, Colour colour)
{
  if (lettering->text == NULL || lettering_size (lettering->style) * pen->scale < SMALLEST_PIXELS
      || !area_meets (lettering->area, pen->visible))
    return;

  const Shaped *shaped = shape (lettering, pen->scale);
  Area area = lettering->area;
  double indent = (room_for (lettering) * pen->scale - shaped->width) * lettering->alignment / ALIGN_END;
  double drop = CAPITAL_HEIGHT * shaped->size / 2;

  colour_set (pen->cr, colour);
  if (lettering->upright) {
    cairo_save (pen->cr);
    cairo_translate (pen->cr, round (sheet_pen_x (pen, (area.left + area.right) / 2) + drop),
                     pen->origin_y + round (area.bottom * pen->scale - indent));
    cairo_rotate (pen->cr, -G_PI_2);
    show (pen, shaped, lettering->overbar, 0, 0);
    cairo_restore (pen->cr);
  } else {
    show (pen, shaped, lettering->overbar, pen->origin_x + round (area.left * pen->scale + indent),
          round (sheet_pen_y (pen, (area.top + area.bottom) / 2) + drop));
  }
}

void
sheet_text_paint_all (const SheetPen *pen, const GArray *letterings)
{
  for (guint i = 0; i < letterings->len; i++) {
    const Lettering *lettering = &g_array_index (letterings, Lettering, i);
    bool dim = lettering->style == LETTERING_NUMBER || lettering->style == LETTERING_NOTE;
    Colour colour = lettering->style == LETTERING_VALUE ? pen->palette->analog : pen->palette->text;

    sheet_text_paint (pen, lettering, dim ? pen->palette->dim_text : colour);
  }
}
