/* How much of the computer the process may use. */
#pragma once

#include <glib.h>

/* The least of its limits on memory and address space, in bytes; G_MAXUINT64 where it has none. */
guint64 machine_memory_limit (void);

/* `wanted`, or one for each core if that is 0, but no more than fit in the limit on address space. */
guint machine_count_threads (guint wanted);

/* Call before any thread starts. Under a limit on address space, it keeps malloc() from holding what it does not
 * use. */
void machine_fit_heap (void);
