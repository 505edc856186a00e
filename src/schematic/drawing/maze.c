/* An A* search over the grid. */
#include "schematic/drawing/maze.h"

/* How far a wire may stray from its ends, and the most that it may cost beyond twice its distance. */
#define MARGIN 12
#define INSISTENT_MARGIN 40
#define COST_OF_DETOUR 70
#define COST_OF_INSISTENT_DETOUR 400

/* Memory grows with the area between the ends. */
#define MOST_POINTS 4e6

/* A plain step costs 1. */
#define COST_OF_BEND 3
#define COST_OF_CROSSING 4
#define COST_OF_APPROACH 1
#define COST_OF_SHUTTING_IN 10 /* a corner just in front of another pin leaves no way to it */
#define COST_OF_BEND_AT_TIP 7
#define COST_OF_TEXT 12

#define FROM_NOWHERE N_HEADINGS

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
  const MazeTask *task;
  Occupancy *occupancy;
  GridPoint corner;
  int width, height;
  guint *goal_numbers; /* for each point, the index + 1 of its goal */
  Area goal_area;

  /* Costs are small whole numbers, so the queue is a list for each. */
  State *states;
  GArray *queued;
  int *lists;
  int cost_limit;
} Maze;

MazeTask
maze_task_new (int net, bool insistent)
{
  return (MazeTask){ net,
                     g_array_new (false, false, sizeof (MazeEnd)),
                     g_array_new (false, false, sizeof (MazeEnd)),
                     insistent,
                     { AREA_NONE, AREA_NONE } };
}

void
maze_task_clear (MazeTask *self)
{
  g_array_unref (self->starts);
  g_array_unref (self->goals);
}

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
distance_to (Area goal, GridPoint point)
{
  return point_distance (point, (GridPoint){ (int) CLAMP (point.x, goal.left, goal.right),
                                             (int) CLAMP (point.y, goal.top, goal.bottom) });
}

static void
offer (Maze *self, GridPoint point, Heading heading, int previous, int cost)
{
  int state = point_index (self, point) * N_HEADINGS + (int) heading;
  int estimate = cost + distance_to (self->goal_area, point);

  if (estimate >= self->cost_limit || (self->states[state].cost != 0 && self->states[state].cost <= cost))
    return;

  Queued entry = { state, self->lists[estimate] };
  self->states[state] = (State){ (guint16) cost, (guint8) previous };
  g_array_append_val (self->queued, entry);
  self->lists[estimate] = (int) self->queued->len;
}

static int
cost_of_meeting (const MazeEnd *end, Heading towards)
{
  if (end->arms == 0 || (end->arms & ARM (towards)))
    return end->cost;
  return end->cost + (end->is_tip ? COST_OF_BEND_AT_TIP : COST_OF_BEND);
}

static bool
crosses_text (const Maze *self, GridPoint from, Heading heading)
{
  if (!occupancy_step_is_written (self->occupancy, from, heading))
    return false;

  Area step = segment_area ((Segment){ from, point_step (from, heading, 1) });
  return !area_meets (step, self->task->free_text[0]) && !area_meets (step, self->task->free_text[1]);
}

static void
try_step (Maze *self, GridPoint from, Heading previous, Heading heading, int cost)
{
  GridPoint to = point_step (from, heading, 1);
  int index = point_index (self, to), net = self->task->net;
  if (index < 0)
    return;

  const Cell *cell = occupancy_at (self->occupancy, to);
  if (self->goal_numbers[index] != 0)
    cost += cost_of_meeting (&g_array_index (self->task->goals, MazeEnd, self->goal_numbers[index] - 1), heading);
  else if (cell_lets_pass (cell, net, heading))
    cost += (cell_lets_stop (cell, net) ? 0 : COST_OF_CROSSING) + (cell->approach ? COST_OF_APPROACH : 0);
  else
    return;

  bool written = crosses_text (self, from, heading);
  if (!written || self->task->insistent)
    offer (self, to, heading, (int) previous,
           cost + 1 + (heading != previous ? COST_OF_BEND : 0) + (written ? COST_OF_TEXT : 0));
}

static bool
is_beside_an_end (const Maze *self, GridPoint point, Heading heading)
{
  int behind = point_index (self, point_step (point, heading, -1));
  bool beside = self->states[behind * N_HEADINGS + (int) heading].previous_heading == FROM_NOWHERE;

  for (Heading side = 0; side < N_HEADINGS; side++) {
    int index = point_index (self, point_step (point, side, 1));
    beside |= index >= 0 && self->goal_numbers[index] != 0;
  }
  return beside;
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
      if (self->goal_numbers[entry.state / N_HEADINGS] != 0)
        return entry.state;

      GridPoint point = state_point (self, entry.state);
      Heading heading = entry.state % N_HEADINGS;
      const Cell *cell = occupancy_at (self->occupancy, point);
      if (state->previous_heading != FROM_NOWHERE && cell_lets_stop (cell, self->task->net)) {
        int cost =
          state->cost + (cell->approach && !is_beside_an_end (self, point, heading) ? COST_OF_SHUTTING_IN : 0);
        try_step (self, point, heading, heading_turn (heading, 1), cost);
        try_step (self, point, heading, heading_turn (heading, 3), cost);
      }
      try_step (self, point, heading, heading, state->cost);
    }
  return -1;
}

