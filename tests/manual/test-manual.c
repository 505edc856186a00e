#include "app/manual/manual-parts.h"
#include "app/manual/manual.h"
#include "parts/registry.h"

#include <pango/pango.h>

static Manual *manual;

static char *
read_source (const char *folder, const char *name)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", folder, name, NULL);
  char *text = NULL;

  g_file_get_contents (path, &text, NULL, NULL);
  return text;
}

static GDir *
open_folder (const char *folder)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", folder, NULL);
  return g_dir_open (path, 0, NULL);
}

static bool
is_compiled_in (const char *name)
{
  g_autofree char *path = g_strconcat (MANUAL_RESOURCES, name, NULL);
  return g_resources_get_info (path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL, NULL, NULL);
}

static bool
links_to (const char *from, const char *target)
{
  const ManualPage *page = manual_follow (manual, NULL, from).page;

  for (guint i = 0; i < page->blocks->len; i++) {
    const ManualBlock *block = page->blocks->pdata[i];
    for (guint j = 0; block->kind == BLOCK_TABLE && j < block->links->len; j++)
      if (g_str_equal (g_array_index (block->links, ManualLink, j).target, target))
        return true;
  }
  return false;
}

static const char *
cell (const ManualPage *page, guint block, guint index)
{
  return ((GString *) ((ManualBlock *) page->blocks->pdata[block])->cells->pdata[index])->str;
}

static void
test_markdown_becomes_blocks (void)
{
  g_autoptr (ManualPage) page =
    manual_page_parse ("x.md", "# A `b|c` --d\n\nx <i> &\n**y** [z](p.md#q)\n\n"
                               "3. one\n   - in\n4. two\n\n```\na\n b\n```\n\n"
                               "| H | |\n|---|---|\n| `a\\|b` | *c* |\n\n![Alt](p.png)\n");
  ManualBlock **blocks = (ManualBlock **) page->blocks->pdata;

  g_assert_cmpuint (page->blocks->len, ==, 8);
  g_assert_cmpstr (blocks[0]->name, ==, "a-bc---d");
  g_assert_cmpstr (cell (page, 1, 0), ==, "x &lt;i&gt; &amp; <b>y</b> <a href=\"p.md#q\">z</a>");
  g_assert_cmpstr (blocks[3]->bullet, ==, "•");
  g_assert_cmpuint (blocks[3]->level, ==, 2);
  g_assert_cmpstr (blocks[4]->bullet, ==, "4.");
  g_assert_cmpstr (cell (page, 5, 0), ==, "a\n b");
  g_assert_cmpuint (blocks[6]->n_columns, ==, 2);
  g_assert_cmpstr (cell (page, 6, 2), ==, "<tt>a|b</tt>");
  g_assert_cmpstr (blocks[7]->name, ==, "p.png");
  g_assert_cmpstr (blocks[7]->text->str, ==, "Alt");
}

static void
check_block (const ManualPage *page, const ManualBlock *block)
{
  for (guint i = 0; i < block->links->len; i++) {
    const char *target = g_array_index (block->links, ManualLink, i).target;
    if (g_uri_peek_scheme (target) == NULL && manual_follow (manual, page, target).page == NULL)
      g_test_fail_printf ("%s links to %s, which is not in the manual", page->name, target);
  }
  if (block->kind == BLOCK_PICTURE && !g_str_has_prefix (block->name, MANUAL_SYMBOL_PREFIX)
      && !is_compiled_in (block->name))
    g_test_fail_printf ("%s shows %s, which is not compiled in", page->name, block->name);
  if (block->kind == BLOCK_TEXT && g_str_has_prefix (block->text->str, "|"))
    g_test_fail_printf ("%s has a broken table: %s", page->name, block->text->str);
}

static void
test_links_lead_somewhere (void)
{
  g_assert_null (manual_follow (manual, NULL, "index.md#nowhere").page);
  g_assert_null (manual_follow (manual, NULL, "nowhere.md").page);
  for (guint i = 0; i < manual->pages->len; i++) {
    const ManualPage *page = manual->pages->pdata[i];
    g_assert_cmpint (((ManualBlock *) page->blocks->pdata[0])->kind, ==, BLOCK_HEADING);
    for (guint j = 0; j < page->blocks->len; j++)
      check_block (page, page->blocks->pdata[j]);
  }
}

static void
test_readme_links_lead_somewhere (void)
{
  g_autofree char *text = read_source (".", "README.md");
  g_autoptr (ManualPage) page = manual_page_parse ("README.md", text);

  for (guint i = 0; i < page->blocks->len; i++) {
    const ManualBlock *block = page->blocks->pdata[i];
    for (guint j = 0; j < block->links->len; j++) {
      const char *target = g_array_index (block->links, ManualLink, j).target;
      g_autofree char *file = read_source (".", target), *name = g_path_get_basename (target);
      if (file == NULL && g_uri_peek_scheme (target) == NULL && manual_follow (manual, NULL, name).page == NULL)
        g_test_fail_printf ("README.md links to %s, which is not there", target);
    }
  }
}

