/* Reads a sigrok session (.sr) through libsigrok. */
#include "capture/sigrok/sampled.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sampler.h"
#include "capture/sigrok/sigrok-archive.h"

#include <libsigrok/libsigrok.h>
#include <string.h>

/* libsigrok leaks a little on each file, through frames that a leak checker's suppressions cannot see. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define WATCH_FOR_LEAKS(on) ((on) ? __lsan_enable () : __lsan_disable ())
#else
#define WATCH_FOR_LEAKS(on) ((void) 0)
#endif

/* A packet holds megabytes, so it is taken in slices, with a look at the cancellable between them. */
enum { SLICE_BYTES = 1 << 16, LOCK_POLL_US = 5000 };

typedef struct {
  const struct sr_channel *source;
  const Channel *channel;
  guint64 count;
} AnalogFeed;

typedef struct {
  Import *import;
  const SigrokArchive *archive;
  struct sr_session *session;
  LogicSampler *logic; /* NULL without logic */
  GArray *analog;      /* AnalogFeed, in the archive's order */
  bool is_stopped;
} Reader;

/* libsigrok's session driver has no locks of its own. */
static GMutex library_lock;

bool
sigrok_recognise (const FileHead *head)
{
  const char *start = (const char *) head->bytes;

  return g_str_has_prefix (start, "PK\3\4") || g_str_has_prefix (start, "PK\5\6");
}

static bool
fail_in_library (GError **error)
{
  return FAIL (error, ERROR_DAMAGED,
               _ ("libsigrok cannot read the whole of this session. Save it again, or export it as VCD."));
}

static Trace *
add_channel (Reader *self, const struct sr_channel *source, const Channel **channel)
{
  bool is_logic = source->type == SR_CHANNEL_LOGIC;
  g_autoptr (Trace) trace =
    trace_new (is_logic ? TRACE_LOGIC : TRACE_LINE, is_logic ? UNIT_NONE : UNIT_VOLT, self->import->budget);
  g_autofree char *name = *source->name != '\0' ? g_strdup (source->name) : g_strdup_printf ("%d", source->index);

  *channel = import_add_channel (self->import, name, trace);
  return (*channel)->trace;
}

/* A probe without a name was switched off, and its bit holds nothing of use, unless no probe has a name. */
static void
add_channels (Reader *self, const GSList *sources)
{
  const struct sr_channel *unstored = NULL;
  bool any_named = false;

  for (const GSList *item = sources; item != NULL; item = item->next)
    any_named |= ((const struct sr_channel *) item->data)->enabled != FALSE;
  for (const GSList *item = sources; item != NULL; item = item->next) {
    struct sr_channel *source = item->data;
    AnalogFeed feed = { source };

    if (source->type == SR_CHANNEL_ANALOG) {
      add_channel (self, source, &feed.channel);
      g_array_append_val (self->analog, feed);
    } else if ((size_t) source->index >= self->archive->unit_size * 8) {
      if (source->enabled && unstored == NULL)
        unstored = source;
    } else if (source->enabled || !any_named) {
      /* A session with no channel switched on does not start. */
      sr_dev_channel_enable (source, TRUE);
      logic_sampler_watch (self->logic, (size_t) source->index, add_channel (self, source, &feed.channel));
    }
  }
  if (unstored != NULL) {
    g_autofree char *shown = names_excerpt (unstored->name);
    import_warn (self->import,
                 _ ("The file holds no samples for the logic channels from “%s” on, so they were left out."),
                 shown);
  }
}

static bool
is_cancelled (const Reader *self)
{
  return g_cancellable_is_cancelled (self->import->cancellable);
}

static bool
take_logic (Reader *self, const struct sr_datafeed_logic *packet)
{
  if (self->logic == NULL || packet->unitsize != self->archive->unit_size)
    return false;

  size_t count = packet->length / packet->unitsize, slice = SLICE_BYTES / packet->unitsize;
  if (logic_sampler_count (self->logic) + count > self->archive->logic_samples)
    return false;
  for (size_t done = 0; done < count; done += slice)
    if (is_cancelled (self)
        || !logic_sampler_feed (self->logic, (const guint8 *) packet->data + done * packet->unitsize,
                                MIN (slice, count - done)))
      return false;
  return true;
}

static bool
take_analog (Reader *self, const struct sr_datafeed_analog *packet)
{
  guint index = 0;

  while (index < self->analog->len
         && g_array_index (self->analog, AnalogFeed, index).source != packet->meaning->channels->data)
    index++;
  if (index == self->analog->len)
    return false;

  AnalogFeed *feed = &g_array_index (self->analog, AnalogFeed, index);
  g_autofree float *values = g_new (float, (size_t) packet->num_samples + 1);
  if (feed->count + packet->num_samples > self->archive->analog_samples[index]
      || sr_analog_to_float (packet, values) != SR_OK)
    return false;
  for (size_t i = 0; i < packet->num_samples; i++, feed->count++)
    if ((i % SLICE_BYTES == 0 && is_cancelled (self))
        || !import_append_value (self->import, feed->channel->trace, sample_time (feed->count, self->archive->rate),
                                 values[i]))
      return false;
  return true;
}

