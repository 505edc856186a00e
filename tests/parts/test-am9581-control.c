/* The Am9581's control section and input limits, against its data sheet. */
#include "parts/registry.h"
#include "support/am9581-rig.h"

#define HEAD_DELAY MS (5)

static const char *const selects[] = { "U./SEL0", "U./SEL1", "U./SEL2", "U./SEL3" };
static const char *const acknowledges[] = { "U./DACK0", "U./DACK1", "U./DACK2", "U./DACK3" };
static const char *const to_controller[] = {
  "RD_REFCLK", "/DREADY", "FLTOUT", "SEEKCOMP", "RDDATA", "FDDAM", "AMF"
};

static void
test_pins_match_the_data_sheet (void)
{
  g_auto (GStrv) names =
    g_strsplit ("VCC1 VCC2 TEST_MODE X2 X1 RD_REFCLK HDLDDLY PCEN_SD /DREADY /READY FLTOUT DS1 DS0 HDLD /ACTIVE "
                "/SEEKCOMP /SELEN SEEKCOMP WTDATA WTCLK RDDATA FDDAM AMF GND2 GND1 AMC WG FAM0 FAM1 F_H /DACK0 "
                "WRITE_DATA HDLDOUT /SEL3 /DACK1 /SEL2 /SEL1 /DACK3 /DACK2 /SEL0 GND3 /FAULT CFIL PCDLY2 PCDLY1 "
                "RG READ_DATA VCC3",
                " ", -1);
  const PartType *type = part_type_find ("am9581", NULL);

  g_assert_cmpuint (type->n_pins, ==, 48);
  for (size_t i = 0; i < type->n_pins; i++) {
    assert_between (type->pins[i].number, 1, 48);
    g_assert_cmpstr (type->pins[i].name, ==, names[type->pins[i].number - 1]);
  }
}

static void
test_test_mode_is_reported (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_STANDARD);

  bench_set (bench, "TEST_MODE", US (1), LEVEL_HIGH);
  bench_run (bench, US (2));
  g_assert_cmpuint (bench_reports (bench, "U.TEST_MODE"), ==, 1);
}

/* A `drive` of -1 is none. */
static void
assert_only_selected (Bench *bench, int drive, SimTime from, SimTime to)
{
  for (int i = 0; i < 4; i++)
    assert_steady (bench, selects[i], level_of (i != drive), from, to);
}

static void
test_select_table (void)
{
  for (int drive = 0; drive < 4; drive++) {
    g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_DESELECTED);
    dds_select (bench, US (1), drive);
    bench_set (bench, "/SELEN", US (2), LEVEL_HIGH);
    bench_run (bench, US (3));
    assert_only_selected (bench, -1, NS (100), US (1));
    assert_only_selected (bench, drive, NS (1060), US (2));
    assert_only_selected (bench, -1, NS (2060), US (3));
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

static void
assert_floats_unless_selected (Bench *bench, const char *signal)
{
  assert_steady (bench, signal, LEVEL_Z, NS (100), US (10));
  g_assert_true (level_is_known (bench_level (bench, signal, US (15))));
  assert_steady (bench, signal, LEVEL_Z, US (20) + NS (60), US (30));
}

static void
test_outputs_float (void)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_DESELECTED);

  bench_pulse (bench, "/SELEN", US (10), US (10), LEVEL_LOW);
  for (SimTime time = US (2); time < US (30); time += US (20)) {
    bench_pulse (bench, "U./READY", time, US (1), LEVEL_LOW);
    bench_pulse (bench, "U./SEEKCOMP", time, US (1), LEVEL_LOW);
    bench_pulse (bench, "U./DACK2", time, US (1), LEVEL_LOW);
    bench_pulse (bench, "HDLD", time, US (1), LEVEL_HIGH);
    bench_pulse (bench, "WG", time + NS (100), US (3), LEVEL_HIGH);
    bench_clock (bench, "WTCLK", time, 200e3, 30);
  }
  bench_run (bench, US (30));
  for (size_t i = 0; i < G_N_ELEMENTS (to_controller); i++)
    assert_floats_unless_selected (bench, to_controller[i]);
  assert_floats_unless_selected (bench, "U.WRITE_DATA");
  assert_floats_unless_selected (bench, "U.HDLDOUT");
  assert_steady (bench, "U./ACTIVE", LEVEL_HIGH, NS (100), US (10));
  assert_steady (bench, "U./ACTIVE", LEVEL_LOW, US (10) + NS (60), US (20));
  assert_steady (bench, "U./ACTIVE", LEVEL_HIGH, US (20) + NS (60), US (30));
}

