/* The whole manual: its pages, the places in them, and its search. */
#pragma once

#include "app/manual/manual-page.h"

#define MANUAL_RESOURCES "/org/platterscope/Platterscope/manual/"
#define MANUAL_INDEX "index.md"

typedef struct {
  GPtrArray *pages;   /* ManualPage */
  GPtrArray *catalog; /* for the parts' symbols */
} Manual;

typedef struct {
  const ManualPage *page; /* NULL for nowhere */
  guint block;
} ManualPlace;

typedef struct {
  ManualPlace place; /* a section's heading */
  char *excerpt;
  int score;
} ManualHit;

/* The page for a kind of window or widget, which is named as GType names it. */
typedef struct {
  const char *widget, *target;
} ManualTopic;

/* Ends with NULLs. */
extern const ManualTopic manual_topics[];

Manual *manual_new (void);
void manual_free (Manual *self);

/* Follows "page.md", "page.md#anchor", or "#anchor" in the page `from`. */
ManualPlace manual_follow (const Manual *self, const ManualPage *from, const char *target);

/* ManualHits for the sections that, with their page's title, hold every word in any letter case. The best is first.
 */
GArray *manual_search (const Manual *self, const char *words);

/* Matches any one of the words; NULL if there are none. */
GRegex *manual_words_pattern (const char *words);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Manual, manual_free)
