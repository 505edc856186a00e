/* What the start page and the bar over a document share in offering a draft that was left behind. */
#pragma once

#include "lab/stored-draft.h"

#include <adwaita.h>

/* When it was last written. */
char *draft_offer_time (const DraftEntry *entry);

/* Asks, removes the draft, and then activates the action "drafts.list" on `asker`. */
void draft_offer_discard (GtkWidget *asker, const char *path);
