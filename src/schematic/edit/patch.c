#include "schematic/edit/patch.h"

#include "base/json-file.h"

typedef struct {
  GArray *present; /* the indexes of the items that only the present state has */
  GArray *absent;  /* and of those that only the other state has, in its list */
} ListPatch;

struct Patch {
  Document *other; /* with only the absent parts and nets */
  ListPatch parts, nets;
};

typedef struct {
  bool (*equal) (const void *a, const void *b);
  const char *(*name) (const void *item);
} ItemKind;

bool
values_are_equal (JsonNode *a, JsonNode *b)
{
  if (JSON_NODE_HOLDS_ARRAY (a) && JSON_NODE_HOLDS_ARRAY (b) && json_node_get_array (a) == json_node_get_array (b))
    return true;

  g_autoptr (GString) first = g_string_new (NULL);
  g_autoptr (GString) second = g_string_new (NULL);
  json_file_append (first, a);
  json_file_append (second, b);
  return g_string_equal (first, second);
}

static bool
keys_are_equal (JsonObject *a, JsonObject *b)
{
  guint size = a != NULL ? json_object_get_size (a) : 0;
  JsonObjectIter first, second;
  const char *key, *other_key;
  JsonNode *value, *other_value;

  if (size != (b != NULL ? json_object_get_size (b) : 0))
    return false;
  if (size == 0)
    return true;
  json_object_iter_init_ordered (&first, a);
  json_object_iter_init_ordered (&second, b);
  while (json_object_iter_next_ordered (&first, &key, &value)
         && json_object_iter_next_ordered (&second, &other_key, &other_value))
    if (!g_str_equal (key, other_key) || !values_are_equal (value, other_value))
      return false;
  return true;
}

static bool
parts_run_alike (const DocPart *a, const DocPart *b)
{
  bool alike = g_str_equal (a->id, b->id) && g_str_equal (a->type, b->type) && a->corner == b->corner
               && a->params->len == b->params->len;

  for (guint i = 0; alike && i < a->params->len; i++) {
    const ParamText *first = &g_array_index (a->params, ParamText, i);
    const ParamText *second = &g_array_index (b->params, ParamText, i);
    alike = g_str_equal (first->name, second->name) && g_str_equal (first->text, second->text);
  }
  return alike;
}

static bool
nets_run_alike (const DocNet *a, const DocNet *b)
{
  bool alike = g_str_equal (a->name, b->name) && a->pins->len == b->pins->len;

  for (guint i = 0; alike && i < a->pins->len; i++)
    alike = g_str_equal (a->pins->pdata[i], b->pins->pdata[i]);
  return alike;
}

static bool
parts_are_equal (const void *a, const void *b)
{
  return parts_run_alike (a, b) && keys_are_equal (((const DocPart *) a)->other, ((const DocPart *) b)->other);
}

static bool
nets_are_equal (const void *a, const void *b)
{
  return nets_run_alike (a, b) && keys_are_equal (((const DocNet *) a)->other, ((const DocNet *) b)->other);
}

static const char *
part_name (const void *part)
{
  return ((const DocPart *) part)->id;
}

static const char *
net_name (const void *net)
{
  return ((const DocNet *) net)->name;
}

static const ItemKind part_kind = { parts_are_equal, part_name }, net_kind = { nets_are_equal, net_name };

bool
documents_run_alike (const Document *a, const Document *b)
{
  bool alike = a->corner == b->corner && a->sample_step == b->sample_step
               && g_strcmp0 (a->duration, b->duration) == 0 && a->parts->len == b->parts->len
               && a->nets->len == b->nets->len;

  for (guint i = 0; alike && i < a->parts->len; i++)
    alike = parts_run_alike (a->parts->pdata[i], b->parts->pdata[i]);
  for (guint i = 0; alike && i < a->nets->len; i++)
    alike = nets_run_alike (a->nets->pdata[i], b->nets->pdata[i]);
  return alike;
}

