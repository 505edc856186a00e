#include "capture/sigrok/library.h"

#include <string.h>

/* libsigrok leaks a little on each use, through frames that a leak checker's suppressions cannot see. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define WATCH_FOR_LEAKS(on) ((on) ? __lsan_enable () : __lsan_disable ())
#else
#define WATCH_FOR_LEAKS(on) ((void) 0)
#endif

enum { LOCK_POLL_US = 5000 };

static GMutex lock;
static char *complaint; /* a driver may log from a thread of its own */

G_GNUC_PRINTF (3, 0) static int on_log (G_GNUC_UNUSED void *data, int level, const char *format, va_list arguments)
{
  if (level != SR_LOG_ERR)
    return SR_OK;

  g_autofree char *text = g_strdup_vprintf (format, arguments);
  char *valid = g_utf8_make_valid (text, -1);
  if (!g_atomic_pointer_compare_and_exchange (&complaint, NULL, valid))
    g_free (valid);
  return SR_OK;
}

LibraryTurn *
library_turn_begin (GCancellable *cancellable, GError **error)
{
  while (!g_mutex_trylock (&lock)) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return NULL;
    g_usleep (LOCK_POLL_US);
  }

  GMainContext *context = g_main_context_new ();
  g_main_context_push_thread_default (context);
  sr_log_callback_set (on_log, NULL);
  WATCH_FOR_LEAKS (false);
  return context;
}

void
library_turn_end (LibraryTurn *turn)
{
  WATCH_FOR_LEAKS (true);
  g_clear_pointer (&complaint, g_free);
  g_main_context_pop_thread_default (turn);
  g_main_context_unref (turn);
  g_mutex_unlock (&lock);
}

const char *
library_complaint (int code)
{
  const char *text = g_atomic_pointer_get (&complaint);
  return text != NULL ? text : sr_strerror (code);
}

static inline double
decode_number (const guint8 *bytes, const struct sr_analog_encoding *encoding)
{
  union {
    guint64 bits;
    double wide;
  } number = { 0 };

  for (size_t i = 0; i < encoding->unitsize; i++)
    number.bits = number.bits << 8 | bytes[encoding->is_bigendian ? i : encoding->unitsize - 1 - i];
  if (!encoding->is_float) {
    guint64 sign = G_GUINT64_CONSTANT (1) << (encoding->unitsize * 8 - 1);
    return encoding->is_signed ? (double) (gint64) ((number.bits ^ sign) - sign) : (double) number.bits;
  }
  if (encoding->unitsize == sizeof (double))
    return number.wide;

  float narrow;
  memcpy (&narrow, &(guint32){ (guint32) number.bits }, sizeof narrow);
  return narrow;
}

float *
library_decode (const struct sr_datafeed_analog *packet)
{
  const struct sr_analog_encoding encoding = *packet->encoding;
  size_t size = encoding.unitsize,
         count = (size_t) packet->num_samples * g_slist_length (packet->meaning->channels);

  if (size == 0 || size > sizeof (double) || (encoding.is_float && size % sizeof (float) != 0)
      || encoding.scale.q == 0 || encoding.offset.q == 0)
    return NULL;

  double scale = (double) encoding.scale.p / (double) encoding.scale.q;
  double offset = (double) encoding.offset.p / (double) encoding.offset.q;
  float *values = g_new (float, count + 1);
  for (size_t i = 0; i < count; i++)
    values[i] = (float) (decode_number ((const guint8 *) packet->data + i * size, &encoding) * scale + offset);
  return values;
}
