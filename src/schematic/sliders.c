#include "schematic/sliders.h"

#include "base/i18n.h"
#include "base/json-file.h"

#include <string.h>

enum { MOST_SLIDERS = 64 };

static Knob *
read_slider (JsonNode *node, const Document *document, GError **error)
{
  if (JSON_NODE_HOLDS_OBJECT (node))
    return knob_parse (json_node_get_object (node), document, error);
  g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("A slider must be an object in { }."));
  return NULL;
}

GPtrArray *
sliders_list (const Document *document, GError **error)
{
  GPtrArray *knobs = g_ptr_array_new_with_free_func ((GDestroyNotify) knob_free);
  JsonArray *list = NULL;

  json_file_get_array (document->other, SLIDERS_KEY, &list, error);
  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++) {
    GError **first_error = error != NULL && *error == NULL ? error : NULL;
    if (knobs->len == MOST_SLIDERS) {
      g_set_error (first_error, PLATTER_ERROR, ERROR_LIMIT, _ ("At most %d sliders are shown. Unpin some."),
                   MOST_SLIDERS);
      break;
    }
    Knob *knob = read_slider (json_array_get_element (list, i), document, first_error);
    if (knob != NULL)
      g_ptr_array_add (knobs, knob);
    else if (first_error != NULL)
      error_add_place (first_error, _ ("Slider %u"), i + 1);
  }
  return knobs;
}

/* Whether a stored slider is of the parameter "ID.PARAM", or of any of the part "ID". */
static bool
is_of (JsonNode *slider, const char *name)
{
  g_autofree char *own = NULL;
  size_t length = strcspn (name, ".");

  if (JSON_NODE_HOLDS_OBJECT (slider))
    json_file_get_text (json_node_get_object (slider), "of", &own, NULL);
  return own != NULL && strncmp (own, name, length) == 0 && own[length] == '.'
         && (name[length] == '\0' || g_ascii_strcasecmp (own + length, name + length) == 0);
}

static JsonArray *
stored_list (const Document *document)
{
  JsonArray *list = NULL;

  json_file_get_array (document->other, SLIDERS_KEY, &list, NULL);
  return list;
}

bool
sliders_have (const Document *document, const char *name)
{
  JsonArray *list = stored_list (document);

  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++)
    if (is_of (json_array_get_element (list, i), name))
      return true;
  return false;
}

/* Takes over `replacement`, which may be NULL. */
static JsonNode *
replace (const Document *document, const char *name, JsonObject *replacement)
{
  g_autoptr (JsonArray) list = json_array_new ();
  JsonArray *old = stored_list (document);

  for (guint i = 0; old != NULL && i < json_array_get_length (old); i++)
    if (!is_of (json_array_get_element (old, i), name))
      json_array_add_element (list, json_array_dup_element (old, i));
    else if (replacement != NULL)
      json_array_add_object_element (list, g_steal_pointer (&replacement));
  if (replacement != NULL)
    json_array_add_object_element (list, replacement);
  return json_array_get_length (list) > 0 ? json_node_init_array (json_node_alloc (), list) : NULL;
}

JsonNode *
sliders_with (const Document *document, const Knob *knob)
{
  return replace (document, knob->name, knob_to_json (knob));
}

JsonNode *
sliders_without (const Document *document, const char *name)
{
  return replace (document, name, NULL);
}

void
sliders_forget_part (Document *document, const char *id)
{
  if (!sliders_have (document, id))
    return;

  g_autoptr (JsonNode) rest = sliders_without (document, id);
  document_set_key (document, SLIDERS_KEY, rest);
}
