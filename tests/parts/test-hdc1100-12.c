/* The HDC 1100-12 MFM generator against its data sheet. */
#include "hdc-support.h"

#define FLAGS "U.EARLY U.LATE U.NOM"
#define REQUESTS "U./DRQ U./INTRQ"
#define CELL (BIT / 2)
#define PHASE NS (30)  /* of the falls of 2XDR behind the edges of WCLK */
#define SETTLE NS (75) /* from a fall of 2XDR to the outputs */
#define LEAD 4         /* zeros before the first bit, which flush the pipeline */

static Bench *
idle (Corner corner)
{
  return chip_bench ("hdc1100-12", corner, "U.NRZ U.SKPEN U.WCLK U.2XDR U.A0 U.A1",
                     "U./WCLK U.RWC U./CS U./DRQCLK U./INTCLK U./MR");
}

/* When WCLK falls to take a bit. */
static SimTime
sampled (int index)
{
  return START + index * BIT;
}

/* The fall of 2XDR that starts a cell: a bit's clock cell comes one clock after the bit was taken. */
static SimTime
latched (int cell)
{
  return sampled (1) + cell * CELL + PHASE;
}

/* NRZ is valid for just its setup and hold times, and has the opposite level on either side. */
static Bench *
writing_without_2xdr (Corner corner, const char *bits)
{
  Bench *bench = idle (corner);
  const char *padded = JOIN (zeros (LEAD), bits, zeros (LEAD));
  int count = length (padded);

  send_bits (bench, "U.NRZ", sampled (-LEAD) - NS (50), BIT, invert (padded));
  send_bits (bench, "U.NRZ", sampled (-LEAD) - NS (10), BIT, padded);
  send_bits (bench, "U.NRZ", sampled (-LEAD) + NS (25), BIT, invert (padded));
  send_clock (bench, "U.WCLK", sampled (-LEAD) - CELL, BIT, count, LEVEL_HIGH);
  send_clock (bench, "U./WCLK", sampled (-LEAD) - CELL, BIT, count, LEVEL_LOW);
  return bench;
}

static Bench *
writing_with_phase (Corner corner, const char *bits, SimTime phase)
{
  Bench *bench = writing_without_2xdr (corner, bits);

  send_clock (bench, "U.2XDR", sampled (-LEAD) - CELL / 2 + phase, CELL, 2 * (length (bits) + 2 * LEAD),
              LEVEL_HIGH);
  return bench;
}

static Bench *
writing (Corner corner, const char *bits)
{
  return writing_with_phase (corner, bits, PHASE);
}

static const char *
cells_written (Bench *bench, const char *bits)
{
  return sample (bench, "U.MFM", latched (0) + SETTLE, CELL, 2 * length (bits));
}

/* Takes out the clock between bits 3 and 2 of the byte that starts at bit `first`. */
static const char *
skip_clock (const char *cells, int first)
{
  g_assert_cmpint (cells[2 * first + 10], ==, '1');
  return flip (cells, 2 * first + 10, "1");
}

/* Holds every run of four bits. */
static const char *
every_pattern (void)
{
  return hex ("0123456789ABCDEF0");
}

static void
nrz_is_coded_one_clock_later (Corner corner)
{
  const char *bits = random_bits (14, 1000);

  for (SimTime phase = 0; phase < CELL; phase += NS (15)) {
    g_autoptr (Bench) bench = writing_with_phase (corner, bits, phase);
    run_cleanly (bench);
    /* The sheet does not say how soon after WCLK a fall of 2XDR may come, so a close one may leave the cell to the
     * next. */
    const char *cells = sample (bench, "U.MFM", sampled (1) + phase + SETTLE, CELL, 2001);
    bool missed = phase < PHASE && !g_str_has_prefix (cells, mfm_cells (bits));
    g_assert_cmpstr (slice (cells, missed, 2000), ==, mfm_cells (bits));
    const GArray *pulses = bench_edges (bench, "U.MFM", LEVEL_HIGH, sampled (1), sampled (1000));
    for (guint i = 1; i < pulses->len; i++) {
      SimTime gap = g_array_index (pulses, SimTime, i) - g_array_index (pulses, SimTime, i - 1);
      g_assert_true (gap == NS (200) || gap == NS (300) || gap == NS (400));
    }
  }
}

