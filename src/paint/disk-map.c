#include "paint/disk-map.h"

#include "base/i18n.h"
#include "paint/font.h"

#include <pango/pangocairo.h>

/* Shares of the radius. */
#define RINGS_DEPTH 0.66
#define THICKEST_RING 0.22
#define HUB 0.27

#define THINNEST_RING 1.6
#define THINNEST_PARTED_RING 3.0

enum {
  MARGIN = 14,
  RIM = 5,
  LEGEND_HEIGHT = 34,
  SWATCH = 12,
  LEGEND_GAP = 18,
  FONT_SIZE = 13,
  MOST_PARTED_SECTORS = 64
};

typedef struct {
  const DiskSummary *summary;
  int n_heads, n_cylinders, n_columns, n_rings;
  double left, top, side; /* of the grid, and of a platter's square */
  double radius, thickness;
} Platters;

typedef struct {
  cairo_t *cr;
  const Palette *palette;
  PangoLayout *text;
  Platters platters;
  double x, y; /* the present platter's middle */
} MapPen;

static Platters
lay_out (const DiskMap *map)
{
  const DiskSummary *summary = map->summary;
  Platters self = { summary, summary->last.head - summary->first.head + 1,
                    summary->last.cylinder - summary->first.cylinder + 1, 1 };
  double width = MAX (map->width - MARGIN, 1), height = MAX (map->height - MARGIN - LEGEND_HEIGHT, 1);

  for (int n_columns = 1; n_columns <= self.n_heads; n_columns++) {
    double n_rows = ceil ((double) self.n_heads / n_columns), side = fmin (width / n_columns, height / n_rows);
    if (side <= self.side)
      continue;
    self.side = side;
    self.n_columns = n_columns;
    self.left = (MARGIN + width - n_columns * side) / 2;
    self.top = (MARGIN + height - n_rows * side) / 2;
  }
  self.radius = fmax ((self.side - MARGIN) / 2 - RIM, 1);
  self.n_rings = (int) fmax (fmin (self.n_cylinders, self.radius * RINGS_DEPTH / THINNEST_RING), 1);
  self.thickness = self.radius * fmin (RINGS_DEPTH / self.n_rings, THICKEST_RING);
  return self;
}

static void
find_middle (const Platters *self, int head, double *x, double *y)
{
  div_t cell = div (head - self->summary->first.head, self->n_columns);

  *x = self->left + (cell.rem + 0.5) * self->side;
  *y = self->top + (cell.quot + 0.5) * self->side;
}

static int
ring_of (const Platters *self, int cylinder)
{
  return (int) ((gint64) (cylinder - self->summary->first.cylinder) * self->n_rings / self->n_cylinders);
}

static int
first_cylinder_of (const Platters *self, int ring)
{
  return self->summary->first.cylinder
         + (int) (((gint64) ring * self->n_cylinders + self->n_rings - 1) / self->n_rings);
}

static int
worst_track (const Platters *self, int head, int ring)
{
  int worst = -1;

  for (int cylinder = first_cylinder_of (self, ring); cylinder < first_cylinder_of (self, ring + 1); cylinder++) {
    int index = disk_summary_find (self->summary, (TrackPlace){ cylinder, head });
    if (index >= 0
        && (worst < 0
            || disk_summary_track (self->summary, (guint) index)->worst
                 > disk_summary_track (self->summary, (guint) worst)->worst))
      worst = index;
  }
  return worst;
}

int
disk_map_track_at (const DiskMap *self, double x, double y)
{
  Platters platters = lay_out (self);

  for (int head = self->summary->first.head; head <= self->summary->last.head; head++) {
    double middle_x, middle_y;
    find_middle (&platters, head, &middle_x, &middle_y);

    double ring = floor ((platters.radius - hypot (x - middle_x, y - middle_y)) / platters.thickness);
    if (ring >= 0 && ring < platters.n_rings)
      return worst_track (&platters, head, (int) ring);
  }
  return -1;
}

static double
angle_of (double slot, int count)
{
  return 2 * G_PI * slot / MAX (count, 1) - G_PI / 2;
}

