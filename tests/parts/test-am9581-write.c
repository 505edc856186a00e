/* The Am9581's write section, against its data sheet. */
#include "support/am9581-rig.h"

/* A first bit of 1 is encoded alike whatever came before. */
static GString *
random_script (guint32 seed, int bytes)
{
  return g_string_prepend_c (bits_random (seed, bytes), '1');
}

static void
assert_encodes (const GArray *pulses, Recorded recorded, const char *bits)
{
  g_autoptr (GString) cells = g_string_new (NULL);

  cells_add_bits (cells, recorded.medium, bits);
  assert_pulses_are (pulses, recorded, cells);
}

/* Tries WTCLK at eight phases of the reference. */
static void
assert_encodes_at_any_skew (Recorded recorded)
{
  for (guint phase = 0; phase < 8; phase++) {
    g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
    g_autoptr (GString) script = random_script (phase, 24);
    const GArray *pulses = dds_write (bench, recorded, READY_AT + phase * recorded.bit / 8, script->str);
    assert_encodes (pulses, recorded, script->str);
    for (guint i = 0; i < pulses->len; i++)
      assert_near (bench_next (bench, "U.WRITE_DATA", LEVEL_LOW, time_at (pulses, i)) - time_at (pulses, i),
                   (double) recorded.bit / 4, 1000);
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

static void
test_mfm_at_any_skew (void)
{
  assert_encodes_at_any_skew (HARD_5M);
  assert_encodes_at_any_skew (MFM_500K);
}

static void
test_mfm_clocked_by_the_chip (void)
{
  g_autoptr (Bench) idle = dds_board (HARD_5M, DDS_LOOPED);
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_LOOPED);
  g_autoptr (GString) script = random_script (13, 64);

  bench_run (idle, READY_AT + US (1));
  SimTime end = dds_offer (bench, HARD_5M, bench_next (idle, "RD_REFCLK", LEVEL_HIGH, READY_AT), script->str);
  bench_run (bench, end);
  assert_encodes (bench_edges (bench, "U.WRITE_DATA", LEVEL_HIGH, 0, end), HARD_5M, script->str);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

/* WTDATA is right only from its setup time until just after the edge. */
static void
test_data_is_taken_as_wtclk_rises (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);
  g_autoptr (GString) bits = random_script (7, 8);
  g_autofree char *zeros = g_strnfill (bits->len, '0');

  for (guint i = 0; i < bits->len; i++)
    bench_pulse (bench, "WTDATA", READY_AT + i * NS (200) - NS (20), NS (20) + 1, level_of (bits->str[i] == '1'));
  assert_encodes (dds_write (bench, HARD_5M, READY_AT, zeros), HARD_5M, bits->str);
}

static void
test_fm (void)
{
  assert_encodes_at_any_skew (FM_250K);
}

static void
test_no_pulses_unless_writing (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    for (int gates = 0; gates < 3; gates++) {
      Recorded recorded = usual_rates[medium];
      g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
      bench_set (bench, "RG", US (5), level_of (gates > 0));
      bench_set (bench, "WG", US (6), level_of (gates > 1));
      bench_clock (bench, "WTCLK", READY_AT, (double) recorded.bit, 40);
      bench_clock (bench, "WTDATA", READY_AT + recorded.bit / 2, 6 * (double) recorded.bit, 6);
      bench_run (bench, READY_AT + 40 * recorded.bit);
      assert_steady (bench, "U.WRITE_DATA", LEVEL_LOW, US (1), READY_AT + 40 * recorded.bit);
    }
}

static void
test_pipeline_drains (void)
{
  static const char *const scripts[] = { "1", "1000", "1001", "1010", "1011", "11001100", "11001101" };

  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++)
    for (size_t i = 0; i < G_N_ELEMENTS (scripts); i++) {
      Recorded recorded = usual_rates[medium];
      g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
      const GArray *pulses = dds_write (bench, recorded, READY_AT, scripts[i]);
      assert_encodes (pulses, recorded, scripts[i]);
      assert_between (time_at (pulses, 0) - READY_AT, 0, 6 * (double) recorded.bit);
    }
}

