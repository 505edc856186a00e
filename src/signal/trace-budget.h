/* A cap on the memory of a set of traces. Reference counted, and safe to share between threads. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct TraceBudget TraceBudget;

/* A `limit` of 0 means that of trace-limit.h, or half the process's memory limit if that is less. */
TraceBudget *trace_budget_new (size_t limit);
TraceBudget *trace_budget_ref (TraceBudget *self);
void trace_budget_unref (TraceBudget *self);

/* After one refusal every later request is refused too, so that no trace resumes after a gap. */
bool trace_budget_take (TraceBudget *self, size_t bytes);
bool trace_budget_is_spent (const TraceBudget *self);
size_t trace_budget_limit (const TraceBudget *self);

/* Whether it was spent short of its own limit, because other budgets held the rest of the process's memory. */
bool trace_budget_was_crowded (const TraceBudget *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TraceBudget, trace_budget_unref)
