#include "lab/tally.h"
#include "support/support.h"

#define PITCH US (912)
#define REVOLUTION US (16667)

/* Each word is one place on the track: a number, with b for bad data, c for cut or h for a bad header; - for
 * nothing; or | for the index gap. Gives the missing numbers, the unread ones and the verdict. */
static void
assert_tally_from (SimTime first, const char *places, SimTime duration, const char *expected)
{
  g_autoptr (Layout) layout = layout_open ("wd", NULL, NULL);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);
  g_auto (GStrv) words = g_strsplit (places, " ", -1);
  g_autoptr (GString) found = g_string_new (NULL);

  for (int i = 0; words[i] != NULL; i++) {
    char *mark;
    Sector sector = { .address = { 5, 1, (int) g_ascii_strtoull (words[i], &mark, 10) },
                      .size = 512,
                      .time = first };
    sector.header_ok = *mark != 'h';
    sector.data_ok = *mark == '\0';
    sector.status = sector.data_ok ? SECTOR_GOOD : *mark == 'c' ? SECTOR_CUT : SECTOR_BAD;
    first += *mark == '|' ? REVOLUTION - 17 * PITCH : PITCH;
    if (*mark != '-' && *mark != '|')
      g_ptr_array_add (sectors, sector_copy (&sector));
  }
  g_autoptr (Tally) tally = tally_new (sectors, layout, duration);
  for (guint i = 0; i < tally->missing->len; i++)
    g_string_append_printf (found, "missing %d, ", g_array_index (tally->missing, SectorAddress, i).number);
  for (guint i = 0; i < tally->unread->len; i++)
    g_string_append_printf (found, "unread %d, ", g_array_index (tally->unread, SectorAddress, i).number);
  g_assert_cmpstr (g_string_append (found, tally_is_complete (tally) ? "complete" : "short")->str, ==, expected);
}

static void
assert_tally (const char *places, SimTime duration, const char *expected)
{
  assert_tally_from (US (40), places, duration, expected);
}

static void
test_whole_revolution_needs_every_number (void)
{
  assert_tally ("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17", REVOLUTION, "complete");
  assert_tally ("0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16", REVOLUTION, "complete");
  assert_tally ("- 2 3 4 5b 6 7 8 99h 10 11 12 13 14 15 16 -", REVOLUTION,
                "missing 1, missing 9, missing 17, unread 5, short");
  assert_tally ("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 -", REVOLUTION, "missing 17, short");
}

/* A layout that was fitted to a track of crowded headers can count so many. */
static void
test_a_huge_sector_count_is_cut_to_size (void)
{
  g_autoptr (Layout) shipped = layout_open ("wd", NULL, NULL);
  g_autoptr (Layout) layout = layout_copy (shipped);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new ();

  layout->sector_count = 2000;
  g_ptr_array_add (sectors, &(Sector){ .address = { 0, 0, 1 }, .size = 512, .header_ok = true, .data_ok = true });
  g_autoptr (Tally) tally = tally_new (sectors, layout, 2 * REVOLUTION);
  g_assert_cmpuint (tally->missing->len, ==, 511);
}

static void
test_a_second_good_copy_makes_up_for_a_bad_one (void)
{
  assert_tally ("1b 7h 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 | 1 2 3c", MS (19), "complete");
}

static void
test_what_the_captures_ends_cut_off_never_counts (void)
{
  assert_tally ("8", MS (1), "complete");
  assert_tally ("8 9 10c", MS (2), "complete");
  assert_tally ("8 9 10c", US (2600), "complete");
  assert_tally_from (US (905), "4 5 6 7 8 9 10 11 12 13 14 15 16 17 | 1 2", REVOLUTION, "complete");
  assert_tally_from (US (905), "2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17", REVOLUTION, "complete");
  assert_tally_from (US (770), "2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17", US (16400), "complete");
}

static void
test_part_of_a_revolution_shows_its_holes (void)
{
  assert_tally ("1 10 2 - 3 12", US (5400), "missing 11, short");
  assert_tally ("15 16 17 | 1 2", US (5600), "complete");
  assert_tally ("1 - 3", US (2700), "missing 2, short");
  assert_tally ("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 -", MS (16), "missing 17, short");
  assert_tally ("1 2 3 - - -", US (5400), "missing 4, missing 5, short");
  assert_tally ("8", MS (4), "short");
  assert_tally ("1 2 3h", MS (3), "short");
  assert_tally ("1c", US (500), "short");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("tally", test_whole_revolution_needs_every_number);
  ADD_TEST ("tally", test_a_huge_sector_count_is_cut_to_size);
  ADD_TEST ("tally", test_a_second_good_copy_makes_up_for_a_bad_one);
  ADD_TEST ("tally", test_what_the_captures_ends_cut_off_never_counts);
  ADD_TEST ("tally", test_part_of_a_revolution_shows_its_holes);
  return g_test_run ();
}