static void
test_marks_are_written (void)
{
  static const char *const after[] = { "11111110", "00000000", "01001110" };

  for (const Mark *mark = table_1_marks; mark < table_1_marks + N_MARKS; mark++)
    for (size_t i = 0; i < G_N_ELEMENTS (after); i++) {
      Recorded recorded = usual_rates[mark->medium];
      g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
      g_autoptr (GString) script = g_string_new ("100000000");
      g_autoptr (GString) cells = g_string_new (NULL);
      cells_add_bits (cells, mark->medium, script->str);
      cells_add_words (cells, mark->cells, mark->bytes);
      cells_add_bits (cells, mark->medium, after[i]);
      script_add_mark (script, mark);
      g_string_append (script, after[i]);
      dds_set_fam (bench, 0, mark->fam);
      assert_pulses_are (dds_write (bench, recorded, READY_AT, script->str), recorded, cells);
      g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
    }
}

static void
test_fam_needs_no_hold (void)
{
  const Mark *mark = &table_1_marks[FM_ID];
  g_autoptr (Bench) bench = dds_board (FM_250K, DDS_STANDARD);
  g_autoptr (GString) cells = g_string_new (NULL);

  cells_add_words (cells, mark->cells, mark->bytes);
  dds_set_fam (bench, READY_AT - US (2) + 1, 2);
  assert_pulses_are (dds_write (bench, FM_250K, READY_AT, "MMMMMMMM"), FM_250K, cells);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

/* Two requests, with AMC left high for two marks' time after the first. Zeros go out meanwhile. */
static void
test_amf_answers_each_request (void)
{
  for (Medium medium = FM_FLOPPY; medium <= HARD_DISK; medium++) {
    const Mark *mark = id_mark (medium);
    Recorded recorded = usual_rates[medium];
    int length = 8 * mark->bytes;
    g_autoptr (Bench) bench = dds_board (recorded, DDS_STANDARD);
    g_autoptr (GString) cells = g_string_new (NULL);
    SimTime asked[] = { READY_AT + 8 * recorded.bit, READY_AT + (16 + 3 * length) * recorded.bit };
    SimTime held[] = { 3 * length * recorded.bit, length * recorded.bit };
    SimTime end = asked[1] + held[1] + 8 * recorded.bit, lead = recorded.bit / 2;

    bench_pulse (bench, "WG", READY_AT - lead, end - READY_AT, LEVEL_HIGH);
    bench_pulse (bench, "WTDATA", READY_AT - lead, recorded.bit, LEVEL_HIGH);
    bench_clock (bench, "WTCLK", READY_AT, (double) recorded.bit, 4 * length + 34);
    for (int i = 0; i < 2; i++)
      bench_pulse (bench, "AMC", asked[i] - lead, held[i], LEVEL_HIGH);
    bench_run (bench, end + 10 * recorded.bit);

    const GArray *rises = bench_edges (bench, "AMF", LEVEL_HIGH, 0, TIME_LONGEST);
    g_assert_cmpuint (rises->len, ==, 2);
    cells_add_bytes (cells, medium, 0x80, 1);
    for (guint i = 0; i < 2; i++) {
      assert_delay (time_at (rises, i) - (asked[i] + (length - 1) * recorded.bit), 20);
      assert_delay (bench_next (bench, "AMF", LEVEL_LOW, time_at (rises, i)) - (asked[i] - lead + held[i]), 25);
      cells_add_words (cells, mark->cells, mark->bytes);
      cells_add_bytes (cells, medium, 0, i == 0 ? 2 * mark->bytes + 1 : 1);
    }
    assert_pulses_are (bench_edges (bench, "U.WRITE_DATA", LEVEL_HIGH, 0, TIME_LONGEST), recorded, cells);
  }
}

static void
test_no_amf_without_a_gate (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);

  bench_pulse (bench, "AMC", US (5) + NS (100), US (10), LEVEL_HIGH);
  bench_clock (bench, "WTCLK", US (4), 200e3, 60);
  dds_write (bench, HARD_5M, READY_AT, "1000000001010000111111110");
  assert_steady (bench, "AMF", LEVEL_LOW, US (1), READY_AT + US (6));
}

