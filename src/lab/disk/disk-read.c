/* Runs the sources' boards, one on each core. A capture is in memory only while its board runs. */
#include "lab/disk/disk-private.h"

#include "base/machine.h"
#include "base/names.h"
#include "lab/retry.h"
#include "lab/tally.h"

typedef struct {
  Disk *disk;
  const DiskOptions *options;
  GCancellable *cancellable;
  GArray *queue; /* indexes of sources */
  int next;
  guint n_done;
  GError *failure; /* that is no fault of a capture, and ends the job */
} Job;

/* What one source gave. */
typedef struct {
  ReadPlan *plan;
  GPtrArray *sectors, *diagnostics; /* NULL without a board, as is `offsets` */
  GArray *offsets;
  bool falls_short;
} Yield;

static void
yield_clear (Yield *self)
{
  g_clear_pointer (&self->plan, read_plan_free);
  g_clear_pointer (&self->sectors, g_ptr_array_unref);
  g_clear_pointer (&self->diagnostics, g_ptr_array_unref);
  g_clear_pointer (&self->offsets, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Yield, yield_clear)

static bool
falls_short (const Yield *yield)
{
  g_autoptr (Tally) tally = tally_new (yield->sectors, yield->plan->layout, yield->plan->capture->duration);

  return !tally_is_complete (tally);
}

static bool
run_board (const Job *job, CaptureCache *captures, Yield *yield, GError **error)
{
  const DiskOptions *options = job->options;
  RunOptions scope = { .scope = RECORD_SECTORS, .captures = captures };
  g_autoptr (Run) run = options->prepare != NULL
                          ? options->prepare (yield->plan->board, scope, options->data, error)
                          : run_new (yield->plan->board, &scope, job->cancellable, error);
  if (run == NULL)
    return false;
  run_execute (run, job->cancellable);
  yield->sectors = recording_sectors (run_recording (run));
  yield->diagnostics = recording_diagnostics (run_recording (run));
  if (options->retries && falls_short (yield)) {
    g_autoptr (GPtrArray) first = g_steal_pointer (&yield->sectors);
    /* Other captures keep the other cores busy. */
    yield->sectors = retry_sectors (yield->plan, first, captures, 1, NULL, NULL, job->cancellable, error);
    if (yield->sectors == NULL)
      return false;
  }
  yield->falls_short = falls_short (yield);
  yield->offsets = spool_put (&job->disk->spool, yield->sectors, error);
  return yield->offsets != NULL;
}

static bool
read_source (const Job *job, const DiskSource *source, Yield *yield, GError **error)
{
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  g_auto (ImportOptions) import = { 0 };
  ReadOptions options = job->options->read;

  import_options_copy (&import, options.import);
  import_options_set (&import, IMPORT_TRACK, source->track);
  options.import = &import;
  options.captures = captures;
  yield->plan = read_plan_new (source->path, &options, job->cancellable, error);
  return yield->plan != NULL && (yield->plan->board == NULL || run_board (job, captures, yield, error));
}

/* What is said of a whole file is not said again for each of its tracks. */
static bool
is_said_of_file (const Disk *disk, const DiskSource *source, const char *warning)
{
  for (guint i = 0; i < disk->warnings->len && source->track != NULL; i++)
    if (g_str_has_suffix (disk->warnings->pdata[i], warning))
      return true;
  return false;
}

static const char *
compose_message (Disk *disk, const DiskSource *source, const Yield *yield)
{
  const Detection *detection = yield->plan->detection;
  const GPtrArray *warnings = yield->plan->capture->warnings;
  g_autoptr (GString) text = g_string_new (yield->sectors == NULL ? detection->summary : NULL);

  for (guint i = 0; i < warnings->len; i++)
    if (!is_said_of_file (disk, source, warnings->pdata[i]))
      g_string_append_printf (text, " %s", (const char *) warnings->pdata[i]);
  for (guint i = 0; i < detection->warnings->len && (yield->falls_short || yield->sectors == NULL); i++)
    g_string_append_printf (text, " %s", (const char *) detection->warnings->pdata[i]);
  return text->len > 0 ? disk_keep_text (disk, g_strchug (text->str)) : NULL;
}

static void
take_yield (const Job *job, guint index, const Yield *yield)
{
  Disk *disk = job->disk;
  DiskSource *source = &g_array_index (disk->sources, DiskSource, index);
  bool is_again = source->state != DISK_SOURCE_WAITING;

  source->message = compose_message (disk, source, yield);
  source->falls_short = yield->falls_short;
  source->was_retried = job->options->retries;
  if (yield->sectors == NULL) {
    source->state = is_again ? source->state : DISK_SOURCE_BLANK;
    return;
  }
  source->n_passes = yield->sectors->len;
  source->n_good = 0;
  for (guint i = 0; i < yield->sectors->len; i++)
    source->n_good += ((const Sector *) yield->sectors->pdata[i])->data_ok;
  source->spooled = yield->offsets->len > 0 ? g_array_index (yield->offsets, guint64, 0) : 0;
  source->encoding = yield->plan->detection->encoding;
  source->bit_rate = yield->plan->detection->bit_rate;
  source->layout = disk_keep_text (disk, yield->plan->layout->name);
  source->separator = yield->plan->separator;
  disk_merge_sectors (disk, index, yield->sectors, yield->offsets, yield->plan->layout);
  if (!is_again)
    disk_merge_diagnostics (disk, index, yield->diagnostics);
}

static void
take_failure (Disk *disk, DiskSource *source, const GError *error)
{
  g_autofree char *name = g_filename_display_name (source->path);
  const char *message = error_without_place (error->message, name);
  bool is_other_kind = g_error_matches (error, IMPORT_QUESTION, IMPORT_FORMAT);
  g_autofree char *hint =
    error->domain == IMPORT_QUESTION && !is_other_kind
      ? g_strdup_printf (_ ("%s The option “%s” gives that."), message, import_keys[error->code].name)
      : NULL;

  source->was_retried = true;
  source->message = disk_keep_text (disk, hint != NULL ? hint : message);
  if (source->state == DISK_SOURCE_WAITING)
    source->state = source->is_doubtful ? DISK_SOURCE_SKIPPED : DISK_SOURCE_FAILED;
}

static void *
work (void *data)
{
  Job *job = data;
  Disk *disk = job->disk;

  for (guint next; (next = (guint) g_atomic_int_add (&job->next, 1)) < job->queue->len;) {
    guint index = g_array_index (job->queue, guint, next);
    g_autoptr (GError) error = NULL;
    g_auto (Yield) yield = { 0 };

    g_mutex_lock (&disk->lock);
    DiskSource source = g_array_index (disk->sources, DiskSource, index);
    g_mutex_unlock (&disk->lock);

    bool was_read = read_source (job, &source, &yield, &error);
    if (g_cancellable_is_cancelled (job->cancellable))
      break;

    g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&disk->lock);
    if (job->failure == NULL && g_error_matches (error, PLATTER_ERROR, ERROR_UNWRITABLE))
      job->failure = g_error_copy (error);
    if (job->failure != NULL)
      break;
    if (was_read)
      take_yield (job, index, &yield);
    else
      take_failure (disk, &g_array_index (disk->sources, DiskSource, index), error);
    disk->revision++;
    if (job->options->report != NULL)
      job->options->report (++job->n_done, job->queue->len, job->options->data);
  }
  return NULL;
}

