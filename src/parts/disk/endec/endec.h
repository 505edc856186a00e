/* What the encoder and decoder's files share. */
#pragma once

#include "coding/cell-reader.h"
#include "coding/cell-writer.h"
#include "parts/common.h"

#define OUTPUT_DELAY NS (5)

enum {
  PIN_CODE_CLK,
  PIN_CODE_DATA,
  PIN_READ_DATA,
  PIN_RGOUT,
  PIN_WRITE_DATA,
  PIN_WGOUT,
  PIN_RD_REFCLK,
  PIN_RDDATA,
  PIN_AMF,
  PIN_FDDAM,
  PIN_AMC,
  PIN_RG,
  PIN_WG,
  PIN_WTDATA,
  PIN_WTCLK,
  PIN_FAM0,
  PIN_FAM1
};

enum { PROBE_STATE, PROBE_BITS };

typedef enum { STATE_IDLE, STATE_HUNT, STATE_LOCK, STATE_PREAMBLE, STATE_MARK, STATE_FIELD, STATE_WRITE } State;

typedef struct {
  Layout *layout;
  RllCode code;
} Format;

/* A power of two, and more than the cells of a mark's tail and a word. */
enum { KEPT_CELLS = 128 };

typedef struct {
  State state;
  CellReader reader;
  SimTime last_pulse;
  int n_sync_pulses; /* in a row on READ_DATA */
  int cells_in_gate; /* since RGOUT changed */
  int pulses_in_lock;
  bool has_half, half_had_pulse; /* the first of a cell's two clocks has come */
  gint64 n_cells;
  gint64 field_start; /* the cell in which the field's first bit began */
  BitRun queue;       /* bits that wait for the clock */
  bool announced;     /* the field, on AMF */

  const Trace *cells; /* the separator's, or NULL */
  SimTime cell_times[KEPT_CELLS];
  gint64 n_published; /* of the field's bits */
  SimTime bits_end;
} Decoder;

typedef enum { WRITE_OFF, WRITE_GAP, WRITE_MARK, WRITE_OPENING, WRITE_FIELD } WriteStage;

typedef struct {
  CellWriter writer; /* its cells wait for the clock */
  WriteStage stage;
  const FieldLayout *field; /* being written, or the last; NULL before the first */
  const FieldForm *form;
  int bits_left; /* of the stage */
  guint16 first_bits;
  bool answered; /* this request on AMC */
  bool sending;
} Encoder;

typedef struct {
  SimTime last_clock;
  double cell_time; /* the mean in picoseconds; 0 until it is known */
  bool halves_clock, skips_clock;
  int phase; /* of the bit clock's next edge, in cells / (2 × the code's unit of bits) */
  bool bit_clock;
  SimTime last_edge;
  Decoder decoder;
  Encoder encoder;
} Endec;

/* The field that FAM0 and FAM1 ask for. */
static inline const FieldLayout *
requested_field (const Part *part, const Layout *layout)
{
  return part_level (part, PIN_FAM1) == LEVEL_HIGH ? &layout->data : &layout->header;
}

/* Drops whatever is being read, and goes to STATE_IDLE, STATE_HUNT or STATE_WRITE. */
void decoder_restart (Part *part, Decoder *self, State state);
void decoder_take_pulse (Part *part, Decoder *self, double cell_time);
void decoder_take_cell (Part *part, Decoder *self, bool pulse, double cell_time);
void decoder_take_half_cell (Part *part, Decoder *self, bool pulse, double cell_time);

/* The bit clock will fall after `delay`. */
void decoder_send_bit (Part *part, Decoder *self, SimTime delay);

void encoder_take_bit (Part *part, Encoder *self);
void encoder_stop (Encoder *self);
void encoder_send_cell (Part *part, Encoder *self, double cell_time);
