#include "base/files.h"
#include "cli/read-report.h"
#include "cli/run-flags.h"
#include "cli/table.h"
#include "coding/layout-text.h"
#include "lab/retry.h"
#include "schematic/document-file.h"

#include <string.h>

typedef struct {
  RunFlags flags;
  char *choices[N_TOPICS];
  char *separator, *image, *save_schematic, *save_layout;
  gboolean retry;
} Words;

static void
words_clear (Words *self)
{
  run_flags_clear (&self->flags);
  for (Topic topic = 0; topic < N_TOPICS; topic++)
    g_free (self->choices[topic]);
  g_free (self->separator);
  g_free (self->image);
  g_free (self->save_schematic);
  g_free (self->save_layout);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Words, words_clear)

/* With no board there is no run, and only the capture's own warnings to report. */
static Recording *
empty_recording (const ReadPlan *plan)
{
  Recording *recording = recording_new ();

  for (guint i = 0; i < plan->capture->warnings->len; i++)
    recording_add_diagnostic (recording, DIAGNOSTIC_CAPTURE, 0, NULL, NULL, plan->capture->warnings->pdata[i]);
  return recording;
}

static bool
save_choices (const ReadPlan *plan, const Run *run, const Words *words, GError **error)
{
  const char *const outputs[] = { words->save_schematic, words->save_layout, words->image };

  for (size_t i = 0; i < G_N_ELEMENTS (outputs); i++)
    if (outputs[i] != NULL && !run_check_not_input (run, outputs[i], error))
      return false;
  return (words->save_schematic == NULL || document_save (plan->board, words->save_schematic, error))
         && (words->save_layout == NULL || layout_save (plan->layout, words->save_layout, error));
}

static Recording *
run_board (ReadPlan *plan, const Words *words, CaptureCache *captures, GError **error)
{
  g_autoptr (Run) run = run_flags_prepare (&words->flags, plan->board,
                                           (RunOptions){ .scope = RECORD_SECTORS, .captures = captures }, error);

  if (run == NULL || !save_choices (plan, run, words, error))
    return NULL;
  run_execute (run, NULL);
  return run_flags_export (&words->flags, run, error) ? recording_ref (run_recording (run)) : NULL;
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

static GPtrArray *
gather_sectors (const ReadPlan *plan, Recording *recording, bool retries, CaptureCache *captures, GError **error)
{
  g_autoptr (GPtrArray) first = recording_sectors (recording);

  return retries && plan->board != NULL ? retry_sectors (plan, first, captures, NULL, NULL, NULL, error)
                                        : g_steal_pointer (&first);
}

static bool
write_image (ReadResult *result, const char *path, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (path == NULL || result->plan->board == NULL)
    return true;
  if (image_write (path, result->sectors, result->plan->layout, &result->image, &failure)) {
    result->image_path = path;
  } else if (failure->code == ERROR_EMPTY) {
    print_line (stderr, "%s", failure->message);
  } else {
    g_propagate_error (error, g_steal_pointer (&failure));
    return false;
  }
  return true;
}

static ExitStatus
read_capture (const Call *call, const Words *words, GError **error)
{
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  char *const *choices = words->choices;
  ReadOptions options = { { choices[TOPIC_CHANNEL], choices[TOPIC_EDGE], choices[TOPIC_ENCODING],
                            choices[TOPIC_RATE], choices[TOPIC_LAYOUT] },
                          words->separator,
                          captures,
                          call->import };
  g_autoptr (ReadPlan) plan = read_plan_new (call->operand, &options, NULL, error);
  g_autoptr (Recording) recording = plan == NULL          ? NULL
                                    : plan->board != NULL ? run_board (plan, words, captures, error)
                                                          : empty_recording (plan);

  if (recording == NULL)
    return EXIT_UNUSABLE;
  if (plan->board == NULL
      && (words->save_schematic != NULL || words->save_layout != NULL || words->image != NULL
          || words->flags.outputs != NULL))
    print_line (stderr,
                _ ("No board was built, so no file was written. Give --channel and --layout to build one anyway."));

  g_autoptr (GPtrArray) sectors = gather_sectors (plan, recording, words->retry, captures, error);
  if (sectors == NULL)
    return EXIT_UNUSABLE;

  g_autoptr (Tally) tally = tally_new (sectors, plan->layout, plan->capture->duration);
  ReadResult result = { plan, recording, sectors, tally };
  if (!write_image (&result, words->image, error))
    return EXIT_UNUSABLE;
  (call->json ? read_report_json : read_report_text) (&result);
  return tally_is_complete (tally) && recording_end (recording) >= plan->capture->duration ? EXIT_DONE
                                                                                           : EXIT_FELL_SHORT;
}

static ExitStatus
read_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Words) words = { 0 };
  const GOptionEntry options[] = {
    { "channel", 0, 0, G_OPTION_ARG_FILENAME, &words.choices[TOPIC_CHANNEL],
      N_ ("The channel with the drive’s read data"), N_ ("NAME") },
    { "edge", 0, 0, G_OPTION_ARG_FILENAME, &words.choices[TOPIC_EDGE],
      N_ ("The edges that count: rising, falling or both"), N_ ("EDGE") },
    { "encoding", 0, 0, G_OPTION_ARG_FILENAME, &words.choices[TOPIC_ENCODING], N_ ("FM, MFM or RLL"), N_ ("CODE") },
    { "rate", 0, 0, G_OPTION_ARG_FILENAME, &words.choices[TOPIC_RATE],
      N_ ("The data rate, such as 250kbit/s; cells come twice as fast"), N_ ("RATE") },
    { "layout", 0, 0, G_OPTION_ARG_FILENAME, &words.choices[TOPIC_LAYOUT],
      N_ ("The track layout: a shipped one, such as wd, or a file"), N_ ("NAME|FILE") },
    { "separator", 0, 0, G_OPTION_ARG_FILENAME, &words.separator,
      N_ ("The data separator: wd10c20, am9581 or dp84910"), N_ ("CHIP") },
    { "retry", 0, 0, G_OPTION_ARG_NONE, &words.retry,
      N_ ("Try failed sectors again with other board values and separators") },
    { "image", 0, 0, G_OPTION_ARG_FILENAME, &words.image,
      N_ ("Write the sectors in order, and their status to FILE.status.csv"), N_ ("FILE") },
    { "save-schematic", 0, 0, G_OPTION_ARG_FILENAME, &words.save_schematic,
      N_ ("Save the board that reads the capture"), N_ ("FILE") },
    { "save-layout", 0, 0, G_OPTION_ARG_FILENAME, &words.save_layout,
      N_ ("Save the layout that was found or worked out"), N_ ("FILE") },
    RUN_FLAG_EXPORT_OPTIONS (words.flags),
    { NULL },
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error) || !run_flags_check (&words.flags, error)
      || !check_assignments (words.flags.assignments, error)
      || (words.image != NULL && !image_check_path (words.image, call.operand, error)))
    return EXIT_UNUSABLE;
  return read_capture (&call, &words, error);
}

const Command read_command = { "read", "CAPTURE", N_ ("Read a capture’s sectors through simulated chips"),
                               read_main, true };
