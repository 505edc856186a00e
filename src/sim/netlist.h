/* A circuit ready to simulate or draw: parts, and which of their pins are joined. */
#pragma once

#include "sim/part-config.h"

typedef struct {
  guint part, pin;
} PinRef;

typedef struct {
  char *name;
  GArray *pins; /* PinRef */
} NetSpec;

/* Why a netlist that was made only for drawing cannot run. */
typedef struct {
  int part, net; /* -1 for none */
  GError *error;
  const char *message; /* the error's */
} Fault;

#define SAMPLE_STEP_USUAL NS (2)

/* Reference counted, and not changed once built. */
typedef struct {
  GPtrArray *parts; /* PartConfig */
  GPtrArray *nets;  /* NetSpec */
  GArray *faults;   /* Fault */
  SimTime sample_step;
} Netlist;

Netlist *netlist_new (void);
Netlist *netlist_ref (Netlist *self);
void netlist_unref (Netlist *self);

/* Takes over the part. */
guint netlist_add_part (Netlist *self, PartConfig *part);
NetSpec *netlist_add_net (Netlist *self, const char *name);

/* Whether the name is GND, VCC or +12V, in any letter case, and its voltage if so. `volts` may be NULL. */
bool net_is_supply (const char *name, double *volts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Netlist, netlist_unref)
