/* Sampled signals through resistors and capacitors, against closed forms. */
#include "parts/registry.h"
#include "schematic/document-file.h"
#include "schematic/resolve.h"
#include "signal/vector.h"
#include "sim/stream.h"
#include "support/dp84910-rig.h"

#include <complex.h>
#include <zip.h>

#define INPUT_OHMS 1000.0
#define CLAMP_OHMS 50.0
#define STEP_SECONDS 2e-9

/* A part that keeps what it reads from a pair. It may sleep at first, and clamp its inputs for a while. */

enum { PARAM_WAKE, PARAM_CLAMP, PARAM_RELEASE, PARAM_BIAS };

enum { TIMER_READ, TIMER_CLAMP, TIMER_RELEASE, N_TIMERS };

static const PartParam params[] = {
  [PARAM_WAKE] = { "wake", "", PARAM_QUANTITY, UNIT_SECOND, "0s", 0, 1 },
  [PARAM_CLAMP] = { "clamp", "", PARAM_QUANTITY, UNIT_SECOND, "1s", 0, 1 },
  [PARAM_RELEASE] = { "release", "", PARAM_QUANTITY, UNIT_SECOND, "1s", 0, 1 },
  [PARAM_BIAS] = { "bias", "", PARAM_QUANTITY, UNIT_VOLT, "0V", 0, 5 },
};

static void
load_inputs (Part *part, double ohms)
{
  for (int pin = 0; pin < 2; pin++)
    part_source (part, pin, part_param (part, PARAM_BIAS) / ohms, 1 / ohms);
}

static void
reader_start (Part *part, void *state)
{
  *(GArray **) state = g_array_new (FALSE, TRUE, sizeof (float));
  load_inputs (part, INPUT_OHMS);
  part_start_timer (part, TIMER_READ, part_param_time (part, PARAM_WAKE));
  part_start_timer (part, TIMER_CLAMP, part_param_time (part, PARAM_CLAMP));
  part_start_timer (part, TIMER_RELEASE, part_param_time (part, PARAM_RELEASE));
}

static void
reader_on_event (Part *part, void *state, const PartEvent *event)
{
  GArray *samples = *(GArray **) state;
  guint due = (guint) part_stream_due (part), first = samples->len;

  if (event_timer (event, TIMER_CLAMP) || event_timer (event, TIMER_RELEASE))
    load_inputs (part, event_timer (event, TIMER_CLAMP) ? CLAMP_OHMS : INPUT_OHMS);
  if (!event_timer (event, TIMER_READ))
    return;
  g_array_set_size (samples, due);
  if (event->time > part_param_time (part, PARAM_WAKE))
    part_read_pair (part, 0, 1, first, (int) (due - first), &g_array_index (samples, float, first));
  part_start_timer (part, TIMER_READ, NS (75));
}

static void
reader_clear (void *state)
{
  g_array_unref (*(GArray **) state);
}

static const PartPin paired_pins[] = { { "A", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN },
                                       { "B", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN | PIN_STREAM_PAIRED } };
static const PartPin single_pins[] = { { "A", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN },
                                       { "B", 0, PIN_ANALOG_IN, "", PIN_STREAM_IN } };

#define READER_TYPE(table)                                                                                         \
  {                                                                                                                \
    .id = "reader", PART_TABLE_AS (pins, table), PART_TABLE (params), .n_timers = N_TIMERS,                        \
    .state_size = sizeof (GArray *), .start = reader_start, .on_event = reader_on_event, .clear = reader_clear     \
  }

static const PartType reader_type = READER_TYPE (paired_pins), single_reader_type = READER_TYPE (single_pins);

static void
join (Netlist *netlist, const char *name, PinRef pin)
{
  NetSpec *net = NULL;

  for (guint i = 0; i < netlist->nets->len; i++)
    if (g_str_equal (((NetSpec *) netlist->nets->pdata[i])->name, name))
      net = netlist->nets->pdata[i];
  g_array_append_val ((net != NULL ? net : netlist_add_net (netlist, name))->pins, pin);
}

