#include "support/bench.h"

#define REVOLUTION US (100)
#define INDEX US (10)

static Bench *
small_drive (void)
{
  Bench *bench = bench_new ();

  bench_part (bench, "D", "drive", "rpm=600000", "jitter=0s", "pw50=0s", NULL);
  return bench;
}

/* Fills the first revolution with pulses 200 ns apart, one of them at the index plus 100 ns. */
static void
write_tone (Bench *bench)
{
  bench_pulse (bench, "D.WGATE", INDEX, REVOLUTION, LEVEL_HIGH);
  bench_clock (bench, "D.WDATA", INDEX + NS (100), NS (200), 500);
}

/* Between two places on the track, in the second revolution. */
static const GArray *
read_back (Bench *bench, SimTime from, SimTime to)
{
  bench_run (bench, INDEX + 2 * REVOLUTION);
  return bench_edges (bench, "D.RDATA", LEVEL_HIGH, INDEX + REVOLUTION + from, INDEX + REVOLUTION + to);
}

static SimTime
gap (const GArray *edges, guint index)
{
  return g_array_index (edges, SimTime, index + 1) - g_array_index (edges, SimTime, index);
}

static void
test_blank_track_gives_only_the_index (void)
{
  g_autoptr (Bench) bench = small_drive ();

  bench_run (bench, US (150));
  g_assert_cmpstr (bench_changes (bench, "D.INDEX"), ==,
                   "0, 1 at 10000ns, 0 at 12000ns, 1 at 110000ns, 0 at 112000ns");
  g_assert_cmpstr (bench_changes (bench, "D.RDATA"), ==, "0");
}

static void
test_write_comes_back_each_revolution_between_its_splices (void)
{
  g_autoptr (Bench) bench = small_drive ();

  bench_pulse (bench, "D.WGATE", US (109), US (2), LEVEL_HIGH);
  bench_pulse (bench, "D.WDATA", US (50), NS (50), LEVEL_HIGH);
  bench_pulse (bench, "D.WDATA", NS (109500), NS (50), LEVEL_HIGH);
  bench_pulse (bench, "D.WDATA", NS (110300), NS (50), LEVEL_HIGH);
  bench_run (bench, US (350));

  const GArray *edges = bench_edges (bench, "D.RDATA", LEVEL_HIGH, 0, US (350));
  const SimTime expected[] = { US (209), NS (209500), NS (210300), US (211),
                               US (309), NS (309500), NS (310300), US (311) };
  g_assert_cmpmem (edges->data, edges->len * sizeof (SimTime), expected, sizeof expected);
}

static void
test_second_write_replaces_only_its_stretch (void)
{
  g_autoptr (Bench) bench = small_drive ();

  write_tone (bench);
  bench_pulse (bench, "D.WGATE", US (130), US (10), LEVEL_HIGH);
  bench_run (bench, US (300));
  g_assert_cmpuint (bench_edges (bench, "D.RDATA", LEVEL_HIGH, US (130), US (140))->len, ==, 0);
  g_assert_cmpuint (bench_edges (bench, "D.RDATA", LEVEL_HIGH, US (230), US (240))->len, ==, 2);
  g_assert_cmpuint (bench_edges (bench, "D.RDATA", LEVEL_HIGH, US (241), US (251))->len, ==, 50);
}

static void
test_speed_error_scales_the_reading (void)
{
  g_autoptr (Bench) bench = small_drive ();

  bench_param (bench, "D", "speed-error", "2%%");
  write_tone (bench);
  assert_between (gap (read_back (bench, US (10), US (20)), 0), 196077, 196080);
}

static void
test_jitter_has_its_deviation_and_follows_the_seed (void)
{
  SimTime first[3];

  for (int run = 0; run < 3; run++) {
    g_autoptr (Bench) bench = small_drive ();
    double squares = 0;
    bench_param (bench, "D", "jitter", "5ns");
    bench_param (bench, "D", "seed", "%d", run / 2);
    write_tone (bench);
    const GArray *edges = read_back (bench, US (1), US (99));
    for (guint i = 0; i < edges->len; i++)
      squares += pow ((double) (g_array_index (edges, SimTime, i) % NS (200) - NS (100)), 2);
    assert_between (sqrt (squares / edges->len), NS (4.5), NS (5.5));
    first[run] = g_array_index (edges, SimTime, 0);
  }
  g_assert_cmpint (first[0], ==, first[1]);
  g_assert_cmpint (first[0], !=, first[2]);
}

/* Pairs of pulses 200 ns apart, with 400 ns between the pairs. */
static SimTime
pair_read_back (const char *pw50, SimTime precompensation)
{
  g_autoptr (Bench) bench = small_drive ();

  bench_param (bench, "D", "pw50", "%s", pw50);
  bench_pulse (bench, "D.WGATE", INDEX, US (30), LEVEL_HIGH);
  for (int pair = 1; pair < 40; pair++) {
    bench_pulse (bench, "D.WDATA", INDEX + pair * NS (600) + precompensation, NS (50), LEVEL_HIGH);
    bench_pulse (bench, "D.WDATA", INDEX + pair * NS (600) + NS (200) - precompensation, NS (50), LEVEL_HIGH);
  }
  return gap (read_back (bench, NS (11900), US (13)), 0);
}

static void
test_close_pulses_spread_and_precompensation_undoes_it (void)
{
  g_assert_cmpint (pair_read_back ("0s", 0), ==, NS (200));
  assert_between (pair_read_back ("240ns", 0), NS (218), NS (226));
  g_assert_cmpint (pair_read_back ("300ns", 0), >, pair_read_back ("240ns", 0) + NS (10));
  assert_between (pair_read_back ("240ns", NS (12)), NS (196), NS (208));
}

static void
test_defects_outlast_a_write (void)
{
  g_autoptr (Bench) bench = small_drive ();
  guint irregular = 0;

  bench_param (bench, "D", "defects", "dropout 10 us 2 us; extra 20us;weak 30us 20us");
  write_tone (bench);
  g_assert_cmpuint (read_back (bench, US (9), US (13))->len, ==, 10);
  g_assert_cmpuint (read_back (bench, US (19), US (21))->len, ==, 11);
  g_assert_cmpuint (read_back (bench, US (51), US (71))->len, ==, 100);

  const GArray *weak = read_back (bench, US (30), US (50));
  for (guint i = 0; i + 1 < weak->len; i++)
    irregular += ABS (gap (weak, i) - NS (200)) > NS (20);
  assert_between (weak->len, 70, 95);
  g_assert_cmpuint (irregular, >, 30);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("drive", test_blank_track_gives_only_the_index);
  ADD_TEST ("drive", test_write_comes_back_each_revolution_between_its_splices);
  ADD_TEST ("drive", test_second_write_replaces_only_its_stretch);
  ADD_TEST ("drive", test_speed_error_scales_the_reading);
  ADD_TEST ("drive", test_jitter_has_its_deviation_and_follows_the_seed);
  ADD_TEST ("drive", test_close_pulses_spread_and_precompensation_undoes_it);
  ADD_TEST ("drive", test_defects_outlast_a_write);
  return g_test_run ();
}
