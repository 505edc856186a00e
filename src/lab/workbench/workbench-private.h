/* What the workbench's files share. */
#pragma once

#include "lab/workbench/workbench.h"

/* The cells of the longest RLL word that begins at `first`, or 0 if none does. */
int strip_word_length (const Strip *self, const guint8 *cells, int first);

/* Works out all that follows from the strip's flux changes. */
void strip_read (Strip *self, const Workbench *bench);
