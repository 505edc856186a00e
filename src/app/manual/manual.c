#include "app/manual/manual.h"

#include "app/manual/manual-parts.h"
#include "parts/registry.h"

#include <string.h>

enum { EXCERPT_LEAD = 24, EXCERPT_LENGTH = 120, MOST_MENTIONS = 9, HEADING_SCORE = 20 };

const ManualTopic manual_topics[] = {
  { "AppAcquireDialog", "live-capture.md" },
  { "AppCompareWindow", "compare.md" },
  { "AppDetectionPage", "detection.md" },
  { "AppDiskWindow", "flux.md#reading-a-whole-disk" },
  { "AppDocumentPage", "window.md" },
  { "AppFindBar", "finding.md" },
  { "AppImportDialog", "captures.md#import-settings" },
  { "AppInspector", "panels.md#the-inspector" },
  { "AppLessonPane", "lessons.md" },
  { "AppPartPalette", "panels.md#the-palette" },
  { "AppPlotsPanel", "plots.md" },
  { "AppReadingPage", "sectors.md" },
  { "AppSheetView", "editor.md" },
  { "AppSignalPicker", "rows.md" },
  { "AppSliderPanel", "sliders.md" },
  { "AppSweepWindow", "sweeps.md" },
  { "AppWaveView", "waveforms.md" },
  { "AppWorkbenchWindow", "workbench.md" },
  { NULL },
};

