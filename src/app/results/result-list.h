/* A list of problems.
 *
 * Signals:
 *   chosen  (AppResultItem) the user clicked the item, or moved to it with the keys */
#pragma once

#include "app/results/result-item.h"

#include <adwaita.h>

#define APP_TYPE_RESULT_LIST (app_result_list_get_type ())
G_DECLARE_FINAL_TYPE (AppResultList, app_result_list, APP, RESULT_LIST, AdwBin)

/* Replaces only the items that differ, so that a growing list keeps its place and its selection. */
void app_result_list_update (AppResultList *self, const GPtrArray *items);

/* The list's accessible name, and what it says while it is empty. */
void app_result_list_describe (AppResultList *self, const char *name, const char *when_empty);

/* Shows a verdict by shape as well as by colour. */
void verdict_show (GtkImage *icon, Verdict verdict);
