#include "paint/wave/wave-setup.h"

#include "base/json-file.h"
#include "paint/palette.h"
#include "paint/wave/wave-marker-list.h"
#include "sim/netlist.h"

enum { MOST_NETS = 32, MOST_PROBES = 12, EXACT_DIGITS = 15 };

const char *const wave_radix_names[] = { "hex", "decimal", "signed", "binary", "octal", "text", NULL };
const char *const wave_hue_names[] = {
  "usual", "blue", "orange", "green", "pink", "sky-blue", "red", "grey", NULL
};

G_STATIC_ASSERT (G_N_ELEMENTS (wave_hue_names) == PALETTE_N_HUES + 2);

static JsonNode *
member (JsonNode *node, const char *key)
{
  return node != NULL && JSON_NODE_HOLDS_OBJECT (node) ? json_object_get_member (json_node_get_object (node), key)
                                                       : NULL;
}

static JsonArray *
member_array (JsonNode *node, const char *key)
{
  JsonNode *value = member (node, key);

  return value != NULL && JSON_NODE_HOLDS_ARRAY (value) ? json_node_get_array (value) : NULL;
}

static char *
member_text (JsonNode *node, const char *key)
{
  JsonNode *value = member (node, key);

  return value != NULL ? json_file_scalar (value) : NULL;
}

/* Rows. */

static int
member_choice (JsonNode *node, const char *key, const char *const *choices)
{
  int choice = 0;

  return member (node, key) != NULL
             && json_file_get_choice (json_node_get_object (node), key, choices, &choice, NULL)
           ? choice
           : 0;
}

static WaveLook
parse_look (JsonNode *node)
{
  WaveLook look = { member_choice (node, "radix", wave_radix_names),
                    member_choice (node, "colour", wave_hue_names) };

  if (JSON_NODE_HOLDS_OBJECT (node)) {
    json_file_get_int (json_node_get_object (node), "height", WAVE_ROW_LOWEST, WAVE_ROW_TALLEST, &look.height,
                       NULL);
    json_file_get_bool (json_node_get_object (node), "collapsed", &look.collapsed, NULL);
  }
  return look;
}

static bool
parse_bits (JsonArray *bits, GPtrArray *names)
{
  for (guint i = 0; bits != NULL && i < json_array_get_length (bits); i++) {
    char *name = json_file_scalar (json_array_get_element (bits, i));
    if (name == NULL)
      return false;
    g_ptr_array_add (names, name);
  }
  return names->len > 0;
}

static void
parse_entries (JsonArray *listed, bool in_group, GPtrArray *entries)
{
  for (guint i = 0; listed != NULL && i < json_array_get_length (listed); i++) {
    JsonNode *node = json_array_get_element (listed, i);
    g_autofree char *name = member_text (node, "name");
    g_autofree char *signal =
      JSON_NODE_HOLDS_OBJECT (node) ? member_text (node, "signal") : json_file_scalar (node);
    WaveEntry *entry = wave_entry_new (ENTRY_UNKNOWN, name, signal);

    entry->stored = json_node_ref (node);
    entry->look = parse_look (node);
    entry->look.in_group = in_group;
    g_ptr_array_add (entries, entry);
    if (signal != NULL) {
      entry->kind = ENTRY_SIGNAL;
    } else if (parse_bits (member_array (node, "bits"), entry->signals)) {
      entry->kind = ENTRY_BUS;
    } else if (!in_group && entry->signals->len == 0 && member_array (node, "rows") != NULL) {
      entry->kind = ENTRY_HEADING;
      parse_entries (member_array (node, "rows"), true, entries);
    }
  }
}

/* Where a probe comes among the usual rows: what was decoded, how well it was timed, and then the rest. Those that
 * another row draws get -1. */
