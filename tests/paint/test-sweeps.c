/* Sweeps: the job, its stored form and its charts. */
#include "lab/sweep/sweep-store.h"
#include "lab/sweep/sweep-text.h"
#include "paint/sweep/sweep-paint.h"
#include "schematic/document-file.h"

#include <string.h>

#define CIRCUIT                                                                                                    \
  "{'format': 1, 'duration': '2us', 'parts': [{'id': 'CLK', 'type': 'clock', 'params': {'frequency': '10MHz'}},"   \
  "{'id': 'DL', 'type': 'delay-line', 'params': {'taps': '10ns'}}, {'id': 'N1', 'type': 'noise-source'},"          \
  "{'id': 'N2', 'type': 'noise-source'}],"                                                                         \
  "'nets': [{'name': 'tick', 'pins': ['CLK.OUT', 'DL.IN']}, {'name': 'late', 'pins': ['DL.T1']},"                  \
  "{'name': 'one', 'pins': ['N1.OUT1']}, {'name': 'two', 'pins': ['N2.OUT1']}]}"
#define TAPS "{'of': 'DL.taps', 'values': ['10ns', 'nonsense', '30ns'], 'ticks': ['10 ns', '20 ns', '30 ns']}"
#define RATES "{'of': 'CLK.frequency', 'from': '1MHz', 'to': '100MHz', 'scale': 'log', 'points': 3}"
#define NOISES "[{'measure': 'value', 'of': 'one', 'at': '1us'}, {'measure': 'value', 'of': 'two', 'at': '1us'}]"
#define EDGES "[{'measure': 'edge-count', 'of': 'late', 'at-most': 50}]"

static GBytes *
quoted (const char *text)
{
  return g_bytes_new_take (g_strdelimit (g_strdup (text), "'", '"'), strlen (text));
}

static Document *
circuit (void)
{
  g_autoptr (GBytes) bytes = quoted (CIRCUIT);

  return document_parse (bytes, "circuit", ".", NULL);
}

static Sweep *
plan (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = quoted (text);
  g_autoptr (JsonObject) stored = json_file_parse (bytes, "a sweep", NULL);
  g_autoptr (Document) document = circuit ();

  return sweep_new (stored, document, NULL, error);
}

static Sweep *
prepared (const char *text)
{
  g_autoptr (GError) error = NULL;
  Sweep *sweep = plan (text, &error);

  g_assert_no_error (error);
  g_autoptr (Run) run = sweep_prepare (sweep, NULL, &error);
  g_assert_no_error (error);
  return sweep;
}

static Sweep *
swept (const char *text, guint n_threads)
{
  Sweep *sweep = prepared (text);

  sweep_execute (sweep, n_threads, NULL);
  g_assert_cmpuint (sweep_count_done (sweep), ==, sweep->n_trials);
  return sweep;
}

static void
test_seeds_differ_but_threads_do_not (void)
{
  static const char text[] = "{'x': " RATES ", 'seeds': 5, 'measures': " NOISES "}";
  g_autoptr (Sweep) alone = swept (text, 1), together = swept (text, 4);

  for (guint i = 0; i < alone->n_trials; i++) {
    const SweepReading *a = sweep_readings (alone, sweep_trial_at (alone, i));
    const SweepReading *b = sweep_readings (together, sweep_trial_at (alone, i));
    g_assert_true (a[0].number == b[0].number && a[1].number == b[1].number);
    g_assert_cmpfloat (a[0].number, !=, a[1].number);
  }

  SweepSummary summary = sweep_summarise (alone, 1, 0, 0);
  double sum = 0;
  for (guint seed = 0; seed < 5; seed++)
    sum += sweep_readings (alone, (SweepTrial){ 1, 0, seed })->number;
  g_assert_cmpfloat_with_epsilon (summary.mean, sum / 5, 1e-12);
  g_assert_true (summary.min < summary.mean && summary.mean < summary.max);
}

static void
test_a_failed_point_is_marked_and_the_rest_go_on (void)
{
  g_autoptr (Sweep) sweep =
    swept ("{'x': " TAPS ", 'measures': [{'measure': 'edge-time', 'of': 'late', 'from': '1005ns'},"
           "{'measure': 'edge-time', 'of': 'late', 'from': '3us'}]}",
           2);
  SweepSummary refused = sweep_summarise (sweep, 1, 0, 0), empty = sweep_summarise (sweep, 0, 0, 1);

  g_assert_true (sweep->x.unit == UNIT_SECOND && sweep->measures[0].terms.unit == UNIT_SECOND);
  g_assert_cmpfloat_with_epsilon (sweep->x.places[2], 30e-9, 1e-15);
  g_assert_cmpfloat_with_epsilon (sweep_summarise (sweep, 2, 0, 0).mean - sweep_summarise (sweep, 0, 0, 0).mean,
                                  20e-9, 1e-12);
  g_assert_true (refused.verdict == SWEEP_FAILED && empty.verdict == SWEEP_FAILED);
  g_assert_nonnull (strstr (refused.reason, "nonsense"));
  g_assert_nonnull (strstr (empty.reason, "nothing to measure"));
}

static void *
cancel_after_a_trial (void *data)
{
  void **both = data;

  while (sweep_count_done (both[0]) == 0)
    g_thread_yield ();
  g_cancellable_cancel (both[1]);
  return NULL;
}

