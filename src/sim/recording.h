/* What a simulation has produced so far. The simulating thread writes it and any other may read it at any time.
 * Reference counted, so it outlives the simulation. */
#pragma once

#include "coding/sector.h"
#include "sim/part-type.h"

typedef struct {
  char *name; /* a net's name, or ID.NAME for a probe */
  Trace *trace;
  const PartProbe *probe; /* NULL for a net */
} Signal;

typedef struct {
  DiagnosticKind kind;
  SimTime time; /* of the first time that it happened */
  SimTime last_time;
  char *part; /* NULL where none applies, as is `pin` */
  char *pin;
  guint64 count;
  char *message;
} Diagnostic;

typedef struct Recording Recording;

Recording *recording_new (void);
Recording *recording_ref (Recording *self);
void recording_unref (Recording *self);

/* The Signals: nets in the netlist's order, then probes. The list is fixed before the run starts. */
const GPtrArray *recording_signals (const Recording *self);
const Signal *recording_find (const Recording *self, const char *name);

/* The probe with this role on the same part as the probe `beside`, or on any part if that is NULL. May be NULL. */
const Signal *recording_find_role (const Recording *self, const Signal *beside, ProbeRole role);

/* How far the simulation has come. */
SimTime recording_end (const Recording *self);

/* How long a data bit lasts, where a controller has said so; otherwise 0. */
SimTime recording_bit_time (const Recording *self);

/* Copies, in time order, of the Diagnostics and the Sectors. */
GPtrArray *recording_diagnostics (Recording *self);
GPtrArray *recording_sectors (Recording *self);

/* Diagnostics, without their repeats, and sectors that failed. */
guint recording_count_problems (const Recording *self);

/* As in JSON; ends with NULL. */
extern const char *const diagnostic_kind_names[];

/* For the writer. The recording takes over `trace`. */
void recording_add_signal (Recording *self, const char *name, Trace *trace, const PartProbe *probe);
void recording_add_sector (Recording *self, const Sector *sector);
void recording_set_bit_time (Recording *self, SimTime bit_time);
void recording_publish (Recording *self, SimTime end);

/* The returned entry stays valid, for counting repeats. */
Diagnostic *recording_add_diagnostic (Recording *self, DiagnosticKind kind, SimTime time, const char *part,
                                      const char *pin, const char *message);
void recording_count_repeat (Recording *self, Diagnostic *diagnostic, SimTime time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Recording, recording_unref)
