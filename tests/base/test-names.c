#include "base/names.h"
#include "support/support.h"

static void
test_numbers_sort_by_value (void)
{
  static const char *const ordered[] = { "", "C1", "U", "U1", "U1a", "U2", "U02", "U10", "U11", "V" };

  for (size_t i = 0; i < G_N_ELEMENTS (ordered); i++)
    for (size_t j = 0; j < G_N_ELEMENTS (ordered); j++) {
      int order = names_compare (ordered[i], ordered[j]);
      g_assert_cmpint ((order > 0) - (order < 0), ==, (i > j) - (i < j));
    }
}

static void
test_suggests_the_nearest_or_lists (void)
{
  static const char *const known[] = { "resistor", "capacitor", "crystal" };
  g_autofree char *near = names_suggest ("Capactor", known, 3);
  g_autofree char *far = names_suggest ("zzz", known, 3);

  g_assert_cmpstr (near, ==, "Did you mean “capacitor”?");
  g_assert_cmpstr (far, ==, "Choose from: resistor, capacitor, crystal.");
}

static void
test_excerpt_is_short_valid_and_on_one_line (void)
{
  g_autofree char *long_text = g_strnfill (5000, 'a');
  g_autofree char *cut = names_excerpt (long_text);
  g_autofree char *cleaned = names_excerpt ("a\nb\xff");

  g_assert_cmpint (g_utf8_strlen (cut, -1), <, 60);
  g_assert_cmpstr (cleaned, ==, "a b\ufffd");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("names", test_numbers_sort_by_value);
  ADD_TEST ("names", test_suggests_the_nearest_or_lists);
  ADD_TEST ("names", test_excerpt_is_short_valid_and_on_one_line);
  return g_test_run ();
}
