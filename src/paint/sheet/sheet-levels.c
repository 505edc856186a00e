#include "paint/sheet/sheet-levels.h"

#include "paint/sheet/sheet-route.h"
#include "paint/sheet/sheet-text.h"

#define LEAST_SCALE_FOR_TAGS 7
#define TAG_HALF_HEIGHT 0.36
#define TAG_PADDING 0.14
#define SMALLEST_VOLTS 1e-6 /* less is the solver's rounding */

enum { VOLTS_DIGITS = 3 };

static const Trace *
find_trace (SheetLevels self, const Route *route)
{
  if (self.recording == NULL || net_is_supply (route->name, NULL))
    return NULL;

  const GPtrArray *signals = recording_signals (self.recording);
  const Signal *signal = (guint) route->net < signals->len ? signals->pdata[route->net] : NULL;
  if (signal == NULL || !g_str_equal (signal->name, route->name))
    signal = recording_find (self.recording, route->name);
  return signal != NULL && signal->trace != NULL && trace_count_until (signal->trace, self.time) > 0 ? signal->trace
                                                                                                     : NULL;
}

char *
sheet_levels_describe (SheetLevels self, const Route *route)
{
  const Trace *trace = find_trace (self, route);

  if (trace == NULL)
    return NULL;
  if (trace_kind (trace) == TRACE_LOGIC)
    return g_strdup_printf ("%c", g_ascii_toupper (level_to_char (trace_level_at (trace, self.time))));

  double volts = trace_value_at (trace, self.time);
  return quantity_format (fabs (volts) < SMALLEST_VOLTS ? 0 : volts, trace_unit (trace), VOLTS_DIGITS);
}

static Colour
colour_of (const Trace *trace, SimTime time, const Palette *palette)
{
  const Colour by_level[] = { [LEVEL_LOW] = palette->wire,
                              [LEVEL_HIGH] = palette->logic,
                              [LEVEL_Z] = palette->floating,
                              [LEVEL_X] = palette->bad };

  if (trace == NULL)
    return palette->wire;
  return trace_kind (trace) == TRACE_LOGIC ? by_level[trace_level_at (trace, time)] : palette->analog;
}

static bool
is_high (const Trace *trace, SimTime time)
{
  return trace != NULL && trace_kind (trace) == TRACE_LOGIC && trace_level_at (trace, time) == LEVEL_HIGH;
}

void
sheet_levels_paint_route (SheetLevels self, const SheetPen *pen, const Route *route)
{
  if (!area_meets (route->bounds, pen->visible))
    return;

  const Trace *trace = find_trace (self, route);
  SheetPen thick = *pen;
  thick.line_width += is_high (trace, self.time) ? 1 : 0;
  sheet_route_paint (&thick, route, colour_of (trace, self.time, pen->palette));
}

typedef struct {
  const char *text;
  double half_width;
  Colour colour;
  bool solid;
} Tag;

static Area
tag_box (const Tag *tag, double x, double y)
{
  return (Area){ x - tag->half_width, y - TAG_HALF_HEIGHT, x + tag->half_width, y + TAG_HALF_HEIGHT };
}

static void
paint_tag (const SheetPen *pen, const Tag *tag, double x, double y)
{
  Lettering lettering = lettering_new (tag->text, LETTERING_NET, x, y, ALIGN_MIDDLE);
  Colour paper = pen->palette->background;

  sheet_pen_add_bar (pen, tag_box (tag, x, y), 0);
  sheet_pen_fill (pen, tag->solid ? tag->colour : colour_mix (paper, tag->colour, 0.16));
  sheet_text_paint (pen, &lettering, tag->solid ? paper : tag->colour);
  lettering_clear (&lettering);
}

/* The middle of the longest wire where it hides no text, or else near an end of it. */
static bool
find_room (Occupancy *occupancy, const Route *route, const Tag *tag, double *x, double *y)
{
  static const double shares[] = { 0.5, 0.8, 0.2 };
  int longest = 0;

  for (guint i = 0; i < route->wires->len; i++) {
    Segment wire = g_array_index (route->wires, Segment, i);
    double needed = heading_is_upright (segment_heading (wire)) ? 2 * TAG_HALF_HEIGHT : 2 * tag->half_width;

    for (size_t s = 0; s < G_N_ELEMENTS (shares) && segment_length (wire) > MAX (longest, needed); s++) {
      double at_x = wire.from.x + shares[s] * (wire.to.x - wire.from.x);
      double at_y = wire.from.y + shares[s] * (wire.to.y - wire.from.y);
      if (!occupancy_is_inked (occupancy, tag_box (tag, at_x, at_y))) {
        longest = segment_length (wire);
        *x = at_x;
        *y = at_y;
      }
    }
  }
  return longest > 0;
}

static bool
paint_after_labels (const SheetPen *pen, const Route *route, const Tag *tag, LabelKind kind)
{
  bool painted = false;

  for (guint i = 0; i < route->labels->len; i++) {
    const NetLabel *label = &g_array_index (route->labels, NetLabel, i);
    /* Labels on end may stand a pin's pitch apart, where wider tags would cover one another. */
    if (label->kind != kind || (heading_is_upright (label->heading) && 2 * tag->half_width > 1))
      continue;

    Area area = label->area;
    GridPoint way = point_step ((GridPoint){ 0, 0 }, label->heading, 1);
    painted = true;
    if (area_meets (area_grow (area, 2 * tag->half_width), pen->visible))
      paint_tag (
        pen, tag,
        (area.left + area.right + way.x * (area.right - area.left + 2 * (tag->half_width + TAG_PADDING))) / 2,
        (area.top + area.bottom + way.y * (area.bottom - area.top + 2 * (TAG_HALF_HEIGHT + TAG_PADDING))) / 2);
  }
  return painted;
}

void
sheet_levels_paint_tags (SheetLevels self, const SheetPen *pen, const Sheet *sheet, const Route *route)
{
  if (pen->scale < LEAST_SCALE_FOR_TAGS || !area_meets (area_grow (route->bounds, 3), pen->visible))
    return;

  g_autofree char *text = sheet_levels_describe (self, route);
  if (text == NULL)
    return;

  const Trace *trace = find_trace (self, route);
  Tag tag = { text, lettering_width (text, LETTERING_NET) / 2 + TAG_PADDING,
              colour_of (trace, self.time, pen->palette), is_high (trace, self.time) };
  double x, y;
  bool tagged = paint_after_labels (pen, route, &tag, LABEL_END);
  if (find_room (sheet->occupancy, route, &tag, &x, &y))
    paint_tag (pen, &tag, x, y);
  else if (!tagged)
    paint_after_labels (pen, route, &tag, LABEL_ALONG);
}
