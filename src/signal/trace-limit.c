#include "signal/trace-limit.h"

static _Atomic guint64 chosen = G_GUINT64_CONSTANT (2) << 30;

guint64
trace_limit_get (void)
{
  return chosen;
}

void
trace_limit_choose (guint64 bytes)
{
  chosen = bytes;
}
