/* What `sweep` prints. */
#pragma once

#include "lab/sweep/sweep.h"

/* `files` may be NULL. */
void sweep_report (const Sweep *sweep, GStrv files, bool json);

/* The ready-made sweeps if `document` is NULL, and otherwise its own. */
void sweep_report_list (const Document *document, bool json);
