/* The DP84910's control register, power modes and test mode. */
#include "dp84910-read-support.h"

#include <stddef.h>

#define FROM US (25)
#define UNTIL US (30)

/* With the data sheet's test signal, whose peaks are 200 ns apart. */
static Bench *
signal_board (const char *without)
{
  Bench *bench = channel_board (without);

  bench_part (bench, "TONE", "sine-source", "frequency=2.5MHz", "amplitude=100mV", NULL);
  bench_net (bench, "IN1", "TONE.OUT1");
  bench_net (bench, "IN2", "TONE.OUT2");
  bench_param (bench, "CAGCD", "initial", "2V");
  bench_param (bench, "CAGCS", "initial", "2V");
  return bench;
}

static Bench *
loaded_board (const ChannelFields *fields, const char *without)
{
  Bench *bench = signal_board (without);

  channel_load (bench, 0, fields);
  return bench;
}

/* Of the five microseconds before `until`. */
static guint
recent_rises (Bench *bench, const char *signal, SimTime until)
{
  bench_run (bench, until);
  return rises_between (bench, signal, until - US (5), until);
}

/* Ends the run. */
static double
gain_between (Bench *bench, const char *input, const char *output)
{
  bench_run (bench, UNTIL);
  bench_finish (bench);
  Extremes in = volts_between (bench, input, UNTIL - US (1), UNTIL);
  Extremes out = volts_between (bench, output, UNTIL - US (1), UNTIL);
  return (out.most - out.least) / (in.most - in.least);
}

/* What each field acts on. Each of these adds its stimulus to a loaded board, and measures. */

static double
filter_gain (Bench *bench)
{
  return gain_between (bench, "FIN1", "FOUT1");
}

static double
filter_gain_at_3_mhz (Bench *bench)
{
  bench_param (bench, "TONE", "frequency", "3MHz");
  return filter_gain (bench);
}

static double
filter_gain_at_1_mhz (Bench *bench)
{
  bench_param (bench, "TONE", "frequency", "1MHz");
  return filter_gain (bench);
}

static double
servo_filter_gain (Bench *bench)
{
  bench_set (bench, "SFIELD", 0, LEVEL_HIGH);
  return filter_gain_at_1_mhz (bench);
}

static double
synth_rises (Bench *bench)
{
  return recent_rises (bench, "SYNTH", LOCKED_AT);
}

static double
erdo_rises (Bench *bench)
{
  return recent_rises (bench, "ERDO", UNTIL);
}

/* At 16 MHz, ERDIN has a 2T preamble, which is denser than the peaks at AMPIN. */
static void
read_from (Bench *bench, SimTime time)
{
  bench_set (bench, "RG", time, LEVEL_HIGH);
  send_pulses (bench, time + NS (107), 125e3, 80);
}

static double
sdo_rises (Bench *bench)
{
  read_from (bench, FROM - US (5));
  return recent_rises (bench, "SDO", UNTIL);
}

static double
sdo_and_erdo_rises (Bench *bench)
{
  double given = sdo_rises (bench);

  return given + erdo_rises (bench);
}

static double
pdt_rises (Bench *bench)
{
  read_from (bench, FROM);
  return recent_rises (bench, "PDT", UNTIL);
}

static double
dlo_delay (Bench *bench)
{
  SimTime pulse = FROM + NS (107) + 20 * NS (125);

  read_from (bench, FROM);
  bench_run (bench, UNTIL);
  return (double) (bench_next (bench, "/DLO", LEVEL_LOW, pulse) - pulse);
}

/* How far a 5% error moves the loop filter in a microsecond. */
static double
pumped_with_cpgain (Bench *bench)
{
  bench_set (bench, "CPGAIN", 0, LEVEL_HIGH);
  bench_set (bench, "RG", LOCKED_AT, LEVEL_HIGH);
  send_pulses (bench, LOCKED_AT, 125e3 / 1.05, 8);
  double before = volts_at (bench, "LOOP_RC", LOCKED_AT);
  return volts_at (bench, "LOOP_RC", LOCKED_AT + US (1)) - before;
}

