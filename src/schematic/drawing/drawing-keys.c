#include "schematic/drawing/drawing-keys.h"

#include "base/i18n.h"
#include "base/json-file.h"

#define QUARTER_TURN 90
#define USUAL_NOTE_WIDTH 40
#define NARROWEST_NOTE 4
#define WIDEST_NOTE 1000
#define LONGEST_NOTE 10000

/* In the order of Heading. */
static const char *const side_names[] = { "right", "below", "left", "above", NULL };

static JsonNode *
find_key (JsonObject *keys, const char *name)
{
  JsonNode *node = keys != NULL ? json_object_get_member (keys, name) : NULL;

  return node != NULL && !JSON_NODE_HOLDS_NULL (node) ? node : NULL;
}

static JsonArray *
as_array (JsonNode *node)
{
  return node != NULL && JSON_NODE_HOLDS_ARRAY (node) ? json_node_get_array (node) : NULL;
}

static bool
read_coordinate (JsonArray *numbers, guint index, int *coordinate)
{
  JsonNode *node = json_array_get_element (numbers, index);
  GType type = json_node_get_value_type (node);

  if ((type != G_TYPE_INT64 && type != G_TYPE_DOUBLE) || !(fabs (json_node_get_double (node)) <= GRID_LIMIT))
    return false;
  *coordinate = (int) lround (json_node_get_double (node));
  return true;
}

static bool
read_pair (JsonArray *numbers, guint index, GridPoint *point)
{
  return read_coordinate (numbers, index, &point->x) && read_coordinate (numbers, index + 1, &point->y);
}

static bool
read_point (JsonNode *node, GridPoint *point)
{
  JsonArray *numbers = as_array (node);

  return numbers != NULL && json_array_get_length (numbers) == 2 && read_pair (numbers, 0, point);
}

static bool
read_at (JsonObject *keys, GridPoint *at, bool *placed, GError **error)
{
  JsonNode *node = find_key (keys, "at");

  *placed = node != NULL;
  return node == NULL || read_point (node, at)
         || FAIL (error, ERROR_BAD_VALUE, _ ("“at” must be two numbers from %d to %d, such as [30, 10]."),
                  -GRID_LIMIT, GRID_LIMIT);
}

