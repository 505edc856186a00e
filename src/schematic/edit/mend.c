#include "schematic/edit/mend.h"

#include "base/i18n.h"
#include "base/names.h"
#include "schematic/drawing/maze.h"

#define EFFORT_PER_WIRE 400000
#define MOST_RETRIES 4

/* The longest stretch of old wire that a new one will go out of its way to keep. */
#define MOST_WASTE 80

/* How far a label will go to be clear of other things. */
#define LABEL_REACH 8

static bool
fail_no_room (Mending *mending, GError **error)
{
  g_autofree char *name = names_excerpt (mending->route->name);

  mending->stuck = true;
  return FAIL (error, ERROR_CIRCUIT, _ ("That leaves no room for the wiring of “%s”. Leave more space."), name);
}

static bool
is_straight (const Knot *knot)
{
  return knot->arms == (ARM (HEADING_LEFT) | ARM (HEADING_RIGHT))
         || knot->arms == (ARM (HEADING_UP) | ARM (HEADING_DOWN));
}

static bool
enters_bus (const Knot *knot, const Cell *cell, int net)
{
  return knot->labelled && arms_count (knot->arms) == 1 && cell_lets_pass (cell, net, arms_first (knot->arms))
         && cell->owners[!heading_is_upright (arms_first (knot->arms))] == OWNER_BUS;
}

static bool
may_stay (const Knot *knot, int net, Occupancy *occupancy)
{
  const Cell *cell = occupancy_at (occupancy, knot->at);

  return cell_lets_stop (cell, net) || enters_bus (knot, cell, net)
         || (is_straight (knot) && cell_lets_pass (cell, net, arms_first (knot->arms)));
}

/* Removes the knot if it touches something else, and queues its neighbours. A loose end draws back instead. */
static void
clear_knot (Mending *self, Knot *knot, Occupancy *occupancy, GArray *queue)
{
  const Cell *cell = occupancy_at (occupancy, knot->at);

  if (may_stay (knot, self->route->net, occupancy)) {
    if (is_straight (knot) && !cell_lets_stop (cell, self->route->net))
      web_loosen_label (self->web, knot);
    return;
  }
  for (Heading heading = 0; heading < N_HEADINGS; heading++) {
    Knot *next = web_neighbour (self->web, knot, heading);
    if (next == NULL)
      continue;

    g_array_append_val (queue, next->at);
    if (knot->held && arms_count (knot->arms) == 1) {
      next->held = true;
      next->labelled |= knot->labelled;
      knot->labelled = false;
    }
  }
  web_remove (self->web, knot);
}

static void
clear_the_way (Mending *self, Occupancy *occupancy)
{
  g_autoptr (GPtrArray) knots = web_list (self->web);
  g_autoptr (GArray) queue = g_array_new (false, false, sizeof (GridPoint));

  /* Last in, first out, so that a loose end has drawn back before the wire behind it is cut. */
  for (int held = 0; held <= 1; held++)
    for (guint i = 0; i < knots->len; i++)
      if (((Knot *) knots->pdata[i])->held == held)
        g_array_append_val (queue, ((Knot *) knots->pdata[i])->at);
  while (queue->len > 0) {
    Knot *knot = web_find (self->web, g_array_index (queue, GridPoint, queue->len - 1));

    g_array_set_size (queue, queue->len - 1);
    if (knot != NULL)
      clear_knot (self, knot, occupancy, queue);
  }
}

/* Gives the number of pieces that are left. */
static int
drop_scraps (Web *web)
{
  g_autofree bool *anchored = g_new0 (bool, web_number_pieces (web) + 1);
  g_autoptr (GPtrArray) knots = web_list (web);
  bool any = false;

  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    anchored[knot->mark] |= knot_is_anchor (knot);
    any |= knot_is_anchor (knot);
  }
  /* A bare loop has no anchor. */
  if (!any && knots->len > 0)
    anchored[1] = ((Knot *) knots->pdata[0])->held = true;
  for (guint i = 0; i < knots->len; i++)
    if (!anchored[((Knot *) knots->pdata[i])->mark])
      web_remove (web, knots->pdata[i]);
  return web_number_pieces (web);
}

static Area
label_area (const Mending *self, const Knot *knot)
{
  return net_label_measure (self->route->name, knot->at, knot->arms | knot->leads);
}

static void
occupy_point (const Mending *self, const Knot *knot, Occupancy *occupancy)
{
  if (!cell_lets_stop (occupancy_at (occupancy, knot->at), self->route->net))
    return;
  occupancy_add_wire (occupancy, (Segment){ knot->at, knot->at }, self->route->net);
  if (knot->labelled && knot->arms + knot->leads != 0)
    occupancy_add_text (occupancy, label_area (self, knot));
}

