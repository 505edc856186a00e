#include "schematic/edit/follow.h"

/* A wire gives up its last two runs, which can then stretch both ways; the rest stays as the user drew it. */
#define RUNS_GIVEN_UP 2

/* One piece of the drawing, all joined by wires. */
typedef struct {
  Web *web;
  GPtrArray *tips; /* Tip */
  const RoutePlan *dragged;
  Placement motion;
  GArray *stretches; /* Segment: from where a wire's end will be to its bus */
  bool driven;       /* by a pin that moves */
  bool slid;         /* by a wire that is dragged */
} Piece;

static guint
lead_of (const SymbolPin *pin)
{
  return ARM (heading_reverse (pin->facing));
}

static guint
turn_arms (Placement motion, guint arms)
{
  guint turned = 0;

  for (Heading heading = 0; heading < N_HEADINGS; heading++)
    if (arms & ARM (heading))
      turned |= ARM (placement_heading (motion, heading));
  return turned;
}

static bool
tip_moves (const Tip *tip)
{
  return tip->carried || !point_equal (tip->before->tip, tip->after->tip);
}

/* The pins of a symbol that changes its shape each go their own way; the wires go with the first. */
static void
mark_tips (Piece *self)
{
  for (guint i = 0; i < self->tips->len; i++) {
    const Tip *tip = self->tips->pdata[i];
    GridPoint from = tip->before->tip, to = tip->after->tip;
    Knot *knot = web_find (self->web, from);

    if (!tip_moves (tip)) {
      knot->pinned = true;
      continue;
    }
    if (!self->driven && !tip->carried)
      self->motion = (Placement){ { to.x - from.x, to.y - from.y } };
    self->driven = true;
    knot->moves |= point_equal (placement_point (self->motion, from), to);
  }
}

static bool
is_along_a_wire (const Knot *knot)
{
  return arms_count (knot->arms | knot->leads) > 1;
}

static void
mark_dragged (Piece *self)
{
  for (guint i = 0; i < self->dragged->wires->len; i++) {
    Segment wire = g_array_index (self->dragged->wires, Segment, i);
    if (web_find (self->web, wire.from) == NULL)
      continue;

    self->slid = true;
    for (int step = 0; step <= segment_length (wire); step++)
      web_touch (self->web, point_step (wire.from, segment_heading (wire), step))->moves = true;
  }
  for (guint i = 0; i < self->dragged->labels->len; i++) {
    Knot *knot = web_find (self->web, g_array_index (self->dragged->labels, GridPoint, i));

    if (knot != NULL && !is_along_a_wire (knot)) {
      knot->moves = knot->held = true;
      knot->guide = turn_arms ((Placement){ .quarter_turns = 2 }, knot->arms | knot->leads);
    }
  }
}

static bool
meets_bus (Occupancy *occupancy, GridPoint at, Heading heading)
{
  const Cell *cell = occupancy_at (occupancy, at);

  return cell->owners[!heading_is_upright (heading)] == OWNER_BUS
         && cell->owners[heading_is_upright (heading)] != OWNER_BUS;
}

/* A wire into a bus stays straight if it can: its entry slides along the bus, or its length changes. */
static bool
plan_stretch (Piece *self, Knot *end, Occupancy *occupancy)
{
  Heading heading = arms_first (end->arms);
  GridPoint moved = placement_point (self->motion, end->at);
  GridPoint from = self->driven ? moved : end->at, bus = self->driven ? end->at : moved;
  Segment stretch = { from,
                      heading_is_upright (heading) ? (GridPoint){ from.x, bus.y } : (GridPoint){ bus.x, from.y } };

  if (self->motion.quarter_turns != 0 || self->motion.mirrored || self->driven == end->moves
      || (!self->driven && (self->slid || segment_length (stretch) == 0)) || !meets_bus (occupancy, bus, heading)
      || !meets_bus (occupancy, stretch.to, heading))
    return false;
  g_array_append_val (self->stretches, stretch);
  end->moves = self->driven;
  return true;
}

static void
stretch_entries (Piece *self)
{
  for (guint i = 0; i < self->stretches->len; i++) {
    Segment stretch = g_array_index (self->stretches, Segment, i);

    web_add_wire (self->web, stretch);
    Knot *old = web_find (self->web, stretch.from), *entry = web_find (self->web, stretch.to);
    old->held = old->labelled = false;
    entry->held = entry->labelled = true;
    web_retract (self->web, stretch.from, 1);
  }
}

