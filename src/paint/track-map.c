#include "paint/track-map.h"

#include "base/i18n.h"
#include "paint/font.h"
#include "paint/sector-text.h"

#include <pango/pangocairo.h>

/* Shares of the radius. */
#define RINGS_DEPTH 0.56
#define THICKEST_RING 0.36

enum {
  MOST_RINGS = 2,
  SLIVERS_PER_TURN = 100,
  RIM = 4,
  RING_GAP = 2,
  PATTERN_STEP = 4,
  SMALLEST_FONT = 9,
  LARGEST_FONT = 13
};

typedef struct {
  double x, y, radius, thickness;
  SimTime revolution;
  SimTime first_turn;
  int n_rings;
} Rings;

typedef struct {
  cairo_t *cr;
  const TrackMap *map;
  const Palette *palette;
  PangoLayout *text;
  Rings rings;
} MapPen;

static Rings
lay_out (const TrackMap *map)
{
  SimTime revolution = map->revolution > 0 ? map->revolution : MAX (map->duration, 1);
  /* A capture of one revolution usually runs a little over, which is not worth a ring. */
  SimTime n_turns = MAX (map->duration - 1 - revolution / SLIVERS_PER_TURN, 0) / revolution + 1;
  SimTime focus = map->chosen >= 0 ? survey_entry (map->survey, (guint) map->chosen)->from : TIME_NEVER;
  SimTime turn = focus != TIME_NEVER ? MIN (focus / revolution, n_turns - 1) : 0;
  Rings rings = { .x = map->width / 2.0,
                  .y = map->height / 2.0,
                  .radius = MAX (MIN (map->width, map->height) / 2.0 - RIM, 1),
                  .revolution = revolution,
                  .first_turn = turn - turn % MOST_RINGS };

  rings.n_rings = (int) MIN (n_turns - rings.first_turn, MOST_RINGS);
  rings.thickness = rings.radius * fmin (RINGS_DEPTH / rings.n_rings, THICKEST_RING);
  return rings;
}

static SimTime
ring_start (const Rings *self, int ring)
{
  return (self->first_turn + ring) * self->revolution;
}

static double
angle_of (const Rings *self, int ring, SimTime time)
{
  return 2 * G_PI * (double) (time - ring_start (self, ring)) / (double) self->revolution - G_PI / 2;
}

static double
middle_radius (const Rings *self, int ring)
{
  return self->radius - ring * self->thickness - (self->thickness - RING_GAP) / 2;
}

guint
track_map_count_reached (const TrackMap *self)
{
  Rings rings = lay_out (self);

  return survey_count_until (self->survey, ring_start (&rings, rings.n_rings));
}

SimTime
track_map_time_at (const TrackMap *self, double x, double y)
{
  Rings rings = lay_out (self);
  double ring = floor ((rings.radius - hypot (x - rings.x, y - rings.y)) / rings.thickness);
  double share = fmod (atan2 (x - rings.x, rings.y - y) / (2 * G_PI) + 1, 1);

  if (ring < 0 || ring >= rings.n_rings)
    return TIME_NEVER;

  SimTime time = ring_start (&rings, (int) ring) + llround (share * (double) rings.revolution);
  return time <= self->duration ? time : TIME_NEVER;
}

bool
track_map_point_of (const TrackMap *self, SimTime time, double *x, double *y)
{
  Rings rings = lay_out (self);

  if (time < ring_start (&rings, 0) || time >= ring_start (&rings, rings.n_rings))
    return false;

  int ring = (int) (time / rings.revolution - rings.first_turn);
  *x = rings.x + middle_radius (&rings, ring) * cos (angle_of (&rings, ring, time));
  *y = rings.y + middle_radius (&rings, ring) * sin (angle_of (&rings, ring, time));
  return true;
}

/* A stretch that passes the top goes on in the next ring. */
static void
trace_arcs (const MapPen *pen, SimTime from, SimTime to)
{
  const Rings *rings = &pen->rings;

  cairo_new_path (pen->cr);
  for (int ring = 0; ring < rings->n_rings; ring++) {
    SimTime start = MAX (from, ring_start (rings, ring)), end = MIN (to, ring_start (rings, ring + 1));
    double outer = rings->radius - ring * rings->thickness, inner = outer - rings->thickness + RING_GAP;
    if (start > end)
      continue;

    double first = angle_of (rings, ring, start), last = fmax (angle_of (rings, ring, end), first + 2 / outer);
    cairo_new_sub_path (pen->cr);
    cairo_arc (pen->cr, rings->x, rings->y, outer, first, last);
    cairo_arc_negative (pen->cr, rings->x, rings->y, inner, last, first);
    cairo_close_path (pen->cr);
  }
}

/* Keeps the path. `slope` is 1 or -1. */
static void
hatch (cairo_t *cr, int slope)
{
  cairo_path_t *path = cairo_copy_path (cr);
  double left, top, right, bottom;

  cairo_save (cr);
  cairo_path_extents (cr, &left, &top, &right, &bottom);
  cairo_clip (cr);
  for (int x = (int) (left - (bottom - top)); x < right; x += PATTERN_STEP) {
    cairo_move_to (cr, x, slope > 0 ? top : bottom);
    cairo_rel_line_to (cr, bottom - top, slope * (bottom - top));
  }
  cairo_stroke (cr);
  cairo_restore (cr);
  cairo_append_path (cr, path);
  cairo_path_destroy (path);
}