/* So that a slip in an option is one error, and not one for each track. */
static bool
check_options (const ReadOptions *options, GError **error)
{
  g_autoptr (Capture) nothing = capture_new ("", NULL);
  DetectOptions detect = options->detect;

  detect.channel = NULL;
  if (options->separator != NULL && !names_choose (options->separator, separator_names, &(int){ 0 }, error))
    return FAIL_IN (error, _ ("separator"));

  g_autoptr (Detection) detection = detection_new (nothing, &detect, NULL, error);
  return detection != NULL;
}

bool
disk_read (Disk *self, const DiskOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (guint));
  g_autoptr (GPtrArray) threads = g_ptr_array_new ();
  guint n_threads = machine_count_threads (options->n_threads);
  Job job = { self, options, cancellable, queue };

  if (!check_options (&options->read, error))
    return false;
  g_mutex_lock (&self->lock);
  for (guint i = 0; i < self->sources->len; i++) {
    const DiskSource *source = &g_array_index (self->sources, DiskSource, i);
    if (source->state == DISK_SOURCE_WAITING || (options->retries && disk_source_wants_retry (source)))
      g_array_append_val (queue, i);
  }
  g_mutex_unlock (&self->lock);

  if (options->report != NULL)
    options->report (0, queue->len, options->data);
  while (threads->len + 1 < MIN (n_threads, queue->len))
    g_ptr_array_add (threads, g_thread_new ("disk", work, &job));
  work (&job);
  for (guint i = 0; i < threads->len; i++)
    g_thread_join (threads->pdata[i]);
  if (job.failure != NULL) {
    g_propagate_error (error, job.failure);
    return false;
  }
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}
