/* Studies a capture in software to choose a board's channel, edge and layout. No sector comes from here. */
#pragma once

#include "capture/capture.h"
#include "coding/layout.h"

typedef struct {
  const Channel *channel;
  Level edge; /* the level that a pulse's timed edge goes to */
  Layout *layout;
  guint n_confirmed; /* fields whose checks held */
  guint n_marks;
  double regularity; /* the share of intervals that MFM at the layout's rate allows */
} Detection;

/* The likeliest of the given Channels and MFM Layouts, which must not be empty. The result borrows from them. */
Detection detect_mfm (const GPtrArray *channels, const GPtrArray *layouts, GCancellable *cancellable);

bool detection_is_disk_signal (const Detection *self);

/* The level that a logic trace's pulses go to. */
Level detect_pulse_level (const Trace *trace);
