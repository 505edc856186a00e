/* What is drawn behind a row: its ghost, which is the same signal in another recording, and its marks. */
#pragma once

#include "paint/wave/lanes/wave-graph.h"

/* Has the canvas paint as far as the ghost was recorded, and gives the `n_recorded` to put back afterwards. */
int wave_ghost_enter (const WaveLane *lane);

/* The row's value, and then the ghost's in brackets where that is another. */
char *wave_ghost_both_values (const WaveLane *lane, SimTime time);

/* These two do nothing for a lane with no ghost. */
WaveScale wave_ghost_widen (const WaveLane *lane, WaveScale scale);
void wave_paint_ghost_graph (const WaveLane *lane, const WaveAxis *axis);

void wave_paint_marks (const WaveLane *lane, const Recording *marks);
