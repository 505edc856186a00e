/* The vertical scale of an analog row. */
#pragma once

#include "paint/wave/wave-viewport.h"

typedef struct {
  double low, high; /* round numbers; low is always below high */
} WaveScale;

/* Fits what the viewport shows. Lines and steps fit whole. Points leave rare outliers off the scale, so that a few
 * wild pulses at a write splice do not flatten a track's phase error; points that are times keep zero in view. */
WaveScale wave_scale_fit (const Trace *trace, WaveViewport viewport);

/* A round size that holds the bulk of the points in view, even if a large minority are wild. It is at least
 * `least`, and points that are tiny beside that do not count. */
double wave_scale_usual_reach (const Trace *trace, WaveViewport viewport, double least);

/* With enough digits to tell the scale's ends apart. */
char *wave_scale_label (WaveScale self, double value, Unit unit);
