/* What the WD10C20's blocks share. Source: the Western Digital WD10C20-05 data sheet. */
#pragma once

#include "parts/analog/vco-tank.h"

#define SUPPLY_VOLTS 5.0

enum {
  PIN_RMFM,
  PIN_RGATE,
  PIN_WGATE,
  PIN_WDATA,
  PIN_EARLY,
  PIN_LATE,
  PIN_WPCEN,
  PIN_XTALIN,
  PIN_TEARLYZP,
  PIN_TNOMINAL,
  PIN_TLATE,
  PIN_THALFWIN,
  PIN_TFULLWIN,
  PIN_RDATA,
  PIN_RCLK,
  PIN_DRUN,
  PIN_WMFM,
  PIN_WCLK,
  PIN_DLYDR,
  PIN_XTALOUT,
  PIN_DRUNRC,
  PIN_IPUMP,
  PIN_PUMP,
  PIN_ADJUST,
  PIN_VCOIN,
  PIN_VCOOUT,
};

enum { PARAM_RATE, PARAM_ADJUST_DIVIDER };

enum { T_SHUTOFF, T_FORMER, T_OUTPUT, T_WCLK };

enum {
  PROBE_PHASE_ERROR,
  PROBE_VCO_FREQUENCY,
  PROBE_WINDOW_MARGIN,
  PROBE_PRECOMP,
  PROBE_PUMP_CURRENT,
  PROBE_MODE,
  PROBE_WINDOW_OPENS,
  PROBE_WINDOW_CLOSES,
  PROBE_CELLS,
  PROBE_BITS,
};

enum { TIMER_VCO, TIMER_SAMPLE, N_TIMERS };

/* The values of the "mode" probe. */
typedef enum { MODE_CRYSTAL, MODE_RESTART, MODE_ACQUIRE, MODE_TRACK } Mode;

typedef enum { SOURCE_CRYSTAL, SOURCE_READ, SOURCE_WRITE } Source;

/* Chooses what the loop follows, and forms its pulses for the delay line. */
typedef struct {
  Source source;
  bool wclk;
  SimTime crystal_at, rmfm_at;
  bool has_had_pulse;
  bool timing_period; /* DRUNRC is still below its threshold */
  bool drun;
  int drun_ticks;
  bool forming;
  SimTime formed_at, former_free_at;
} Steering;

typedef enum { LOOP_POWERING_UP, LOOP_CLAMPED, LOOP_FREQUENCY, LOOP_PHASE } LoopState;

typedef struct {
  Vco vco;
  bool has_vco, has_filter;
  bool replan; /* the VCO's next edge has to be worked out again */
  LoopState state;
  int pulses_while_clamped;
  int cycles; /* since the restart */
  bool vco_high;
  bool rclk;
  SimTime window_opened_at, cell_began_at;
  int lead; /* 1 while the VCO's edge waits for the data's, -1 for the reverse */
  SimTime lead_since;
  double reference_amps;
  SimTime pulse_at;                           /* a formed pulse that waits for the VCO's edge, or TIME_NEVER */
  SimTime newest_pulse_at, compared_pulse_at; /* as formed */
  SimTime half_window;                        /* THALFWIN's delay, once a pulse has shown it */
  SimTime shown_opens, shown_closes;
  bool shows_windows; /* one of their probes is recorded */
  bool shows_cells;   /* a run of them is open */
  bool caught;
  SimTime rdata_until;
  int adjust_count, adjust_ticks;
} Loop;

typedef struct {
  SimTime changed_at[3], sampled_at; /* WDATA, /EARLY and /LATE */
  bool last_sample;
  int n_pulses;
  int tap;      /* the pin chosen for the newest pulse, or -1 */
  int followed; /* the pin that WMFM is following, or -1 */
  SimTime tap_rose_at[3];
} Writer;

typedef struct {
  Steering steering;
  Loop loop;
  Writer writer;
} Wd10c20;

void wd_steering_on_event (Part *part, Wd10c20 *self, const PartEvent *event);

/* Starts a pulse down the delay line after `delay`, unless the last is still being formed. */
bool wd_form_pulse (Part *part, Wd10c20 *self, SimTime delay);

void wd_loop_start (Part *part, Loop *self);
void wd_loop_restart (Part *part, Loop *self);
void wd_loop_take_pulse (Part *part, Loop *self, SimTime time);
void wd_loop_on_crystal (Part *part, Loop *self);
void wd_loop_on_event (Part *part, Loop *self, Source source, const PartEvent *event);

bool wd_has_filter (const Part *part);
void wd_check_drun_rc (Part *part);
void wd_check_crystal (Part *part);
void wd_check_tap (Part *part, int pin);
void wd_check_loop (Part *part, const Loop *loop);

void wd_writer_reset (Writer *self);
void wd_writer_on_event (Part *part, Wd10c20 *chip, const PartEvent *event);
