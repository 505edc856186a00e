/* The DP84910's synthesizer and input limits, the whole channel across zones, and the register master. */
#include "dp84910-read-support.h"
#include "schematic/resolve.h"

static Bench *
synthesizer_board (Zone zone, const char *without)
{
  ChannelFields fields = zone_fields (zone);

  fields.sync_pwr_dn = 1;
  return fields_board (&fields, without);
}

static void
test_the_frequency_is_the_ratio_of_the_dividers (void)
{
  static const Zone zones[] = { { 1, 1 }, { 1, 3 }, { 6, 1 }, { 17, 31 }, { 63, 31 }, { 63, 16 }, { 30, 15 } };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    g_autoptr (Bench) bench = synthesizer_board (zones[i], "");
    bench_run (bench, US (250));
    double wanted = 20.0 * (zones[i].feedback + 2) / (zones[i].input + 2);
    assert_near (US (1) / period_between (bench, "SYNTH", US (200), US (250)), wanted, wanted * 2e-5);
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

static void
test_a_zero_word_stops_the_synthesizer_and_is_reported (void)
{
  static const Zone zones[] = { { 0, 1 }, { 1, 0 } };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    g_autoptr (Bench) bench = synthesizer_board ((Zone){ 1, 1 }, "");
    ChannelFields fields = zone_fields (zones[i]);
    SimTime latch = channel_load_bank (bench, US (20), &fields, BANK_DIVIDERS);
    bench_run (bench, US (40));
    g_assert_cmpuint (rises_between (bench, "SYNTH", US (19), US (20)), >, 0);
    g_assert_cmpuint (rises_between (bench, "SYNTH", US (22), US (40)), ==, 0);
    const Diagnostic *report = bench_report (bench, DIAGNOSTIC_FORBIDDEN, NULL);
    g_assert_nonnull (report);
    g_assert_cmpint (report->time, ==, latch);
  }
}

static void
test_the_pump_drives_tef_both_ways (void)
{
  for (int too_fast = 0; too_fast < 2; too_fast++) {
    g_autoptr (Bench) bench = synthesizer_board (too_fast ? ZONE_7M5 : ZONE_36M, "RTEF CTEF");
    force_net (bench, "TEF", 1.75, 200);
    bench_run (bench, US (20));
    Extremes volts = volts_between (bench, "TEF", US (10), US (20));
    assert_between ((too_fast ? 1.75 - volts.least : volts.most - 1.75) / 200, 250e-6, 800e-6);
  }
}

static void
test_tef_sets_the_frequency (void)
{
  g_autoptr (Bench) bench = synthesizer_board (ZONE_16M7, "RTEF CTEF");

  force_net (bench, "TEF", 1.2, 0.01);
  bench_param (bench, "EFORCE", "steps", "15us 1.3V; 20us 1.8V; 25us 2.3V");
  bench_run (bench, US (30));
  static const double steps[] = { 0.1, 0.5, 0.5 };
  for (int i = 0; i < 3; i++) {
    double before = period_between (bench, "SYNTH", US (12 + 5 * i), US (15 + 5 * i));
    double after = period_between (bench, "SYNTH", US (17 + 5 * i), US (20 + 5 * i));
    assert_between (log (before / after) / steps[i], 1.23, 1.55);
  }
}

/* From a change of zone to the last microsecond whose mean frequency is 0.1% out. */
static double
settling_time (const char *resistance, const char *capacitance)
{
  const SimTime change = US (150), end = US (400);
  g_autoptr (Bench) bench = synthesizer_board (ZONE_16M7, "");
  ChannelFields fields = zone_fields (ZONE_33M3);
  SimTime settled = end;

  bench_param (bench, "RTEF", "value", "%s", resistance);
  bench_param (bench, "CTEF", "value", "%s", capacitance);
  channel_load_bank (bench, change - WORD_TIME, &fields, BANK_DIVIDERS);
  bench_run (bench, end);
  while (fabs (period_between (bench, "SYNTH", settled - US (2), settled) / zone_cell (ZONE_33M3) - 1) < 0.001)
    settled -= US (1);
  g_test_message ("%s and %s: %g µs", resistance, capacitance, (double) (settled - change) / US (1));
  return (double) (settled - change);
}

