/* A layout as the text of its file. */
#pragma once

#include "coding/layout.h"

char *layout_to_text (const Layout *self, bool one_line);

/* A failure leaves any old file whole. */
bool layout_save (const Layout *self, const char *path, GError **error);
