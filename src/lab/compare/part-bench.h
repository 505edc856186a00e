/* The schematic that drives a part's model with the inputs that were captured at the real one. */
#pragma once

#include "lab/compare/pairing.h"

/* Whether the type has pins to drive and pins to compare. */
bool part_bench_suits (const PartType *type);

/* The part alone, with the id U1. A chip that needs parts around it comes in its block. */
Document *part_bench_new (const char *type_id, GError **error);

/* A side whose signals are the part's pins, with no traces yet. */
Side *part_bench_pins (const Document *bench, CaptureCache *captures, GError **error);

/* Wires the capture to the inputs, and gives each paired output a net. `pairings` are those of `pins`. */
void part_bench_wire (Document *bench, Side *pins, const GArray *pairings, const Capture *capture);

/* Runs the wired bench and gives the pins their traces. With `spans_corners`, also finds how far each one's edges
 * move between the datasheet's corners. */
bool part_bench_run (const Document *bench, Side *pins, bool spans_corners, CaptureCache *captures,
                     GCancellable *cancellable, GError **error);