static double
write_recovery (Bench *bench)
{
  bench_pulse (bench, "WG", FROM - US (2), US (2), LEVEL_LOW);
  bench_run (bench, FROM + US (6));
  return (double) (bench_next (bench, "ERDO", LEVEL_HIGH, FROM) - FROM);
}

/* The higher the threshold, the later a pulse's flank meets it, and so the sooner the peak follows. */
static double
qualifier_lead (Bench *bench)
{
  bench_run (bench, UNTIL);
  SimTime qualified = bench_next (bench, "POLOUT", LEVEL_HIGH, FROM);
  return (double) (bench_next (bench, "ERDO", LEVEL_HIGH, qualified) - qualified);
}

/* From POLOUT to the delayed qualifier, which S2 shows on SCAP4. */
static double
gate_delay (Bench *bench)
{
  bench_set (bench, "S2", 0, LEVEL_HIGH);
  bench_run (bench, UNTIL);
  Extremes swing = volts_between (bench, "SCAP4", FROM, UNTIL);
  const Trace *trace = bench_trace (bench, "SCAP4");
  SimTime start = bench_next (bench, "POLOUT", LEVEL_HIGH, FROM) - NS (50), time = start;
  double middle = (swing.least + swing.most) / 2;
  while (time < UNTIL && (trace_value_at (trace, time) > middle) == (trace_value_at (trace, start) > middle))
    time += 500;
  return (double) (time - start);
}

typedef struct {
  const char *name;
  size_t offset;
  double (*measure) (Bench *bench);
  const char *values; /* in the order that makes the measure grow, and trying each bit alone */
  const char *name_of_other;
  size_t other; /* a field that must be set for this one to show */
  int other_value;
} Effect;

#define FIELD(name) #name, offsetof(ChannelFields, name)

static const Effect effects[] = {
  { FIELD (filter), filter_gain_at_3_mhz, "127 126 125 123 119 111 95 63", FIELD (eq), 7 },
  { FIELD (eq), filter_gain_at_1_mhz, "0 1 2 4", FIELD (filter), 64 },
  { FIELD (servo), servo_filter_gain, "0 1", FIELD (filter), 64 },
  { FIELD (servo_eq), servo_filter_gain, "0 1 2 4", FIELD (servo), 1 },
  { FIELD (feedback), synth_rises, "31 47 55 59 61 62 63", FIELD (input), 31 },
  { FIELD (input), synth_rises, "31 30 29 27 23 15", FIELD (feedback), 31 },
  { FIELD (sync_pwr_dn), sdo_rises, "1 0", FIELD (erd), 2 },
  { FIELD (sth_pwr_dn), synth_rises, "1 0", FIELD (sync_pwr_dn), 1 },
  { FIELD (pd_pwr_dn), erdo_rises, "1 0", FIELD (erd), 1 },
  { FIELD (enstho), synth_rises, "1 0", FIELD (pd_pwr_dn), 1 },
  { FIELD (gate_del), gate_delay, "0 1 2", FIELD (erd), 1 },
  { FIELD (str_sign), dlo_delay, "0 1", FIELD (strobe), 2 },
  { FIELD (strobe), dlo_delay, "0 1 2 4", FIELD (str_sign), 1 },
  { FIELD (cpratio), pumped_with_cpgain, "1 0", FIELD (pd_pwr_dn), 1 },
  { FIELD (erd), sdo_and_erdo_rises, "0 1 2", FIELD (pd_pwr_dn), 0 },
  { FIELD (pream_2t), pdt_rises, "0 1", FIELD (pd_pwr_dn), 1 },
  { FIELD (inv_wg), erdo_rises, "0 1", FIELD (erd), 1 },
  { FIELD (slow), write_recovery, "1 0", FIELD (erd), 1 },
  { FIELD (hys_vth), qualifier_lead, "3 5 6 7", FIELD (erd), 1 },
};

