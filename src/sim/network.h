/* Analog nets joined by resistors and capacitors. Between events the parts' currents and conductances are constant,
 * so the voltages are sums of exponentials, which are evaluated exactly and only when asked for. */
#pragma once

#include "sim/modes.h"
#include "sim/part.h"

enum { NETWORK_MOST_NODES = 128 };

/* Where a pin meets a network, or the threshold at which a net's logic inputs switch. */
struct Terminal {
  Network *network;
  guint node;
  double amps, siemens;
  double watched_volts;
  int watched_direction; /* 1, -1, or 0 for no watch */
  Part *part;            /* NULL for a threshold */
  int pin;
};

typedef struct {
  Net *net;
  Trace *trace;
  double amps;     /* from the supplies */
  double charge;   /* capacitance times voltage, while the modes are being changed */
  double integral; /* from before the present modes */
} Node;

/* A mode at the network's `since`. */
typedef struct {
  double amount, slope, integral;
} ModeState;

static inline ModeState
mode_after (const ModeState *state, double rate, double seconds)
{
  double z = rate * seconds, decay, first, second;

  /* first = (1 - e^-z) / z and second = (1 - first) / z, which cancel badly for a small z. */
  if (z < 0.1) {
    second =
      1. / 2 - z * (1. / 6 - z * (1. / 24 - z * (1. / 120 - z * (1. / 720 - z * (1. / 5040 - z * (1. / 40320))))));
    first = 1 - z * second;
    decay = 1 - z * first;
  } else {
    double inverse = 1 / z;
    decay = z < 200 ? exp (-z) : 0;
    first = (1 - decay) * inverse;
    second = (1 - first) * inverse;
  }
  return (ModeState){
    .amount = state->amount + state->slope * seconds * first,
    .slope = state->slope * decay,
    .integral = state->integral + (state->amount + state->slope * seconds * second) * seconds,
  };
}

struct Network {
  Simulation *sim;
  size_t n;
  SimTime since;
  Modes *modes; /* NULL until it starts */
  ModeState *states;
  SimTime seen_at; /* a part often reads a pin and then changes it, at one instant */
  ModeState *seen; /* the states then */
  Node *nodes;
  GPtrArray *terminals;
  SampledNetwork *sampled; /* NULL unless it has a stream pin */

  double *capacitance, *conductance; /* n by n, of the passive parts */
  GQueue solved;                     /* Modes for the terminals' conductances, the last used first */

  Timer timer;
  int n_watches;
  bool unplanned;
  Network *next_unplanned;

  bool recorded;
  SimTime next_point, last_point;
};

/* network-build.c */

/* Decides which nets are analog or pulled, and gives each group of analog nets a network. */
bool networks_build (Simulation *sim, GError **error);
void network_free (Network *self);
char *network_describe_failure (const Network *self);

/* network.c */

/* Once the parts have set their first outputs. False if it cannot be solved. */
bool network_start (Network *self);
void network_forget_modes (Network *self);

AnalogSample network_sample (Network *self, guint node);

void terminal_source (Terminal *self, double amps, double siemens);
void terminal_drive_level (Terminal *self, Level level);
void terminal_discharge (Terminal *self, double volts);
void terminal_inject (Terminal *self, double coulombs);
void network_settle (Network *self);
void terminal_watch (Terminal *self, double volts, int direction);

void network_check_watches (Network *self);

/* Sets the timer for the watches, and gives the next network that needs the same. */
Network *network_plan (Network *self);

void network_record (Network *self);
void network_finish (Network *self);
