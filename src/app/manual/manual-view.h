/* Shows one page of the manual.
 *
 * Signals:
 *   followed  (target) the user chose a link to another place in the manual */
#pragma once

#include "app/manual/manual.h"

#include <adwaita.h>

#define APP_TYPE_MANUAL_VIEW (app_manual_view_get_type ())
G_DECLARE_FINAL_TYPE (AppManualView, app_manual_view, APP, MANUAL_VIEW, AdwBin)

typedef struct {
  ManualPlace place;
  double offset; /* how far the page is scrolled, or below zero to bring the place into view */
} ManualVisit;

/* Marks whatever `marked` matches, unless it is NULL. */
void app_manual_view_show (AppManualView *self, const Manual *manual, ManualVisit visit, const GRegex *marked);

ManualVisit app_manual_view_visit (AppManualView *self);
