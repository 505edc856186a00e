#include "parts/registry.h"
#include "support/bench.h"

static PartConfig *
configure (const char *type, const char *name, const char *text, GError **error)
{
  ParamText param = { (char *) name, (char *) text };
  return part_config_new ("U", part_type_find (type, NULL), &param, name != NULL, &(PartContext){ .folder = "." },
                          error);
}

static bool
needs_file (const PartType *type)
{
  return type->n_params > 0 && type->params[0].preset == NULL;
}

static void
assert_limit_can_be_seen (const PartType *type, int index, Edge edge)
{
  PinFlags blind =
    PIN_SAMPLED | ((edge & EDGE_RISE) != 0 ? PIN_FALL_ONLY : 0) | ((edge & EDGE_FALL) != 0 ? PIN_RISE_ONLY : 0);
  g_assert_cmpint (type->pins[index].flags & blind, ==, 0);
}

static void
test_descriptions_are_consistent (void)
{
  for (const PartType *const *each = part_types; *each != NULL; each++) {
    const PartType *type = *each;
    g_autoptr (PartConfig) config = needs_file (type) ? NULL : configure (type->id, NULL, NULL, NULL);

    g_assert_true (part_type_find (type->id, NULL) == type);
    g_assert_true (type->title != NULL && type->help != NULL && (config != NULL || needs_file (type)));
    for (size_t i = 0; config != NULL && i < config->n_pins; i++) {
      g_assert_nonnull (config->pins[i].help);
      g_assert_true (config->pins[i].kind == PIN_NC || config->pins[i].kind == PIN_SUPPLY
                     || part_config_find_pin (config, config->pins[i].name, NULL) == (int) i);
    }
    for (size_t i = 0; i < type->n_timings; i++)
      assert_between (type->timings[i].typ, type->timings[i].min, type->timings[i].max);
    for (size_t i = 0; i < type->n_limits; i++) {
      assert_limit_can_be_seen (type, type->limits[i].from_pin, type->limits[i].from_edge);
      assert_limit_can_be_seen (type, type->limits[i].to_pin, type->limits[i].to_edge);
    }
  }
}

static void
test_every_part_runs_unwired (void)
{
  for (const PartType *const *type = part_types; *type != NULL; type++) {
    if (needs_file (*type))
      continue;
    g_autoptr (Bench) bench = bench_new ();
    bench_part (bench, "U", (*type)->id, NULL);
    bench_run (bench, US (20));
    bench_finish (bench);
    g_assert_cmpint (simulation_now (bench_simulation (bench)), ==, US (20));
  }
}

static void
test_bad_parameters_say_what_to_do (void)
{
  static const char *const cases[][4] = {
    { "resistor", "value", "0", "value: 0 Ω is out of range" },
    { "resistor", "valeu", "1k", "Did you mean “value”?" },
    { "and", "inputs", "2.5", "whole number" },
    { "constant", "level", "high", "0, 1, z, x" },
    { "counter", "modulus", "17", "Raise “bits”" },
    { "servo-timer", "guard", "800ns", "less than half" },
    { "servo-timer", "servo-period", "13us", "longer than that" },
    { "delay-line", "taps", "12 24ns", "out of range" },
    { "delay-line", "taps", "", "from 1 to 10" },
    { "pattern", "bits", "012", "“012” is not a word" },
    { "pattern", "bits", "0xFF*9999999", "limit" },
    { "pattern", "bits", "*3", "not a word" },
    { "voltage-source", "steps", "2us 1V; 1us 0V", "time order" },
    { "voltage-source", "steps", "2us", "no voltage" },
    { "byte-pattern", "bytes", "10 20", "not a word" },
    { "byte-pattern", "bytes", "10 01 00 11", "not whole bytes" },
    { "steps", "steps", "1us", "a time and a level" },
    { "switch", "flips", "2us 1us", "time order" },
    { "serial-word", "words", " ", "nothing to send" },
    { "drive", "first-index", "20ms", "one revolution" },
    { "pattern", "rate", "625kB/s", "not a value in bit/s" },
    { "drive", "text", "hello", "Set “layout”" },
    { "drive", "layout", "wdd", "Did you mean “wd”?" },
    { "drive", "defects", "scratch 1ms", "dropout, extra, weak" },
    { "drive", "defects", "dropout 17ms 1us", "end of the track" },
    { "drive", "defects", "weak 1ms", "Write each defect" },
    { "hd-controller", "commands", "read write", "Put it last" },
    { "hd-controller", "head", "16", "heads up to 15" },
    { "hd-controller", "commands", "scan", "format, write, index, read" },
    { "disk-sequencer", "commands", "select 4, read", "from 0 to 3" },
    { "disk-sequencer", "commands", "select", "from 0 to 3" },
    { "capture", "start", "0", "“file” is missing" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (configure (cases[i][0], cases[i][1], cases[i][2], &error));
    assert_contains (error->message, cases[i][3]);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("registry", test_descriptions_are_consistent);
  ADD_TEST ("registry", test_every_part_runs_unwired);
  ADD_TEST ("registry", test_bad_parameters_say_what_to_do);
  return g_test_run ();
}