static void
on_packet (G_GNUC_UNUSED const struct sr_dev_inst *device, const struct sr_datafeed_packet *packet, void *data)
{
  Reader *self = data;

  if (self->is_stopped)
    return;
  if (packet->type == SR_DF_LOGIC)
    self->is_stopped = !take_logic (self, packet->payload);
  else if (packet->type == SR_DF_ANALOG)
    self->is_stopped = !take_analog (self, packet->payload);
  if (self->is_stopped)
    sr_session_stop (self->session);
}

static bool
run_session (Reader *self, const char *path)
{
  g_autoptr (GSList) devices = NULL;

  if (sr_session_load (NULL, path, &self->session) != SR_OK
      || sr_session_dev_list (self->session, &devices) != SR_OK || devices == NULL)
    return false;
  add_channels (self, sr_dev_inst_channels_get (devices->data));
  return self->analog->len == self->archive->n_analog && self->import->capture->channels->len > 0
         && sr_session_datafeed_callback_add (self->session, on_packet, self) == SR_OK
         && sr_session_start (self->session) == SR_OK && sr_session_run (self->session) == SR_OK;
}

/* libsigrok runs the thread's main context, so it gets one that holds nothing of the program's. */
static bool
run_session_alone (Reader *self, const char *path)
{
  while (!g_mutex_trylock (&library_lock)) {
    if (is_cancelled (self))
      return false;
    g_usleep (LOCK_POLL_US);
  }

  g_autoptr (GMainContext) context = g_main_context_new ();
  g_main_context_push_thread_default (context);
  sr_log_loglevel_set (SR_LOG_NONE);
  WATCH_FOR_LEAKS (false);
  bool has_run = run_session (self, path);
  WATCH_FOR_LEAKS (true);
  if (self->session != NULL)
    sr_session_destroy (self->session);
  g_main_context_pop_thread_default (context);
  g_mutex_unlock (&library_lock);
  return has_run;
}

static guint64
logic_count (const Reader *self)
{
  return self->logic != NULL ? logic_sampler_count (self->logic) : 0;
}

/* The first analog channel that lacks some of its samples. */
static const AnalogFeed *
find_unfinished (const Reader *self)
{
  for (guint i = 0; i < self->analog->len; i++)
    if (g_array_index (self->analog, AnalogFeed, i).count != self->archive->analog_samples[i])
      return &g_array_index (self->analog, AnalogFeed, i);
  return NULL;
}

static void
mark_unequal_lengths (Reader *self)
{
  const SigrokArchive *archive = self->archive;
  guint64 least = archive->most_samples;

  if (self->logic != NULL && archive->logic_samples < least) {
    least = archive->logic_samples;
    logic_sampler_end_early (self->logic);
  }
  for (size_t i = 0; i < archive->n_analog; i++)
    least = MIN (least, archive->analog_samples[i]);
  if (least < archive->most_samples) {
    g_autofree char *end = quantity_format_time (sample_time (least, archive->rate), 6);
    import_warn (self->import,
                 _ ("Some channels end before the others, at %s, so part of the file may be missing."), end);
  }
}

/* All the logic comes first, and then each analog channel whole. */
static bool
finish (Reader *self, GError **error)
{
  const SigrokArchive *archive = self->archive;
  const AnalogFeed *unfinished = find_unfinished (self);
  bool has_all_logic = logic_count (self) == archive->logic_samples;

  if ((!has_all_logic || unfinished != NULL) && !trace_budget_is_spent (self->import->budget))
    return fail_in_library (error);

  self->import->capture->samplerate = archive->rate;
  self->import->capture->duration = sample_time (archive->most_samples, archive->rate);
  if (has_all_logic)
    mark_unequal_lengths (self);
  else
    import_stop_at (self->import, sample_time (logic_count (self), archive->rate));
  if (unfinished != NULL) {
    g_autofree char *shown = names_excerpt (unfinished->channel->name);
    g_autofree char *end = quantity_format_time (sample_time (unfinished->count, archive->rate), 6);
    import_warn (self->import,
                 _ ("The memory limit was reached, so “%s” ends at %s and any analog channels after it are empty."),
                 shown, end);
  }
  return true;
}

bool
sigrok_read (Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  g_autoptr (SigrokArchive) archive = sigrok_archive_check (import, import->path, error);
  if (archive == NULL)
    return false;

  g_autoptr (LogicSampler) logic =
    archive->unit_size > 0 ? logic_sampler_new (archive->unit_size, archive->rate) : NULL;
  g_autoptr (GArray) analog = g_array_new (FALSE, FALSE, sizeof (AnalogFeed));
  Reader reader = { .import = import, .archive = archive, .logic = logic, .analog = analog };
  bool has_run = run_session_alone (&reader, import->path);

  if (g_cancellable_set_error_if_cancelled (import->cancellable, error))
    return false;
  return has_run ? finish (&reader, error) : fail_in_library (error);
}