/* U has drives 0 and 1, which are ready, and V has drives 2 and 3, which are not. */
static void
test_two_chips_share_a_bus (void)
{
  static const char *const wired[] = { "U./SEL0", "U./SEL1", "V./SEL2", "V./SEL3" };

  for (int drive = 0; drive < 4; drive++) {
    g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_DESELECTED);
    dds_add_chip (bench, "V", HARD_5M, DDS_CLOCKED);
    bench_net (bench, "GND", "U./SEL2 U./SEL3 V./SEL0 V./SEL1");
    bench_set (bench, "U./READY", 0, LEVEL_LOW);
    dds_select (bench, US (1), drive);
    bench_run (bench, US (3));
    assert_steady (bench, drive < 2 ? "U./ACTIVE" : "V./ACTIVE", LEVEL_LOW, NS (1060), US (3));
    assert_steady (bench, drive < 2 ? "V./ACTIVE" : "U./ACTIVE", LEVEL_HIGH, NS (100), US (3));
    assert_steady (bench, drive < 2 ? "V.WRITE_DATA" : "U.WRITE_DATA", LEVEL_Z, NS (100), US (3));
    assert_steady (bench, "/DREADY", level_of (drive >= 2), NS (1060), US (3));
    for (int i = 0; i < 4; i++)
      assert_steady (bench, wired[i], level_of (i != drive), NS (1060), US (3));
    g_assert_cmpuint (bench_reports (bench, NULL), ==, 0);
  }
}

/* The same crystal gives 4 us in FM and 2 us in MFM. */
static void
test_density_is_latched (void)
{
  for (int single = 0; single < 2; single++) {
    g_autoptr (Bench) bench = dds_board (single ? FM_250K : MFM_500K, DDS_STANDARD);
    for (int i = 0; i < 5; i++)
      bench_set (bench, "PCEN_SD", US (10 + 13 * i), level_of ((i % 2 != 0) == single));
    bench_pulse (bench, "/SELEN", US (100), US (1), LEVEL_HIGH);
    bench_set (bench, "PCEN_SD", US (102), level_of (single));
    bench_run (bench, US (150));
    assert_near (period_between (bench, "RD_REFCLK", US (5), US (100)), single ? US (4) : US (2), 1000);
    assert_near (period_between (bench, "RD_REFCLK", US (110), US (150)), single ? US (2) : US (4), 1000);
  }
}

/* Each state lasts 1 us, and the next has none of the causes. */
static void
test_fault_causes (void)
{
  enum { FAULT = 16, READING = 32, WRITING = 64, N_STATES = 128 };

  for (int drive = 0; drive < 4; drive++) {
    g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_DESELECTED);
    dds_select (bench, SELECTED_AT, drive);
    for (int state = 0; state < N_STATES; state++) {
      for (int i = 0; i < 5; i++)
        if (state & 1 << i)
          bench_pulse (bench, i < 4 ? acknowledges[i] : "U./FAULT", US (2 * state + 1), US (1), LEVEL_LOW);
      if (state & READING)
        bench_pulse (bench, "RG", US (2 * state + 1), US (1), LEVEL_HIGH);
      if (state & WRITING)
        bench_pulse (bench, "WG", US (2 * state + 1), US (1), LEVEL_HIGH);
    }
    bench_run (bench, US (2 * N_STATES + 1));
    for (int state = 0; state < N_STATES; state++) {
      bool stranger = state & 15 & ~(1 << drive), faulty = (state & 1 << drive) && (state & FAULT);
      bool both_gates = (state & READING) && (state & WRITING);
      SimTime start = US (2 * state + 1);
      assert_steady (bench, "FLTOUT", level_of (stranger || faulty || both_gates), start + NS (60), start + US (1));
      assert_steady (bench, "FLTOUT", LEVEL_LOW, start + NS (1060), start + US (2));
    }
  }
}

