#include "schematic/drawing/route.h"

#include "sim/netlist.h"

/* A point that a plan's wires or the net's pins touch. */
typedef struct {
  GridPoint at;
  guint wire_arms, lead_arms;
  bool is_end; /* of a segment */
  bool labelled;
  bool reached;
} Spot;

typedef struct {
  Spot *spots;
  guint n_spots;
  GHashTable *by_point;
} Survey;

RoutePlan
route_plan_new (void)
{
  return (RoutePlan){ g_array_new (false, false, sizeof (Segment)),
                      g_array_new (false, false, sizeof (GridPoint)) };
}

void
route_plan_clear (RoutePlan *self)
{
  g_array_unref (self->wires);
  g_array_unref (self->labels);
}

void
route_plan_add (RoutePlan *self, const Route *route, Placement motion)
{
  for (guint i = 0; i < route->wires->len; i++) {
    Segment wire = placement_segment (motion, g_array_index (route->wires, Segment, i));
    g_array_append_val (self->wires, wire);
  }
  for (guint i = 0; i < route->labels->len; i++) {
    GridPoint at = placement_point (motion, g_array_index (route->labels, NetLabel, i).at);
    g_array_append_val (self->labels, at);
  }
}

void
route_init (Route *self, int net, const char *name)
{
  *self = (Route){ .net = net,
                   .name = name,
                   .pins = g_ptr_array_new (),
                   .wires = g_array_new (false, false, sizeof (Segment)),
                   .labels = g_array_new (false, false, sizeof (NetLabel)),
                   .junctions = g_array_new (false, false, sizeof (GridPoint)),
                   .bounds = AREA_NONE };
  g_array_set_clear_func (self->labels, (GDestroyNotify) net_label_clear);
}

void
route_clear (Route *self)
{
  g_ptr_array_unref (self->pins);
  g_array_unref (self->wires);
  g_array_unref (self->labels);
  g_array_unref (self->junctions);
}

Area
route_pin_area (const Route *self)
{
  Area area = AREA_NONE;

  for (guint i = 0; i < self->pins->len; i++)
    area = area_union (area, area_at (((const SymbolPin *) self->pins->pdata[i])->tip));
  return area;
}

static Spot *
touch (Survey *self, GridPoint point)
{
  Spot *spot = g_hash_table_lookup (self->by_point, &point);

  if (spot == NULL) {
    spot = &self->spots[self->n_spots++];
    spot->at = point;
    g_hash_table_add (self->by_point, spot);
  }
  return spot;
}

static void
survey_wire (Survey *self, Segment wire)
{
  Heading heading = segment_heading (wire);
  int length = segment_length (wire);

  for (int i = 0; i <= length; i++) {
    Spot *spot = touch (self, point_step (wire.from, heading, i));
    spot->wire_arms |= (i < length ? ARM (heading) : 0) | (i > 0 ? ARM (heading_reverse (heading)) : 0);
    spot->is_end |= i == 0 || i == length;
  }
}

static Survey
survey_new (const Route *route, const RoutePlan *plan)
{
  size_t most = route->pins->len + plan->labels->len;

  for (guint i = 0; i < plan->wires->len; i++)
    most += segment_length (g_array_index (plan->wires, Segment, i)) + 1;

  Survey self = { g_new0 (Spot, most + 1), 0, point_table_new (NULL) };
  for (guint i = 0; i < route->pins->len; i++) {
    const SymbolPin *pin = route->pins->pdata[i];
    touch (&self, pin->tip)->lead_arms |= ARM (heading_reverse (pin->facing));
  }
  for (guint i = 0; i < plan->wires->len; i++)
    survey_wire (&self, g_array_index (plan->wires, Segment, i));
  for (guint i = 0; i < plan->labels->len; i++)
    touch (&self, g_array_index (plan->labels, GridPoint, i))->labelled = true;
  return self;
}

static void
survey_clear (Survey *self)
{
  g_hash_table_unref (self->by_point);
  g_free (self->spots);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Survey, survey_clear)

static void
reach (GPtrArray *reached, Spot *spot)
{
  if (!spot->reached)
    g_ptr_array_add (reached, spot);
  spot->reached = true;
}

/* Whether everything can be reached from the labels or, without any, from one point. */
static bool
is_one_piece (Survey *self, bool has_labels)
{
  g_autoptr (GPtrArray) reached = g_ptr_array_sized_new (self->n_spots);

  for (guint i = 0; i < self->n_spots; i++)
    if (has_labels ? self->spots[i].labelled : i == 0)
      reach (reached, &self->spots[i]);
  for (guint i = 0; i < reached->len; i++) {
    const Spot *spot = reached->pdata[i];
    for (Heading heading = 0; heading < N_HEADINGS; heading++)
      if (spot->wire_arms & ARM (heading))
        reach (reached, touch (self, point_step (spot->at, heading, 1)));
  }
  return reached->len == self->n_spots;
}

