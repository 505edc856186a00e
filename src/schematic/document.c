#include "schematic/document.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/json-file.h"
#include "base/names.h"
#include "parts/registry.h"
#include "sim/netlist.h"

#include <string.h>

static void
param_text_clear (void *data)
{
  ParamText *param = data;
  g_free (param->name);
  g_free (param->text);
}

static void
doc_part_free (void *data)
{
  DocPart *part = data;
  g_free (part->id);
  g_free (part->type);
  g_array_unref (part->params);
  g_clear_pointer (&part->other, json_object_unref);
  g_free (part);
}

static void
doc_net_free (void *data)
{
  DocNet *net = data;
  g_free (net->name);
  g_ptr_array_unref (net->pins);
  g_clear_pointer (&net->other, json_object_unref);
  g_free (net);
}

Document *
document_new (const char *name, const char *folder)
{
  Document *self = g_new (Document, 1);

  *self = (Document){
    .name = g_strdup (name),
    .folder = g_strdup (folder),
    .corner = CORNER_TYP,
    .sample_step = SAMPLE_STEP_USUAL,
    .parts = g_ptr_array_new_with_free_func (doc_part_free),
    .nets = g_ptr_array_new_with_free_func (doc_net_free),
    .other = json_object_new (),
  };
  return self;
}

static JsonObject *
copy_members (JsonObject *source)
{
  if (source == NULL)
    return NULL;

  JsonObject *copy = json_object_new ();
  json_file_add_members (copy, source);
  return copy;
}

Document *
document_copy (const Document *self)
{
  Document *copy = document_new (self->name, self->folder);

  copy->title = g_strdup (self->title);
  copy->description = g_strdup (self->description);
  copy->duration = g_strdup (self->duration);
  copy->sample_step = self->sample_step;
  copy->corner = self->corner;
  json_object_unref (copy->other);
  copy->other = copy_members (self->other);
  for (guint i = 0; i < self->parts->len; i++) {
    const DocPart *part = self->parts->pdata[i];
    DocPart *twin = document_add_part (copy, part->id, part->type);
    twin->corner = part->corner;
    twin->other = copy_members (part->other);
    for (guint j = 0; j < part->params->len; j++) {
      const ParamText *param = &g_array_index (part->params, ParamText, j);
      g_array_append_vals (twin->params, &(ParamText){ g_strdup (param->name), g_strdup (param->text) }, 1);
    }
  }
  for (guint i = 0; i < self->nets->len; i++) {
    const DocNet *net = self->nets->pdata[i];
    DocNet *twin = document_add_net (copy, net->name);
    twin->other = copy_members (net->other);
    for (guint j = 0; j < net->pins->len; j++)
      g_ptr_array_add (twin->pins, g_strdup (net->pins->pdata[j]));
  }
  return copy;
}

void
document_free (Document *self)
{
  g_free (self->name);
  g_free (self->folder);
  g_free (self->title);
  g_free (self->description);
  g_free (self->duration);
  g_ptr_array_unref (self->parts);
  g_ptr_array_unref (self->nets);
  json_object_unref (self->other);
  g_free (self);
}

DocPart *
document_add_part (Document *self, const char *id, const char *type)
{
  DocPart *part = g_new (DocPart, 1);

  *part = (DocPart){ .id = g_strdup (id),
                     .type = g_strdup (type),
                     .params = g_array_new (FALSE, FALSE, sizeof (ParamText)),
                     .corner = -1 };
  g_array_set_clear_func (part->params, param_text_clear);
  g_ptr_array_add (self->parts, part);
  return part;
}

DocNet *
document_add_net (Document *self, const char *name)
{
  DocNet *net = g_new (DocNet, 1);

  *net = (DocNet){ .name = g_strdup (name), .pins = g_ptr_array_new_with_free_func (g_free) };
  g_ptr_array_add (self->nets, net);
  return net;
}

int
document_part_index (const Document *self, const char *id)
{
  for (guint i = 0; i < self->parts->len; i++)
    if (g_str_equal (((DocPart *) self->parts->pdata[i])->id, id))
      return (int) i;
  return -1;
}

DocPart *
document_find_part (const Document *self, const char *id)
{
  int index = document_part_index (self, id);

  return index >= 0 ? self->parts->pdata[index] : NULL;
}

