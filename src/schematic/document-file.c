#include "schematic/document-file.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/json-batches.h"
#include "base/json-file.h"
#include "base/names.h"
#include "sim/netlist.h"

#include <string.h>

enum { NEWEST_FORMAT = 1, LARGEST_FILE = 32 << 20 };

static const char *const document_keys[] = { "format",      "title", "description", "duration", "corner",
                                             "sample-step", "parts", "nets",        NULL };
static const char *const part_keys[] = { "id", "type", "params", "corner", NULL };
static const char *const net_keys[] = { "name", "pins", NULL };

/* Reading. */

static void
keep_other_keys (JsonObject *object, const char *const *known, JsonObject **other)
{
  JsonObjectIter iter;
  const char *key;
  JsonNode *value;

  json_object_iter_init_ordered (&iter, object);
  while (json_object_iter_next_ordered (&iter, &key, &value)) {
    if (g_strv_contains (known, key))
      continue;
    if (*other == NULL)
      *other = json_object_new ();
    json_object_set_member (*other, key, json_node_copy (value));
  }
}

/* One of the `other` keys that is only a slip away from this name, or NULL. */
static const char *
find_slip (JsonObject *other, const char *name)
{
  g_autoptr (GList) keys = other != NULL ? json_object_get_members (other) : NULL;

  for (const GList *key = keys; key != NULL; key = key->next)
    if (names_is_slip (key->data, name)
        || (g_str_equal (name, "params") && names_is_slip (key->data, "parameters")))
      return key->data;
  return NULL;
}

/* Unknown keys are kept, but one that is only a slip away from an absent key would change the circuit unseen. */
static bool
refuse_slips (JsonObject *object, JsonObject *other, const char *const *known, GError **error)
{
  for (const char *const *name = known; *name != NULL; name++) {
    const char *slip = json_object_has_member (object, *name) ? NULL : find_slip (other, *name);
    if (slip != NULL)
      return FAIL (error, ERROR_UNKNOWN_NAME, _ ("“%s” means nothing here. Did you mean “%s”?"), slip, *name);
  }
  return true;
}

static bool
read_params (DocPart *part, JsonObject *params, GError **error)
{
  JsonObjectIter iter;
  const char *key;
  JsonNode *value;

  json_object_iter_init_ordered (&iter, params);
  while (json_object_iter_next_ordered (&iter, &key, &value)) {
    char *text = json_file_scalar (value);
    if (text == NULL)
      return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must be text in double quotes."), key);
    g_array_append_vals (part->params, &(ParamText){ g_strdup (key), text }, 1);
  }
  return true;
}

static bool
read_part (Document *self, JsonObject *object, guint index, GError **error)
{
  DocPart *part = document_add_part (self, NULL, NULL);
  JsonObject *params = NULL;

  keep_other_keys (object, part_keys, &part->other);
  if (!json_file_require (object, "id", error) || !json_file_get_text (object, "id", &part->id, error))
    return FAIL_IN (error, _ ("entry %u of “parts”"), index + 1);
  if (json_file_require (object, "type", error) && json_file_get_text (object, "type", &part->type, error)
      && refuse_slips (object, part->other, (const char *const[]){ "params", "corner", NULL }, error)
      && json_file_get_choice (object, "corner", corner_names, &part->corner, error)
      && json_file_get_object (object, "params", &params, error)
      && (params == NULL || read_params (part, params, error)))
    return true;
  return FAIL_IN (error, _ ("part %s"), part->id);
}