/* A line is a type, a net for each pin, and then parameters: "resistor a b value=1k". */
static void
add_line (Netlist *netlist, const char *line)
{
  g_auto (GStrv) words = g_strsplit (line, " ", -1);
  g_autofree char *id = g_strdup_printf ("P%u", netlist->parts->len);
  g_autoptr (GError) error = NULL;
  const PartType *type = g_str_equal (words[0], "reader")          ? &reader_type
                         : g_str_equal (words[0], "single-reader") ? &single_reader_type
                                                                   : part_type_find (words[0], NULL);
  ParamText texts[8];
  size_t n_texts = 0;

  for (guint i = 1; words[i] != NULL; i++) {
    char *equals = strchr (words[i], '=');
    if (equals == NULL) {
      join (netlist, words[i], (PinRef){ netlist->parts->len, i - 1 });
    } else {
      *equals = '\0';
      texts[n_texts++] = (ParamText){ words[i], equals + 1 };
    }
  }
  PartConfig *config = part_config_new (id, type, texts, n_texts, &(PartContext){ "." }, &error);
  g_assert_no_error (error);
  netlist_add_part (netlist, config);
}

static Simulation *
run (const char *circuit, bool recorded, SimTime until)
{
  g_autoptr (Netlist) netlist = netlist_new ();
  g_auto (GStrv) lines = g_strsplit (circuit, "; ", -1);

  for (char **line = lines; *line != NULL; line++)
    add_line (netlist, *line);
  Simulation *sim = simulation_new (netlist, &(SimOptions){ .record_all = recorded }, NULL);
  while (!simulation_advance (sim, until, 7))
    continue;
  simulation_finish (sim);
  return sim;
}

static const GArray *
samples_of (const Simulation *sim, guint part)
{
  return *(GArray **) sim->parts[part]->state;
}

static double
sample (const GArray *samples, guint index)
{
  g_assert_cmpuint (index, <, samples->len);
  return g_array_index (samples, float, index);
}

/* The last 500 samples are a sine of 1 V peak after this gain. */
static void
assert_response (const GArray *samples, double hertz, double complex gain, double tolerance)
{
  for (guint n = samples->len - 500; n < samples->len; n++)
    g_assert_cmpfloat_with_epsilon (sample (samples, n),
                                    cimag (gain * cexp (2 * G_PI * I * hertz * n * STEP_SECONDS)), tolerance);
}

static double complex
reactance (double farads, double hertz)
{
  return 1 / (2 * G_PI * I * hertz * farads);
}

static void
test_coupling_capacitors_make_a_high_pass_and_block_the_offset (void)
{
  for (int hertz = 50000; hertz <= 5000000; hertz *= 10)
    for (int paired = 0; paired < 2; paired++) {
      g_autofree char *circuit =
        g_strdup_printf ("%s c d bias=2V; sine-source a b amplitude=2V offset=3V resistance=100 frequency=%d; "
                         "capacitor a c value=1n; capacitor b d value=1n",
                         paired ? "reader" : "single-reader", hertz);
      g_autoptr (Simulation) sim = run (circuit, false, US (30));
      assert_response (samples_of (sim, 0), hertz, INPUT_OHMS / (INPUT_OHMS + 100 + reactance (1e-9, hertz)), 2e-5);
    }
}

static void
test_two_readers_share_a_network_across_the_pair (void)
{
  g_autoptr (Simulation) sim =
    run ("reader c d; reader e f; sine-source a b amplitude=2V frequency=2MHz resistance=50; "
         "capacitor a c value=1n; capacitor b d value=1n; resistor c d value=400; "
         "resistor c e value=500; resistor d f value=500; capacitor e f value=100p",
         false, US (20));
  double complex far = 1 / (1 / INPUT_OHMS + 1 / reactance (200e-12, 2e6));
  double complex near = 1 / (1 / INPUT_OHMS + 1 / 200.0 + 1 / (500 + far));
  double complex gain = near / (near + 50 + reactance (1e-9, 2e6));

  assert_response (samples_of (sim, 0), 2e6, gain, 5e-5);
  assert_response (samples_of (sim, 1), 2e6, gain * far / (500 + far), 5e-5);
}

static void
test_sources_add_through_resistors_to_the_slow_voltage (void)
{
  g_autoptr (Simulation) sim =
    run ("reader c VCC; sine-source a amplitude=4V resistance=999; resistor a c value=1; "
         "step-source c amplitude=6V start=100ns resistance=1k; "
         "voltage-source c voltage=0V resistance=1k steps=501ns;8V",
         false, US (1));

  for (guint n = 0; n < 450; n++)
    if (n <= 50 || n >= 55)
      g_assert_cmpfloat_with_epsilon (sample (samples_of (sim, 0), n),
                                      (sin (2 * G_PI * n / 100) + (n > 50 ? 3 : 0) + (n > 250 ? 8 : 0)) / 4 - 5,
                                      1e-5);
}

