/* A painter for each kind of row, for wave-paint.c. Each fills the plot's width, from `top` to `bottom`. */
#pragma once

#include "paint/wave-canvas.h"
#include "paint/wave-row.h"
#include "paint/wave-scale.h"

void wave_paint_logic (WaveCanvas *canvas, const Trace *trace, int top, int bottom);

/* A bus or a probe's states, as bands with their values written in. */
void wave_paint_bands (WaveCanvas *canvas, const WaveRow *row, int top, int bottom);

void wave_paint_analog (WaveCanvas *canvas, const Trace *trace, WaveScale scale, int top, int bottom);

/* `sectors` are in time order. */
void wave_paint_sectors (WaveCanvas *canvas, const GPtrArray *sectors, int top, int bottom);
