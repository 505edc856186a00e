/* The way that a new wire would take. */
#include "schematic/drawing/maze.h"
#include "schematic/edit/editor-private.h"

/* The points that a search may try, and still keep up with the pointer. */
#define PATH_EFFORT 150000

/* How far along a pin's wires a new one may branch off. */
#define FURTHEST_BRANCH 200

/* One end of the path, with whatever wiring it is on. Each knot's mark is its distance from the end, plus 1; or 0
 * if the path may not use it. */
typedef struct {
  GridPoint at;
  Web *web;
  Area label; /* which will turn to lie beside the new wire */
} Terminal;

static void
terminal_clear (Terminal *self)
{
  web_free (self->web);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Terminal, terminal_clear)

static void
add_lead (Web *web, const SymbolPin *pin)
{
  web_touch (web, pin->tip)->leads |= ARM (heading_reverse (pin->facing));
}

static Terminal
terminal_new (const Sheet *sheet, GridPoint at, Contact contact)
{
  Terminal self = { at, web_new (), AREA_NONE };
  const Route *route = contact.net >= 0 ? &sheet->routes[contact.net] : NULL;

  if (contact.part >= 0)
    add_lead (self.web, &sheet->symbols[contact.part].pins[contact.pin]);
  for (guint i = 0; route != NULL && i < route->pins->len; i++)
    add_lead (self.web, route->pins->pdata[i]);
  for (guint i = 0; route != NULL && i < route->wires->len; i++)
    web_add_wire (self.web, g_array_index (route->wires, Segment, i));
  for (guint i = 0; route != NULL && i < route->labels->len; i++)
    if (point_equal (g_array_index (route->labels, NetLabel, i).at, at))
      self.label = g_array_index (route->labels, NetLabel, i).area;
  return self;
}

/* A pin that has a wire already is best reached by a branch from that wire. */
static void
list_ends (Terminal *self, const Sheet *sheet, bool may_branch, GArray *ends)
{
  g_autoptr (GPtrArray) reached = g_ptr_array_new ();
  Knot *first = web_touch (self->web, self->at);

  first->mark = 1;
  g_ptr_array_add (reached, first);
  for (guint i = 0; i < reached->len; i++) {
    const Knot *knot = reached->pdata[i];
    MazeEnd end = { knot->at, knot->arms | knot->leads, knot->leads != 0 };
    const Cell *cell = occupancy_at (sheet->occupancy, knot->at);

    if (cell_lets_stop (cell, cell->owners[0]) || cell_lets_stop (cell, cell->owners[1]))
      g_array_append_val (ends, end);
    for (Heading heading = 0; heading < N_HEADINGS && may_branch && first->leads != 0; heading++) {
      Knot *next = web_neighbour (self->web, knot, heading);
      if (next != NULL && next->mark == 0 && knot->mark < FURTHEST_BRANCH) {
        next->mark = knot->mark + 1;
        g_ptr_array_add (reached, next);
      }
    }
  }
}

/* Adds the corners from a point on the terminal's wires back to the terminal, leaving out the point itself. */
static void
walk_back (const Terminal *self, GridPoint from, GArray *corners)
{
  const Knot *knot = web_find (self->web, from);
  int previous = -1;

  while (knot->mark > 1)
    for (Heading heading = 0; heading < N_HEADINGS; heading++) {
      const Knot *next = web_neighbour (self->web, knot, heading);
      if (next == NULL || next->mark != knot->mark - 1)
        continue;

      if ((int) heading == previous)
        g_array_set_size (corners, corners->len - 1);
      g_array_append_val (corners, next->at);
      previous = (int) heading;
      knot = next;
      break;
    }
}

static GArray *
list_corners (const Terminal *start, const Terminal *goal, const GArray *wires)
{
  GArray *corners = g_array_new (false, false, sizeof (GridPoint));
  g_autoptr (GArray) lead_in = g_array_new (false, false, sizeof (GridPoint));
  GridPoint branch = g_array_index (wires, Segment, wires->len - 1).to;

  walk_back (start, branch, lead_in);
  for (guint i = lead_in->len; i-- > 0;)
    g_array_append_val (corners, g_array_index (lead_in, GridPoint, i));
  g_array_append_val (corners, branch);
  for (guint i = wires->len; i-- > 0;)
    g_array_append_val (corners, g_array_index (wires, Segment, i).from);
  walk_back (goal, g_array_index (wires, Segment, 0).from, corners);
  return corners;
}

GArray *
editor_find_path (const Editor *self, GridPoint from, GridPoint to)
{
  if (point_equal (from, to) || !point_is_on_sheet (from) || !point_is_on_sheet (to))
    return NULL;

  Contact first = sheet_contact_at (self->sheet, from), last = sheet_contact_at (self->sheet, to);
  if (first.blocked || last.blocked)
    return NULL;

  g_auto (MazeTask) task = maze_task_new (OWNER_NONE, true);
  g_auto (Terminal) start = terminal_new (self->sheet, from, first);
  g_auto (Terminal) goal = terminal_new (self->sheet, to, last);
  g_autoptr (GArray) wires = g_array_new (false, false, sizeof (Segment));

  list_ends (&start, self->sheet, first.net != last.net, task.starts);
  list_ends (&goal, self->sheet, first.net != last.net, task.goals);
  task.free_text[0] = start.label;
  task.free_text[1] = goal.label;
  if (maze_find (&task, self->sheet->occupancy, wires, &(int){ PATH_EFFORT }) < 0)
    return NULL;
  return list_corners (&start, &goal, wires);
}
