#include "paint/wave/canvas/wave-stamps.h"

#include <stdbool.h>
#include <string.h>

enum { N_ASCII = 128, MOST_KEPT = 2048, LONGEST_CHARACTER = 6 };

struct WaveStamps {
  char *font_family;
  int scale;
  PangoLayout *layout;
  WaveStamp *marks[WAVE_N_MARKS];
  WaveStamp *ascii[N_ASCII];
  GHashTable *others; /* by their text */
};

static void
stamps_free (void *data)
{
  WaveStamps *self = data;

  for (int i = 0; i < WAVE_N_MARKS; i++)
    g_free (self->marks[i]);
  for (int i = 0; i < N_ASCII; i++)
    g_free (self->ascii[i]);
  g_hash_table_unref (self->others);
  g_object_unref (self->layout);
  g_free (self->font_family);
  g_free (self);
}

static cairo_t *
start_mask (PangoRectangle area)
{
  cairo_surface_t *mask = cairo_image_surface_create (CAIRO_FORMAT_A8, area.width, area.height);
  cairo_t *cr = cairo_create (mask);

  cairo_surface_destroy (mask);
  cairo_translate (cr, -area.x, -area.y);
  return cr;
}

/* A mask that cairo could not make has no height, and gives a blank stamp. */
static WaveStamp *
finish_mask (cairo_t *cr, PangoRectangle area, int advance)
{
  cairo_surface_t *mask = cairo_get_target (cr);
  int height = area.width > 0 ? cairo_image_surface_get_height (mask) : 0;
  WaveStamp *stamp = g_malloc (sizeof *stamp + (size_t) area.width * height);

  *stamp = (WaveStamp){ area.x, area.y, area.width, height, advance };
  cairo_surface_flush (mask);
  for (ptrdiff_t y = 0; y < height; y++)
    memcpy (stamp->coverage + y * area.width,
            cairo_image_surface_get_data (mask) + y * cairo_image_surface_get_stride (mask), area.width);
  cairo_destroy (cr);
  return stamp;
}

static WaveStamps *
stamps_new (const char *font_family, int scale)
{
  WaveStamps *self = g_new0 (WaveStamps, 1);
  cairo_t *cr = start_mask ((PangoRectangle){ 0, 0, 1, 1 });
  cairo_font_options_t *options = cairo_font_options_create ();

  self->font_family = g_strdup (font_family);
  self->scale = scale;
  self->layout = wave_lettering_new (cr, font_family, scale);
  self->others = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  cairo_font_options_set_antialias (options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options (pango_layout_get_context (self->layout), options);
  cairo_font_options_destroy (options);
  cairo_destroy (cr);
  return self;
}

WaveStamps *
wave_stamps_get (const char *font_family, int scale)
{
  static GPrivate kept = G_PRIVATE_INIT (stamps_free);
  WaveStamps *self = g_private_get (&kept);

  if (self == NULL || self->scale != scale || g_strcmp0 (self->font_family, font_family) != 0
      || g_hash_table_size (self->others) > MOST_KEPT) {
    self = stamps_new (font_family, scale);
    g_private_replace (&kept, self);
  }
  return self;
}

/* Blank pixels around a mark would cost as much to paint as the rest. */
static PangoRectangle
mark_area (WaveMark mark, int scale)
{
  int reach = (mark <= WAVE_MARK_DOT         ? 1
               : mark == WAVE_MARK_LARGE_DOT ? 2
                                             : WAVE_MARK_REACH - 1)
                * scale
              + scale / 2;

  return (PangoRectangle){ -reach, -reach, 2 * reach + 1, 2 * reach + 1 };
}

const WaveStamp *
wave_stamps_mark (WaveStamps *self, WaveMark mark)
{
  if (self->marks[mark] == NULL) {
    PangoRectangle area = mark_area (mark, self->scale);
    cairo_t *cr = start_mask (area);
    double centre = self->scale % 2 / 2.0;

    cairo_translate (cr, centre, centre);
    cairo_scale (cr, self->scale, self->scale);
    wave_mark_draw (cr, mark);
    self->marks[mark] = finish_mask (cr, area, 0);
  }
  return self->marks[mark];
}

static WaveStamp *
stamp_text (WaveStamps *self, const char *text)
{
  int advance = wave_lettering_set (self->layout, text);
  PangoLayoutLine *line = pango_layout_get_line_readonly (self->layout, 0);
  PangoRectangle area;

  pango_layout_line_get_pixel_extents (line, &area, NULL);

  cairo_t *cr = start_mask (area);
  cairo_move_to (cr, 0, 0);
  pango_cairo_show_layout_line (cr, line);
  return finish_mask (cr, area, advance);
}

/* Latin letters, punctuation and symbols look the same whatever their neighbours. */
static bool
stands_alone (const char *text)
{
  gunichar c = (guchar) *text < N_ASCII ? (gunichar) *text : g_utf8_get_char_validated (text, -1);

  return c < 0x300 || (c >= 0x2010 && c < 0x2028) || (c >= 0x2190 && c < 0x2800);
}

const WaveStamp *
wave_stamps_next (WaveStamps *self, const char **text)
{
  const char *start = *text;
  guchar first = (guchar) *start;
  bool alone = stands_alone (start) && stands_alone (g_utf8_next_char (start));
  char character[LONGEST_CHARACTER + 1] = "";

  *text = alone ? g_utf8_next_char (start) : start + strlen (start);
  if (alone && first < N_ASCII && self->ascii[first] != NULL)
    return self->ascii[first];
  if (alone)
    start = memcpy (character, start, *text - start);
  if (alone && first < N_ASCII)
    return self->ascii[first] = stamp_text (self, start);

  WaveStamp *stamp = g_hash_table_lookup (self->others, start);
  if (stamp == NULL) {
    stamp = stamp_text (self, start);
    g_hash_table_insert (self->others, g_strdup (start), stamp);
  }
  return stamp;
}
