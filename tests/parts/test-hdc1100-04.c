/* The HDC 1100-04 CRC generator and checker against its data sheet. */
#include "hdc-support.h"

#define HEADER hex ("A1FE00000802")
#define VERDICT "U.CRCOK U./CRCOK"
#define LAG NS (10) /* of /DIN and DOCK behind the fall of SHFCLK */

static Bench *
idle (Corner corner)
{
  Bench *bench = chip_bench ("hdc1100-04", corner, "U.SHFCLK U.DOCK U.WCLK", "U./DIN U.DOCE U./CRCIZ");

  bench_pulse (bench, "U./CRCIZ", NS (100), NS (90), LEVEL_LOW);
  return bench;
}

static void
dock_falls (Bench *bench, SimTime time)
{
  bench_pulse (bench, "U.DOCK", time - NS (100), NS (100), LEVEL_HIGH);
}

/* SHFCLK rises in the middle of each bit and falls at its end. */
static void
shift_in (Bench *bench, SimTime start, const char *bits)
{
  send_bits (bench, "U./DIN", start + LAG, BIT, invert (JOIN (bits, "0")));
  send_clock (bench, "U.SHFCLK", start + BIT / 2, BIT, length (bits), LEVEL_HIGH);
}

static void
read_field (Bench *bench, SimTime start, const char *bits)
{
  bench_set (bench, "U.DOCE", start - NS (600), LEVEL_HIGH);
  dock_falls (bench, start - NS (400));
  bench_pulse (bench, "U./CRCIZ", start - NS (300), NS (90), LEVEL_LOW);
  shift_in (bench, start, bits);
}

/* DOCE falls in the last byte of `data`, and `tail` goes in while the check word comes out. */
static void
write_field (Bench *bench, SimTime start, const char *data, const char *tail, SimTime dock_lag)
{
  int count = length (data);

  read_field (bench, start, JOIN (data, tail));
  for (int i = count % 8; i <= count + length (tail); i += 8)
    dock_falls (bench, start + i * BIT + dock_lag);
  bench_set (bench, "U.DOCE", start + (count - 4) * BIT + NS (50), LEVEL_LOW);
}

static const char *
written (Bench *bench, SimTime start, int count)
{
  const char *levels = sample (bench, "U./DOUT", start + BIT, BIT, count);

  g_assert_cmpint ((int) strspn (levels, "01"), ==, count);
  return invert (levels);
}

static const char *
write_alone (Corner corner, const char *data, const char *tail, SimTime dock_lag)
{
  g_autoptr (Bench) bench = idle (corner);

  write_field (bench, START, data, tail, dock_lag);
  run_cleanly (bench);
  return written (bench, START, length (data) + length (tail));
}

/* The rise of SHFCLK that follows `bits`. */
static SimTime
rise_after (SimTime start, const char *bits)
{
  return start + length (bits) * BIT + BIT / 2;
}

static void
crciz_starts_afresh (Corner corner)
{
  g_autoptr (Bench) bench = idle (corner);
  SimTime second = US (20), third = US (30), reset = second + 20 * BIT + NS (50);

  read_field (bench, START, JOIN (with_crc (HEADER), zeros (2)));
  read_field (bench, second, slice (HEADER, 0, 20));
  /* Ones that arrive while /CRCIZ is low start nothing. */
  bench_pulse (bench, "U./CRCIZ", reset, third - NS (210) - reset, LEVEL_LOW);
  shift_in (bench, reset + BIT, hex ("B7"));
  write_field (bench, third, HEADER, zeros (16), LAG);
  run_cleanly (bench);
  assert_levels (bench, "U.SKPCLK " VERDICT, second - NS (300), "010");
  assert_levels (bench, "U.SKPCLK " VERDICT, second, "101");
  assert_levels (bench, "U.SKPCLK", reset, "0");
  assert_steady (bench, "U.SKPCLK " VERDICT, reset + NS (120), third, "101");
  g_assert_cmpstr (written (bench, third, 64), ==, JOIN (HEADER, hex ("F38D")));
}