static void
test_every_bit_has_its_effect (void)
{
  for (const Effect *effect = effects; effect < effects + G_N_ELEMENTS (effects); effect++) {
    g_auto (GStrv) values = g_strsplit (effect->values, " ", -1);
    ChannelFields fields = channel_test_fields ();
    double last = -INFINITY;
    fields.enstho = 0;
    fields.erd = 2;
    G_STRUCT_MEMBER (int, &fields, effect->other) = effect->other_value;
    for (char **value = values; *value != NULL; value++) {
      G_STRUCT_MEMBER (int, &fields, effect->offset) = (int) g_ascii_strtoll (*value, NULL, 10);
      g_autoptr (Bench) bench = loaded_board (&fields, "CS3 CS4");
      double measured = effect->measure (bench);
      g_test_message ("%s = %s with %s = %d: %g", effect->name, *value, effect->name_of_other, effect->other_value,
                      measured);
      g_assert_cmpfloat (measured, >, last + 0.005 * (isfinite (last) ? fabs (last) : 0));
      last = measured;
    }
  }
}

static void
test_nothing_changes_before_the_latch_or_while_crl_s_is_high (void)
{
  ChannelFields shown = zone_fields (ZONE_16M7), hidden = shown;
  g_autoptr (Bench) bench = fields_board (&shown, "");

  hidden.enstho = 1;
  channel_shift (bench, US (10), channel_word (&hidden, BANK_POWER), 13);
  bench_pulse (bench, "CRL_S", US (12), NS (300), LEVEL_LOW);
  bench_pulse (bench, "CRL_S", US (18), US (7), LEVEL_LOW);
  channel_shift (bench, US (18), channel_word (&hidden, BANK_POWER), 13);
  bench_run (bench, US (30));
  assert_steady (bench, "CRDO", LEVEL_LOW, LOAD_TIME, US (18));
  assert_between (widths_between (bench, "SYNTH", US (9), US (25)).most, 0, NS (40));
  g_assert_cmpuint (rises_between (bench, "SYNTH", US (25) - NS (100), US (25)), >, 0);
  assert_steady (bench, "SYNTH", LEVEL_HIGH, US (25) + NS (100), US (30));
  g_assert_cmpuint (bench_reports (bench, "U.CRL_S"), ==, 0);
}

/* Takes both through a servo field, a write and a read from `start`, and compares every output. */
static void
assert_same_behaviour (Bench *benches[2], SimTime start)
{
  static const char *const outputs[] = { "ERDO", "POLOUT", "SDO", "SCLK", "SYNTH", "PDT", "/DLO" };

  for (int i = 0; i < 2; i++) {
    bench_pulse (benches[i], "SFIELD", start, US (4), LEVEL_HIGH);
    bench_pulse (benches[i], "WG", start + US (6), US (1), LEVEL_LOW);
    read_from (benches[i], start + US (12));
    bench_run (benches[i], start + US (20));
  }
  g_assert_cmpuint (rises_between (benches[0], "POLOUT", start, start + US (20)), >, 20);
  g_assert_cmpuint (rises_between (benches[0], "SDO", start, start + US (20)), >, 20);
  for (size_t i = 0; i < G_N_ELEMENTS (outputs); i++) {
    const GArray *one = bench_edges (benches[0], outputs[i], LEVEL_HIGH, start, TIME_LONGEST);
    const GArray *other = bench_edges (benches[1], outputs[i], LEVEL_HIGH, start, TIME_LONGEST);
    g_assert_cmpuint (one->len, ==, other->len);
    for (guint edge = 0; edge < one->len; edge++)
      assert_near (time_at (one, edge), time_at (other, edge), 50);
  }
  bench_free (benches[0]);
  bench_free (benches[1]);
}