static bool
read_net (Document *self, JsonObject *object, guint index, GError **error)
{
  DocNet *net = document_add_net (self, NULL);
  JsonArray *pins = NULL;

  keep_other_keys (object, net_keys, &net->other);
  if (!json_file_require (object, "name", error) || !json_file_get_text (object, "name", &net->name, error))
    return FAIL_IN (error, _ ("entry %u of “nets”"), index + 1);
  if (!json_file_require (object, "pins", error) || !json_file_get_array (object, "pins", &pins, error))
    return FAIL_IN (error, _ ("net “%s”"), net->name);
  for (guint i = 0; i < json_array_get_length (pins); i++) {
    char *pin = json_file_scalar (json_array_get_element (pins, i));
    if (pin == NULL)
      return FAIL (error, ERROR_BAD_VALUE, _ ("net “%s”: Write each pin as text, such as \"U1.CLK\"."), net->name);
    g_ptr_array_add (net->pins, pin);
  }
  return true;
}

typedef bool (*EntryReader) (Document *self, JsonObject *object, guint index, GError **error);

static bool
read_batch (Document *self, JsonArray *batch, guint *index, const char *key, EntryReader read_entry, GError **error)
{
  for (guint i = 0; i < json_array_get_length (batch); i++, ++*index) {
    JsonNode *entry = json_array_get_element (batch, i);
    if (!JSON_NODE_HOLDS_OBJECT (entry))
      return FAIL (error, ERROR_BAD_VALUE, _ ("Entry %u of “%s” must be an object in { }."), *index + 1, key);
    if (!read_entry (self, json_node_get_object (entry), *index, error))
      return false;
  }
  return true;
}

static bool
read_list (Document *self, JsonArray *start, JsonBatches *rest, EntryReader read_entry, GError **error)
{
  guint index = 0;
  bool ok = start == NULL || read_batch (self, start, &index, rest->key, read_entry, error);

  while (ok && rest->texts.length > 0) {
    g_autoptr (JsonArray) batch = json_batches_next (rest, error);
    ok = batch != NULL && read_batch (self, batch, &index, rest->key, read_entry, error);
  }
  return ok;
}

static bool
read_sample_step (Document *self, JsonObject *root, GError **error)
{
  static const PartParam step = { "sample-step", NULL, PARAM_QUANTITY, UNIT_SECOND, NULL, 100e-12, 10e-9 };
  g_autofree char *text = NULL;
  ParamValue value;

  if (!json_file_get_text (root, step.name, &text, error))
    return false;
  if (text == NULL)
    return true;
  if (!part_param_parse (&step, text, &value, error))
    return FAIL_IN (error, "%s", step.name);
  self->sample_step = time_from_seconds (value.number);
  return true;
}

static bool
read_root (Document *self, JsonObject *root, JsonBatches *more_parts, JsonBatches *more_nets, GError **error)
{
  JsonArray *parts = NULL, *nets = NULL;
  int corner = CORNER_TYP;

  keep_other_keys (root, document_keys, &self->other);
  if (!json_file_check_format (root, NEWEST_FORMAT, error)
      || !refuse_slips (
        root, self->other,
        (const char *const[]){ "parts", "nets", "duration", "corner", "sample-step", "checks", NULL }, error))
    return false;
  if (!json_object_has_member (root, "parts"))
    return FAIL (error, ERROR_WRONG_KIND, _ ("This is not a schematic: it has no “parts”. Choose another file."));
  if (!json_file_get_text (root, "title", &self->title, error)
      || !json_file_get_text (root, "description", &self->description, error)
      || !json_file_get_text (root, "duration", &self->duration, error)
      || !json_file_get_choice (root, "corner", corner_names, &corner, error)
      || !read_sample_step (self, root, error) || !json_file_get_array (root, "parts", &parts, error)
      || !json_file_get_array (root, "nets", &nets, error))
    return false;
  self->corner = (Corner) corner;

  guint n_parts = parts != NULL ? json_array_get_length (parts) + more_parts->n_entries : 0;
  if (n_parts > DOCUMENT_MOST_PARTS)
    return FAIL (error, ERROR_LIMIT, _ ("The schematic has %u parts, over the limit of %d. Split it."), n_parts,
                 DOCUMENT_MOST_PARTS);
  return read_list (self, parts, more_parts, read_part, error)
         && read_list (self, nets, more_nets, read_net, error);
}

