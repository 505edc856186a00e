#include "lab/sweep/sweep-store.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/json-file.h"
#include "base/names.h"
#include "lab/examples.h"
#include "schematic/clone.h"
#include "schematic/document-file.h"

#define READY_FOLDER "sweeps"
#define READY_SUFFIX ".platter"

static JsonArray *
stored_list (const Document *document)
{
  JsonArray *list = NULL;

  json_file_get_array (document->other, SWEEPS_KEY, &list, NULL);
  return list;
}

GStrv
sweep_store_names (const Document *document)
{
  JsonArray *list = stored_list (document);
  guint count = list != NULL ? json_array_get_length (list) : 0;
  GStrv names = g_new0 (char *, count + 1);

  for (guint i = 0; i < count; i++) {
    JsonNode *node = json_array_get_element (list, i);
    names[i] = g_strdup_printf ("%u", i + 1);
    if (JSON_NODE_HOLDS_OBJECT (node))
      json_file_get_text (json_node_get_object (node), "name", &names[i], NULL);
  }
  return names;
}

static int
index_of (GStrv names, const char *name)
{
  for (int i = 0; names[i] != NULL; i++)
    if (name == NULL || g_str_equal (names[i], name))
      return i;
  return -1;
}

static JsonNode *
find_node (const Document *document, const char *name, GError **error)
{
  g_auto (GStrv) names = sweep_store_names (document);
  int index = index_of (names, name);
  JsonArray *list = NULL;

  if (!json_file_get_array (document->other, SWEEPS_KEY, &list, error))
    return NULL;
  if (index >= 0)
    return json_array_get_element (list, (guint) index);
  if (names[0] == NULL) {
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME,
                 _ ("This schematic keeps no sweep. Choose a parameter to sweep."));
    return NULL;
  }

  g_autofree char *hint = names_suggest (name, (const char *const *) names, g_strv_length (names));
  g_autofree char *shown = names_excerpt (name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no sweep “%s”. %s"), shown, hint);
  return NULL;
}

JsonObject *
sweep_store_find (const Document *document, const char *name, GError **error)
{
  JsonNode *node = find_node (document, name, error);

  if (node != NULL && JSON_NODE_HOLDS_OBJECT (node))
    return json_node_get_object (node);
  if (node != NULL)
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("A sweep must be an object in { }."));
  return NULL;
}

JsonNode *
sweep_store_with (const Document *document, const char *name, JsonObject *sweep)
{
  g_autoptr (JsonArray) list = json_array_new ();
  g_auto (GStrv) names = sweep_store_names (document);
  int place = index_of (names, name);

  for (int i = 0; names[i] != NULL; i++)
    if (i != place)
      json_array_add_element (list, json_array_dup_element (stored_list (document), (guint) i));
    else if (sweep != NULL)
      json_array_add_object_element (list, clone_object (sweep));
  if (place < 0 && sweep != NULL)
    json_array_add_object_element (list, clone_object (sweep));
  return json_array_get_length (list) > 0 ? json_node_init_array (json_node_alloc (), list) : NULL;
}

JsonNode *
sweep_store_without (const Document *document, const char *name)
{
  return sweep_store_with (document, name, NULL);
}

Document *
sweep_store_open_ready (const char *name, GError **error)
{
  g_auto (GStrv) names = files_list_shipped (READY_FOLDER, READY_SUFFIX);

  if (index_of (names, name) >= 0) {
    g_autofree char *file = g_strconcat (name, READY_SUFFIX, NULL);
    g_autoptr (GBytes) text = files_shipped (READY_FOLDER, file);
    return document_parse (text, name, ".", error);
  }

  g_autofree char *hint = names_suggest (name, (const char *const *) names, g_strv_length (names));
  g_autofree char *shown = names_excerpt (name);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("There is no file or ready-made sweep “%s”. %s"), shown,
               hint);
  return NULL;
}

static void
ready_sweep_free (void *data)
{
  ReadySweep *self = data;

  g_free (self->name);
  g_free (self->title);
  g_free (self->description);
  g_free (self);
}

GPtrArray *
sweep_store_list_ready (void)
{
  g_auto (GStrv) names = files_list_shipped (READY_FOLDER, READY_SUFFIX);
  GPtrArray *list = g_ptr_array_new_with_free_func (ready_sweep_free);

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Document) document = sweep_store_open_ready (*name, NULL);
    ReadySweep *ready = g_new (ReadySweep, 1);
    examples_translate (document);
    *ready = (ReadySweep){ g_strdup (*name), g_strdup (document->title != NULL ? document->title : *name),
                           g_strdup (document->description != NULL ? document->description : "") };
    g_ptr_array_add (list, ready);
  }
  return list;
}