/* Precompensation. */

static Bench *
precomp_board (Recorded recorded, double ohms_1, double ohms_2, Level enable)
{
  Bench *bench = dds_board (recorded, DDS_STANDARD);

  bench_param (bench, "UR1", "value", "%.0f", ohms_1);
  bench_param (bench, "UR2", "value", "%.0f", ohms_2);
  bench_set (bench, "PCEN_SD", US (2), enable);
  return bench;
}

/* Writes with PCEN low and high. Each pulse must move by `shift` towards a lone neighbour that is one bit away.
 * Gives a bit for each pattern of seven cells seen. */
static guint
assert_precompensates (Bench *bench, Recorded recorded, double shift, double error)
{
  g_autoptr (Bench) plain_bench = precomp_board (recorded, 5e3, 10e3, LEVEL_LOW);
  g_autoptr (GString) script = random_script (18, 16);
  const GArray *plain = dds_write (plain_bench, recorded, READY_AT, script->str);
  const GArray *moved = dds_write (bench, recorded, READY_AT, script->str);
  guint seen = 0;

  assert_encodes (plain, recorded, script->str);
  g_assert_cmpuint (moved->len, ==, plain->len);
  for (guint i = 1; i + 1 < plain->len; i++) {
    int before =
      (int) lround (2.0 * (double) (time_at (plain, i) - time_at (plain, i - 1)) / (double) recorded.bit);
    int after = (int) lround (2.0 * (double) (time_at (plain, i + 1) - time_at (plain, i)) / (double) recorded.bit);
    assert_near (time_at (moved, i) - time_at (plain, i), ((after == 2) - (before == 2)) * shift, error);
    seen |= 1U << (3 * (MAX (before, 2) - 2) + MAX (after, 2) - 2);
  }
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  return seen;
}

static void
test_every_pattern_is_precompensated (void)
{
  for (Medium medium = MFM_FLOPPY; medium <= HARD_DISK; medium++) {
    Recorded recorded = usual_rates[medium];
    g_autoptr (Bench) bench = precomp_board (recorded, 10e3, 10e3, LEVEL_HIGH);
    g_assert_cmphex (assert_precompensates (bench, recorded, 0.1 * (double) recorded.bit, 100), ==, 0x1FF);
  }
}

/* The last pulse is still in the pipeline when WG falls. */
static void
test_pipeline_is_precompensated (void)
{
  g_autoptr (Bench) bench = precomp_board (HARD_5M, 10e3, 10e3, LEVEL_HIGH);
  const GArray *pulses = dds_write (bench, HARD_5M, READY_AT, "1010111");

  g_assert_cmpuint (pulses->len, ==, 5);
  assert_near (time_at (pulses, 4) - time_at (pulses, 3), NS (180), 100);
}

static void
test_hard_disk_ignores_the_density (void)
{
  g_autoptr (Bench) bench = precomp_board (HARD_5M, 10e3, 10e3, LEVEL_HIGH);

  bench_set (bench, "PCEN_SD", 0, LEVEL_HIGH);
  assert_precompensates (bench, HARD_5M, 20e3, 100);
}

static void
test_fm_is_never_precompensated (void)
{
  g_autoptr (Bench) bench = precomp_board (FM_250K, 10e3, 10e3, LEVEL_HIGH);

  assert_precompensates (bench, FM_250K, 0, 100);
}

static void
test_resistor_ratio_sets_the_shift (void)
{
  static const int percents[] = { 1, 5, 20 };

  for (Medium medium = MFM_FLOPPY; medium <= HARD_DISK; medium++)
    for (size_t i = 0; i < G_N_ELEMENTS (percents); i++)
      for (int ohms = 4700; ohms <= 47000; ohms *= 10) {
        Recorded recorded = usual_rates[medium];
        double shift = (double) recorded.bit * percents[i] / 100;
        g_autoptr (Bench) bench = precomp_board (recorded, ohms * percents[i] / 10.0, ohms, LEVEL_HIGH);
        assert_precompensates (bench, recorded, shift, fmax (0.05 * shift, 1000));
      }
}