static void
test_a_word_leaves_the_other_banks_alone (void)
{
  static const ChannelFields fields = { .filter = 85,
                                        .eq = 5,
                                        .servo = 1,
                                        .feedback = 10,
                                        .input = 10,
                                        .gate_del = 1,
                                        .strobe = 3,
                                        .erd = 2,
                                        .pream_2t = 1,
                                        .inv_wg = 1,
                                        .hys_vth = 6,
                                        .servo_eq = 2 };

  for (ChannelBank bank = 0; bank < N_BANKS; bank++) {
    Bench *benches[] = { loaded_board (&fields, ""), loaded_board (&fields, "") };
    channel_load_bank (benches[1], FROM, &fields, bank);
    assert_same_behaviour (benches, UNTIL);
  }
}

/* One board is given the words and the other is not. The power bank has to be loaded for the rest to show. */
static void
assert_default_words (Bench *benches[2], SimTime woken, SimTime recovered)
{
  static const guint words[] = { 0x03BC, 0x0105, 0x00BE, 0x1EE3 };
  ChannelFields fields = channel_test_fields ();

  fields.enstho = 0;
  for (int i = 0; i < N_BANKS; i++)
    channel_load_word (benches[1], woken + US (1 + i), words[i]);
  for (int i = 0; i < 2; i++)
    channel_load_bank (benches[i], woken + US (6), &fields, BANK_POWER);
  assert_same_behaviour (benches, recovered);
}

static void
test_power_on_gives_the_default_words (void)
{
  assert_default_words ((Bench *[]){ signal_board (""), signal_board ("") }, 0, UNTIL);
}

static void
test_leaving_sleep_gives_the_default_words (void)
{
  static const ChannelFields others = {
    .filter = 16, .eq = 6, .servo = 1, .feedback = 6, .input = 2, .erd = 2, .pream_2t = 1, .hys_vth = 2
  };
  Bench *benches[] = { loaded_board (&others, ""), loaded_board (&others, "") };

  for (int i = 0; i < 2; i++)
    bench_pulse (benches[i], "/SLEEP", US (8), US (2), LEVEL_LOW);
  assert_default_words (benches, US (10), US (310));
}

static void
test_all_three_blocks_start_powered_down (void)
{
  for (int slept = 0; slept < 2; slept++) {
    ChannelFields fields = channel_test_fields ();
    fields.erd = 2;
    g_autoptr (Bench) bench = slept ? loaded_board (&fields, "") : signal_board ("");
    SimTime end = slept ? US (320) : UNTIL;
    if (slept)
      bench_pulse (bench, "/SLEEP", US (8), US (2), LEVEL_LOW);
    channel_load_bank (bench, US (11), &fields, BANK_MODES);
    read_from (bench, end - US (4));
    bench_run (bench, end);
    assert_steady (bench, "SYNTH", LEVEL_HIGH, US (11), end);
    g_assert_cmpuint (rises_between (bench, "ERDO", US (13), end), ==, 0);
    g_assert_cmpuint (rises_between (bench, "SCLK", US (11), end), ==, 0);
    g_assert_cmpuint (rises_between (bench, "SDO", US (11), end), ==, 0);
    g_assert_nonnull (bench_report (bench, DIAGNOSTIC_FORBIDDEN, "U.RG"));
  }
}

