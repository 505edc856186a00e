/* A line in the side panel's lists: a sector, a diagnostic or a check. */
#pragma once

#include "app/summary.h"

#define APP_TYPE_RESULT_ITEM (app_result_item_get_type ())
G_DECLARE_FINAL_TYPE (AppResultItem, app_result_item, APP, RESULT_ITEM, GObject)

/* Not changed once made. All the text is plain, never markup. */
struct _AppResultItem {
  GObject parent;
  Verdict verdict;
  char *title;
  char *status;
  char *detail;
  bool is_sector;   /* whose detail is its payload */
  SimTime from, to; /* the same for an instant, and TIME_NEVER for a check */
  char *part;       /* may be NULL */
};

AppResultItem *app_result_item_for_sector (const Sector *sector);
AppResultItem *app_result_item_for_diagnostic (const Diagnostic *diagnostic);
AppResultItem *app_result_item_for_check (const CheckResult *check);

bool app_result_item_equal (const AppResultItem *a, const AppResultItem *b);
