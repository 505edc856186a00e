/* From a document to a netlist: looks up every type, parameter and pin, and loads the files that they name. */
#pragma once

#include "schematic/document.h"

/* The netlist's parts, nets and nets' pins are in the document's order; a pin named twice in a net counts once.
 * `captures` and `cancellable` may be NULL. */
Netlist *document_resolve (const Document *document, CaptureCache *captures, GCancellable *cancellable,
                           GError **error);

/* For showing and editing, never for running. Whatever would fail goes in the netlist's `faults` instead: a part
 * that cannot be made gets a stand-in, marked `stands_in`, and an unknown pin is left off its net. */
Netlist *document_resolve_leniently (const Document *document, CaptureCache *captures, GCancellable *cancellable);
