/* What the head's files share. Every time here is one at the outputs, where a transition peaks. */
#pragma once

#include "parts/disk/head/pulse-shape.h"
#include "sim/stream.h"

enum {
  PARAM_AMPLITUDE,
  PARAM_STEPS,
  PARAM_PW50,
  PARAM_NOISE,
  PARAM_BANDWIDTH,
  PARAM_SEED,
  PARAM_ASYMMETRY,
  PARAM_SHOULDERS,
  PARAM_SHOULDER_DISTANCE,
  PARAM_DROPOUTS,
  PARAM_SERVO_PERIOD,
  PARAM_SERVO_START,
  PARAM_SERVO_FREQUENCY,
  PARAM_SERVO_AMPLITUDE,
  PARAM_SERVO_AGC,
  PARAM_SERVO_BURST,
  PARAM_SERVO_GAP,
  PARAM_TRACK_OFFSET,
  PARAM_TRACK_SWEEP,
};

/* The pulses that may still be asked for, and the shape that they share. */
typedef struct {
  SimTime step, reach;
  int length;   /* of a pulse, in samples */
  float *shape; /* a row for each fraction of a step by which a pulse can begin before a sample */
  GArray *pulses;
  guint oldest; /* those before it have passed */
} PulseTrain;

void pulse_train_init (PulseTrain *self, const Part *part);
void pulse_train_clear (PulseTrain *self);

/* In order of time. `volts` is the peak, with its sign. */
void pulse_train_add (PulseTrain *self, SimTime peak, double volts);

/* Also in order. `volts` has room for PULSE_TRAIN_SLACK more samples, which get rubbish. */
enum { PULSE_TRAIN_SLACK = 8 };

void pulse_train_sum (PulseTrain *self, gint64 first, int count, float *volts);

/* Adds the preamplifier's noise. It is a function of time and the seed alone, so the sample step does not change
 * it. */

/* A servo field is a gap, the AGC field, four bursts that each follow a gap, and a last gap. */
typedef struct {
  SimTime start, period, agc, burst, gap;
  double interval;      /* between transitions, in picoseconds */
  double offset, sweep; /* in tracks */

  gint64 field; /* of the next transition */
  int section;  /* 0 for the AGC field, and then the bursts */
  int index;
  SimTime next; /* TIME_NEVER without servo fields */
} ServoTrack;

ServoTrack servo_track_new (const PartConfig *config);
SimTime servo_track_field_length (const ServoTrack *self);
bool servo_track_covers (const ServoTrack *self, SimTime time);

/* Where the head is as it reads a field; the first is 0. */
double servo_track_offset (const ServoTrack *self, gint64 field);

/* Passes the next transition, and gives its signed share of the full height. */
double servo_track_take (ServoTrack *self);
