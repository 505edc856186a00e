#include "parts/sources/balanced.h"
#include "signal/noise.h"
#include "signal/vector.h"

enum { PARAM_AMPLITUDE = BALANCED_N_PARAMS, PARAM_BANDWIDTH, PARAM_SEED };

static const PartParam params[] = {
  BALANCED_PARAMS,
  [PARAM_AMPLITUDE] = { "amplitude", N_ ("RMS, between the outputs"), PARAM_QUANTITY, UNIT_VOLT, "10mV", 0, 100 },
  [PARAM_BANDWIDTH] = { "bandwidth", N_ ("Where the noise is 3 dB down"), PARAM_QUANTITY, UNIT_HERTZ, "50MHz", 1,
                        1e9 },
  [PARAM_SEED] = { "seed", N_ ("The same seed gives the same noise"), PARAM_INTEGER, UNIT_NONE, "1", 0,
                   G_MAXUINT32 },
};

static void
noise_start (Part *part, void *state)
{
  balanced_start (part, state);
  balanced_check_frequency (part, part_param (part, PARAM_BANDWIDTH));
}

static void
noise_produce (Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED int pin, gint64 first, int count, float *volts)
{
  Noise noise = { (guint64) part_param (part, PARAM_SEED), part_param (part, PARAM_AMPLITUDE) / 2,
                  part_param (part, PARAM_BANDWIDTH) };

  vector_fill (volts, 0, count);
  noise_add (&noise, part_stream_step (part), first, count, volts);
}

const PartType noise_source_type = {
  .id = "noise-source",
  .title = N_ ("Noise source"),
  .help =
    N_ ("Seeded Gaussian noise between two balanced outputs, for the read channel’s sampled inputs. To add it "
        "to another source, join the two through resistors."),
  .group = GROUP_SOURCES,
  .symbol.values = "amplitude bandwidth",
  PART_TABLE_AS (pins, balanced_pins),
  PART_TABLE (params),
  .start = noise_start,
  .produce = noise_produce,
};
