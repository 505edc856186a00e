/* The HDC 1100-05 parallel-to-serial converter against its data sheet. */
#include "hdc-support.h"

#define THREE_STATE "U.BDONE U.DOUT U./SHFCLK U.SHFCLK"
#define STROBE NS (60)

static Bench *
idle (Corner corner)
{
  return chip_bench ("hdc1100-05", corner, "U.WCLK U./EN U.D0 U.D1 U.D2 U.D3 U.D4 U.D5 U.D6 U.D7", "U./DCLK");
}

static void
set_data (Bench *bench, SimTime time, const char *byte)
{
  for (int i = 0; i < 8; i++)
    bench_set (bench, TEXT ("U.D%d", 7 - i), time, level_of (byte[i] == '1'));
}

/* /DCLK falls at `time`. The data is there for just its setup time before the rise. */
static void
load (Bench *bench, SimTime time, const char *byte)
{
  bench_pulse (bench, "U./DCLK", time, STROBE, LEVEL_LOW);
  set_data (bench, time + STROBE - NS (30), byte);
}

/* WCLK first rises at START. */
static Bench *
clocked (Corner corner, SimTime bit, int clocks)
{
  Bench *bench = idle (corner);

  send_clock (bench, "U.WCLK", START, bit, clocks, LEVEL_HIGH);
  return bench;
}

/* The counter has no reset, so BDONE must show which rise of WCLK moves a byte to the shifter. This gives the
 * second one, which has a whole slot before it. */
static SimTime
find_transfer (SimTime bit)
{
  g_autoptr (Bench) bench = clocked (CORNER_TYP, SLOW_BIT, 8);

  load (bench, US (1), zeros (8));
  run_cleanly (bench);
  g_assert_cmpint (count_edges (bench, "U.BDONE", LEVEL_HIGH), ==, 1);
  return START + (delay_to (bench, "U.BDONE", LEVEL_HIGH, START) / SLOW_BIT + 8) * bit;
}

/* The bits from the first fall of WCLK after a transfer, each as it stands at the next fall. */
static const char *
sent (Bench *bench, SimTime transfer, SimTime bit, int count)
{
  return sample (bench, "U.DOUT", transfer + bit * 3 / 2, bit, count);
}

/* Loads each byte at a random point of the slot before its transfer. */
static Bench *
sending (Corner corner, SimTime bit, const char *bits)
{
  Bench *bench = clocked (corner, bit, length (bits) + 24);
  g_autoptr (GRand) random = g_rand_new_with_seed (12);
  SimTime slot = find_transfer (bit) - 8 * bit;

  for (int first = 0; bits[first] != '\0'; first += 8)
    load (bench, slot + first * bit + g_rand_int_range (random, 1, (gint32) (8 * bit - STROBE)), bits + first);
  return bench;
}

static void
dclk_clears_bdone_and_latches_on_its_rise (Corner corner)
{
  g_autoptr (Bench) bench = clocked (corner, BIT, 32);
  SimTime transfer = find_transfer (BIT), fall = transfer - 6 * BIT, rise = fall + 3 * BIT;

  set_data (bench, fall - BIT, hex ("FF"));
  bench_pulse (bench, "U./DCLK", fall, rise - fall, LEVEL_LOW);
  set_data (bench, rise - NS (30), hex ("C5"));
  set_data (bench, rise + NS (30), hex ("3A"));
  run_cleanly (bench);
  assert_levels (bench, "U.BDONE", fall, "1");
  assert_steady (bench, "U.BDONE", fall + NS (130), transfer, "0");
  g_assert_cmpstr (sent (bench, transfer, BIT, 8), ==, hex ("C5"));
}

static void
bits_leave_on_wclk_falling_d7_first (Corner corner)
{
  g_autoptr (Bench) bench = sending (corner, FASTEST_BIT, every_byte ());
  SimTime transfer = find_transfer (FASTEST_BIT), fall = transfer + FASTEST_BIT / 2;

  add_byte_reader (bench, "U.DOUT", "U.SHFCLK", transfer + FASTEST_BIT);
  run_cleanly (bench);
  g_assert_cmpstr (sample (bench, "U.DOUT", fall + NS (130), FASTEST_BIT, 2048), ==, every_byte ());
  g_assert_cmpstr (sent (bench, transfer, FASTEST_BIT, 2048), ==, every_byte ());
  g_assert_cmpstr (sample_bytes (bench, "BYTES", transfer + 10 * FASTEST_BIT, FASTEST_BIT, 256), ==, every_byte ());
}