static double
ring_radius (const Platters *self, int ring)
{
  return self->radius - (ring + 0.5) * self->thickness;
}

/* They differ in lightness as well as in hue, and trouble is the strongest. */
static Colour
slot_colour (const Palette *palette, SlotState state)
{
  switch (state) {
  case SLOT_GOOD:
    return colour_mix (palette->background, palette->good, 0.4);
  case SLOT_CORRECTED:
    return palette->accent;
  case SLOT_WAITING:
    return palette->grid;
  case SLOT_MISSING:
    return colour_mix (palette->background, palette->text, 0.62);
  case SLOT_UNREAD:
    return palette->bad;
  default:
    return palette->analog;
  }
}

static SlotState
state_at (const DiskTrack *track, int slot, int count)
{
  return track->shape.count > 0 ? track->slots[(gint64) slot * track->shape.count / count] : track->worst;
}

/* Gives the number of its sectors. */
static int
paint_ring (const MapPen *pen, int head, int ring)
{
  const Platters *platters = &pen->platters;
  int worst = worst_track (platters, head, ring);
  if (worst < 0)
    return 0;

  int count = MAX (disk_summary_track (platters->summary, (guint) worst)->shape.count, 1);
  g_autofree guint8 *states = g_malloc0 ((size_t) count);
  for (int cylinder = first_cylinder_of (platters, ring); cylinder < first_cylinder_of (platters, ring + 1);
       cylinder++) {
    int index = disk_summary_find (platters->summary, (TrackPlace){ cylinder, head });
    for (int slot = 0; index >= 0 && slot < count; slot++)
      states[slot] =
        MAX (states[slot], state_at (disk_summary_track (platters->summary, (guint) index), slot, count));
  }
  /* Thin rings overlap, since the seams between them would shimmer. */
  cairo_set_line_width (pen->cr, platters->thickness + (platters->thickness < THINNEST_PARTED_RING ? 0.8 : -0.7));
  for (int start = 0, end = 0; start < count; start = end) {
    while (end < count && states[end] == states[start])
      end++;
    colour_set (pen->cr, slot_colour (pen->palette, states[start]));
    cairo_arc (pen->cr, pen->x, pen->y, ring_radius (platters, ring), angle_of (start, count),
               angle_of (end, count));
    cairo_stroke (pen->cr);
  }
  return count;
}

/* Between the sectors of a run of rings. */
static void
paint_spokes (const MapPen *pen, int from, int to, int count)
{
  double outer = pen->platters.radius - from * pen->platters.thickness,
         inner = pen->platters.radius - to * pen->platters.thickness;

  for (int slot = 0; slot < count && count > 1 && count <= MOST_PARTED_SECTORS; slot++) {
    double angle = angle_of (slot, count);
    cairo_move_to (pen->cr, pen->x + outer * cos (angle), pen->y + outer * sin (angle));
    cairo_line_to (pen->cr, pen->x + inner * cos (angle), pen->y + inner * sin (angle));
  }
  colour_set (pen->cr, pen->palette->background);
  cairo_set_line_width (pen->cr, 1);
  cairo_stroke (pen->cr);
}

static void
paint_disc (const MapPen *pen, double radius, Colour fill)
{
  cairo_arc (pen->cr, pen->x, pen->y, radius, 0, 2 * G_PI);
  colour_set (pen->cr, fill);
  cairo_fill_preserve (pen->cr);
  colour_set (pen->cr, colour_fade (pen->palette->text, 0.2));
  cairo_set_line_width (pen->cr, 1);
  cairo_stroke (pen->cr);
}

static int
set_text (const MapPen *pen, const char *text)
{
  int width;

  pango_layout_set_text (pen->text, text, -1);
  pango_layout_get_pixel_size (pen->text, &width, NULL);
  return width;
}

static void
show_text (const MapPen *pen, double left, double middle)
{
  int height;

  pango_layout_get_pixel_size (pen->text, NULL, &height);
  colour_set (pen->cr, pen->palette->text);
  cairo_move_to (pen->cr, round (left), round (middle - height / 2.0));
  pango_cairo_show_layout (pen->cr, pen->text);
  cairo_new_path (pen->cr);
}

