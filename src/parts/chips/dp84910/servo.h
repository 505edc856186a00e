/* The DP84910's servo demodulator: four gated peak detectors, and two difference amplifiers. */
#pragma once

#include "parts/chips/dp84910/delays.h"

typedef struct Dp84910 Dp84910;

enum { DP_N_BURSTS = 4 };

typedef struct {
  bool selected; /* by its S pin; `gated` follows at `switches_at` */
  bool gated;
  SimTime switches_at;
  bool checked;
  bool holds; /* something on the pin keeps a voltage, so a current can be drawn from it */
} DpPeakDetector;

typedef struct {
  bool seeks, discharges, forbidden;
  bool listens;       /* a detector is selected or still gated */
  bool has_new_burst; /* since HOLD was last low */
  DpPeakDetector detectors[DP_N_BURSTS];
  DpHistory chan;

  bool has_amplifiers;
  double amplified[2];
  SimTime amplifier_interval;
} DpServo;

#define DP_SERVO_PINS (PIN_BIT (PIN_S1) | PIN_BIT (PIN_S2) | PIN_BIT (PIN_S3) | PIN_BIT (PIN_S4))
#define DP_SERVO_TIMERS (PIN_BIT (TIMER_SERVO) | PIN_BIT (TIMER_VIEW) | PIN_BIT (TIMER_DIFAMP))

void dp_servo_start (Part *part, Dp84910 *self);

/* After S1 to S4 or `self->control` have changed. */
void dp_servo_follow_pins (Part *part, Dp84910 *self);
void dp_servo_on_event (Part *part, Dp84910 *self, const PartEvent *event);
