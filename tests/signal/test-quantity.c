#include "signal/quantity.h"
#include "support/support.h"

static void
test_values_are_read_as_typed (void)
{
  static const struct {
    const char *text;
    Unit unit;
    double value;
  } cases[] = {
    { "4k7", UNIT_OHM, 4700 },          { "4.7 kΩ", UNIT_OHM, 4700 },
    { "4,7 k\u2126", UNIT_OHM, 4700 },  { "4K7", UNIT_OHM, 4700 },
    { "4R7", UNIT_OHM, 4.7 },           { "620R", UNIT_OHM, 620 },
    { "R47", UNIT_OHM, 0.47 },          { "1M", UNIT_OHM, 1e6 },
    { "1m", UNIT_OHM, 1e-3 },           { "2.2Meg", UNIT_OHM, 2.2e6 },
    { "10 kOhm", UNIT_OHM, 1e4 },       { "10nF", UNIT_FARAD, 10e-9 },
    { "0,47 µF", UNIT_FARAD, 0.47e-6 }, { "0,470\u00a0\u03bcF", UNIT_FARAD, 0.47e-6 },
    { "1e-9", UNIT_FARAD, 1e-9 },       { "1,5E-09", UNIT_FARAD, 1.5e-9 },
    { "4n7", UNIT_FARAD, 4.7e-9 },      { ".1uf", UNIT_FARAD, 1e-7 },
    { "100PF", UNIT_FARAD, 1e-10 },     { "3V3", UNIT_VOLT, 3.3 },
    { "\u22121.5 V", UNIT_VOLT, -1.5 }, { "10mhz", UNIT_HERTZ, 1e7 },
    { "10 mHz", UNIT_HERTZ, 0.01 },     { "5 Mbit/s", UNIT_BIT_RATE, 5e6 },
    { " 20 US ", UNIT_SECOND, 20e-6 },  { "5MS", UNIT_SECOND, 5e-3 },
    { "1.5%", UNIT_PERCENT, 0.015 },    { "-2", UNIT_PERCENT, -0.02 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    double value = NAN;
    quantity_parse (cases[i].text, cases[i].unit, &value, &error);
    g_assert_no_error (error);
    g_assert_cmpfloat (value, ==, cases[i].value);
  }
}

static void
test_doubtful_values_are_refused (void)
{
  static const char *const texts[] = { "",    "k",     "4k7k",  "4.7k7", "10nF",   "1e999",  "nan",
                                       "inf", "4 700", "1.2.3", "0x10",  "4k7 5%", "1.000,5" };
  g_autoptr (GError) error = NULL;
  double value;

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_assert_false (quantity_parse (texts[i], UNIT_OHM, &value, &error));
    assert_failed (error, ERROR_BAD_VALUE, "like 4k7");
  }
  g_assert_false (quantity_parse ("4,700", UNIT_OHM, &value, &error));
  assert_failed (error, ERROR_BAD_VALUE, "decimals or thousands");
}

static void
assert_shown (double value, Unit unit, const char *expected)
{
  g_autofree char *text = quantity_format (value, unit, 4);
  g_assert_cmpstr (text, ==, expected);
}

static void
test_values_are_shown_with_prefixes (void)
{
  assert_shown (4700, UNIT_OHM, "4.7 kΩ");
  assert_shown (999.96, UNIT_HERTZ, "1 kHz");
  assert_shown (-12e-9, UNIT_SECOND, "-12 ns");
  assert_shown (1e-6, UNIT_FARAD, "1 µF");
  assert_shown (-0.0, UNIT_VOLT, "0 V");
  assert_shown (0.05, UNIT_PERCENT, "5%");
  assert_shown (3600, UNIT_SECOND, "3600 s");
}

static void
test_shown_values_read_back (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int i = 0; i < 2000; i++) {
    Unit unit = (Unit) g_rand_int_range (random, UNIT_NONE, UNIT_BYTE);
    double value = pow (10, g_rand_double_range (random, unit == UNIT_BIT_RATE ? 0 : -14, 11)), again = 0;
    g_autofree char *text = quantity_format (value, unit, 9);
    g_assert_true (quantity_parse (text, unit, &again, NULL));
    g_assert_cmpfloat_with_epsilon (again / value, 1, 1e-8);
  }
}

static void
test_lists_are_split (void)
{
  g_auto (GStrv) values = quantity_split ("dropout 12 ns, 24ns,36,5 ns;-1 V");
  g_assert_cmpstrv (values, ((const char *[]){ "dropout", "12 ns", "24ns", "36,5 ns", "-1 V", NULL }));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("quantity", test_values_are_read_as_typed);
  ADD_TEST ("quantity", test_doubtful_values_are_refused);
  ADD_TEST ("quantity", test_values_are_shown_with_prefixes);
  ADD_TEST ("quantity", test_shown_values_read_back);
  ADD_TEST ("quantity", test_lists_are_split);
  return g_test_run ();
}
