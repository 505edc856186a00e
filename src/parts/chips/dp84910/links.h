/* The pairs of pins by which the signal enters and leaves each stage. The second pin of a pair follows the first.
 */
#pragma once

#include "sim/part.h"

/* The sheet prints neither. */
#define DP_INPUT_BIAS_VOLTS 2.5
#define DP_OUTPUT_OHMS 10.0

typedef enum { STAGE_AMPLIFIER, STAGE_FILTER, STAGE_DETECTOR, N_STAGES } DpStage;

typedef struct {
  bool is_wired[N_STAGES];
  bool is_fed[N_STAGES]; /* by a source, directly or through the stages before */
  float offsets[N_STAGES];
} DpLinks;

void dp_bias_pair (Part *part, int pin, double volts, double ohms);

void dp_links_start (Part *part, DpLinks *self);

/* The differential voltage at a stage's input. */
void dp_links_read (Part *part, const DpLinks *self, DpStage stage, gint64 first, int count, float *volts);

/* Whether no source reaches any stage; and whether the amplifier feeds the filter but has nothing on AMPIN. */
bool dp_links_lack_source (const DpLinks *self);
bool dp_links_lack_input (const Part *part, const DpLinks *self);

/* Reports where the signal's way is broken. */
void dp_links_check (Part *part, const DpLinks *self);
