#include "schematic/edit/web.h"

Web *
web_new (void)
{
  Web *self = g_new (Web, 1);

  *self = (Web){ point_table_new (g_free), g_array_new (false, false, sizeof (GridPoint)) };
  return self;
}

Web *
web_new_from_plan (const RoutePlan *plan)
{
  Web *self = web_new ();

  for (guint i = 0; i < plan->wires->len; i++)
    web_add_wire (self, g_array_index (plan->wires, Segment, i));
  for (guint i = 0; i < plan->labels->len; i++)
    web_touch (self, g_array_index (plan->labels, GridPoint, i))->labelled = true;
  return self;
}

Web *
web_copy (const Web *self)
{
  Web *copy = web_new ();
  GHashTableIter iter;
  void *knot;

  g_hash_table_iter_init (&iter, self->knots);
  while (g_hash_table_iter_next (&iter, &knot, NULL))
    g_hash_table_add (copy->knots, g_memdup2 (knot, sizeof (Knot)));
  copy->moved = self->moved;
  g_array_append_vals (copy->adrift, self->adrift->data, self->adrift->len);
  return copy;
}

void
web_free (Web *self)
{
  g_hash_table_unref (self->knots);
  g_array_unref (self->adrift);
  g_free (self);
}

Knot *
web_find (const Web *self, GridPoint at)
{
  return g_hash_table_lookup (self->knots, &at);
}

Knot *
web_neighbour (const Web *self, const Knot *knot, Heading heading)
{
  return knot->arms & ARM (heading) ? web_find (self, point_step (knot->at, heading, 1)) : NULL;
}

Knot *
web_touch (Web *self, GridPoint at)
{
  Knot *knot = web_find (self, at);

  if (knot == NULL) {
    knot = g_new0 (Knot, 1);
    knot->at = at;
    g_hash_table_add (self->knots, knot);
  }
  return knot;
}

static int
compare_knots (const void *a, const void *b)
{
  GridPoint first = (*(const Knot *const *) a)->at, second = (*(const Knot *const *) b)->at;

  return first.y != second.y ? first.y - second.y : first.x - second.x;
}

GPtrArray *
web_list (const Web *self)
{
  GPtrArray *list = g_ptr_array_sized_new (g_hash_table_size (self->knots));
  GHashTableIter iter;
  void *knot;

  g_hash_table_iter_init (&iter, self->knots);
  while (g_hash_table_iter_next (&iter, &knot, NULL))
    g_ptr_array_add (list, knot);
  g_ptr_array_sort (list, compare_knots);
  return list;
}

void
web_add_wire (Web *self, Segment wire)
{
  Heading heading = segment_heading (wire);
  int length = segment_length (wire);

  for (int i = 0; i <= length; i++)
    web_touch (self, point_step (wire.from, heading, i))->arms |=
      (i < length ? ARM (heading) : 0) | (i > 0 ? ARM (heading_reverse (heading)) : 0);
}

void
web_merge (Web *self, const Web *other)
{
  g_autoptr (GPtrArray) knots = web_list (other);

  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    Knot *twin = web_touch (self, knot->at);

    twin->arms |= knot->arms;
    twin->guide |= knot->guide;
    twin->labelled |= knot->labelled;
    twin->held |= knot->held;
  }
}

void
web_cut (Web *self, Knot *knot, Heading heading)
{
  Knot *next = web_neighbour (self, knot, heading);

  if (next != NULL)
    next->arms &= ~ARM (heading_reverse (heading));
  knot->arms &= ~ARM (heading);
}

void
web_erase_wire (Web *self, Segment wire)
{
  Heading heading = segment_heading (wire);

  for (int i = 0; i <= segment_length (wire); i++) {
    Knot *knot = web_touch (self, point_step (wire.from, heading, i));

    if (i < segment_length (wire))
      web_cut (self, knot, heading);
    if (knot->arms == 0 && knot->leads == 0)
      web_remove (self, knot);
  }
}

void
web_loosen_label (Web *self, Knot *knot)
{
  if (knot->labelled)
    g_array_append_val (self->adrift, knot->at);
  knot->labelled = false;
}