static void
bdone_rises_on_a_fixed_grid (Corner corner)
{
  g_autoptr (Bench) bench = clocked (corner, SLOW_BIT, 96);
  SimTime first = find_transfer (SLOW_BIT);

  for (int phase = 0; phase < 8; phase++)
    load (bench, first + 9 * SLOW_BIT * phase + NS (300), zeros (8));
  run_cleanly (bench);
  for (int phase = 0; phase < 8; phase++) {
    SimTime transfer = first + 8 * SLOW_BIT * phase, strobe = transfer + phase * SLOW_BIT + NS (300);
    assert_steady (bench, "U.BDONE", transfer + NS (180), strobe, "1");
    assert_steady (bench, "U.BDONE", strobe + NS (130), transfer + 8 * SLOW_BIT, "0");
  }
  assert_steady (bench, "U.BDONE", first + 64 * SLOW_BIT + NS (180), TIME_LONGEST, "1");

  /* The counter's state at power-on moves the grid. */
  for (int count = 0; count < 8; count++) {
    g_autoptr (Bench) moved = clocked (corner, SLOW_BIT, 8);
    bench_param (moved, "U", "phase", "%d", count);
    run_cleanly (moved);
    g_assert_cmpint (delay_to (moved, "U.BDONE", LEVEL_HIGH, START) / SLOW_BIT, ==, 7 - count);
  }
}

static void
stream_has_no_gaps (Corner corner)
{
  const char *bits = random_bits (13, 512 * 8);
  g_autoptr (Bench) bench = sending (corner, BIT, bits);

  run_cleanly (bench);
  g_assert_cmpstr (sent (bench, find_transfer (BIT), BIT, length (bits)), ==, bits);
}

static void
unserviced_byte_is_sent_again (Corner corner)
{
  SimTime transfer = find_transfer (BIT);

  g_autoptr (Bench) twice = clocked (corner, BIT, 48);
  load (twice, transfer - 6 * BIT, hex ("3A"));
  load (twice, transfer - 3 * BIT, hex ("C5"));
  run_cleanly (twice);
  g_assert_cmpstr (sent (twice, transfer, BIT, 32), ==, hex ("C5C5C5C5"));
  assert_steady (twice, "U.BDONE", transfer + NS (180), TIME_LONGEST, "1");

  /* A strobe that spans the transfer is too late for it, and keeps BDONE low. */
  g_autoptr (Bench) late = clocked (corner, BIT, 48);
  load (late, transfer - 3 * BIT, hex ("3A"));
  load (late, transfer + 8 * BIT - STROBE / 2, hex ("C5"));
  run_cleanly (late);
  g_assert_cmpstr (sent (late, transfer, BIT, 24), ==, hex ("3A3AC5"));
  assert_steady (late, "U.BDONE", transfer + 9 * BIT, transfer + 16 * BIT, "0");
}

static void
byte_is_out_in_8_to_16_clocks (Corner corner)
{
  SimTime least = TIME_NEVER, most = 0;

  for (int half = 0; half < 16; half++) {
    g_autoptr (Bench) bench = clocked (corner, SLOW_BIT, 48);
    SimTime strobe = START + 16 * SLOW_BIT + half * SLOW_BIT / 2 + NS (200);
    load (bench, US (1), hex ("00"));
    load (bench, strobe, hex ("01"));
    run_cleanly (bench);
    SimTime last_bit = bench_next (bench, "U.DOUT", LEVEL_HIGH, strobe);
    SimTime clocks = bench_edges (bench, "U.WCLK", LEVEL_LOW, strobe, last_bit)->len;
    least = MIN (least, clocks);
    most = MAX (most, clocks);
  }
  g_assert_cmpint (least, ==, 8);
  g_assert_cmpint (most, ==, 16);
}

