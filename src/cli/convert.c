#include "lab/convert.h"

#include "capture/export.h"
#include "cli/run-flags.h"
#include "cli/table.h"

static bool
check_thresholds_are_used (const ImportOptions *import, bool as_logic, GError **error)
{
  return as_logic || (import->texts[IMPORT_THRESHOLD] == NULL && import->texts[IMPORT_HYSTERESIS] == NULL)
         || FAIL (error, ERROR_USAGE,
                  _ ("Analog channels are written as they are, so a threshold would change nothing. Add --logic."));
}

static void
report_json (const char *path, const GPtrArray *warnings)
{
  JsonObject *root = json_object_new ();

  add_files (root, (char *[]){ (char *) path, NULL });
  add_texts (root, "warnings", warnings);
  print_json (root);
}

static ExitStatus
convert_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (GStrv) channels = NULL;
  g_autofree char *rate = NULL;
  gboolean as_logic = FALSE;
  const GOptionEntry options[] = {
    LIST_OPTION ("channel", channels, N_ ("Write only this channel; may be repeated"), N_ ("NAME")),
    { "logic", 0, 0, G_OPTION_ARG_NONE, &as_logic, N_ ("Write analog channels as logic, by their thresholds"),
      NULL },
    OUT_RATE_OPTION (rate),
    { NULL },
  };
  Conversion conversion = { 0 };
  Call call;

  if (!command_parse (command, options, arguments, &call, error) || !export_check_path (call.operands[1], error)
      || !run_flags_parse_rate (rate, (char *[]){ call.operands[1], NULL }, &conversion.samplerate, error)
      || !check_thresholds_are_used (call.import, as_logic, error))
    return EXIT_UNUSABLE;

  g_autoptr (Capture) capture = capture_import (call.operand, &(ImportRequest){ .options = call.import }, error);
  if (capture == NULL)
    return EXIT_UNUSABLE;

  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < capture->warnings->len; i++)
    g_ptr_array_add (warnings, g_strdup (capture->warnings->pdata[i]));
  conversion.channels = (const char *const *) channels;
  conversion.as_logic = as_logic;
  if (!convert_capture (capture, &conversion, call.operands[1], warnings, error))
    return EXIT_UNUSABLE;
  print_warnings (warnings);
  if (call.json)
    report_json (call.operands[1], warnings);
  return EXIT_DONE;
}

const Command convert_command = { "convert", "IN OUT", N_ ("Write a capture as VCD, CSV or a sigrok session"),
                                  convert_main, true };
