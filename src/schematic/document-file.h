/* The .platter file. The errors name the file. */
#pragma once

#include "schematic/document.h"

Document *document_load (const char *path, GError **error);
Document *document_parse (GBytes *bytes, const char *name, const char *folder, GError **error);

/* Whether the file looks like a schematic rather than a capture, by its content. */
bool document_is_schematic (const char *path);

char *document_to_text (const Document *self);

/* Paths in parameters are written relative to the new file. */
bool document_save (const Document *self, const char *path, GError **error);
