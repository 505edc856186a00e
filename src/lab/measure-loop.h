/* Figures of a separator's loop, from its probes. Each is NAN where there was nothing to measure. */
#pragma once

#include "lab/evidence.h"

typedef struct {
  Evidence evidence;
  GArray *fields; /* the Stretches to measure, in order of time */
  SimTime from;
} LoopStudy;

/* Studies the fields of these Sectors, as far as they lie in the range. With NULL, for a separator that has no
 * controller, it studies every stretch in which the loop tracks data. */
LoopStudy loop_study_new (const Evidence *evidence, const GPtrArray *sectors, SimTime from, SimTime to);
void loop_study_clear (LoopStudy *self);

typedef double (*LoopFigure) (const LoopStudy *self);

/* In seconds: the longest of the lockings that began in the range, the rms, and the least. */
double loop_lock_time (const LoopStudy *self);
double loop_phase_error (const LoopStudy *self);
double loop_window_margin (const LoopStudy *self);

/* The damping ratio of the way that the phase error dies away from its largest swing. */
double loop_damping (const LoopStudy *self);

/* The rms jitter of the recovered clock over that of the pulses. */
double loop_jitter_transfer (const LoopStudy *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LoopStudy, loop_study_clear)