static void
occupy (const Mending *self, Occupancy *occupancy)
{
  g_auto (RoutePlan) plan = route_plan_new ();
  g_autoptr (GPtrArray) knots = web_list (self->web);

  web_write (self->web, &plan);
  for (guint i = 0; i < plan.wires->len; i++)
    occupancy_add_wire (occupancy, g_array_index (plan.wires, Segment, i), self->route->net);
  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    if (knot->labelled || knot->held)
      occupy_point (self, knot, occupancy);
  }
}

/* Labels along a wire that is about to change find their places afterwards. */
static void
loosen_labels (Web *web)
{
  g_autoptr (GPtrArray) knots = web_list (web);

  for (guint i = 0; i < knots->len; i++)
    if (!((Knot *) knots->pdata[i])->held)
      web_loosen_label (web, knots->pdata[i]);
}

/* Gives the most that can be saved. */
static int
measure_savings (const Web *web, const GPtrArray *knots)
{
  g_autoptr (GPtrArray) chain = g_ptr_array_new ();
  int most = 0;

  for (guint i = 0; i < knots->len; i++)
    ((Knot *) knots->pdata[i])->saving = 0;
  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];

    g_ptr_array_set_size (chain, 0);
    for (guint onward = knot->arms; arms_count (onward) == 1 && !knot_is_anchor (knot);) {
      Heading heading = arms_first (onward);
      g_ptr_array_add (chain, knot);
      knot = web_neighbour (web, knot, heading);
      onward = knot->arms & ~ARM (heading_reverse (heading));
    }
    for (guint j = 0; j < chain->len; j++)
      ((Knot *) chain->pdata[j])->saving = (int) (chain->len - j);
    most = MAX (most, (int) chain->len);
  }
  return most;
}

/* One way to join the broken webs, and what came of it. */
typedef struct {
  GPtrArray *order; /* Mending */
  bool thrifty;     /* keeps what it can of the wires that dangle, rather than starting afresh */
  GPtrArray *webs;
  Occupancy *occupancy;
  int cost, n_crossings;
  Mending *failed;
} Attempt;

/* Joins the first piece to the nearest other. */
static bool
join_once (Attempt *self, Web *web, int net)
{
  g_auto (MazeTask) task = maze_task_new (net, true);
  g_autoptr (GPtrArray) knots = web_list (web);
  g_autoptr (GArray) wires = g_array_new (false, false, sizeof (Segment));
  int effort = EFFORT_PER_WIRE, most = measure_savings (web, knots);

  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    guint arms = knot->arms | knot->leads;
    /* Less than its length, or a wire would double back to save what it has just passed. */
    int waste = MIN (most - knot->saving, MOST_WASTE) * 3 / 4;
    MazeEnd end = { knot->at, arms != 0 ? arms : knot->guide, knot->arms == 0, waste };

    /* There was a corner here, which may as well stay. */
    if (knot->saving > 0 && arms_count (arms) == 1 && web->moved)
      end.arms = 0;

    if (cell_lets_stop (occupancy_at (self->occupancy, knot->at), net))
      g_array_append_val (knot->mark == 1 ? task.starts : task.goals, end);
  }

  int cost = task.starts->len > 0 && task.goals->len > 0 ? maze_find (&task, self->occupancy, wires, &effort) : -1;
  for (guint i = 0; i < wires->len; i++)
    web_add_wire (web, g_array_index (wires, Segment, i));
  self->cost += cost;
  return cost >= 0;
}

static bool
join_web (Attempt *self, const Mending *broken)
{
  Mending mending = { broken->route, web_copy (broken->web) };
  int net = mending.route->net;

  g_ptr_array_add (self->webs, mending.web);
  if (!self->thrifty && mending.web->moved)
    web_prune (mending.web);
  clear_the_way (&mending, self->occupancy);
  for (int n_pieces = drop_scraps (mending.web); n_pieces > 1; n_pieces = web_number_pieces (mending.web))
    if (!join_once (self, mending.web, net))
      return false;
  web_prune (mending.web);

  g_autoptr (GPtrArray) knots = web_list (mending.web);
  for (guint i = 0; i < knots->len; i++)
    self->n_crossings += !cell_lets_stop (occupancy_at (self->occupancy, ((Knot *) knots->pdata[i])->at), net);
  occupy (&mending, self->occupancy);
  return knots->len > 0;
}

static void
attempt_free (Attempt *self)
{
  g_ptr_array_unref (self->order);
  g_ptr_array_unref (self->webs);
  occupancy_free (self->occupancy);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Attempt, attempt_free)

static Attempt *
attempt_new (GPtrArray *order, bool thrifty, const Occupancy *occupancy)
{
  Attempt *self = g_new (Attempt, 1);

  *self = (Attempt){ g_ptr_array_copy (order, NULL, NULL), thrifty,
                     g_ptr_array_new_with_free_func ((GDestroyNotify) web_free), occupancy_copy (occupancy) };
  for (guint i = 0; i < order->len && self->failed == NULL; i++)
    if (!join_web (self, order->pdata[i]))
      self->failed = order->pdata[i];
  return self;
}

