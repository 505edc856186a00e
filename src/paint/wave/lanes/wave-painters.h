/* The painters of each piece of a waveform view, for ../wave-paint.c. */
#pragma once

#include "paint/wave/canvas/wave-canvas.h"
#include "paint/wave/wave-layout.h"

enum { WAVE_MOST_TICKS = 5, WAVE_MARGIN = 8 };

/* A row's part of the plot. */
typedef struct {
  WaveCanvas *canvas;
  const Recording *recording; /* may be NULL */
  const WaveRow *row;
  int top, bottom;
  const WaveRow *ghost; /* of the same kind; may be NULL */
  SimTime ghost_end;

  /* What the painter asks to have written beside the plot, the most wanted first. */
  struct {
    int y;
    char *text;
  } ticks[WAVE_MOST_TICKS];

  int n_ticks;
} WaveLane;

/* The user's choice, or else `usual`. */
Colour wave_lane_colour (const WaveLane *self, Colour usual);

/* Takes over `text`. */
void wave_lane_add_tick (WaveLane *self, double y, char *text);

/* The trace of the probe that has this role on the row's part, or NULL. */
const Trace *wave_lane_companion (const WaveLane *self, ProbeRole role);

/* The name, the ticks and the value, which may be empty. Frees the ticks. */
void wave_lane_write_names (WaveLane *self, const char *value);

/* A line of the names column. */
WaveBox wave_name_line (int middle);

void wave_paint_logic (WaveLane *lane);
void wave_paint_bus (WaveLane *lane);
void wave_paint_states (WaveLane *lane);
void wave_paint_annotation (WaveLane *lane);
void wave_paint_analog (WaveLane *lane);
void wave_paint_phase_error (WaveLane *lane);
void wave_paint_precomp (WaveLane *lane);
void wave_paint_agc (WaveLane *lane);
void wave_paint_qualified (WaveLane *lane);

/* A probe's states as tinted bands from `top` to `bottom`, named in the part above `names_bottom`. */
void wave_paint_state_bands (WaveCanvas *canvas, const Signal *signal, int top, int names_bottom, int bottom);

/* The ruler, with the flags of the cursors and markers and their lines down to `bottom`. */
void wave_paint_ruler (WaveCanvas *canvas, const WaveScene *scene, int bottom);

void wave_paint_sectors (WaveCanvas *canvas, const WaveScene *scene, int top, int bottom);
void wave_paint_overview (WaveCanvas *canvas, const WaveScene *scene, int top, int bottom);

/* Just the sectors' places and status, for any stretch of time. */
void wave_paint_sector_blocks (WaveCanvas *canvas, const WaveScene *scene, WaveViewport viewport, int top,
                               int bottom);
