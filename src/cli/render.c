#include "base/files.h"
#include "cli/command.h"
#include "paint/sheet/sheet-export.h"
#include "schematic/document-file.h"
#include "schematic/resolve.h"

static Sheet *
draw (const char *path, GError **error)
{
  g_autoptr (Document) document = document_load (path, error);
  g_autoptr (Netlist) netlist = document != NULL ? document_resolve (document, NULL, NULL, error) : NULL;

  return netlist != NULL ? sheet_new (document, netlist, error) : NULL;
}

static ExitStatus
render_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (GStrv) outputs = NULL;
  g_autofree char *scale_text = NULL;
  gboolean dark = FALSE;
  const GOptionEntry options[] = {
    LIST_OPTION ("out", outputs, N_ ("The .svg, .pdf or .png file to write; may be repeated"), N_ ("FILE")),
    TEXT_OPTION ("scale", scale_text, N_ ("Times the usual size"), N_ ("FACTOR")),
    { "dark", 0, 0, G_OPTION_ARG_NONE, &dark, N_ ("Light lines on a dark ground"), NULL },
    { NULL },
  };
  double scale = 1;
  Call call;

  if (!command_parse (command, options, arguments, &call, error)
      || !command_parse_scale (scale_text, &scale, error))
    return EXIT_UNUSABLE;
  if (outputs == NULL) {
    g_set_error (error, PLATTER_ERROR, ERROR_USAGE,
                 _ ("No picture was named. Add --out with a .svg, .pdf or .png file."));
    return EXIT_UNUSABLE;
  }

  g_autoptr (Sheet) sheet = draw (call.operand, error);
  if (sheet == NULL)
    return EXIT_UNUSABLE;
  for (char **path = outputs; *path != NULL; path++)
    if (!files_check_distinct (*path, call.operand, error)
        || !sheet_export (sheet, palette_get (dark), scale, *path, error))
      return EXIT_UNUSABLE;

  if (call.json) {
    JsonObject *root = json_object_new ();
    add_files (root, outputs);
    print_json (root);
  }
  return EXIT_DONE;
}

const Command render_command = { "render", "SCHEMATIC", N_ ("Draw a schematic as SVG, PDF or PNG"), render_main };
