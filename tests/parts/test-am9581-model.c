/* What the Am9581's model adds to its data sheet: reports of missing parts, probes, and the assumed behaviour. */
#include "support/am9581-rig.h"

/* A selected chip in MFM, with no external part but a clock of 8 MHz if it is asked for. */
static Bench *
bare_chip (bool floppy, bool clocked)
{
  Bench *bench = bench_new ();

  bench_part (bench, "U", "am9581", NULL);
  bench_net (bench, "GND", "U.DS0 U.DS1 U.FAM0 U.FAM1 U./SELEN");
  bench_net (bench, floppy ? "VCC" : "GND", "U.F_H");
  if (clocked) {
    bench_part (bench, "Y", "clock", "frequency=8MHz", NULL);
    bench_net (bench, "X1", "Y.OUT U.X1");
  }
  return bench;
}

static void
assert_only_missing (Bench *bench, const char *pin)
{
  bench_finish (bench);
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, pin));
  g_assert_cmpuint (bench_reports (bench, NULL), ==, bench_reports (bench, pin));
}

static void
test_open_or_still_x1_is_reported (void)
{
  for (int wired = 0; wired < 2; wired++) {
    g_autoptr (Bench) bench = bare_chip (false, false);
    if (wired)
      bench_set (bench, "U.X1", 0, LEVEL_LOW);
    bench_set (bench, "U.RG", US (1), LEVEL_HIGH);
    bench_run (bench, US (5));
    assert_only_missing (bench, "U.X1");
    g_assert_cmpint (bench_level (bench, "U./SEL0", US (5)), ==, LEVEL_LOW);
  }
}

static void
test_clock_runs_without_the_filter (void)
{
  g_autoptr (Bench) bench = bare_chip (false, true);

  bench_run (bench, US (5));
  assert_only_missing (bench, "U.CFIL");
  assert_near (period_between (bench, "U.RD_REFCLK", US (1), US (5)), NS (125), 1);
}

static void
test_head_without_an_rc_settles_at_once (void)
{
  g_autoptr (Bench) bench = bare_chip (true, false);

  bench_part (bench, "G", "buffer", NULL);
  bench_net (bench, "LOAD", "U.HDLDOUT G.A");
  bench_set (bench, "U.HDLD", US (1), LEVEL_HIGH);
  bench_run (bench, US (2));
  assert_only_missing (bench, "U.HDLDDLY");
  g_assert_cmpint (bench_level (bench, "U.SEEKCOMP", NS (1100)), ==, LEVEL_HIGH);
}

static void
test_writes_unshifted_without_resistors (void)
{
  g_autoptr (Bench) bench = bare_chip (false, true);

  bench_net (bench, "VCC", "U.PCEN_SD U.WTDATA");
  bench_net (bench, "CLOCK", "U.RD_REFCLK U.WTCLK");
  bench_pulse (bench, "U.WG", US (1), US (2), LEVEL_HIGH);
  bench_run (bench, US (4));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "U.PCDLY1"));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "U.PCDLY2"));
  assert_near (period_between (bench, "U.WRITE_DATA", 0, US (4)), NS (125), 1);
}

static void
test_dump_modes_write_no_mark (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);

  dds_set_fam (bench, 0, 1);
  dds_write (bench, HARD_5M, READY_AT, "00MMMMMMMM00");
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "U.AMC"));
  g_assert_cmpuint (rises_between (bench, "AMF", 0, TIME_LONGEST), ==, 0);
}

static void
test_amc_starts_a_new_search (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);
  g_autoptr (GString) cells = cells_of_field (id_mark (HARD_DISK), "11111110");
  SimTime first_ends = READY_AT + (SimTime) cells->len * HARD_5M.bit / 2;

  cells_add_start (cells, id_mark (HARD_DISK));
  cells_add_bytes (cells, HARD_DISK, 0xF8, 2);
  bench_pulse (bench, "AMC", first_ends, US (1), LEVEL_LOW);
  dds_read_cells (bench, HARD_5M, cells);
  g_assert_cmpuint (rises_between (bench, "AMF", 0, first_ends), ==, 1);
  g_assert_cmpuint (rises_between (bench, "AMF", first_ends, TIME_LONGEST), ==, 1);
}

static double
value_at (Bench *bench, const char *probe, SimTime time)
{
  const Trace *trace = bench_trace (bench, probe);

  return trace_value (trace, trace_count_until (trace, time) - 1);
}

static void
test_probes_show_a_late_pulse_at_its_own_time (void)
{
  enum { LATE = 70 };

  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);
  g_autoptr (GString) cells = g_string_new (NULL);

  cells_add_bytes (cells, HARD_DISK, 0, 10);

  g_autoptr (GArray) pulses = pulses_of (cells, HARD_5M, READY_AT + NS (330), 0);
  SimTime late = g_array_index (pulses, SimTime, LATE) += NS (20);
  dds_read (bench, HARD_5M, pulses);
  assert_near (1e9 * value_at (bench, "U.phase-error", late - 1), 0, 0.2);
  assert_near (1e9 * value_at (bench, "U.phase-error", late), 20, 0.2);
  assert_near (1e9 * value_at (bench, "U.window-margin", late), 30, 0.2);
  assert_near (1e9 * value_at (bench, "U.window-opens", late), -50, 0.2);
  assert_near (1e9 * value_at (bench, "U.window-closes", late), 50, 0.2);
  assert_near (value_at (bench, "U.vco-frequency", late - 1), 10e6, 1e4);
  g_assert_cmpfloat (value_at (bench, "U.cells", late), ==, 1);
  g_assert_cmpfloat (value_at (bench, "U.bits", late), ==, 1 + ANNOTATION_CLOCK);
  g_assert_cmpfloat (value_at (bench, "U.bits", late + NS (80)), ==, 0);
}

/* Every solution of CFIL's network is a point of its trace. */
static void
test_locked_reference_rests (void)
{
  g_autoptr (Bench) bench = dds_board (MFM_500K, DDS_STANDARD);

  bench_run (bench, MS (4));
  g_assert_cmpuint (trace_length (bench_trace (bench, "U.CFIL")), <, rises_between (bench, "U.X1", 0, MS (4)) / 4);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("am9581", test_open_or_still_x1_is_reported);
  ADD_TEST ("am9581", test_clock_runs_without_the_filter);
  ADD_TEST ("am9581", test_head_without_an_rc_settles_at_once);
  ADD_TEST ("am9581", test_writes_unshifted_without_resistors);
  ADD_TEST ("am9581", test_dump_modes_write_no_mark);
  ADD_TEST ("am9581", test_amc_starts_a_new_search);
  ADD_TEST ("am9581", test_probes_show_a_late_pulse_at_its_own_time);
  ADD_TEST ("am9581", test_locked_reference_rests);
  return g_test_run ();
}
