/* A test bench: parts, nets and stimulus in a few calls, and the traces that come out. It goes through the same
 * document, resolver and kernel as a user's file. Build and give all the stimulus first, then run.
 *
 * A signal is a net's name, a pin as "ID.NAME" or "ID.NUMBER", or a probe as "ID.NAME". Every pin is recorded,
 * and one that is given no net and no stimulus is open. */
#pragma once

#include "schematic/document.h"
#include "sim/simulation.h"
#include "support/support.h"

typedef struct Bench Bench;

Bench *bench_new (void);
void bench_free (Bench *self);

/* Parameters as "name=value", ending with NULL. */
void bench_part (Bench *self, const char *id, const char *type, ...) G_GNUC_NULL_TERMINATED;
void bench_param (Bench *self, const char *id, const char *name, const char *format, ...) G_GNUC_PRINTF (4, 5);
void bench_corner (Bench *self, Corner corner);
void bench_sample_step (Bench *self, SimTime step);

/* Adds pins, separated by spaces, to a net, which is made if it is new. */
void bench_net (Bench *self, const char *name, const char *pins);

/* Drives a net or pin to a level from `time` on. Calls may come in any order; of two for one time the later holds.
 * Before its first level a signal is low. */
void bench_set (Bench *self, const char *signal, SimTime time, Level level);

/* To `level` at `time`, and to the opposite level `width` later. */
void bench_pulse (Bench *self, const char *signal, SimTime time, SimTime width, Level level);

/* `count` high pulses of half a period, the first rising at `first_rise`. */
void bench_clock (Bench *self, const char *signal, SimTime first_rise, double period_ps, int count);

/* Adds a part of the test's own, with its pins in order on these signals, which are separated by spaces. Its
 * handlers get `data` from part_data(), and the bench frees that. */
void bench_instrument (Bench *self, const PartType *type, const char *signals, void *data,
                       GDestroyNotify free_data);

/* Call it again to go on. */
void bench_run (Bench *self, SimTime until);

/* Ends the run, so that parts report what is unfinished and analog traces get their last point. */
void bench_finish (Bench *self);

const Trace *bench_trace (Bench *self, const char *signal);
Level bench_level (Bench *self, const char *signal, SimTime time);

/* Exact, at the time that the run has reached. A trace is within 2 mV. */
double bench_volts (Bench *self, const char *signal);

/* The first time at or after `from` that the signal changes to `level`, or TIME_NEVER. */
SimTime bench_next (Bench *self, const char *signal, Level level, SimTime from);

/* SimTimes of the rising (LEVEL_HIGH) or falling edges in a closed range. The bench owns the array. */
const GArray *bench_edges (Bench *self, const char *signal, Level level, SimTime from, SimTime to);

/* Such as "0, 1 at 112ns, z at 137.5ns". The bench owns the text. */
const char *bench_changes (Bench *self, const char *signal);

/* How often diagnostics were raised for a pin, as "ID.NAME", or for anything if `pin` is NULL. */
guint64 bench_reports (Bench *self, const char *pin);

/* The first diagnostic of this kind for the pin, or NULL. */
const Diagnostic *bench_report (Bench *self, DiagnosticKind kind, const char *pin);

Simulation *bench_simulation (Bench *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bench, bench_free)
