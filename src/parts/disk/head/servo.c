/* The transitions of the servo fields that are embedded in a track. */
#include "parts/disk/head/head.h"

enum { N_BURSTS = 4 };

/* Each burst is one track wide, and repeats on every second track. These are their middles, in tracks. */
static const double burst_middles[N_BURSTS] = { -0.5, 0.5, 0, 1 };

/* Whole cycles, so that each section starts with a positive pulse. */
static int
transitions_in_section (const ServoTrack *self)
{
  return 2 * (int) (((double) (self->section == 0 ? self->agc : self->burst) + 1) / (2 * self->interval));
}

static void
find_next (ServoTrack *self)
{
  while (self->index >= transitions_in_section (self)) {
    self->index = 0;
    self->section = (self->section + 1) % (N_BURSTS + 1);
    self->field += self->section == 0;
  }

  SimTime before = self->section == 0 ? 0 : self->agc + (self->section - 1) * self->burst;
  self->next = self->start + self->field * self->period + (self->section + 1) * self->gap + before
               + llround ((self->index + 0.5) * self->interval);
}

ServoTrack
servo_track_new (const PartConfig *config)
{
  ServoTrack self = {
    .start = part_config_time (config, PARAM_SERVO_START),
    .period = part_config_time (config, PARAM_SERVO_PERIOD),
    .agc = part_config_time (config, PARAM_SERVO_AGC),
    .burst = part_config_time (config, PARAM_SERVO_BURST),
    .gap = part_config_time (config, PARAM_SERVO_GAP),
    .interval = PS_PER_SECOND / (2 * config->values[PARAM_SERVO_FREQUENCY].number),
    .offset = config->values[PARAM_TRACK_OFFSET].number,
    .sweep = config->values[PARAM_TRACK_SWEEP].number,
    .next = TIME_NEVER,
  };

  if (self.period > 0 && (double) self.burst >= 2 * self.interval)
    find_next (&self);
  return self;
}

SimTime
servo_track_field_length (const ServoTrack *self)
{
  return self->agc + N_BURSTS * self->burst + (N_BURSTS + 2) * self->gap;
}

bool
servo_track_covers (const ServoTrack *self, SimTime time)
{
  return self->period > 0 && time >= self->start
         && (time - self->start) % self->period < servo_track_field_length (self);
}

double
servo_track_offset (const ServoTrack *self, gint64 field)
{
  return self->offset + (double) field * self->sweep;
}

double
servo_track_take (ServoTrack *self)
{
  double share =
    self->section == 0
      ? 1
      : 1 - fabs (remainder (servo_track_offset (self, self->field) - burst_middles[self->section - 1], 2));
  bool is_positive = self->index++ % 2 == 0;

  find_next (self);
  return is_positive ? share : -share;
}
