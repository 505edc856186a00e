/* What lies under the pointer in a waveform view. */
#pragma once

#include "paint/wave/wave-layout.h"

/* The time at a place, drawn to a close edge of the row there, or to an end of a sector or of its header. Over
 * the ruler, it is drawn to the selected row's edges. */
SimTime wave_hover_snap (const WaveScene *scene, double x, double y);

/* The ends of the pulse, band or annotation at a place. False if there is none, or if it lacks an end. */
bool wave_hover_span (const WaveScene *scene, double x, double y, SimTime *start, SimTime *end);

/* As plain text: a pulse's width, period and duty, or the full text and the duration of anything else. NULL where
 * there is nothing. */
char *wave_hover_text (const WaveScene *scene, double x, double y);
