#include "support/bench.h"

#define REVOLUTION US (5000)

/* One FM sector at 1 Mbit/s, so that pulses come every microsecond or sooner. */
static void
add_floppy (Bench *bench, const char *id)
{
  bench_part (bench, id, "floppy-drive", "layout=ibm-fm", "sectors=1", "rate=1Mbit/s", "rpm=12000", "jitter=0s",
              "pw50=0s", "settle-time=100us", NULL);
}

static Bench *
floppy_bench (void)
{
  Bench *bench = bench_new ();

  add_floppy (bench, "D");
  return bench;
}

static guint
count_pulses (Bench *bench, const char *signal, SimTime from, SimTime to)
{
  return bench_edges (bench, signal, LEVEL_HIGH, from, to)->len;
}

static void
test_outputs_float_until_it_is_selected (void)
{
  static const char *const shared[] = { "D.RDATA", "D.INDEX", "D./READY", "D./SEEKCOMP", "D./FAULT", "D./WPROT" };
  g_autoptr (Bench) bench = floppy_bench ();

  bench_set (bench, "D./SEL", 0, LEVEL_HIGH);
  bench_pulse (bench, "D./SEL", US (50), US (100), LEVEL_LOW);
  bench_run (bench, US (200));
  for (size_t i = 0; i < G_N_ELEMENTS (shared); i++) {
    g_assert_cmpint (bench_level (bench, shared[i], US (49)), ==, LEVEL_Z);
    g_assert_cmpint (bench_level (bench, shared[i], US (51)), <=, LEVEL_HIGH);
    g_assert_cmpint (bench_next (bench, shared[i], LEVEL_HIGH, US (151)), ==, TIME_NEVER);
    g_assert_cmpint (bench_level (bench, shared[i], US (151)), ==, LEVEL_Z);
  }
  g_assert_cmpstr (bench_changes (bench, "D./DACK"), ==, "1, 0 at 50020ns, 1 at 150020ns");
  g_assert_cmpstr (bench_changes (bench, "D.INDEX"), ==, "z, 1 at 50000ns, 0 at 110000ns, z at 150000ns");
}

static void
test_four_share_a_cable (void)
{
  g_autoptr (Bench) bench = bench_new ();

  for (int i = 0; i < 4; i++) {
    g_autofree char *id = g_strdup_printf ("D%d", i), *data = g_strconcat (id, ".RDATA", NULL),
                    *select = g_strconcat (id, "./SEL", NULL);
    add_floppy (bench, id);
    bench_param (bench, id, "rate", "%dkbit/s", 1000 + 250 * i);
    bench_net (bench, "RDATA", data);
    bench_set (bench, select, 0, LEVEL_HIGH);
    bench_pulse (bench, select, US (20 + 40 * i), US (39), LEVEL_LOW);
  }
  bench_run (bench, US (200));
  /* The gap's FF bytes have two pulses for each bit. */
  for (int i = 0; i < 4; i++)
    assert_between (count_pulses (bench, "RDATA", US (30 + 40 * i), US (50 + 40 * i)), 39 + 10 * i, 41 + 10 * i);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_it_reads_only_while_the_head_has_settled (void)
{
  g_autoptr (Bench) bench = floppy_bench ();

  bench_pulse (bench, "D.HDLD", US (10), US (50), LEVEL_HIGH);
  bench_pulse (bench, "D.HDLD", US (100), US (200), LEVEL_HIGH);
  bench_run (bench, US (400));
  g_assert_cmpstr (bench_changes (bench, "D./SEEKCOMP"), ==, "z, 1 at 20ns, 0 at 200020ns, 1 at 300020ns");
  g_assert_cmpuint (count_pulses (bench, "D.RDATA", US (200), US (300)), ==, 200);
  g_assert_cmpuint (count_pulses (bench, "D.RDATA", 0, US (400)), ==, 200);
}

static void
test_it_is_ready_after_spinning_up (void)
{
  g_autoptr (Bench) bench = floppy_bench ();

  bench_param (bench, "D", "spin-up", "30us");
  bench_run (bench, US (40));
  g_assert_cmpstr (bench_changes (bench, "D./READY"), ==, "z, 1 at 20ns, 0 at 30020ns");
  assert_between (bench_next (bench, "D.RDATA", LEVEL_HIGH, 0), US (30), US (31));
}

static void
test_index_comes_at_300_and_360_rpm (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "A", "floppy-drive", NULL);
  bench_part (bench, "B", "floppy-drive", "rpm=360", NULL);
  bench_run (bench, MS (250));
  g_assert_cmpint (bench_next (bench, "A.INDEX", LEVEL_LOW, MS (1)), ==, US (4010));
  g_assert_cmpint (bench_next (bench, "A.INDEX", LEVEL_HIGH, MS (1)), ==, US (200010));
  assert_between (bench_next (bench, "B.INDEX", LEVEL_HIGH, MS (1)), US (166676), US (166677));
}

