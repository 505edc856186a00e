/* The drawn boards in data/boards/, filled in for a capture. */
#pragma once

#include "lab/detect.h"
#include "schematic/document.h"

typedef enum { SEPARATOR_WD10C20, SEPARATOR_AM9581, SEPARATOR_DP84910 } Separator;

/* As on the command line; ends with NULL. */
extern const char *const separator_names[];

/* The one that is made for such a track. */
Separator board_choose (const Layout *layout);

/* Refuses a track that the separator cannot serve. */
bool board_check (Separator separator, const Layout *layout, GError **error);

/* `detection` has a channel and a layout. `layout_text` is what the parts' "layout" is set to. */
Document *board_new (Separator separator, const Detection *detection, const Capture *capture,
                     const char *layout_text, GError **error);

/* Multiplies a parameter's value, or each value of a list. */
void board_scale (Document *board, const char *id, const char *param, Unit unit, double factor);