static void
first_one_starts_the_crc (Corner corner)
{
  static const int leads[] = { 0, 1, 13, 100 };

  for (size_t i = 0; i < G_N_ELEMENTS (leads); i++) {
    const char *data = JOIN (zeros (leads[i]), HEADER);
    g_assert_cmpstr (write_alone (corner, data, zeros (16), LAG), ==, JOIN (data, hex ("F38D")));
  }

  g_autoptr (Bench) stopped = idle (corner);
  bench_pulse (stopped, "U./DIN", START, NS (50), LEVEL_LOW);
  run_cleanly (stopped);
  assert_steady (stopped, "U.SKPCLK", NS (220), START, "1");
  assert_steady (stopped, "U.SKPCLK", START + NS (120), TIME_LONGEST, "0");
}

static void
check_word_is_ccitt_16 (Corner corner)
{
  const char *const vectors[][2] = { { hex ("A1"), "443B" },
                                     { HEADER, "F38D" },
                                     { hex ("A1FE002001"), "BAE9" },
                                     { JOIN (hex ("A1F8"), zeros (512 * 8)), "5D75" } };
  const char *random = JOIN ("1", random_bits (8, 511));

  for (size_t i = 0; i < G_N_ELEMENTS (vectors); i++) {
    const char *field = JOIN (vectors[i][0], hex (vectors[i][1]));
    g_assert_cmpstr (with_crc (vectors[i][0]), ==, field);
    g_assert_cmpstr (write_alone (corner, vectors[i][0], zeros (16), LAG), ==, field);
  }
  g_assert_cmpstr (write_alone (corner, random, zeros (16), LAG), ==, with_crc (random));
}

static void
dout_follows_din_unclocked (Corner corner)
{
  const char *bits = random_bits (9, 64);
  g_autoptr (Bench) bench = idle (corner);

  dock_falls (bench, US (1));
  send_bits (bench, "U./DIN", START, NS (70), bits);
  run_cleanly (bench);
  assert_steady (bench, "U./CWE", START, TIME_LONGEST, "1");
  g_assert_cmpstr (sample (bench, "U./DOUT", START + NS (105), NS (70), 64), ==, bits);
}

static void
doce_is_taken_on_dock_falling (Corner corner)
{
  SimTime opening = START + 8 * BIT, closing = START + 16 * BIT;

  for (SimTime fall = opening + NS (40); fall <= closing - NS (20); fall += NS (140)) {
    g_autoptr (Bench) bench = idle (corner);
    shift_in (bench, START, hex ("A1FE0000"));
    dock_falls (bench, opening);
    dock_falls (bench, closing);
    bench_set (bench, "U.DOCE", fall, LEVEL_LOW);
    bench_set (bench, "U.DOCE", US (20), LEVEL_HIGH);
    dock_falls (bench, US (30));
    run_cleanly (bench);
    assert_steady (bench, "U./CWE U./DOUT", 0, opening, "xx");
    assert_steady (bench, "U./CWE", opening + NS (120), closing, "1");
    assert_steady (bench, "U./CWE", closing + NS (120), US (30), "0");
    assert_steady (bench, "U./CWE", US (30) + NS (120), TIME_LONGEST, "1");
  }
}

static void
check_word_follows_the_data_then_zeros (Corner corner)
{
  const char *const tails[] = { zeros (48), repeat ('1', 48), random_bits (10, 48) };

  for (size_t i = 0; i < G_N_ELEMENTS (tails); i++)
    for (SimTime dock_lag = 0; dock_lag <= LAG; dock_lag += LAG)
      g_assert_cmpstr (write_alone (corner, HEADER, tails[i], dock_lag), ==,
                       JOIN (HEADER, hex ("F38D"), zeros (32)));
}

/* The error in a check word that leaves only one bit of the remainder set: that bit, divided by x^16. */
static const char *
faintest_error (int bit)
{
  unsigned error = 1U << bit;

  for (int i = 0; i < 16; i++)
    error = ((error & 1) != 0 ? error ^ 0x11021 : error) >> 1;
  return binary (error, 16);
}

