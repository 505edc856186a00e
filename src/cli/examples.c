#include "lab/examples.h"
#include "cli/command.h"
#include "cli/table.h"

/* A schematic is one JSON object already, so --json changes nothing. */
static bool
print_example (const char *name, GError **error)
{
  g_autoptr (GBytes) text = examples_text (name, error);

  if (text != NULL)
    fwrite (g_bytes_get_data (text, NULL), 1, g_bytes_get_size (text), stdout);
  return text != NULL;
}

static bool
list_examples (bool json, GError **error)
{
  g_auto (GStrv) names = examples_list ();
  g_autoptr (GPtrArray) documents = g_ptr_array_new_with_free_func ((GDestroyNotify) document_free);

  for (char **name = names; *name != NULL; name++) {
    Document *document = examples_open (*name, error);
    if (document == NULL)
      return false;
    g_ptr_array_add (documents, document);
  }

  if (json) {
    JsonObject *root = json_object_new ();
    JsonArray *list = add_array (root, "examples");
    for (guint i = 0; i < documents->len; i++) {
      JsonObject *entry = append_object (list);
      set_text (entry, "name", names[i]);
      set_text (entry, "title", ((const Document *) documents->pdata[i])->title);
    }
    print_json (root);
    return true;
  }

  Table *table = table_new (_ ("Name"), _ ("Title"), NULL);
  print_line (stdout, _ ("“platterscope-cli examples NAME > NAME.platter” saves one."));
  for (guint i = 0; i < documents->len; i++) {
    table_add (table, "%s", names[i]);
    table_add (table, "%s", ((const Document *) documents->pdata[i])->title);
  }
  table_print (table);
  return true;
}

static ExitStatus
examples_main (const Command *command, GStrv *arguments, GError **error)
{
  Call call;

  if (!command_parse (command, NULL, arguments, &call, error))
    return EXIT_UNUSABLE;
  return (call.operand != NULL ? print_example (call.operand, error) : list_examples (call.json, error))
           ? EXIT_DONE
           : EXIT_UNUSABLE;
}

const Command examples_command = { "examples", "[NAME]", N_ ("List the examples, or print one"), examples_main };
