#include "signal/trace.h"
#include "support/support.h"

enum { COUNT = 6000 };

static void
test_empty_trace_has_no_level (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  TraceIter iter;

  trace_iter_init (&iter, trace, 0);
  g_assert_false (trace_iter_next (&iter));
  g_assert_cmpint (trace_level_at (trace, NS (5)), ==, LEVEL_X);
}

/* Gaps from nothing to hours, so that entries share instants and skip epochs. */
static void
test_any_times_come_back_exactly (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (2);
  static SimTime times[COUNT];
  TraceIter iter;

  for (size_t i = 0; i < COUNT; i++) {
    times[i] =
      (i > 0 ? times[i - 1] : 0) + (SimTime) pow (2, g_rand_double_range (random, -3, i % 50 == 0 ? 52 : 29));
    g_assert_true (trace_append_level (trace, times[i], (Level) (i % 4)));
  }
  trace_iter_init (&iter, trace, 17);
  for (size_t i = 17; i < COUNT; i++) {
    g_assert_true (trace_iter_next (&iter));
    g_assert_cmpint (iter.time, ==, times[i]);
    g_assert_cmpint (iter.level, ==, i % 4);
    g_assert_cmpint (trace_time (trace, i), ==, times[i]);
    if (times[i] > times[i - 1]) {
      g_assert_cmpuint (trace_count_until (trace, times[i] - 1), ==, i);
      g_assert_cmpuint (trace_count_until (trace, times[i - 1]), ==, i);
    }
  }
  g_assert_false (trace_iter_next (&iter));
  g_assert_cmpuint (trace_count_until (trace, TIME_NEVER), ==, COUNT);
}

static void
test_only_changes_between_0_and_1_are_edges (void)
{
  static const Level levels[] = { LEVEL_HIGH, LEVEL_LOW,  LEVEL_LOW, LEVEL_HIGH,
                                  LEVEL_Z,    LEVEL_HIGH, LEVEL_LOW, LEVEL_HIGH };
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (levels); i++)
    trace_append_level (trace, (SimTime) i, levels[i]);
  g_autoptr (GArray) rises = trace_edges (trace, LEVEL_HIGH, 0, 7);
  g_assert_cmpmem (rises->data, rises->len * sizeof (SimTime), ((SimTime[]){ 3, 7 }), 2 * sizeof (SimTime));
  g_assert_cmpuint (trace_length (trace), ==, 7);
}

static void
test_ranges_match_a_plain_search (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LINE, UNIT_VOLT, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int i = 0; i < COUNT; i++)
    trace_append_value (trace, i, g_rand_int_range (random, -1000000, 1000000));
  for (int i = 0; i < 300; i++) {
    int first = g_rand_int_range (random, 0, COUNT), end = g_rand_int_range (random, first + 1, COUNT + 1);
    double min, max, least = INFINITY, most = -INFINITY;
    for (int j = first; j < end; j++) {
      least = fmin (least, trace_value (trace, j));
      most = fmax (most, trace_value (trace, j));
    }
    trace_value_range (trace, first, end, &min, &max);
    g_assert_cmpfloat (min, ==, least);
    g_assert_cmpfloat (max, ==, most);
  }
}

static void
test_lines_slope_and_steps_hold (void)
{
  for (TraceKind kind = TRACE_LINE; kind <= TRACE_STEPS; kind++) {
    g_autoptr (Trace) trace = trace_new (kind, UNIT_VOLT, NULL);
    trace_append_value (trace, 100, 1);
    trace_append_value (trace, 200, 3);
    g_assert_true (isnan (trace_value_at (trace, 99)));
    g_assert_cmpfloat (trace_value_at (trace, 125), ==, kind == TRACE_LINE ? 1.5 : 1);
    g_assert_cmpfloat (trace_value_at (trace, 900), ==, 3);
  }
}

static void
test_spent_budget_keeps_what_there_is (void)
{
  g_autoptr (TraceBudget) budget = trace_budget_new (100000);
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, budget);
  SimTime count = 0;

  while (trace_append_level (trace, count * NS (100), level_of (count % 2)))
    count++;
  g_assert_true (trace_budget_is_spent (budget));
  assert_between (count, 12500, 25000);
  g_assert_cmpint (trace_time (trace, count - 1), ==, (count - 1) * NS (100));
}

enum { GROWN = 300000 };

