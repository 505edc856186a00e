#include "schematic/edit/naming.h"

#include <string.h>

#define AUTOMATIC_STEM "N"
#define DIGITS "0123456789"

struct NamePool {
  GHashTable *taken;
  GHashTable *counts; /* stem -> the last number that was given with it */
};

static NamePool *
name_pool_new (void)
{
  NamePool *self = g_new (NamePool, 1);

  *self = (NamePool){ g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL),
                      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  return self;
}

NamePool *
name_pool_new_for_parts (const Document *document)
{
  NamePool *self = name_pool_new ();

  for (guint i = 0; i < document->parts->len; i++)
    g_hash_table_add (self->taken, g_strdup (((const DocPart *) document->parts->pdata[i])->id));
  /* A new part must not inherit the pins of one that is missing. */
  for (guint i = 0; i < document->nets->len; i++) {
    const GPtrArray *pins = ((const DocNet *) document->nets->pdata[i])->pins;
    for (guint j = 0; j < pins->len; j++)
      g_hash_table_add (self->taken, g_strndup (pins->pdata[j], strcspn (pins->pdata[j], ".")));
  }
  return self;
}

NamePool *
name_pool_new_for_nets (const Document *document)
{
  NamePool *self = name_pool_new ();

  for (guint i = 0; i < document->nets->len; i++)
    g_hash_table_add (self->taken, g_strdup (((const DocNet *) document->nets->pdata[i])->name));
  return self;
}

void
name_pool_free (NamePool *self)
{
  g_hash_table_unref (self->taken);
  g_hash_table_unref (self->counts);
  g_free (self);
}

static bool
take (NamePool *self, const char *name)
{
  return g_hash_table_add (self->taken, g_strdup (name));
}

static char *
take_numbered (NamePool *self, const char *stem, guint first)
{
  guint last = GPOINTER_TO_UINT (g_hash_table_lookup (self->counts, stem));

  for (guint number = MAX (first, last + 1);; number++) {
    g_autofree char *name = g_strdup_printf ("%s%u", stem, number);
    if (take (self, name)) {
      g_hash_table_insert (self->counts, g_strdup (stem), GUINT_TO_POINTER (number));
      return g_steal_pointer (&name);
    }
  }
}

static size_t
stem_length (const char *name)
{
  size_t length = strlen (name);

  while (length > 0 && g_ascii_isdigit (name[length - 1]))
    length--;
  return length;
}

char *
name_pool_take_id (NamePool *self, const char *like)
{
  g_autofree char *stem = g_strdelimit (g_strndup (like, stem_length (like)), ".", '_');
  bool numbered = strlen (stem) < strlen (like) || *stem == '\0';

  if (!numbered && take (self, stem))
    return g_steal_pointer (&stem);
  return take_numbered (self, stem, numbered ? 1 : 2);
}

char *
name_pool_take_net_name (NamePool *self, const char *like)
{
  if (like == NULL || *like == '\0' || net_name_is_automatic (like))
    return take_numbered (self, AUTOMATIC_STEM, 1);
  if (take (self, like))
    return g_strdup (like);

  /* A copy of D1 must not pass for D12. */
  size_t length = stem_length (like);
  bool is_a_copy = length > 1 && like[length] != '\0' && like[length - 1] == '_';
  g_autofree char *stem = is_a_copy ? g_strndup (like, length) : g_strconcat (like, "_", NULL);
  return take_numbered (self, stem, 2);
}

bool
net_name_is_automatic (const char *name)
{
  size_t stem = strlen (AUTOMATIC_STEM);

  return g_str_has_prefix (name, AUTOMATIC_STEM) && name[stem] != '\0'
         && name[stem + strspn (name + stem, DIGITS)] == '\0';
}

bool
net_names_match (const char *a, const char *b)
{
  return (net_is_supply (a, NULL) ? g_ascii_strcasecmp : strcmp) (a, b) == 0;
}

const char *
name_within_part (const char *name, const char *id)
{
  size_t length = strcspn (name, ".");

  return name[length] == '.' && strlen (id) == length && strncmp (name, id, length) == 0 ? name + length + 1 : NULL;
}

typedef struct {
  const Document *document;
  const char *old, *name;
  bool of_part;
} Renaming;

/* The new form of a text that is found under a key, or NULL if it stays. */
static char *
rename_text (const Renaming *self, const char *key, const char *text)
{
  static const char *const trace_keys[] = { "of", "clock", "rows", "bits", "signal", NULL };

  if (self->of_part && g_str_equal (key, "part") && g_str_equal (text, self->old))
    return g_strdup (self->name);
  if (!g_strv_contains (trace_keys, key))
    return NULL;
  if (!self->of_part)
    return g_str_equal (text, self->old) ? g_strdup (self->name) : NULL;

  const char *probe = name_within_part (text, self->old);
  return probe != NULL && document_find_net (self->document, text) == NULL
           ? g_strconcat (self->name, ".", probe, NULL)
           : NULL;
}

/* Gives a new node, since other states of the document share the old one. */
static JsonNode *
rename_within (const Renaming *self, const char *key, JsonNode *node)
{
  JsonNode *copy = json_node_copy (node);

  if (JSON_NODE_HOLDS_ARRAY (node)) {
    JsonArray *old = json_node_get_array (node), *items = json_array_new ();
    for (guint i = 0; i < json_array_get_length (old); i++)
      json_array_add_element (items, rename_within (self, key, json_array_get_element (old, i)));
    json_node_take_array (copy, items);
  } else if (JSON_NODE_HOLDS_OBJECT (node)) {
    JsonObject *old = json_node_get_object (node), *members = json_object_new ();
    g_autoptr (GList) names = json_object_get_members (old);
    for (const GList *name = names; name != NULL; name = name->next)
      json_object_set_member (members, name->data,
                              rename_within (self, name->data, json_object_get_member (old, name->data)));
    json_node_take_object (copy, members);
  } else if (json_node_get_value_type (node) == G_TYPE_STRING) {
    g_autofree char *text = rename_text (self, key, json_node_get_string (node));
    if (text != NULL) {
      json_node_unref (copy);
      copy = json_node_init_string (json_node_alloc (), text);
    }
  }
  return copy;
}

static void
rename_references (const Renaming *self)
{
  static const char *const keys[] = { "checks", "view", "sliders", "sweeps" };

  for (size_t i = 0; i < G_N_ELEMENTS (keys); i++) {
    JsonNode *node = json_object_get_member (self->document->other, keys[i]);
    if (node != NULL)
      json_object_set_member (self->document->other, keys[i], rename_within (self, keys[i], node));
  }
}

void
references_rename_part (Document *document, const char *old, const char *id)
{
  rename_references (&(Renaming){ document, old, id, true });
  for (guint i = 0; i < document->nets->len; i++) {
    GPtrArray *pins = ((DocNet *) document->nets->pdata[i])->pins;

    for (guint j = 0; j < pins->len; j++) {
      const char *pin = name_within_part (pins->pdata[j], old);
      if (pin != NULL) {
        g_autofree char *text = pins->pdata[j];
        pins->pdata[j] = g_strconcat (id, text + strlen (old), NULL);
      }
    }
  }
}

void
references_rename_net (Document *document, const char *old, const char *name)
{
  rename_references (&(Renaming){ document, old, name, false });
}
