#include "parts/disk/medium.h"

#define LONGEST_INDEX US (200)

static const PartPin pins[] = {
  [PIN_WGATE] = { "WGATE", 0, PIN_IN, N_ ("High erases the track under the head, and writes"), PIN_OPEN_LOW },
  [PIN_WDATA] = { "WDATA", 0, PIN_IN, N_ ("Each rising edge reverses the write current"), PIN_RISE_ONLY },
  [PIN_RDATA] = { "RDATA", 0, PIN_OUT, N_ ("A pulse for each flux reversal; low while writing") },
  [PIN_INDEX] = { "INDEX", 0, PIN_OUT, N_ ("Rises once in each revolution") },
};

enum { PARAM_RATE = N_MEDIUM_PARAMS };

static const PartParam params[] = {
  MEDIUM_PARAMS ("3600", "2ns", "200ns", "40ns"),
  [PARAM_RATE] = { "rate", N_ ("The data rate of the track it starts with; 0 for the layout’s"), PARAM_QUANTITY,
                   UNIT_BIT_RATE, "0", 0, 1e8 },
};

static bool
drive_configure (PartConfig *config, const PartContext *context, GError **error)
{
  return medium_configure (config, context, config->values[PARAM_RATE].number, error);
}

static void
drive_start (Part *part, void *state)
{
  medium_start (part, state, LONGEST_INDEX, true);
}

static void
drive_on_event (Part *part, void *state, const PartEvent *event)
{
  medium_on_event (part, state, event, true,
                   medium_gate_is_open (part, state, event) ? HEAD_WRITING : HEAD_READING);
}

const PartType drive_type = {
  .id = "drive",
  .title = N_ ("Hard disk drive"),
  .help =
    N_ ("One track that keeps what is written to it and plays it back. It adds speed error, jitter, a splice at "
        "each end of a write, and the peak shift that overlapping Lorentzian head pulses give. A track that starts "
        "formatted is written without precompensation. All pins are active high and single-ended, as they are "
        "behind a controller’s line receivers. Not modelled: seeking, other heads, and the head’s analog signal."),
  .group = GROUP_DISK,
  .symbol.values = "rpm",
  .symbol.left = "WDATA WGATE",
  .symbol.right = "RDATA INDEX",
  .optional = "WGATE WDATA",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = N_MEDIUM_TIMERS,
  .state_size = sizeof (Medium),
  .configure = drive_configure,
  .start = drive_start,
  .on_event = drive_on_event,
  .clear = medium_clear,
};
