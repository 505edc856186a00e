#include "lab/compare/compare.h"
#include "base/files.h"
#include "base/names.h"
#include "cli/run-flags.h"
#include "cli/table.h"
#include "lab/compare/part-bench.h"
#include "schematic/document-file.h"

enum { MOST_PRINTED = 10, TIME_DIGITS = 9 };

static const char *const setting_flags[] = { [SETTING_OFFSET] = "offset",
                                             [SETTING_TOLERANCE] = "tolerance",
                                             [SETTING_ANALOG_TOLERANCE] = "analog-tolerance",
                                             [SETTING_FROM] = "from",
                                             [SETTING_TO] = "to" };

typedef struct {
  char *part, *corner, *bench_path;
  GStrv mapping, assignments;
  char *settings[N_COMPARE_SETTINGS];
} Flags;

static void
flags_clear (Flags *self)
{
  g_free (self->part);
  g_free (self->corner);
  g_free (self->bench_path);
  g_strfreev (self->mapping);
  g_strfreev (self->assignments);
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    g_free (self->settings[setting]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, flags_clear)

static void
add_signal (JsonArray *signals, const ComparedSignal *signal)
{
  const Contrast *contrast = &signal->contrast;
  JsonObject *object = append_object (signals);

  set_text (object, "a", signal->name);
  set_text (object, "b", signal->partner);
  set_text (object, "verdict", signal->use == USE_INPUT ? "input" : verdict_names[contrast->verdict]);
  set_text (object, "summary", signal->summary);
  json_object_set_int_member (object, "difference_count", (gint64) contrast->n_differences);
  if (contrast->verdict == VERDICT_LATE || contrast->verdict == VERDICT_EARLY
      || (contrast->verdict == VERDICT_SAME && contrast->n_met > 0))
    json_object_set_int_member (object, "delay_ps", contrast->delay);
  else
    json_object_set_null_member (object, "delay_ps");
}

static void
report_json (const Comparison *comparison)
{
  JsonObject *root = json_object_new ();

  json_object_set_boolean_member (root, "same", comparison->n_differing == 0);
  json_object_set_boolean_member (root, "complete", !comparison->ended_early);
  set_text (root, "summary", comparison->headline);
  json_object_set_int_member (root, "offset_ps", comparison->offset);
  json_object_set_int_member (root, "tolerance_ps", comparison->tolerance);
  json_object_set_int_member (root, "from_ps", comparison->from);
  json_object_set_int_member (root, "to_ps", comparison->to);
  json_object_set_int_member (root, "difference_count", (gint64) comparison->n_differences);

  JsonArray *signals = add_array (root, "signals"), *differences = add_array (root, "differences");
  for (guint i = 0; i < comparison->signals->len; i++)
    add_signal (signals, comparison->signals->pdata[i]);
  for (guint i = 0; i < comparison->differences->len; i++) {
    const Difference *difference = &g_array_index (comparison->differences, Difference, i);
    JsonObject *object = append_object (differences);
    set_text (object, "signal", ((const ComparedSignal *) comparison->signals->pdata[difference->signal])->name);
    set_text (object, "kind", difference_kind_names[difference->kind]);
    json_object_set_int_member (object, "from_ps", difference->from);
    json_object_set_int_member (object, "to_ps", difference->to);
  }
  add_texts (root, "notes", comparison->notes);
  print_json (root);
}

static void
report_text (const Comparison *comparison)
{
  Table *signals = comparison->bench != NULL ? table_new (_ ("Pin"), _ ("Channel"), _ ("The real part"), NULL)
                                             : table_new (_ ("In A"), _ ("In B"), _ ("B against A"), NULL);
  Table *differences = table_new (_ ("At"), _ ("Signal"), _ ("Difference"), NULL);

  print_line (stdout, "%s", comparison->headline);
  print_line (stdout, "%s", comparison->basis);
  for (guint i = 0; i < comparison->signals->len; i++) {
    const ComparedSignal *signal = comparison->signals->pdata[i];
    if (signal->use == USE_NONE)
      continue;
    table_add (signals, "%s", signal->name);
    table_add (signals, "%s", signal->partner != NULL ? signal->partner : "");
    table_add (signals, "%s", signal->summary);
  }
  table_print (signals);
  for (guint i = 0; i < MIN (comparison->differences->len, MOST_PRINTED); i++) {
    const Difference *difference = &g_array_index (comparison->differences, Difference, i);
    table_take (differences, quantity_format_time (difference->from, TIME_DIGITS));
    table_add (differences, "%s", ((const ComparedSignal *) comparison->signals->pdata[difference->signal])->name);
    table_take (differences, comparison_describe (comparison, difference));
  }
  table_print (differences);
  if (comparison->n_differences > MOST_PRINTED)
    print_line (stdout, _ ("These are the first %d of %lu differences."), MOST_PRINTED,
                (gulong) comparison->n_differences);
  for (guint i = 0; i < comparison->notes->len; i++)
    print_paragraph (comparison->notes->pdata[i]);
}

static bool
check_flags (const Flags *flags, const Call *call, GError **error)
{
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    if (!compare_setting_check (setting, flags->settings[setting], error))
      return FAIL_IN (error, "--%s", setting_flags[setting]);
  if ((flags->part != NULL) == (call->operands[1] != NULL))
    return FAIL (error, ERROR_USAGE, _ ("Give two schematics or captures, or one capture and --part."));
  if (flags->part == NULL && flags->bench_path != NULL)
    return FAIL (error, ERROR_USAGE, _ ("--save-bench: Only a part’s model has a bench. Add --part with a type."));
  if (flags->part == NULL && (flags->corner != NULL || flags->assignments != NULL)
      && !document_is_schematic (call->operands[0]) && !document_is_schematic (call->operands[1]))
    return FAIL (error, ERROR_USAGE,
                 _ ("--set and --corner change a schematic or a part, and neither side is one."));
  return flags->bench_path == NULL
         || (files_check_distinct (flags->bench_path, call->operand, error)
             && files_check_writable (flags->bench_path, error));
}

/* `flags` is NULL for a side that they are not meant for. */
static Side *
load_side (const char *path, const Flags *flags, const Call *call, CaptureCache *captures, GError **error)
{
  if (!document_is_schematic (path)) {
    g_autoptr (Capture) capture = capture_cache_load (captures, path, call->import, NULL, error);
    return capture != NULL ? side_from_capture (capture) : NULL;
  }

  g_autoptr (Document) document = document_load (path, error);
  return document != NULL
             && (flags == NULL || run_flags_adjust (document, flags->assignments, flags->corner, error))
           ? side_from_document (document, captures, NULL, error)
           : NULL;
}

static Comparison *
compare (const Flags *flags, const Call *call, GError **error)
{
  const char *b_path = call->operands[flags->part == NULL];
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  g_autoptr (Document) bench = flags->part != NULL ? part_bench_new (flags->part, error) : NULL;
  g_autoptr (Side) a =
    flags->part == NULL
      ? load_side (call->operand, document_is_schematic (b_path) ? NULL : flags, call, captures, error)
      : NULL;

  if (bench != NULL ? !run_flags_adjust (bench, flags->assignments, flags->corner, error) : a == NULL)
    return NULL;

  g_autoptr (Side) b = load_side (b_path, bench == NULL ? flags : NULL, call, captures, error);
  CompareRequest request = {
    a, b, bench, flags->corner != NULL, .mapping = (const char *const *) flags->mapping, .captures = captures
  };
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    request.settings[setting] = flags->settings[setting];
  return b != NULL ? comparison_new (&request, NULL, error) : NULL;
}

static void
fail_for_nothing (const Comparison *comparison, GError **error)
{
  g_autoptr (GString) text = g_string_new (comparison->headline);

  for (guint i = 0; i < comparison->notes->len; i++)
    g_string_append_printf (text, " %s", (const char *) comparison->notes->pdata[i]);
  g_set_error (error, PLATTER_ERROR, ERROR_USAGE, _ ("%s See --map in “platterscope-cli compare --help”."),
               text->str);
}

#define SETTING_OPTION(setting, help, value_name)                                                                  \
  TEXT_OPTION (setting_flags[setting], flags.settings[setting], help, value_name)

static ExitStatus
compare_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Flags) flags = { 0 };
  const GOptionEntry options[] = {
    TEXT_OPTION ("part", flags.part,
                 N_ ("Compare one capture with this part’s model, driven by the captured inputs"), N_ ("TYPE")),
    LIST_OPTION (
      "map", flags.mapping,
      N_ ("Pair a pin or a signal of A with one of B, with low or high, or with nothing; may be repeated"),
      N_ ("A=B")),
    SETTING_OPTION (SETTING_OFFSET, N_ ("How much later things happen in B; found if not given"), N_ ("TIME")),
    SETTING_OPTION (SETTING_TOLERANCE, N_ ("How far edges may be apart; the sample periods if not given"),
                    N_ ("TIME")),
    SETTING_OPTION (SETTING_ANALOG_TOLERANCE, N_ ("How far analog values may be apart, as a share of their swing"),
                    N_ ("PERCENT")),
    SETTING_OPTION (SETTING_FROM, N_ ("Where to start, in B’s time"), N_ ("TIME")),
    SETTING_OPTION (SETTING_TO, N_ ("Where to end"), N_ ("TIME")),
    LIST_OPTION ("set", flags.assignments,
                 N_ ("Change a parameter of the last schematic, or of the part, which is U1; may be repeated"),
                 N_ ("ID.PARAM=VALUE")),
    TEXT_OPTION ("corner", flags.corner, N_ ("Take its delays at just their min, typ or max"), N_ ("CORNER")),
    TEXT_OPTION ("save-bench", flags.bench_path, N_ ("Write the schematic that drives the part"), N_ ("FILE")),
    { NULL },
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error) || !check_flags (&flags, &call, error))
    return EXIT_UNUSABLE;

  g_autoptr (Comparison) comparison = compare (&flags, &call, error);
  if (comparison == NULL
      || (flags.bench_path != NULL && !document_save (comparison->bench, flags.bench_path, error)))
    return EXIT_UNUSABLE;
  if (comparison->n_compared == 0) {
    fail_for_nothing (comparison, error);
    return EXIT_UNUSABLE;
  }
  (call.json ? report_json : report_text) (comparison);
  return comparison->n_differing > 0 || comparison->ended_early ? EXIT_FELL_SHORT : EXIT_DONE;
}

const Command compare_command = { "compare", "A [B]",
                                  N_ ("Find where two runs or captures differ, or a real part from its model"),
                                  compare_main, true };