static void
test_fault_waits_for_acknowledge (void)
{
  for (int drive = 0; drive < 4; drive++) {
    g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_DESELECTED);
    bench_set (bench, "U./FAULT", 0, LEVEL_LOW);
    dds_select (bench, US (1), drive);
    bench_pulse (bench, acknowledges[drive], US (2), US (1), LEVEL_LOW);
    bench_run (bench, US (4));
    assert_steady (bench, "FLTOUT", LEVEL_LOW, NS (1060), US (2));
    assert_steady (bench, "FLTOUT", LEVEL_HIGH, NS (2060), US (3));
    assert_steady (bench, "FLTOUT", LEVEL_LOW, NS (3060), US (4));
  }
}

static void
test_ready_and_seek_complete (void)
{
  static const char *const inputs[] = { "U./READY", "U./SEEKCOMP", "U./FAULT", "U./DACK1", "HDLD" };
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_OWN_CLOCK);

  bench_set (bench, "U./DACK0", 0, LEVEL_LOW);
  for (int state = 0; state < 32; state++)
    for (int i = 0; i < 5; i++)
      bench_set (bench, inputs[i], MS (10 * state + 10), level_of (state & 1 << i));
  bench_run (bench, MS (330));
  for (int state = 0; state < 32; state++) {
    SimTime from = MS (10 * state + 10) + NS (60), to = MS (10 * state + 20);
    assert_steady (bench, "/DREADY", level_of ((state & 1) && (state & 4) && (state & 8)), from, to);
    assert_steady (bench, "SEEKCOMP", level_of (!(state & 2)), from, to);
  }
  assert_steady (bench, "U.HDLDOUT", LEVEL_LOW, US (1), MS (330));
}

/* A floppy whose head is asked for at 1 ms. The delay needs no clock, which would only slow the test. */
static Bench *
head_board (SimTime delay, double ohms)
{
  Bench *bench = dds_board (MFM_500K, DDS_OWN_CLOCK);

  bench_param (bench, "URX", "value", "%.0f", ohms);
  bench_param (bench, "UCX", "value", "%.0fpF", (double) delay / 1.1 / ohms);
  bench_set (bench, "HDLD", MS (1), LEVEL_HIGH);
  return bench;
}

static const struct {
  SimTime delay, error;
  double ohms;
} head_delays[] = { { MS (5), US (500), 47e3 }, { MS (50), US (2500), 22e3 }, { MS (500), MS (25), 470e3 } };

static void
test_head_loads (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (head_delays); i++) {
    SimTime delay = head_delays[i].delay;
    g_autoptr (Bench) bench = head_board (delay, head_delays[i].ohms);
    bench_pulse (bench, "U./SEEKCOMP", US (10), MS (2), LEVEL_LOW);
    bench_run (bench, 3 * delay);
    SimTime settled = bench_next (bench, "SEEKCOMP", LEVEL_HIGH, 0);
    assert_steady (bench, "U.HDLDOUT", LEVEL_LOW, US (1), MS (1) - 1);
    assert_steady (bench, "U.HDLDOUT", LEVEL_HIGH, MS (1) + NS (60), 3 * delay);
    assert_near (settled - MS (1), delay, (double) head_delays[i].error);
    assert_steady (bench, "SEEKCOMP", LEVEL_HIGH, settled, 3 * delay);
  }
}

static void
release_drive (Bench *bench, SimTime time)
{
  bench_set (bench, "HDLD", time, LEVEL_LOW);
  bench_set (bench, "/SELEN", time, LEVEL_HIGH);
}

static void
test_head_unloads (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (head_delays); i++) {
    SimTime delay = head_delays[i].delay, error = head_delays[i].error, released = 2 * delay;
    g_autoptr (Bench) bench = head_board (delay, head_delays[i].ohms);
    release_drive (bench, released);
    bench_run (bench, 4 * delay);
    assert_steady (bench, "U.HDLDOUT", LEVEL_HIGH, MS (2), released + delay - error);
    assert_only_selected (bench, 0, US (1), released + delay - error);
    assert_steady (bench, "U.HDLDOUT", LEVEL_Z, released + delay + error, 4 * delay);
    assert_only_selected (bench, -1, released + delay + error, 4 * delay);
    for (size_t pin = 0; pin < G_N_ELEMENTS (to_controller); pin++)
      assert_steady (bench, to_controller[pin], LEVEL_Z, released + NS (60), 4 * delay);
  }
}

static void
test_head_unloads_while_selected (void)
{
  g_autoptr (Bench) bench = head_board (HEAD_DELAY, 47e3);

  bench_set (bench, "HDLD", MS (10), LEVEL_LOW);
  bench_run (bench, MS (20));
  assert_near (bench_next (bench, "U.HDLDOUT", LEVEL_LOW, MS (2)), MS (10) + HEAD_DELAY, 500e6);
  assert_only_selected (bench, 0, US (1), MS (20));
}

