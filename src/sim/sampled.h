/* What stands behind stream.h. A feed holds the recent samples of an output. A tap works out one voltage from the
 * feeds and the networks between, for one reader or one trace. Taps share nothing that they change, so what is
 * recorded alters no result. */
#pragma once

#include "signal/thinner.h"
#include "signal/vector.h"
#include "sim/network.h"
#include "sim/stream.h"

enum { FEED_LENGTH = 2 * STREAM_MOST_LAG };

typedef struct {
  Part *part;
  int pin;
  gint64 written; /* how many samples it has had */
  gint64 read;    /* how many of them parts have used */
  GPtrArray *taps;
  float ring[FEED_LENGTH];
} Feed;

/* Where a feed enters a network. */
typedef struct {
  Feed *feed;
  const Terminal *terminal;
  double sign;
} Inlet;

struct SampledNetwork {
  GArray *inlets;
  GPtrArray *taps;
};

/* A network as it stood from one change to the next. Reference counted. */
typedef struct {
  SimTime since;
  Modes *modes;
  ModeState *states;
  double *siemens; /* of each inlet; negative for the second pin of a pair */
} Epoch;

/* One of the nets whose voltages a tap adds up. */
typedef struct {
  const Network *network;
  guint node;
  double sign;
  Epoch *epoch;
  GQueue coming;   /* the epochs after it */
  double *amounts; /* of each mode's sampled part at the tap's `planned`, beyond what the paths hold */
} Leg;

/* How a feed reaches a tap through the modes of one rate, or at once. */
typedef struct {
  Feed *feed;
  double rate; /* INFINITY for at once */
  double gain;
  Section section; /* y' = feed - rate y, with time in steps */
} Path;

typedef struct {
  Simulation *sim;
  gint64 position;    /* of the next sample */
  gint64 next_change; /* the first sample of the earliest coming epoch */
  gint64 planned;     /* the sample from which the paths hold; -1 at first */
  GArray *paths;
  bool settled; /* all but the paths is constant, at `level` */
  double level;
  double supply_volts;
  int n_legs;
  Leg legs[2];
  Thinner thinner; /* with no trace for a part's tap */
} Tap;

struct SampledPin {
  Feed *feed; /* NULL unless it has a tap */
  Tap *tap;
  bool is_paired; /* with the next pin or the one before */
};

struct Sampled {
  GPtrArray *feeds, *taps;
  GPtrArray *recorders; /* the taps that have traces */
  guint recording_cost; /* of a sample, where 1 is that of one net of a small network */
};

/* sampled.c */

/* Once the networks and traces exist, and before the parts start. */
void sampled_build (Simulation *sim);
void sampled_free (Simulation *sim);
void sampled_network_free (SampledNetwork *self);

/* The network has started or changed. */
void sampled_note_change (Network *network);
void epoch_unref (Epoch *self);

/* Reports a pin that looks at a net's slow voltage alone, if samples reach that net. */
void sampled_check_blind_pin (Part *part, int pin);

/* Brings the traces as near the present as the feeds allow. */
void sampled_record (Simulation *sim);
void sampled_finish (Simulation *sim);

/* feed.c */

/* Stores gain × volts. */
void feed_write (Feed *self, gint64 first, int count, const float *volts, float gain);

/* Asks a part that has `produce` for its samples before `end`. */
void feed_produce (Feed *self, gint64 end);

/* Gives a place in the ring, or else `spare` filled in. */
const float *feed_read (Feed *self, gint64 first, int count, float *spare);

/* tap.c */

Tap *tap_new (Simulation *sim);
void tap_free (Tap *self);
void tap_add_net (Tap *self, const Net *net, double sign);
void tap_add_epoch (Tap *self, const Network *network, Epoch *epoch);
void tap_read (Tap *self, gint64 first, int count, float *volts);

/* Moves on to `end`, recording if the tap has a trace. */
void tap_advance (Tap *self, gint64 end);

/* Moves on to at most STREAM_MOST_SAMPLES before `end`, in the very pieces that tap_advance() would take. */
void tap_keep_up (Tap *self, gint64 end);

/* tap-plan.c */

/* Takes up the epochs that begin by the tap's position. */
void tap_plan (Tap *self);

/* A mode's slow amount at a sample, with what is left of the sampled amount that the paths do not hold. */
ModeState tap_mode_at (const Tap *self, const Leg *leg, size_t mode, gint64 sample);

static inline gint64
samples_before (const Simulation *sim, SimTime time)
{
  return (time + sim->sample_step - 1) / sim->sample_step;
}

static inline const Inlet *
leg_inlet (const Leg *leg, guint index)
{
  return &g_array_index (leg->network->sampled->inlets, Inlet, index);
}

static inline guint
leg_count_inlets (const Leg *leg)
{
  return leg->network->sampled->inlets->len;
}

static inline double
leg_shape (const Leg *leg, guint node, size_t mode)
{
  return leg->epoch->modes->shapes[node * leg->network->n + mode];
}
