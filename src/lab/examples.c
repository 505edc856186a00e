#include "lab/examples.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "schematic/document-file.h"

static const char *const example_names[] = {
  "round-trip",  "read-board", "write-precomp",  "fm-floppy", "mfm-floppy",     "hard-disk",   "rll",
  "four-drives", "agc-step",   "pulse-slimming", "qualifier", "servo-position", "zone-change", "channel-sector",
  NULL
};

enum { FIRST_ANALOG_EXAMPLE = 8 };

const SampleCapture sample_captures[] = {
  { "good-track", N_ ("A good track"),
    N_ ("Seventeen sectors from the simulated drive, as a logic analyser would record them.") },
  { "damaged-track", N_ ("A damaged track"),
    N_ ("The same track with a dropout, an extra pulse and a weak area.") },
  { NULL },
};

GStrv
examples_list (void)
{
  return g_strdupv ((GStrv) example_names);
}

bool
examples_is_analog (const char *name)
{
  return g_strv_contains (example_names + FIRST_ANALOG_EXAMPLE, name);
}

GBytes *
examples_text (const char *name, GError **error)
{
  g_autofree char *file = g_strconcat (name, ".platter", NULL);

  if (g_strv_contains (example_names, name))
    return files_shipped ("examples", file);

  g_autofree char *hint = names_suggest (name, example_names, G_N_ELEMENTS (example_names) - 1);
  g_autofree char *shown = names_excerpt (name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no example “%s”. %s"), shown, hint);
  return NULL;
}

Document *
examples_open (const char *name, GError **error)
{
  g_autoptr (GBytes) text = examples_text (name, error);
  Document *document = text != NULL ? document_parse (text, name, ".", error) : NULL;

  if (document != NULL)
    examples_translate (document);
  return document;
}

static void
translate_field (char **field)
{
  g_autofree char *english = *field;

  *field = english != NULL ? g_strdup (i18n_shipped (english)) : NULL;
}

static void translate_node (JsonNode *node);

static void
translate_member (G_GNUC_UNUSED JsonObject *object, const char *key, JsonNode *node, G_GNUC_UNUSED void *data)
{
  /* As in po/shipped-text.py. */
  static const char *const worded_keys[] = { "title", "description", "text", "name", "label", NULL };

  if (json_node_get_value_type (node) == G_TYPE_STRING && g_strv_contains (worded_keys, key)) {
    g_autofree char *english = json_node_dup_string (node);
    json_node_set_string (node, i18n_shipped (english));
  } else {
    translate_node (node);
  }
}

static void
translate_node (JsonNode *node)
{
  if (JSON_NODE_HOLDS_OBJECT (node))
    json_object_foreach_member (json_node_get_object (node), translate_member, NULL);
  for (guint i = 0; JSON_NODE_HOLDS_ARRAY (node) && i < json_array_get_length (json_node_get_array (node)); i++)
    translate_node (json_array_get_element (json_node_get_array (node), i));
}

void
examples_translate (Document *shipped)
{
  translate_field (&shipped->title);
  translate_field (&shipped->description);
  json_object_foreach_member (shipped->other, translate_member, NULL);
}

char *
examples_unpack_capture (const SampleCapture *sample, GError **error)
{
  g_autofree char *file = g_strconcat (sample->name, ".sr", NULL);
  g_autofree char *folder = g_build_filename (g_get_user_data_dir (), "platterscope", "samples", NULL);
  g_autofree char *path = g_build_filename (folder, file, NULL);
  g_autoptr (GBytes) bytes = files_shipped ("captures", file);

  /* If this fails, so does the write, with a better message. */
  g_mkdir_with_parents (folder, 0700);
  return files_replace_bytes (path, bytes, error) ? g_steal_pointer (&path) : NULL;
}
