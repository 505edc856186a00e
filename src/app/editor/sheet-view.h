/* The schematic, to look at and to edit. It takes a drop of a string that is a catalog's id.
 *
 * Signals:
 *   net-probed    (name) the user wants the net among the waveforms
 *   net-selected  (name) a wire or a label of the net has been clicked
 *   inspect       the user wants to change the selection's properties */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_SHEET_VIEW (app_sheet_view_get_type ())
G_DECLARE_FINAL_TYPE (AppSheetView, app_sheet_view, APP, SHEET_VIEW, AdwBin)

/* Follows the session from now on, and adds the actions "undo" and "redo". */
void app_sheet_view_attach (AppSheetView *self, AppSession *session, GActionMap *actions);

/* A copy of the fragment follows the pointer until a click places it. Takes the focus. */
void app_sheet_view_begin_placing (AppSheetView *self, const Document *fragment);

/* Selects the item's part, or else its net, lights it and brings it into sight. */
void app_sheet_view_show_item (AppSheetView *self, SheetItem item);

/* Each lights what it names and brings it into sight, but leaves the selection alone. NULL, or an unknown name,
 * lights nothing. */
void app_sheet_view_select_part (AppSheetView *self, const char *id);
void app_sheet_view_select_net (AppSheetView *self, const char *name);

/* The time whose levels the wires show; TIME_NEVER for the run's end. */
void app_sheet_view_set_cursor_time (AppSheetView *self, SimTime time);
