#include "cli/command.h"

#include "signal/quantity.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

enum { MOST_JOBS = 1024 };

/* A process runs one command. */
static ImportOptions import;
static GStrv import_words[N_IMPORT_KEYS];

static GOptionGroup *
import_group_new (void)
{
  GOptionGroup *group =
    g_option_group_new ("import", _ ("How a capture is read:"), _ ("Show those options"), NULL, NULL);

  g_option_group_set_translation_domain (group, GETTEXT_PACKAGE);
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++) {
    const ImportKeyInfo *info = &import_keys[key];
    const GOptionEntry entries[] = { LIST_OPTION (info->name, import_words[key], info->help, info->value_name),
                                     { NULL } };
    g_option_group_add_entries (group, entries);
  }
  return group;
}

/* Lists of channels add up. Otherwise the last value counts, which for volts with no name is a list's first. */
static char *
join_words (ImportKey key, GStrv words)
{
  if (key != IMPORT_INVERT && key != IMPORT_THRESHOLD && key != IMPORT_HYSTERESIS)
    return g_strdup (words[g_strv_length (words) - 1]);
  GString *list = g_string_new (words[0]);
  for (char **word = words + 1; *word != NULL; word++)
    if (key == IMPORT_INVERT || strchr (*word, '=') != NULL)
      g_string_append_printf (list, "; %s", *word);
    else
      g_string_prepend (g_string_prepend (list, "; "), *word);
  return g_string_free (list, FALSE);
}

static bool
take_import (GError **error)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++) {
    import.texts[key] = import_words[key] != NULL ? join_words (key, import_words[key]) : NULL;
    if (import.texts[key] != NULL && !import_key_check (key, import.texts[key], error))
      return FAIL_IN (error, "--%s", import_keys[key].name);
  }
  return true;
}

/* GLib leaves it in where an operand after it starts with a dash. */
static void
remove_separator (GStrv words)
{
  while (*words != NULL && !g_str_equal (*words, "--"))
    words++;
  for (g_free (*words); *words != NULL; words++)
    words[0] = words[1];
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
  remove_separator (operands);
  call->operand = *operands;
  call->operands = operands;
  if (!takes_so_many (self, g_strv_length (operands)))
    return FAIL (error, ERROR_USAGE, _ ("Call it as “%s %s”. See “%s --help”."), program, self->operand, program);
  return take_import (error);
}

bool
command_parse_jobs (const char *text, guint *count, GError **error)
{
  guint64 number = 0;

  if (text != NULL && !g_ascii_string_to_unsigned (text, 10, 1, MOST_JOBS, &number, NULL))
    return FAIL (error, ERROR_BAD_VALUE, _ ("--jobs: Give a whole number from 1 to %d."), MOST_JOBS);
  *count = (guint) number;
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

char *
format_json (JsonObject *object)
{
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), object);
  GString *text = g_string_new (NULL);

  json_object_unref (object);
  json_file_append (text, root);
  return g_string_free (text, FALSE);
}

void
print_json (JsonObject *object)
{
  g_autofree char *text = format_json (object);

  puts (text);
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
append_text (JsonArray *parent, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  json_array_add_string_element (parent, valid);
}

void
add_texts (JsonObject *object, const char *key, const GPtrArray *texts)
{
  JsonArray *list = add_array (object, key);

  for (guint i = 0; i < texts->len; i++)
    append_text (list, texts->pdata[i]);
}

void
add_files (JsonObject *object, GStrv paths)
{
  JsonArray *files = add_array (object, "files");

  for (char **path = paths; path != NULL && *path != NULL; path++)
    append_text (files, *path);
}