/* Erases 20 us of the gap, and counts the pulses there a revolution later. */
static guint
pulses_after_erasing (Bench *bench)
{
  bench_pulse (bench, "D.WGATE", US (50), US (20), LEVEL_HIGH);
  bench_run (bench, REVOLUTION + US (100));
  return count_pulses (bench, "D.RDATA", REVOLUTION + US (51), REVOLUTION + US (69));
}

static void
test_it_writes_unless_it_is_deselected (void)
{
  g_autoptr (Bench) selected = floppy_bench (), deselected = floppy_bench ();

  bench_pulse (deselected, "D./SEL", US (40), US (40), LEVEL_HIGH);
  g_assert_cmpuint (pulses_after_erasing (selected), ==, 0);
  g_assert_cmpuint (pulses_after_erasing (deselected), ==, 36);
  g_assert_cmpuint (bench_reports (selected, NULL) + bench_reports (deselected, NULL), ==, 0);
}

static void
test_a_protected_disk_keeps_its_track_and_shows_a_fault (void)
{
  g_autoptr (Bench) bench = floppy_bench ();

  bench_param (bench, "D", "write-protect", "yes");
  bench_pulse (bench, "D./SEL", US (90), US (10), LEVEL_HIGH);
  g_assert_cmpuint (pulses_after_erasing (bench), ==, 36);
  g_assert_cmpint (bench_level (bench, "D./WPROT", US (1)), ==, LEVEL_LOW);
  g_assert_cmpstr (bench_changes (bench, "D./FAULT"), ==,
                   "z, 1 at 20ns, 0 at 50020ns, z at 90020ns, 1 at 100020ns");
  g_assert_cmpuint (bench_reports (bench, "D.WGATE"), ==, 1);
}

static void
test_a_write_before_the_head_settles_is_refused (void)
{
  g_autoptr (Bench) bench = floppy_bench ();

  bench_set (bench, "D.HDLD", US (1), LEVEL_HIGH);
  g_assert_cmpuint (pulses_after_erasing (bench), ==, 36);
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "D.WGATE"));
}

static void
test_each_reason_for_a_refused_write_is_given (void)
{
  g_autoptr (Bench) bench = floppy_bench ();

  bench_param (bench, "D", "spin-up", "30us");
  bench_set (bench, "D.HDLD", US (1), LEVEL_HIGH);
  bench_pulse (bench, "D.WGATE", US (10), US (5), LEVEL_HIGH);
  bench_pulse (bench, "D./SEL", US (40), US (5), LEVEL_HIGH);
  bench_pulse (bench, "D.WGATE", US (50), US (5), LEVEL_HIGH);
  bench_run (bench, US (60));

  g_autoptr (GPtrArray) reports = recording_diagnostics (simulation_recording (bench_simulation (bench)));
  g_assert_cmpuint (reports->len, ==, 2);
  g_assert_nonnull (strstr (((const Diagnostic *) reports->pdata[0])->message, "not up to speed"));
  g_assert_nonnull (strstr (((const Diagnostic *) reports->pdata[1])->message, "has not settled"));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("floppy-drive", test_outputs_float_until_it_is_selected);
  ADD_TEST ("floppy-drive", test_four_share_a_cable);
  ADD_TEST ("floppy-drive", test_it_reads_only_while_the_head_has_settled);
  ADD_TEST ("floppy-drive", test_it_is_ready_after_spinning_up);
  ADD_TEST ("floppy-drive", test_index_comes_at_300_and_360_rpm);
  ADD_TEST ("floppy-drive", test_it_writes_unless_it_is_deselected);
  ADD_TEST ("floppy-drive", test_a_protected_disk_keeps_its_track_and_shows_a_fault);
  ADD_TEST ("floppy-drive", test_a_write_before_the_head_settles_is_refused);
  ADD_TEST ("floppy-drive", test_each_reason_for_a_refused_write_is_given);
  return g_test_run ();
}