/* With the same damping, four times the capacitance takes twice as long to ring down and four times to slew. */
static void
test_a_zone_change_settles_as_the_filter_allows (void)
{
  double usual = settling_time ("330", "22nF");

  assert_between (usual, US (5), US (100));
  assert_between (settling_time ("165", "88nF") / usual, 1.8, 4.2);
}

static void
test_synth_is_high_until_enabled_and_then_square (void)
{
  const Zone zones[] = { ZONE_33M3, ZONE_50M };
  static const double errors[] = { 5000, 3250 };

  for (size_t i = 0; i < G_N_ELEMENTS (zones); i++) {
    ChannelFields shown = zone_fields (zones[i]), hidden = shown;
    hidden.enstho = 1;
    g_autoptr (Bench) bench = fields_board (&hidden, "");
    SimTime latch = channel_load_bank (bench, LOCKED_AT, &shown, BANK_POWER);
    bench_run (bench, latch + US (5));
    assert_steady (bench, "SYNTH", LEVEL_HIGH, NS (100), latch - 1);
    Extremes widths = widths_between (bench, "SYNTH", latch + NS (100), latch + US (5));
    assert_near (widths.least, zone_cell (zones[i]) / 2, errors[i]);
    assert_near (widths.most, zone_cell (zones[i]) / 2, errors[i]);
  }
}

/* Limits. */

/* Takes the bench. */
static void
assert_reported (Bench *taken, bool is_broken, const char *limit)
{
  g_autoptr (Bench) bench = taken;
  bool is_named = false;

  bench_run (bench, US (30));
  g_assert_cmpint (bench_reports (bench, NULL) > 0, ==, is_broken);
  g_autoptr (GPtrArray) reports = recording_diagnostics (simulation_recording (bench_simulation (bench)));
  for (guint i = 0; i < reports->len; i++) {
    const Diagnostic *report = reports->pdata[i];
    is_named |= report->pin != NULL && g_regex_match_simple (limit, report->message, 0, 0);
  }
  g_assert_cmpint (is_named, ==, is_broken);
}

static void
test_the_code_clock_must_suit_the_grade (void)
{
  static const struct {
    const char *grade;
    Zone zone;
    bool is_broken;
  } cases[] = {
    { "36", { 7, 14 }, false },  { "36", { 8, 16 }, true }, { "36", { 25, 8 }, false }, { "36", { 28, 9 }, true },
    { "50", { 32, 31 }, false }, { "50", { 1, 1 }, true },  { "50", { 28, 6 }, false }, { "50", { 36, 8 }, true },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    Bench *bench = zone_board (cases[i].zone, "");
    bench_param (bench, "U", "grade", "%s", cases[i].grade);
    assert_reported (bench, cases[i].is_broken, "MHz");
  }
}

static void
test_xtlin_erdin_and_rnom_have_limits (void)
{
  for (int broken = 0; broken < 2; broken++) {
    Bench *bench = zone_board (ZONE_16M7, "");
    bench_param (bench, "XTAL", "frequency", broken ? "20.2MHz" : "20MHz");
    assert_reported (bench, broken, "XTLIN.*20.MHz");
    for (int side = -1; side <= 1; side += 2) {
      bench = zone_board (ZONE_16M7, "");
      bench_param (bench, "XTAL", "duty", "%d%%", 50 + side * (10 + broken));
      assert_reported (bench, broken, "XTLIN.*20.ns");
    }
    bench = zone_board (ZONE_16M7, "");
    bench_pulse (bench, "ERDIN", US (20), NS (15 - broken), LEVEL_HIGH);
    assert_reported (bench, broken, "ERDIN.*15.ns");
    bench = zone_board (ZONE_16M7, "");
    send_pulses (bench, US (20), NS (25 - broken), 2);
    assert_reported (bench, broken, "ERDIN.*10.ns");
    for (int side = -1; side <= 1; side += 2) {
      bench = zone_board (ZONE_16M7, "");
      bench_param (bench, "RSET", "value", "%g", 0.75 / (130e-6 + side * (broken ? 43e-6 : 37e-6)));
      assert_reported (bench, broken, side < 0 ? "RNOM.* 90" : "RNOM.*170");
    }
  }
}

