#include "cli/command.h"

#include "signal/quantity.h"

#include <stdio.h>

bool
command_parse (const Command *self, const GOptionEntry *options, GStrv *arguments, Call *call, GError **error)
{
  const GOptionEntry common[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &call->json, N_ ("Print one JSON object instead of tables"), NULL }, { NULL }
  };
  g_autofree char *program = g_strconcat ("platterscope-cli ", self->name, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (self->operand);
  g_autoptr (GError) cause = NULL;

  *call = (Call){ 0 };
  g_set_prgname (program);
  g_option_context_set_summary (context, _ (self->summary));
  if (options != NULL)
    g_option_context_add_main_entries (context, options, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, common, GETTEXT_PACKAGE);
  if (!g_option_context_parse_strv (context, arguments, &cause))
    return FAIL (error, ERROR_USAGE, _ ("%s. See “%s --help”."), cause->message, program);

  char **operands = *arguments + 1;
  operands += g_strcmp0 (*operands, "--") == 0;
  call->operand = *operands;
  if (call->operand == NULL ? *self->operand != '[' : operands[1] != NULL)
    return FAIL (error, ERROR_USAGE, _ ("Call it as “%s %s”. See “%s --help”."), program, self->operand, program);
  return true;
}

bool
command_parse_scale (const char *text, double *scale, GError **error)
{
  return text == NULL
         || (quantity_parse (text, UNIT_NONE, scale, error)
             && quantity_check_range (*scale, UNIT_NONE, 0.05, 20, error))
         || FAIL_IN (error, "--scale");
}

void
print_json (JsonObject *object)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), object);
  g_autoptr (GString) text = g_string_new (NULL);

  json_object_unref (object);
  json_file_append (text, root);
  puts (text->str);
}

JsonArray *
add_array (JsonObject *parent, const char *key)
{
  JsonArray *array = json_array_new ();
  json_object_set_array_member (parent, key, array);
  return array;
}

JsonObject *
append_object (JsonArray *parent)
{
  JsonObject *object = json_object_new ();
  json_array_add_object_element (parent, object);
  return object;
}

void
set_text (JsonObject *object, const char *key, const char *text)
{
  g_autofree char *valid = text != NULL ? g_utf8_make_valid (text, -1) : NULL;
  json_object_set_string_member (object, key, valid);
}

void
add_files (JsonObject *object, GStrv paths)
{
  JsonArray *files = add_array (object, "files");

  for (char **path = paths; *path != NULL; path++)
    json_array_add_element (files, json_node_init_string (json_node_alloc (), *path));
}