static void
shift_clocks_copy_wclk (Corner corner)
{
  g_autoptr (Bench) bench = clocked (corner, FASTEST_BIT, 20);

  run_cleanly (bench);
  for (int i = 0; i < 40; i++)
    assert_levels (bench, "U.14 U.9", START + i * FASTEST_BIT / 2 + NS (76), i % 2 == 0 ? "10" : "01");
  for (Level level = LEVEL_LOW; level <= LEVEL_HIGH; level++) {
    g_assert_cmpint (count_edges (bench, "U.14", level), ==, 20);
    g_assert_cmpint (count_edges (bench, "U.9", level), ==, 20);
  }
}

/* The two chips rest at opposite levels on all three nets, so an overlap would show as X. */
static void
assert_shares_nets_with_a_reader (Corner corner)
{
  g_autoptr (Bench) bench = clocked (corner, BIT, 24);

  load (bench, US (1), hex ("FF"));
  bench_part (bench, "R", "hdc1100-01", NULL);
  hold (bench, "R.NRZ R./BCLR R./ST", LEVEL_LOW);
  send_clock (bench, "R.CLK", START, BIT, 16, LEVEL_HIGH);
  bench_set (bench, "R.CLK", US (8), LEVEL_HIGH);
  bench_net (bench, "read", "U./EN R.EN");
  bench_net (bench, "done", "U.BDONE R.BDONE");
  bench_net (bench, "data", "U.DOUT R.DOUT");
  bench_net (bench, "clock", "U./SHFCLK R./SHFCLK");
  bench_pulse (bench, "U./EN", US (10), US (10), LEVEL_HIGH);
  run (bench);
  assert_steady (bench, "done data clock", US (9), US (10), "111");
  assert_steady (bench, "done data clock", US (10) + NS (90), US (20), "000");
  assert_steady (bench, "done data clock", US (20) + NS (90), TIME_LONGEST, "111");
}

static void
en_high_floats_four_outputs (Corner corner)
{
  g_autoptr (Bench) bench = clocked (corner, BIT, 40);
  SimTime off = START + 4 * BIT + NS (90), on = off + 32 * BIT;

  load (bench, US (1), hex ("FF"));
  bench_pulse (bench, "U./EN", off, on - off, LEVEL_HIGH);
  run_cleanly (bench);
  assert_steady (bench, THREE_STATE, off + NS (90), on, "zzzz");
  g_assert_cmpuint (bench_edges (bench, "U./LD", LEVEL_LOW, off, on)->len, ==, 4);
  assert_levels (bench, THREE_STATE, on + NS (90), "1110");
  assert_shares_nets_with_a_reader (corner);
}

static void
ld_marks_the_reload_and_test_stops_it (Corner corner)
{
  g_autoptr (Bench) open = clocked (corner, BIT, 48);
  run_cleanly (open);
  assert_levels (open, "U./TEST", START, "1");
  SimTime transfer = find_transfer (BIT), fall = bench_next (open, "U./LD", LEVEL_LOW, transfer);
  assert_between (fall - transfer, 1, NS (50));
  g_assert_cmpint (count_edges (open, "U./LD", LEVEL_LOW), ==, 6);
  g_assert_cmpstr (sample (open, "U./LD", fall + BIT / 2, BIT, 32), ==, hex ("7F7F7F7F"));

  g_autoptr (Bench) low = clocked (corner, BIT, 48);
  bench_pulse (low, "U./TEST", 0, START + 12 * BIT + NS (150), LEVEL_HIGH);
  load (low, START + 13 * BIT, zeros (8));
  run_cleanly (low);
  assert_steady (low, "U./LD U.BDONE", START + 14 * BIT, TIME_LONGEST, "00");
}

static void
dout_is_unknown_until_a_byte_is_loaded (Corner corner)
{
  for (const char *level = "01"; *level != '\0'; level++) {
    g_autoptr (Bench) bench = clocked (corner, BIT, 64);
    SimTime strobe = START + 24 * BIT + NS (20);
    load (bench, strobe, repeat (*level, 8));
    run_cleanly (bench);
    assert_steady (bench, "U.DOUT", NS (25), strobe, "x");
    assert_steady (bench, "U.DOUT", strobe + 16 * BIT, TIME_LONGEST, repeat (*level, 1));
  }
}

