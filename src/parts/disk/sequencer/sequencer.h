/* What the sequencer's description, commands, reader and writer share. They all step on RD_REFCLK's rising edge. */
#pragma once

#include "parts/disk/am9581-format.h"
#include "parts/disk/assembler.h"
#include "parts/disk/program.h"

/* From that edge to WTCLK's, and to any other output. The 25 ns between them cover the Am9581's 20 ns hold, and
 * leave its 20 ns set-up at 16 Mbit/s. */
#define CLOCK_DELAY NS (5)
#define OUTPUT_DELAY NS (30)

/* The Am9581 needs two clocks between one gate or request and the next. */
enum { DWELL_CLOCKS = 3 };

enum {
  PIN_CLOCK_IN,
  PIN_RDDATA,
  PIN_AMF,
  PIN_FDDAM,
  PIN_INDEX,
  PIN_SEEKCOMP,
  PIN_DREADY,
  PIN_FLTOUT,
  PIN_RG,
  PIN_AMC,
  PIN_WG,
  PIN_WTDATA,
  PIN_WTCLK,
  PIN_FAM0,
  PIN_FAM1,
  PIN_F_H,
  PIN_PCEN_SD,
  PIN_SELEN,
  PIN_DS0,
  PIN_DS1,
  PIN_HDLD,
  N_PINS
};

enum { PARAM_ECC = N_PROGRAM_PARAMS, PARAM_PRECOMP };

enum { TIMER_SELECT, N_TIMERS };

enum { PROBE_STATE, PROBE_BYTES, PROBE_FIELDS, PROBE_DRIVE };

/* The values of the "state" probe. */
typedef enum {
  STATE_IDLE,
  STATE_SELECT,
  STATE_READY,
  STATE_INDEX,
  STATE_FIND_HEADER,
  STATE_FIND_DATA,
  STATE_MARK,
  STATE_HEADER,
  STATE_DATA,
  STATE_WRITE
} State;

/* The values are those of FAM1 and FAM0 in FM. */
typedef enum { MARK_INDEX, MARK_HEADER, MARK_DATA } MarkKind;

typedef enum { READ_OFF, READ_REST, READ_SEARCH, READ_FIELD } ReadPhase;

typedef struct {
  Assembler fields;
  Am9581Format format;
  bool marks_differ; /* so that only the kind that is asked for can be found */
  double lag;        /* clocks that the bits are behind the head */
  int data_within;   /* clocks */

  ReadPhase phase;
  MarkKind asked;
  int rest;       /* clocks until the next request */
  int data_due;   /* clocks until the header's data is given up */
  unsigned shift; /* the byte's bits so far, below a leading 1 */
  SimTime since;  /* when the search began */
  SimTime first_bit_at;
  SimTime period; /* of the reference clock */
} FieldReader;

typedef enum { WRITE_OFF, WRITE_LEAD, WRITE_BITS, WRITE_MARK, WRITE_DRAIN } WritePhase;

typedef struct {
  const Layout *layout;
  Am9581Format format;
  const GArray *image;
  bool formats; /* gap bytes follow the image until the writer is stopped */
  WritePhase phase;
  guint bit;  /* of the image, that is sent next */
  int clocks; /* left in this phase */
  MarkKind next_mark;
} FieldWriter;

void sequencer_ask_for (Part *part, Am9581Format format, MarkKind kind);

void sequencer_start (Part *part, void *state);
void sequencer_on_event (Part *part, void *state, const PartEvent *event);
void sequencer_finish (Part *part, void *state);
void sequencer_clear (void *state);

void field_reader_init (Part *part, FieldReader *self);
void field_reader_start (Part *part, FieldReader *self, bool headers_only, SimTime period);

/* Reports the sector that this cuts off. */
void field_reader_stop (Part *part, FieldReader *self);

/* True when it has just read a good header, which is in the assembler's `sector`. */
bool field_reader_clock (Part *part, FieldReader *self);

/* Puts the index mark of a floppy in the middle of the gap that starts `track`, if there is room. */
void field_writer_add_index_mark (GArray *track, const Layout *layout);

/* Raises WG after `lead` clocks. */
void field_writer_start (Part *part, FieldWriter *self, bool formats, int lead);

/* Drops WG on the next clock. The writer is done when the encoder has drained. */
void field_writer_stop (FieldWriter *self);

/* True when it has just become done. */
bool field_writer_clock (Part *part, FieldWriter *self, SimTime period);
void field_writer_on_mark (Part *part, FieldWriter *self);

typedef enum { SELECT_NONE, SELECT_ADDRESS, SELECT_ENABLE, SELECT_LOAD, SELECT_WAIT, SELECT_DONE } SelectPhase;

typedef struct {
  FieldReader reader;
  FieldWriter writer;
  guint step;
  Command command;
  int indexes; /* since the command began */

  int drive;
  SelectPhase select;
  int clocks; /* since the drive was ready, until the period is known */
  SimTime clock_at, period;
} Sequencer;
