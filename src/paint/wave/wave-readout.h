/* Times and measurements in a waveform view, as the user reads and types them. All is plain text. */
#pragma once

#include "paint/wave/wave-layout.h"

/* To the picosecond, with no needless zeros. */
char *wave_readout_time (SimTime time);

/* The cursors' distance, its frequency, its bit cells and their times; or how to place those that are missing. */
char *wave_readout_cursors (const WaveScene *scene);

/* Takes a marker's name, a time such as "1.5 ms", a number in the ruler's unit, or either of those after a sign,
 * which counts from the first cursor. The time must lie in the run. */
bool wave_readout_parse_time (const WaveScene *scene, const char *text, SimTime *time, GError **error);
