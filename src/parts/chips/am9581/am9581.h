/* What the Am9581's blocks share. Source: AMD's Am9581 data sheet (advanced information). */
#pragma once

#include "parts/common.h"
#include "parts/disk/am9581-format.h"

#define SUPPLY_VOLTS 5.0

enum {
  PIN_RG,
  PIN_WG,
  PIN_AMC,
  PIN_FAM0,
  PIN_FAM1,
  PIN_F_H,
  PIN_PCEN_SD,
  PIN_SELEN,
  PIN_DS0,
  PIN_DS1,
  PIN_HDLD,
  PIN_TEST_MODE,
  PIN_WTDATA,
  PIN_WTCLK,
  PIN_READ_DATA,
  PIN_X1,

  /* Schmitt inputs. */
  PIN_DACK0,
  PIN_DACK1,
  PIN_DACK2,
  PIN_DACK3,
  PIN_READY,
  PIN_FAULT,
  PIN_DRIVE_SEEKCOMP,

  /* Outputs that float unless the controller has selected one of the chip's drives. */
  PIN_RD_REFCLK,
  PIN_RDDATA,
  PIN_AMF,
  PIN_FDDAM,
  PIN_DREADY,
  PIN_FLTOUT,
  PIN_SEEKCOMP,
  PIN_WRITE_DATA,

  PIN_HDLDOUT,
  PIN_ACTIVE,
  PIN_SEL0,
  PIN_SEL1,
  PIN_SEL2,
  PIN_SEL3,
  PIN_X2,
  PIN_CFIL,
  PIN_HDLDDLY,
  PIN_PCDLY1,
  PIN_PCDLY2,
};

#define PIN_RANGE(first, last) (PIN_BIT ((last) + 1) - PIN_BIT (first))

enum { T_AMF_READ, T_AMF_WRITE, T_AMF_OFF, T_DATA, T_SELECT, T_READY, T_FAULT, T_SEEK, T_HEAD, T_WRITE };

enum {
  PROBE_PHASE_ERROR,
  PROBE_VCO_FREQUENCY,
  PROBE_WINDOW_MARGIN,
  PROBE_PRECOMP,
  PROBE_MODE,
  PROBE_WINDOW_OPENS,
  PROBE_WINDOW_CLOSES,
  PROBE_CELLS,
  PROBE_BITS,
  PROBE_SEARCH,
  PROBE_REFERENCE_ERROR,
};

enum { TIMER_SELECT, TIMER_REFERENCE, TIMER_PUMP, TIMER_WINDOW, N_TIMERS };

enum { N_DRIVES = 4, NO_DRIVE = -1 };

/* The values of the "mode" probe. */
typedef enum { MODE_REFERENCE, MODE_ACQUIRE, MODE_TRACK } Mode;

/* The values of the "search" probe. */
typedef enum { SEARCH_IDLE, SEARCH_SYNC, SEARCH_SYNC_END, SEARCH_MARK, SEARCH_DONE } Search;

typedef enum { DUMP_NONE, DUMP_DATA, DUMP_CLOCK } Dump;

/* A row of the sheet's table 1. Marks are cells, a clock and a data cell for each bit, with the first highest. */
typedef struct {
  Am9581Format format;
  int mark_bits; /* 0 where there is no mark to write or match */
  guint64 mark;
  guint64 deleted_mark; /* is found as well, and raises FDDAM; or 0 */
  Dump dump;
} Setting;

typedef struct {
  int addressed; /* by the pins, before the delay */
  int selected;
  int pulled; /* whose /SEL is low, which outlasts `selected` while a head unloads */
  bool single_density;
  int fam;
  bool fam_is_held;
  bool was_gated;      /* to read or write, at any time */
  guint64 schmitt_low; /* a mask of pins */
} Control;

typedef enum { HEAD_UNLOADED, HEAD_LOADING, HEAD_LOADED, HEAD_UNLOADING } HeadState;

typedef struct {
  HeadState state;
  bool has_timer;
  bool has_settled;
  int drive;
} Head;

/* Times are in picoseconds, and phases in cycles of the VCO. */
typedef struct {
  bool has_filter;
  SimTime crystal_at;
  double crystal_period;
  double centre, frequency; /* 0 until the crystal has run for a period */
  int periods_out_of_range;
  double phase; /* at `crystal_at` */
  double lag;   /* behind the crystal */
  int settled_periods;
  guint resting_periods;
} Reference;

