/* One row of a waveform view. It borrows its signals from a Recording, which must outlive it. */
#pragma once

#include "sim/recording.h"

typedef enum {
  WAVE_ROW_LOGIC,
  WAVE_ROW_BUS,
  WAVE_ROW_STATES, /* a probe whose values have names */
  WAVE_ROW_ANALOG,
  WAVE_ROW_HEADING, /* of a group */
} WaveRowKind;

typedef enum { RADIX_HEX, RADIX_DECIMAL, RADIX_SIGNED, RADIX_BINARY, RADIX_OCTAL, RADIX_TEXT } Radix;

enum { WAVE_ROW_LOWEST = 16, WAVE_ROW_TALLEST = 800 };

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
} WaveRow;

WaveRow *wave_row_new (const Signal *signal);

/* `bits` holds at least one logic Signal. */
WaveRow *wave_row_new_bus (const char *name, GPtrArray *bits);

WaveRow *wave_row_new_heading (const char *name);

/* The same row in another run, or NULL if that lacks its signals. */
WaveRow *wave_row_carry_over (const WaveRow *self, const Recording *recording);
void wave_row_free (WaveRow *self);

/* The first signal, which for all but a bus is the only one. NULL for a heading. */
const Signal *wave_row_signal (const WaveRow *self);

/* As the user reads it: "1", "Z", "A1", "locked" or "2.5 V". Empty before the first value. */
char *wave_row_value (const WaveRow *self, SimTime time);

/* An empty list of rows, which owns them. */
GPtrArray *wave_rows_new (void);

/* The index of the row that shows just this signal, or -1. */
int wave_rows_find (const GPtrArray *rows, const Signal *signal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WaveRow, wave_row_free)
