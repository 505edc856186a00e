/* Copies for another thread. JSON values count their references without locks, so these share none. */
#pragma once

#include "schematic/document.h"

JsonObject *clone_object (JsonObject *object);

/* Call it on the thread that owns `document`. */
Document *clone_document (const Document *document);