static void
test_two_chained_chips_load_from_26_bits (void)
{
  for (int far_is_shown = 0; far_is_shown < 2; far_is_shown++) {
    g_autoptr (Bench) bench = channel_board ("");
    ChannelFields near = zone_fields (ZONE_16M7), far = near;
    bench_part (bench, "U2", "dp84910", NULL);
    bench_part (bench, "R2", "resistor", "value=330", NULL);
    bench_part (bench, "C2", "capacitor", "value=22nF", NULL);
    bench_net (bench, "TEF2", "U2.TEF R2.1");
    bench_net (bench, "TEF2_RC", "R2.2 C2.1");
    bench_net (bench, "GND", "C2.2 U2.IDLE_SERVO U2.RG");
    bench_net (bench, "VCC", "U2./SLEEP");
    bench_net (bench, "XTLIN", "U2.XTLIN");
    bench_net (bench, "CRL_S", "U2.CRL_S");
    bench_net (bench, "CRC", "U2.CRC");
    bench_net (bench, "CRDO", "U2.CRD");
    near.enstho = far_is_shown;
    far.enstho = !far_is_shown;
    far.sync_pwr_dn = 1;
    SimTime latch =
      channel_shift (bench, US (1), channel_word (&far, BANK_POWER) << 13 | channel_word (&near, BANK_POWER), 26);
    bench_pulse (bench, "CRL_S", US (1), latch - US (1), LEVEL_LOW);
    g_assert_cmpint (recent_rises (bench, "U2.SYNTH", UNTIL) > 0, ==, far_is_shown);
    g_assert_cmpint (recent_rises (bench, "SYNTH", UNTIL) > 0, ==, !far_is_shown);
    SimTime filled = time_at (bench_edges (bench, "CRC", LEVEL_HIGH, 0, latch), 12);
    assert_steady (bench, "CRDO", LEVEL_X, 0, filled);
    g_assert_cmpint (bench_level (bench, "CRDO", filled + NS (50)), ==, LEVEL_LOW);
    g_assert_cmpuint (bench_reports (bench, "U2.CRL_S") + bench_reports (bench, "U.CRL_S"), ==, 0);
  }
}

static void
test_latching_too_few_bits_is_reported (void)
{
  for (int bits = 12; bits <= 13; bits++) {
    g_autoptr (Bench) bench = channel_board ("");
    for (SimTime start = US (1); start <= US (5); start += US (4))
      bench_pulse (bench, "CRL_S", start, channel_shift (bench, start, 0x0105, bits) - start, LEVEL_LOW);
    bench_pulse (bench, "/SLEEP", US (3), US (1), LEVEL_LOW);
    bench_run (bench, US (7));
    g_assert_cmpuint (bench_reports (bench, "U.CRL_S"), ==, bits == 12 ? 2 : 0);
  }
}

static void
test_every_row_of_table_i (void)
{
  for (int row = 0; row < 32; row++) {
    bool asleep = row & 16, idle = row & 8;
    ChannelFields fields = channel_test_fields ();
    fields.pd_pwr_dn = row >> 2 & 1;
    fields.sth_pwr_dn = row >> 1 & 1;
    fields.sync_pwr_dn = row & 1;
    fields.enstho = 0;
    fields.erd = 2;
    g_autoptr (Bench) bench = loaded_board (&fields, "");
    bench_set (bench, "IDLE_SERVO", US (5), level_of (idle));
    bench_set (bench, "/SLEEP", US (5), level_of (!asleep));
    double given = sdo_rises (bench);
    assert_near (erdo_rises (bench), asleep || idle || fields.pd_pwr_dn ? 0 : 25, 1);
    g_assert_cmpint (recent_rises (bench, "SYNTH", UNTIL) > 0, ==, !asleep && !fields.sth_pwr_dn);
    /* The data sheet does not say what a synchronizer gives with no synthesizer. */
    if (asleep || fields.sync_pwr_dn || !fields.sth_pwr_dn)
      assert_near (given, asleep || fields.sync_pwr_dn ? 0 : 40, 1);
  }
}

static void
test_idle_ignores_a_word_and_keeps_the_register (void)
{
  ChannelFields fields = channel_test_fields (), off = channel_power_on_fields ();
  fields.enstho = 0;
  g_autoptr (Bench) bench = loaded_board (&fields, "");

  bench_pulse (bench, "IDLE_SERVO", US (5), US (5), LEVEL_HIGH);
  channel_load (bench, US (5) + NS (500), &off);
  channel_load (bench, UNTIL, &off);
  assert_near (erdo_rises (bench), 25, 1);
  assert_near (recent_rises (bench, "SYNTH", UNTIL), 80, 2);
  g_assert_cmpuint (recent_rises (bench, "SYNTH", UNTIL + US (10)), ==, 0);
}