static void
outputs_are_retimed_by_2xdr (Corner corner)
{
  static const char *const outputs[] = { "U.MFM", "U.EARLY", "U.LATE", "U.NOM" };
  g_autoptr (Bench) plain = writing (corner, every_pattern ());
  g_autoptr (Bench) moved = writing_with_phase (corner, every_pattern (), PHASE + NS (10));
  g_autoptr (Bench) stopped = writing_without_2xdr (corner, every_pattern ());

  send_clock (stopped, "U.2XDR", latched (-8) - CELL / 2, CELL, 8 + 13, LEVEL_HIGH);
  run_cleanly (plain);
  run_cleanly (moved);
  run_cleanly (stopped);
  for (size_t i = 0; i < G_N_ELEMENTS (outputs); i++) {
    for (Level level = LEVEL_LOW; level <= LEVEL_HIGH; level++) {
      const GArray *before = bench_edges (plain, outputs[i], level, latched (0), TIME_LONGEST);
      const GArray *after = bench_edges (moved, outputs[i], level, latched (0) + NS (10), TIME_LONGEST);
      g_assert_cmpuint (before->len, >, 4);
      g_assert_cmpuint (after->len, ==, before->len);
      for (guint j = 0; j < before->len; j++)
        g_assert_cmpint (g_array_index (after, SimTime, j), ==, g_array_index (before, SimTime, j) + NS (10));
    }
    assert_steady (stopped, outputs[i], latched (12) + SETTLE, TIME_LONGEST,
                   levels_at (plain, outputs[i], latched (12) + SETTLE));
  }
}

static void
precompensation_follows_the_table (Corner corner)
{
  /* By two bits sent, the bit being sent and the next. */
  static const char table[] = "NENLNNENLNNLNNEN";

  for (unsigned pattern = 0; pattern < 16; pattern++) {
    const char *bits = binary (pattern, 4);
    const char *flags = table[pattern] == 'E' ? "100" : table[pattern] == 'L' ? "010" : "001";
    g_autoptr (Bench) bench = writing (corner, bits);
    SimTime cell = latched (bits[2] == '1' ? 5 : 4);
    g_test_message ("pattern %s", bits);
    run_cleanly (bench);
    assert_levels (bench, FLAGS, cell + SETTLE, flags);
    if (bits[1] == '0' || bits[2] == '1') {
      SimTime rise = bench_next (bench, "U.MFM", LEVEL_HIGH, cell);
      assert_steady (bench, FLAGS, rise, bench_next (bench, "U.MFM", LEVEL_LOW, rise) - 1, flags);
    }
    for (SimTime time = latched (0); time < latched (8); time += NS (10))
      assert_contains ("100 010 001", levels_at (bench, FLAGS, time));
  }
}

static void
rwc_low_leaves_everything_nominal (Corner corner)
{
  g_autoptr (Bench) on = writing (corner, every_pattern ());
  g_autoptr (Bench) off = writing (corner, every_pattern ());

  hold (off, "U.RWC", LEVEL_LOW);
  run_cleanly (on);
  run_cleanly (off);
  assert_steady (off, FLAGS, START, TIME_LONGEST, "001");
  g_assert_cmpstr (cells_written (off, every_pattern ()), ==, mfm_cells (every_pattern ()));
  g_assert_cmpstr (bench_changes (off, "U.MFM"), ==, bench_changes (on, "U.MFM"));
}

/* An HDC 1100-03, "MARKS", whose clocks fall where the cells meet its setup and hold times at every corner. */
static void
add_mark_detector (Bench *bench, int bits)
{
  bench_part (bench, "NOT", "not", "delay=1ns", NULL);
  bench_part (bench, "MARKS", "hdc1100-03", NULL);
  bench_net (bench, "mfm", "U.MFM NOT.A");
  bench_net (bench, "pulses", "NOT.Y MARKS./DIN MARKS./CLKIN");
  bench_set (bench, "MARKS.ENDET", START, LEVEL_HIGH);
  send_clock (bench, "MARKS.RCLK", latched (-1) + NS (118), BIT, bits, LEVEL_HIGH);
  send_clock (bench, "MARKS./RCLK", latched (0) + NS (118), BIT, bits, LEVEL_HIGH);
}

static void
skpen_turns_a1_into_a_mark (Corner corner)
{
  static const int leads[] = { 0, 1, 5, 8, 13, 100 };

  for (size_t i = 0; i < G_N_ELEMENTS (leads); i++)
    for (int armed = 0; armed <= 1; armed++) {
      const char *bits = JOIN (zeros (leads[i]), hex ("A1"));
      g_autoptr (Bench) bench = writing (corner, bits);
      bench_set (bench, "U.SKPEN", sampled (-1) + NS (50), level_of (armed));
      add_mark_detector (bench, length (bits));
      run_cleanly (bench);
      g_assert_cmpstr (cells_written (bench, bits), ==,
                       JOIN (mfm_cells (zeros (leads[i])), hex (armed ? "4489" : "44A9")));
      assert_levels (bench, "MARKS.AMDET", MS (1), armed ? "1" : "0");
    }
}

