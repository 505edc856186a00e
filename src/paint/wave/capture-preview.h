/* A few of a capture's channels as waveform rows, to show what its import options do. */
#pragma once

#include "capture/capture.h"
#include "paint/wave/wave-layout.h"

typedef struct {
  Capture *capture;
  guint index; /* of the chosen channel, whose rows come first */
  size_t n_edges;
  Threshold found; /* these three are for an analog channel; this one is what it gets with no options */
  double lowest, highest;
  Recording *recording;
  GPtrArray *rows;
  WaveViewport some_edges;
} CapturePreview;

/* An `index` past the channels picks a lively one. Walks the channel, so it is for a worker. NULL if the capture
 * has no channels. */
CapturePreview *capture_preview_new (Capture *capture, guint index);
void capture_preview_free (CapturePreview *self);

const Channel *capture_preview_channel (const CapturePreview *self);

WaveScene capture_preview_scene (const CapturePreview *self, WaveViewport viewport, int width, int height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CapturePreview, capture_preview_free)
