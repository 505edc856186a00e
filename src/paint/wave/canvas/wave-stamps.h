/* Text and marks, drawn once as masks and kept from frame to frame. Lengths are in device pixels. */
#pragma once

#include "paint/wave/canvas/wave-marks.h"

typedef struct {
  int left, top; /* from the start of the baseline, or from the pixel at a mark's centre */
  int width, height;
  int advance;
  guint8 coverage[];
} WaveStamp;

typedef struct WaveStamps WaveStamps;

/* The calling thread's own. It and its stamps last until the thread's next call. */
WaveStamps *wave_stamps_get (const char *font_family, int scale);

const WaveStamp *wave_stamps_mark (WaveStamps *self, WaveMark mark);

/* The stamp for the start of `*text`, which is moved past it. Text is taken a character at a time, so that ever
 * new numbers cost nothing, until the rest needs shaping. */
const WaveStamp *wave_stamps_next (WaveStamps *self, const char **text);