static void
output_delays (Corner corner)
{
  g_autoptr (Bench) bench = clocked (corner, SLOW_BIT, 32);
  SimTime transfer = find_transfer (SLOW_BIT), fall = transfer + SLOW_BIT / 2, strobe = transfer - NS (1700);
  SimTime on = US (50);

  load (bench, US (1), hex ("00"));
  load (bench, strobe, hex ("80"));
  bench_pulse (bench, "U./EN", on - US (1), US (1), LEVEL_HIGH);
  run_cleanly (bench);
  assert_delay (bench, corner, "U.BDONE", LEVEL_LOW, strobe, NS (130));
  assert_delay_range (bench, corner, "U.BDONE", LEVEL_HIGH, transfer, NS (75), NS (180));
  assert_delay (bench, corner, "U.DOUT", LEVEL_HIGH, fall, NS (130));
  assert_delay (bench, corner, "U.DOUT", LEVEL_LOW, fall + SLOW_BIT, NS (130));
  assert_delay (bench, corner, "U./SHFCLK", LEVEL_LOW, transfer, NS (75));
  assert_delay (bench, corner, "U./SHFCLK", LEVEL_HIGH, fall, NS (70));
  assert_delay (bench, corner, "U.SHFCLK", LEVEL_HIGH, transfer, NS (70));
  assert_delay (bench, corner, "U.SHFCLK", LEVEL_LOW, fall, NS (70));
  SimTime reload = bench_next (bench, "U./LD", LEVEL_LOW, START) / SLOW_BIT * SLOW_BIT;
  assert_delay (bench, corner, "U./LD", LEVEL_LOW, reload, NS (50));
  assert_delay (bench, corner, "U.BDONE", LEVEL_HIGH, on, NS (25));
  assert_delay (bench, corner, "U.DOUT", bench_level (bench, "U.DOUT", on - US (1)), on, NS (25));
  assert_delay (bench, corner, "U./SHFCLK", LEVEL_HIGH, on, NS (25));
  assert_delay (bench, corner, "U.SHFCLK", LEVEL_LOW, on, NS (25));
}

static void
input_limits (Corner corner)
{
  assert_rate_limit (idle, corner, "U.WCLK");
  assert_width_limit (idle, corner, "U./DCLK", LEVEL_LOW, NS (50));
  for (int i = 0; i < 8; i++)
    assert_setup_and_hold (idle, corner, TEXT ("U.D%d", i), "U./DCLK", LEVEL_HIGH, NS (30), NS (30));
}

static const Claim claims[] = {
  { "/hdc1100-05/H05-01/dclk-clears-bdone-and-latches-on-its-rise", dclk_clears_bdone_and_latches_on_its_rise },
  { "/hdc1100-05/H05-02/bits-leave-on-wclk-falling-d7-first", bits_leave_on_wclk_falling_d7_first },
  { "/hdc1100-05/H05-03/bdone-rises-on-a-fixed-grid", bdone_rises_on_a_fixed_grid },
  { "/hdc1100-05/H05-04/stream-has-no-gaps", stream_has_no_gaps },
  { "/hdc1100-05/H05-05/unserviced-byte-is-sent-again", unserviced_byte_is_sent_again },
  { "/hdc1100-05/H05-06/byte-is-out-in-8-to-16-clocks", byte_is_out_in_8_to_16_clocks },
  { "/hdc1100-05/H05-07/shift-clocks-copy-wclk", shift_clocks_copy_wclk },
  { "/hdc1100-05/H05-08/en-high-floats-four-outputs", en_high_floats_four_outputs },
  { "/hdc1100-05/H05-09/ld-marks-the-reload-and-test-stops-it", ld_marks_the_reload_and_test_stops_it },
  { "/hdc1100-05/H05-10/dout-is-unknown-until-a-byte-is-loaded", dout_is_unknown_until_a_byte_is_loaded },
  { "/hdc1100-05/H05-11/output-delays", output_delays },
  { "/hdc1100-05/H05-12/input-limits", input_limits },
};

int
main (int argc, char **argv)
{
  static const DataSheet sheet = {
    .type = "hdc1100-05",
    .pins = "<D0 <D1 <D2 <D3 <D4 <D5 <D6 <D7 =/SHFCLK VSS "
            "</DCLK <WCLK >/LD =SHFCLK =DOUT =BDONE <^/TEST NC </EN VCC",
    PART_TABLE (claims),
  };

  return test_data_sheet (argc, argv, &sheet);
}
