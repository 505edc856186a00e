/* What the window's thread reads while its workers write, for ThreadSanitizer. test-threads.py runs it. */
#include "base/json-file.h"
#include "lab/disk/disk-summary.h"
#include "lab/examples.h"
#include "lab/retry.h"
#include "lab/sweep/sweep.h"
#include "schematic/document-file.h"
#include "support/support.h"

#include <stdatomic.h>

enum { N_THREADS = 3, POLL_US = 500 };

/* The reader learns of the end in a way that orders nothing, so all the order there is comes from the product. */
typedef struct {
  void *subject;
  GCancellable *cancellable;
  atomic_bool has_ended;
} Work;

static void *
end_work (Work *work)
{
  atomic_store_explicit (&work->has_ended, true, memory_order_relaxed);
  return NULL;
}

static bool
is_working (Work *work)
{
  g_usleep (POLL_US);
  return !atomic_load_explicit (&work->has_ended, memory_order_relaxed);
}

static char *
sample_path (const char *name)
{
  return g_test_build_filename (G_TEST_DIST, "..", "data", "captures", name, NULL);
}

static void *
execute_run (void *data)
{
  Work *work = data;

  run_execute (work->subject, work->cancellable);
  run_unref (work->subject);
  return end_work (work);
}

/* Looks at the newest of everything, as the waveforms and the results do. Gives the count of entries. */
static size_t
read_recording (Recording *recording)
{
  g_autoptr (GPtrArray) sectors = recording_sectors (recording);
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (recording);
  const GPtrArray *signals = recording_signals (recording);
  size_t n_entries = 0;

  for (guint i = 0; i < signals->len; i++) {
    const Trace *trace = ((const Signal *) signals->pdata[i])->trace;
    size_t length = trace_length (trace);
    double min, max;
    TraceIter iter;

    if (length == 0)
      continue;
    n_entries += length;
    g_assert_cmpuint (trace_count_until (trace, trace_time (trace, length - 1)), >=, length);
    trace_iter_init (&iter, trace, length - 1);
    g_assert_true (trace_iter_next (&iter));
    if (trace_kind (trace) != TRACE_LOGIC)
      trace_value_range (trace, 0, length, &min, &max);
    else
      g_assert_cmpuint (trace_find_unknown (trace, 0, length, LEVEL_X), <=, length);
  }
  return n_entries;
}

static Run *
new_run (const char *example, SimTime duration)
{
  g_autoptr (Document) document = examples_open (example, NULL);

  return run_new (document, &(RunOptions){ RECORD_ALL, duration }, NULL, NULL);
}

static void
test_a_recording_is_read_while_it_grows (void)
{
  static const char *const examples[] = { "hard-disk", "channel-sector" };

  for (size_t i = 0; i < G_N_ELEMENTS (examples); i++) {
    Work work = { new_run (examples[i], 0) };
    g_autoptr (Recording) recording = recording_ref (run_recording (work.subject));
    GThread *thread = g_thread_new ("run", execute_run, &work);

    for (size_t seen = 0; is_working (&work);) {
      size_t now = read_recording (recording);
      g_assert_cmpuint (now, >=, seen);
      seen = now;
    }
    g_assert_cmpuint (read_recording (recording), >, 1000);

    g_autoptr (GPtrArray) sectors = recording_sectors (recording);
    g_assert_cmpuint (sectors->len, >, 0);
    g_thread_join (thread);
  }
}

/* As when a window closes: the reader lets go without waiting, and the worker frees it all. */
static void
test_a_run_is_cancelled_and_left_to_its_worker (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (Run) run = new_run ("hard-disk", time_from_seconds (1000));
  Work work = { run_ref (run), cancellable };
  GThread *thread = g_thread_new ("run", execute_run, &work);

  while (is_working (&work) && read_recording (run_recording (run)) < 10000)
    continue;
  g_assert_cmpint (recording_end (run_recording (run)), <, run_duration (run));
  g_clear_pointer (&run, run_unref);
  g_cancellable_cancel (cancellable);
  g_thread_join (thread);
}

typedef struct {
  CaptureCache *cache;
  const char *path;
  guint first;
} Loader;

/* Asks for more crops than the cache keeps. */
static void *
load_crops (void *data)
{
  const Loader *loader = data;

  for (guint i = 0; i < 24; i++) {
    guint microseconds = 100 + (loader->first + i) % 12;
    g_autofree char *end = g_strdup_printf ("%uus", microseconds);
    g_auto (ImportOptions) options = { 0 };

    import_options_set (&options, IMPORT_CROP_TO, end);

    g_autoptr (Capture) capture = capture_cache_load (loader->cache, loader->path, &options, NULL, NULL);
    g_assert_cmpint (capture->duration, ==, time_from_seconds (microseconds * 1e-6));
    assert_between (capture_cache_progress (loader->cache), 0, 1);
  }
  capture_cache_unref (loader->cache);
  return NULL;
}