static void
test_every_page_is_listed_and_compiled_in (void)
{
  g_autoptr (GDir) folder = open_folder ("data/manual");

  g_assert_nonnull (folder);
  for (const char *name; (name = g_dir_read_name (folder)) != NULL;) {
    if (!is_compiled_in (name))
      g_test_fail_printf ("Add %s to data/manual.gresource.xml", name);
    if (g_str_has_suffix (name, ".md") && !g_str_equal (name, MANUAL_INDEX) && !links_to (MANUAL_INDEX, name))
      g_test_fail_printf ("Add %s to a table in data/manual/" MANUAL_INDEX, name);
  }
}

static void
test_topics_name_widgets_and_places (void)
{
  g_autoptr (GDir) folder = open_folder ("ui");
  g_autoptr (GString) templates = g_string_new (NULL);

  for (const char *name; (name = g_dir_read_name (folder)) != NULL;) {
    g_autofree char *text = read_source ("ui", name);
    g_string_append (templates, text != NULL ? text : "");
  }
  for (const ManualTopic *topic = manual_topics; topic->widget != NULL; topic++) {
    g_autofree char *template = g_strdup_printf ("<template class=\"%s\"", topic->widget);
    if (strstr (templates->str, template) == NULL || manual_follow (manual, NULL, topic->target).page == NULL)
      g_test_fail_printf ("F1 in %s cannot lead to %s", topic->widget, topic->target);
  }
}

/* Checks the first and last cell of a row of the table under a heading. */
static void
assert_row (const char *page, const char *anchor, size_t row, const char *name, const char *last)
{
  g_autofree char *target = g_strconcat (page, anchor, NULL), *first_text = NULL, *last_text = NULL;
  ManualPlace place = manual_follow (manual, NULL, target);

  g_assert_nonnull (place.page);
  guint width = ((ManualBlock *) place.page->blocks->pdata[place.block + 1])->n_columns;
  pango_parse_markup (cell (place.page, place.block + 1, (row + 1) * width), -1, 0, NULL, &first_text, NULL, NULL);
  pango_parse_markup (cell (place.page, place.block + 1, (row + 2) * width - 1), -1, 0, NULL, &last_text, NULL,
                      NULL);
  g_assert_cmpstr (first_text, ==, name);
  g_assert_cmpstr (last_text, ==, last != NULL ? last : "");
}

static void
test_reference_holds_the_parts_tables_verbatim (void)
{
  for (const PartType *const *each = part_types; *each != NULL; each++) {
    const PartType *type = *each;
    g_autofree char *page = manual_part_page_name (type);
    g_assert_true (links_to ("part-reference.md", page));
    for (size_t i = 0; i < type->n_pins; i++)
      assert_row (page, "#pins", i, type->pins[i].name, type->pins[i].help);
    for (size_t i = 0; i < type->n_params; i++)
      assert_row (page, "#parameters", i, type->params[i].name, type->params[i].help);
    for (size_t i = 0; i < type->n_probes; i++)
      assert_row (page, "#probes", i, type->probes[i].name, type->probes[i].help);
    for (size_t i = 0; i < type->n_timings; i++) {
      g_autofree char *longest = quantity_format_time (type->timings[i].max, 4);
      assert_row (page, "#delays", i, type->timings[i].name, longest);
    }
  }
}

static void
test_search_finds_sections (void)
{
  static const char *const fruitless[] = { "", "  ", "cursors xyzzy", ".*(\\[" };
  g_autoptr (GArray) hits = manual_search (manual, " SAMPLE  length rate");
  const ManualHit *best = &g_array_index (hits, ManualHit, 0);
  ManualPlace expected = manual_follow (manual, NULL, "real-drive.md#sample-rate-and-length");

  g_assert_true (best->place.page == expected.page && best->place.block == expected.block);
  g_assert_nonnull (strstr (best->excerpt, "sample"));
  for (size_t i = 0; i < G_N_ELEMENTS (fruitless); i++) {
    g_autoptr (GArray) none = manual_search (manual, fruitless[i]);
    g_assert_cmpuint (none->len, ==, 0);
  }

  g_autoptr (GArray) micro = manual_search (manual, "µs");
  g_assert_cmpuint (micro->len, >, 0);
  for (guint i = 0; i < micro->len; i++)
    g_assert_true (g_utf8_validate (g_array_index (micro, ManualHit, i).excerpt, -1, NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_autoptr (Manual) whole = manual_new ();
  manual = whole;
  g_test_add_func ("/manual/markdown-becomes-blocks", test_markdown_becomes_blocks);
  g_test_add_func ("/manual/links-lead-somewhere", test_links_lead_somewhere);
  g_test_add_func ("/manual/readme-links-lead-somewhere", test_readme_links_lead_somewhere);
  g_test_add_func ("/manual/every-page-is-listed-and-compiled-in", test_every_page_is_listed_and_compiled_in);
  g_test_add_func ("/manual/topics-name-widgets-and-places", test_topics_name_widgets_and_places);
  g_test_add_func ("/manual/reference-holds-the-parts-tables", test_reference_holds_the_parts_tables_verbatim);
  g_test_add_func ("/manual/search-finds-sections", test_search_finds_sections);
  return g_test_run ();
}
