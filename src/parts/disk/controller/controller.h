/* What the controller's command sequencer, reader and writer share. */
#pragma once

#include "parts/disk/assembler.h"
#include "parts/disk/program.h"

#define OUTPUT_DELAY NS (10)

enum {
  PIN_INDEX,
  PIN_DRUN,
  PIN_AMDET,
  PIN_DCLK,
  PIN_BYTE_READY,
  PIN_CRCOK,
  PIN_BYTE_TAKEN,
  PIN_RD0,
  PIN_RGATE = PIN_RD0 + 8,
  PIN_ENDET,
  PIN_WGATE,
  PIN_SKPEN,
  PIN_WD0,
  PIN_START = PIN_WD0 + 8,
  PIN_BYTE_CLEAR,
  PIN_LOAD,
};

enum { TIMER_READ, TIMER_DATA_DUE, TIMER_WRITE, N_TIMERS };

enum { PROBE_STATE, PROBE_BYTES, PROBE_FIELDS };

/* The values of the "state" probe. */
typedef enum {
  STATE_IDLE,
  STATE_HUNT,
  STATE_SYNC,
  STATE_LOCK,
  STATE_SEARCH,
  STATE_MARK,
  STATE_HEADER,
  STATE_DATA,
  STATE_WRITE
} State;

typedef struct {
  Assembler fields;
  SimTime bit_time;
  bool verdict_from_pin;
  State state;
  int clocks; /* since the mark */
  SimTime sync_time;
  SimTime sync_end; /* while a mark is awaited */
} Reader;

typedef struct {
  const GArray *image; /* NULL when not writing */
  guint next;          /* byte to load */
  int filler;          /* follows the image until the writer is stopped; -1 to stop there */
  SimTime bit_time;
} Writer;

void reader_start (Part *part, Reader *self, bool headers_only);
void reader_stop (Part *part, Reader *self);

/* True when it has just read a good header, which is in the assembler's `sector`. */
bool reader_on_event (Part *part, Reader *self, const PartEvent *event);

/* Reports the sector that the run's end cuts off. */
void reader_finish (Part *part, Reader *self);

void writer_load (Part *part, const Writer *self, guint8 byte);
void writer_start (Part *part, Writer *self, const GArray *image, int filler);
void writer_stop (Part *part, Writer *self, SimTime delay);

/* True when it has just come to the end of the image, and stopped. */
bool writer_on_event (Part *part, Writer *self, const PartEvent *event);
