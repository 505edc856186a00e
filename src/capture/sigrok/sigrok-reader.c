/* Reads a sigrok session (.sr) through libsigrok. */
#include "capture/sigrok/sampled.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sampler.h"
#include "capture/sigrok/library.h"
#include "capture/sigrok/sigrok-archive.h"

/* A packet holds megabytes, so it is taken in slices, with a look at the cancellable between them. */
enum { SLICE_BYTES = 1 << 16 };

typedef struct {
  const struct sr_channel *source;
  Trace *trace;
  const Channel *channel;
  guint64 count;
} AnalogFeed;

typedef struct {
  Import *import;
  SigrokArchive *archive;
  struct sr_session *session;
  LogicSampler *logic; /* NULL without logic */
  GArray *analog;      /* AnalogFeed, in the archive's order */
  guint64 delivered;   /* bytes */
  bool is_stopped;
  GError *error;
} Reader;

static bool
fail_in_library (GError **error)
{
  return FAIL (error, ERROR_DAMAGED,
               _ ("libsigrok cannot read the whole of this session. Save it again, or export it as VCD."));
}

static Trace *
add_channel (Reader *self, const struct sr_channel *source)
{
  g_autofree char *name = *source->name != '\0' ? g_strdup (source->name) : g_strdup_printf ("%d", source->index);
  return sampled_add_channel (self->import, name, source->type == SR_CHANNEL_LOGIC ? TRACE_LOGIC : TRACE_LINE);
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
      feed.trace = add_channel (self, source);
      feed.channel = self->import->capture->channels->pdata[self->import->capture->channels->len - 1];
      g_array_append_val (self->analog, feed);
    } else if ((size_t) source->index >= self->archive->unit_size * 8) {
      if (source->enabled && unstored == NULL)
        unstored = source;
    } else if (source->enabled || !any_named) {
      /* A session with no channel switched on does not start. */
      sr_dev_channel_enable (source, TRUE);
      logic_sampler_watch (self->logic, (size_t) source->index, add_channel (self, source));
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
check_slice (Reader *self, Strand *strand, const guint8 *bytes, size_t length)
{
  self->delivered += length;
  progress_set (self->import->progress, (double) self->delivered / (double) self->archive->size);
  return !g_cancellable_set_error_if_cancelled (self->import->cancellable, &self->error)
         && strand_check (strand, bytes, length, &self->error);
}

static bool
take_logic (Reader *self, const struct sr_datafeed_logic *packet)
{
  if (self->logic == NULL || packet->unitsize != self->archive->unit_size)
    return false;

  size_t count = packet->length / packet->unitsize, slice = SLICE_BYTES / packet->unitsize;
  for (size_t done = 0; done < count; done += slice) {
    const guint8 *samples = (const guint8 *) packet->data + done * packet->unitsize;
    size_t part = MIN (slice, count - done);
    if (!check_slice (self, &self->archive->logic, samples, part * packet->unitsize)
        || !logic_sampler_feed (self->logic, samples, part))
      return false;
  }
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
  g_autofree float *values = packet->encoding->unitsize == sizeof (float) ? library_decode (packet) : NULL;
  size_t slice = SLICE_BYTES / sizeof (float);
  for (size_t done = 0; values != NULL && done < packet->num_samples; done += slice) {
    size_t part = MIN (slice, packet->num_samples - done);
    if (!check_slice (self, &self->archive->analog[index], (const guint8 *) packet->data + done * sizeof (float),
                      part * sizeof (float))
        || !sampled_append (self->import, &feed->trace, 1, values + done, part, &feed->count))
      return false;
  }
  return values != NULL;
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

static bool
run_session_in_turn (Reader *self)
{
  g_autoptr (LibraryTurn) turn = library_turn_begin (self->import->cancellable, &self->error);
  bool has_run = turn != NULL && run_session (self, self->import->path);

  if (self->session != NULL)
    sr_session_destroy (self->session);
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
    if (g_array_index (self->analog, AnalogFeed, i).count != self->archive->analog[i].samples)
      return &g_array_index (self->analog, AnalogFeed, i);
  return NULL;
}

static void
mark_unequal_lengths (Reader *self)
{
  const SigrokArchive *archive = self->archive;
  guint64 least = archive->most_samples;

  if (self->logic != NULL && archive->logic.samples < least) {
    least = archive->logic.samples;
    logic_sampler_end_early (self->logic);
  }
  for (size_t i = 0; i < archive->n_analog; i++)
    least = MIN (least, archive->analog[i].samples);
  if (least < archive->most_samples) {
    g_autofree char *end = quantity_format_time (sample_time (least, self->import->capture->samplerate), 6);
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
  bool has_all_logic = logic_count (self) == archive->logic.samples;

  if ((!has_all_logic || unfinished != NULL) && !trace_budget_is_spent (self->import->budget))
    return fail_in_library (error);

  if (has_all_logic)
    mark_unequal_lengths (self);
  else
    import_stop_at (self->import, sample_time (logic_count (self), self->import->capture->samplerate));
  if (unfinished != NULL) {
    g_autofree char *shown = names_excerpt (unfinished->channel->name);
    g_autofree char *end =
      quantity_format_time (sample_time (unfinished->count, self->import->capture->samplerate), 6);
    import_warn (self->import,
                 _ ("The memory limit was reached, so “%s” ends at %s and any analog channels after it are empty."),
                 shown, end);
  }
  return true;
}

bool
sigrok_read (Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  g_autoptr (SigrokArchive) archive = sigrok_archive_check (import, error);
  if (archive == NULL)
    return false;

  g_autoptr (LogicSampler) logic =
    archive->unit_size > 0 ? logic_sampler_new (archive->unit_size, import->capture->samplerate) : NULL;
  g_autoptr (GArray) analog = g_array_new (FALSE, FALSE, sizeof (AnalogFeed));
  Reader reader = { .import = import, .archive = archive, .logic = logic, .analog = analog };
  bool has_run = run_session_in_turn (&reader);

  if (reader.error != NULL) {
    g_propagate_error (error, reader.error);
    return false;
  }
  if (!has_run)
    return fail_in_library (error);
  return sigrok_archive_finish (archive, import->cancellable, error) && finish (&reader, error);
}
