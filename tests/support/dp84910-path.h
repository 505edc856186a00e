/* The DP84910's board with a signal generator, for tests of its amplifier, filter, pulse detector and servo. */
#pragma once

#include "support/dp84910-rig.h"
#include "support/instruments.h"

/* Where the generator drives: AMPIN through its capacitors, or a later stage's pins in place of their link. */
typedef enum { FEED_AMPIN, FEED_FIN, FEED_CHAN } Feed;

typedef struct {
  Bench *bench;
  Generator *source;
  ChannelFields fields; /* the test conditions, but with the synthesizer and the synchronizer off */
} Path;

/* By then a path that was loaded at time 0 works, and its AGC has settled. It is a whole number of cycles of every
 * frequency that the tests step. */
#define READY US (30)

Path path_new (Feed feed, const char *without);
void path_clear (Path *self);

/* Loads the fields at time 0. */
void path_load (Path *self);

/* Runs on until the scopes have everything before `time`. */
void path_run (Path *self, SimTime time);

/* A resistor or a capacitor between two nets. */
void path_add (Path *self, const char *id, const char *type, double value, const char *net, const char *other_net);

/* Holds a pin at `volts`, by making its capacitor huge. The pin's current then shows as a slight drift. */
void path_force (Path *self, const char *capacitor, double volts);

/* Runs to `to`, and gives the mean current out of a forced pin since `from`. */
double path_current (Path *self, const char *net, SimTime from, SimTime to);

double path_volts_at (Path *self, const char *net, SimTime time);
guint path_count_rises (Path *self, const char *net, SimTime from, SimTime to);

/* When an analog net next passes through `volts` in the given direction. It must do so within 10 µs. */
SimTime path_crossing (Path *self, const char *net, double volts, Edge direction, SimTime from);

double decibels (double ratio);

#define assert_within(value, expected, fraction)                                                                   \
  assert_between ((double) (value) / (double) (expected), 1 - (fraction), 1 + (fraction))

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Path, path_clear)