typedef enum { SOURCE_REFERENCE, SOURCE_DATA } ClockSource;

/* An output that changes between two clocks without a short half-cycle. */
typedef struct {
  ClockSource chosen, last;
  SimTime falls_at;
} ClockMux;

typedef struct {
  double window; /* picoseconds: half a bit */
  FineTime closes;
  SimTime opened_at;
  bool caught;
  int n_pulses; /* since RG, as far as the change of gain */
  double shown_window;
} DataLoop;

typedef struct {
  Search search;
  bool in_clock_window;
  guint64 cells;
  int n_sync_pulses, n_mark_bits;
  bool answer_is_due, is_deleted;
} Decoder;

typedef struct {
  guint cells;  /* the newest lowest */
  bool has_bit; /* that is still to be written */
  int mark_bits_left;
  guint64 mark;
  bool has_answered;
  double shift; /* picoseconds; below zero until the resistors have been measured */
  SimTime first_clock_at, clock_at;
  SimTime shifted_clock_at; /* of the last bit that needed precompensation */
} Writer;

typedef struct {
  const Setting *setting;
  bool reading, writing;
  Reference reference;
  ClockMux bit_clock, code_clock;
  DataLoop loop;
  Decoder decoder;
  Writer writer;
  Control control;
  Head head;
  SimTime edge_at[PIN_WTCLK + 1]; /* each input's last */
} Am9581;

/* An unknown level counts as low. */
static inline bool
am_is_high (const Part *part, int pin)
{
  return part_level (part, pin) == LEVEL_HIGH;
}

static inline bool
am_is_selected (const Am9581 *self)
{
  return self->control.selected != NO_DRIVE;
}

static inline bool
am_is_rll (const Am9581 *self)
{
  return self->setting->format == AM9581_RLL;
}

static inline bool
am_is_running (const Am9581 *self)
{
  return self->reference.frequency > 0;
}

/* In picoseconds, by the reference loop, which must be running. */
static inline double
am_bit_time (const Am9581 *self)
{
  return am9581_crystal_ratio (self->setting->format) / self->reference.frequency;
}

/* settings.c */
const Setting *am_setting_for (bool floppy, bool single_density, int fam);

/* control.c */
void am_control_start (Part *part, Control *self);
void am_control_on_event (Part *part, Am9581 *chip, const PartEvent *event);

/* head-load.c */
void am_head_start (Part *part, Head *self);
void am_head_update (Part *part, Head *self, int drive, bool wanted, bool timed_out);

/* reference.c */
void am_reference_start (Part *part, Reference *self);
void am_reference_on_crystal (Part *part, Am9581 *chip);
void am_reference_stop_pump (Part *part);

/* Picoseconds to the next edge of the VCO divided by `divider`, passing over one within `skipped` of a period. */
double am_reference_next_edge (const Part *part, const Reference *self, int divider, double skipped);

/* clocks.c */
void am_clocks_restart (Part *part, Am9581 *chip);
void am_clocks_on_reference (Part *part, Am9581 *chip);
void am_clocks_on_data (Part *part, Am9581 *chip, double period);

/* data-loop.c */
void am_loop_begin (Part *part, Am9581 *chip);
void am_loop_end (Part *part, Am9581 *chip);
void am_loop_on_pulse (Part *part, Am9581 *chip);
void am_loop_on_window_end (Part *part, Am9581 *chip);
void am_loop_show_reference (Part *part, const Am9581 *chip);

/* decoder.c */
void am_decoder_begin (Part *part, Am9581 *chip);
void am_decoder_end (Part *part, Am9581 *chip);
void am_decoder_on_request (Part *part, Am9581 *chip);
void am_decoder_take_window (Part *part, Am9581 *chip, bool caught);

/* write.c */
void am_writer_start (Part *part, Writer *self);
void am_writer_begin (Writer *self);
void am_writer_end (Part *part, Am9581 *chip);
void am_writer_on_clock (Part *part, Am9581 *chip);

/* limits.c */
void am_check_edges (Part *part, Am9581 *chip, const PartEvent *event);
void am_check_rate (Part *part, const Am9581 *chip);

/* wiring.c */
bool am_has_filter (const Part *part);
bool am_has_head_timer (const Part *part);
void am_check_filter (Part *part);
void am_check_crystal (Part *part);
void am_report_still_crystal (Part *part);
void am_check_head_timer (Part *part);
void am_check_known (Part *part, int pin);
