#include "schematic/drawing/router.h"

#include "schematic/drawing/maze.h"

/* Past these, labels are easier to follow than wires. */
#define MOST_WIRED_PINS 8
#define LONGEST_SPAN 100
#define LONGEST_FEEDBACK 30

#define LONGEST_STUB 4
#define MOST_ROUNDS 6

/* How many points the searches may try in all, which bounds the time that a tangled sheet takes. */
#define EFFORT 8000000

static int
pin_span (const Route *route)
{
  Area area = route_pin_area (route);

  return (int) (area.right - area.left + area.bottom - area.top);
}

static bool
runs_far_back (const Route *route)
{
  for (guint i = 0; i < route->pins->len; i++)
    for (guint j = 0; j < route->pins->len; j++) {
      const SymbolPin *from = route->pins->pdata[i], *to = route->pins->pdata[j];
      if (from->facing == HEADING_RIGHT && to->facing == HEADING_LEFT && from->tip.x - to->tip.x > LONGEST_FEEDBACK)
        return true;
    }
  return false;
}

static bool
suits_wires (const Route *route)
{
  return route->pins->len >= 2 && route->pins->len <= MOST_WIRED_PINS && !net_is_supply (route->name, NULL)
         && pin_span (route) <= LONGEST_SPAN && !runs_far_back (route);
}

/* Takes the room for a label at a loose end, if it is clear. `taken` has the Areas of the net's other new labels.
 */
static bool
take_label_room (const Route *route, GridPoint end, Heading heading, Occupancy *occupancy, GArray *taken)
{
  Area area = net_label_measure (route->name, end, ARM (heading_reverse (heading)));

  if (!cell_lets_stop (occupancy_at (occupancy, end), route->net) || !occupancy_is_blank (occupancy, area))
    return false;
  for (guint i = 0; i < taken->len; i++)
    if (heading_is_upright (heading) && area_meets (area, g_array_index (taken, Area, i)))
      return false;
  g_array_append_val (taken, area);
  return true;
}

/* From the end of a pin's stub to a label that is clear of other things: no distance, or with `turns` one step
 * sideways. Fails if there is no such place. */
static bool
find_label_place (const Route *route, const SymbolPin *pin, int turns, Occupancy *occupancy, GArray *taken,
                  Segment *place)
{
  Heading heading = heading_turn (pin->facing, turns);

  for (int length = 0; length <= LONGEST_STUB; length++) {
    GridPoint knee = point_step (pin->tip, pin->facing, length), end = point_step (knee, heading, turns != 0);
    const Cell *cell = occupancy_at (occupancy, knee);

    if (!cell_lets_pass (cell, route->net, pin->facing))
      break;
    if (cell_lets_stop (cell, route->net) && (turns == 0 || !occupancy_step_is_written (occupancy, knee, heading))
        && take_label_room (route, end, heading, occupancy, taken)) {
      *place = (Segment){ knee, end };
      return true;
    }
    if (occupancy_step_is_written (occupancy, knee, pin->facing))
      break;
  }
  return false;
}

/* This cannot fail, since a pin's tip always belongs to its net. */
static void
label_every_pin (Sheet *sheet, Route *route, Occupancy *occupancy)
{
  static const int turns[] = { 0, 1, 3 };
  g_auto (RoutePlan) plan = route_plan_new ();
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (Area));

  for (guint i = 0; i < route->pins->len; i++) {
    const SymbolPin *pin = route->pins->pdata[i];
    size_t n_ways = heading_is_upright (pin->facing) ? G_N_ELEMENTS (turns) : 1;
    Segment place = { pin->tip, pin->tip };

    for (size_t way = 0; way < n_ways; way++)
      if (find_label_place (route, pin, turns[way], occupancy, taken, &place))
        break;

    Segment stub = { pin->tip, place.from };
    if (segment_length (stub) > 0)
      g_array_append_val (plan.wires, stub);
    if (segment_length (place) > 0)
      g_array_append_val (plan.wires, place);
    g_array_append_val (plan.labels, place.to);
  }
  if (!route_adopt (route, &plan, sheet->buses, occupancy))
    g_warn_if_reached ();
}

