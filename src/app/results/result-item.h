/* A line in the side panel's list of problems: a rule finding, a diagnostic or a check. */
#pragma once

#include "app/results/summary.h"
#include "schematic/rules.h"

#define APP_TYPE_RESULT_ITEM (app_result_item_get_type ())
G_DECLARE_FINAL_TYPE (AppResultItem, app_result_item, APP, RESULT_ITEM, GObject)

/* Not changed once made. All the text is plain, never markup. */
struct _AppResultItem {
  GObject parent;
  Verdict verdict;
  char *title;
  char *status;
  char *detail;
  SimTime from, to; /* the same for an instant, and TIME_NEVER for a check or a finding */
  char *part, *pin; /* of a diagnostic; either may be NULL */
  SheetItem place;  /* of a finding, on the sheet that was checked */
  bool stale;       /* from a run of the circuit as it no longer is */
};

AppResultItem *app_result_item_for_finding (const RuleFinding *finding, const Netlist *netlist);
AppResultItem *app_result_item_for_diagnostic (const Diagnostic *diagnostic);
AppResultItem *app_result_item_for_check (const CheckResult *check);

/* Where on the present sheet the problem is; SHEET_NOTHING if it has no place, or that has gone. */
SheetItem app_result_item_place (const AppResultItem *self, const Netlist *netlist);

bool app_result_item_equal (const AppResultItem *a, const AppResultItem *b);