static void
test_svcc_is_a_volt_below_vcc_except_in_sleep (void)
{
  g_autoptr (Bench) bench = channel_board ("");

  bench_part (bench, "RLOAD", "resistor", "value=4k", NULL);
  bench_net (bench, "SVCC", "RLOAD.1");
  bench_net (bench, "GND", "RLOAD.2");
  bench_pulse (bench, "/SLEEP", US (2), US (2), LEVEL_LOW);
  assert_near (volts_at (bench, "SVCC", US (1)), 4, 0.1);
  assert_near (volts_at (bench, "SVCC", US (3)), 0, 0.1);
  assert_near (volts_at (bench, "SVCC", US (5)), 4, 0.1);
}

static void
test_cpo_and_tef_idle_at_their_bias_when_powered_down (void)
{
  static const char *const pins[] = { "CPO", "TEF" };

  /* Through 1 MΩ, each draws or gives 5 µA. */
  for (int i = 0; i < 4; i++) {
    g_autoptr (Bench) bench = zone_board (ZONE_50M, "");
    ChannelFields off = channel_power_on_fields ();
    channel_load_bank (bench, US (20), &off, BANK_POWER);
    force_net (bench, pins[i / 2], i % 2 ? 6.5 : -3.5, 1e6);
    assert_between (volts_at (bench, pins[i / 2], US (500)), 1.1, 2.0);
  }
}

static void
test_a_synchronizer_without_its_synthesizer_is_reported (void)
{
  for (int off = 0; off < 2; off++) {
    ChannelFields fields = zone_fields (ZONE_16M7);
    fields.sth_pwr_dn = off;
    g_autoptr (Bench) bench = fields_board (&fields, "");
    bench_run (bench, US (10));
    g_assert_cmpuint (bench_reports (bench, NULL), ==, off);
    if (off)
      assert_contains (bench_report (bench, DIAGNOSTIC_FORBIDDEN, NULL)->message, "STH_PWR_DN");
  }
}

/* A detector that was ready at once would give a pulse within two spacings. */
static void
assert_recovers (Bench *bench, SimTime enabled, SimTime latest)
{
  bench_run (bench, latest + US (15));
  assert_between (bench_next (bench, "ERDO", LEVEL_HIGH, enabled), (double) (enabled + NS (400)), (double) latest);
  assert_near (recent_rises (bench, "ERDO", latest + US (15)), 25, 1);
}

static void
test_recovers_from_idle_within_15_us (void)
{
  ChannelFields fields = channel_test_fields ();
  fields.sync_pwr_dn = fields.sth_pwr_dn = 1;
  g_autoptr (Bench) bench = loaded_board (&fields, "");

  bench_pulse (bench, "IDLE_SERVO", UNTIL, US (2000), LEVEL_HIGH);
  assert_recovers (bench, UNTIL + US (2000), UNTIL + US (2015));
}

static void
test_recovers_from_sleep_within_300_us (void)
{
  ChannelFields fields = channel_test_fields ();
  fields.sync_pwr_dn = fields.sth_pwr_dn = 1;
  g_autoptr (Bench) bench = loaded_board (&fields, "");

  bench_pulse (bench, "/SLEEP", UNTIL, US (1000), LEVEL_LOW);
  assert_recovers (bench, channel_load (bench, UNTIL + US (1000), &fields), UNTIL + US (1300));
}

/* Test mode's clocks. CRL_S is high, so nothing shifts. */
static void
clock_between (Bench *bench, const char *pin, SimTime from, SimTime to, SimTime period)
{
  bench_clock (bench, pin, from, (double) period, (int) ((to - from) / period));
}

static void
test_every_row_of_table_iii (void)
{
  for (int erd = 0; erd < 4; erd++) {
    ChannelFields fields = channel_test_fields ();
    fields.erd = erd;
    g_autoptr (Bench) bench = loaded_board (&fields, "");
    if (erd == 3) {
      clock_between (bench, "CRC", US (10), UNTIL, NS (25));
      clock_between (bench, "CRD", US (10), UNTIL, NS (25));
    }
    assert_near (sdo_rises (bench), erd < 2 ? 25 : 40, 1);
    if (erd == 0)
      assert_steady (bench, "ERDO", LEVEL_HIGH, US (1), UNTIL);
    else
      assert_near (erdo_rises (bench), 25, 1);
  }
}

