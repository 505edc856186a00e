/* Gates and flip-flops run as primitives: truth tables in compact arrays, with no handler to call. A large circuit
 * of them stays in the processor's cache, and gives exactly what the parts' handlers would.
 *
 * A primitive's delay is fixed and above zero, so only its last evaluation in an instant counts, and it never has
 * a drive to cancel. It is therefore evaluated once, when the instant has no more rounds. */
#pragma once

#include "sim/kernel.h"

typedef struct {
  guint32 inputs[PRIMITIVE_INPUTS]; /* slots */
  const guint8 *table;              /* indexed by the inputs' levels, two bits each */
  guint32 delay;
  guint8 coming; /* the level once the pending changes have happened */
} Primitive;

enum { DIRECT_READERS = 2 };

#define NO_NET G_MAXUINT32

/* Where a primitive's output goes. If a few primitives are all that read it, its net is left alone. */
typedef struct {
  guint32 readers[DIRECT_READERS]; /* the spare primitive for none */
  guint32 net;                     /* or NO_NET */
} Fanout;

/* What a net is to the primitives. */
struct PrimitiveNet {
  guint32 slot;
  guint32 n_readers;
  guint32 *readers;
  guint32 first_clocked, n_clocked;
  bool has_risen;
  PrimitiveNet *next_risen;
  Net *shared; /* if a primitive drives it, and a trace or a part with a handler needs it too */
};

typedef struct {
  guint32 net;
  guint8 before, after;
} NetChange;

struct Primitives {
  /* The slots: the outputs, then what each clocked primitive holds, then a low level, then the other nets. */
  guint8 *levels;
  /* The clocked ones come first, grouped by their clock. */
  Primitive *primitives;
  guint32 n_primitives, n_clocked;
  guint32 *sampled; /* for each clocked primitive, the slot that it stores */
  Fanout *fanouts;

  bool *is_woken; /* with a spare primitive at the end, which always is */
  guint32 *woken; /* with a spare place */
  size_t n_woken;
  NetChange *untold; /* with a spare place */
  size_t n_untold;
  PrimitiveNet *risen;

  PrimitiveNet *nets;
  guint32 *readers;
  GPtrArray *tables;
};

/* primitives-build.c */

/* Takes the handler from each part that can run as primitives. Needs to know the nets' kinds and which pins are
 * heard. */
void primitives_build (Simulation *sim);

/* Once the nets have their first levels. */
void primitives_start (Simulation *sim);

/* A net that only primitives use does not keep its own level. */
Level primitives_net_level (const Simulation *sim, guint net);
void primitives_free (Primitives *self);

/* primitives.c */

/* A change of a net that primitives read and something else drives. */
void primitives_notice (Primitives *self, PrimitiveNet *net, Level level, bool rose);

void primitives_apply (Simulation *sim, const Event *event);

/* After a round's events: passes their changes on to clocks, further readers, traces and parts. */
void primitives_tell_nets (Simulation *sim);

/* After each round that woke or clocked any. Gives how many it looked at. */
size_t primitives_run (Simulation *sim);