static int
rank_probe (const PartProbe *probe)
{
  static const ProbeRole first[] = { ROLE_FIELDS, ROLE_BYTES,       ROLE_BITS,
                                     ROLE_CELLS,  ROLE_PHASE_ERROR, ROLE_LOOP_MODE };
  int rank = 0;

  if (probe->role == ROLE_WINDOW_OPENS || probe->role == ROLE_WINDOW_CLOSES || probe->role == ROLE_ENVELOPE
      || probe->role == ROLE_THRESHOLD)
    return -1;
  while (rank < (int) G_N_ELEMENTS (first) && first[rank] != probe->role)
    rank++;
  return rank;
}

static int
compare_probes (const void *a, const void *b)
{
  return rank_probe ((*(const Signal *const *) a)->probe) - rank_probe ((*(const Signal *const *) b)->probe);
}

static void
add_usual_entries (WaveList *list)
{
  const GPtrArray *signals = recording_signals (list->recording);
  g_autoptr (GPtrArray) usual = g_ptr_array_new (), nets = g_ptr_array_new ();

  for (guint i = 0; i < signals->len; i++) {
    Signal *signal = signals->pdata[i];
    if (signal->probe != NULL && rank_probe (signal->probe) >= 0)
      g_ptr_array_add (usual, signal);
    else if (signal->probe == NULL && !net_is_supply (signal->name, NULL) && nets->len < MOST_NETS)
      g_ptr_array_add (nets, signal);
  }
  /* Probes come first: they say more at a glance than a chip's many fast nets. */
  g_ptr_array_sort (usual, compare_probes);
  g_ptr_array_set_size (usual, (int) MIN (usual->len, MOST_PROBES));
  g_ptr_array_extend (usual, nets, NULL, NULL);
  for (guint i = 0; i < usual->len; i++)
    g_ptr_array_add (list->entries, wave_entry_new (ENTRY_SIGNAL, NULL, ((const Signal *) usual->pdata[i])->name));
  wave_list_refresh (list);
}

static bool
shows_a_signal (const WaveList *list)
{
  for (guint i = 0; i < list->shown->len; i++)
    if (((const WaveEntry *) list->shown->pdata[i])->kind != ENTRY_HEADING)
      return true;
  return false;
}

WaveList *
wave_setup_list (JsonNode *view, Recording *recording, const WaveList *old)
{
  WaveList *list = wave_list_new (recording);

  parse_entries (member_array (view, "rows"), false, list->entries);
  wave_list_refresh (list);
  if (old != NULL)
    wave_list_follow (list, old);
  if (!shows_a_signal (list)) {
    add_usual_entries (list);
    if (old != NULL)
      wave_list_follow (list, old);
  }
  return list;
}

GPtrArray *
wave_setup_rows (JsonNode *view, const Recording *recording)
{
  g_autoptr (WaveList) list = wave_setup_list (view, (Recording *) recording, NULL);

  return wave_list_rows (list);
}

/* Times. */

static SimTime
parse_time (JsonNode *node, SimTime otherwise)
{
  g_autofree char *text = node != NULL ? json_file_scalar (node) : NULL;
  SimTime time;

  return text != NULL && quantity_parse_time (text, &time, NULL) ? time : otherwise;
}

WaveViewport
wave_setup_viewport (JsonNode *view, SimTime duration)
{
  SimTime from = parse_time (member (view, "from"), 0), to = parse_time (member (view, "to"), duration);

  if (from >= MIN (to, duration))
    return wave_viewport_between (0, duration, duration);
  return wave_viewport_between (from, to, duration);
}

static SimTime
parse_cursor (JsonNode *view, const char *key, SimTime duration)
{
  SimTime time = parse_time (member (view, key), WAVE_NO_CURSOR);

  return time <= duration ? time : WAVE_NO_CURSOR;
}

void
wave_setup_cursors (JsonNode *view, SimTime duration, SimTime *first, SimTime *second)
{
  *first = parse_cursor (view, "cursor", duration);
  *second = parse_cursor (view, "second-cursor", duration);
}

static SimTime
marker_time (JsonNode *marker)
{
  return parse_time (member (marker, "at"), TIME_NEVER);
}