static void
test_test_mode_fixes_the_gain (void)
{
  ChannelFields fields = channel_test_fields ();

  fields.erd = 3;
  for (int volts = 1; volts <= 4; volts++) {
    g_autoptr (Bench) bench = loaded_board (&fields, "");
    force_net (bench, "VAGCIND", volts, 1);
    assert_between (gain_between (bench, "AMPIN1", "AMPOUT1"), 8, 13);
  }
}

/* The data sheet does not say whether a test clock passes the VCO's divider by two. */
static void
assert_clocked (Bench *bench, const char *signal, SimTime until, SimTime period)
{
  double ratio = period_between (bench, signal, until - US (2), until) / (double) period;

  assert_near (ratio, ratio < 1.5 ? 1 : 2, 1e-6);
}

static void
test_test_mode_takes_its_clocks_from_crc_and_crd (void)
{
  ChannelFields fields = zone_fields (ZONE_16M7);
  fields.erd = 3;
  g_autoptr (Bench) bench = fields_board (&fields, "");

  clock_between (bench, "CRC", US (10), US (25), NS (70));
  clock_between (bench, "CRD", US (15), US (30), NS (54));
  read_from (bench, US (16));
  bench_run (bench, US (35));
  g_assert_cmpuint (rises_between (bench, "SYNTH", US (5), US (10) - 1), ==, 0);
  g_assert_cmpuint (rises_between (bench, "SCLK", US (5), US (10) - 1), ==, 0);
  assert_clocked (bench, "SYNTH", US (15), NS (70));
  assert_clocked (bench, "SCLK", US (15), NS (70));
  assert_clocked (bench, "SYNTH", US (24), NS (70));
  assert_clocked (bench, "SCLK", US (24), NS (54));
  assert_clocked (bench, "SCLK", US (29), NS (54));
  g_assert_cmpuint (rises_between (bench, "SYNTH", US (26), US (35)), ==, 0);
  g_assert_cmpuint (rises_between (bench, "SCLK", US (31), US (35)), ==, 0);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("dp84910/DP-01", test_every_bit_has_its_effect);
  ADD_TEST ("dp84910/DP-01", test_nothing_changes_before_the_latch_or_while_crl_s_is_high);
  ADD_TEST ("dp84910/DP-01", test_a_word_leaves_the_other_banks_alone);
  ADD_TEST ("dp84910/DP-02", test_power_on_gives_the_default_words);
  ADD_TEST ("dp84910/DP-02", test_leaving_sleep_gives_the_default_words);
  ADD_TEST ("dp84910/DP-02", test_all_three_blocks_start_powered_down);
  ADD_TEST ("dp84910/DP-03", test_two_chained_chips_load_from_26_bits);
  ADD_TEST ("dp84910/DP-03", test_latching_too_few_bits_is_reported);
  ADD_TEST ("dp84910/DP-04", test_every_row_of_table_i);
  ADD_TEST ("dp84910/DP-04", test_idle_ignores_a_word_and_keeps_the_register);
  ADD_TEST ("dp84910/DP-05", test_svcc_is_a_volt_below_vcc_except_in_sleep);
  ADD_TEST ("dp84910/DP-05", test_cpo_and_tef_idle_at_their_bias_when_powered_down);
  ADD_TEST ("dp84910/DP-05", test_a_synchronizer_without_its_synthesizer_is_reported);
  ADD_TEST ("dp84910/DP-06", test_recovers_from_idle_within_15_us);
  ADD_TEST ("dp84910/DP-06", test_recovers_from_sleep_within_300_us);
  ADD_TEST ("dp84910/DP-07", test_every_row_of_table_iii);
  ADD_TEST ("dp84910/DP-08", test_test_mode_fixes_the_gain);
  ADD_TEST ("dp84910/DP-08", test_test_mode_takes_its_clocks_from_crc_and_crd);
  return g_test_run ();
}
