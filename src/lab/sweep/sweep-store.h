/* The sweeps that a schematic keeps under "sweeps", and the ready-made ones. A fault in one never stops a run. */
#pragma once

#include "schematic/document.h"

#define SWEEPS_KEY "sweeps"

/* In their order. One without a name goes by its number. */
GStrv sweep_store_names (const Document *document);

/* Borrowed. A NULL name gives the first. */
JsonObject *sweep_store_find (const Document *document, const char *name, GError **error);

/* Each gives the key's new value, which is NULL for no sweeps. A sweep takes the place of one of its name. */
JsonNode *sweep_store_with (const Document *document, const char *name, JsonObject *sweep);
JsonNode *sweep_store_without (const Document *document, const char *name);

typedef struct {
  char *name;
  char *title;
  char *description;
} ReadySweep;

/* ReadySweeps, by name. */
GPtrArray *sweep_store_list_ready (void);

/* The schematic, in English, whose first sweep is the one meant. */
Document *sweep_store_open_ready (const char *name, GError **error);
