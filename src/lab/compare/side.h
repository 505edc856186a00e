/* One side of a comparison: a schematic's run, or a capture. Not changed once made, and reference counted. */
#pragma once

#include "lab/run.h"

typedef struct {
  char *name;
  Trace *trace;           /* NULL for a pin of a bench that has not been run */
  const Channel *channel; /* NULL in a run */
  int pin_number;         /* 0 for none */
  bool is_input;          /* a source drives it, so no fault can delay it */
  bool is_probe;
  SimTime early, late; /* how far its edges move at the datasheet's corners */
} SideSignal;

typedef struct {
  char *name;
  Capture *capture;   /* NULL for a run */
  GPtrArray *signals; /* SideSignal; a bus is there as its bits */
  SimTime duration;
  bool ended_early; /* its run oscillated, or used up its memory */
  SimTime period;   /* of its samples; 0 where times are exact */
  GPtrArray *notes; /* sentences for the user */
} Side;

/* With no signals yet. */
Side *side_new (const char *name);
SideSignal *side_add_signal (Side *self, const char *name, Trace *trace);

Side *side_from_capture (Capture *capture);

/* Runs the schematic. `captures` and `cancellable` may be NULL. */
Side *side_from_document (const Document *document, CaptureCache *captures, GCancellable *cancellable,
                          GError **error);

/* Gives a run to its end, with every net recorded. */
Run *side_run (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error);

/* Takes the run's length, and notes why it stopped if that was early. */
void side_take_end (Side *self, const Run *run);

Side *side_ref (Side *self);
void side_unref (Side *self);

/* A new reference. An analog signal switches at its threshold. */
Trace *side_signal_as_logic (const SideSignal *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Side, side_unref)
