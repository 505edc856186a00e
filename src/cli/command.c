#include "cli/command.h"

#include "signal/quantity.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

/* A process runs one command. */
static ImportOptions import;

static GOptionGroup *
import_group_new (void)
{
  GOptionGroup *group =
    g_option_group_new ("import", _ ("How a capture is read:"), _ ("Show those options"), NULL, NULL);

  g_option_group_set_translation_domain (group, GETTEXT_PACKAGE);
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++) {
    const ImportKeyInfo *info = &import_keys[key];
    const GOptionEntry entries[] = {
      { info->name, 0, 0, G_OPTION_ARG_FILENAME, &import.texts[key], info->help, info->value_name }, { NULL }
    };
    g_option_group_add_entries (group, entries);
  }
  return group;
}

static bool
check_import (GError **error)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    if (import.texts[key] != NULL && !import_key_check (key, import.texts[key], error))
      return FAIL_IN (error, "--%s", import_keys[key].name);
  return true;
}

static bool
takes_so_many (const Command *self, guint count)
{
  g_auto (GStrv) words = g_strsplit (self->operand, " ", -1);
  guint least = 0;

  for (char **word = words; *word != NULL; word++)
    least += **word != '[';
  return count >= least && (count <= g_strv_length (words) || strstr (self->operand, "...") != NULL);
}

void
command_name_flag (GError **error)
{
  if (*error == NULL || (*error)->domain != IMPORT_QUESTION)
    return;

  g_autoptr (GError) question = g_steal_pointer (error);
  const ImportKeyInfo *info = &import_keys[question->code];
  g_set_error (error, PLATTER_ERROR, ERROR_USAGE, _ ("%s Give it with --%s %s."), question->message, info->name,
               _ (info->value_name));
}

bool
command_parse (const Command *self, const GOptionEntry *options, GStrv *arguments, Call *call, GError **error)
{
  const GOptionEntry common[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &call->json, N_ ("Print one JSON object instead of tables"), NULL }, { NULL }
  };
  g_autofree char *program = g_strconcat ("platterscope-cli ", self->name, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (self->operand);
  g_autoptr (GError) cause = NULL;

  *call = (Call){ .import = &import };
  g_set_prgname (program);
  g_option_context_set_summary (context, _ (self->summary));
  if (options != NULL)
    g_option_context_add_main_entries (context, options, GETTEXT_PACKAGE);
  g_option_context_add_main_entries (context, common, GETTEXT_PACKAGE);
  if (self->reads_captures)
    g_option_context_add_group (context, import_group_new ());
  if (!g_option_context_parse_strv (context, arguments, &cause))
    return FAIL (error, ERROR_USAGE, _ ("%s. See “%s --help”."), cause->message, program);
  /* Scripts get the same JSON in every language. */
  if (call->json)
    setlocale (LC_MESSAGES, "C");

  char **operands = *arguments + 1;
  operands += g_strcmp0 (*operands, "--") == 0;
  call->operand = *operands;
  call->operands = operands;
  if (!takes_so_many (self, g_strv_length (operands)))
    return FAIL (error, ERROR_USAGE, _ ("Call it as “%s %s”. See “%s --help”."), program, self->operand, program);
  return check_import (error);
}

bool
command_parse_scale (const char *text, double *scale, GError **error)
{
  return text == NULL
         || (quantity_parse (text, UNIT_NONE, scale, error)
             && quantity_check_range (*scale, UNIT_NONE, 0.05, 20, error))
         || FAIL_IN (error, "--scale");
}

bool
command_parse_size (const char *text, int *across, int *down, GError **error)
{
  if (text == NULL)
    return true;

  g_auto (GStrv) sides = g_strsplit (text, "x", 2);
  guint64 width, height = 0;

  if (sides[0] == NULL || !g_ascii_string_to_unsigned (sides[0], 10, LEAST_WIDTH, LONGEST_SIDE, &width, NULL)
      || (sides[1] != NULL
          && !g_ascii_string_to_unsigned (sides[1], 10, LEAST_HEIGHT, LONGEST_SIDE, &height, NULL)))
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("--size: Give a width, or a width and height such as 1200x700: at least %dx%d, and at most %d a side."),
      LEAST_WIDTH, LEAST_HEIGHT, LONGEST_SIDE);
  *across = (int) width;
  *down = height > 0 ? (int) height : *down;
  return true;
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