static void
test_clamp_acts_at_its_instant_and_keeps_the_charge (void)
{
  /* Half of the volt comes as samples, and half as a slow voltage. */
  g_autoptr (Simulation) sim = run ("reader c GND clamp=500.7ns release=561.1ns; capacitor a c value=1n; "
                                    "step-source a amplitude=1V offset=0.5V start=0s rise-time=0s resistance=10",
                                    false, US (3));

  for (guint n = 0; n < 1400; n++) {
    double ns = 2.0 * n, clamped = CLAMP (ns, 500.7, 561.1) - 500.7;
    double ohms = ns > 500.7 && ns < 561.1 ? CLAMP_OHMS : INPUT_OHMS;
    double left = exp (-(ns - clamped) / (INPUT_OHMS + 10) - clamped / (CLAMP_OHMS + 10));
    g_assert_cmpfloat_with_epsilon (sample (samples_of (sim, 0), n), left * ohms / (ohms + 10), 2e-6);
  }
}

static void
test_neither_recording_nor_sleeping_changes_a_sample (void)
{
  static const char circuit[] =
    "reader c d wake=30us clamp=10.001us release=29.9us; reader e f clamp=10.001us release=29.9us; "
    "noise-source a b amplitude=1V; capacitor a c value=10n; capacitor b d value=4n7; "
    "noise-source g h amplitude=1V; capacitor g e value=10n; capacitor h f value=4n7";
  g_autoptr (Simulation) plain = run (circuit, false, US (35));
  g_autoptr (Simulation) recorded = run (circuit, true, US (35));
  const GArray *samples = samples_of (plain, 0);

  g_assert_cmpmem (samples->data, samples->len * sizeof (float), samples_of (recorded, 0)->data,
                   samples_of (recorded, 0)->len * sizeof (float));
  for (guint n = 15000; n < 17000; n++)
    g_assert_cmpfloat_with_epsilon (sample (samples, n), sample (samples_of (plain, 1), n), 1e-5);
}

static void
test_trace_is_thin_and_follows_a_small_signal_on_its_offset (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "V", "sine-source", "amplitude=8mV", "offset=2.5V", "phase=90", "second-harmonic=10%",
              "steps=5us 16mV", NULL);
  bench_run (bench, US (10));
  bench_finish (bench);
  for (int ns = 0; ns < 10000; ns += 2) {
    double peak = ns < 5000 ? 2e-3 : 4e-3, angle = 2 * G_PI * ns / 200;
    g_assert_cmpfloat_with_epsilon (trace_value_at (bench_trace (bench, "V.OUT2"), NS (ns)),
                                    2.5 - peak * (cos (angle) + 0.1 * cos (2 * angle)), 0.022 * peak);
  }
  g_assert_cmpuint (trace_length (bench_trace (bench, "V.OUT2")), <, 1000);
}

static void
test_long_trace_is_thinned_harder (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_part (bench, "V", "sine-source", "amplitude=4V", "frequency=20MHz", NULL);
  bench_run (bench, US (601));

  const Trace *trace = bench_trace (bench, "V.OUT1");
  for (int ns = 590000; ns < 600000; ns += 2)
    g_assert_cmpfloat_with_epsilon (trace_value_at (trace, NS (ns)), sin (2 * G_PI * ns / 50), 0.06);
  g_assert_cmpuint (trace_count_until (trace, US (600)) - trace_count_until (trace, US (590)), <,
                    0.7 * trace_count_until (trace, US (10)));
}

static void
test_logic_input_and_too_long_a_step_are_reported (void)
{
  g_autoptr (Bench) bench = bench_new ();

  bench_sample_step (bench, NS (10));
  bench_part (bench, "V", "sine-source", "frequency=50MHz", NULL);
  bench_part (bench, "U", "buffer", NULL);
  bench_net (bench, "wave", "V.OUT1 U.A");
  bench_run (bench, US (1));
  g_assert_nonnull (bench_report (bench, DIAGNOSTIC_WIRING, "U.A"));
  g_assert_cmpuint (bench_reports (bench, NULL), ==, 2);
}