static void
test_cancelling_keeps_what_is_done (void)
{
  g_autoptr (Sweep) sweep = prepared ("{'x': " RATES ", 'seeds': 100, 'measures': " EDGES "}");
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  void *both[] = { sweep, cancellable };
  GThread *thread = g_thread_new ("cancel", cancel_after_a_trial, both);
  guint counts[SWEEP_FAILED + 1];

  sweep_execute (sweep, 2, cancellable);
  g_thread_join (thread);
  sweep_tally (sweep, counts);
  g_assert_cmpuint (counts[SWEEP_PASSED] + counts[SWEEP_MISSED], ==, sweep_count_done (sweep));

  sweep_execute (sweep, 2, NULL);
  g_autofree char *tally = sweep_text_tally (sweep);
  g_assert_cmpstr (tally, ==, "300 runs, 200 passed, 100 missed");
  g_assert_cmpuint (sweep_count_done (sweep), ==, 300);
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "{'measures': " EDGES "}", "nothing to sweep" },
    { "{'x': " RATES "}", "no checks" },
    { "{'y': " RATES "}", "no “x”" },
    { "{'x': " RATES ", 'y': " RATES "}", "Both axes" },
    { "{'x': {'of': 'DL.taps'}}", "List its values" },
    { "{'x': {'of': 'DL.taps', 'values': ['1ns'], 'ticks': [1, 2]}}", "one entry for each" },
    { "{'x': {'of': 'CLK.frequency', 'points': 200}, 'seeds': 1000, 'measures': " EDGES "}", "200000 runs" },
    { "{'name': 'A', 'seed': 2}", "sweep “A”" },
    { "{'seeds': 2, 'measures': [{'measure': 'level', 'of': 'tick'}]}", "gives text" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (plan (cases[i][0], &error));
    if (strstr (error->message, cases[i][1]) == NULL)
      g_test_fail_printf ("%s: %s", cases[i][0], error->message);
  }
}

static void
test_only_other_changes_outdate_a_sweep (void)
{
  g_autoptr (Sweep) sweep = plan ("{'x': " RATES ", 'seeds': 2, 'measures': " EDGES "}", NULL);
  g_autoptr (Document) document = circuit ();
  g_autofree char *before = sweep_basis (sweep, document);

  sweep_apply (sweep, (SweepTrial){ 2, 0, 1 }, document);
  g_autofree char *opened = sweep_basis (sweep, document);
  g_assert_cmpstr (opened, ==, before);
  g_assert_true (document_assign (document, "DL.taps=5ns", NULL));
  g_autofree char *changed = sweep_basis (sweep, document);
  g_assert_cmpstr (changed, !=, before);
}

static void
test_a_sweep_replaces_its_namesake (void)
{
  static const char *const names[] = { "A", "B", "A" };
  g_autoptr (Document) document = circuit ();

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (JsonObject) sweep = json_object_new ();
    json_object_set_string_member (sweep, "name", names[i]);
    json_object_set_int_member (sweep, "seeds", (gint64) i);
    g_autoptr (JsonNode) list = sweep_store_with (document, names[i], sweep);
    document_set_key (document, SWEEPS_KEY, list);
  }
  g_assert_cmpint (json_object_get_int_member (sweep_store_find (document, NULL, NULL), "seeds"), ==, 2);

  g_autoptr (JsonNode) rest = sweep_store_without (document, "A");
  document_set_key (document, SWEEPS_KEY, rest);
  g_auto (GStrv) left = sweep_store_names (document);
  g_assert_cmpstrv (left, ((const char *const[]){ "B", NULL }));
}

static void
assert_points_can_be_picked (const SweepScene *scene)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, scene->width, scene->height);
  cairo_t *cr = cairo_create (image);
  g_autoptr (GArray) marks = sweep_paint (cr, scene, palette_get (false));

  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  g_assert_cmpuint (marks->len, ==,
                    scene->sweep->n_measures * sweep_count_columns (scene->sweep) * scene->sweep->y.count);
  for (guint i = 0; i < marks->len; i++) {
    const SweepMark *mark = &g_array_index (marks, SweepMark, i),
                    *found = sweep_find_mark (marks, mark->x, mark->y);
    g_assert_true (found != NULL && found->spot.column == mark->spot.column && found->y == mark->y);
    g_assert_true (mark->spot.column == 0 || mark->x > mark[-1].x);
  }
  g_assert_null (sweep_find_mark (marks, 1, 1));
  cairo_destroy (cr);
  cairo_surface_destroy (image);
}

static void
test_every_point_of_every_chart_can_be_picked (void)
{
  static const char *const texts[] = {
    "{'x': " RATES ", 'y': " TAPS ", 'measures': " EDGES "}",
    "{'x': {'of': 'DL.taps', 'values': ['9ns', 'nonsense']}, 'measures': " EDGES ", 'scale': 'log'}",
    "{'seeds': 3, 'measures': " NOISES "}",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autoptr (Sweep) sweep = prepared (texts[i]);
    SweepScene scene = sweep_scene_usual (sweep);
    scene.spot = &(SweepSpot){ 1, 0 };
    assert_points_can_be_picked (&scene);
    sweep_execute (sweep, 1, NULL);
    for (scene.chart = SWEEP_CURVES; scene.chart <= SWEEP_VALUE_MAP; scene.chart++)
      assert_points_can_be_picked (&scene);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sweeps/seeds-and-threads", test_seeds_differ_but_threads_do_not);
  g_test_add_func ("/sweeps/failed-point", test_a_failed_point_is_marked_and_the_rest_go_on);
  g_test_add_func ("/sweeps/cancel", test_cancelling_keeps_what_is_done);
  g_test_add_func ("/sweeps/refusals", test_refusals);
  g_test_add_func ("/sweeps/outdated", test_only_other_changes_outdate_a_sweep);
  g_test_add_func ("/sweeps/store", test_a_sweep_replaces_its_namesake);
  g_test_add_func ("/sweeps/charts", test_every_point_of_every_chart_can_be_picked);
  return g_test_run ();
}
