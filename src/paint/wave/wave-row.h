/* One row of a waveform view. It borrows its signals from a Recording, which must outlive it. */
#pragma once

#include "capture/threshold.h"
#include "paint/wave/wave-radix.h"
#include "sim/recording.h"

typedef enum {
  WAVE_ROW_LOGIC,
  WAVE_ROW_BUS,
  WAVE_ROW_STATES, /* a probe whose values have names, or an annotation */
  WAVE_ROW_ANALOG,
  WAVE_ROW_HEADING, /* of a group */
} WaveRowKind;

enum { WAVE_ROW_LOWEST = 16, WAVE_ROW_TALLEST = 800 };

/* A row of phase error that is tall enough names the loop's modes along its top. */
enum { WAVE_MODES_HEIGHT = 15, WAVE_LOWEST_WITH_MODES = 70 };

/* What the user has chosen for a row. All zeros is the usual look. */
typedef struct {
  Radix radix;    /* of a bus, or of bytes */
  int hue;        /* from 1 to PALETTE_N_HUES */
  int height;     /* in logical pixels */
  bool in_group;  /* it belongs to the nearest heading above it */
  bool collapsed; /* a heading whose rows are hidden */
} WaveLook;

typedef struct {
  WaveRowKind kind;
  char *name;         /* as shown, which the user may have changed */
  GPtrArray *signals; /* Signal: one, a bus's bits with the most significant first, or none for a heading */
  WaveLook look;
  Threshold *threshold; /* to draw across an analog row; owned, and may be NULL */
  bool selected;        /* as is the scene's selected row, which is the one that keys act on */
} WaveRow;

WaveRow *wave_row_new (const Signal *signal);

/* `bits` holds at least one logic Signal. */
WaveRow *wave_row_new_bus (const char *name, GPtrArray *bits);

WaveRow *wave_row_new_heading (const char *name);

/* The same row, with its name and look, in another run, or NULL if that lacks its signals. */
WaveRow *wave_row_carry_over (const WaveRow *self, const Recording *recording);
void wave_row_free (WaveRow *self);

/* The first signal, which for all but a bus is the only one. NULL for a heading. */
const Signal *wave_row_signal (const WaveRow *self);

/* ROLE_NONE for any row but a probe's. */
ProbeRole wave_row_role (const WaveRow *self);

/* Whether it is a row of cells, bits, bytes or fields. */
bool wave_row_is_annotation (const WaveRow *self);

/* One of the values of a row of WAVE_ROW_STATES, as the user reads it. Empty for a gap. */
char *wave_row_state_text (const WaveRow *self, double value);

/* In full and as plain text, for a tooltip: "Byte A1 (161), a mark". NULL where the row shows nothing. */
char *wave_row_describe (const WaveRow *self, SimTime time);

/* As the user reads it: "1", "Z", "A1", "locked" or "2.5 V". Empty before the first value. */
char *wave_row_value (const WaveRow *self, SimTime time);

/* An empty list of rows, which owns them. */
GPtrArray *wave_rows_new (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WaveRow, wave_row_free)