static void
trace_back (const Maze *self, int state, GArray *wires)
{
  GridPoint corner = state_point (self, state);

  while (self->states[state].previous_heading != FROM_NOWHERE) {
    Heading heading = state % N_HEADINGS, previous = self->states[state].previous_heading;
    GridPoint point = point_step (state_point (self, state), heading, -1);

    state = point_index (self, point) * N_HEADINGS + (int) previous;
    if (previous != heading || self->states[state].previous_heading == FROM_NOWHERE) {
      Segment wire = { corner, point };
      g_array_append_val (wires, wire);
      corner = point;
    }
  }
}

static Area
ends_area (const GArray *ends)
{
  Area area = AREA_NONE;

  for (guint i = 0; i < ends->len; i++)
    area = area_union (area, area_at (g_array_index (ends, MazeEnd, i).at));
  return area;
}

static int
find_cost_limit (const MazeTask *task)
{
  int nearest = G_MAXUINT16;

  for (guint i = 0; i < task->goals->len; i++)
    nearest = MIN (nearest, point_distance (g_array_index (task->starts, MazeEnd, 0).at,
                                            g_array_index (task->goals, MazeEnd, i).at));
  return MIN (2 * nearest + (task->insistent ? COST_OF_INSISTENT_DETOUR : COST_OF_DETOUR), G_MAXUINT16);
}

static void
mark_ends (Maze *self)
{
  for (guint i = 0; i < self->task->goals->len; i++)
    self->goal_numbers[point_index (self, g_array_index (self->task->goals, MazeEnd, i).at)] = i + 1;
  for (guint i = 0; i < self->task->starts->len; i++) {
    const MazeEnd *start = &g_array_index (self->task->starts, MazeEnd, i);

    for (Heading heading = N_HEADINGS; heading-- > 0;)
      offer (self, start->at, heading, FROM_NOWHERE, 1 + cost_of_meeting (start, heading_reverse (heading)));
  }
}

int
maze_find (const MazeTask *task, Occupancy *occupancy, GArray *wires, int *effort)
{
  Area goal_area = ends_area (task->goals);
  Area area =
    area_grow (area_union (ends_area (task->starts), goal_area), task->insistent ? INSISTENT_MARGIN : MARGIN);
  int width = (int) (area.right - area.left) + 1, height = (int) (area.bottom - area.top) + 1;
  int cost_limit = find_cost_limit (task);
  if ((double) width * height > MOST_POINTS)
    return -1;

  size_t n_points = (size_t) width * (size_t) height;
  g_autofree guint *goal_numbers = g_new0 (guint, n_points);
  g_autofree State *states = g_new0 (State, n_points * N_HEADINGS);
  g_autoptr (GArray) queued = g_array_new (false, false, sizeof (Queued));
  g_autofree int *lists = g_new0 (int, cost_limit);
  Maze self = { task,      occupancy, { (int) area.left, (int) area.top },
                width,     height,    goal_numbers,
                goal_area, states,    queued,
                lists,     cost_limit };

  mark_ends (&self);
  int arrival = search (&self, effort);
  if (arrival < 0)
    return -1;
  trace_back (&self, arrival, wires);
  return states[arrival].cost;
}

static MazeEnd
end_at_pin (const SymbolPin *pin)
{
  return (MazeEnd){ pin->tip, ARM (heading_reverse (pin->facing)), true };
}

static bool
is_goal (const MazeTask *task, GridPoint point)
{
  for (guint i = 0; i < task->goals->len; i++)
    if (point_equal (g_array_index (task->goals, MazeEnd, i).at, point))
      return true;
  return false;
}

static const SymbolPin *
nearest_loose_pin (const MazeTask *task, const GPtrArray *pins)
{
  const SymbolPin *nearest = NULL;
  Area joined = ends_area (task->goals);

  for (guint i = 0; i < pins->len; i++) {
    const SymbolPin *pin = pins->pdata[i];
    if (!is_goal (task, pin->tip)
        && (nearest == NULL || distance_to (joined, pin->tip) < distance_to (joined, nearest->tip)))
      nearest = pin;
  }
  return nearest;
}

static void
add_goals_along (MazeTask *task, Segment wire, Occupancy *occupancy)
{
  for (int step = 1; step <= segment_length (wire); step++) {
    MazeEnd end = { point_step (wire.from, segment_heading (wire), step) };
    if (cell_lets_stop (occupancy_at (occupancy, end.at), task->net))
      g_array_append_val (task->goals, end);
  }
}

bool
maze_join (const Route *route, Occupancy *occupancy, GArray *wires, int *effort)
{
  g_auto (MazeTask) task = maze_task_new (route->net, false);
  const SymbolPin *pin = route->pins->pdata[0];
  MazeEnd first = end_at_pin (pin);

  g_array_append_val (task.goals, first);
  g_array_set_size (task.starts, 1);
  while ((pin = nearest_loose_pin (&task, route->pins)) != NULL) {
    guint n_known = wires->len;

    g_array_index (task.starts, MazeEnd, 0) = end_at_pin (pin);
    if (maze_find (&task, occupancy, wires, effort) < 0)
      return false;
    for (guint i = n_known; i < wires->len; i++)
      add_goals_along (&task, g_array_index (wires, Segment, i), occupancy);
  }
  return true;
}