/* `skpen` has a level for each bit. */
static const char *
write_with_skpen (Corner corner, const char *bits, const char *skpen)
{
  g_autoptr (Bench) bench = writing (corner, bits);

  send_bits (bench, "U.SKPEN", sampled (0) - NS (50), BIT, skpen);
  run_cleanly (bench);
  return cells_written (bench, bits);
}

static void
skip_is_by_count_and_once_per_arming (Corner corner)
{
  const char *bits = hex ("008000");
  g_assert_cmpstr (write_with_skpen (corner, bits, "1"), ==, skip_clock (mfm_cells (bits), 8));

  /* FF has no clock to lose, and still spends the skip. */
  bits = hex ("00FF00A100");
  g_assert_cmpstr (write_with_skpen (corner, bits, "1"), ==, mfm_cells (bits));

  bits = hex ("00A1A100A100");
  const char *once = skip_clock (mfm_cells (bits), 8);
  g_assert_cmpstr (write_with_skpen (corner, bits, "1"), ==, once);
  g_assert_cmpstr (write_with_skpen (corner, bits, hex ("FFFFFFEF")), ==, skip_clock (once, 32));

  /* SKPEN counts only as the first 1 is taken. */
  g_assert_cmpstr (write_with_skpen (corner, bits, hex ("0080")), ==, once);
  g_assert_cmpstr (write_with_skpen (corner, bits, hex ("FF00")), ==, mfm_cells (bits));
}

static void
strobe (Bench *bench, const char *pin, SimTime time)
{
  bench_pulse (bench, pin, time, NS (50), LEVEL_LOW);
}

static void
request_clocks_latch_their_own_output (Corner corner)
{
  for (int interrupt = 0; interrupt <= 1; interrupt++) {
    g_autoptr (Bench) bench = idle (corner);
    const char *clock = interrupt ? "U./INTCLK" : "U./DRQCLK";
    hold (bench, "U.A0 U.A1", level_of (interrupt));
    /* A pulse latches. A clock that stays low through a clear does not, nor does a fall during one. */
    send_bits (bench, clock, START, SLOW_BIT, "11101100011001100");
    send_bits (bench, "U./MR", START, SLOW_BIT, "10111110110011111");
    send_bits (bench, "U./CS", START, SLOW_BIT, "11111111111111001");
    run_cleanly (bench);
    g_assert_cmpstr (sample (bench, interrupt ? "U./INTRQ" : "U./DRQ", START + NS (500), SLOW_BIT, 17), ==,
                     "x1100001111111111");
    assert_steady (bench, interrupt ? "U./DRQ" : "U./INTRQ", START + SLOW_BIT + NS (150), TIME_LONGEST, "1");
  }
}

static void
requests_clear_as_the_table_says (Corner corner)
{
  for (unsigned row = 0; row < 64; row++) {
    g_autoptr (Bench) bench = idle (corner);
    bool drq = (row & 1) != 0, intrq = (row & 2) != 0, reset = (row & 4) != 0, selected = (row & 8) != 0;
    unsigned address = row >> 4;
    g_test_message ("row %u", row);
    strobe (bench, "U./MR", US (1));
    bench_set (bench, "U./DRQCLK", US (2), level_of (!drq));
    bench_set (bench, "U./INTCLK", US (2), level_of (!intrq));
    bench_set (bench, "U.A0", US (3), level_of ((address & 1) != 0));
    bench_set (bench, "U.A1", US (3), level_of ((address & 2) != 0));
    if (reset)
      bench_pulse (bench, "U./MR", US (4), US (1), LEVEL_LOW);
    if (selected)
      bench_pulse (bench, "U./CS", US (4), US (1), LEVEL_LOW);
    run_cleanly (bench);
    assert_steady (bench, REQUESTS, US (3), US (4), TEXT ("%d%d", !drq, !intrq));
    assert_steady (
      bench, REQUESTS, US (4) + NS (180), TIME_LONGEST,
      TEXT ("%d%d", !drq || reset || (selected && address == 0), !intrq || reset || (selected && address == 3)));
  }
}

