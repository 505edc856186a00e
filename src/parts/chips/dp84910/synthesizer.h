/* The DP84910's frequency synthesizer: a loop on TEF that makes the code clock from XTLIN. */
#pragma once

#include "parts/chips/dp84910/control.h"
#include "parts/chips/dp84910/loop.h"

typedef struct {
  DpLoop loop;
  bool is_used, was_on;
  bool runs;        /* powered, with its dividers set, and not in test mode */
  bool follows_crc; /* test mode */
  bool shows;       /* on SYNTH */
  int input_divider, feedback_divider;
  int edges_left;    /* of XTLIN, until the next comparison */
  int n_comparisons; /* since the dividers changed, up to the one that checks the rate */
  SimTime compared_at, counted_from;
  double compared_phase, due_phase;
  double rate; /* the mean frequency between the last two comparisons */
} DpSynthesizer;

/* At time 0. */
void dp_synthesizer_start (Part *part, DpSynthesizer *self, bool feeds_synchronizer);
void dp_synthesizer_follow_control (Part *part, DpSynthesizer *self, const DpControl *control);
void dp_synthesizer_on_event (Part *part, DpSynthesizer *self, const PartEvent *event);
void dp_synthesizer_finish (Part *part, const DpSynthesizer *self, const DpShifter *shifter,
                            const DpControl *control);

static inline DpVco
dp_synthesizer_vco (const Part *part, const DpSynthesizer *self)
{
  return self->loop.is_restless ? dp_loop_look (part, &self->loop) : dp_loop_coast (part, &self->loop);
}
