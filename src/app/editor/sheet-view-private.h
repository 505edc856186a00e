/* What the sheet view's files share. */
#pragma once

#include "app/editor/sheet-view.h"
#include "app/name-picker.h"
#include "paint/sheet/sheet-scene.h"

enum { PAN_PER_NOTCH = 40 };

typedef struct {
  guint32 time;
  double x, y;
} Press;

struct _AppSheetView {
  AdwBin parent;
  GtkWidget *area, *hint;
  GtkLabel *status;
  AppNamePicker *label_picker, *find_picker;
  GtkPopover *note_popover, *context_menu;
  GtkEditable *note_title;
  GtkTextView *note_text;
  GSimpleActionGroup *actions;

  AppSession *session;
  Hand *hand;          /* NULL while no schematic is open */
  GPtrArray *findings; /* RuleFinding */
  SheetItem lit;
  SimTime cursor_time;
  SheetLevels shown_levels; /* only to compare */

  SheetViewport viewport;
  bool fitted; /* and so to be fitted again when the size changes */
  graphene_point_t logged_origin;

  double pointer_x, pointer_y;
  bool pointing;
  Press first_press; /* of what may become a double click */
  bool space_held, panning;
  double pinched;     /* the zoom so far of a pinch */
  GPtrArray *catalog; /* made at the first drag */

  GridPoint asked_at; /* where the label or the note goes that a popover asks for */
  int asked_note;     /* or -1 for a new one */
};

/* sheet-view.c */

/* Pans by pixels, then zooms about a pixel. */
void sheet_view_move (AppSheetView *self, double right, double down, double factor, double anchor_x,
                      double anchor_y);
void sheet_view_fit (AppSheetView *self);

/* Ends every command: tells of the refusal, which it frees and which may be NULL, does what the hand asks, and
 * brings the picture and the controls up to date. */
void sheet_view_settle (AppSheetView *self, Request request, GError *refusal);

/* By name; each index is -1 if there is none. */
SheetItem sheet_view_find (const AppSheetView *self, const char *part_id, const char *net_name);

/* sheet-view-pointer.c */

void sheet_view_init_pointer (AppSheetView *self);

/* Tells the hand where the pointer is on the sheet. */
void sheet_view_follow_pointer (AppSheetView *self);
void sheet_view_update_cursor (AppSheetView *self);

/* sheet-view-actions.c */

void sheet_view_init_actions (AppSheetView *self);
void sheet_view_update_actions (AppSheetView *self);

/* sheet-view-popovers.c */

void sheet_view_init_popovers (AppSheetView *self);
void sheet_view_close_popovers (AppSheetView *self);
void sheet_view_ask_label (AppSheetView *self);
void sheet_view_ask_note (AppSheetView *self, int note);
void sheet_view_keep_note (AppSheetView *self);
void sheet_view_ask_what_to_find (AppSheetView *self);
void sheet_view_show_menu (AppSheetView *self);
