#include "coding/track-image.h"
#include "support/bench.h"

#define CELL NS (100)
#define TEXT "Through the encoder and decoder"

/* FM or MFM, with three sectors of 32 bytes and the given header, data and deleted marks. */
static char *
clocked_layout (const char *encoding, const char *header, const char *data, const char *deleted)
{
  return g_strdelimit (
    g_strdup_printf ("{'format': 1, 'name': 'mine', 'encoding': '%s', 'bit-rate': '5 Mbit/s', 'rpm': 3600,"
                     " 'sectors': {'count': 3, 'first': 1, 'size': 32},"
                     " 'header': {'forms': [{'mark': {'cells': '%s'}, 'bytes': ['FE', 's7-0']}], 'pad': 3,"
                     "  'check': {'width': 16, 'polynomial': '1021', 'preset': 'FFFF'}},"
                     " 'data': {'forms': [{'mark': {'cells': '%s'}, 'bytes': ['FB']},"
                     "  {'mark': {'cells': '%s'}, 'bytes': ['F8'], 'deleted': true}], 'pad': 3, 'gap': 8,"
                     "  'check': {'width': 16, 'polynomial': '1021', 'preset': 'FFFF'}}}",
                     encoding, header, data, deleted),
    "'", '"');
}

static void
join (Bench *bench, const char *first, const char *second, const char *names)
{
  g_auto (GStrv) each = g_strsplit (names, " ", -1);

  for (char **name = each; *name != NULL; name++) {
    g_autofree char *pins = g_strdup_printf ("%s.%s %s.%s", first, *name, second, *name);
    bench_net (bench, *name, pins);
  }
}

static Bench *
endec_bench (const char *layout, bool has_sequencer)
{
  Bench *bench = bench_new ();

  bench_part (bench, "E", "endec", NULL);
  bench_param (bench, "E", "layout", "%s", layout);
  if (has_sequencer) {
    bench_part (bench, "S", "disk-sequencer", NULL);
    bench_param (bench, "S", "layout", "%s", layout);
    join (bench, "E", "S", "RD_REFCLK RDDATA AMF FDDAM AMC RG WG WTDATA WTCLK FAM0 FAM1");
  }
  return bench;
}

/* As a perfect separator would give them. */
static void
play_cells (Bench *bench, const GByteArray *cells)
{
  bench_clock (bench, "E.CODE_CLK", CELL * 3 / 2, CELL, (int) cells->len);
  for (guint i = 0; i < cells->len; i++) {
    if (cells->data[i])
      bench_pulse (bench, "E.READ_DATA", i * CELL + CELL / 2, CELL / 4, LEVEL_HIGH);
    if (i == 0 || cells->data[i] != cells->data[i - 1])
      bench_set (bench, "E.CODE_DATA", (i + 1) * CELL, level_of (cells->data[i]));
  }
  bench_run (bench, cells->len * CELL);
}

static GByteArray *
make_cells (const char *name, int n_sectors)
{
  g_autoptr (Layout) layout = layout_open (name, NULL, NULL);
  g_autoptr (GArray) image =
    track_image_format (&(TrackSpec){ layout, .sector_count = n_sectors, .interleave = 1, .text = TEXT });

  return track_image_cells (layout, image, 0, NULL, NULL);
}

/* Every sector that passes as good must hold the text if it is `number`, and otherwise zeros. */
static int
count_good (Bench *bench, int number)
{
  g_autoptr (GPtrArray) sectors = recording_sectors (simulation_recording (bench_simulation (bench)));
  int count = 0;

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if (sector->status != SECTOR_GOOD)
      continue;

    g_autofree char *expected = g_malloc0 ((gsize) sector->size);
    g_strlcpy (expected, sector->address.number == number ? TEXT : "", (gsize) sector->size);
    g_assert_cmpmem (g_bytes_get_data (sector->payload, NULL), g_bytes_get_size (sector->payload), expected,
                     sector->size);
    count++;
  }
  return count;
}

