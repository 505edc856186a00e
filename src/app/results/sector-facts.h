/* What is known of one sector, with a link for each fact that has a place in time.
 *
 * Signals:
 *   followed  (Sight pointer) the user wants to see this; it lasts only for the emission
 *   save-wanted  the user wants to keep the sector's unverified bytes */
#pragma once

#include "app/session/timeline.h"
#include "lab/survey.h"

#include <adwaita.h>

#define APP_TYPE_SECTOR_FACTS (app_sector_facts_get_type ())
G_DECLARE_FINAL_TYPE (AppSectorFacts, app_sector_facts, APP, SECTOR_FACTS, AdwBin)

/* The survey must last until the next call. With no entry, nothing is shown. */
void app_sector_facts_show (AppSectorFacts *self, const Survey *survey, const SurveyEntry *entry);

/* Goes beside the facts. */
void app_sector_facts_set_picture (AppSectorFacts *self, GtkWidget *picture);