GArray *
wave_setup_markers (JsonNode *view)
{
  GArray *markers = wave_marker_list_new ();
  JsonArray *listed = member_array (view, "markers");

  for (guint i = 0; listed != NULL && i < json_array_get_length (listed); i++) {
    JsonNode *node = json_array_get_element (listed, i);
    g_autofree char *name = member_text (node, "name");
    if (marker_time (node) != TIME_NEVER)
      wave_marker_list_add (markers, marker_time (node), name);
  }
  return markers;
}

/* Storing. Other states of the document share the old nodes, so each change is made in a copy. */

static JsonNode *
copy_object (JsonNode *old)
{
  g_autoptr (JsonObject) copy = json_object_new ();

  if (old != NULL && JSON_NODE_HOLDS_OBJECT (old))
    json_file_add_members (copy, json_node_get_object (old));
  return json_node_init_object (json_node_alloc (), copy);
}

/* Takes over the value; NULL removes the key. A key that is there already keeps its place. */
static void
put (JsonNode *object, const char *key, JsonNode *value)
{
  if (value != NULL)
    json_object_set_member (json_node_get_object (object), key, value);
  else if (member (object, key) != NULL)
    json_object_remove_member (json_node_get_object (object), key);
}

static JsonNode *
text_node (const char *text)
{
  return text != NULL ? json_node_init_string (json_node_alloc (), text) : NULL;
}

static JsonNode *
time_node (SimTime time)
{
  g_autofree char *text = time != TIME_NEVER ? quantity_format_time (time, EXACT_DIGITS) : NULL;

  return text_node (text);
}

static JsonArray *
put_array (JsonNode *object, const char *key)
{
  g_autoptr (JsonArray) array = json_array_new ();

  put (object, key, json_node_init_array (json_node_alloc (), array));
  return member_array (object, key);
}

/* Only what has changed, so that a value that means nothing here stays. */
static void
put_look (JsonNode *node, WaveLook look)
{
  WaveLook old = parse_look (node);

  if (look.radix != old.radix)
    put (node, "radix", text_node (look.radix != RADIX_HEX ? wave_radix_names[look.radix] : NULL));
  if (look.hue != old.hue)
    put (node, "colour", text_node (look.hue != 0 ? wave_hue_names[look.hue] : NULL));
  if (look.height != old.height)
    put (node, "height", look.height != 0 ? json_node_init_int (json_node_alloc (), look.height) : NULL);
  if (look.collapsed != old.collapsed)
    put (node, "collapsed", look.collapsed ? json_node_init_boolean (json_node_alloc (), true) : NULL);
}

static JsonNode *
entry_node (const WaveEntry *entry)
{
  if (entry->kind == ENTRY_UNKNOWN)
    return json_node_copy (entry->stored);

  g_autoptr (JsonNode) node = copy_object (entry->stored);
  if (entry->kind == ENTRY_SIGNAL)
    put (node, "signal", text_node (entry->signals->pdata[0]));
  put (node, "name", text_node (entry->name));
  if (entry->kind == ENTRY_BUS) {
    JsonArray *bits = put_array (node, "bits");
    for (guint i = 0; i < entry->signals->len; i++)
      json_array_add_string_element (bits, entry->signals->pdata[i]);
  }
  put_look (node, entry->look);
  if (entry->kind == ENTRY_SIGNAL && json_object_get_size (json_node_get_object (node)) == 1)
    return text_node (entry->signals->pdata[0]);
  return g_steal_pointer (&node);
}

JsonNode *
wave_setup_with_rows (JsonNode *view, const WaveList *list)
{
  JsonNode *copy = copy_object (view);

  if (list == NULL) {
    put (copy, "rows", NULL);
    return copy;
  }

  JsonArray *rows = put_array (copy, "rows"), *group = rows;
  for (guint i = 0; i < list->entries->len; i++) {
    const WaveEntry *entry = list->entries->pdata[i];
    JsonNode *node = entry_node (entry);
    json_array_add_element (entry->look.in_group ? group : rows, node);
    if (entry->kind == ENTRY_HEADING)
      group = put_array (node, "rows");
  }
  return copy;
}

