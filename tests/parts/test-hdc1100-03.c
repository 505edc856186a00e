/* The HDC 1100-03 address mark detector against its data sheet. */
#include "hdc-support.h"

#define MARK hex ("4489")
#define PLAIN_A1 hex ("44A9")
#define DETECT "U.AMDET U./AMDET"

/* The pins that take each half of a bit. */
typedef struct {
  const char *clocks, *clock_strobe, *data, *data_strobe;
} Wiring;

static const Wiring straight = { "U./CLKIN", "U.RCLK", "U./DIN", "U./RCLK" };

static Bench *
idle (Corner corner)
{
  return chip_bench ("hdc1100-03", corner, "U.RCLK U./RCLK U.CP", "U./DIN U./CLKIN U./RST U.ENDET");
}

/* When the strobes fall, for a stream that begins at START. */

static SimTime
clock_edge (int index, SimTime bit)
{
  return START + index * bit;
}

static SimTime
data_edge (int index, SimTime bit)
{
  return clock_edge (index, bit) + bit / 2;
}

/* Each input is valid for just its setup and hold times, and has the opposite level on either side. */
static void
feed_through (Bench *bench, const Wiring *wiring, SimTime start, SimTime bit, const char *cells)
{
  int count = length (cells);

  for (int i = 0; i < count; i++) {
    const char *pin = i % 2 == 0 ? wiring->clocks : wiring->data;
    SimTime edge = start + i / 2 * bit + i % 2 * (bit / 2);
    Level level = level_of (cells[i] == '0');
    bench_set (bench, pin, edge - NS (50), level_not (level));
    bench_pulse (bench, pin, edge - NS (40), NS (50), level);
  }
  send_clock (bench, wiring->clock_strobe, start - bit / 2, bit, count / 2, LEVEL_HIGH);
  send_clock (bench, wiring->data_strobe, start, bit, count / 2, LEVEL_HIGH);
}

static Bench *
reading (Corner corner, SimTime bit, const char *cells)
{
  Bench *bench = idle (corner);

  bench_pulse (bench, "U.ENDET", 0, US (1), LEVEL_LOW);
  feed_through (bench, &straight, START, bit, cells);
  return bench;
}

/* The 16 cells of `mark` as bits 8 to 15, between zeros and `field`. */
static const char *
record (const char *mark, const char *field)
{
  return JOIN (mfm_cells (zeros (8)), mark, mfm_cells (JOIN ("1", field)) + 2);
}

static bool
detects (Corner corner, const char *cells)
{
  g_autoptr (Bench) bench = reading (corner, BIT, cells);

  run_cleanly (bench);
  return !g_str_equal (levels_over (bench, DETECT, START, TIME_LONGEST), "01");
}

static void
endet_low_holds_everything_still (Corner corner)
{
  const char *cells = record (MARK, hex ("FE00"));

  g_autoptr (Bench) off = reading (corner, BIT, cells);
  bench_set (off, "U.ENDET", US (1), LEVEL_LOW);
  run_cleanly (off);
  assert_steady (off, DETECT " U./DOUT U.DCLK", NS (200), TIME_LONGEST, "0110");

  /* ENDET rises in the middle of the mark, or dips there between two edges. */
  for (int dips = 0; dips <= 1; dips++) {
    g_autoptr (Bench) bench = reading (corner, SLOW_BIT, cells);
    SimTime rise = clock_edge (12, SLOW_BIT) - NS (100), fall = dips ? rise - NS (300) : US (1);
    bench_pulse (bench, "U.ENDET", fall, rise - fall, LEVEL_LOW);
    run_cleanly (bench);
    assert_steady (bench, DETECT " U.DCLK", START, TIME_LONGEST, "010");
  }
  g_assert_true (detects (corner, cells));
}

