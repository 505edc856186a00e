/* One run of a circuit. It has no global state, and belongs to one thread at a time. */
#pragma once

#include "sim/netlist.h"
#include "sim/recording.h"

typedef struct Simulation Simulation;

typedef struct {
  bool record_all;
  GHashTable *record; /* a set of further signal names to record, or NULL */
  bool skip_unheard;  /* leave out nets that nothing reads or records; their levels and transitions are lost */
  size_t budget;      /* bytes of traces; 0 for the default */
  GCancellable *cancellable; /* of simulation_new(); may be NULL */
} SimOptions;

typedef enum { SIM_OK, SIM_OSCILLATED, SIM_OUT_OF_MEMORY, SIM_UNSOLVABLE } SimStatus;

Simulation *simulation_new (Netlist *netlist, const SimOptions *options, GError **error);
void simulation_free (Simulation *self);

/* Runs up to and including `until`, but pauses after about `most_events`. True once it is there, or has stopped. */
bool simulation_advance (Simulation *self, SimTime until, guint64 most_events);

/* The same, but it also pauses at the end of the first instant after which `should_pause` gives true. */
typedef bool (*SimWatcher) (SimTime now, void *data);
bool simulation_advance_watched (Simulation *self, SimTime until, guint64 most_events, SimWatcher should_pause,
                                 void *data);

/* Ends the run: parts report what is unfinished. */
void simulation_finish (Simulation *self);

SimStatus simulation_status (const Simulation *self);

/* Whether it ran out of memory that other runs or captures held, and so might finish alone. */
bool simulation_was_crowded (const Simulation *self);

SimTime simulation_now (const Simulation *self);
guint64 simulation_transitions (const Simulation *self);
Recording *simulation_recording (const Simulation *self);

/* `net` counts as in the netlist. A logic net has no volts: NAN. */
Level simulation_level (const Simulation *self, guint net);
double simulation_volts (const Simulation *self, guint net);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Simulation, simulation_free)
