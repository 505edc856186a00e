/* GLib is not built for ThreadSanitizer, which therefore cannot see its locks, reference counts and tasks. The
 * linker sends our own calls through these, and each tells of no more order than GLib promises. */
#include <gio/gio.h>
#include <sanitizer/tsan_interface.h>

#define WRAPPER(function)                                                                                          \
  __typeof__ (function) real_##function __asm__("__real_" #function);                                              \
  __typeof__ (function) wrap_##function __asm__("__wrap_" #function)

WRAPPER (g_mutex_lock);
WRAPPER (g_mutex_trylock);
WRAPPER (g_mutex_unlock);
WRAPPER (g_once_impl);
WRAPPER (g_atomic_rc_box_release);
WRAPPER (g_atomic_rc_box_release_full);
WRAPPER (g_task_new);
WRAPPER (g_task_run_in_thread);

void
wrap_g_mutex_lock (GMutex *mutex)
{
  real_g_mutex_lock (mutex);
  __tsan_acquire (mutex);
}

gboolean
wrap_g_mutex_trylock (GMutex *mutex)
{
  gboolean is_taken = real_g_mutex_trylock (mutex);

  if (is_taken)
    __tsan_acquire (mutex);
  return is_taken;
}

void
wrap_g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  real_g_mutex_unlock (mutex);
}

typedef struct {
  GOnce *once;
  GThreadFunc function;
  void *data;
} FirstCall;

/* g_once() reads the status in its caller, where that is seen. */
static void *
call_first (void *data)
{
  const FirstCall *call = data;
  void *result = call->function (call->data);

  __tsan_release ((void *) &call->once->status);
  return result;
}

void *
wrap_g_once_impl (GOnce *once, GThreadFunc function, void *data)
{
  void *result = real_g_once_impl (once, call_first, &(FirstCall){ once, function, data });

  __tsan_acquire ((void *) &once->status);
  return result;
}

static _Thread_local GDestroyNotify pending_clear;

/* Only the last to let go comes after the others. */
static void
clear_box (void *box)
{
  __tsan_acquire (box);
  if (pending_clear != NULL)
    pending_clear (box);
}

void
wrap_g_atomic_rc_box_release_full (void *box, GDestroyNotify clear)
{
  pending_clear = clear;
  __tsan_release (box);
  real_g_atomic_rc_box_release_full (box, clear_box);
}

void
wrap_g_atomic_rc_box_release (void *box)
{
  wrap_g_atomic_rc_box_release_full (box, NULL);
}

/* A task's work comes after its start, and its callback after the work. */
static void
call_back (GObject *source, GAsyncResult *task, void *data)
{
  GAsyncReadyCallback callback = g_object_get_data (G_OBJECT (task), "callback");

  __tsan_acquire (task);
  callback (source, task, data);
}

GTask *
wrap_g_task_new (void *source, GCancellable *cancellable, GAsyncReadyCallback callback, void *data)
{
  GTask *task = real_g_task_new (source, cancellable, call_back, data);

  g_object_set_data (G_OBJECT (task), "callback", callback);
  return task;
}

static void
call_work (GTask *task, void *source, void *data, GCancellable *cancellable)
{
  GTaskThreadFunc work = g_object_get_data (G_OBJECT (task), "work");

  __tsan_acquire (task);
  work (task, source, data, cancellable);
  __tsan_release (task);
}

void
wrap_g_task_run_in_thread (GTask *task, GTaskThreadFunc work)
{
  g_object_set_data (G_OBJECT (task), "work", work);
  __tsan_release (task);
  real_g_task_run_in_thread (task, call_work);
}

/* GLib makes each of its own read-write locks on first use, and hands it to other threads unseen. */
const char *__tsan_default_suppressions (void);

const char *
__tsan_default_suppressions (void)
{
  return "race:^g_rw_lock_reader_lock$\nrace:^g_rw_lock_writer_lock$\n";
}
