/* The kernel's own structures. Only src/sim/ looks inside them: parts use part.h, and jobs use simulation.h. */
#pragma once

#include "signal/thinner.h"
#include "sim/event-queue.h"
#include "sim/simulation.h"

typedef struct PrimitiveNet PrimitiveNet;
typedef struct Primitives Primitives;
typedef struct Network Network;
typedef struct Terminal Terminal;
typedef struct Sampled Sampled;
typedef struct SampledNetwork SampledNetwork;
typedef struct SampledPin SampledPin;

typedef struct {
  Part *part;
  guint64 bit;
} Listener;

typedef enum { NET_SINGLE, NET_SHARED, NET_SUPPLY, NET_ANALOG } NetKind;

typedef struct Net {
  guint8 level;
  guint8 kind; /* NET_SINGLE has one driver and no pull, so its driver's level is its own */
  guint8 pull; /* a Level; Z for none */
  bool unsettled : 1;
  bool visited : 1;
  /* Listeners are ordered: rising edges only, any change, falling edges only. */
  guint32 any_start, any_end, n_listeners;
  Listener *listeners;
  Trace *trace;                /* of a logic net that is recorded */
  PrimitiveNet *primitive_net; /* if primitives read it, and none drives it */

  guint32 drivers[4]; /* how many are at each level */
  struct Net *next_unsettled;
  const NetSpec *spec;
  GPtrArray *neighbours; /* logic nets across a resistor, or NULL */
  bool needs_volts;
  Network *network;
  guint node;
} Net;

typedef struct {
  Net *net;
  SimTime last_time; /* of the latest drive */
  Event *last;
  Terminal *terminal; /* on an analog net */
  guint32 n_pending;
  guint8 coming; /* the level once the pending drives have happened */
  guint8 driven;
  guint8 open_level;
  bool unheard;
} Pin;

/* Moving a timer later leaves its event where it is, to be put off when it comes. */
typedef struct {
  SimTime due;
  Event *event;
  Listener owner;
  Network *network; /* instead of an owner */
} Timer;

typedef void (*PartHandler) (Part *part, void *state, const PartEvent *event);

struct Part {
  PartEvent pending;
  bool ready;
  PartHandler handler;
  void *state;
  Pin *pins;
  Simulation *sim;
  const PartConfig *config;
  Timer *timers;
  SimTime *timings;
  SimTime *limit_starts;
  guint64 *limits_at_edge; /* for each pin's rise and then its fall, a bit for each limit that it starts or ends */
  Trace **probes;
  GArray *reports;
  SampledPin *sampled_pins; /* for each pin, if any is a stream */
  Thinner *thinners;        /* for each probe, once any is given samples */
};

struct Simulation {
  SimTime now;
  guint64 transitions;
  Part **ready;
  size_t n_ready;
  Primitives *primitives;
  Net *unsettled;
  Network *unplanned;
  size_t rounds;       /* at this instant */
  size_t network_work; /* in this slice, in multiplications or their like */
  SimStatus status;

  Netlist *netlist;
  Recording *recording;
  TraceBudget *budget;
  size_t n_parts;
  Part **parts;   /* as in the netlist */
  Part **by_name; /* the order that everything is built in, so that the file's order changes no result */
  Net *nets;
  Net open_net; /* of every unwired pin */
  GPtrArray *networks;
  SimTime sample_step;
  Sampled *sampled;
  GHashTable *restless; /* the nets that change while an instant refuses to end */
  EventQueue queue;
};

static inline bool
pin_drives (const PartPin *pin)
{
  return pin->kind == PIN_OUT || pin->kind == PIN_TRISTATE || (pin->flags & PIN_ALSO_DRIVES) != 0;
}

static inline PartEvent *
kernel_wake (Simulation *self, Part *part)
{
  /* Written without a branch, which would be taken at random; `ready` has one spare place. */
  self->ready[self->n_ready] = part;
  self->n_ready += !part->ready;
  part->ready = true;
  return &part->pending;
}

static inline void
kernel_unsettle (Simulation *self, Net *net)
{
  if (net->unsettled)
    return;
  net->unsettled = true;
  net->next_unsettled = self->unsettled;
  self->unsettled = net;
}

/* Z if none drives. */
static inline Level
drivers_level (const guint32 *drivers)
{
  bool low = drivers[LEVEL_LOW] > 0, high = drivers[LEVEL_HIGH] > 0;

  if (drivers[LEVEL_X] > 0 || (low && high))
    return LEVEL_X;
  return low || high ? level_of (high) : LEVEL_Z;
}

void kernel_drive (Simulation *self, Pin *pin, Level level, SimTime time);
void kernel_set_timer (Simulation *self, Timer *timer, SimTime due);

/* Tells a net's listeners of its new level. */
void kernel_announce (Simulation *self, Net *net, Level level);

/* The level that a net's drivers and pull give it. Reports contention. */
Level kernel_resolve (Simulation *self, Net *net);

/* Wakes the parts that are ready. */
void kernel_run_parts (Simulation *self);

/* For sorting an array of pointers to nets by name. */
int kernel_compare_nets (const void *a, const void *b);

/* diagnose.c */

/* Reports the outputs on analog nets that have been unknown all along. */
void diagnose_unknown_outputs (Part *part);

/* The handler of parts that have limits: checks them, then calls the part's own. */
void diagnose_limits (Part *part, void *state, const PartEvent *event);
void diagnose_contention (Simulation *self, const Net *net);
void diagnose_oscillation (Simulation *self);
void diagnose_spent_budget (Simulation *self);