/* Frees the other. */
static Attempt *
keep_better (Attempt *old, Attempt *next)
{
  bool better =
    old->failed != NULL
    || (next->failed == NULL
        && (next->thrifty == old->thrifty ? next->cost < old->cost : next->n_crossings < old->n_crossings));

  attempt_free (better ? old : next);
  return better ? next : old;
}

static int
compare_places (const void *a, const void *b)
{
  g_autoptr (GPtrArray) first = web_list ((*(const Mending *const *) a)->web);
  g_autoptr (GPtrArray) second = web_list ((*(const Mending *const *) b)->web);
  GridPoint one = ((Knot *) first->pdata[0])->at, other = ((Knot *) second->pdata[0])->at;

  return one.y != other.y ? one.y - other.y : one.x - other.x;
}

/* Wires that run side by side stay clear of one another only if they are laid from the right side. */
static Attempt *
try_both_ways (GPtrArray *order, bool thrifty, const Occupancy *occupancy)
{
  Attempt *first = attempt_new (order, thrifty, occupancy);

  for (guint i = 0; i < order->len; i++)
    g_ptr_array_insert (order, 0, g_ptr_array_remove_index (order, i));
  return order->len > 1 ? keep_better (first, attempt_new (order, thrifty, occupancy)) : first;
}

static Attempt *
find_best_attempt (GPtrArray *order, const Occupancy *occupancy)
{
  g_ptr_array_sort (order, compare_places);

  Attempt *best = try_both_ways (order, true, occupancy);
  if (order->len > 1 && (best->failed != NULL || best->n_crossings > 0))
    best = keep_better (best, try_both_ways (order, false, occupancy));
  /* A wire that was shut in goes first. */
  for (int i = 0; i < MOST_RETRIES && order->len > 1 && best->failed != NULL; i++) {
    g_ptr_array_remove (order, best->failed);
    g_ptr_array_insert (order, 0, best->failed);
    best = keep_better (best, attempt_new (order, false, occupancy));
  }
  return best;
}

static bool
place_label (Mending *self, GridPoint wanted, Occupancy *occupancy)
{
  g_autoptr (GPtrArray) knots = web_list (self->web);
  Knot *best = NULL;
  int least = G_MAXINT;

  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];
    int cost = point_distance (knot->at, wanted);
    if (cost >= least || !cell_lets_stop (occupancy_at (occupancy, knot->at), self->route->net))
      continue;

    cost += occupancy_is_blank (occupancy, label_area (self, knot)) ? 0 : LABEL_REACH;
    if (cost < least) {
      least = cost;
      best = knot;
    }
  }
  if (best == NULL)
    return false;
  best->labelled = true;
  occupy_point (self, best, occupancy);
  return true;
}

static bool
place_labels (Mending *self, Occupancy *occupancy)
{
  g_autoptr (GPtrArray) knots = web_list (self->web);
  Knot *lone = knots->len == 1 && self->web->adrift->len == 0 ? knots->pdata[0] : NULL;

  /* A wire has shrunk to nothing. Only a label can show that a pin is still on its net. */
  if (lone != NULL && !lone->labelled && lone->leads == 0)
    return false;
  if (lone != NULL && self->route->pins->len == 1)
    lone->labelled = true;
  for (guint i = 0; i < self->web->adrift->len; i++)
    if (!place_label (self, g_array_index (self->web->adrift, GridPoint, i), occupancy))
      return false;
  return true;
}

bool
mend_webs (GArray *mendings, Occupancy *occupancy, GError **error)
{
  g_autoptr (GPtrArray) broken = g_ptr_array_new ();

  for (guint i = 0; i < mendings->len; i++) {
    Mending *mending = &g_array_index (mendings, Mending, i);

    clear_the_way (mending, occupancy);
    int n_pieces = drop_scraps (mending->web);
    if (n_pieces == 0)
      return fail_no_room (mending, error);
    if (n_pieces > 1) {
      loosen_labels (mending->web);
      g_ptr_array_add (broken, mending);
    }

    /* What dangles from a broken web may yet be used, but has no claim to its place. */
    g_autoptr (Web) core = n_pieces > 1 ? web_copy (mending->web) : NULL;
    Mending settled = { mending->route, core != NULL ? core : mending->web };
    web_prune (settled.web);
    occupy (&settled, occupancy);
  }

  g_autoptr (Attempt) best = broken->len > 0 ? find_best_attempt (broken, occupancy) : NULL;
  if (best != NULL && best->failed != NULL)
    return fail_no_room (best->failed, error);
  for (guint i = 0; i < broken->len; i++) {
    Mending *mending = best->order->pdata[i];
    Web *joined = best->webs->pdata[i];

    best->webs->pdata[i] = mending->web;
    mending->web = joined;
  }

  for (guint i = 0; i < mendings->len; i++)
    if (!place_labels (&g_array_index (mendings, Mending, i), best != NULL ? best->occupancy : occupancy))
      return fail_no_room (&g_array_index (mendings, Mending, i), error);
  return true;
}