bool
drawing_keys_read_part (JsonObject *keys, Symbol *symbol, bool *placed, GError **error)
{
  int degrees = 0;

  if (!read_at (keys, &symbol->placement.at, placed, error))
    return false;
  if (keys == NULL)
    return true;

  if (!json_file_get_int (keys, "rotate", -360, 360, &degrees, NULL) || degrees % QUARTER_TURN != 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“rotate” must be 0, 90, 180 or 270."));
  symbol->placement.quarter_turns = (degrees / QUARTER_TURN + N_HEADINGS) % N_HEADINGS;
  return json_file_get_bool (keys, "mirror", &symbol->placement.mirrored, error)
         && json_file_get_choice (keys, "caption", side_names, &symbol->caption_side, error);
}

/* [x1, y1, x2, y2, …], with each point in line with the one before. */
static bool
read_line (JsonNode *node, GArray *wires, int *length_left)
{
  JsonArray *numbers = as_array (node);
  guint count = numbers != NULL ? json_array_get_length (numbers) : 0;
  Segment wire;

  if (count < 4 || count % 2 != 0 || !read_pair (numbers, 0, &wire.from))
    return false;
  for (guint i = 2; i < count; i += 2) {
    if (!read_pair (numbers, i, &wire.to) || (wire.from.x != wire.to.x && wire.from.y != wire.to.y)
        || segment_length (wire) > *length_left)
      return false;
    *length_left -= segment_length (wire);
    if (segment_length (wire) > 0)
      g_array_append_val (wires, wire);
    wire.from = wire.to;
  }
  return true;
}

static guint
count_items (JsonObject *keys, const char *name)
{
  JsonArray *items = as_array (find_key (keys, name));

  return items != NULL ? json_array_get_length (items) : 0;
}

static JsonNode *
item_at (JsonObject *keys, const char *name, guint index)
{
  return json_array_get_element (json_object_get_array_member (keys, name), index);
}

bool
drawing_keys_read_route (JsonObject *keys, RoutePlan *plan, int *length_left)
{
  guint n_lines = count_items (keys, "wires"), n_labels = count_items (keys, "labels");

  for (guint i = 0; i < n_lines; i++)
    if (!read_line (item_at (keys, "wires", i), plan->wires, length_left))
      return false;

  g_array_set_size (plan->labels, n_labels);
  for (guint i = 0; i < n_labels; i++)
    if (!read_point (item_at (keys, "labels", i), &g_array_index (plan->labels, GridPoint, i)))
      return false;
  return true;
}

void
drawing_keys_read_buses (JsonObject *keys, GArray *buses, int *length_left)
{
  for (guint i = 0; i < count_items (keys, "buses"); i++) {
    Bus bus = { g_array_new (false, false, sizeof (Segment)), i };

    if (read_line (item_at (keys, "buses", i), bus.wires, length_left) && bus.wires->len > 0)
      g_array_append_val (buses, bus);
    else
      g_array_unref (bus.wires);
  }
}

static bool
is_short_enough (const char *text, GError **error)
{
  return text == NULL || g_utf8_strlen (text, -1) <= LONGEST_NOTE
         || FAIL (error, ERROR_LIMIT, _ ("A note may have at most %d characters. Split it."), LONGEST_NOTE);
}

static bool
read_note (JsonNode *node, NotePlan *note, GError **error)
{
  note->width = USUAL_NOTE_WIDTH;
  if (JSON_NODE_HOLDS_VALUE (node)) {
    note->text = json_file_scalar (node);
    return is_short_enough (note->text, error);
  }
  if (!JSON_NODE_HOLDS_OBJECT (node))
    return FAIL (error, ERROR_BAD_VALUE, _ ("A note must look like {\"at\": [0, 0], \"text\": \"…\"}."));

  JsonObject *keys = json_node_get_object (node);
  return read_at (keys, &note->at, &note->placed, error) && json_file_get_text (keys, "title", &note->title, error)
         && json_file_get_text (keys, "text", &note->text, error)
         && json_file_get_int (keys, "width", NARROWEST_NOTE, WIDEST_NOTE, &note->width, error)
         && is_short_enough (note->title, error) && is_short_enough (note->text, error);
}

static void
clear_note_plan (void *data)
{
  NotePlan *note = data;

  g_free (note->title);
  g_free (note->text);
}

GArray *
drawing_keys_read_notes (JsonObject *keys, GError **error)
{
  g_autoptr (GArray) notes = g_array_new (false, true, sizeof (NotePlan));
  JsonNode *node = find_key (keys, "notes");
  bool listed = as_array (node) != NULL;

  g_array_set_clear_func (notes, clear_note_plan);
  g_array_set_size (notes, listed ? count_items (keys, "notes") : node != NULL);
  for (guint i = 0; i < notes->len; i++)
    if (!read_note (listed ? item_at (keys, "notes", i) : node, &g_array_index (notes, NotePlan, i), error)) {
      error_add_place (error, _ ("note %u"), i + 1);
      return NULL;
    }
  return g_steal_pointer (&notes);
}

static JsonArray *
add_point (JsonArray *numbers, GridPoint point)
{
  json_array_add_int_element (numbers, point.x);
  json_array_add_int_element (numbers, point.y);
  return numbers;
}

void
drawing_keys_write_point (JsonObject *keys, GridPoint at)
{
  json_object_set_array_member (keys, "at", add_point (json_array_new (), at));
}

void
drawing_keys_write_part (JsonObject **keys, Placement placement, int caption_side)
{
  if (*keys == NULL)
    *keys = json_object_new ();
  drawing_keys_write_point (*keys, placement.at);

  if (placement.quarter_turns != 0)
    json_object_set_int_member (*keys, "rotate", placement.quarter_turns * QUARTER_TURN);
  else
    json_object_remove_member (*keys, "rotate");

  if (placement.mirrored)
    json_object_set_boolean_member (*keys, "mirror", true);
  else
    json_object_remove_member (*keys, "mirror");

  if (caption_side != CAPTION_ANYWHERE)
    json_object_set_string_member (*keys, "caption", side_names[caption_side]);
  else
    json_object_remove_member (*keys, "caption");
}

/* Takes over the list. */
static void
set_list (JsonObject *keys, const char *name, JsonArray *list)
{
  if (json_array_get_length (list) > 0) {
    json_object_set_array_member (keys, name, list);
  } else {
    json_object_remove_member (keys, name);
    json_array_unref (list);
  }
}

/* Writes the wires that run end to end from `*next`, and moves it past them. */
static JsonArray *
write_line (const GArray *list, guint *next)
{
  const Segment *wires = (const Segment *) (void *) list->data;
  JsonArray *line = add_point (json_array_new (), wires[*next].from);
  bool runs_on;

  do {
    guint i = (*next)++;

    runs_on = *next < list->len && point_equal (wires[i].to, wires[*next].from);
    if (!runs_on || segment_heading (wires[i]) != segment_heading (wires[*next]))
      add_point (line, wires[i].to);
  } while (runs_on);
  return line;
}

void
drawing_keys_write_route (JsonObject **keys, const RoutePlan *plan)
{
  JsonArray *lines = json_array_new (), *labels = json_array_new ();

  for (guint i = 0; i < plan->wires->len;)
    json_array_add_array_element (lines, write_line (plan->wires, &i));
  for (guint i = 0; i < plan->labels->len; i++)
    json_array_add_array_element (labels,
                                  add_point (json_array_new (), g_array_index (plan->labels, GridPoint, i)));

  if (*keys == NULL)
    *keys = json_object_new ();
  set_list (*keys, "wires", lines);
  set_list (*keys, "labels", labels);
}

/* Takes over the entry; NULL removes one. */
static void
replace_entry (JsonObject *keys, const char *name, guint index, JsonNode *entry)
{
  JsonArray *list = json_array_new ();

  for (guint i = 0; i < count_items (keys, name); i++) {
    JsonNode *item = i == index ? g_steal_pointer (&entry) : json_node_copy (item_at (keys, name, i));
    if (item != NULL)
      json_array_add_element (list, item);
  }
  if (entry != NULL)
    json_array_add_element (list, entry);
  set_list (keys, name, list);
}

void
drawing_keys_write_bus (JsonObject *keys, guint index, const GArray *wires)
{
  JsonNode *node = json_node_new (JSON_NODE_ARRAY);

  json_node_take_array (node, write_line (wires, &(guint){ 0 }));
  replace_entry (keys, "buses", index, node);
}

void
drawing_keys_remove_bus (JsonObject *keys, guint index)
{
  replace_entry (keys, "buses", index, NULL);
}

/* A single note need not be in a list. */
static void
list_notes (JsonObject *keys)
{
  JsonNode *node = find_key (keys, "notes");

  if (node != NULL && as_array (node) == NULL)
    replace_entry (keys, "notes", NEW_ENTRY, json_node_copy (node));
}

JsonObject *
drawing_keys_open_note (JsonObject *keys, guint index)
{
  list_notes (keys);

  JsonNode *old = index < count_items (keys, "notes") ? item_at (keys, "notes", index) : NULL;
  JsonNode *node = json_node_new (JSON_NODE_OBJECT);
  JsonObject *note = json_object_new ();

  if (old != NULL && JSON_NODE_HOLDS_OBJECT (old))
    json_file_add_members (note, json_node_get_object (old));
  else if (old != NULL)
    json_object_set_member (note, "text", json_node_copy (old));
  json_node_take_object (node, note);
  replace_entry (keys, "notes", index, node);
  return note;
}

void
drawing_keys_remove_note (JsonObject *keys, guint index)
{
  list_notes (keys);
  replace_entry (keys, "notes", index, NULL);
}
