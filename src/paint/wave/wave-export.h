/* A picture of a waveform view. */
#pragma once

#include "paint/palette.h"
#include "paint/wave/wave-layout.h"

/* SVG, PDF or PNG, by the extension; the first two are drawn in lines and text. The picture has the scene's width,
 * and is tall enough for every row. `scale` multiplies its size. A failure leaves any old file whole. */
bool wave_export (const WaveScene *scene, const Palette *palette, double scale, const char *path, GError **error);