/* Any other wire into a bus keeps its last step. With no pin to lead them, loose ends stay where they are. */
static void
pin_ends (Piece *self, const GPtrArray *knots, Occupancy *occupancy)
{
  for (guint i = 0; i < knots->len; i++) {
    Knot *end = knots->pdata[i];
    if (!end->held || arms_count (end->arms) != 1)
      continue;

    if (end->labelled && plan_stretch (self, end, occupancy)) {
      end->pinned = !end->moves;
      continue;
    }
    Placement motion = end->moves ? self->motion : (Placement){ 0 };
    Heading heading = arms_first (end->arms);
    bool enters_bus =
      end->labelled
      && meets_bus (occupancy, placement_point (motion, end->at), placement_heading (motion, heading));
    end->pinned |= !end->moves && (enters_bus || !self->driven);
    if (enters_bus) {
      Knot *neck = web_neighbour (self->web, end, heading);
      neck->held = true;
      neck->moves |= end->moves;
      neck->pinned |= end->pinned;
    }
  }
}

/* The wires between things that move go with them. */
static void
mark_links (Piece *self, const GPtrArray *knots)
{
  g_autoptr (Web) links = web_copy (self->web);
  int n_moving = 0;

  for (guint i = 0; i < knots->len; i++) {
    Knot *twin = web_find (links, ((Knot *) knots->pdata[i])->at);
    twin->leads = 0;
    twin->held = twin->moves;
    n_moving += twin->moves;
  }
  web_prune (links);
  for (guint i = 0; i < knots->len && n_moving > 1; i++) {
    Knot *knot = knots->pdata[i];
    knot->moves |= web_find (links, knot->at) != NULL;
  }
}

/* So does whatever hangs from them alone. */
static void
mark_hangers_on (Piece *self, const GPtrArray *knots)
{
  for (guint i = 0; i < knots->len; i++)
    ((Knot *) knots->pdata[i])->mark = ((Knot *) knots->pdata[i])->moves;
  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];
    if (knot->pinned && knot->mark == 0)
      web_flood (self->web, knot, 1);
  }
  for (guint i = 0; i < knots->len; i++)
    ((Knot *) knots->pdata[i])->moves |= ((Knot *) knots->pdata[i])->mark == 0;
}

static void
slide_labels (Piece *self)
{
  for (guint i = 0; i < self->dragged->labels->len; i++) {
    Knot *knot = web_find (self->web, g_array_index (self->dragged->labels, GridPoint, i));

    if (knot != NULL && !knot->moves && is_along_a_wire (knot)) {
      GridPoint wanted = placement_point (self->motion, knot->at);
      knot->labelled = false;
      g_array_append_val (self->web->adrift, wanted);
    }
  }
}

/* Takes the moving knots out of the piece, and gives them in their new places. Where they parted from the rest is
 * added to `breaks`. */
static Web *
lift_moving (Piece *self, const GPtrArray *knots, GArray *breaks)
{
  Web *lifted = web_new ();

  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];
    if (!knot->pinned)
      knot->leads = 0;
    if (!knot->moves)
      continue;

    Knot *twin = web_touch (lifted, placement_point (self->motion, knot->at));
    twin->labelled = knot->labelled;
    twin->held = knot->held;
    twin->guide = turn_arms (self->motion, knot->guide);
    for (Heading heading = 0; heading < N_HEADINGS; heading++) {
      const Knot *next = web_neighbour (self->web, knot, heading);
      if (next != NULL && next->moves) {
        web_add_wire (lifted, placement_segment (self->motion, (Segment){ knot->at, next->at }));
        web_cut (self->web, knot, heading);
      }
    }
    *knot = (Knot){ knot->at, knot->arms, knot->leads, .moves = true, .pinned = knot->pinned };
    if (knot->arms != 0 || knot->leads != 0)
      g_array_append_val (breaks, knot->at);
    else
      web_remove (self->web, knot);
  }
  return lifted;
}