static void
each_input_shifts_on_its_own_clock (Corner corner)
{
  static const Wiring crossed[] = { { "U./CLKIN", "U./RCLK", "U./DIN", "U.RCLK" },
                                    { "U./DIN", "U.RCLK", "U./CLKIN", "U./RCLK" },
                                    { "U./DIN", "U./RCLK", "U./CLKIN", "U.RCLK" } };
  const char *cells = record (MARK, zeros (16));

  g_assert_true (detects (corner, cells));
  for (size_t i = 0; i < G_N_ELEMENTS (crossed); i++) {
    g_autoptr (Bench) bench = idle (corner);
    bench_pulse (bench, "U.ENDET", 0, US (1), LEVEL_LOW);
    feed_through (bench, &crossed[i], START, BIT, cells);
    run_cleanly (bench);
    assert_steady (bench, DETECT, START, TIME_LONGEST, "01");
  }
}

static void
dout_is_din_eight_bits_later (Corner corner)
{
  const char *bits = random_bits (3, 1000);
  g_autoptr (Bench) bench = reading (corner, FASTEST_BIT, mfm_cells (JOIN (bits, zeros (8))));

  run_cleanly (bench);
  g_assert_cmpstr (sample (bench, "U./DOUT", data_edge (8, FASTEST_BIT), FASTEST_BIT, 1000), ==, invert (bits));
}

static void
mark_is_found_at_any_bit (Corner corner)
{
  for (int extra = 0; extra < 16; extra++) {
    g_autoptr (Bench) bench = reading (corner, BIT, JOIN (mfm_cells (random_bits (4, extra)), MARK));
    SimTime last = data_edge (extra + 7, BIT);
    run_cleanly (bench);
    assert_steady (bench, DETECT, START, last, "01");
    assert_steady (bench, DETECT, last + NS (125), TIME_LONGEST, "10");
  }
}

static void
nothing_else_is_a_mark (Corner corner)
{
  g_assert_false (detects (corner, record (PLAIN_A1, zeros (16))));
  for (int cell = 0; cell < 16; cell++)
    g_assert_false (detects (corner, record (flip (MARK, cell, "1"), zeros (16))));
  /* The long stream tests logic and not delays, so one corner is enough. */
  if (corner == CORNER_TYP)
    g_assert_false (detects (corner, mfm_cells (random_bits (5, 100000))));
}

static void
detection_latches_until_endet_falls (Corner corner)
{
  const char *first = JOIN (record (MARK, random_bits (6, 512 * 8)), record (MARK, zeros (16)));
  g_autoptr (Bench) bench = reading (corner, BIT, JOIN (first, record (MARK, zeros (8))));
  int again = length (first) / 2;
  SimTime fall = clock_edge (again - 4, BIT) + NS (20);

  bench_pulse (bench, "U.ENDET", fall, 2 * BIT, LEVEL_LOW);
  run_cleanly (bench);
  assert_steady (bench, DETECT, data_edge (16, BIT), fall, "10");
  assert_steady (bench, DETECT " U.DCLK", fall + BIT, data_edge (again + 15, BIT), "010");
  assert_steady (bench, DETECT, data_edge (again + 16, BIT), TIME_LONGEST, "10");
}

/* The -01 clears its counter only while it is clocked, so a first record passes with its /ST high. */
static void
assert_chain_reads (Corner corner, const char *field, const char *crcok)
{
  const char *first = record (MARK, zeros (16));
  g_autoptr (Bench) bench = reading (corner, BIT, JOIN (first, record (MARK, JOIN (field + 8, zeros (10)))));
  int mark_end = length (first) / 2 + 16;
  SimTime between = data_edge (mark_end - 23, BIT) + NS (20); /* so that no pulse of DCLK is cut short */

  bench_pulse (bench, "U.ENDET", between, 4 * BIT, LEVEL_LOW);
  add_byte_reader (bench, "U./DOUT CRC./DIN", "U.DCLK CRC.SHFCLK", between + 2 * BIT);
  bench_part (bench, "CRC", "hdc1100-04", NULL);
  hold (bench, "CRC./CRCIZ CRC.DOCE", LEVEL_HIGH);
  bench_pulse (bench, "CRC.DOCK", US (1), BIT, LEVEL_HIGH);
  bench_pulse (bench, "CRC./CRCIZ", between + 2 * BIT, BIT, LEVEL_LOW);
  run_cleanly (bench);
  g_assert_cmpstr (sample_bytes (bench, "BYTES", clock_edge (mark_end + 9, BIT), BIT, length (field) / 8), ==,
                   invert (field));
  assert_levels (bench, "CRC.CRCOK", clock_edge (mark_end + length (field), BIT) + NS (120 + 85), crcok);
}