/* A marker that has been moved still has its name, and one that has been renamed its time. */
static JsonNode *
marker_node (const WaveMarker *marker, JsonArray *old)
{
  JsonNode *was = NULL;
  int best = 0;

  for (guint i = 0; old != NULL && i < json_array_get_length (old); i++) {
    JsonNode *node = json_array_get_element (old, i);
    g_autofree char *name = member_text (node, "name");
    int likeness = 2 * (marker_time (node) == marker->time) + (g_strcmp0 (name, marker->name) == 0);
    if (likeness > best && marker_time (node) != TIME_NEVER) {
      best = likeness;
      was = node;
    }
  }

  JsonNode *node = copy_object (was);
  if (marker_time (node) != marker->time)
    put (node, "at", time_node (marker->time));
  put (node, "name", text_node (marker->name));
  return node;
}

JsonNode *
wave_setup_with_markers (JsonNode *view, const GArray *markers)
{
  JsonNode *copy = copy_object (view);
  JsonArray *old = member_array (view, "markers"), *listed = put_array (copy, "markers");

  for (guint i = 0; i < markers->len; i++)
    json_array_add_element (listed, marker_node (&g_array_index (markers, WaveMarker, i), old));
  for (guint i = 0; old != NULL && i < json_array_get_length (old); i++)
    if (marker_time (json_array_get_element (old, i)) == TIME_NEVER)
      json_array_add_element (listed, json_array_dup_element (old, i));
  if (json_array_get_length (listed) == 0)
    put (copy, "markers", NULL);
  return copy;
}

JsonNode *
wave_setup_with_place (JsonNode *view, const WaveScene *scene, SimTime duration)
{
  JsonNode *copy = copy_object (view);
  WaveViewport old = wave_setup_viewport (view, duration), now = scene->viewport;
  SimTime end = now.start + now.span;

  if (now.start != old.start || now.span != old.span) {
    put (copy, "from", time_node (now.start > 0 ? now.start : TIME_NEVER));
    put (copy, "to", time_node (end < duration ? end : TIME_NEVER));
  }
  if (scene->cursor != parse_cursor (view, "cursor", duration))
    put (copy, "cursor", time_node (scene->cursor));
  if (scene->second_cursor != parse_cursor (view, "second-cursor", duration))
    put (copy, "second-cursor", time_node (scene->second_cursor));
  return copy;
}

/* Captures. */

static JsonNode *
add_channel (Recording *recording, const Channel *channel)
{
  if (channel->kind != CHANNEL_BUS) {
    recording_add_signal (recording, channel->name, trace_ref (channel->trace), NULL);
    return json_node_init_string (json_node_alloc (), channel->name);
  }

  g_autoptr (JsonObject) bus = json_object_new ();
  JsonArray *names = json_array_new ();
  for (guint i = 0; i < channel->bits->len; i++) {
    const Channel *bit = channel->bits->pdata[i];
    recording_add_signal (recording, bit->name, trace_ref (bit->trace), NULL);
    json_array_add_string_element (names, bit->name);
  }
  json_object_set_string_member (bus, "name", channel->name);
  json_object_set_array_member (bus, "bits", names);
  return json_node_init_object (json_node_alloc (), bus);
}

Recording *
wave_setup_capture (const Capture *capture, JsonNode **view)
{
  Recording *recording = recording_new ();
  g_autoptr (JsonObject) root = json_object_new ();
  JsonArray *rows = json_array_new ();

  for (guint i = 0; i < capture->channels->len; i++) {
    g_autoptr (JsonNode) row = add_channel (recording, capture->channels->pdata[i]);
    if (i < MOST_NETS)
      json_array_add_element (rows, g_steal_pointer (&row));
  }
  for (guint i = 0; i < capture->warnings->len; i++)
    recording_add_diagnostic (recording, DIAGNOSTIC_CAPTURE, 0, NULL, NULL, capture->warnings->pdata[i]);
  recording_publish (recording, capture->duration);
  json_object_set_array_member (root, "rows", rows);
  *view = json_node_init_object (json_node_alloc (), root);
  return recording;
}