/* From where a dragged wire's end was to where it is. At a pin it steps out first, to miss the next pins. */
static void
bridge (const Piece *self, Web *lifted, Segment gap)
{
  const Knot *start = web_find (self->web, gap.from), *end = web_find (lifted, gap.to);
  Heading outwards = start != NULL && start->leads != 0 ? heading_reverse (arms_first (start->leads)) : 0;

  if (start != NULL && start->leads != 0 && start->arms == 0 && (end->arms & ARM (outwards))) {
    web_add_wire (lifted, (Segment){ gap.from, point_step (gap.from, outwards, 1) });
    gap = (Segment){ point_step (gap.from, outwards, 1), point_step (gap.to, outwards, 1) };
  }
  web_add_wire (lifted, gap);
}

static void
carry (Piece *self, const GPtrArray *knots)
{
  g_autoptr (GArray) breaks = g_array_new (false, false, sizeof (GridPoint));
  g_autoptr (Web) lifted = lift_moving (self, knots, breaks);

  for (guint i = 0; i < breaks->len; i++) {
    GridPoint from = g_array_index (breaks, GridPoint, i), to = placement_point (self->motion, from);

    if (self->slid && !self->driven && (from.x == to.x || from.y == to.y))
      bridge (self, lifted, (Segment){ from, to });
    else
      web_retract (self->web, from, RUNS_GIVEN_UP);
  }
  web_merge (self->web, lifted);
}

static bool
any_moves (const GPtrArray *knots)
{
  for (guint i = 0; i < knots->len; i++)
    if (((const Knot *) knots->pdata[i])->moves)
      return true;
  return false;
}

static void
follow_piece (Piece *self, Occupancy *occupancy)
{
  g_autoptr (GPtrArray) knots = web_list (self->web);
  g_autoptr (GArray) stretches = g_array_new (false, false, sizeof (Segment));

  self->stretches = stretches;
  mark_tips (self);
  mark_dragged (self);
  if (!any_moves (knots)) {
    slide_labels (self);
    return;
  }
  pin_ends (self, knots, occupancy);
  if (self->driven)
    mark_links (self, knots);
  mark_hangers_on (self, knots);
  slide_labels (self);
  carry (self, knots);
  stretch_entries (self);
  self->web->moved = true;

  g_autoptr (GPtrArray) carried = web_list (self->web);
  for (guint i = 0; i < carried->len; i++)
    ((Knot *) carried->pdata[i])->leads = 0;
  for (guint i = 0; i < self->tips->len; i++) {
    const SymbolPin *pin = ((const Tip *) self->tips->pdata[i])->after;
    web_touch (self->web, pin->tip)->leads |= lead_of (pin);
  }
}

/* Labels are all that joins one piece to another, or shows a supply. */
static void
require_label (Web *web, const Following *following, guint n_pieces)
{
  g_autoptr (GPtrArray) knots = web_list (web);
  bool needed = following->is_supply || n_pieces > 1;

  for (guint i = 0; i < knots->len; i++)
    needed &= !((Knot *) knots->pdata[i])->labelled;
  if (needed && web->adrift->len == 0)
    g_array_append_val (web->adrift, ((Knot *) knots->pdata[0])->at);
}

GPtrArray *
follow_motion (const Following *following, Occupancy *occupancy)
{
  g_autoptr (Web) whole = web_new_from_plan (following->plan);
  Tip *tips = (Tip *) (void *) following->tips->data;

  for (guint i = 0; i < following->tips->len; i++)
    if (tips[i].before != NULL)
      web_touch (whole, tips[i].before->tip)->leads |= lead_of (tips[i].before);
  web_hold_ends (whole);

  GPtrArray *webs = web_split (whole);
  g_autoptr (GPtrArray) tips_of_webs = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref);
  for (guint i = 0; i < webs->len; i++)
    g_ptr_array_add (tips_of_webs, g_ptr_array_new ());
  for (guint i = 0; i < following->tips->len; i++)
    if (tips[i].before != NULL) {
      g_ptr_array_add (tips_of_webs->pdata[web_find (whole, tips[i].before->tip)->mark - 1], &tips[i]);
    } else {
      g_ptr_array_add (webs, web_new ());
      web_touch (webs->pdata[webs->len - 1], tips[i].after->tip)->leads = lead_of (tips[i].after);
    }

  for (guint i = 0; i < tips_of_webs->len; i++)
    follow_piece (&(Piece){ webs->pdata[i], tips_of_webs->pdata[i], following->dragged, following->motion },
                  occupancy);
  for (guint i = 0; i < webs->len; i++)
    require_label (webs->pdata[i], following, webs->len);
  return webs;
}