static void
test_shift_out_of_range_is_reported (void)
{
  const struct {
    Recorded recorded;
    double ohms;
  } cases[] = { { MFM_500K, 900 }, { MFM_500K, 22e3 }, { HARD_5M, 22e3 }, { { HARD_DISK, NS (100) }, 1800 } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Bench) bench = precomp_board (cases[i].recorded, cases[i].ohms, 10e3, LEVEL_HIGH);
    dds_write (bench, cases[i].recorded, READY_AT, "1011000110");
    g_assert_cmpuint (bench_reports (bench, "U.PCDLY1") + bench_reports (bench, "U.PCDLY2"), >, 0);
  }
}

/* PCEN falls some time after WTCLK takes the last bit. */
static bool
breaks_pcen_hold (const char *script, SimTime hold)
{
  g_autoptr (Bench) bench = precomp_board (HARD_5M, 10e3, 10e3, LEVEL_HIGH);

  bench_set (bench, "PCEN_SD", READY_AT + NS (200) * ((int) strlen (script) - 1) + hold, LEVEL_LOW);
  dds_write (bench, HARD_5M, READY_AT, script);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, bench_reports (bench, "U.PCEN_SD"));
  return bench_report (bench, DIAGNOSTIC_HOLD, "U.PCEN_SD") != NULL;
}

static void
test_pcen_hold (void)
{
  g_assert_false (breaks_pcen_hold ("1011011011", NS (1200)));
  g_assert_true (breaks_pcen_hold ("1011011011", NS (1199)));
  g_assert_true (breaks_pcen_hold ("1011011011", NS (100)));
  /* Nothing left in the pipeline needs to move. */
  g_assert_false (breaks_pcen_hold ("1011010101010101", NS (100)));
}

static void
test_rll_is_not_written (void)
{
  g_autoptr (Bench) bench = dds_board (RLL_5M, DDS_STANDARD);

  g_assert_cmpuint (dds_write (bench, RLL_5M, READY_AT, "10110000MMMMMMMM0110")->len, ==, 0);
  g_assert_cmpuint (rises_between (bench, "AMF", 0, TIME_LONGEST), ==, 0);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("am9581/AM-13", test_mfm_at_any_skew);
  ADD_TEST ("am9581/AM-13", test_mfm_clocked_by_the_chip);
  ADD_TEST ("am9581/AM-13", test_data_is_taken_as_wtclk_rises);
  ADD_TEST ("am9581/AM-14", test_fm);
  ADD_TEST ("am9581/AM-15", test_no_pulses_unless_writing);
  ADD_TEST ("am9581/AM-15", test_pipeline_drains);
  ADD_TEST ("am9581/AM-16", test_marks_are_written);
  ADD_TEST ("am9581/AM-17+AM-33", test_amf_answers_each_request);
  ADD_TEST ("am9581/AM-17", test_no_amf_without_a_gate);
  ADD_TEST ("am9581/AM-18", test_every_pattern_is_precompensated);
  ADD_TEST ("am9581/AM-18", test_pipeline_is_precompensated);
  ADD_TEST ("am9581/AM-18", test_hard_disk_ignores_the_density);
  ADD_TEST ("am9581/AM-18", test_fm_is_never_precompensated);
  ADD_TEST ("am9581/AM-19", test_resistor_ratio_sets_the_shift);
  ADD_TEST ("am9581/AM-19", test_shift_out_of_range_is_reported);
  ADD_TEST ("am9581/AM-31", test_rll_is_not_written);
  ADD_TEST ("am9581/AM-34", test_fam_needs_no_hold);
  ADD_TEST ("am9581/AM-34", test_pcen_hold);
  return g_test_run ();
}