Document *
document_parse (GBytes *bytes, const char *name, const char *folder, GError **error)
{
  JsonBatches lists[] = { { "parts" }, { "nets" }, { NULL } };
  g_autoptr (JsonObject) root = json_file_parse_in_batches (bytes, _ ("a schematic"), lists, error);
  g_autoptr (Document) self = document_new (name, folder);
  bool ok = root != NULL && read_root (self, root, &lists[0], &lists[1], error);

  json_batches_clear (lists);
  if (ok)
    return g_steal_pointer (&self);
  error_add_place (error, "%s", name);
  return NULL;
}

Document *
document_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = files_read (path, LARGEST_FILE, error);
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *folder = g_path_get_dirname (path);

  return bytes != NULL ? document_parse (bytes, name, folder, error) : NULL;
}

bool
document_is_schematic (const char *path)
{
  /* White space, byte order marks, and the zeros of UTF-16. */
  static const char skipped[] = " \t\r\n\xef\xbb\xbf\xff\xfe";
  /* What is read from a pipe is gone. */
  g_autoptr (FILE) stream = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? files_open (path, NULL) : NULL;
  char start[4096];
  size_t length = stream != NULL ? fread (start, 1, sizeof start, stream) : 0;

  for (size_t i = 0; i < length; i++)
    if (memchr (skipped, start[i], sizeof skipped) == NULL)
      return start[i] == '{';
  return false;
}

/* Writing. */

static void
write_text (GString *out, const char *separator, const char *key, const char *text)
{
  if (text == NULL)
    return;
  g_string_append (out, separator);
  json_file_append_string (out, key);
  g_string_append (out, ": ");
  json_file_append_string (out, text);
}

/* A key with no value is left out, unless one of the `other` keys would then be refused as a slip for it. */
static void
write_unset (GString *out, JsonObject *other, const char *key)
{
  if (find_slip (other, key) != NULL)
    g_string_append_printf (out, ", \"%s\": null", key);
}

/* `text` may be NULL. */
static void
write_setting (GString *out, JsonObject *other, const char *key, const char *text)
{
  if (text != NULL)
    write_text (out, ", ", key, text);
  else
    write_unset (out, other, key);
}

/* Each row and each marker gets a line, so that a change to one is a change to one line. */
static void
write_view (GString *out, JsonObject *view, int depth)
{
  g_autoptr (GList) keys = json_object_get_members (view);

  g_string_append_c (out, '{');
  for (const GList *key = keys; key != NULL; key = key->next) {
    JsonNode *value = json_object_get_member (view, key->data);
    bool is_list =
      JSON_NODE_HOLDS_ARRAY (value) && (g_str_equal (key->data, "rows") || g_str_equal (key->data, "markers"));

    g_string_append (out, key == keys ? "" : depth > 0 ? ", " : ",\n  ");
    json_file_append_string (out, key->data);
    g_string_append (out, is_list ? ": [" : ": ");
    for (guint i = 0; is_list && i < json_array_get_length (json_node_get_array (value)); i++) {
      JsonNode *item = json_array_get_element (json_node_get_array (value), i);
      g_string_append_printf (out, "%s\n   %*s", i > 0 ? "," : "", depth, "");
      if (JSON_NODE_HOLDS_OBJECT (item))
        write_view (out, json_node_get_object (item), depth + 1);
      else
        json_file_append (out, item);
    }
    if (is_list)
      g_string_append_c (out, ']');
    else
      json_file_append (out, value);
  }
  g_string_append_c (out, '}');
}