void
web_remove (Web *self, Knot *knot)
{
  for (Heading heading = 0; heading < N_HEADINGS; heading++)
    web_cut (self, knot, heading);
  web_loosen_label (self, knot);
  g_hash_table_remove (self->knots, knot);
}

void
web_hold_ends (Web *self)
{
  g_autoptr (GPtrArray) knots = web_list (self);

  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];
    knot->held |= knot->leads == 0 && arms_count (knot->arms) <= 1;
  }
}

Knot *
web_retract (Web *self, GridPoint from, int most_runs)
{
  Knot *knot = web_find (self, from);
  guint previous = 0;

  while (knot != NULL && !knot_is_anchor (knot) && arms_count (knot->arms) <= 1) {
    if (knot->arms != previous && most_runs-- == 0)
      break;

    Knot *next = knot->arms != 0 ? web_neighbour (self, knot, arms_first (knot->arms)) : NULL;
    previous = knot->arms;
    web_remove (self, knot);
    knot = next;
  }
  return knot;
}

void
web_prune (Web *self)
{
  g_autoptr (GPtrArray) knots = web_list (self);
  g_autoptr (GArray) ends = g_array_new (false, false, sizeof (GridPoint));

  for (guint i = 0; i < knots->len; i++)
    if (arms_count (((Knot *) knots->pdata[i])->arms) <= 1)
      g_array_append_val (ends, ((Knot *) knots->pdata[i])->at);
  for (guint i = 0; i < ends->len; i++)
    web_retract (self, g_array_index (ends, GridPoint, i), G_MAXINT);
}

void
web_flood (const Web *self, Knot *from, int mark)
{
  g_autoptr (GPtrArray) reached = g_ptr_array_new ();

  from->mark = mark;
  g_ptr_array_add (reached, from);
  for (guint i = 0; i < reached->len; i++)
    for (Heading heading = 0; heading < N_HEADINGS; heading++) {
      Knot *next = web_neighbour (self, reached->pdata[i], heading);
      if (next != NULL && next->mark == 0) {
        next->mark = mark;
        g_ptr_array_add (reached, next);
      }
    }
}

int
web_number_pieces (const Web *self)
{
  g_autoptr (GPtrArray) knots = web_list (self);
  int count = 0;

  for (guint i = 0; i < knots->len; i++)
    ((Knot *) knots->pdata[i])->mark = 0;
  for (guint i = 0; i < knots->len; i++)
    if (((Knot *) knots->pdata[i])->mark == 0)
      web_flood (self, knots->pdata[i], ++count);
  return count;
}

GPtrArray *
web_split (const Web *self)
{
  GPtrArray *pieces = g_ptr_array_new_with_free_func ((GDestroyNotify) web_free);
  g_autoptr (GPtrArray) knots = web_list (self);

  for (int left = web_number_pieces (self); left > 0; left--)
    g_ptr_array_add (pieces, web_new ());
  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    *web_touch (pieces->pdata[knot->mark - 1], knot->at) = *knot;
  }
  return pieces;
}

/* Each knot's mark holds the arms that are yet to be written. */
static void
write_line (const Web *self, Knot *knot, GArray *wires)
{
  while (knot->mark != 0) {
    Heading heading = arms_first ((guint) knot->mark);
    Segment wire = { knot->at };

    while (knot->mark & (int) ARM (heading)) {
      knot->mark &= ~(int) ARM (heading);
      knot = web_neighbour (self, knot, heading);
      knot->mark &= ~(int) ARM (heading_reverse (heading));
    }
    wire.to = knot->at;
    g_array_append_val (wires, wire);
    if (arms_count (knot->arms) != 2)
      break;
  }
}

void
web_write (const Web *self, RoutePlan *plan)
{
  g_autoptr (GPtrArray) knots = web_list (self);

  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];
    knot->mark = (int) knot->arms;
    if (knot->labelled)
      g_array_append_val (plan->labels, knot->at);
  }
  for (guint i = 0; i < knots->len; i++)
    if (arms_count (((Knot *) knots->pdata[i])->arms) == 1)
      write_line (self, knots->pdata[i], plan->wires);
  /* Only loops, and wires between junctions, are left. */
  for (guint i = 0; i < knots->len; i++)
    while (((Knot *) knots->pdata[i])->mark != 0)
      write_line (self, knots->pdata[i], plan->wires);
}