/* Centred, if it fits in `room`. */
static void
write_at (const MapPen *pen, const char *text, double x, double y, double room)
{
  int width, height;

  pango_layout_set_text (pen->text, text, -1);
  pango_layout_get_pixel_size (pen->text, &width, &height);
  if (width > room)
    return;
  colour_set (pen->cr, pen->palette->text);
  cairo_move_to (pen->cr, x - width / 2.0, y - height / 2.0);
  pango_cairo_show_layout (pen->cr, pen->text);
}

static void
number_entry (const MapPen *pen, const SurveyEntry *entry)
{
  g_autofree char *number = g_strdup_printf ("%d", entry->address.number);
  double x, y;

  if ((entry->sector != NULL && !entry->sector->header_ok)
      || !track_map_point_of (pen->map, (entry->from + entry->to) / 2, &x, &y))
    return;

  double angle = 2 * G_PI * (double) (entry->to - entry->from) / (double) pen->rings.revolution;
  write_at (pen, number, x, y, angle * hypot (x - pen->rings.x, y - pen->rings.y));
}

static void
paint_entry (const MapPen *pen, const SurveyEntry *entry)
{
  const Sector *sector = entry->sector;
  Colour colour = sector != NULL ? sector_colour (pen->palette, sector->status) : pen->palette->bad;
  bool is_open = sector == NULL || sector->status == SECTOR_CUT;
  bool failed = sector != NULL && sector_has_failed (sector);

  trace_arcs (pen, entry->from, entry->to);
  colour_set (pen->cr, colour_mix (pen->palette->background, colour, sector == NULL ? 0 : 0.25));
  cairo_fill_preserve (pen->cr);
  colour_set (pen->cr, colour_fade (colour, 0.55));
  if (failed || (sector != NULL && sector->status == SECTOR_CORRECTED))
    hatch (pen->cr, -1);
  if (failed)
    hatch (pen->cr, 1);
  colour_set (pen->cr, colour);
  cairo_set_dash (pen->cr, (const double[]){ 2, 2 }, is_open ? 2 : 0, 0);
  cairo_stroke (pen->cr);
  cairo_set_dash (pen->cr, NULL, 0, 0);
  number_entry (pen, entry);
}

/* A hand from the hub, which ends at the cursor's ring. */
static void
paint_cursor (const MapPen *pen)
{
  const Rings *rings = &pen->rings;
  double x, y;

  if (!track_map_point_of (pen->map, pen->map->cursor, &x, &y))
    return;

  double angle = atan2 (y - rings->y, x - rings->x), hub = rings->radius - rings->n_rings * rings->thickness - RIM;
  double tip = hypot (x - rings->x, y - rings->y) + rings->thickness / 2 + RING_GAP;
  cairo_move_to (pen->cr, rings->x + hub * cos (angle), rings->y + hub * sin (angle));
  cairo_line_to (pen->cr, rings->x + tip * cos (angle), rings->y + tip * sin (angle));
  colour_set (pen->cr, pen->palette->accent);
  cairo_set_line_width (pen->cr, 1.5);
  cairo_stroke (pen->cr);
}

static void
paint_hub (const MapPen *pen)
{
  const Rings *rings = &pen->rings;
  int first = (int) MIN (rings->first_turn + 1, G_MAXINT - MOST_RINGS);
  /* Translators: revolutions of the disk. */
  g_autofree char *text = rings->n_rings > 1
                            ? g_strdup_printf (_ ("Turns\n%d–%d"), first, first + rings->n_rings - 1)
                            : g_strdup_printf (_ ("Turn\n%d"), first);

  write_at (pen, pen->map->revolution > 0 ? text : _ ("Whole\nrun"), rings->x, rings->y,
            2 * (rings->radius - rings->n_rings * rings->thickness));
}

void
track_map_paint (cairo_t *cr, const TrackMap *self, const Palette *palette)
{
  g_autoptr (PangoLayout) text = pango_cairo_create_layout (cr);
  MapPen pen = { cr, self, palette, text, lay_out (self) };
  guint first = survey_count_until (self->survey, ring_start (&pen.rings, 0));
  guint end = track_map_count_reached (self);

  font_set (text, "Sans", CLAMP (pen.rings.radius / 7, SMALLEST_FONT, LARGEST_FONT), false);
  pango_layout_set_alignment (text, PANGO_ALIGN_CENTER);

  cairo_save (cr);
  cairo_set_line_width (cr, 1);
  trace_arcs (&pen, 0, self->duration);
  colour_set (cr, colour_fade (palette->text, 0.1));
  cairo_fill (cr);
  for (guint i = MAX (first, 1) - 1; i < end; i++)
    paint_entry (&pen, survey_entry (self->survey, i));
  if (self->chosen >= 0) {
    const SurveyEntry *chosen = survey_entry (self->survey, (guint) self->chosen);
    trace_arcs (&pen, chosen->from, chosen->to);
    colour_set (cr, palette->text);
    cairo_set_line_width (cr, 2);
    cairo_stroke (cr);
  }
  paint_hub (&pen);
  paint_cursor (&pen);
  cairo_restore (cr);
}