/* At the top level, each key and each object in a list gets a line. */
static void
write_other (GString *out, JsonObject *other, bool top_level)
{
  g_autoptr (GList) keys = other != NULL ? json_object_get_members (other) : NULL;

  for (const GList *key = keys; key != NULL; key = key->next) {
    JsonNode *value = json_object_get_member (other, key->data);
    JsonArray *list = top_level && JSON_NODE_HOLDS_ARRAY (value) ? json_node_get_array (value) : NULL;

    g_string_append (out, top_level ? ",\n " : ", ");
    json_file_append_string (out, key->data);
    g_string_append (out, ": ");
    if (top_level && JSON_NODE_HOLDS_OBJECT (value) && g_str_equal (key->data, "view")) {
      write_view (out, json_node_get_object (value), 0);
      continue;
    }
    if (list == NULL || json_array_get_length (list) == 0
        || !JSON_NODE_HOLDS_OBJECT (json_array_get_element (list, 0))) {
      json_file_append (out, value);
      continue;
    }
    for (guint i = 0; i < json_array_get_length (list); i++)
      json_file_append (g_string_append (out, i > 0 ? ",\n  " : "[\n  "), json_array_get_element (list, i));
    g_string_append_c (out, ']');
  }
}

static void
write_part (GString *out, const DocPart *part)
{
  write_text (out, "{", "id", part->id);
  write_text (out, ", ", "type", part->type);
  for (guint i = 0; i < part->params->len; i++) {
    const ParamText *param = &g_array_index (part->params, ParamText, i);
    write_text (out, i > 0 ? ", " : ", \"params\": {", param->name, param->text);
  }
  if (part->params->len > 0)
    g_string_append_c (out, '}');
  else
    write_unset (out, part->other, "params");
  write_setting (out, part->other, "corner", part->corner >= 0 ? corner_names[part->corner] : NULL);
  write_other (out, part->other, false);
  g_string_append_c (out, '}');
}

static void
write_net (GString *out, const DocNet *net)
{
  write_text (out, "{", "name", net->name);
  g_string_append (out, ", \"pins\": [");
  for (guint i = 0; i < net->pins->len; i++)
    json_file_append_string (g_string_append (out, i > 0 ? ", " : ""), net->pins->pdata[i]);
  g_string_append_c (out, ']');
  write_other (out, net->other, false);
  g_string_append_c (out, '}');
}

char *
document_to_text (const Document *self)
{
  GString *out = g_string_new (NULL);

  g_string_append_printf (out, "{\"format\": %d", NEWEST_FORMAT);
  write_setting (out, self->other, "duration", self->duration);
  write_setting (out, self->other, "corner", self->corner != CORNER_TYP ? corner_names[self->corner] : NULL);
  if (self->sample_step != SAMPLE_STEP_USUAL)
    g_string_append_printf (out, ", \"sample-step\": \"%dps\"", (int) self->sample_step);
  else
    write_unset (out, self->other, "sample-step");
  write_text (out, ",\n ", "title", self->title);
  write_text (out, ",\n ", "description", self->description);
  g_string_append (out, ",\n \"parts\": [");
  for (guint i = 0; i < self->parts->len; i++)
    write_part (g_string_append (out, i > 0 ? ",\n  " : "\n  "), self->parts->pdata[i]);
  g_string_append (out, "],\n \"nets\": [");
  for (guint i = 0; i < self->nets->len; i++)
    write_net (g_string_append (out, i > 0 ? ",\n  " : "\n  "), self->nets->pdata[i]);
  g_string_append_c (out, ']');
  write_other (out, self->other, true);
  return g_string_free (g_string_append (out, "}\n"), FALSE);
}

bool
document_save (const Document *self, const char *path, GError **error)
{
  g_autoptr (Document) moved = document_copy (self);
  g_autofree char *folder = g_path_get_dirname (path);

  document_move (moved, folder);
  g_autofree char *text = document_to_text (moved);
  if (!g_utf8_validate (text, -1, NULL))
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("The schematic refers to a file whose name is not UTF-8, so it cannot be saved. Rename that file."));
  if (strlen (text) > LARGEST_FILE)
    return FAIL (error, ERROR_LIMIT,
                 _ ("The schematic is over the limit of %d MB, and would not open again. Split it."),
                 LARGEST_FILE >> 20);
  return files_replace_text (path, text, error);
}
