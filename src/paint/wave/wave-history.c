#include "paint/wave/wave-history.h"

#include <string.h>

#define PAUSE_BETWEEN_BURSTS (700 * G_TIME_SPAN_MILLISECOND)

void
wave_history_note (WaveHistory *self, WaveViewport left)
{
  if (self->length == WAVE_HISTORY_DEPTH)
    memmove (self->entries, self->entries + 1, --self->length * sizeof left);
  self->entries[self->length++] = left;
  self->burst_end = 0;
}

void
wave_history_note_step (WaveHistory *self, WaveViewport left, gint64 now)
{
  if (now >= self->burst_end)
    wave_history_note (self, left);
  self->burst_end = now + PAUSE_BETWEEN_BURSTS;
}

bool
wave_history_back (WaveHistory *self, WaveViewport *viewport)
{
  self->burst_end = 0;
  while (self->length > 0) {
    WaveViewport last = self->entries[--self->length];
    if (!wave_viewport_equal (last, *viewport)) {
      *viewport = last;
      return true;
    }
  }
  return false;
}
