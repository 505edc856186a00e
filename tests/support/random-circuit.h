/* Seeded circuits that nobody would draw: random parts, or a shipped schematic with faults put in. */
#pragma once

#include "schematic/document.h"

/* Its capture parts replay `capture`, a file with a logic channel DRIVE. */
Document *random_circuit_new (guint32 seed, const char *capture);