static void
paint_platter (const MapPen *pen, int head)
{
  const Platters *platters = &pen->platters;
  g_autofree char *name = g_strdup_printf (_ ("Head %d"), head), *number = g_strdup_printf ("%d", head);
  int from = 0, count = 0;

  paint_disc (pen, platters->radius + RIM, pen->palette->background);
  for (int ring = 0; ring <= platters->n_rings; ring++) {
    int next = ring < platters->n_rings ? paint_ring (pen, head, ring) : 0;
    if (next == count)
      continue;
    paint_spokes (pen, from, ring, count);
    from = ring;
    count = next;
  }
  paint_disc (pen, platters->radius * HUB, pen->palette->panel);

  int width = set_text (pen, name);
  width = width < 2 * platters->radius * HUB - RIM ? width : set_text (pen, number);
  show_text (pen, pen->x - width / 2.0, pen->y);
}

static void
paint_choice (MapPen *pen, const ImageTrack *shape)
{
  double radius = ring_radius (&pen->platters, ring_of (&pen->platters, shape->cylinder));

  find_middle (&pen->platters, shape->head, &pen->x, &pen->y);
  colour_set (pen->cr, pen->palette->accent);
  cairo_set_line_width (pen->cr, 1.5);
  for (int side = -1; side <= 1; side += 2) {
    cairo_arc (pen->cr, pen->x, pen->y, fmax (radius + side * (pen->platters.thickness / 2 + 1.75), 0), 0,
               2 * G_PI);
    cairo_stroke (pen->cr);
  }
}

/* Gives its width, and only measures if `left` is NAN. */
static double
paint_legend (const MapPen *pen, double left, double middle)
{
  static const char *const names[N_SLOT_STATES] = {
    [SLOT_GOOD] = N_ ("good"),       [SLOT_CORRECTED] = N_ ("corrected"), [SLOT_WAITING] = N_ ("not read yet"),
    [SLOT_MISSING] = N_ ("missing"), [SLOT_UNREAD] = N_ ("bad"),          [SLOT_CONFLICT] = N_ ("in conflict"),
  };
  double width = 0;

  for (SlotState state = 0; state < N_SLOT_STATES; state++) {
    guint count = pen->platters.summary->n_slots[state];
    g_autofree char *text = g_strdup_printf ("%u %s", count, _ (names[state]));
    if (count == 0)
      continue;

    int text_width = set_text (pen, text);
    if (!isnan (left)) {
      colour_set (pen->cr, slot_colour (pen->palette, state));
      cairo_arc (pen->cr, left + width + SWATCH / 2.0, middle, SWATCH / 2.0, 0, 2 * G_PI);
      cairo_fill (pen->cr);
      show_text (pen, left + width + SWATCH + RIM, middle);
    }
    width += SWATCH + RIM + text_width + LEGEND_GAP;
  }
  return width - LEGEND_GAP;
}

void
disk_map_paint (cairo_t *cr, const DiskMap *self, const Palette *palette)
{
  g_autoptr (PangoLayout) text = pango_cairo_create_layout (cr);
  MapPen pen = { cr, palette, text, lay_out (self) };

  font_set (text, "Sans", FONT_SIZE, false);

  cairo_save (cr);
  colour_set (cr, palette->background);
  cairo_paint (cr);
  for (int head = self->summary->first.head; head <= self->summary->last.head; head++) {
    find_middle (&pen.platters, head, &pen.x, &pen.y);
    paint_platter (&pen, head);
  }
  if (self->chosen >= 0)
    paint_choice (&pen, &disk_summary_track (self->summary, (guint) self->chosen)->shape);
  paint_legend (&pen, fmax ((self->width - paint_legend (&pen, NAN, 0)) / 2, RIM),
                self->height - (LEGEND_HEIGHT + MARGIN) / 2.0);
  cairo_restore (cr);
}
