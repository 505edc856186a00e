/* The HDC 1100-01 serial-to-parallel converter against its data sheet. */
#include "hdc-support.h"

#define THREE_STATE "U.BDONE U.DOUT U./SHFCLK"
#define BYTE_DELAY NS (110)

static Bench *
idle (Corner corner)
{
  return chip_bench ("hdc1100-01", corner, "U.CLK U.NRZ U./ST", "U.EN U./BCLR");
}

/* CLK rises in the middle of each bit and falls at its end. */
static void
shift_in (Bench *bench, SimTime start, SimTime bit, const char *bits)
{
  send_bits (bench, "U.NRZ", start, bit, bits);
  send_clock (bench, "U.CLK", start + bit - bit / 2, bit, length (bits), LEVEL_HIGH);
}

/* A byte begins at START. */
static Bench *
in_step (Corner corner)
{
  Bench *bench = idle (corner);

  bench_pulse (bench, "U./ST", NS (200), NS (800), LEVEL_HIGH);
  shift_in (bench, NS (400), BIT, "0");
  return bench;
}

static void
clear_bdone (Bench *bench, SimTime time)
{
  bench_pulse (bench, "U./BCLR", time, NS (50), LEVEL_LOW);
}

static Bench *
receiving (Corner corner, SimTime bit, const char *bits)
{
  Bench *bench = in_step (corner);

  clear_bdone (bench, US (1));
  shift_in (bench, START, bit, bits);
  return bench;
}

static void
assert_bytes (Bench *bench, SimTime start, SimTime bit, const char *bits)
{
  g_assert_cmpstr (sample_bytes (bench, "U", start + 8 * bit + BYTE_DELAY, bit, length (bits) / 8), ==, bits);
}

#define assert_first_bdone(bench, fall)                                                                            \
  assert_between (delay_to (bench, "U.BDONE", LEVEL_HIGH, START) + START - (fall), NS (65), BYTE_DELAY)

static void
first_bit_lands_on_d07 (Corner corner)
{
  g_autoptr (Bench) bench = receiving (corner, FASTEST_BIT, every_byte ());
  run_cleanly (bench);
  assert_bytes (bench, START, FASTEST_BIT, every_byte ());

  /* CLK stops low, and then high while NRZ changes. */
  g_autoptr (Bench) stopped = receiving (corner, BIT, "101");
  bench_pulse (stopped, "U.NRZ", MS (10), MS (11), LEVEL_HIGH);
  bench_pulse (stopped, "U.CLK", MS (20), MS (20), LEVEL_HIGH);
  shift_in (stopped, MS (50), BIT, "0010");
  run_cleanly (stopped);
  assert_bytes (stopped, MS (50) - 4 * BIT, BIT, "10110010");
}

static void
st_restarts_the_byte_after_a_full_clock (Corner corner)
{
  const char *byte = hex ("C5");

  for (int offset = 0; offset < 8; offset++) {
    g_autoptr (Bench) bench = receiving (corner, BIT, JOIN (repeat ('1', offset + 1), byte));
    bench_pulse (bench, "U./ST", START + offset * BIT + NS (20), BIT, LEVEL_HIGH);
    run_cleanly (bench);
    assert_first_bdone (bench, START + (offset + 9) * BIT);
    assert_bytes (bench, START + (offset + 1) * BIT, BIT, byte);
  }

  /* One pulse sees no edge of CLK, and the other only a fall. */
  g_autoptr (Bench) unclocked = receiving (corner, SLOW_BIT, byte);
  bench_pulse (unclocked, "U./ST", START + 2 * SLOW_BIT + NS (100), NS (300), LEVEL_HIGH);
  bench_pulse (unclocked, "U./ST", START + 5 * SLOW_BIT - NS (150), NS (300), LEVEL_HIGH);
  run_cleanly (unclocked);
  assert_first_bdone (unclocked, START + 8 * SLOW_BIT);
  assert_bytes (unclocked, START, SLOW_BIT, byte);

  const char *bits = random_bits (1, 40);
  g_autoptr (Bench) held = receiving (corner, BIT, bits);
  bench_set (held, "U./ST", START, LEVEL_HIGH);
  run_cleanly (held);
  assert_steady (held, "U.BDONE", START, TIME_LONGEST, "0");
  g_assert_cmpstr (sample (held, "U.DOUT", START + 8 * BIT + NS (90), BIT, 33), ==, slice (bits, 0, 33));
}

