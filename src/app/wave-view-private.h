/* What wave-view.c shares with its handling of the pointer. */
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

/* As the user's choice: tells the rest of the window. */
void wave_view_pick_row (AppWaveView *self, int row);

void wave_view_add_pointer_controllers (AppWaveView *self);
