/* Preloaded into the app, this prints how long each slow turn of the main loop took. */
#include <glib.h>

enum { SHORTEST_REPORTED_MICROSECONDS = 1000 };

static gint
poll_and_time (GPollFD *descriptors, guint count, gint timeout)
{
  static gint64 woke_at;
  gint64 busy = g_get_monotonic_time () - woke_at;

  if (woke_at > 0 && busy > SHORTEST_REPORTED_MICROSECONDS)
    g_log ("platterscope", G_LOG_LEVEL_DEBUG, "Stalled for %" G_GINT64_FORMAT " us", busy);

  gint result = g_poll (descriptors, count, timeout);
  woke_at = g_get_monotonic_time ();
  return result;
}

__attribute__ ((constructor)) static void
start_timing (void)
{
  g_main_context_set_poll_func (g_main_context_default (), poll_and_time);
}
