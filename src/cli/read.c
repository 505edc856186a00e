#include "lab/read.h"
#include "cli/report.h"
#include "cli/run-flags.h"
#include "cli/table.h"
#include "lab/tally.h"
#include "schematic/document-file.h"

#include <string.h>

static void
add_addresses (JsonObject *root, const char *key, const GArray *addresses)
{
  JsonArray *list = add_array (root, key);

  for (guint i = 0; i < addresses->len; i++)
    add_address (append_object (list), g_array_index (addresses, SectorAddress, i));
}

static void
report_json (const ReadPlan *plan, const Recording *recording, const Tally *tally, const GPtrArray *sectors,
             const GPtrArray *diagnostics)
{
  JsonObject *root = json_object_new ();
  const Layout *layout = plan->layout;

  set_text (root, "encoding", layout != NULL ? encoding_names[layout->encoding] : NULL);
  if (layout != NULL)
    json_object_set_int_member (root, "bit_rate", llround (layout->bit_rate));
  else
    json_object_set_null_member (root, "bit_rate");
  set_text (root, "layout", layout != NULL ? layout->name : NULL);
  set_text (root, "separator", plan->separator);
  set_text (root, "channel", plan->channel);
  set_text (root, "finding", plan->finding);
  add_diagnostics (root, diagnostics);
  add_sectors (root, recording, sectors);
  add_addresses (root, "missing", tally->missing);
  add_addresses (root, "unread", tally->unread);
  print_json (root);
}

static void
print_addresses (const char *label, const GArray *addresses)
{
  for (guint i = 0; i < addresses->len; i++) {
    const SectorAddress *address = &g_array_index (addresses, SectorAddress, i);
    print_line (stdout, _ ("%s: cylinder %d, head %d, sector %d."), label, address->cylinder, address->head,
                address->number);
  }
}

static void
report_text (const ReadPlan *plan, const Recording *recording, const Tally *tally, const GPtrArray *sectors,
             const GPtrArray *diagnostics)
{
  print_line (stdout, "%s", plan->finding);
  print_sectors (recording, sectors);
  print_diagnostics (diagnostics);
  putchar ('\n');
  print_line (stdout, ngettext ("%u good sector.", "%u good sectors.", tally->n_good), tally->n_good);
  print_addresses (_ ("Missing"), tally->missing);
  print_addresses (_ ("No good copy"), tally->unread);
  if (tally->has_stray)
    print_line (stdout, _ ("Another sector was lost; its address cannot be told."));
}

/* With no board there is no run, and only the capture's own warnings to report. */
static Recording *
empty_recording (const ReadPlan *plan)
{
  Recording *recording = recording_new ();

  for (guint i = 0; i < plan->capture->warnings->len; i++)
    recording_add_diagnostic (recording, DIAGNOSTIC_CAPTURE, 0, NULL, NULL, plan->capture->warnings->pdata[i]);
  return recording;
}

static Recording *
run_board (ReadPlan *plan, const RunFlags *flags, CaptureCache *captures, const char *save_as, GError **error)
{
  g_autoptr (Run) run =
    run_flags_prepare (flags, plan->board, (RunOptions){ .scope = RECORD_SECTORS, .captures = captures }, error);

  if (run == NULL
      || (save_as != NULL
          && !(run_check_not_input (run, save_as, error) && document_save (plan->board, save_as, error))))
    return NULL;
  run_execute (run, NULL);
  return run_flags_export (flags, run, error) ? recording_ref (run_recording (run)) : NULL;
}

/* The report and the tally go by the layout that the board was built for. */
static bool
check_assignments (GStrv assignments, GError **error)
{
  for (char **each = assignments; each != NULL && *each != NULL; each++) {
    const char *dot = strchr (*each, '.');
    if (dot != NULL
        && (g_ascii_strncasecmp (dot, ".layout=", 8) == 0 || g_ascii_strncasecmp (dot, ".file=", 6) == 0))
      return FAIL (error, ERROR_USAGE,
                   _ ("--set %s: Choose the layout with --layout, and name the capture by itself."), *each);
  }
  return true;
}

static ExitStatus
read_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (RunFlags) flags = { 0 };
  g_autofree char *channel = NULL, *separator = NULL, *layout = NULL, *save_as = NULL;
  const GOptionEntry options[] = {
    { "channel", 0, 0, G_OPTION_ARG_FILENAME, &channel, N_ ("The channel with the drive’s read data"),
      N_ ("NAME") },
    { "separator", 0, 0, G_OPTION_ARG_FILENAME, &separator, N_ ("The data separator: wd10c20"), N_ ("CHIP") },
    { "layout", 0, 0, G_OPTION_ARG_FILENAME, &layout, N_ ("The track layout: wd, rqdx3 or a file"),
      N_ ("NAME|FILE") },
    { "save-schematic", 0, 0, G_OPTION_ARG_FILENAME, &save_as, N_ ("Save the board that reads the capture"),
      N_ ("FILE") },
    RUN_FLAG_EXPORT_OPTIONS (flags),
    { NULL },
  };
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  Call call;

  if (!command_parse (command, options, arguments, &call, error) || !run_flags_check (&flags, error)
      || !check_assignments (flags.assignments, error))
    return EXIT_UNUSABLE;
  g_autoptr (ReadPlan) plan =
    read_plan_new (call.operand, &(ReadOptions){ channel, layout, separator, captures }, NULL, error);
  if (plan == NULL)
    return EXIT_UNUSABLE;
  g_autoptr (Recording) recording =
    plan->board != NULL ? run_board (plan, &flags, captures, save_as, error) : empty_recording (plan);
  if (recording == NULL)
    return EXIT_UNUSABLE;
  if (plan->board == NULL && (save_as != NULL || flags.outputs != NULL))
    print_line (
      stderr, _ ("No board was built, so no file was written. Name a channel with --channel to build one anyway."));

  g_autoptr (GPtrArray) sectors = recording_sectors (recording);
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (recording);
  g_autoptr (Tally) tally = tally_new (sectors, plan->layout, plan->capture->duration);
  (call.json ? report_json : report_text) (plan, recording, tally, sectors, diagnostics);
  return tally_is_complete (tally) && recording_end (recording) >= plan->capture->duration ? EXIT_DONE
                                                                                           : EXIT_FELL_SHORT;
}

const Command read_command = { "read", "CAPTURE", N_ ("Read a capture’s sectors through simulated chips"),
                               read_main };