static void
encoder_and_requests_are_independent (Corner corner)
{
  static const char *const inputs[] = { "U./MR", "U./CS", "U.A0", "U.A1", "U./DRQCLK", "U./INTCLK" };
  static const char *const outputs[] = { "U.MFM", "U.EARLY", "U.LATE", "U.NOM", "U./DRQ", "U./INTRQ" };
  const char *bits = JOIN (hex ("00A1"), random_bits (15, 200));
  g_autoptr (Bench) encoder = writing (corner, bits);
  g_autoptr (Bench) requests = idle (corner);
  g_autoptr (Bench) both = writing (corner, bits);

  bench_set (encoder, "U.SKPEN", START + NS (50), LEVEL_HIGH);
  bench_set (both, "U.SKPEN", START + NS (50), LEVEL_HIGH);
  for (guint32 i = 0; i < G_N_ELEMENTS (inputs); i++) {
    send_bits (requests, inputs[i], START + NS (7) * i, NS (275), random_bits (20 + i, 150));
    send_bits (both, inputs[i], START + NS (7) * i, NS (275), random_bits (20 + i, 150));
  }
  run_cleanly (encoder);
  run_cleanly (requests);
  run_cleanly (both);
  for (size_t i = 0; i < G_N_ELEMENTS (outputs); i++) {
    g_assert_cmpint (count_edges (both, outputs[i], LEVEL_LOW), >, 2);
    g_assert_cmpstr (bench_changes (both, outputs[i]), ==, bench_changes (i < 4 ? encoder : requests, outputs[i]));
  }
}

static void
assert_encoder_delays (Corner corner)
{
  /* Bit 3 is early, bit 4 late and bit 5 nominal. */
  const char *bits = "000011100100";
  g_autoptr (Bench) bench = writing (corner, bits);

  run_cleanly (bench);
  assert_delay (bench, corner, "U.MFM", LEVEL_HIGH, latched (0), NS (75));
  assert_delay (bench, corner, "U.MFM", LEVEL_LOW, latched (1), NS (75));
  assert_delay (bench, corner, "U.EARLY", LEVEL_HIGH, latched (6), NS (75));
  assert_delay (bench, corner, "U.LATE", LEVEL_HIGH, latched (8), NS (75));
  assert_delay (bench, corner, "U.NOM", LEVEL_HIGH, latched (10), NS (75));

  /* The delays from WCLK include the wait for 2XDR, so they are only bounds. */
  SimTime wclk_rise = sampled (1) - CELL;
  assert_between (bench_next (bench, "U.MFM", LEVEL_HIGH, latched (0)) - wclk_rise, 1, NS (210));
  assert_between (bench_next (bench, "U.MFM", LEVEL_LOW, latched (1)) - sampled (1), 1, NS (230));
  assert_between (delay_to (bench, "U.EARLY", LEVEL_HIGH, sampled (4)), 1, NS (230));
  assert_between (delay_to (bench, "U.LATE", LEVEL_HIGH, sampled (5)), 1, NS (230));
  assert_between (delay_to (bench, "U.NOM", LEVEL_HIGH, sampled (6)), 1, NS (240));

  /* RWC rises at points all through the first cell of the early bit. */
  for (SimTime rise = latched (6) - NS (95); rise < latched (7); rise += NS (10)) {
    g_autoptr (Bench) late = writing (corner, bits);
    bench_pulse (late, "U.RWC", 0, rise, LEVEL_LOW);
    run_cleanly (late);
    assert_between (bench_next (late, "U.NOM", LEVEL_LOW, START) - MAX (rise, latched (6)), 1, NS (145));
  }

  /* With 2XDR stopped on that cell, only RWC can move NOM. */
  g_autoptr (Bench) stopped = writing_without_2xdr (corner, bits);
  send_clock (stopped, "U.2XDR", latched (0) - CELL / 2, CELL, 7, LEVEL_HIGH);
  bench_pulse (stopped, "U.RWC", 0, US (10), LEVEL_LOW);
  run_cleanly (stopped);
  assert_delay (stopped, corner, "U.NOM", LEVEL_LOW, US (10), NS (145));
}