DocNet *
document_find_net (const Document *self, const char *name)
{
  for (guint i = 0; i < self->nets->len; i++)
    if (g_str_equal (((DocNet *) self->nets->pdata[i])->name, name))
      return self->nets->pdata[i];
  return NULL;
}

bool
document_fail_no_part (const Document *self, const char *id, GError **error)
{
  if (error == NULL)
    return false;

  g_autofree const char **known = g_new (const char *, self->parts->len);
  for (guint i = 0; i < self->parts->len; i++)
    known[i] = ((const DocPart *) self->parts->pdata[i])->id;
  g_autofree char *hint = names_suggest (id, known, self->parts->len);
  g_autofree char *shown = names_excerpt (id);
  return FAIL (error, ERROR_UNKNOWN_NAME, _ ("There is no part “%s”. %s"), shown, hint);
}

static ParamText *
find_param (const DocPart *part, const char *name)
{
  for (guint i = 0; i < part->params->len; i++)
    if (g_ascii_strcasecmp (g_array_index (part->params, ParamText, i).name, name) == 0)
      return &g_array_index (part->params, ParamText, i);
  return NULL;
}

const char *
doc_part_param (const DocPart *part, const char *name)
{
  const ParamText *param = find_param (part, name);
  return param != NULL ? param->text : NULL;
}

void
doc_part_import_options (const DocPart *self, ImportOptions *options)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    import_options_set (options, key, doc_part_param (self, import_keys[key].name));
}

void
doc_part_set_param (DocPart *part, const char *name, const char *text)
{
  ParamText *param = find_param (part, name);
  char *copy = g_strdup (text);

  if (param == NULL) {
    g_array_append_vals (part->params, &(ParamText){ g_strdup (name), copy }, 1);
    return;
  }
  g_free (param->text);
  param->text = copy;
}

void
document_set_key (Document *self, const char *key, JsonNode *value)
{
  if (value != NULL)
    json_object_set_member (self->other, key, json_node_copy (value));
  else if (json_object_has_member (self->other, key))
    json_object_remove_member (self->other, key);
}

bool
document_assign (Document *self, const char *assignment, GError **error)
{
  const char *dot = strchr (assignment, '.'), *equals = dot != NULL ? strchr (dot, '=') : NULL;
  if (equals == NULL)
    return FAIL (error, ERROR_USAGE, _ ("Write it as ID.PARAM=VALUE, such as R1.value=4k7."));

  g_autofree char *id = g_strndup (assignment, dot - assignment);
  g_autofree char *name = g_strstrip (g_strndup (dot + 1, equals - dot - 1));
  DocPart *part = document_find_part (self, id);
  if (part == NULL)
    return document_fail_no_part (self, id, error);

  const PartType *type = part_type_find (part->type, error);
  int index = type != NULL ? part_type_find_param (type, name, error) : -1;
  if (index < 0 || !part_param_parse (&type->params[index], equals + 1, &(ParamValue){ 0 }, error))
    return false;

  /* A path typed in a shell starts at the working folder, unless only the schematic's folder has the file. */
  bool is_here =
    part_param_names_file (&type->params[index], equals + 1) && g_file_test (equals + 1, G_FILE_TEST_EXISTS);
  g_autofree char *text = is_here ? files_relative (equals + 1, self->folder) : g_strdup (equals + 1);
  doc_part_set_param (part, name, text);
  return true;
}

void
document_move (Document *self, const char *folder)
{
  char *new_folder = g_strdup (folder);

  for (guint i = 0; i < self->parts->len; i++) {
    DocPart *part = self->parts->pdata[i];
    const PartType *type = part_type_find (part->type, NULL);
    for (size_t j = 0; type != NULL && j < type->n_params; j++) {
      const char *text = doc_part_param (part, type->params[j].name);
      if (text == NULL || !part_param_names_file (&type->params[j], text) || g_path_is_absolute (text))
        continue;
      g_autofree char *path = g_build_filename (self->folder, text, NULL);
      g_autofree char *moved = files_relative (path, folder);
      /* A layout file can have a shipped layout's name. */
      g_autofree char *marked =
        g_strconcat (part_param_names_file (&type->params[j], moved) ? "" : "./", moved, NULL);
      doc_part_set_param (part, type->params[j].name, marked);
    }
  }
  g_free (self->folder);
  self->folder = new_folder;
}