static void
test_the_capture_cache_serves_several_threads (void)
{
  g_autofree char *path = sample_path ("good-track.sr");
  CaptureCache *cache = capture_cache_new ();
  Loader loaders[N_THREADS];
  GThread *threads[N_THREADS];

  for (guint i = 0; i < N_THREADS; i++) {
    loaders[i] = (Loader){ capture_cache_ref (cache), path, i };
    threads[i] = g_thread_new ("load", load_crops, &loaders[i]);
  }
  capture_cache_unref (cache);
  for (guint i = 0; i < N_THREADS; i++)
    g_thread_join (threads[i]);
}

static void *
execute_sweep (void *data)
{
  Work *work = data;

  sweep_execute (work->subject, N_THREADS, work->cancellable);
  return end_work (work);
}

static guint
count_passes (const Sweep *sweep)
{
  guint n_passed = 0;

  for (guint x = 0; x < sweep->x.count; x++)
    n_passed += sweep_summarise (sweep, x, 0, 0).n_passed;
  return n_passed;
}

static void
test_a_sweep_is_read_cancelled_and_taken_up_again (void)
{
  g_autoptr (GBytes) text = json_bytes ("{'x': {'of': 'DISK.jitter', 'from': '0ns', 'to': '1ns', 'points': 6},"
                                        " 'seeds': 2, 'measures': [{'measure': 'sector-count', 'at-least': 1}]}");
  g_autoptr (JsonObject) stored = json_file_parse (text, "sweep", NULL);
  g_autoptr (Document) document = examples_open ("rll", NULL);
  g_autoptr (Sweep) sweep = sweep_new (stored, document, NULL, NULL);

  run_unref (sweep_prepare (sweep, NULL, NULL));
  for (int round = 0; round < 2; round++) {
    g_autoptr (GCancellable) cancellable = g_cancellable_new ();
    Work work = { sweep, cancellable };
    GThread *thread = g_thread_new ("sweep", execute_sweep, &work);

    while (is_working (&work))
      if (count_passes (sweep) >= 2 && round == 0)
        g_cancellable_cancel (cancellable);
    g_thread_join (thread);
  }
  g_assert_cmpuint (count_passes (sweep), ==, 12);
}

static void *
read_disk (void *data)
{
  static const char *const names[] = { "damaged-track.sr", "good-track.sr" };
  Work *work = data;

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = sample_path (names[i]);
    g_assert_true (disk_add (work->subject, path, NULL, NULL, NULL));
  }
  g_assert_true (disk_read (work->subject, &(DiskOptions){ .n_threads = N_THREADS }, NULL, NULL));
  return end_work (work);
}

static void
test_a_disk_is_summed_up_while_it_is_read (void)
{
  g_autoptr (Disk) disk = disk_new ();
  Work work = { disk };
  GThread *thread = g_thread_new ("disk", read_disk, &work);

  while (is_working (&work)) {
    g_autoptr (DiskSummary) summary = disk_summarise (disk);
    for (guint i = 0; i < summary->sources->len; i++)
      if (disk_summary_source (summary, i)->state == DISK_SOURCE_READ)
        g_ptr_array_unref (disk_source_sectors (disk, disk_summary_source (summary, i), NULL));
  }

  g_autoptr (DiskSummary) whole = disk_summarise (disk);
  g_assert_cmpuint (whole->n_slots[SLOT_GOOD], ==, 17);
  g_thread_join (thread);
}

static void
test_retries_share_a_capture (void)
{
  g_autofree char *path = sample_path ("good-track.sr");
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  g_autoptr (ReadPlan) plan = read_plan_new (path, &(ReadOptions){ .captures = captures }, NULL, NULL);
  g_autoptr (GPtrArray) none = g_ptr_array_new ();
  g_autoptr (GPtrArray) found = retry_sectors (plan, none, captures, 0, NULL, NULL, NULL, NULL);

  g_assert_cmpuint (found->len, ==, 17);
}

static void *
append_levels (void *data)
{
  Work *work = data;

  trace_append_level (work->subject, 0, LEVEL_LOW);
  return end_work (work);
}

/* A trace allows only one writer. The two take turns here, but nothing orders them. */
static void
plant_race (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  Work work = { trace };
  GThread *thread = g_thread_new ("writer", append_levels, &work);

  while (is_working (&work))
    continue;
  trace_append_level (trace, 1, LEVEL_HIGH);
  g_thread_join (thread);
}

int
main (int argc, char **argv)
{
  if (g_strcmp0 (argv[1], "--plant-race") == 0) {
    plant_race ();
    return 0;
  }
  test_init (&argc, &argv);
  ADD_TEST ("threads", test_a_recording_is_read_while_it_grows);
  ADD_TEST ("threads", test_a_run_is_cancelled_and_left_to_its_worker);
  ADD_TEST ("threads", test_the_capture_cache_serves_several_threads);
  ADD_TEST ("threads", test_a_sweep_is_read_cancelled_and_taken_up_again);
  ADD_TEST ("threads", test_a_disk_is_summed_up_while_it_is_read);
  ADD_TEST ("threads", test_retries_share_a_capture);
  return g_test_run ();
}