static void
dclk_delivers_the_mark_and_its_field (Corner corner)
{
  const char *field = with_crc (JOIN (hex ("A1F8"), random_bits (7, 128)));
  g_autoptr (Bench) bench = reading (corner, BIT, record (MARK, JOIN (field + 8, zeros (8))));

  run_cleanly (bench);
  assert_steady (bench, "U.DCLK", NS (200), bench_next (bench, "U.AMDET", LEVEL_HIGH, START), "0");
  const GArray *rises = bench_edges (bench, "U.DCLK", LEVEL_HIGH, 0, TIME_LONGEST);
  SimTime first = bench_next (bench, "U.DCLK", LEVEL_HIGH, START);
  g_assert_cmpint ((int) rises->len, ==, length (field));
  for (guint i = 0; i < rises->len; i++)
    g_assert_cmpint (g_array_index (rises, SimTime, i), ==, first + i * BIT);
  g_assert_cmpstr (sample (bench, "U./DOUT", first, BIT, length (field)), ==, invert (field));

  assert_chain_reads (corner, field, "1");
  assert_chain_reads (corner, flip (field, 40, "1"), "0");
}

static void
assert_test_pulse (Bench *bench, const char *pin, bool pulses, SimTime edge)
{
  g_assert_cmpint (count_edges (bench, pin, LEVEL_LOW), ==, pulses);
  assert_steady (bench, pin, START, edge, "1");
  assert_levels (bench, pin, edge + SLOW_BIT / 4, pulses ? "0" : "1");
  assert_steady (bench, pin, edge + SLOW_BIT * 5 / 4, TIME_LONGEST, "1");
}

static void
test_pins_pulse_on_their_own_half (Corner corner)
{
  static const struct {
    const char *cells;
    bool data_a1, clock_0a;
  } cases[] = { { "44A9", true, false }, { "5489", false, true }, { "4489", true, true } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Bench) bench = reading (corner, SLOW_BIT, record (hex (cases[i].cells), zeros (16)));
    run_cleanly (bench);
    assert_test_pulse (bench, "U./TEST1", cases[i].data_a1, data_edge (15, SLOW_BIT));
    assert_test_pulse (bench, "U./TEST2", cases[i].clock_0a, clock_edge (15, SLOW_BIT));
  }
}

static void
spare_flip_flop_stands_alone (Corner corner)
{
  for (Level endet = LEVEL_LOW; endet <= LEVEL_HIGH; endet++) {
    g_autoptr (Bench) bench = idle (corner);
    hold (bench, "U.ENDET", endet);
    send_bits (bench, "U.CP", START, SLOW_BIT, "0001011110001101");
    send_bits (bench, "U./RST", START, SLOW_BIT, "1011111011100111");
    run_cleanly (bench);
    g_assert_cmpstr (sample (bench, "U./QOUT", START + SLOW_BIT / 2, SLOW_BIT, 16), ==, "x110000111111110");
  }
}

