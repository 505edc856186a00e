#include "parts/sources/balanced.h"

const PartPin balanced_pins[2] = {
  { "OUT1", 0, PIN_ANALOG_OUT, N_ ("The offset plus half the signal"), PIN_STREAM_OUT },
  { "OUT2", 0, PIN_ANALOG_OUT, N_ ("The offset minus half the signal"), PIN_STREAM_OUT | PIN_STREAM_PAIRED },
};

void
balanced_start (Part *part, G_GNUC_UNUSED void *state)
{
  double siemens = 1 / part_param (part, BALANCED_RESISTANCE);

  for (int pin = 0; pin < (int) G_N_ELEMENTS (balanced_pins); pin++) {
    if (part_is_on_supply (part, pin))
      part_report (part, DIAGNOSTIC_CONTENTION, pin,
                   _ ("The source is on a supply net, which keeps its own voltage. Give the net another name."));
    part_source (part, pin, part_param (part, BALANCED_OFFSET) * siemens, siemens);
  }
}

void
balanced_check_frequency (Part *part, double hertz)
{
  if (2 * hertz * time_to_seconds (part_stream_step (part)) >= 1)
    part_report (part, DIAGNOSTIC_RATE, -1,
                 _ ("The signal reaches half the sample rate, so its samples stand for a lower frequency. Lower "
                    "the frequency, or shorten the schematic’s “sample-step”."));
}
