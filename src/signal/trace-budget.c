#include "signal/trace-budget.h"

#include "base/machine.h"
#include "signal/trace-limit.h"

#include <stdatomic.h>

struct TraceBudget {
  atomic_size_t limit;
  atomic_size_t asked;
  atomic_size_t granted;
  size_t shared_limit;
  atomic_bool was_crowded;
};

/* By all budgets. Two captures, or the runs on several threads, must fit in the process together. */
static atomic_size_t granted_in_all;

TraceBudget *
trace_budget_new (size_t limit)
{
  TraceBudget *self = g_atomic_rc_box_new0 (TraceBudget);
  guint64 memory = machine_memory_limit ();

  self->limit = limit > 0 ? limit : MIN (trace_limit_get (), memory / 2);
  self->shared_limit = MIN (memory / 8 * 5, G_MAXSIZE);
  return self;
}

TraceBudget *
trace_budget_ref (TraceBudget *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
trace_budget_clear (void *data)
{
  granted_in_all -= ((TraceBudget *) data)->granted;
}

void
trace_budget_unref (TraceBudget *self)
{
  g_atomic_rc_box_release_full (self, trace_budget_clear);
}

bool
trace_budget_take (TraceBudget *self, size_t bytes)
{
  size_t asked = atomic_fetch_add (&self->asked, bytes) + bytes;
  if (asked > self->limit)
    return false;
  if (atomic_fetch_add (&granted_in_all, bytes) + bytes > self->shared_limit) {
    granted_in_all -= bytes;
    self->limit = self->granted;
    self->was_crowded = true;
    return false;
  }
  self->granted += bytes;
  return true;
}

bool
trace_budget_is_spent (const TraceBudget *self)
{
  return self->asked > self->limit;
}

bool
trace_budget_was_crowded (const TraceBudget *self)
{
  return self->was_crowded;
}

size_t
trace_budget_limit (const TraceBudget *self)
{
  return self->limit;
}