typedef enum { LATCH_SETUP, LATCH_HOLD, LATCH_HIGH, LATCH_LOW, DATA_HOLD, CLOCK_HIGH, CLOCK_LOW, N_SERIAL } Serial;

/* A word, and then two more latches of it. */
static Bench *
serial_board (const SimTime times[N_SERIAL])
{
  Bench *bench = channel_board ("");
  SimTime rise = US (1) + times[LATCH_SETUP], period = times[CLOCK_HIGH] + times[CLOCK_LOW];

  bench_set (bench, "CRL_S", US (1), LEVEL_LOW);
  for (int bit = 12; bit >= 0; bit--, rise += period) {
    bench_set (bench, "CRD", rise - period + times[DATA_HOLD], level_of (0x0105 >> bit & 1));
    bench_pulse (bench, "CRC", rise, times[CLOCK_HIGH], LEVEL_HIGH);
  }
  SimTime latch = rise - period + times[LATCH_HOLD];
  bench_set (bench, "CRL_S", latch, LEVEL_HIGH);
  bench_pulse (bench, "CRL_S", latch + times[LATCH_HIGH], times[LATCH_LOW], LEVEL_LOW);
  return bench;
}

static void
test_the_serial_port_has_limits (void)
{
  static const char *const pins[N_SERIAL] = { "CRL_S", "CRL_S", "CRL_S", "CRL_S", "CRD", "CRC", "CRC" };
  SimTime times[N_SERIAL] = { NS (200), NS (20), NS (50), NS (50), NS (20), NS (25), NS (25) };

  assert_reported (serial_board (times), false, "");
  for (Serial limit = 0; limit < N_SERIAL; limit++) {
    g_autofree char *named = g_strdup_printf ("%s.*%d.ns", pins[limit], (int) (times[limit] / NS (1)));
    times[limit] -= NS (1);
    assert_reported (serial_board (times), true, named);
    times[limit] += NS (1);
  }
}

