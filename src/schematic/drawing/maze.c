/* An A* search from each pin in turn to the wires found so far. */
#include "schematic/drawing/maze.h"

#define MARGIN 12 /* how far a wire may stray from the pins */

/* A plain step costs 1. */
#define COST_OF_BEND 3
#define COST_OF_CROSSING 4
#define COST_OF_APPROACH 1
#define COST_OF_DETOUR 70 /* the most that a wire may cost beyond twice its distance */

/* A state is a point and the heading in which it was reached. */
typedef struct {
  guint16 cost; /* 0 until it is reached */
  guint8 previous_heading;
  bool settled;
} State;

typedef struct {
  int state;
  int next; /* index + 1 of the next with the same estimate */
} Queued;

typedef struct {
  int net;
  Occupancy *occupancy;
  GridPoint corner;
  int width, height;
  bool *joined;
  Area joined_area;

  /* Costs are small whole numbers, so the queue is a list for each. */
  State *states;
  GArray *queued;
  int *lists;
  int cost_limit;
} Maze;

static int
point_index (const Maze *self, GridPoint point)
{
  int x = point.x - self->corner.x, y = point.y - self->corner.y;

  return x >= 0 && x < self->width && y >= 0 && y < self->height ? y * self->width + x : -1;
}

static GridPoint
state_point (const Maze *self, int state)
{
  int index = state / N_HEADINGS;

  return (GridPoint){ self->corner.x + index % self->width, self->corner.y + index / self->width };
}

static int
distance_left (const Maze *self, GridPoint point)
{
  Area goal = self->joined_area;

  return point_distance (point, (GridPoint){ (int) CLAMP (point.x, goal.left, goal.right),
                                             (int) CLAMP (point.y, goal.top, goal.bottom) });
}

static void
join_point (Maze *self, GridPoint point)
{
  self->joined[point_index (self, point)] = true;
  self->joined_area = area_union (self->joined_area, area_at (point));
}

static void
offer (Maze *self, GridPoint point, Heading heading, Heading previous, int cost)
{
  int state = point_index (self, point) * N_HEADINGS + (int) heading, estimate = cost + distance_left (self, point);

  if (estimate >= self->cost_limit || (self->states[state].cost != 0 && self->states[state].cost <= cost))
    return;

  Queued entry = { state, self->lists[estimate] };
  self->states[state] = (State){ (guint16) cost, (guint8) previous };
  g_array_append_val (self->queued, entry);
  self->lists[estimate] = (int) self->queued->len;
}

static void
try_step (Maze *self, GridPoint from, Heading previous, Heading heading, int cost)
{
  GridPoint to = point_step (from, heading, 1);
  const Cell *cell = occupancy_at (self->occupancy, to);

  if (point_index (self, to) < 0 || !cell_lets_pass (cell, self->net, heading)
      || occupancy_step_is_written (self->occupancy, from, heading))
    return;
  cost += 1 + (heading != previous ? COST_OF_BEND : 0) + (cell_lets_stop (cell, self->net) ? 0 : COST_OF_CROSSING)
          + (cell->approach ? COST_OF_APPROACH : 0);
  offer (self, to, heading, previous, cost);
}

/* Gives the state in which the wire arrives, or -1. */
static int
search (Maze *self, int *effort)
{
  for (int estimate = 0; estimate < self->cost_limit; estimate++)
    while (self->lists[estimate] != 0 && *effort > 0) {
      Queued entry = g_array_index (self->queued, Queued, self->lists[estimate] - 1);
      State *state = &self->states[entry.state];

      self->lists[estimate] = entry.next;
      if (state->settled)
        continue;
      state->settled = true;
      --*effort;

      GridPoint point = state_point (self, entry.state);
      Heading heading = entry.state % N_HEADINGS;
      if (cell_lets_stop (occupancy_at (self->occupancy, point), self->net)) {
        if (self->joined[entry.state / N_HEADINGS])
          return entry.state;
        try_step (self, point, heading, heading_turn (heading, 1), state->cost);
        try_step (self, point, heading, heading_turn (heading, 3), state->cost);
      }
      try_step (self, point, heading, heading, state->cost);
    }
  return -1;
}

static void
trace_back (Maze *self, int state, GridPoint start, GArray *wires)
{
  GridPoint point = state_point (self, state), corner = point;
  Heading heading = state % N_HEADINGS;

  while (!point_equal (point, start)) {
    Heading previous = self->states[point_index (self, point) * N_HEADINGS + (int) heading].previous_heading;

    point = point_step (point, heading, -1);
    join_point (self, point);
    if (previous != heading || point_equal (point, start)) {
      Segment wire = { corner, point };
      g_array_append_val (wires, wire);
      corner = point;
    }
    heading = previous;
  }
}

static bool
join_pin (Maze *self, const SymbolPin *pin, GArray *wires, int *effort)
{
  g_autofree State *states = g_new0 (State, (size_t) self->width * self->height * N_HEADINGS);
  g_autoptr (GArray) queued = g_array_new (false, false, sizeof (Queued));

  self->cost_limit = 2 * distance_left (self, pin->tip) + COST_OF_DETOUR;
  g_autofree int *lists = g_new0 (int, self->cost_limit);
  self->states = states;
  self->queued = queued;
  self->lists = lists;

  offer (self, pin->tip, pin->facing, pin->facing, 1);
  int arrival = search (self, effort);
  if (arrival >= 0)
    trace_back (self, arrival, pin->tip, wires);
  return arrival >= 0;
}

static const SymbolPin *
nearest_loose_pin (const Maze *self, const GPtrArray *pins)
{
  const SymbolPin *nearest = NULL;

  for (guint i = 0; i < pins->len; i++) {
    const SymbolPin *pin = pins->pdata[i];
    if (!self->joined[point_index (self, pin->tip)]
        && (nearest == NULL || distance_left (self, pin->tip) < distance_left (self, nearest->tip)))
      nearest = pin;
  }
  return nearest;
}

bool
maze_join (const Route *route, Occupancy *occupancy, GArray *wires, int *effort)
{
  Area area = area_grow (route_pin_area (route), MARGIN);
  Maze self = { .net = route->net,
                .occupancy = occupancy,
                .corner = { (int) area.left, (int) area.top },
                .width = (int) (area.right - area.left) + 1,
                .height = (int) (area.bottom - area.top) + 1,
                .joined_area = AREA_NONE };
  g_autofree bool *joined = g_new0 (bool, (size_t) self.width *self.height);
  const SymbolPin *pin = route->pins->pdata[0];

  self.joined = joined;
  join_point (&self, pin->tip);
  while ((pin = nearest_loose_pin (&self, route->pins)) != NULL)
    if (!join_pin (&self, pin, wires, effort))
      return false;
  return true;
}