static void
byte_holds_while_the_next_shifts (Corner corner)
{
  const char *bits = hex ("A55AFF00C33C96");
  g_autoptr (Bench) bench = receiving (corner, SLOW_BIT, bits);

  run_cleanly (bench);
  assert_first_bdone (bench, START + 8 * SLOW_BIT);
  for (int first = 0; first < length (bits); first += 8) {
    SimTime fall = START + (first + 8) * SLOW_BIT;
    assert_steady (bench, byte_pins ("U"), fall + BYTE_DELAY, fall + 8 * SLOW_BIT, slice (bits, first, 8));
  }
}

static void
bdone_stays_until_bclr (Corner corner)
{
  const char *bits = hex ("1E87D24B");

  g_autoptr (Bench) never = receiving (corner, BIT, bits);
  run_cleanly (never);
  assert_steady (never, "U.BDONE", START + 8 * BIT + BYTE_DELAY, TIME_LONGEST, "1");
  assert_bytes (never, START, BIT, bits);

  /* Low over the end of the second byte. */
  g_autoptr (Bench) held = receiving (corner, BIT, bits);
  bench_pulse (held, "U./BCLR", START + 12 * BIT, 8 * BIT, LEVEL_LOW);
  run_cleanly (held);
  assert_levels (held, "U.BDONE", START + 12 * BIT, "1");
  assert_steady (held, "U.BDONE", START + 13 * BIT, START + 24 * BIT, "0");
  assert_levels (held, "U.BDONE", START + 25 * BIT, "1");
  assert_bytes (held, START, BIT, bits);
}

static void
bdone_is_unknown_until_cleared (Corner corner)
{
  g_autoptr (Bench) bench = in_step (corner);

  clear_bdone (bench, US (5));
  run_cleanly (bench);
  assert_steady (bench, "U.BDONE", NS (90), US (5), "x");
  assert_steady (bench, "U.BDONE", US (5) + NS (110), TIME_LONGEST, "0");
}

static void
dout_and_shfclk_feed_a_second_chip (Corner corner)
{
  const char *bits = random_bits (2, 256);
  g_autoptr (Bench) bench = receiving (corner, BIT, JOIN (bits, zeros (8)));

  add_byte_reader (bench, "U.DOUT", "U./SHFCLK", START + 8 * BIT + NS (20));
  run_cleanly (bench);
  g_assert_cmpstr (sample (bench, "U.DOUT", START + 8 * BIT + NS (45), BIT, 256), ==, bits);
  g_assert_cmpstr (sample (bench, "U./SHFCLK", START + BIT - NS (5), BIT, 256), ==, zeros (256));
  g_assert_cmpstr (sample (bench, "U./SHFCLK", START + BIT + NS (105), BIT, 256), ==, repeat ('1', 256));
  g_assert_cmpstr (sample_bytes (bench, "BYTES", START + 17 * BIT, BIT, 32), ==, bits);
}

static void
en_low_floats_three_outputs (Corner corner)
{
  g_autoptr (Bench) bench = receiving (corner, BIT, hex ("C365"));
  SimTime off = START + 10 * BIT, on = START + 20 * BIT;

  clear_bdone (bench, START + 9 * BIT);
  bench_pulse (bench, "U.EN", off, on - off, LEVEL_LOW);
  run_cleanly (bench);
  assert_levels (bench, "U.BDONE", off, "0");
  assert_steady (bench, THREE_STATE, off + NS (90), on, "zzz");
  assert_steady (bench, byte_pins ("U"), off, START + 16 * BIT, hex ("C3"));
  assert_steady (bench, byte_pins ("U"), START + 17 * BIT, TIME_LONGEST, hex ("65"));
  assert_steady (bench, THREE_STATE, on + NS (90), TIME_LONGEST, "101");
}

static void
test_low_stops_the_counter (Corner corner)
{
  const char *bits = hex ("1E87D24B");

  g_autoptr (Bench) open = receiving (corner, BIT, bits);
  run_cleanly (open);
  assert_levels (open, "U./TEST", START, "1");
  assert_first_bdone (open, START + 8 * BIT);
  assert_bytes (open, START, BIT, bits);

  g_autoptr (Bench) low = receiving (corner, BIT, bits);
  hold (low, "U./TEST", LEVEL_LOW);
  run_cleanly (low);
  assert_steady (low, "U.BDONE", START, TIME_LONGEST, "0");
}

