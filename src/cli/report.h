/* What `run` and `read` share: how to show sectors and diagnostics. */
#pragma once

#include "cli/command.h"
#include "lab/run.h"

void add_address (JsonObject *object, SectorAddress address);

/* All but the finding, which needs the recording. */
void describe_sector (JsonObject *object, const Sector *sector);
void add_sectors (JsonObject *root, const Recording *recording, const GPtrArray *sectors);
void add_diagnostics (JsonObject *root, const GPtrArray *diagnostics);
void print_sectors (const Recording *recording, const GPtrArray *sectors);
void print_diagnostics (const GPtrArray *diagnostics);
