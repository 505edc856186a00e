/* The difference between two states of a document: only the parts and nets that differ. */
#pragma once

#include "schematic/document.h"

typedef struct Patch Patch;

/* Takes over `old`, and leads back to it from `present`. */
Patch *patch_new (Document *old, const Document *present);
void patch_free (Patch *self);

/* Changes the document to the other state. The patch then leads back again. */
void patch_swap (Patch *self, Document *document);

/* Whether they would be written alike. */
bool values_are_equal (JsonNode *a, JsonNode *b);

/* Whether they would be saved as the same text. */
bool documents_are_equal (const Document *a, const Document *b);

/* Whether they differ only in their drawing and their words. */
bool documents_run_alike (const Document *a, const Document *b);