static void
only_a_good_field_sets_crcok (Corner corner)
{
  enum { BITS = 64, BURSTS = 60, FIELDS = 1 + BITS + BURSTS + 16 };

  const char *good = write_alone (corner, HEADER, zeros (16), LAG);
  g_autoptr (Bench) bench = idle (corner);
  g_autoptr (GRand) random = g_rand_new_with_seed (11);
  SimTime slot = US (20), rise = rise_after (START, good);

  read_field (bench, START, JOIN (good, "0"));
  for (int i = 0; i < BITS + BURSTS; i++) {
    const char *error = i < BITS ? "1" : JOIN ("1", random_bits ((guint32) i, i % 15), "1");
    int first = i < BITS ? i : g_rand_int_range (random, 1, BITS - length (error) + 1);
    read_field (bench, START + (i + 1) * slot, JOIN (flip (good, first, error), "0"));
  }
  for (int i = 0; i < 16; i++)
    read_field (bench, START + (FIELDS - 16 + i) * slot, JOIN (flip (good, BITS - 16, faintest_error (i)), "0"));
  run_cleanly (bench);
  assert_steady (bench, VERDICT, START, rise, "01");
  g_assert_cmpstr (sample (bench, "U.CRCOK", rise + NS (90), slot, FIELDS), ==, JOIN ("1", zeros (FIELDS - 1)));
  g_assert_cmpstr (sample (bench, "U./CRCOK", rise + NS (90), slot, FIELDS), ==,
                   JOIN ("0", repeat ('1', FIELDS - 1)));
}

static void
crcok_holds_only_through_zeros (Corner corner)
{
  const char *good = with_crc (HEADER), *padded = JOIN (good, zeros (64));
  SimTime end = rise_after (START, padded);

  for (int by_crciz = 0; by_crciz <= 1; by_crciz++) {
    g_autoptr (Bench) bench = idle (corner);
    read_field (bench, START, JOIN (padded, by_crciz ? "0" : "1", zeros (32)));
    if (by_crciz)
      bench_pulse (bench, "U./CRCIZ", end + NS (5), NS (90), LEVEL_LOW);
    run_cleanly (bench);
    assert_steady (bench, VERDICT, rise_after (START, good) + NS (90), end - BIT / 2, "10");
    assert_steady (bench, VERDICT, end + BIT + NS (90), TIME_LONGEST, "01");
  }
}

static void
timclk_is_wclk_over_16 (Corner corner)
{
  const SimTime period = NS (330);
  g_autoptr (Bench) alone = idle (corner);
  g_autoptr (Bench) busy = idle (corner);

  send_clock (alone, "U.WCLK", US (1), period, 16 * 5, LEVEL_HIGH);
  send_clock (busy, "U.WCLK", US (1), period, 16 * 5, LEVEL_HIGH);
  write_field (busy, US (5), HEADER, zeros (16), LAG);
  run_cleanly (alone);
  run_cleanly (busy);
  for (Level level = LEVEL_LOW; level <= LEVEL_HIGH; level++) {
    const GArray *edges = bench_edges (alone, "U.TIMCLK", level, 0, TIME_LONGEST);
    g_assert_cmpuint (edges->len, ==, 5);
    assert_between ((g_array_index (edges, SimTime, 0) - US (1)) % period, 1, NS (95));
    for (guint i = 1; i < edges->len; i++)
      g_assert_cmpint (g_array_index (edges, SimTime, i) - g_array_index (edges, SimTime, i - 1), ==, 16 * period);
  }
  g_assert_cmpstr (bench_changes (busy, "U.TIMCLK"), ==, bench_changes (alone, "U.TIMCLK"));
  g_assert_cmpstr (written (busy, US (5), 64), ==, with_crc (HEADER));
  g_assert_cmpstr (write_alone (corner, HEADER, zeros (16), LAG), ==, with_crc (HEADER));
}

