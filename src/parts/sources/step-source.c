#include "parts/sources/balanced.h"

enum { PARAM_AMPLITUDE = BALANCED_N_PARAMS, PARAM_START, PARAM_RISE_TIME };

static const PartParam params[] = {
  BALANCED_PARAMS,
  [PARAM_AMPLITUDE] = { "amplitude", N_ ("Between the outputs, after the step"), PARAM_QUANTITY, UNIT_VOLT, "100mV",
                        -100, 100 },
  [PARAM_START] = { "start", N_ ("When the edge begins"), PARAM_QUANTITY, UNIT_SECOND, "1us", 0, 1e3 },
  [PARAM_RISE_TIME] = { "rise-time", N_ ("How long the whole edge lasts"), PARAM_QUANTITY, UNIT_SECOND, "10ns", 0,
                        1 },
};

static void
step_produce (Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED int pin, gint64 first, int count, float *volts)
{
  SimTime start = part_param_time (part, PARAM_START), rise_time = part_param_time (part, PARAM_RISE_TIME);
  double height = part_param (part, PARAM_AMPLITUDE) / 2;

  for (int i = 0; i < count; i++) {
    SimTime time = (first + i) * part_stream_step (part) - start;
    double share = time >= rise_time ? 1
                   : time <= 0       ? 0
                                     : (1 - cos (G_PI * (double) time / (double) rise_time)) / 2;
    volts[i] = (float) (height * share);
  }
}

const PartType step_source_type = {
  .id = "step-source",
  .title = N_ ("Step source"),
  .help = N_ ("One step from 0 V between two balanced outputs, for the read channel’s sampled inputs. Its edge is "
              "half a cosine, and takes at least one sample step."),
  .group = GROUP_SOURCES,
  .symbol.values = "amplitude start",
  PART_TABLE_AS (pins, balanced_pins),
  PART_TABLE (params),
  .start = balanced_start,
  .produce = step_produce,
};