static void
output_delays (Corner corner)
{
  g_autoptr (Bench) bench = receiving (corner, SLOW_BIT, hex ("5A5A"));
  SimTime byte_end = START + 8 * SLOW_BIT, rise = byte_end + SLOW_BIT / 2, off = US (30), on = US (31);

  clear_bdone (bench, rise);
  bench_pulse (bench, "U.EN", off, on - off, LEVEL_LOW);
  run_cleanly (bench);
  assert_delay_range (bench, corner, "U.BDONE", LEVEL_HIGH, byte_end, NS (65), NS (110));
  assert_levels (bench, byte_pins ("U"), bench_next (bench, "U.BDONE", LEVEL_HIGH, byte_end), hex ("5A"));
  assert_delay (bench, corner, "U.BDONE", LEVEL_LOW, rise, NS (110));
  assert_delay (bench, corner, "U./SHFCLK", LEVEL_LOW, rise, NS (90));
  assert_delay (bench, corner, "U./SHFCLK", LEVEL_HIGH, byte_end, NS (100));
  SimTime shift = bench_next (bench, "U./SHFCLK", LEVEL_LOW, rise);
  assert_delay (bench, corner, "U.DOUT", LEVEL_HIGH, shift, NS (55));
  assert_delay (bench, corner, "U.DOUT", LEVEL_LOW, shift + SLOW_BIT, NS (55));
  assert_between (delay_to (bench, "U.DOUT", LEVEL_Z, off), 1, NS (90));
  assert_delay (bench, corner, "U.DOUT", LEVEL_LOW, on, NS (90));
}

static void
input_limits (Corner corner)
{
  /* CLK is high from 0 to 100 ns. /ST may fall with either edge, as both its times have a minimum of 0. */
  static const struct {
    int ns;
    guint64 reports;
  } st_falls[] = { { -1, 0 }, { 0, 0 }, { 1, 1 }, { 99, 1 }, { 100, 0 }, { 101, 0 } };

  assert_rate_limit (idle, corner, "U.CLK");
  assert_setup_and_hold (idle, corner, "U.NRZ", "U.CLK", LEVEL_HIGH, NS (15), NS (25));
  assert_width_limit (idle, corner, "U./BCLR", LEVEL_LOW, NS (50));
  assert_width_limit (idle, corner, "U./ST", LEVEL_HIGH, NS (200));
  for (size_t i = 0; i < G_N_ELEMENTS (st_falls); i++) {
    g_autoptr (Bench) bench = idle (corner);
    g_test_message ("/ST falls at %d ns", st_falls[i].ns);
    bench_pulse (bench, "U.CLK", START, NS (100), LEVEL_HIGH);
    bench_pulse (bench, "U./ST", START - US (1), US (1) + NS (st_falls[i].ns), LEVEL_HIGH);
    run (bench);
    g_assert_cmpuint (bench_reports (bench, "U./ST"), ==, st_falls[i].reports);
    g_assert_cmpuint (bench_reports (bench, NULL), ==, st_falls[i].reports);
  }
}

static const Claim claims[] = {
  { "/hdc1100-01/H01-01/first-bit-lands-on-d07", first_bit_lands_on_d07 },
  { "/hdc1100-01/H01-02/st-restarts-the-byte-after-a-full-clock", st_restarts_the_byte_after_a_full_clock },
  { "/hdc1100-01/H01-03/byte-holds-while-the-next-shifts", byte_holds_while_the_next_shifts },
  { "/hdc1100-01/H01-04/bdone-stays-until-bclr", bdone_stays_until_bclr },
  { "/hdc1100-01/H01-05/bdone-is-unknown-until-cleared", bdone_is_unknown_until_cleared },
  { "/hdc1100-01/H01-06/dout-and-shfclk-feed-a-second-chip", dout_and_shfclk_feed_a_second_chip },
  { "/hdc1100-01/H01-07/en-low-floats-three-outputs", en_low_floats_three_outputs },
  { "/hdc1100-01/H01-08/test-low-stops-the-counter", test_low_stops_the_counter },
  { "/hdc1100-01/H01-09/output-delays", output_delays },
  { "/hdc1100-01/H01-10/input-limits", input_limits },
};

int
main (int argc, char **argv)
{
  static const DataSheet sheet = {
    .type = "hdc1100-01",
    .pins = "<CLK NC </BCLR <^/TEST >D00 >D01 >D02 >D03 >D04 VSS "
            ">D05 >D06 >D07 =/SHFCLK =BDONE =DOUT </ST <NRZ <EN VCC",
    PART_TABLE (claims),
  };

  return test_data_sheet (argc, argv, &sheet);
}