static void
output_delays (Corner corner)
{
  /* `input` goes to `edge`, from the given levels of A0, A1 and /CS. */
  static const struct {
    const char *output, *input;
    Level edge, a0, a1, cs;
    int most_ns;
  } clears[] = {
    { "U./DRQ", "U./MR", LEVEL_LOW, LEVEL_LOW, LEVEL_LOW, LEVEL_HIGH, 150 },
    { "U./INTRQ", "U./MR", LEVEL_LOW, LEVEL_LOW, LEVEL_LOW, LEVEL_HIGH, 150 },
    { "U./DRQ", "U./CS", LEVEL_LOW, LEVEL_LOW, LEVEL_LOW, LEVEL_HIGH, 145 },
    { "U./INTRQ", "U./CS", LEVEL_LOW, LEVEL_HIGH, LEVEL_HIGH, LEVEL_HIGH, 180 },
    { "U./DRQ", "U.A0", LEVEL_LOW, LEVEL_HIGH, LEVEL_LOW, LEVEL_LOW, 145 },
    { "U./DRQ", "U.A1", LEVEL_LOW, LEVEL_LOW, LEVEL_HIGH, LEVEL_LOW, 145 },
    { "U./INTRQ", "U.A0", LEVEL_HIGH, LEVEL_LOW, LEVEL_HIGH, LEVEL_LOW, 160 },
    { "U./INTRQ", "U.A1", LEVEL_HIGH, LEVEL_HIGH, LEVEL_LOW, LEVEL_LOW, 160 },
  };

  assert_encoder_delays (corner);
  for (size_t i = 0; i < G_N_ELEMENTS (clears); i++) {
    g_autoptr (Bench) bench = idle (corner);
    g_test_message ("%s to %s", clears[i].input, clears[i].output);
    hold (bench, "U.A0", clears[i].a0);
    hold (bench, "U.A1", clears[i].a1);
    hold (bench, "U./CS", clears[i].cs);
    strobe (bench, "U./MR", US (1));
    strobe (bench, "U./DRQCLK", US (2));
    strobe (bench, "U./INTCLK", US (2));
    bench_set (bench, clears[i].input, US (3), clears[i].edge);
    run_cleanly (bench);
    /* The sheet's rows are misaligned here, and can be read as 100 or as 120 ns. The tighter meets both. */
    assert_delay (bench, corner, clears[i].output, LEVEL_LOW, US (2), NS (100));
    assert_delay (bench, corner, clears[i].output, LEVEL_HIGH, US (3), NS (clears[i].most_ns));
  }
}

static void
input_limits (Corner corner)
{
  assert_rate_limit (idle, corner, "U.WCLK");
  assert_setup_and_hold (idle, corner, "U.NRZ", "U.WCLK", LEVEL_LOW, NS (10), NS (25));
  assert_width_limit (idle, corner, "U./MR", LEVEL_LOW, NS (50));
  assert_width_limit (idle, corner, "U./DRQCLK", LEVEL_LOW, NS (50));
  assert_width_limit (idle, corner, "U./INTCLK", LEVEL_LOW, NS (50));
}

static const Claim claims[] = {
  { "/hdc1100-12/H12-01/nrz-is-coded-one-clock-later", nrz_is_coded_one_clock_later },
  { "/hdc1100-12/H12-02/outputs-are-retimed-by-2xdr", outputs_are_retimed_by_2xdr },
  { "/hdc1100-12/H12-03/precompensation-follows-the-table", precompensation_follows_the_table },
  { "/hdc1100-12/H12-04/rwc-low-leaves-everything-nominal", rwc_low_leaves_everything_nominal },
  { "/hdc1100-12/H12-05/skpen-turns-a1-into-a-mark", skpen_turns_a1_into_a_mark },
  { "/hdc1100-12/H12-06/skip-is-by-count-and-once-per-arming", skip_is_by_count_and_once_per_arming },
  { "/hdc1100-12/H12-07/request-clocks-latch-their-own-output", request_clocks_latch_their_own_output },
  { "/hdc1100-12/H12-08/requests-clear-as-the-table-says", requests_clear_as_the_table_says },
  { "/hdc1100-12/H12-09/encoder-and-requests-are-independent", encoder_and_requests_are_independent },
  { "/hdc1100-12/H12-10/output-delays", output_delays },
  { "/hdc1100-12/H12-11/input-limits", input_limits },
};

int
main (int argc, char **argv)
{
  static const DataSheet sheet = {
    .type = "hdc1100-12",
    .pins = "<NRZ <SKPEN <WCLK </WCLK <RWC </CS </DRQCLK </INTCLK <2XDR VSS "
            ">NOM >LATE >EARLY >/DRQ >/INTRQ >MFM </MR <A0 <A1 VCC",
    PART_TABLE (claims),
  };

  return test_data_sheet (argc, argv, &sheet);
}
