/* Work away from the main loop. */
#pragma once

#include <gio/gio.h>

/* Runs the task in a thread, and takes over the reference. The task is freed on the main thread, and the program
 * does not end under a running worker. */
void worker_start (GTask *task, GTaskThreadFunc work);

/* Cancels and forgets the work that `*cancellable` governs, if there is any. */
void worker_cancel (GCancellable **cancellable);
