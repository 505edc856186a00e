#include "lab/run.h"
#include "parts/registry.h"
#include "schematic/catalog.h"
#include "support/drawing.h"
#include "support/support.h"

static void
test_every_type_is_offered (void)
{
  g_autoptr (GPtrArray) catalog = catalog_new ();

  for (const PartType *const *type = part_types; *type != NULL; type++) {
    const CatalogEntry *entry = catalog_find (catalog, (*type)->id);
    g_assert_cmpstr (((const DocPart *) entry->fragment->parts->pdata[0])->type, ==, (*type)->id);
    assert_between (g_utf8_strlen (entry->summary, -1), 10, 100);
  }
}

static void
test_search_finds_the_likeliest (void)
{
  static const char *const cases[][2] = {
    { "and", "and" },
    { "OR", "or" },
    { "1100-12", "hdc1100-12" },
    { "hdc 1100 03", "hdc1100-03" },
    { "mfm gen", "hdc1100-12" },
    { "pattern", "pattern" },
    { "inverter", "not" },
    { "flip flop", "dff" },
    { "wd10c20 ready", "block:separator" },
    { "crc", "hdc1100-04" },
    { "zebra", NULL },
  };
  g_autoptr (GPtrArray) catalog = catalog_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    const char *best = NULL;
    int highest = 0;
    for (guint j = 0; j < catalog->len; j++) {
      int score = catalog_entry_match (catalog->pdata[j], cases[i][0]);
      best = score > highest ? ((const CatalogEntry *) catalog->pdata[j])->id : best;
      highest = MAX (highest, score);
    }
    g_assert_cmpstr (best, ==, cases[i][1]);
  }
}

static void
test_blocks_are_drawn_as_stored (void)
{
  g_autoptr (GPtrArray) catalog = catalog_new ();

  for (const char *const *id =
         (const char *const[]){ "block:separator", "block:read-chain", "block:am9581", "block:dp84910", NULL };
       *id != NULL; id++) {
    g_autoptr (Sheet) sheet = drawing_of (catalog_find (catalog, *id)->fragment);
    assert_finds_nothing (drawing_find_redrawn, sheet);
    assert_finds_nothing (drawing_find_overlaps, sheet);
  }
}

static void
test_separator_block_locks_by_itself (void)
{
  g_autoptr (GPtrArray) catalog = catalog_new ();
  g_autoptr (Run) run =
    run_new (catalog_find (catalog, "block:separator")->fragment, &(RunOptions){ RECORD_ALL, US (50) }, NULL, NULL);

  run_execute (run, NULL);
  g_autoptr (GArray) edges =
    trace_edges (recording_find (run_recording (run), "VCOOUT")->trace, LEVEL_HIGH, US (30), US (50));
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (run_recording (run));
  g_assert_cmpuint (edges->len, ==, 200);
  g_assert_cmpuint (diagnostics->len, ==, 0);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("catalog", test_every_type_is_offered);
  ADD_TEST ("catalog", test_search_finds_the_likeliest);
  ADD_TEST ("catalog", test_blocks_are_drawn_as_stored);
  ADD_TEST ("catalog", test_separator_block_locks_by_itself);
  return g_test_run ();
}
