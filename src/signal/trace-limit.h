/* The user's choice of how much memory traces may take. trace-budget.h lowers it to what the process can have. */
#pragma once

#include <glib.h>

/* 2 GiB, until another is chosen. */
guint64 trace_limit_get (void);

/* Holds for the budgets that are made from now on, in any thread. */
void trace_limit_choose (guint64 bytes);
