/* What to say about the thing under the pointer. */
#pragma once

#include "paint/sheet/sheet-scene.h"

/* Plain text; empty if there is nothing to say. */
char *sheet_tooltip_text (const SheetScene *scene, SheetItem item);
