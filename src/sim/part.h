/* What a part's handlers can do. Pins, parameters, timings, timers and probes go by their index in the type. */
#pragma once

#include "base/i18n.h"
#include "coding/sector.h"
#include "sim/kernel.h"

#define PIN_BIT(pin) (G_GUINT64_CONSTANT (1) << (pin))

static inline bool
event_changed (const PartEvent *event, int pin)
{
  return (event->changed & PIN_BIT (pin)) != 0;
}

static inline bool
event_rose (const PartEvent *event, int pin)
{
  return (event->rose & PIN_BIT (pin)) != 0;
}

static inline bool
event_fell (const PartEvent *event, int pin)
{
  return (event->fell & PIN_BIT (pin)) != 0;
}

static inline bool
event_has_edge (const PartEvent *event, int pin, Edge edge)
{
  return (((event->rose >> pin & 1) * EDGE_RISE | (event->fell >> pin & 1) * EDGE_FALL) & edge) != 0;
}

static inline bool
event_crossed (const PartEvent *event, int pin)
{
  return (event->crossed & PIN_BIT (pin)) != 0;
}

static inline bool
event_timer (const PartEvent *event, int timer)
{
  return (event->timers & PIN_BIT (timer)) != 0;
}

static inline SimTime
part_now (const Part *part)
{
  return part->sim->now;
}

static inline const PartConfig *
part_config (const Part *part)
{
  return part->config;
}

static inline double
part_param (const Part *part, int param)
{
  return part->config->values[param].number;
}

static inline SimTime
part_param_time (const Part *part, int param)
{
  return part_config_time (part->config, param);
}

static inline const char *
part_param_text (const Part *part, int param)
{
  return part->config->values[param].text;
}

/* At the part's corner. */
static inline SimTime
part_timing (const Part *part, int timing)
{
  return part->timings[timing];
}

/* What `configure` kept. */
static inline const void *
part_data (const Part *part)
{
  return part->config->data;
}

/* Logic. */

/* Low, high or X; never Z. */
static inline Level
part_level (const Part *part, int pin)
{
  Level level = (Level) part->pins[pin].net->level;
  return level == LEVEL_Z ? (Level) part->pins[pin].open_level : level;
}

/* A transport delay: this cancels the pin's pending drives at the same or a later time. */
static inline void
part_drive (Part *part, int pin, Level level, SimTime delay)
{
  Pin *target = &part->pins[pin];
  SimTime time = part->sim->now + delay;

  if (target->coming != level || time <= target->last_time)
    kernel_drive (part->sim, target, level, time);
}

/* In `start` only: the output's level at time 0. Outputs that are not preset start as X. */
void part_preset (Part *part, int pin, Level level);

/* Whether the pin shares a net with any other pin, or is on a supply. */
bool part_is_wired (const Part *part, int pin);

bool part_is_on_supply (const Part *part, int pin);

/* Whether anything reads or records the pin's net. */
static inline bool
part_is_heard (const Part *part, int pin)
{
  return !part->pins[pin].unheard;
}

/* Timers. Starting one that is running moves it. */

void part_start_timer (Part *part, int timer, SimTime delay);

static inline void
part_stop_timer (Part *part, int timer)
{
  part->timers[timer].due = TIME_NEVER;
}

static inline bool
part_timer_is_running (const Part *part, int timer)
{
  return part->timers[timer].due != TIME_NEVER;
}

/* Analog pins. */

typedef struct {
  double volts;
  double slope;    /* volts per second */
  double integral; /* volt-seconds since time 0 */
} AnalogSample;

AnalogSample part_sample (const Part *part, int pin);
double part_volts (const Part *part, int pin);

/* From now on the pin feeds `amps - siemens * volts` into its net. */
void part_source (Part *part, int pin, double amps, double siemens);

/* A clamp too brief to time: moves whatever charge brings the pin to `volts`. */
void part_discharge (Part *part, int pin, double volts);

/* A pulse of current too brief to time. The voltages' integrals take it in, even across a resistor. */
void part_inject (Part *part, int pin, double coulombs);

/* Brings the pin's network at once to where its present currents would take it in the end. */
void part_settle (Part *part, int pin);

/* Wakes the part, once, when the pin is at or past `volts` in the given direction. */
void part_watch (Part *part, int pin, double volts, Edge direction);
void part_unwatch (Part *part, int pin);

/* Results. */

static inline void
part_probe (Part *part, int probe, double value)
{
  if (part->probes[probe] != NULL)
    trace_append_value (part->probes[probe], part->sim->now, value);
}

/* For what began earlier than the part could know. A time before the probe's last entry counts as that entry's. */
void part_probe_at (Part *part, int probe, SimTime time, double value);

/* Whether the probe is recorded, so that its values are worth working out. */
static inline bool
part_is_probed (const Part *part, int probe)
{
  return part->probes[probe] != NULL;
}

/* Repeats of one kind on one pin are counted; `pin` may be -1. */
void part_report (Part *part, DiagnosticKind kind, int pin, const char *format, ...) G_GNUC_PRINTF (4, 5);

/* Reports a limit that the type's table cannot state, if `measured` is under it. */
void part_check_limit (Part *part, const PartLimit *limit, SimTime measured);

void part_report_sector (Part *part, const Sector *sector);

/* Lets times be told in bit cells. */
void part_report_bit_time (Part *part, SimTime bit_time);