static void *
grow (void *trace)
{
  for (int i = 0; i < GROWN; i++)
    trace_append_value (trace, US (i), i);
  return NULL;
}

static void
test_reader_sees_whole_entries_while_it_grows (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LINE, UNIT_VOLT, NULL);
  GThread *writer = g_thread_new ("writer", grow, trace);

  for (size_t length = 0; length < GROWN;) {
    double min, max;
    length = trace_length (trace);
    if (length == 0)
      continue;
    trace_value_range (trace, 0, length, &min, &max);
    g_assert_cmpfloat (max, ==, length - 1);
    g_assert_cmpint (trace_time (trace, length - 1), ==, US ((SimTime) length - 1));
  }
  g_thread_join (writer);
}

/* Bursts and silences, over many epochs. */
static SimTime
next_time (GRand *random, SimTime time)
{
  return time + (g_rand_int_range (random, 0, 5000) == 0 ? MS (3) : g_rand_int_range (random, 0, 200000));
}

static void
test_many_counts_agree_with_one (void)
{
  enum { N_TIMES = 41 };

  g_autoptr (GRand) random = g_rand_new_with_seed (8);
  g_autoptr (Trace) trace = trace_new (TRACE_POINTS, UNIT_NONE, NULL);
  SimTime end = MS (2), times[N_TIMES];
  size_t exact[N_TIMES], rough[N_TIMES];

  for (int i = 0; i < 100000; i++)
    trace_append_value (trace, end = next_time (random, end), i);
  for (int round = 0; round < 200; round++) {
    SimTime step = (end >> round % 16) / 30,
            start = (SimTime) (g_rand_double_range (random, -0.1, 1) * (double) end);

    for (int i = 0; i < N_TIMES; i++)
      times[i] = start + step * i;
    trace_count_before_each (trace, times, N_TIMES, exact);
    trace_count_roughly (trace, times, N_TIMES, rough);
    for (int i = 0; i < N_TIMES; i++) {
      g_assert_cmpuint (exact[i], ==, trace_count_until (trace, times[i] - 1));
      g_assert_cmpuint (rough[i], >=, trace_count_until (trace, times[i] - step / 4 - 1));
      g_assert_cmpuint (rough[i], <=, trace_count_until (trace, times[i] + step / 4));
    }
  }
}

static void
test_gaps_and_unknowns_are_all_found (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  g_autoptr (Trace) trace = trace_new (TRACE_LOGIC, UNIT_NONE, NULL);
  size_t length = 100000, gap = length, unknown = length;
  SimTime time = 0;

  for (size_t i = 0; i < length; i++)
    trace_append_level (trace, time = next_time (random, time), i % 40001 == 7 ? LEVEL_X : level_of (i % 2));
  for (size_t i = length - 1; i > 0; i--) {
    gap = trace_time (trace, i) - trace_time (trace, i - 1) > US (1) ? i : gap;
    unknown = trace_level (trace, i) == LEVEL_X ? i : unknown;
    if (i % 37 == 0 || i == gap) {
      g_assert_cmpuint (trace_find_gap (trace, i, length, US (1)), ==, gap);
      g_assert_cmpuint (trace_find_unknown (trace, i, length, LEVEL_X), ==, unknown);
    }
  }
  g_assert_cmpuint (trace_find_gap (trace, 0, length, MS (3)), ==, length);
  g_assert_cmpuint (trace_find_unknown (trace, 0, length, LEVEL_Z), ==, length);
  g_assert_cmpuint (trace_find_unknown (trace, 8, 40000, LEVEL_X), ==, 40000);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("trace", test_empty_trace_has_no_level);
  ADD_TEST ("trace", test_any_times_come_back_exactly);
  ADD_TEST ("trace", test_only_changes_between_0_and_1_are_edges);
  ADD_TEST ("trace", test_ranges_match_a_plain_search);
  ADD_TEST ("trace", test_lines_slope_and_steps_hold);
  ADD_TEST ("trace", test_spent_budget_keeps_what_there_is);
  ADD_TEST ("trace", test_reader_sees_whole_entries_while_it_grows);
  g_test_add_func ("/trace/many-counts-agree-with-one", test_many_counts_agree_with_one);
  g_test_add_func ("/trace/gaps-and-unknowns-are-all-found", test_gaps_and_unknowns_are_all_found);
  return g_test_run ();
}
