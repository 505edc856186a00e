/* The .platter file. The errors name the file. */
#pragma once

#include "schematic/document.h"

enum { DOCUMENT_MOST_PARTS = 50000 };

Document *document_load (const char *path, GError **error);
Document *document_parse (GBytes *bytes, const char *name, const char *folder, GError **error);

/* Whether the file looks like a schematic rather than a capture, by its content. */
bool document_is_schematic (const char *path);

char *document_to_text (const Document *self);

/* Paths in parameters are written relative to the new file. Refuses what would be too large to open again. */
bool document_save (const Document *self, const char *path, GError **error);