/* The heading in which the spot's wire enters a bus, or -1. */
static int
entry_heading (const Spot *spot, const Cell *cell)
{
  for (Heading heading = 0; heading < N_HEADINGS; heading++)
    if (spot->labelled && spot->wire_arms == ARM (heading_reverse (heading))
        && cell->owners[!heading_is_upright (heading)] == OWNER_BUS)
      return heading;
  return -1;
}

static bool
keeps_to_itself (const Survey *self, int net, Occupancy *occupancy)
{
  for (guint i = 0; i < self->n_spots; i++) {
    const Spot *spot = &self->spots[i];
    const Cell *cell = occupancy_at (occupancy, spot->at);

    for (Heading heading = 0; heading < N_HEADINGS; heading++)
      if ((spot->wire_arms & ARM (heading)) && !cell_lets_pass (cell, net, heading))
        return false;
    if (spot->lead_arms == 0 && (spot->is_end || spot->labelled) && entry_heading (spot, cell) < 0
        && !cell_lets_stop (cell, net))
      return false;
  }
  return true;
}

/* Entries lean towards the rest of their bus. */
static Heading
entry_slant (const GArray *buses, GridPoint at)
{
  for (guint b = 0; b < buses->len; b++) {
    const GArray *wires = g_array_index (buses, Bus, b).wires;

    for (guint i = 0; i < wires->len; i++) {
      Segment wire = g_array_index (wires, Segment, i);
      bool onwards = i == 0 ? !point_equal (at, wire.to) : point_equal (at, wire.from);
      if (segment_holds (wire, at))
        return onwards ? segment_heading (wire) : heading_reverse (segment_heading (wire));
    }
  }
  g_return_val_if_reached (HEADING_DOWN);
}

void
route_add_label (Route *self, NetLabel label, Occupancy *occupancy)
{
  g_array_append_val (self->labels, label);
  self->bounds = area_union (self->bounds, label.area);
  occupancy_add_text (occupancy, label.area);
  /* A wire that crossed just here would seem to bear the label too. */
  if (label.kind != LABEL_ENTRY)
    occupancy_add_wire (occupancy, (Segment){ label.at, label.at }, self->net);
}

static void
adopt_spot (Route *self, const Spot *spot, const GArray *buses, Occupancy *occupancy)
{
  guint arms = spot->wire_arms | spot->lead_arms;

  if (spot->labelled) {
    int entry = entry_heading (spot, occupancy_at (occupancy, spot->at));
    NetLabel label = entry >= 0 ? net_label_new_entry (self->name, spot->at, entry, entry_slant (buses, spot->at))
                                : net_label_new (self->name, spot->at, arms);
    if (label.kind == LABEL_SUPPLY || label.kind == LABEL_GROUND)
      arms |= ARM (label.heading);
    route_add_label (self, label, occupancy);
  }
  if (__builtin_popcount (arms) >= 3)
    g_array_append_val (self->junctions, spot->at);
  self->bounds = area_union (self->bounds, area_at (spot->at));
}

/* In lengths that can be picked one by one. */
static void
adopt_wire (Route *self, Survey *survey, Segment wire)
{
  Heading heading = segment_heading (wire);
  Segment length = { wire.from };

  for (int step = 1; step <= segment_length (wire); step++) {
    const Spot *spot = touch (survey, point_step (wire.from, heading, step));

    if (step == segment_length (wire) || __builtin_popcount (spot->wire_arms | spot->lead_arms) >= 3) {
      length.to = spot->at;
      g_array_append_val (self->wires, length);
      length.from = spot->at;
    }
  }
}

bool
route_adopt (Route *self, const RoutePlan *plan, const GArray *buses, Occupancy *occupancy)
{
  g_auto (Survey) survey = survey_new (self, plan);
  bool has_labels = plan->labels->len > 0;

  /* A supply's symbol is all that shows its pins to be powered. */
  if ((!has_labels && survey.n_spots > 0 && net_is_supply (self->name, NULL)) || !is_one_piece (&survey, has_labels)
      || !keeps_to_itself (&survey, self->net, occupancy))
    return false;

  for (guint i = 0; i < survey.n_spots; i++)
    adopt_spot (self, &survey.spots[i], buses, occupancy);
  for (guint i = 0; i < plan->wires->len; i++) {
    adopt_wire (self, &survey, g_array_index (plan->wires, Segment, i));
    occupancy_add_wire (occupancy, g_array_index (plan->wires, Segment, i), self->net);
  }
  return true;
}