static void
test_capture_is_joined_by_lines_only_for_a_sampled_input (void)
{
  static const char metadata[] = "[device 1]\nsamplerate=100 MHz\ntotal analog=1\nanalog1=V\n";
  static const float volts[] = { 1, 2, 0, 0.5f };
  g_autofree char *path = scratch_path ("wave.sr");
  zip_t *zip = zip_open (path, ZIP_CREATE, NULL);

  zip_file_add (zip, "version", zip_source_buffer (zip, "2", 1, 0), 0);
  zip_file_add (zip, "metadata", zip_source_buffer (zip, metadata, strlen (metadata), 0), 0);
  zip_file_add (zip, "analog-1-1-1", zip_source_buffer (zip, volts, sizeof volts, 0), 0);
  g_assert_cmpint (zip_close (zip), ==, 0);

  g_autofree char *circuit =
    g_strdup_printf ("reader a GND; capture a file=%s start=10ns; capture b file=%s", path, path);
  g_autoptr (Simulation) early = run (circuit, false, NS (4));
  g_autoptr (Simulation) sim = run (circuit, false, NS (100));
  static const double expected[] = { 1, 1, 1.6, 1.2, 0.1, 0.5, 0.5 };

  g_assert_cmpfloat_with_epsilon (simulation_volts (early, 2), 1, 1e-5);
  for (guint i = 0; i < G_N_ELEMENTS (expected); i++)
    g_assert_cmpfloat_with_epsilon (sample (samples_of (sim, 0), 4 * i), expected[i], 1e-5);
}

static void
test_sample_step_is_checked_and_saved (void)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) good = json_bytes ("{'format': 1, 'sample-step': '0.5 ns', 'parts': []}");
  g_autoptr (GBytes) bad = json_bytes ("{'format': 1, 'sample-step': '1us', 'parts': []}");
  g_autoptr (Document) document = document_parse (good, "good", ".", NULL);
  g_autoptr (Document) copy = document_copy (document);
  g_autoptr (Netlist) netlist = document_resolve (copy, NULL, NULL, NULL);
  g_autofree char *text = document_to_text (copy);

  g_assert_cmpint (netlist->sample_step, ==, 500);
  assert_contains (text, "\"sample-step\": \"500ps\"");
  g_assert_null (document_parse (bad, "bad", ".", &error));
  assert_failed (error, ERROR_BAD_VALUE, "sample-step");
}

static GArray *
detect_pulses (bool avx2, SimTime step)
{
  g_autoptr (Bench) bench = channel_board ("");
  ChannelFields fields = channel_test_fields ();

  vector_allow_avx2 (avx2);
  bench_sample_step (bench, step);
  bench_part (bench, "V", "sine-source", "frequency=4.7MHz", "second-harmonic=5%", "resistance=10", NULL);
  bench_part (bench, "N", "noise-source", "amplitude=30mV", "resistance=100", NULL);
  bench_net (bench, "IN1", "V.OUT1 N.OUT1");
  bench_net (bench, "IN2", "V.OUT2 N.OUT2");
  channel_load (bench, NS (100), &fields);
  bench_run (bench, US (60));
  return g_array_ref ((GArray *) bench_edges (bench, "ERDO", LEVEL_HIGH, US (30), US (60)));
}

static void
test_channel_pulses_hardly_depend_on_processor_or_step (void)
{
  g_autoptr (GArray) portable = detect_pulses (false, NS (2));
  g_autoptr (GArray) usual = detect_pulses (true, NS (2));
  g_autoptr (GArray) fine = detect_pulses (true, NS (1));

  assert_between (usual->len, 280, 286);
  g_assert_cmpuint (portable->len, ==, usual->len);
  g_assert_cmpuint (fine->len, ==, usual->len);
  for (guint i = 0; i < usual->len; i++) {
    SimTime time = g_array_index (usual, SimTime, i);
    assert_between (g_array_index (portable, SimTime, i) - time, -1, 1);
    assert_between (g_array_index (fine, SimTime, i) - time, -99, 99);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("stream", test_coupling_capacitors_make_a_high_pass_and_block_the_offset);
  ADD_TEST ("stream", test_two_readers_share_a_network_across_the_pair);
  ADD_TEST ("stream", test_sources_add_through_resistors_to_the_slow_voltage);
  ADD_TEST ("stream", test_clamp_acts_at_its_instant_and_keeps_the_charge);
  ADD_TEST ("stream", test_neither_recording_nor_sleeping_changes_a_sample);
  ADD_TEST ("stream", test_trace_is_thin_and_follows_a_small_signal_on_its_offset);
  ADD_TEST ("stream", test_long_trace_is_thinned_harder);
  ADD_TEST ("stream", test_logic_input_and_too_long_a_step_are_reported);
  ADD_TEST ("stream", test_capture_is_joined_by_lines_only_for_a_sampled_input);
  ADD_TEST ("stream", test_sample_step_is_checked_and_saved);
  ADD_TEST ("stream", test_channel_pulses_hardly_depend_on_processor_or_step);
  return g_test_run ();
}