static void
assert_reads (const char *layout, int first_sector)
{
  g_autoptr (Bench) bench = endec_bench (layout, true);
  g_autoptr (GByteArray) cells = make_cells (layout, 2);

  play_cells (bench, cells);
  g_assert_cmpint (count_good (bench, first_sector), ==, 2);
  g_assert_cmpuint (bench_edges (bench, "AMF", LEVEL_HIGH, 0, cells->len * CELL)->len, ==, 4);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
test_it_reads_each_kind_of_rll_mark (void)
{
  assert_reads ("wd-rll", 1);
  assert_reads ("st21r", 0);
  assert_reads ("omti8247", 0);
  assert_reads ("dtc7287", 1);
  assert_reads ("rll17", 1);
}

static void
test_it_halves_a_doubled_clock_in_step_with_each_preamble (void)
{
  g_autoptr (GByteArray) cells = make_cells ("wd", 2);

  for (int late = 0; late < 2; late++) {
    g_autoptr (Bench) bench = endec_bench ("wd", true);
    bench_param (bench, "E", "clocks-per-cell", "2");
    bench_clock (bench, "E.CODE_CLK", CELL / 4, (double) CELL / 2, 2 * (int) cells->len);
    for (guint i = 0; i < cells->len; i++) {
      SimTime time = (i + 1) * CELL + late * CELL / 2;
      if (!cells->data[i])
        continue;
      bench_pulse (bench, "E.READ_DATA", time - CELL / 2, CELL / 4, LEVEL_HIGH);
      bench_pulse (bench, "E.CODE_DATA", time, CELL / 2, LEVEL_HIGH);
    }
    bench_run (bench, cells->len * CELL);
    g_assert_cmpint (count_good (bench, 1), ==, 2);
    g_assert_cmpuint (bench_edges (bench, "RD_REFCLK", LEVEL_HIGH, 10 * CELL, 2010 * CELL)->len, ==, 1000);
  }
}

static void
test_it_reads_fm_and_mfm_marks_that_the_am9581_does_not_know (void)
{
  g_autofree char *twice = clocked_layout ("MFM", "4489 4489", "4489 4489", "4489 4489");
  g_autofree char *other = clocked_layout ("MFM", "5224", "448A", "448A");
  g_autofree char *fm = clocked_layout ("FM", "F57A", "F56E", "F56B");

  assert_reads (twice, 1);
  assert_reads (other, 1);
  assert_reads (fm, 1);
}

/* Raises RG and AMC, and leaves them high. */
static Bench *
asking_bench (const char *layout, Level fam1)
{
  Bench *bench = endec_bench (layout, false);

  bench_set (bench, "E.FAM1", 0, fam1);
  bench_set (bench, "E.RG", CELL, LEVEL_HIGH);
  bench_set (bench, "E.AMC", CELL, LEVEL_HIGH);
  return bench;
}

static guint
bits_after_mark (Bench *bench, int count)
{
  SimTime time = bench_next (bench, "E.AMF", LEVEL_HIGH, 0);
  guint bits = 0;

  g_assert_cmpint (time, !=, TIME_NEVER);
  while (count-- > 0) {
    time = bench_next (bench, "E.RD_REFCLK", LEVEL_HIGH, time + 1);
    bits = bits << 1 | (bench_level (bench, "E.RDDATA", time) == LEVEL_HIGH);
  }
  return bits;
}

static void
test_only_the_mark_that_is_asked_for_is_found (void)
{
  g_autofree char *layout = clocked_layout ("MFM", "4489", "448A", "5224");
  g_autofree char *swapped = clocked_layout ("MFM", "4489", "5224", "448A");
  g_autoptr (GByteArray) cells = make_cells (layout, 1);
  g_autoptr (Bench) header = asking_bench (layout, LEVEL_LOW), data = asking_bench (layout, LEVEL_HIGH),
                    deleted = asking_bench (swapped, LEVEL_HIGH);

  play_cells (header, cells);
  play_cells (data, cells);
  play_cells (deleted, cells);
  g_assert_cmphex (bits_after_mark (header, 16), ==, 0xfe01);
  g_assert_cmphex (bits_after_mark (data, 16), ==, 0xfb00 | TEXT[0]);
  g_assert_cmpstr (bench_changes (data, "E.FDDAM"), ==, "0");
  g_assert_cmpint (bench_next (deleted, "E.FDDAM", LEVEL_HIGH, 0), ==, bench_next (data, "E.AMF", LEVEL_HIGH, 0));
}

static void
append_intervals (GByteArray *cells, int interval, int count)
{
  for (int i = 1; i <= interval * count; i++)
    g_byte_array_append (cells, &(guint8){ i % interval == 0 }, 1);
}

static Bench *
play_preamble_and_mark (int n_intervals)
{
  Bench *bench = asking_bench ("wd-rll", LEVEL_LOW);
  g_autoptr (GByteArray) cells = g_byte_array_new ();

  append_intervals (cells, 5, 10);
  append_intervals (cells, 3, n_intervals);
  append_intervals (cells, 8, 1);
  append_intervals (cells, 3, 1);
  append_intervals (cells, 4, 40);
  play_cells (bench, cells);
  return bench;
}

static void
test_a_mark_counts_only_after_a_whole_preamble (void)
{
  g_autoptr (Bench) none = play_preamble_and_mark (7), brief = play_preamble_and_mark (20),
                    whole = play_preamble_and_mark (26);

  g_assert_cmpstr (bench_changes (none, "E.RGOUT"), ==, "0");
  g_assert_cmpstr (bench_changes (none, "E.AMF"), ==, "0");
  assert_between (bench_next (brief, "E.RGOUT", LEVEL_HIGH, 0), (50 + 8 * 3 - 1) * CELL, (50 + 8 * 3 + 1) * CELL);
  assert_between (bench_next (brief, "E.RGOUT", LEVEL_LOW, CELL), (50 + 20 * 3) * CELL, (50 + 20 * 3 + 9) * CELL);
  g_assert_cmpstr (bench_changes (brief, "E.AMF"), ==, "0");
  g_assert_cmpint (bench_level (whole, "E.AMF", 200 * CELL), ==, LEVEL_HIGH);
  g_assert_cmpint (bench_level (whole, "E.RGOUT", 200 * CELL), ==, LEVEL_HIGH);
}

static void
test_a_code_of_rate_two_thirds_has_an_even_bit_clock (void)
{
  g_autofree char *layout = g_strdelimit (
    g_strdup ("{'format': 1, 'name': 'thirds', 'encoding': 'RLL', 'bit-rate': '5 Mbit/s', 'rpm': 3600,"
              " 'code': {'words': {'00': '101', '01': '100', '10': '001', '11': '010'}},"
              " 'sectors': {'count': 2, 'first': 1, 'size': 32},"
              " 'header': {'forms': [{'mark': {'intervals': [9, 9]}, 'bytes': ['FE', 's7-0']}],"
              "  'check': {'width': 16, 'polynomial': '1021', 'preset': 'FFFF'}},"
              " 'data': {'forms': [{'mark': {'intervals': [9, 9]}, 'bytes': ['FB']}], 'gap': 4,"
              "  'check': {'width': 16, 'polynomial': '1021', 'preset': 'FFFF'}}}"),
    "'", '"');
  g_autoptr (Bench) bench = endec_bench (layout, false);

  bench_clock (bench, "E.CODE_CLK", CELL, CELL, 100);
  bench_run (bench, 100 * CELL);

  const GArray *edges = bench_edges (bench, "E.RD_REFCLK", LEVEL_HIGH, 0, 100 * CELL);
  g_assert_cmpuint (edges->len, >, 60);
  for (guint i = 1; i < edges->len; i++)
    g_assert_cmpint (g_array_index (edges, SimTime, i) - g_array_index (edges, SimTime, i - 1), ==, CELL * 3 / 2);
  assert_reads (layout, 1);
}

static void
test_damage_never_passes_a_wrong_payload (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  int n_good = 0, n_trials = 30;

  for (int trial = 0; trial < n_trials; trial++) {
    g_autoptr (Bench) bench = endec_bench ("wd-rll", true);
    g_autoptr (GByteArray) cells = make_cells ("wd-rll", 2);
    /* Every other flaw is among the first sector's preambles, marks and header. */
    guint place = (guint) g_rand_int_range (random, 200, trial % 2 == 0 ? 1000 : (int) cells->len - 20);

    if (trial % 3 == 0)
      g_byte_array_remove_index (cells, place);
    for (guint i = 0; i < (guint) trial % 3 * 4; i++)
      cells->data[place + i] = g_rand_int_range (random, 0, 4) == 0;
    play_cells (bench, cells);

    int count = count_good (bench, 1);
    g_assert_cmpint (count, >=, 1);
    n_good += count;
  }
  assert_between (n_good, n_trials, 2 * n_trials - 10);
}

/* Holds WTDATA low, asks for a mark at the 40th bit, and gives the cells that are written as text. */
static char *
write_mark (const char *layout, Level fam1, Level fam0, int mark_bits)
{
  g_autoptr (Bench) bench = endec_bench (layout, false);
  GString *cells = g_string_new (NULL);
  SimTime asked = 80 * CELL, answered = asked + CELL / 2 + (mark_bits - 1) * 2 * CELL;

  bench_clock (bench, "E.CODE_CLK", CELL, CELL, 400);
  bench_clock (bench, "E.WTCLK", CELL * 5 / 2, 2 * CELL, 200);
  bench_set (bench, "E.FAM1", 0, fam1);
  bench_set (bench, "E.FAM0", 0, fam0);
  bench_set (bench, "E.WTDATA", 0, LEVEL_LOW);
  bench_pulse (bench, "E.WG", 4 * CELL, 200 * CELL, LEVEL_HIGH);
  bench_pulse (bench, "E.AMC", asked, answered + CELL - asked, LEVEL_HIGH);
  bench_run (bench, 400 * CELL);
  g_assert_cmpint (bench_next (bench, "E.AMF", LEVEL_HIGH, 0), ==, answered + NS (5));
  g_assert_cmpint (bench_next (bench, "E.AMF", LEVEL_LOW, answered), ==, answered + CELL + NS (5));
  g_assert_cmpint (bench_level (bench, "E.WGOUT", 400 * CELL), ==, LEVEL_LOW);
  for (SimTime time = CELL * 3 / 4; time < 400 * CELL; time += CELL)
    if (bench_level (bench, "E.WGOUT", time) == LEVEL_HIGH)
      g_string_append_c (cells, bench_level (bench, "E.WRITE_DATA", time) == LEVEL_HIGH ? '1' : '0');
  return g_string_free (cells, FALSE);
}

static void
test_it_writes_the_mark_that_is_asked_for (void)
{
  g_autofree char *layout = clocked_layout ("MFM", "4489 4489", "448A", "5224");
  g_autofree char *header = write_mark (layout, LEVEL_LOW, LEVEL_HIGH, 16);
  g_autofree char *data = write_mark (layout, LEVEL_HIGH, LEVEL_LOW, 8);
  g_autofree char *deleted = write_mark (layout, LEVEL_HIGH, LEVEL_HIGH, 8);
  g_autofree char *rll = write_mark ("wd-rll", LEVEL_LOW, LEVEL_HIGH, 8);

  assert_contains (header, "10101010010001001000100101000100100010010010101010");
  assert_contains (data, "1010101001000100100010101010");
  assert_contains (deleted, "1010101001010010001001001010");
  g_assert_cmpuint (strlen (header), ==, 200);
  g_assert_true (g_regex_match_simple ("^0*(100){30,}1000000010010+(100){20}", rll, 0, 0));
}

/* The last of those that were read. */
static void
assert_bytes_lie_over_their_bits (Bench *bench)
{
  const Trace *bytes = bench_trace (bench, "S.bytes"), *bits = bench_trace (bench, "E.bits");
  size_t count = trace_length (bytes);

  for (size_t i = count - 30; i < count - 1; i++) {
    size_t first = trace_count_until (bits, trace_time (bytes, i)) - 1;
    int byte = 0;
    for (size_t j = 0; j < 8; j++)
      byte = byte << 1 | (int) trace_value (bits, first + j);
    g_assert_cmpint (trace_time (bits, first), ==, trace_time (bytes, i));
    g_assert_cmpint (byte, ==, (int) trace_value (bytes, i));
  }
}

/* Formats one sector, writes it and reads it, with an Am9581 in RLL mode. */
static void
assert_round_trip (const char *layout, const char *rpm, SimTime revolution)
{
  g_autoptr (Bench) bench = endec_bench (layout, true);

  bench_part (bench, "U", "am9581", NULL);
  bench_part (bench, "Y", "crystal", "frequency=15MHz", NULL);
  bench_part (bench, "C", "capacitor", "value=10nF", "initial=2.5V", NULL);
  bench_part (bench, "D", "drive", rpm, "speed-error=1%", "pw50=100ns", NULL);
  bench_param (bench, "S", "commands", "format write read");
  bench_param (bench, "S", "sectors", "1");
  bench_param (bench, "S", "text", TEXT);
  join (bench, "S", "U", "/SELEN DS0 DS1");
  join (bench, "D", "S", "INDEX");
  bench_net (bench, "X1", "Y.1 U.X1");
  bench_net (bench, "X2", "Y.2 U.X2");
  bench_net (bench, "CFIL", "U.CFIL C.1");
  bench_net (bench, "GND", "C.2 U.F_H U.FAM0 U.PCEN_SD U./DACK0 U./READY U./SEEKCOMP");
  bench_net (bench, "VCC", "U.FAM1 U./DACK1 U./DACK2 U./DACK3 U./FAULT");
  bench_net (bench, "CODE_CLK", "U.FDDAM E.CODE_CLK");
  bench_net (bench, "CODE_DATA", "U.RDDATA E.CODE_DATA");
  bench_net (bench, "RGOUT", "E.RGOUT U.RG");
  bench_net (bench, "READ_DATA", "D.RDATA U.READ_DATA E.READ_DATA");
  bench_net (bench, "WRITE_DATA", "E.WRITE_DATA D.WDATA");
  bench_net (bench, "WGOUT", "E.WGOUT D.WGATE");
  bench_run (bench, 3 * revolution);
  g_assert_cmpint (count_good (bench, 1), ==, 1);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  assert_bytes_lie_over_their_bits (bench);
}

static void
test_what_it_writes_comes_back_through_an_am9581 (void)
{
  g_autofree char *mfm = clocked_layout ("MFM", "4489 4489", "448A", "5224");
  g_autofree char *fm = clocked_layout ("FM", "F57A", "F56E", "F56B");

  assert_round_trip ("dtc7287", "rpm=80000", US (750));
  assert_round_trip ("acb2370", "rpm=80000", US (750));
  assert_round_trip (mfm, "rpm=300000", US (200));
  assert_round_trip (fm, "rpm=300000", US (200));
}

static void
test_reading_and_writing_at_once_is_reported (void)
{
  g_autoptr (Bench) bench = asking_bench ("wd-rll", LEVEL_LOW);

  bench_clock (bench, "E.CODE_CLK", CELL, CELL, 40);
  bench_clock (bench, "E.WTCLK", CELL, 2 * CELL, 20);
  bench_set (bench, "E.WG", 4 * CELL, LEVEL_HIGH);
  bench_run (bench, 40 * CELL);
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "E.WG"));
  g_assert_cmpstr (bench_changes (bench, "E.WGOUT"), ==, "0");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("endec", test_it_reads_each_kind_of_rll_mark);
  ADD_TEST ("endec", test_it_halves_a_doubled_clock_in_step_with_each_preamble);
  ADD_TEST ("endec", test_it_reads_fm_and_mfm_marks_that_the_am9581_does_not_know);
  ADD_TEST ("endec", test_only_the_mark_that_is_asked_for_is_found);
  ADD_TEST ("endec", test_a_mark_counts_only_after_a_whole_preamble);
  ADD_TEST ("endec", test_a_code_of_rate_two_thirds_has_an_even_bit_clock);
  ADD_TEST ("endec", test_damage_never_passes_a_wrong_payload);
  ADD_TEST ("endec", test_it_writes_the_mark_that_is_asked_for);
  ADD_TEST ("endec", test_reading_and_writing_at_once_is_reported);
  ADD_TEST ("endec", test_what_it_writes_comes_back_through_an_am9581);
  return g_test_run ();
}
