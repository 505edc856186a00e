#include "base/files.h"
#include "cli/read-report.h"
#include "cli/run-flags.h"
#include "cli/table.h"
#include "coding/layout-text.h"
#include "lab/disk/unverified.h"
#include "lab/retry.h"
#include "schematic/document-file.h"

#include <string.h>
#include <unistd.h>

typedef struct {
  RunFlags flags;
  char *choices[N_TOPICS];
  char *separator, *image, *save_schematic, *save_layout, *save_unverified, *jobs;
  gboolean retry;
  guint n_threads; /* from `jobs` */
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
  g_free (self->save_unverified);
  g_free (self->jobs);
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

static bool
assigns (const char *assignment, const char *param)
{
  g_autofree char *rest = g_strconcat (".", param, "=", NULL);
  const char *dot = strchr (assignment, '.');

  return dot != NULL && g_ascii_strncasecmp (dot, rest, strlen (rest)) == 0;
}

/* The report and the tally go by the layout that the board was built for, and retries must read the same capture.
 */
static bool
check_assignments (const Words *words, GError **error)
{
  for (char **each = words->flags.assignments; each != NULL && *each != NULL; each++) {
    if (assigns (*each, "layout") || assigns (*each, "file"))
      return FAIL (error, ERROR_USAGE,
                   _ ("--set %s: Choose the layout with --layout, and name the capture by itself."), *each);
    for (ImportKey key = 0; key < N_IMPORT_KEYS && words->retry && g_str_has_prefix (*each, "IN."); key++)
      if (assigns (*each, import_keys[key].name))
        return FAIL (error, ERROR_USAGE,
                     _ ("--set %s: Retries would read the capture without this. Give it with --%s."), *each,
                     import_keys[key].name);
  }
  return true;
}

static bool
check_outputs_differ (const Words *words, GError **error)
{
  const char *const saved[] = { words->save_schematic, words->save_layout, words->image };
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (char **path = words->flags.outputs; path != NULL && *path != NULL; path++)
    g_hash_table_add (taken, g_canonicalize_filename (*path, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (saved); i++)
    if (saved[i] != NULL && !g_hash_table_add (taken, g_canonicalize_filename (saved[i], NULL)))
      return FAIL (error, ERROR_USAGE,
                   _ ("“%s” is named for two outputs, and could keep only one. Give each its own file."), saved[i]);
  return true;
}

static GPtrArray *
gather_sectors (const ReadPlan *plan, Recording *recording, const Words *words, CaptureCache *captures,
                GError **error)
{
  g_autoptr (GPtrArray) first = recording_sectors (recording);

  return words->retry && plan->board != NULL
           ? retry_sectors (plan, first, captures, words->n_threads, NULL, NULL, NULL, error)
           : g_steal_pointer (&first);
}

/* Takes over the failure, which may be NULL. That there was nothing to write is only worth a remark. */
static bool
note_image (ReadOutputs *outputs, const char *path, GError *failure, GError **error)
{
  if (failure != NULL && failure->code != ERROR_EMPTY) {
    g_propagate_error (error, failure);
    return false;
  }
  if (failure != NULL)
    print_line (stderr, "%s", failure->message);
  outputs->image_path = failure == NULL ? path : NULL;
  g_clear_error (&failure);
  return true;
}

static bool
write_outputs (const ReadPlan *plan, const GPtrArray *sectors, const Words *words, ReadOutputs *outputs,
               GError **error)
{
  GError *failure = NULL;

  if (plan->board == NULL)
    return true;
  if (words->image != NULL)
    image_write (words->image, sectors, plan->layout, &outputs->image, &failure);
  return note_image (outputs, words->image, failure, error)
         && (words->save_unverified == NULL
             || unverified_save_all (words->save_unverified, sectors, outputs->unverified, error));
}

static ReadOptions
read_options (const Call *call, const Words *words, CaptureCache *captures)
{
  char *const *choices = words->choices;

  return (ReadOptions){ { choices[TOPIC_CHANNEL], choices[TOPIC_EDGE], choices[TOPIC_ENCODING], choices[TOPIC_RATE],
                          choices[TOPIC_LAYOUT] },
                        words->separator,
                        captures,
                        call->import };
}

static ExitStatus
read_capture (const Call *call, const Words *words, ReadOutputs *outputs, GError **error)
{
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  ReadOptions options = read_options (call, words, captures);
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

  g_autoptr (GPtrArray) sectors = gather_sectors (plan, recording, words, captures, error);
  if (sectors == NULL)
    return EXIT_UNUSABLE;

  g_autoptr (Tally) tally = tally_new (sectors, plan->layout, plan->capture->duration);
  ReadResult result = { plan, recording, sectors, tally, outputs };
  if (!write_outputs (plan, sectors, words, outputs, error))
    return EXIT_UNUSABLE;
  (call->json ? read_report_json : read_report_text) (&result);
  return tally_is_complete (tally) && recording_end (recording) >= plan->capture->duration ? EXIT_DONE
                                                                                           : EXIT_FELL_SHORT;
}

/* A whole disk. */

static Run *
prepare_board (Document *board, RunOptions options, const void *words, GError **error)
{
  return run_flags_prepare (&((const Words *) words)->flags, board, options, error);
}

/* On one line, which is wiped at the end. */
static void
show_progress (guint n_done, guint n_all, G_GNUC_UNUSED const void *data)
{
  fputs ("\r\033[K", stderr);
  if (n_done < n_all)
    fprintf (stderr, _ ("Reading: %u of %u done"), n_done, n_all);
}

static bool
gather_sources (Disk *disk, const Call *call, const Words *words, GError **error)
{
  const char *layout = words->choices[TOPIC_LAYOUT];

  if (words->save_schematic != NULL || words->save_layout != NULL || words->flags.outputs != NULL)
    return FAIL (
      error, ERROR_USAGE,
      _ ("--out, --save-schematic and --save-layout are for one track. Name one capture, or choose a file’s "
         "track with --track."));
  for (char *const *path = call->operands; *path != NULL; path++)
    if (!disk_add (disk, *path, import_options_text (call->import, IMPORT_TRACK), NULL, error))
      return false;
  return words->image == NULL
         || (disk_check_not_input (disk, words->image, error)
             && (layout == NULL || layout_is_shipped (layout) || image_check_path (words->image, layout, error)));
}

/* Where nothing opened at all, the input is unusable. */
static bool
check_any_opened (const DiskSummary *summary, GError **error)
{
  const DiskSource *failed = NULL;

  for (guint i = 0; i < summary->sources->len; i++) {
    const DiskSource *source = disk_summary_source (summary, i);
    if (source->state == DISK_SOURCE_READ || source->state == DISK_SOURCE_BLANK)
      return true;
    failed = failed == NULL && source->state == DISK_SOURCE_FAILED ? source : failed;
  }
  return failed != NULL ? FAIL (error, ERROR_DAMAGED, "%s: %s", failed->name, failed->message)
                        : FAIL (error, ERROR_WRONG_KIND,
                                _ ("No file there is a capture. Choose the folder that holds the tracks."));
}

static ExitStatus
read_disk (const Call *call, const Words *words, ReadOutputs *outputs, GError **error)
{
  g_autoptr (Disk) disk = disk_new ();
  DiskOptions options = { read_options (call, words, NULL),
                          words->retry,
                          words->n_threads,
                          prepare_board,
                          isatty (STDERR_FILENO) ? show_progress : NULL,
                          words };
  if (!gather_sources (disk, call, words, error) || !disk_read (disk, &options, NULL, error))
    return EXIT_UNUSABLE;

  g_autoptr (DiskSummary) summary = disk_summarise (disk);
  GError *failure = NULL;
  if (!check_any_opened (summary, error))
    return EXIT_UNUSABLE;
  if (words->image != NULL)
    disk_write_image (summary, words->image, &outputs->image, &failure);
  if (!note_image (outputs, words->image, failure, error)
      || (words->save_unverified != NULL
          && !disk_save_unverified (summary, words->save_unverified, outputs->unverified, error))
      || (call->json && !read_report_disk_json (summary, outputs, error)))
    return EXIT_UNUSABLE;
  if (!call->json)
    read_report_disk_text (summary, outputs);
  return disk_summary_is_complete (summary) ? EXIT_DONE : EXIT_FELL_SHORT;
}

static bool
names_a_disk (const Call *call)
{
  return call->operands[1] != NULL || g_file_test (call->operand, G_FILE_TEST_IS_DIR)
         || (import_options_text (call->import, IMPORT_TRACK) == NULL && disk_has_several (call->operand));
}

static ExitStatus
read_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Words) words = { 0 };
  const GOptionEntry options[] = {
    TEXT_OPTION ("channel", words.choices[TOPIC_CHANNEL], N_ ("The channel with the drive’s read data"),
                 N_ ("NAME")),
    TEXT_OPTION ("edge", words.choices[TOPIC_EDGE], N_ ("The edges that count: rising, falling or both"),
                 N_ ("EDGE")),
    TEXT_OPTION ("encoding", words.choices[TOPIC_ENCODING], N_ ("FM, MFM or RLL"), N_ ("CODE")),
    TEXT_OPTION ("rate", words.choices[TOPIC_RATE],
                 N_ ("The data rate, such as 250kbit/s; cells come twice as fast"), N_ ("RATE")),
    TEXT_OPTION ("layout", words.choices[TOPIC_LAYOUT],
                 N_ ("The track layout: a shipped one, such as wd, or a file"), N_ ("NAME|FILE")),
    TEXT_OPTION ("separator", words.separator, N_ ("The data separator: wd10c20, am9581 or dp84910"), N_ ("CHIP")),
    { "retry", 0, 0, G_OPTION_ARG_NONE, &words.retry,
      N_ ("Try failed sectors again with other board values and separators") },
    TEXT_OPTION ("image", words.image, N_ ("Write the sectors in order, and their status to FILE.status.csv"),
                 N_ ("FILE")),
    TEXT_OPTION ("save-schematic", words.save_schematic, N_ ("Save the board that reads the capture"), N_ ("FILE")),
    TEXT_OPTION ("save-layout", words.save_layout, N_ ("Save the layout that was found or worked out"),
                 N_ ("FILE")),
    TEXT_OPTION ("save-unverified", words.save_unverified,
                 N_ ("Save what was read of the sectors that have no good copy"), N_ ("FOLDER")),
    JOBS_OPTIONS (words.jobs, N_ ("How many runs at once; one for each core otherwise")),
    RUN_FLAG_EXPORT_OPTIONS (words.flags),
    { NULL },
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error) || !run_flags_check (&words.flags, error)
      || !check_assignments (&words, error) || !check_outputs_differ (&words, error)
      || (words.image != NULL && !image_check_path (words.image, call.operand, error))
      || (words.save_unverified != NULL && !unverified_check_folder (words.save_unverified, error))
      || !command_parse_jobs (words.jobs, &words.n_threads, error))
    return EXIT_UNUSABLE;

  g_autoptr (GHashTable) unverified = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  ReadOutputs outputs = { .unverified_folder = words.save_unverified, .unverified = unverified };
  return names_a_disk (&call) ? read_disk (&call, &words, &outputs, error)
                              : read_capture (&call, &words, &outputs, error);
}

const Command read_command = { "read", "CAPTURE...", N_ ("Read a track or a whole disk through simulated chips"),
                               read_main, true };