bool
documents_are_equal (const Document *a, const Document *b)
{
  bool equal = documents_run_alike (a, b) && g_strcmp0 (a->title, b->title) == 0
               && g_strcmp0 (a->description, b->description) == 0 && keys_are_equal (a->other, b->other);

  for (guint i = 0; equal && i < a->parts->len; i++)
    equal = parts_are_equal (a->parts->pdata[i], b->parts->pdata[i]);
  for (guint i = 0; equal && i < a->nets->len; i++)
    equal = nets_are_equal (a->nets->pdata[i], b->nets->pdata[i]);
  return equal;
}

static GHashTable *
list_names (const GPtrArray *items, const ItemKind *kind)
{
  GHashTable *names = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < items->len; i++)
    g_hash_table_add (names, (char *) kind->name (items->pdata[i]));
  return names;
}

/* Edits keep the order of what they leave, so one pass finds a short difference. */
static ListPatch
compare_lists (const GPtrArray *old, const GPtrArray *present, const ItemKind *kind)
{
  ListPatch self = { g_array_new (false, false, sizeof (guint)), g_array_new (false, false, sizeof (guint)) };
  g_autoptr (GHashTable) old_names = list_names (old, kind);
  g_autoptr (GHashTable) present_names = list_names (present, kind);

  for (guint i = 0, j = 0; i < old->len || j < present->len;) {
    bool removed =
      j == present->len || (i < old->len && !g_hash_table_contains (present_names, kind->name (old->pdata[i])));
    bool added = !removed && (i == old->len || !g_hash_table_contains (old_names, kind->name (present->pdata[j])));
    bool same = !removed && !added && kind->equal (old->pdata[i], present->pdata[j]);

    if (!same && !added)
      g_array_append_val (self.absent, i);
    if (!same && !removed)
      g_array_append_val (self.present, j);
    i += !added;
    j += !removed;
  }
  return self;
}

/* Moves the items at the indexes, which ascend, to the end of `taken`. */
static void
take_items (GPtrArray *list, const GArray *indexes, GPtrArray *taken)
{
  gsize count;
  g_autofree void **items = g_ptr_array_steal (list, &count);

  for (guint i = 0, next = 0; i < count; i++) {
    bool wanted = next < indexes->len && g_array_index (indexes, guint, next) == i;
    g_ptr_array_add (wanted ? taken : list, items[i]);
    next += wanted;
  }
}

static void
swap_items (ListPatch *self, GPtrArray *list, GPtrArray *others)
{
  gsize count;
  g_autofree void **absent = g_ptr_array_steal (others, &count);

  take_items (list, self->present, others);
  for (guint i = 0; i < count; i++)
    g_ptr_array_insert (list, (int) g_array_index (self->absent, guint, i), absent[i]);
  *self = (ListPatch){ self->absent, self->present };
}

static void
swap_headings (Document *a, Document *b)
{
  Document first = *a, second = *b;

  *a = second;
  a->parts = first.parts;
  a->nets = first.nets;
  *b = first;
  b->parts = second.parts;
  b->nets = second.nets;
}

Patch *
patch_new (Document *old, const Document *present)
{
  Patch *self = g_new (Patch, 1);

  *self = (Patch){ document_new (NULL, NULL), compare_lists (old->parts, present->parts, &part_kind),
                   compare_lists (old->nets, present->nets, &net_kind) };
  swap_headings (self->other, old);
  take_items (old->parts, self->parts.absent, self->other->parts);
  take_items (old->nets, self->nets.absent, self->other->nets);
  document_free (old);
  return self;
}

void
patch_free (Patch *self)
{
  document_free (self->other);
  g_array_unref (self->parts.present);
  g_array_unref (self->parts.absent);
  g_array_unref (self->nets.present);
  g_array_unref (self->nets.absent);
  g_free (self);
}

void
patch_swap (Patch *self, Document *document)
{
  swap_headings (self->other, document);
  swap_items (&self->parts, document->parts, self->other->parts);
  swap_items (&self->nets, document->nets, self->other->nets);
}
