#include "signal/trace-budget.h"

#include "signal/trace-limit.h"

#include <stdatomic.h>
#include <sys/resource.h>

struct TraceBudget {
  size_t limit;
  atomic_size_t asked;
};

static size_t
default_limit (void)
{
  static const int kinds[] = { RLIMIT_AS, RLIMIT_DATA };
  guint64 limit = trace_limit_get ();
  g_autofree char *group_limit = NULL;
  guint64 bytes;

  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++) {
    struct rlimit process;
    if (getrlimit (kinds[i], &process) == 0)
      limit = MIN (limit, process.rlim_cur / 2);
  }
  if (g_file_get_contents ("/sys/fs/cgroup/memory.max", &group_limit, NULL, NULL)
      && g_ascii_string_to_unsigned (g_strstrip (group_limit), 10, 1, G_MAXUINT64, &bytes, NULL))
    limit = MIN (limit, bytes / 2);
  return limit;
}

TraceBudget *
trace_budget_new (size_t limit)
{
  TraceBudget *self = g_atomic_rc_box_new0 (TraceBudget);
  self->limit = limit > 0 ? limit : default_limit ();
  return self;
}

TraceBudget *
trace_budget_ref (TraceBudget *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
trace_budget_unref (TraceBudget *self)
{
  g_atomic_rc_box_release (self);
}

bool
trace_budget_take (TraceBudget *self, size_t bytes)
{
  return atomic_fetch_add (&self->asked, bytes) + bytes <= self->limit;
}

bool
trace_budget_is_spent (const TraceBudget *self)
{
  return self->asked > self->limit;
}

size_t
trace_budget_limit (const TraceBudget *self)
{
  return self->limit;
}
