/* What wave-view.c shares with the files that handle its pointer and its rows. */
#pragma once

#include "app/signal-picker.h"
#include "app/wave-view.h"
#include "paint/wave-layout.h"

typedef enum { DRAG_NONE, DRAG_UNDECIDED, DRAG_PAN, DRAG_CURSOR } DragKind;

struct _AppWaveView {
  AdwBin parent;
  GtkWidget *area;
  GtkWidget *row_scrollbar;
  GtkAdjustment *time_adjustment; /* in fractions of the run */
  GtkAdjustment *row_adjustment;
  GtkMenuButton *picker_button;
  AppSignalPicker *picker;

  Recording *recording;
  JsonNode *view;     /* the document's, when the run started; may be NULL */
  GPtrArray *awaited; /* names of signals that get a row in the next run */
  SimTime duration;
  WaveScene scene;

  double pointer_x;
  DragKind drag;
  WaveViewport viewport_at_press;
  int scroll_at_press;
};

void wave_view_set_viewport (AppWaveView *self, WaveViewport viewport);
void wave_view_set_cursor (AppWaveView *self, SimTime time);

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

/* The user has changed the rows or the markers, which are saved with the document. */
void wave_view_keep (AppWaveView *self);

/* The rows' names take their own presses, tooltips and shapes of the pointer. */
bool wave_view_is_on_names (const AppWaveView *self, double x, double y);
void wave_view_add_names_controllers (AppWaveView *self);
