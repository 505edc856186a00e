/* Finds the separator and the controller that a measurement is about, by their probes' roles and their wiring. */
#pragma once

#include "sim/netlist.h"

/* Either may be NULL. They are the netlist's. */
typedef struct {
  const PartConfig *separator, *controller;
} ReadPath;

typedef enum { NEEDS_SEPARATOR, NEEDS_CONTROLLER } PathNeed;

/* `id` names a separator or a controller, and the other is the nearest along the wires. It may be NULL where the
 * netlist has only one of what is needed. */
bool read_path_find (ReadPath *self, const Netlist *netlist, const char *id, PathNeed need, GError **error);

/* Adds the names of the probes that say how the path read, which are never freed, to a set. */
void read_path_list_probes (const ReadPath *self, GHashTable *names);
