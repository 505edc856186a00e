/* What the files that handle the waveform view's rows share. */
#pragma once

#include "app/waves/wave-view-private.h"
#include "paint/wave/wave-edit.h"

/* A press on the names, and what it has turned into. */
typedef enum { GRIP_NONE, GRIP_UNDECIDED, GRIP_MOVE, GRIP_RESIZE } Grip;

struct WaveViewRows {
  AppSession *session; /* NULL until attached */
  JsonNode *view;      /* as the document has it; may be NULL */
  JsonNode *opened;    /* as it was at the last reset; may be NULL */
  WaveList *list;      /* what the scene's rows are made from */
  GPtrArray *awaited;  /* names of signals that get a row in the next run */
  bool storing;        /* the document's change comes from here */

  GSimpleActionGroup *actions;
  GtkPopover *menu, *rename;
  GtkEditable *rename_entry;

  Grip grip;
  WaveList *list_at_press;
  int *edges_at_press;
  int gripped; /* a row */
};

/* Edits count as changes to the document and can be undone. A look only goes into the next save. */
typedef enum { CHANGE_LOOK, CHANGE_EDIT } RowsChange;

/* Makes the scene's rows from the list. */
void wave_view_show_rows (AppWaveView *self);

/* Shows the list and stores it if it differs from `before`, scrolls to the current row, and tells the window. */
void wave_view_finish_rows (AppWaveView *self, const WaveList *before, RowsChange change);

/* Puts the rows that `view` has, or for NULL the usual ones, in place of the present ones, as an edit. */
void wave_view_take_rows (AppWaveView *self, JsonNode *view);

void wave_view_add_row_actions (AppWaveView *self);
void wave_view_update_row_actions (AppWaveView *self);
void wave_view_pop_up_row_menu (AppWaveView *self, double x, double y);

void wave_view_add_names_controllers (AppWaveView *self);
void wave_view_release_grip (AppWaveView *self);

/* The window's actions that export the waveforms. */
void wave_view_add_export_actions (AppWaveView *self, GActionMap *actions);
