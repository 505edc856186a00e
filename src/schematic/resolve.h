/* From a document to a netlist: looks up every type, parameter and pin, and loads the files that they name. */
#pragma once

#include "schematic/document.h"

/* The netlist's parts, nets and nets' pins are in the document's order; a pin named twice in a net counts once.
 * `captures` and `cancellable` may be NULL.
 */
Netlist *document_resolve (const Document *document, CaptureCache *captures, GCancellable *cancellable,
                           GError **error);