static void
test_reselection_keeps_the_head (void)
{
  for (int drive = 0; drive < 4; drive++) {
    g_autoptr (Bench) bench = head_board (HEAD_DELAY, 47e3);
    release_drive (bench, MS (10));
    dds_select (bench, MS (13), drive);
    bench_set (bench, "HDLD", MS (13), LEVEL_HIGH);
    bench_run (bench, MS (30));
    assert_steady (bench, "U.HDLDOUT", LEVEL_HIGH, MS (2), MS (30));
    assert_only_selected (bench, 0, US (1), drive == 0 ? MS (30) : MS (13));
    assert_only_selected (bench, drive, MS (13) + NS (60), MS (30));
    SimTime wait = bench_next (bench, "SEEKCOMP", LEVEL_HIGH, MS (11)) - MS (13);
    if (drive == 0)
      assert_delay (wait, 50);
    else
      assert_near (wait, HEAD_DELAY, 500e6);
  }
}

static void
test_control_delays (void)
{
  static const struct {
    const char *output;
    int cause_us;
    Level level;
    int ns;
  } delays[] = {
    { "U./SEL0", 1, LEVEL_LOW, 50 },  { "/DREADY", 1, LEVEL_HIGH, 50 }, { "FLTOUT", 1, LEVEL_LOW, 50 },
    { "SEEKCOMP", 1, LEVEL_LOW, 50 }, { "/DREADY", 2, LEVEL_LOW, 15 },  { "SEEKCOMP", 4, LEVEL_HIGH, 10 },
    { "SEEKCOMP", 5, LEVEL_LOW, 10 }, { "FLTOUT", 6, LEVEL_HIGH, 10 },  { "FLTOUT", 7, LEVEL_LOW, 10 },
    { "U./SEL0", 8, LEVEL_HIGH, 50 }, { "/DREADY", 8, LEVEL_Z, 50 },    { "FLTOUT", 8, LEVEL_Z, 50 },
    { "SEEKCOMP", 8, LEVEL_Z, 50 },
  };

  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_DESELECTED);

  bench_pulse (bench, "/SELEN", US (1), US (7), LEVEL_LOW);
  bench_set (bench, "U./DACK0", NS (1500), LEVEL_LOW);
  bench_pulse (bench, "U./READY", US (2), US (1), LEVEL_LOW);
  bench_pulse (bench, "U./SEEKCOMP", US (4), US (1), LEVEL_LOW);
  bench_pulse (bench, "U./FAULT", US (6), US (1), LEVEL_LOW);
  bench_run (bench, US (9));
  for (size_t i = 0; i < G_N_ELEMENTS (delays); i++) {
    SimTime cause = US (delays[i].cause_us);
    assert_delay (bench_next (bench, delays[i].output, delays[i].level, cause) - cause, delays[i].ns);
  }
}

/* Input limits. Times are in nanoseconds after READY_AT. For a hard disk WTCLK rises at each multiple of 200. */

typedef struct {
  const char *signal;
  Level level;
  double ns;
} Move;

typedef struct {
  const char *name;
  Medium medium;
  Move move;          /* just within the limit */
  double broken_ns;   /* when the same move breaks it */
  const char *other;  /* the pin that the limit is measured against */
  const char *quoted; /* the limit, as the message gives it */
  Move setting[3];
} Limit;

#define UP(signal, ns)                                                                                             \
  {                                                                                                                \
    signal, LEVEL_HIGH, ns                                                                                         \
  }
#define DOWN(signal, ns)                                                                                           \
  {                                                                                                                \
    signal, LEVEL_LOW, ns                                                                                          \
  }

