#include "base/files.h"
#include "cli/report.h"
#include "cli/run-flags.h"
#include "cli/table.h"
#include "schematic/document-file.h"

static const char *
net_name (const Run *run, guint net)
{
  return ((const NetSpec *) run_netlist (run)->nets->pdata[net])->name;
}

static void
add_final (JsonObject *root, const Run *run)
{
  JsonObject *final = json_object_new ();

  for (guint net = 0; net < run_netlist (run)->nets->len; net++) {
    double volts = simulation_volts (run_simulation (run), net);
    if (isfinite (volts))
      json_object_set_double_member (final, net_name (run, net), volts);
    else
      json_object_set_string_member (
        final, net_name (run, net), (char[]){ level_to_char (simulation_level (run_simulation (run), net)), '\0' });
  }
  json_object_set_object_member (root, "final", final);
}

static void
report_json (const Run *run, const GPtrArray *sectors, const GPtrArray *diagnostics)
{
  JsonObject *root = json_object_new ();

  json_object_set_int_member (root, "duration_ps", recording_end (run_recording (run)));
  json_object_set_int_member (root, "transitions", (gint64) simulation_transitions (run_simulation (run)));
  add_final (root, run);
  add_diagnostics (root, diagnostics);
  JsonArray *checks = add_array (root, "checks");
  for (guint i = 0; i < run_checks (run)->len; i++) {
    const CheckResult *result = run_checks (run)->pdata[i];
    JsonObject *object = append_object (checks);
    set_text (object, "name", result->name);
    json_object_set_boolean_member (object, "ok", result->ok);
    set_text (object, "detail", result->detail);
  }
  add_sectors (root, run_recording (run), sectors);
  print_json (root);
}

static void
print_final (const Run *run)
{
  Table *table = table_new (_ ("Net"), _ ("At the end"), NULL);

  for (guint net = 0; net < run_netlist (run)->nets->len; net++) {
    double volts = simulation_volts (run_simulation (run), net);
    table_add (table, "%s", net_name (run, net));
    if (isfinite (volts))
      table_take (table, quantity_format (round (volts * 1e6) / 1e6, UNIT_VOLT, 4));
    else
      table_add (table, "%c", level_to_char (simulation_level (run_simulation (run), net)));
  }
  table_print (table);
}

static void
report_text (const Run *run, const GPtrArray *sectors, const GPtrArray *diagnostics)
{
  g_autofree char *duration = quantity_format_time (recording_end (run_recording (run)), 6);
  g_autofree char *transitions =
    g_strdup_printf ("%" G_GUINT64_FORMAT, simulation_transitions (run_simulation (run)));
  Table *checks = table_new (C_ ("of a run", "Check"), _ ("Result"), _ ("Measured"), NULL);

  print_line (stdout, _ ("Simulated %s. Logic transitions: %s."), duration, transitions);
  print_final (run);
  print_sectors (run_recording (run), sectors);
  print_diagnostics (diagnostics);
  for (guint i = 0; i < run_checks (run)->len; i++) {
    const CheckResult *result = run_checks (run)->pdata[i];
    table_add (checks, "%s", result->name);
    table_add (checks, "%s", result->ok ? _ ("ok") : _ ("FAILED"));
    table_add (checks, "%s", result->detail);
  }
  table_print (checks);
}

static Document *
load (const char *path, GError **error)
{
  g_autoptr (GError) cause = NULL;
  Document *document = document_load (path, &cause);

  if (g_error_matches (cause, PLATTER_ERROR, ERROR_WRONG_KIND) && !document_is_schematic (path))
    g_set_error (error, PLATTER_ERROR, ERROR_WRONG_KIND, _ ("%s If it is a capture, use “read” or “info”."),
                 cause->message);
  else if (document == NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return document;
}

static ExitStatus
run_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (RunFlags) flags = { 0 };
  g_autofree char *duration = NULL;
  const GOptionEntry options[] = {
    TEXT_OPTION ("for", duration, N_ ("How long to simulate, such as 20us"), N_ ("TIME")),
    RUN_FLAG_EXPORT_OPTIONS (flags),
    { NULL },
  };
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  RunOptions run_options = { .scope = RECORD_FINAL, .captures = captures };
  Call call;

  if (!command_parse (command, options, arguments, &call, error)
      || !run_flags_parse_duration (duration, &run_options.duration, error))
    return EXIT_UNUSABLE;
  for (char **path = flags.outputs; path != NULL && *path != NULL; path++)
    if (!files_check_distinct (*path, call.operand, error))
      return EXIT_UNUSABLE;

  g_autoptr (Document) document = load (call.operand, error);
  g_autoptr (Run) run = document != NULL ? run_flags_prepare (&flags, document, run_options, error) : NULL;
  if (run == NULL)
    return EXIT_UNUSABLE;
  run_execute (run, NULL);
  if (!run_flags_export (&flags, run, error))
    return EXIT_UNUSABLE;

  g_autoptr (GPtrArray) sectors = recording_sectors (run_recording (run));
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (run_recording (run));
  (call.json ? report_json : report_text) (run, sectors, diagnostics);
  return run_passed (run) ? EXIT_DONE : EXIT_FELL_SHORT;
}

const Command run_command = { "run", "SCHEMATIC", N_ ("Simulate a schematic and judge its checks"), run_main };
