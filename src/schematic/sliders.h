/* The document's "sliders": a list of Knobs. They are a convenience, so one that cannot be read is left out, kept
 * in the file, and never stops a run. */
#pragma once

#include "schematic/knob.h"

#define SLIDERS_KEY "sliders"

/* Knobs. `error`, if it is set, says why the first one was left out. */
GPtrArray *sliders_list (const Document *document, GError **error);

bool sliders_have (const Document *document, const char *name);

/* Each gives the key's new value, which is NULL for no sliders. A knob takes the place of one of its name. */
JsonNode *sliders_with (const Document *document, const Knob *knob);
JsonNode *sliders_without (const Document *document, const char *name);

/* Takes out those of a part that is being deleted. */
void sliders_forget_part (Document *document, const char *id);