static void
test_the_gates_and_flc_may_change_at_any_time (void)
{
  g_autoptr (Bench) bench = zone_board (ZONE_16M7, "");
  SimTime end = send_pulses (bench, LOCKED_AT, NS (120), 420);

  for (int i = 0; i < 50; i++) {
    SimTime time = LOCKED_AT + i * NS (961);
    bench_pulse (bench, "/FLC", time, NS (300 + i), LEVEL_LOW);
    bench_pulse (bench, "RG", time + NS (40), NS (500 + i), LEVEL_HIGH);
    bench_pulse (bench, "WG", time + NS (700), NS (1 + i), LEVEL_LOW);
  }
  bench_run (bench, end);
  g_assert_cmpuint (rises_between (bench, "SDO", LOCKED_AT, end), >, 50);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

/* The whole channel. */

/* The usual rate 2/3 (1,7) code: two bits make three cells, unless that would put two ones together. */
static GString *
cells_of_sector (guint32 seed)
{
  static const char *const plain[] = { "101", "100", "001", "010" };
  static const char *const joined[2][2] = { { "101000", "100000" }, { "001000", "010000" } };
  g_autoptr (GString) bits = bits_random (seed, 128);
  GString *cells = g_string_new (NULL);

  for (const char *bit = bits->str; *bit != '\0'; bit += 2)
    if (bit[1] == '0' && bit[2] == '0') {
      g_string_append (cells, joined[bit[0] - '0'][bit[3] - '0']);
      bit += 2;
    } else {
      g_string_append (cells, plain[2 * (bit[0] - '0') + bit[1] - '0']);
    }
  g_assert_null (strstr (cells->str, "11"));
  return cells;
}

/* The cutoff is half the code clock, by table Va's row 100. */
static ChannelFields
reading_fields (Zone zone)
{
  ChannelFields fields = zone_fields (zone);

  fields.pd_pwr_dn = 0;
  fields.erd = 1;
  fields.enstho = 1;
  fields.eq = 4;
  fields.filter = (int) lround ((0.5e6 / zone_cell (zone) - 2.6678 * 20 + 4.8513) / (-0.020077 * 20 + 0.052433));
  return fields;
}

/* Preamble for the AGC and then for the loop, the cells, and a gap. Gives the time of its end. */
static SimTime
pass_sector (Bench *bench, SimTime start, double cell, const char *data)
{
  g_autoptr (GString) cells = g_string_new (NULL);
  int early = (int) (US (10) / (3 * cell));

  cells_add_runs (cells, 3, early + 60);
  g_string_append_printf (cells, "%s0", data);
  cells_add_runs (cells, 3, 10);
  for (size_t i = 0; i < cells->len; i++)
    if (cells->str[i] == '1')
      bench_pulse (bench, "FLUX", start + llround ((double) i * cell), NS (10), LEVEL_HIGH);
  SimTime gate = start + US (10), end = start + llround ((double) cells->len * cell);
  bench_pulse (bench, "RG", gate, end - gate, LEVEL_HIGH);
  bench_pulse (bench, "/FLC", gate, llround (120 * cell), LEVEL_LOW);
  return end;
}

/* A sector in each zone, with a servo field just before the second. Gives how many came out whole. */
static int
sectors_read (const char *grade, Zone first, Zone second, const char *noise)
{
  const Zone zones[] = { first, second };
  ChannelFields fields = reading_fields (first);
  g_autoptr (Bench) bench = fields_board (&fields, "");
  g_autoptr (GString) data = cells_of_sector (55);
  SimTime starts[2] = { LOCKED_AT }, ends[2] = { pass_sector (bench, LOCKED_AT, zone_cell (first), data->str) };
  SimTime servo = ends[0] + US (80);
  int whole = 0;

  fields = reading_fields (second);
  channel_load (bench, ends[0], &fields);
  starts[1] = servo + US (13);
  ends[1] = pass_sector (bench, starts[1], zone_cell (second), data->str);
  bench_pulse (bench, "SFIELD", servo, US (13), LEVEL_HIGH);
  bench_pulse (bench, "HOLD", servo + US (4), US (9), LEVEL_HIGH);
  bench_param (bench, "U", "grade", "%s", grade);
  bench_param (bench, "CAGCS", "initial", "2V");
  add_head (bench);
  bench_param (bench, "H", "pw50", "%.0fps", 2 * MIN (zone_cell (first), zone_cell (second)));
  bench_param (bench, "H", "noise", "%s", noise);
  bench_param (bench, "H", "servo-period", "1s");
  bench_param (bench, "H", "servo-start", "%" G_GINT64_FORMAT "ps", servo);
  bench_run (bench, ends[1]);
  g_assert_cmpuint (rises_between (bench, "ERDO", servo, starts[1]), >, 40);
  for (int i = 0; i < 2; i++) {
    g_autoptr (GString) read = cells_read (bench, starts[i], ends[i]);
    whole += strstr (read->str, data->str) != NULL;
    g_test_message ("%.1f Mbit/s: %d whole so far", 1e6 / 1.5 / zone_cell (zones[i]), whole);
  }
  if (whole == 2)
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  return whole;
}

static void
test_the_36_grade_reads_at_both_ends_of_its_range (void)
{
  g_assert_cmpint (sectors_read ("36", ZONE_7M5, ZONE_36M, "0.5mV"), ==, 2);
}

static void
test_the_50_grade_reads_at_both_ends_of_its_range (void)
{
  g_assert_cmpint (sectors_read ("50", ZONE_50M, ZONE_13M7, "0.5mV"), ==, 2);
}

static void
test_errors_appear_as_the_noise_rises (void)
{
  g_assert_cmpint (sectors_read ("36", ZONE_33M3, ZONE_36M, "1mV"), ==, 2);
  g_assert_cmpint (sectors_read ("36", ZONE_33M3, ZONE_36M, "15mV"), ==, 0);
}

/* The register master. */

static Bench *
master_board (void)
{
  Bench *bench = bench_new ();

  bench_part (bench, "M", "register-master", NULL);
  return bench;
}

/* The words latched in a range of time, in hexadecimal. */
static char *
words_sent (Bench *bench, SimTime from, SimTime to)
{
  GString *words = g_string_new (NULL);

  bench_run (bench, to);
  const GArray *openings = bench_edges (bench, "M.CRL_S", LEVEL_LOW, from, to);
  for (guint i = 0; i < openings->len; i++) {
    SimTime opened = time_at (openings, i), latched = bench_next (bench, "M.CRL_S", LEVEL_HIGH, opened);
    const GArray *clocks = bench_edges (bench, "M.CRC", LEVEL_HIGH, opened, latched);
    guint word = 0;
    g_assert_cmpuint (clocks->len, ==, 13);
    for (guint bit = 0; bit < clocks->len; bit++)
      word = word << 1 | (bench_level (bench, "M.CRD", time_at (clocks, bit)) == LEVEL_HIGH);
    g_string_append_printf (words, "%s%04X", i > 0 ? " " : "", word);
  }
  return g_string_free (words, FALSE);
}

static void
assert_words (Bench *bench, SimTime from, SimTime to, const char *wanted)
{
  g_autofree char *words = words_sent (bench, from, to);

  g_assert_cmpstr (words, ==, wanted);
}

static void
master_sends_the_defaults_with_every_block_on_and_the_power_bank_last (void)
{
  g_autoptr (Bench) bench = master_board ();

  bench_param (bench, "M", "start", "2us");
  assert_words (bench, 0, US (2), "");
  assert_words (bench, US (2), US (20), "1EE7 03BC 0105 00A2");
  SimTime done = last_time (bench_edges (bench, "M.CRL_S", LEVEL_HIGH, 0, US (20)));
  assert_near (done - US (2), NS (4100), NS (50));
  assert_steady (bench, "M.DONE", LEVEL_LOW, 0, done - 1);
  assert_steady (bench, "M.DONE", LEVEL_HIGH, done, US (20));
}

static void
master_puts_each_field_where_table_iia_has_it (void)
{
  static const struct {
    const char *name;
    int value;
    const char *words;
  } fields[] = {
    { "filter", 16, "1EE7 0240 0105 00A2" },        { "eq", 6, "1EE7 0DBC 0105 00A2" },
    { "servo", 1, "1EE7 13BC 0105 00A2" },          { "feedback-divider", 62, "1EE7 03BC 01F9 00A2" },
    { "input-divider", 30, "1EE7 03BC 1E05 00A2" }, { "sync-pwr-dn", 1, "1EE7 03BC 0105 00A6" },
    { "sth-pwr-dn", 1, "1EE7 03BC 0105 00AA" },     { "pd-pwr-dn", 1, "1EE7 03BC 0105 00B2" },
    { "enstho", 0, "1EE7 03BC 0105 0082" },         { "gate-del", 1, "1EE7 03BC 0105 0062" },
    { "str-sign", 1, "1EE7 03BC 0105 01A2" },       { "strobe", 6, "1EE7 03BC 0105 0CA2" },
    { "cpratio", 1, "1EE7 03BC 0105 10A2" },        { "erd", 2, "1EEB 03BC 0105 00A2" },
    { "pream-2t", 1, "1EF7 03BC 0105 00A2" },       { "inv-wg", 0, "1EC7 03BC 0105 00A2" },
    { "slow", 0, "1EA7 03BC 0105 00A2" },           { "hys-vth", 3, "1DE7 03BC 0105 00A2" },
    { "servo-eq", 1, "06E7 03BC 0105 00A2" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++) {
    g_autoptr (Bench) bench = master_board ();
    bench_param (bench, "M", fields[i].name, "%d", fields[i].value);
    assert_words (bench, 0, US (5), fields[i].words);
  }
}

static void
master_sends_only_the_banks_that_change_and_keeps_earlier_changes (void)
{
  g_autoptr (Bench) bench = master_board ();

  bench_param (bench, "M", "changes", "10 us strobe = 6, filter=16; 20us eq=6; 20us pream_2t=1;");
  assert_words (bench, US (5), US (10), "");
  assert_words (bench, US (10), US (20), "0240 0CA2");
  assert_words (bench, US (20), US (30), "0C40 1EF7");
  g_assert_cmpuint (rises_between (bench, "M.DONE", 0, US (30)), ==, 3);
  g_assert_cmpint (bench_level (bench, "M.DONE", US (11)), ==, LEVEL_LOW);
}

static void
master_keeps_within_the_chips_limits (void)
{
  g_autoptr (Bench) bench = channel_board ("");

  bench_part (bench, "M", "register-master", "feedback-divider=4", "changes=1us enstho=0", NULL);
  bench_net (bench, "CRL_S", "M.CRL_S");
  bench_net (bench, "CRD", "M.CRD");
  bench_net (bench, "CRC", "M.CRC");
  bench_set (bench, "CRL_S", 0, LEVEL_Z);
  bench_set (bench, "CRD", 0, LEVEL_Z);
  bench_set (bench, "CRC", 0, LEVEL_Z);
  bench_run (bench, US (100));
  assert_near (period_between (bench, "SYNTH", US (90), US (100)), 31250, 30);
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
}

static void
master_explains_a_bad_change (void)
{
  static const char *const cases[][2] = {
    { "10us filtre=3", "filter" },
    { "10us eq=8", "0 to 7" },
    { "10us eq=-1", "0 to 7" },
    { "10us eq=1.5", "whole number" },
    { "10us eq=", "0 to 7" },
    { "10us", "a time and a field" },
    { "eq=3", "a time and a field" },
    { "soon eq=3", "soon" },
    { "10us eq=3 20us eq=4", "10us" },
    { "10us eq=3 5", "10us" },
    { "20us eq=3; 10us eq=4", "in order" },
    { "1us eq=3", "start" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Document) document = document_new ("master", ".");
    g_autoptr (GError) error = NULL;
    DocPart *part = document_add_part (document, "M", "register-master");
    doc_part_set_param (part, "start", "2us");
    doc_part_set_param (part, "changes", cases[i][0]);
    g_assert_null (document_resolve (document, NULL, NULL, &error));
    assert_contains (error->message, "changes");
    assert_contains (error->message, cases[i][1]);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910/DP-40", test_the_frequency_is_the_ratio_of_the_dividers);
  ADD_TEST ("dp84910/DP-40", test_a_zero_word_stops_the_synthesizer_and_is_reported);
  ADD_TEST ("dp84910/DP-41", test_the_pump_drives_tef_both_ways);
  ADD_TEST ("dp84910/DP-41", test_tef_sets_the_frequency);
  ADD_TEST ("dp84910/DP-41", test_a_zone_change_settles_as_the_filter_allows);
  ADD_TEST ("dp84910/DP-42", test_synth_is_high_until_enabled_and_then_square);
  ADD_TEST ("dp84910/DP-54", test_the_code_clock_must_suit_the_grade);
  ADD_TEST ("dp84910/DP-54", test_xtlin_erdin_and_rnom_have_limits);
  ADD_TEST ("dp84910/DP-54", test_the_serial_port_has_limits);
  ADD_TEST ("dp84910/DP-54", test_the_gates_and_flc_may_change_at_any_time);
  ADD_TEST ("dp84910/DP-55", test_the_36_grade_reads_at_both_ends_of_its_range);
  ADD_TEST ("dp84910/DP-55", test_the_50_grade_reads_at_both_ends_of_its_range);
  ADD_TEST ("dp84910/DP-55", test_errors_appear_as_the_noise_rises);
  ADD_TEST ("register-master", master_sends_the_defaults_with_every_block_on_and_the_power_bank_last);
  ADD_TEST ("register-master", master_puts_each_field_where_table_iia_has_it);
  ADD_TEST ("register-master", master_sends_only_the_banks_that_change_and_keeps_earlier_changes);
  ADD_TEST ("register-master", master_keeps_within_the_chips_limits);
  ADD_TEST ("register-master", master_explains_a_bad_change);
  return g_test_run ();
}