static void
output_delays (Corner corner)
{
  const char *cells = record (MARK, zeros (16));
  g_autoptr (Bench) bench = reading (corner, SLOW_BIT, cells);
  SimTime found = data_edge (15, SLOW_BIT), end = US (50);

  bench_set (bench, "U.ENDET", end, LEVEL_LOW);
  bench_pulse (bench, "U.CP", US (1), BIT, LEVEL_HIGH);
  bench_pulse (bench, "U./RST", US (2), BIT, LEVEL_LOW);
  bench_pulse (bench, "U.CP", US (3), BIT, LEVEL_HIGH);
  run_cleanly (bench);
  assert_delay (bench, corner, "U.AMDET", LEVEL_HIGH, found, NS (115));
  assert_delay (bench, corner, "U./AMDET", LEVEL_LOW, found, NS (125));
  assert_delay (bench, corner, "U./DOUT", LEVEL_LOW, found, NS (135));
  assert_delay (bench, corner, "U./DOUT", LEVEL_HIGH, found + SLOW_BIT, NS (135));
  assert_delay (bench, corner, "U.DCLK", LEVEL_HIGH, clock_edge (16, SLOW_BIT), NS (120));
  assert_delay (bench, corner, "U.AMDET", LEVEL_LOW, end, NS (130));
  assert_delay (bench, corner, "U./QOUT", LEVEL_HIGH, US (2), NS (110));
  assert_delay (bench, corner, "U./QOUT", LEVEL_LOW, US (3), NS (106));

  /* This one includes half a bit, so it holds at the rated speed. */
  g_autoptr (Bench) rated = reading (corner, BIT, cells);
  run_cleanly (rated);
  assert_between (delay_to (rated, "U.DCLK", LEVEL_HIGH, bench_next (rated, "U./DOUT", LEVEL_LOW, START)), 1,
                  NS (110));
}

static void
input_limits (Corner corner)
{
  assert_rate_limit (idle, corner, "U.RCLK");
  assert_rate_limit (idle, corner, "U./RCLK");
  assert_setup_and_hold (idle, corner, "U./DIN", "U./RCLK", LEVEL_LOW, NS (40), NS (10));
  assert_setup_and_hold (idle, corner, "U./CLKIN", "U.RCLK", LEVEL_LOW, NS (40), NS (10));
  assert_width_limit (idle, corner, "U./RST", LEVEL_LOW, NS (50));
  assert_width_limit (idle, corner, "U.CP", LEVEL_HIGH, NS (90));
}

static const Claim claims[] = {
  { "/hdc1100-03/H03-01/endet-low-holds-everything-still", endet_low_holds_everything_still },
  { "/hdc1100-03/H03-02/each-input-shifts-on-its-own-clock", each_input_shifts_on_its_own_clock },
  { "/hdc1100-03/H03-03/dout-is-din-eight-bits-later", dout_is_din_eight_bits_later },
  { "/hdc1100-03/H03-04/mark-is-found-at-any-bit", mark_is_found_at_any_bit },
  { "/hdc1100-03/H03-05/nothing-else-is-a-mark", nothing_else_is_a_mark },
  { "/hdc1100-03/H03-06/detection-latches-until-endet-falls", detection_latches_until_endet_falls },
  { "/hdc1100-03/H03-07/dclk-delivers-the-mark-and-its-field", dclk_delivers_the_mark_and_its_field },
  { "/hdc1100-03/H03-08/test-pins-pulse-on-their-own-half", test_pins_pulse_on_their_own_half },
  { "/hdc1100-03/H03-09/spare-flip-flop-stands-alone", spare_flip_flop_stands_alone },
  { "/hdc1100-03/H03-10/output-delays", output_delays },
  { "/hdc1100-03/H03-11/input-limits", input_limits },
};

int
main (int argc, char **argv)
{
  static const DataSheet sheet = {
    .type = "hdc1100-03",
    .pins = "</RCLK </DIN <RCLK </CLKIN >/DOUT NC NC >/TEST1 <ENDET VSS "
            ">/TEST2 >DCLK NC >/QOUT >/AMDET >AMDET NC <CP </RST VCC",
    PART_TABLE (claims),
  };

  return test_data_sheet (argc, argv, &sheet);
}
