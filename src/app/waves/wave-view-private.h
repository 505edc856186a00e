/* What wave-view.c shares with the files that handle its pointer and its rows. */
#pragma once

#include "app/waves/signal-picker.h"
#include "app/waves/wave-view.h"
#include "paint/wave/wave-history.h"
#include "paint/wave/wave-layout.h"

typedef enum { CURSOR_A, CURSOR_B } Cursor;

typedef enum {
  DRAG_NONE,
  DRAG_PAN,
  DRAG_SWEEP,
  DRAG_CURSOR,
  DRAG_MEASURE,
  DRAG_MARKER,
  DRAG_OVERVIEW,
  N_DRAG_KINDS,
} DragKind;

/* How things stood at the press. */
typedef struct {
  DragKind kind;
  bool has_moved; /* or else it is a click */
  double x, y;
  Cursor cursor;
  int marker;
  WaveViewport viewport;
  int scroll;
} Drag;

/* A row and a range to take statistics of. */
typedef struct Excerpt Excerpt;

typedef struct WaveViewRows WaveViewRows;

struct _AppWaveView {
  AdwBin parent;
  GtkWidget *area;
  GtkWidget *row_scrollbar;
  GtkAdjustment *row_adjustment;
  GtkMenuButton *picker_button;
  AppSignalPicker *picker;

  WaveViewRows *rows;
  Recording *recording;  /* borrowed from the rows */
  bool awaits_whole_run; /* to tell the benchmark when it has been painted */
  SimTime duration;
  WaveScene scene;

  AppTimeline *timeline;
  WaveHistory history;
  GtkLabel *readout, *go_error;
  GtkMenuButton *go_button;
  GtkEditable *go_entry;

  GtkMenuButton *marker_button;
  GtkListBox *marker_list;
  GtkLabel *marker_error;
  GtkWidget *marker_adder;
  bool markers_unsettled;

  GtkToggleButton *statistics_button;
  GtkLabel *statistics_title, *statistics_range;
  GtkSpinner *statistics_spinner;
  GtkGrid *statistics_table;
  Excerpt *excerpt;        /* the last one begun; may be NULL */
  GCancellable *measuring; /* NULL once that is done */

  GtkWidget *export_button; /* shown once there is a document to follow */
  GtkPopover *plot_menu;
  bool has_pointer;
  double pointer_x, pointer_y;
  Drag drag;
};

/* Moving. The first leaves no way back, a jump does, and so does the first of a burst of steps. */
void wave_view_set_viewport (AppWaveView *self, WaveViewport viewport);
void wave_view_jump (AppWaveView *self, WaveViewport viewport);
void wave_view_zoom_step (AppWaveView *self, WaveViewport viewport);
void wave_view_frame (AppWaveView *self, SimTime from, SimTime to);

/* Centres the time at the same zoom, and puts cursor A there. */
void wave_view_go_to (AppWaveView *self, SimTime time);
void wave_view_moving_class_init (GtkWidgetClass *widget_class);
void wave_view_moving_init (AppWaveView *self);

/* Cursors. Setting B while there is no A sets A. */
SimTime wave_view_cursor (const AppWaveView *self, Cursor cursor);
void wave_view_set_cursor (AppWaveView *self, Cursor cursor, SimTime time);
void wave_view_follow_cursors (AppWaveView *self);
void wave_view_cursors_class_init (GtkWidgetClass *widget_class);
void wave_view_cursors_init (AppWaveView *self);

/* Where cursor A is; the middle of the view if it is out of sight. */
SimTime wave_view_time_of_interest (const AppWaveView *self);

/* May be NULL. */
const WaveRow *wave_view_selected_row (const AppWaveView *self);

/* Tells screen readers the selected row and its value at cursor A, and brings its statistics up to date. */
void wave_view_describe (AppWaveView *self);

/* A remark takes the read-out's place until the view or a cursor moves. */
void wave_view_show_readout (AppWaveView *self);
void wave_view_say (AppWaveView *self, const char *text);

/* Markers, by index. Moving one gives its new index. Adding one where there is one already edits that. */
const WaveMarker *wave_view_marker (const AppWaveView *self, int index);
void wave_view_add_marker (AppWaveView *self, SimTime time);
int wave_view_move_marker (AppWaveView *self, int index, SimTime time);
void wave_view_edit_marker (AppWaveView *self, int index);

/* Moving and typing reach the document only here, so that each is one step to undo. */
void wave_view_settle_markers (AppWaveView *self);
void wave_view_markers_class_init (GtkWidgetClass *widget_class);
void wave_view_markers_init (AppWaveView *self);

/* Updating costs nothing unless the row or the range has changed. */
void wave_view_update_statistics (AppWaveView *self);
void wave_view_stop_statistics (AppWaveView *self);
void wave_view_statistics_class_init (GtkWidgetClass *widget_class);
void wave_view_statistics_init (AppWaveView *self);

void wave_view_show_menu (AppWaveView *self, double x, double y);

/* Snapped to an edge; the middle of the view if the pointer is elsewhere. */
SimTime wave_view_time_at_pointer (const AppWaveView *self);
void wave_view_add_pointer_controllers (AppWaveView *self);

/* After any change to the rows or their heights. */
void wave_view_lay_out_rows (AppWaveView *self);

/* The rows' share of the view's life. Each class and instance must have its template first. */
void wave_view_rows_class_init (GtkWidgetClass *widget_class);
void wave_view_rows_init (AppWaveView *self);
void wave_view_rows_finalize (AppWaveView *self);
void wave_view_rows_reset (AppWaveView *self, const Results *results, JsonNode *view);
void wave_view_rows_carry_over (AppWaveView *self, const Results *results, JsonNode *view);

/* As the user's choice: tells the rest of the window. */
void wave_view_pick_row (AppWaveView *self, int row);

/* The user has changed the markers. Each call is an edit of the document, which undo takes back. */
void wave_view_keep (AppWaveView *self);

/* The rows' names take their own presses, tooltips and shapes of the pointer. */
bool wave_view_is_on_names (const AppWaveView *self, double x, double y);
