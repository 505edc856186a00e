#include "paint/wave-setup.h"

#include "base/json-file.h"
#include "sim/netlist.h"

enum { MOST_NETS = 32, MOST_PROBES = 8 };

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

static const Signal *
find_signal (JsonNode *name, const Recording *recording)
{
  g_autofree char *text = json_file_scalar (name);

  return text != NULL ? recording_find (recording, text) : NULL;
}

/* A bus that lacks a bit would show wrong numbers, so it is left out whole. */
static WaveRow *
parse_bus (JsonNode *node, const Recording *recording)
{
  JsonArray *names = member_array (node, "bits");
  g_autofree char *name = member_text (node, "name");
  g_autoptr (GPtrArray) bits = g_ptr_array_new ();

  if (names == NULL || json_array_get_length (names) == 0)
    return NULL;
  for (guint i = 0; i < json_array_get_length (names); i++) {
    const Signal *bit = find_signal (json_array_get_element (names, i), recording);
    if (bit == NULL || trace_kind (bit->trace) != TRACE_LOGIC)
      return NULL;
    g_ptr_array_add (bits, (void *) bit);
  }
  return wave_row_new_bus (name != NULL ? name : ((const Signal *) bits->pdata[0])->name, bits);
}

static void
add_usual_rows (GPtrArray *rows, const Recording *recording)
{
  const GPtrArray *signals = recording_signals (recording);
  guint n_nets = 0, n_probes = 0;

  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    /* Probes come first: they say more at a glance than a chip's many fast nets. */
    if (signal->probe != NULL && n_probes < MOST_PROBES)
      g_ptr_array_insert (rows, (int) n_probes++, wave_row_new (signal));
    else if (signal->probe == NULL && !net_is_supply (signal->name, NULL) && n_nets++ < MOST_NETS)
      g_ptr_array_add (rows, wave_row_new (signal));
  }
}

GPtrArray *
wave_setup_rows (JsonNode *view, const Recording *recording)
{
  GPtrArray *rows = wave_rows_new ();
  JsonArray *listed = member_array (view, "rows");

  for (guint i = 0; listed != NULL && i < json_array_get_length (listed); i++) {
    JsonNode *node = json_array_get_element (listed, i);
    const Signal *signal = find_signal (node, recording);
    WaveRow *row = signal != NULL ? wave_row_new (signal) : parse_bus (node, recording);
    if (row != NULL)
      g_ptr_array_add (rows, row);
  }
  if (rows->len == 0)
    add_usual_rows (rows, recording);
  return rows;
}

static bool
rows_are_as_set_up (const GPtrArray *rows, JsonNode *view, const Recording *recording)
{
  g_autoptr (GPtrArray) first = wave_setup_rows (view, recording);
  bool same = first->len == rows->len;

  for (guint i = 0; same && i < rows->len; i++)
    same = g_str_equal (((const WaveRow *) first->pdata[i])->name, ((const WaveRow *) rows->pdata[i])->name);
  return same;
}

GPtrArray *
wave_setup_rows_again (const GPtrArray *old_rows, JsonNode *old_view, const Recording *old_recording,
                       JsonNode *view, const Recording *recording)
{
  g_autoptr (GPtrArray) rows = wave_rows_new ();
  guint n_chosen = rows_are_as_set_up (old_rows, old_view, old_recording) ? 0 : old_rows->len;

  for (guint i = 0; i < n_chosen; i++) {
    WaveRow *row = wave_row_carry_over (old_rows->pdata[i], recording);
    if (row != NULL)
      g_ptr_array_add (rows, row);
  }
  return rows->len > 0 ? g_steal_pointer (&rows) : wave_setup_rows (view, recording);
}

static SimTime
member_time (JsonNode *view, const char *key, SimTime otherwise)
{
  g_autofree char *text = member_text (view, key);
  SimTime time;

  return text != NULL && quantity_parse_time (text, &time, NULL) ? time : otherwise;
}

WaveViewport
wave_setup_viewport (JsonNode *view, SimTime duration)
{
  SimTime from = member_time (view, "from", 0), to = member_time (view, "to", duration);

  if (from >= MIN (to, duration))
    return wave_viewport_between (0, duration, duration);
  return wave_viewport_between (from, to, duration);
}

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