static const Limit limits[] = {
  { "WTDATA-rise-setup", HARD_DISK, UP ("WTDATA", 980), 981, "WTCLK", "20", { UP ("WG", 100) } },
  { "WTDATA-fall-setup",
    HARD_DISK,
    DOWN ("WTDATA", 980),
    981,
    "WTCLK",
    "20",
    { UP ("WG", 100), UP ("WTDATA", 100) } },
  { "WTDATA-hold", HARD_DISK, UP ("WTDATA", 1000.001), 999, "WTCLK", "20", { UP ("WG", 100) } },
  { "AMC-rise-setup", HARD_DISK, UP ("AMC", 980), 981, "WTCLK", "20", { UP ("WG", 100) } },
  { "AMC-fall-setup", HARD_DISK, DOWN ("AMC", 2580), 2581, "WTCLK", "20", { UP ("WG", 100), UP ("AMC", 500) } },
  { "WG-setup", HARD_DISK, UP ("WG", 980), 981, "WTCLK", "20", { { NULL } } },
  { "WG-hold", HARD_DISK, DOWN ("WG", 1020), 1019, "WTCLK", "20", { UP ("WG", 100) } },
  { "FAM0-setup", FM_FLOPPY, DOWN ("FAM0", 980), 981, "AMC", "20", { UP ("RG", 100), UP ("AMC", 1000) } },
  { "FAM1-setup", FM_FLOPPY, UP ("FAM1", 980), 981, "AMC", "20", { UP ("RG", 100), UP ("AMC", 1000) } },
  { "FAM-hold", FM_FLOPPY, UP ("FAM1", 1000.001), 999, "AMC", "20", { UP ("RG", 100), UP ("AMC", 1000) } },
  { "DS0-setup", HARD_DISK, UP ("DS0", 980), 981, "/SELEN", "20", { UP ("/SELEN", 0), DOWN ("/SELEN", 1000) } },
  { "DS1-setup", HARD_DISK, UP ("DS1", 980), 981, "/SELEN", "20", { UP ("/SELEN", 0), DOWN ("/SELEN", 1000) } },
  { "DS0-hold", HARD_DISK, UP ("DS0", 1005), 1004, "/SELEN", "5", { UP ("/SELEN", 1000) } },
  { "DS1-hold", HARD_DISK, UP ("DS1", 1005), 1004, "/SELEN", "5", { UP ("/SELEN", 1000) } },
  { "density-setup",
    MFM_FLOPPY,
    UP ("PCEN_SD", 980),
    981,
    "/SELEN",
    "20",
    { UP ("/SELEN", 0), DOWN ("/SELEN", 1000) } },
  { "density-hold",
    MFM_FLOPPY,
    UP ("PCEN_SD", 1020),
    1019,
    "/SELEN",
    "20",
    { UP ("/SELEN", 0), DOWN ("/SELEN", 1000) } },
  { "RG-dwell", HARD_DISK, UP ("RG", 1500), 1499, "RG", "400", { UP ("RG", 100), DOWN ("RG", 1100) } },
  { "RG-dwell-floppy", MFM_FLOPPY, UP ("RG", 5100), 5090, "RG", "4", { UP ("RG", 100), DOWN ("RG", 1100) } },
  { "RG-WG-dwell", HARD_DISK, UP ("WG", 1500), 1499, "RG", "400", { UP ("RG", 100), DOWN ("RG", 1100) } },
  { "WG-dwell", HARD_DISK, UP ("WG", 1500), 1499, "WG", "400", { UP ("WG", 100), DOWN ("WG", 1100) } },
  { "AMC-dwell",
    HARD_DISK,
    UP ("AMC", 2700),
    2699,
    "AMC",
    "400",
    { UP ("WG", 100), UP ("AMC", 500), DOWN ("AMC", 2300) } },
  { "PCEN-setup", HARD_DISK, UP ("PCEN_SD", 400), 401, "WTCLK", "a bit", { UP ("WG", 100), UP ("WTDATA", 500) } },
};

static Bench *
run_limit (const Limit *limit, double ns)
{
  Bench *bench = dds_board (usual_rates[limit->medium], DDS_STANDARD);

  if (limit->medium == HARD_DISK)
    bench_clock (bench, "WTCLK", READY_AT - US (1), 200e3, 40);
  for (const Move *move = limit->setting; move < limit->setting + 3 && move->signal != NULL; move++)
    bench_set (bench, move->signal, READY_AT + NS (move->ns), move->level);
  bench_set (bench, limit->move.signal, READY_AT + llround (ns * 1000), limit->move.level);
  bench_run (bench, READY_AT + US (7));
  return bench;
}

