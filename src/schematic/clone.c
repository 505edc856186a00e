#include "schematic/clone.h"

static JsonNode *clone_node (JsonNode *node);

JsonObject *
clone_object (JsonObject *object)
{
  JsonObject *clone = json_object_new ();
  JsonObjectIter iter;
  const char *key;
  JsonNode *value;

  json_object_iter_init_ordered (&iter, object);
  while (json_object_iter_next_ordered (&iter, &key, &value))
    json_object_set_member (clone, key, clone_node (value));
  return clone;
}

static JsonNode *
clone_node (JsonNode *node)
{
  JsonNode *clone = json_node_new (json_node_get_node_type (node));

  if (JSON_NODE_HOLDS_OBJECT (node)) {
    json_node_take_object (clone, clone_object (json_node_get_object (node)));
  } else if (JSON_NODE_HOLDS_ARRAY (node)) {
    JsonArray *array = json_node_get_array (node);
    json_node_take_array (clone, json_array_new ());
    for (guint i = 0; i < json_array_get_length (array); i++)
      json_array_add_element (json_node_get_array (clone), clone_node (json_array_get_element (array, i)));
  } else if (JSON_NODE_HOLDS_VALUE (node)) {
    g_auto (GValue) value = G_VALUE_INIT;
    json_node_get_value (node, &value);
    json_node_set_value (clone, &value);
  }
  return clone;
}

static void
unshare (JsonObject **object)
{
  g_autoptr (JsonObject) shared = *object;

  *object = shared != NULL ? clone_object (shared) : NULL;
}

Document *
clone_document (const Document *document)
{
  Document *copy = document_copy (document);

  unshare (&copy->other);
  for (guint i = 0; i < copy->parts->len; i++)
    unshare (&((DocPart *) copy->parts->pdata[i])->other);
  for (guint i = 0; i < copy->nets->len; i++)
    unshare (&((DocNet *) copy->nets->pdata[i])->other);
  return copy;
}
