#include "base/machine.h"

#include <malloc.h>
#include <sys/resource.h>

/* A thread needs a stack and room to work, and most of the limit is promised to traces. */
#define LIMIT_PER_THREAD (G_GUINT64_CONSTANT (512) << 20)

enum { LEAST_MAPPED_BLOCK = 256 << 10 };

static guint64
address_limit (void)
{
  static const int kinds[] = { RLIMIT_AS, RLIMIT_DATA };
  guint64 limit = G_MAXUINT64;

  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++) {
    struct rlimit process;
    if (getrlimit (kinds[i], &process) == 0 && process.rlim_cur != RLIM_INFINITY)
      limit = MIN (limit, process.rlim_cur);
  }
  return limit;
}

guint64
machine_memory_limit (void)
{
  guint64 limit = address_limit (), bytes;
  g_autofree char *group_limit = NULL;

  if (g_file_get_contents ("/sys/fs/cgroup/memory.max", &group_limit, NULL, NULL)
      && g_ascii_string_to_unsigned (g_strstrip (group_limit), 10, 1, G_MAXUINT64, &bytes, NULL))
    limit = MIN (limit, bytes);
  return limit;
}

guint
machine_count_threads (guint wanted)
{
  guint64 fitting = MAX (address_limit () / LIMIT_PER_THREAD, 1);

  return (guint) MIN (wanted > 0 ? wanted : g_get_num_processors (), fitting);
}

/* The C library would reserve 64 MB at a time for each thread, and keep the blocks that one run frees in its heap,
 * where those of the next may not fit. */
void
machine_fit_heap (void)
{
#ifdef M_ARENA_MAX
  if (address_limit () == G_MAXUINT64)
    return;
  mallopt (M_ARENA_MAX, 1);
  mallopt (M_MMAP_THRESHOLD, LEAST_MAPPED_BLOCK);
#endif
}