/* Names a wired net, where there is room above one of its level wires. */
static void
label_along (Route *route, Occupancy *occupancy)
{
  for (guint i = 0; i < route->wires->len; i++) {
    Segment wire = g_array_index (route->wires, Segment, i);
    Area span = segment_area (wire);

    for (int x = (int) span.left; x < span.right; x++) {
      GridPoint at = { x, wire.from.y };
      guint arms = ARM (HEADING_LEFT) | ARM (HEADING_RIGHT);
      Area area = net_label_measure (route->name, at, arms);

      if (area.right > span.right)
        break;
      if (cell_lets_stop (occupancy_at (occupancy, at), route->net) && occupancy_is_blank (occupancy, area)) {
        route_add_label (route, net_label_new (route->name, at, arms), occupancy);
        return;
      }
    }
  }
}

/* A net that is to be wired. */
typedef struct {
  Route *route;
  RoutePlan plan;
  bool failed;
} Job;

static void
clear_job (void *job)
{
  route_plan_clear (&((Job *) job)->plan);
}

static int
compare_spans (const void *a, const void *b)
{
  return pin_span (((const Job *) a)->route) - pin_span (((const Job *) b)->route);
}

static bool
crosses_text (const GArray *wires, Occupancy *occupancy)
{
  for (guint i = 0; i < wires->len; i++) {
    Segment wire = g_array_index (wires, Segment, i);
    Heading heading = segment_heading (wire);

    for (int step = 0; step < segment_length (wire); step++)
      if (occupancy_step_is_written (occupancy, point_step (wire.from, heading, step), heading))
        return true;
  }
  return false;
}

static void
add_wires (const Job *job, Occupancy *occupancy)
{
  for (guint i = 0; i < job->plan.wires->len; i++)
    occupancy_add_wire (occupancy, g_array_index (job->plan.wires, Segment, i), job->route->net);
}

/* Finds wires for the jobs that have none, or whose wires a label has since covered. Says whether all succeeded. */
static bool
plan_wires (GArray *jobs, const Occupancy *occupancy, int *effort)
{
  g_autoptr (Occupancy) trial = occupancy_copy (occupancy);
  bool all_planned = true;

  for (guint i = 0; i < jobs->len; i++) {
    Job *job = &g_array_index (jobs, Job, i);
    if (job->failed || crosses_text (job->plan.wires, trial))
      g_array_set_size (job->plan.wires, 0);
    add_wires (job, trial);
  }
  for (guint i = 0; i < jobs->len; i++) {
    Job *job = &g_array_index (jobs, Job, i);
    if (job->failed || job->plan.wires->len > 0)
      continue;

    job->failed = *effort == 0 || !maze_join (job->route, trial, job->plan.wires, effort);
    if (!job->failed)
      add_wires (job, trial);
    all_planned &= !job->failed;
  }
  return all_planned;
}

/* Labels cannot step aside, so each net that falls back on them makes the wires in their way look again. */
static void
wire_jobs (Sheet *sheet, GArray *jobs, Occupancy *occupancy)
{
  int effort = EFFORT;

  for (int round = 0; round < MOST_ROUNDS && !plan_wires (jobs, occupancy, &effort); round++)
    for (guint i = 0; i < jobs->len; i++) {
      Job *job = &g_array_index (jobs, Job, i);
      if (job->failed && job->route->labels->len == 0)
        label_every_pin (sheet, job->route, occupancy);
    }

  for (guint i = 0; i < jobs->len; i++) {
    Job *job = &g_array_index (jobs, Job, i);
    if (!job->failed && !route_adopt (job->route, &job->plan, sheet->buses, occupancy))
      label_every_pin (sheet, job->route, occupancy);
  }
  for (guint i = 0; i < jobs->len; i++) {
    Route *route = g_array_index (jobs, Job, i).route;
    if (route->labels->len == 0)
      label_along (route, occupancy);
  }
}

void
router_complete (Sheet *sheet, Occupancy *occupancy)
{
  g_autoptr (GArray) jobs = g_array_new (false, false, sizeof (Job));

  g_array_set_clear_func (jobs, clear_job);
  for (guint i = 0; i < sheet->n_routes; i++) {
    Route *route = &sheet->routes[i];
    if (route->as_stored || route->pins->len == 0)
      continue;

    if (suits_wires (route)) {
      Job job = { route, route_plan_new () };
      g_array_append_val (jobs, job);
    } else {
      label_every_pin (sheet, route, occupancy);
    }
  }

  /* Short wires have the least choice, so they go first. */
  g_array_sort (jobs, compare_spans);
  if (jobs->len > 0)
    wire_jobs (sheet, jobs, occupancy);
}
