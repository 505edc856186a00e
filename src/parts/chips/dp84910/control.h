/* The DP84910's shift register, and what its register and mode pins add up to. */
#pragma once

#include "parts/chips/dp84910/pins.h"
#include "parts/chips/dp84910/registers.h"
#include "sim/part.h"

typedef struct {
  DpRegisters registers;
  bool awake;
  bool detector_biased; /* it recovers quickly from here */
  bool detector_on, synthesizer_on, synchronizer_on;
  bool writing, hold, servo_field;
} DpControl;

typedef struct {
  guint bits, known; /* the newest lowest */
  bool has_latched;  /* since power-on or sleep */
  SimTime data_at, clock_rose_at, clock_fell_at, opened_at;
} DpShifter;

static inline int
dp_field (const DpControl *control, DpField field)
{
  return control->registers.values[field];
}

/* Whether the synchronizer takes the pulse detector's pulses, and not ERDIN's. */
static inline bool
dp_feeds_synchronizer (const DpControl *control)
{
  return dp_field (control, DP_ERD) < ERD_EXTERNAL;
}

/* Reports an unknown level, which counts as inactive. An open pin is the editor's to point out. */
void dp_check_known (Part *part, int pin);
bool dp_is_at (Part *part, int pin, Level active);

void dp_control_start (Part *part, DpShifter *shifter, DpControl *control);

/* Changes `control` by the event, and gives whether it now differs. */
bool dp_control_on_event (Part *part, DpShifter *shifter, DpControl *control, const PartEvent *event);

/* For a block that has work and is off: says which pin or bit keeps it so, or that the register was never loaded.
 */
void dp_report_powered_down (Part *part, const DpShifter *shifter, const DpControl *control, DpField bit, int pin);
