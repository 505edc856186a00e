/* What the synthesizer and the synchronizer have in common: a charge pump into an external filter, and an
 * exponential VCO that integrates the filter's voltage. Times are in picoseconds, and phases in cycles. */
#pragma once

#include "sim/part.h"

#define DP_IDLE_VOLTS 1.5

typedef struct {
  int pump_pin, input_pin, timer;
  double gain_per_volt;
  double least_volts, most_volts; /* beyond which the VCO follows no further */
} DpLoopDesign;

typedef struct {
  double phase, frequency;
} DpVco;

typedef struct {
  const DpLoopDesign *design;
  bool is_forced;  /* a source sets the VCO's input */
  bool is_joined;  /* the pump reaches that input */
  bool has_filter; /* without one, the VCO runs as at the idle voltage */
  bool has_load;
  double brief; /* a pulse shorter than this goes into the filter as its charge alone */

  bool is_on, is_pumping;
  bool is_restless; /* the last pulse was long, so the frequency is still moving */
  double centre;    /* the frequency at the idle voltage */
  SimTime at;       /* of the last look at the filter, which the rest is from */
  DpVco vco;
  double volts, integral;
} DpLoop;

/* At time 0, once the networks can be read. */
void dp_loop_start (Part *part, DpLoop *self, const DpLoopDesign *design);

/* While it is off, the filter is held at the idle voltage. */
void dp_loop_set_power (Part *part, DpLoop *self, bool on);
void dp_loop_on_timer (Part *part, DpLoop *self);

/* The VCO now, exactly. Updating also keeps it. */
DpVco dp_loop_look (const Part *part, const DpLoop *self);
void dp_loop_update (Part *part, DpLoop *self);

/* The VCO now, if nothing has moved it since the last update. */
static inline DpVco
dp_loop_coast (const Part *part, const DpLoop *self)
{
  return (DpVco){ self->vco.phase + self->vco.frequency * (double) (part_now (part) - self->at),
                  self->vco.frequency };
}

/* A pulse from now on. A width above zero speeds the VCO up. */
void dp_loop_pump (Part *part, DpLoop *self, double amps, double width);
void dp_loop_stop_pump (Part *part, DpLoop *self);

/* The phase and frequency detector, at a reference edge that came `interval` after the last and `lag` cycles before
 * the VCO's, which is divided by `divider`. Pumps, and gives the cycles that slipped, to be taken off the lag. */
double dp_loop_compare (Part *part, DpLoop *self, double amps, double lag, int divider, double interval);

/* Several times as fast as round(), and phases are never far below zero. */
static inline double
dp_nearest_cycle (double phase)
{
  return (double) (gint64) (phase + 0.5);
}

/* One cycle of a clock that has just fallen, and that falls at the VCO's whole phases; the timer comes as it next
 * does. It takes up a step in phase over a few cycles, and so has no glitch. */
static inline void
dp_drive_cycle (Part *part, int pin, int timer, DpVco vco)
{
  double cycles = dp_nearest_cycle (vco.phase) + 1 - vco.phase;
  SimTime period = (SimTime) (CLAMP (cycles, 0.8, 1.2) / vco.frequency + 0.5);

  part_drive (part, pin, LEVEL_HIGH, period / 2);
  part_drive (part, pin, LEVEL_LOW, period);
  part_start_timer (part, timer, period);
}
