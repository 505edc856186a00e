/* The viewports to go back to. All zeros is an empty history. */
#pragma once

#include "paint/wave/wave-viewport.h"

enum { WAVE_HISTORY_DEPTH = 64 };

typedef struct {
  WaveViewport entries[WAVE_HISTORY_DEPTH]; /* the oldest first */
  int length;
  gint64 burst_end;
} WaveHistory;

/* Notes the viewport that is being left in one jump. */
void wave_history_note (WaveHistory *self, WaveViewport left);

/* Likewise for a step of a wheel or a pinch, at `now` in microseconds. Only the first of a burst is noted. */
void wave_history_note_step (WaveHistory *self, WaveViewport left, gint64 now);

/* Replaces `*viewport` with the last one noted that differs from it. False if there is none. */
bool wave_history_back (WaveHistory *self, WaveViewport *viewport);