static void
output_delays (Corner corner)
{
  const char *good = with_crc (HEADER);
  g_autoptr (Bench) bench = idle (corner);
  SimTime second = US (30), closing = second + length (HEADER) * BIT + LAG;

  read_field (bench, START, JOIN (good, "0"));
  write_field (bench, second, HEADER, zeros (16), LAG);
  read_field (bench, US (60), "0");
  send_clock (bench, "U.WCLK", SLOW_BIT, SLOW_BIT, 16, LEVEL_HIGH);
  run_cleanly (bench);
  assert_delay (bench, corner, "U.TIMCLK", LEVEL_HIGH, 8 * SLOW_BIT, NS (85));
  assert_delay (bench, corner, "U.TIMCLK", LEVEL_LOW, 16 * SLOW_BIT, NS (95));
  assert_delay (bench, corner, "U.SKPCLK", LEVEL_HIGH, second - NS (300), NS (120));
  assert_delay (bench, corner, "U.SKPCLK", LEVEL_LOW, START + LAG, NS (120));
  assert_delay (bench, corner, "U./DOUT", LEVEL_LOW, START + LAG, NS (105));
  assert_delay (bench, corner, "U./DOUT", LEVEL_HIGH, START + BIT + LAG, NS (105));
  assert_delay (bench, corner, "U./DOUT", LEVEL_HIGH, closing - LAG + 4 * BIT, NS (105)); /* the first 0 of F38D */
  assert_delay (bench, corner, "U./CWE", LEVEL_LOW, closing, NS (120));
  assert_delay (bench, corner, "U./CWE", LEVEL_HIGH, US (60) - NS (400), NS (120));
  assert_delay (bench, corner, "U.CRCOK", LEVEL_HIGH, rise_after (START, good), NS (85));
  assert_delay (bench, corner, "U./CRCOK", LEVEL_LOW, rise_after (START, good), NS (90));
}

static void
input_limits (Corner corner)
{
  assert_rate_limit (idle, corner, "U.SHFCLK");
  assert_width_limit (idle, corner, "U./CRCIZ", LEVEL_LOW, NS (90));
  assert_setup_and_hold (idle, corner, "U.DOCE", "U.DOCK", LEVEL_LOW, NS (20), NS (40));
  assert_width_limit (idle, corner, "U./DIN", LEVEL_LOW, NS (50));

  /* Only the pulse that clears SKPCLK has a least width. */
  g_autoptr (Bench) later = idle (corner);
  bench_pulse (later, "U./DIN", START, NS (50), LEVEL_LOW);
  bench_pulse (later, "U./DIN", START + BIT, NS (20), LEVEL_LOW);
  run_cleanly (later);

  /* DOCE falls in the last byte, and rises two byte times later. */
  for (int miss = 0; miss <= 1; miss++) {
    g_autoptr (Bench) bench = idle (corner);
    write_field (bench, START, HEADER, zeros (32), LAG);
    bench_set (bench, "U.DOCE", START + (length (HEADER) - 4 + 16) * BIT + NS (50 - miss), LEVEL_HIGH);
    assert_verdict (bench, DIAGNOSTIC_WIDTH, "U.DOCE", miss);
  }
}

static const Claim claims[] = {
  { "/hdc1100-04/H04-01/crciz-starts-afresh", crciz_starts_afresh },
  { "/hdc1100-04/H04-02/first-one-starts-the-crc", first_one_starts_the_crc },
  { "/hdc1100-04/H04-03/check-word-is-ccitt-16", check_word_is_ccitt_16 },
  { "/hdc1100-04/H04-04/dout-follows-din-unclocked", dout_follows_din_unclocked },
  { "/hdc1100-04/H04-05/doce-is-taken-on-dock-falling", doce_is_taken_on_dock_falling },
  { "/hdc1100-04/H04-06/check-word-follows-the-data-then-zeros", check_word_follows_the_data_then_zeros },
  { "/hdc1100-04/H04-07/only-a-good-field-sets-crcok", only_a_good_field_sets_crcok },
  { "/hdc1100-04/H04-08/crcok-holds-only-through-zeros", crcok_holds_only_through_zeros },
  { "/hdc1100-04/H04-09/timclk-is-wclk-over-16", timclk_is_wclk_over_16 },
  { "/hdc1100-04/H04-10/output-delays", output_delays },
  { "/hdc1100-04/H04-11/input-limits", input_limits },
};

int
main (int argc, char **argv)
{
  static const DataSheet sheet = {
    .type = "hdc1100-04",
    .pins = "</DIN <DOCK <SHFCLK NC NC >/CWE <DOCE </CRCIZ NC VSS "
            ">/DOUT >SKPCLK >CRCOK <WCLK >TIMCLK >/CRCOK NC NC NC VCC",
    PART_TABLE (claims),
  };

  return test_data_sheet (argc, argv, &sheet);
}
