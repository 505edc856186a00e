#include "capture/capture-support.h"

typedef double (*Shape) (int sample);

/* One sample each nanosecond, with even noise of up to `noise` either way. */
static GArray *
edges_of (Shape shape, int samples, double noise)
{
  g_autoptr (Trace) trace = trace_new (TRACE_LINE, UNIT_VOLT, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < samples; i++)
    trace_append_value (trace, NS (i), shape (i) + noise * g_rand_double_range (random, -1, 1));
  return channel_edges (&(Channel){ .kind = CHANNEL_ANALOG, .trace = trace });
}

static void
assert_even_edges (Shape shape, double noise, double first_ns, double tolerance_ns)
{
  g_autoptr (GArray) edges = edges_of (shape, 1000, noise);

  g_assert_cmpuint (edges->len, ==, 9);
  for (guint i = 0; i < edges->len; i++)
    g_assert_cmpfloat_with_epsilon (g_array_index (edges, SimTime, i) / 1000.0, first_ns + 100 * i, tolerance_ns);
}

static double
square (int sample)
{
  return sample / 100 % 2 ? 3.3 : 0.3;
}

static double
overshooting (int sample)
{
  return square (sample) + (sample % 200 > 100 && sample % 200 < 110 ? 2.5 : 0);
}

/* Each slope takes 25 samples. */
static double
slow (int sample)
{
  double from = sample < 100 ? square (0) : square (sample - 100);
  return from + (square (sample) - from) * MIN (sample % 100 / 25.0, 1);
}

static double
lone_pulse (int sample)
{
  return sample == 5000 ? -5 : 0;
}

static void
test_crossings_are_interpolated (void)
{
  assert_even_edges (square, 0, 99.5, 0.002);
  assert_even_edges (slow, 0, 112.5, 0.002);
}

static void
test_overshoot_does_not_move_the_threshold (void)
{
  assert_even_edges (overshooting, 0, 99.5, 0.002);
}

static void
test_noise_on_a_slope_gives_one_edge (void)
{
  assert_even_edges (slow, 0.4, 112.5, 4);
}

static void
test_lone_narrow_pulse_is_found_in_noise (void)
{
  g_autoptr (GArray) edges = edges_of (lone_pulse, 100000, 0.3);

  g_assert_cmpuint (edges->len, ==, 2);
  assert_between (g_array_index (edges, SimTime, 0), NS (4999.4), NS (4999.6));
  assert_between (g_array_index (edges, SimTime, 1), NS (5000.4), NS (5000.6));
}

static void
assert_as_logic (Trace *analog, const char *expected)
{
  g_autoptr (Trace) logic = channel_as_logic (&(Channel){ .kind = CHANNEL_ANALOG, .trace = analog });
  assert_trace (logic, expected);
}

static void
test_steps_switch_where_they_step (void)
{
  g_autoptr (Trace) trace = trace_new (TRACE_STEPS, UNIT_NONE, NULL);

  assert_as_logic (trace, "x@0");
  trace_append_value (trace, 10, 5);
  assert_as_logic (trace, "x@0 1@10");
  trace_append_value (trace, 20, 4);
  trace_append_value (trace, 50, 5);
  assert_as_logic (trace, "x@0 1@10 0@20 1@50");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/threshold/crossings-are-interpolated", test_crossings_are_interpolated);
  g_test_add_func ("/threshold/overshoot-does-not-move-the-threshold", test_overshoot_does_not_move_the_threshold);
  g_test_add_func ("/threshold/noise-on-a-slope-gives-one-edge", test_noise_on_a_slope_gives_one_edge);
  g_test_add_func ("/threshold/lone-narrow-pulse-is-found-in-noise", test_lone_narrow_pulse_is_found_in_noise);
  g_test_add_func ("/threshold/steps-switch-where-they-step", test_steps_switch_where_they_step);
  return g_test_run ();
}