static void
add_written_page (Manual *self, const char *name)
{
  g_autofree char *path = g_strconcat (MANUAL_RESOURCES, name, NULL);
  g_autoptr (GBytes) text = g_resources_lookup_data (path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  g_autofree char *list =
    g_str_equal (name, "part-reference.md") ? manual_parts_list_markdown (self->catalog) : NULL;
  g_autofree char *markdown = g_strconcat (g_bytes_get_data (text, NULL), list, NULL);

  g_ptr_array_add (self->pages, manual_page_parse (name, markdown));
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

Manual *
manual_new (void)
{
  Manual *self = g_new (Manual, 1);
  g_auto (GStrv) names = g_resources_enumerate_children (MANUAL_RESOURCES, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  *self = (Manual){ g_ptr_array_new_with_free_func ((GDestroyNotify) manual_page_free), catalog_new () };
  qsort (names, g_strv_length (names), sizeof *names, compare_names);
  for (char **name = names; *name != NULL; name++)
    if (g_str_has_suffix (*name, ".md"))
      add_written_page (self, *name);
  for (const PartType *const *type = part_types; *type != NULL; type++) {
    g_autofree char *name = manual_part_page_name (*type), *markdown = manual_part_markdown (*type);
    g_ptr_array_add (self->pages, manual_page_parse (name, markdown));
  }
  return self;
}

void
manual_free (Manual *self)
{
  g_ptr_array_unref (self->pages);
  g_ptr_array_unref (self->catalog);
  g_free (self);
}

ManualPlace
manual_follow (const Manual *self, const ManualPage *from, const char *target)
{
  const char *anchor = strchr (target, '#');
  g_autofree char *name = g_strndup (target, strcspn (target, "#"));
  const ManualPage *page = *name == '\0' ? from : NULL;

  for (guint i = 0; page == NULL && i < self->pages->len; i++)
    if (g_str_equal (((const ManualPage *) self->pages->pdata[i])->name, name))
      page = self->pages->pdata[i];
  for (guint i = 0; page != NULL && i < page->blocks->len; i++) {
    const ManualBlock *block = page->blocks->pdata[i];
    if (anchor == NULL || (block->kind == BLOCK_HEADING && g_str_equal (block->name, anchor + 1)))
      return (ManualPlace){ page, i };
  }
  return (ManualPlace){ NULL };
}

/* Searching. */

static GStrv
escaped_words (const char *words)
{
  g_auto (GStrv) pieces = g_strsplit (words, " ", -1);
  g_autoptr (GStrvBuilder) escaped = g_strv_builder_new ();

  for (char **piece = pieces; *piece != NULL; piece++) {
    g_autofree char *word = g_regex_escape_string (*piece, -1);
    if (*word != '\0')
      g_strv_builder_add (escaped, word);
  }
  return g_strv_builder_end (escaped);
}

GRegex *
manual_words_pattern (const char *words)
{
  g_auto (GStrv) escaped = escaped_words (words);
  g_autofree char *any = g_strjoinv ("|", escaped);

  return *any != '\0' ? g_regex_new (any, G_REGEX_CASELESS, 0, NULL) : NULL;
}

static char *
excerpt_at (const char *text, const char *found)
{
  const char *start = found - MIN (found - text, EXCERPT_LEAD);

  while (start > text && start < found && start[-1] != ' ')
    start++;
  g_autofree char *piece = g_utf8_substring (start, 0, MIN (g_utf8_strlen (start, -1), EXCERPT_LENGTH));
  return g_strconcat (start > text ? "…" : "", g_strdelimit (piece, "\n", ' '), NULL);
}

/* Gives false unless the section or its page's title has the word. The title alone earns nothing. */
static bool
score_word (ManualHit *hit, const GRegex *word, const char *heading, const char *body)
{
  g_autoptr (GMatchInfo) match = NULL;
  int score = 0, start = 0;

  if (g_regex_match (word, body, 0, &match))
    g_match_info_fetch_pos (match, 0, &start, NULL);
  for (; score < MOST_MENTIONS && g_match_info_matches (match); g_match_info_next (match, NULL))
    score++;
  if (g_regex_match (word, heading, 0, NULL))
    score += hit->place.block == 0 ? 2 * HEADING_SCORE : HEADING_SCORE;
  if (score > 0 && hit->excerpt == NULL)
    hit->excerpt = excerpt_at (body, body + start);
  hit->score += score;
  return score > 0 || g_regex_match (word, manual_page_title (hit->place.page), 0, NULL);
}

static void
search_section (GArray *hits, ManualPlace place, const GPtrArray *words)
{
  const GPtrArray *blocks = place.page->blocks;
  const ManualBlock *heading = blocks->pdata[place.block];
  g_autoptr (GString) body = g_string_new (NULL);
  ManualHit hit = { place };

  for (guint i = place.block + 1; i < blocks->len; i++) {
    const ManualBlock *block = blocks->pdata[i];
    if (block->kind == BLOCK_HEADING)
      break;
    g_string_append_printf (body, "%s ", block->text->str);
  }
  for (guint i = 0; i < words->len; i++) {
    if (!score_word (&hit, words->pdata[i], heading->text->str, body->str)) {
      g_free (hit.excerpt);
      return;
    }
  }
  if (hit.score > 0)
    g_array_append_val (hits, hit);
}

static void
hit_clear (void *hit)
{
  g_free (((ManualHit *) hit)->excerpt);
}

static int
compare_hits (const void *a, const void *b)
{
  return ((const ManualHit *) b)->score - ((const ManualHit *) a)->score;
}

GArray *
manual_search (const Manual *self, const char *words)
{
  GArray *hits = g_array_new (FALSE, FALSE, sizeof (ManualHit));
  g_auto (GStrv) escaped = escaped_words (words);
  g_autoptr (GPtrArray) patterns = g_ptr_array_new_with_free_func ((GDestroyNotify) g_regex_unref);

  g_array_set_clear_func (hits, hit_clear);
  for (char **word = escaped; *word != NULL; word++) {
    GRegex *pattern = g_regex_new (*word, G_REGEX_CASELESS, 0, NULL);
    if (pattern == NULL) /* too long to compile, and so in no page */
      return hits;
    g_ptr_array_add (patterns, pattern);
  }
  for (guint i = 0; patterns->len > 0 && i < self->pages->len; i++) {
    const ManualPage *page = self->pages->pdata[i];
    for (guint j = 0; j < page->blocks->len; j++)
      if (((const ManualBlock *) page->blocks->pdata[j])->kind == BLOCK_HEADING)
        search_section (hits, (ManualPlace){ page, j }, patterns);
  }
  g_array_sort (hits, compare_hits);
  return hits;
}