static void
test_limit (const void *data)
{
  const Limit *limit = data;
  g_autoptr (Bench) met = run_limit (limit, limit->move.ns);
  g_autoptr (Bench) broken = run_limit (limit, limit->broken_ns);
  g_autoptr (GPtrArray) reports = recording_diagnostics (simulation_recording (bench_simulation (broken)));

  g_assert_cmpuint (bench_reports (met, NULL), ==, 0);
  g_assert_cmpuint (bench_reports (broken, NULL), ==, 1);
  const Diagnostic *report = reports->pdata[0];
  g_assert_cmpint (report->kind, <=, DIAGNOSTIC_WIDTH);
  g_assert_true (g_str_equal (report->pin, limit->move.signal) || g_str_equal (report->pin, limit->other));
  assert_contains (report->message, limit->move.signal);
  assert_contains (report->message, limit->quoted);
  assert_near (report->time, READY_AT + NS (limit->broken_ns), 20e3);
}

/* Volts after each microsecond: up to 2.5 V and down again, 10 mV at a time, with 0.3 V of noise either way. */
static double
noisy_ramp (SimTime step)
{
  return 2.5 - 0.01 * fabs ((double) step - 250) + (step % 2 != 0 ? 0.3 : -0.3);
}

static void
assert_schmitt (const char *input, int drive, const char *output)
{
  g_autoptr (Bench) bench = dds_board (HARD_5M, DDS_OWN_CLOCK | DDS_DESELECTED);
  g_autoptr (GString) steps = g_string_new (NULL);

  for (int step = 1; step < 500; step++)
    g_string_append_printf (steps, "%dus %.0fmV; ", step, 1000 * noisy_ramp (step));
  bench_part (bench, "RAMP", "voltage-source", "voltage=0V", NULL);
  bench_param (bench, "RAMP", "steps", "%s500us 0V", steps->str);
  bench_net (bench, "RAMP", "RAMP.OUT");
  bench_net (bench, "RAMP", input);
  bench_set (bench, acknowledges[drive], 0, LEVEL_LOW);
  bench_set (bench, "U./FAULT", 0, level_of (!g_str_equal (output, "FLTOUT")));
  bench_set (bench, input, 0, LEVEL_Z);
  dds_select (bench, SELECTED_AT, drive);
  bench_run (bench, US (501));

  Level at_first = level_of (!g_str_equal (output, "/DREADY"));
  const GArray *up = bench_edges (bench, output, level_not (at_first), US (1), US (501));
  const GArray *down = bench_edges (bench, output, at_first, US (1), US (501));
  g_assert_cmpuint (up->len, ==, 1);
  g_assert_cmpuint (down->len, ==, 1);
  assert_near (noisy_ramp (time_at (up, 0) / US (1)), 1.6, 0.1);
  assert_near (noisy_ramp (time_at (down, 0) / US (1)), 0.8, 0.1);
}

static void
test_schmitt_inputs (void)
{
  assert_schmitt ("U./READY", 0, "/DREADY");
  assert_schmitt ("U./SEEKCOMP", 0, "SEEKCOMP");
  assert_schmitt ("U./FAULT", 0, "FLTOUT");
  for (int drive = 0; drive < 4; drive++)
    assert_schmitt (acknowledges[drive], drive, "FLTOUT");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("am9581", test_pins_match_the_data_sheet);
  ADD_TEST ("am9581", test_test_mode_is_reported);
  ADD_TEST ("am9581/AM-01", test_select_table);
  ADD_TEST ("am9581/AM-02", test_outputs_float);
  ADD_TEST ("am9581/AM-03", test_two_chips_share_a_bus);
  ADD_TEST ("am9581/AM-04", test_density_is_latched);
  ADD_TEST ("am9581/AM-05", test_fault_causes);
  ADD_TEST ("am9581/AM-06", test_fault_waits_for_acknowledge);
  ADD_TEST ("am9581/AM-07", test_ready_and_seek_complete);
  ADD_TEST ("am9581/AM-08", test_head_loads);
  ADD_TEST ("am9581/AM-09", test_head_unloads);
  ADD_TEST ("am9581/AM-09", test_head_unloads_while_selected);
  ADD_TEST ("am9581/AM-10", test_reselection_keeps_the_head);
  ADD_TEST ("am9581/AM-33", test_control_delays);
  for (size_t i = 0; i < G_N_ELEMENTS (limits); i++) {
    g_autofree char *path = g_strconcat ("/am9581/AM-34/", limits[i].name, NULL);
    g_test_add_data_func (path, &limits[i], test_limit);
  }
  ADD_TEST ("am9581/AM-35", test_schmitt_inputs);
  return g_test_run ();
}
