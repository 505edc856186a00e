#include "capture/sigrok/acquisition.h"

#include "base/files.h"
#include "base/i18n.h"
#include "base/names.h"
#include "capture/sampler.h"
#include "capture/sigrok/session-file.h"

#include <errno.h>
#include <glib/gstdio.h>

/* The samples of one strand, as they came. They are packed only afterwards, as a device will not wait. */
typedef struct {
  FILE *file; /* NULL if the strand has no channel */
  size_t sample_size;
  guint64 count;
  bool is_closed;
} Spool;

typedef struct {
  const Acquisition *request;
  guint64 wanted;
  bool *chosen;
  size_t *strand_of; /* for each analog channel of the device that was chosen */
  GArray *spools;    /* in the order of the strands */
  GArray *bits;      /* where each chosen logic channel lies in the device's samples */
  GPtrArray *logic_names, *analog_names;
  int fault; /* an errno */
} Job;

static const DeviceChannel *
channel_at (const Device *device, guint index)
{
  return &g_array_index (device->channels, DeviceChannel, index);
}

static guint64
rate_of (const Acquisition *self)
{
  return self->rate != 0 ? self->rate : self->device->rate;
}

guint64
acquisition_count (const Acquisition *self)
{
  return (guint64) CLAMP (round (time_to_seconds (self->length) * (double) rate_of (self)), 0, 1e18);
}

static bool *
choose_channels (const Acquisition *self, GError **error)
{
  guint n_channels = self->device->channels->len;
  g_autofree bool *chosen = g_new (bool, n_channels + 1);
  g_autofree const char **names = g_new0 (const char *, n_channels + 1);

  for (guint i = 0; i < n_channels; i++) {
    names[i] = channel_at (self->device, i)->name;
    chosen[i] = self->channels == NULL && channel_at (self->device, i)->is_usual;
  }
  for (const char *const *name = self->channels; name != NULL && *name != NULL; name++) {
    int index;
    if (!names_choose (*name, names, &index, error)) {
      error_add_place (error, "%s", _ ("Channels"));
      return NULL;
    }
    chosen[index] = true;
  }
  return g_steal_pointer (&chosen);
}

static bool
check_rate (const Acquisition *self, GError **error)
{
  const GArray *rates = self->device->rates;
  guint64 rate = rate_of (self), nearest = 0;

  if (rate == 0)
    return FAIL (error, ERROR_NO_RATE, _ ("The device has no sample rate of its own. Give one."));
  for (guint i = 0; i < rates->len; i++)
    if (i == 0
        || fabs ((double) g_array_index (rates, guint64, i) - (double) rate)
             < fabs ((double) nearest - (double) rate))
      nearest = g_array_index (rates, guint64, i);
  if (rates->len == 0 || nearest == rate || rate == self->device->rate
      || (self->device->has_any_rate && rate > g_array_index (rates, guint64, 0)
          && rate < g_array_index (rates, guint64, rates->len - 1)))
    return true;

  g_autofree char *asked = quantity_format ((double) rate, UNIT_HERTZ, 9),
                  *offered = quantity_format ((double) nearest, UNIT_HERTZ, 9);
  return FAIL (error, ERROR_BAD_VALUE, _ ("The device cannot sample at %s. Its nearest rate is %s."), asked,
               offered);
}

static bool
check_size (const Acquisition *self, const bool *chosen, GError **error)
{
  size_t n_logic = 0, n_analog = 0;

  for (guint i = 0; i < self->device->channels->len; i++)
    *(channel_at (self->device, i)->is_analog ? &n_analog : &n_logic) += chosen[i];
  if (n_logic + n_analog == 0)
    return FAIL (error, ERROR_USAGE, _ ("No channel is chosen. Choose at least one."));
  if (acquisition_count (self) == 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("That length holds no sample at this rate. Make it longer."));
  return (double) acquisition_count (self) * (double) (session_unit_size (n_logic) + n_analog * sizeof (float))
           <= SESSION_MOST_GIGABYTES * 1e9
         || FAIL (error, ERROR_LIMIT,
                  _ ("The samples would be over the limit of %d GB. Choose a lower rate, a shorter length or fewer "
                     "channels."),
                  SESSION_MOST_GIGABYTES);
}

bool
acquisition_check (const Acquisition *self, GError **error)
{
  g_autofree bool *chosen = choose_channels (self, error);
  g_autofree char *name = g_filename_display_name (self->path), *lower = g_ascii_strdown (self->path, -1);

  return chosen != NULL && check_rate (self, error) && check_size (self, chosen, error)
         && (g_str_has_suffix (lower, ".sr")
             || FAIL (error, ERROR_USAGE, _ ("A live capture is saved as a sigrok session, so end “%s” in .sr."),
                      name))
         && files_check_writable (self->path, error);
}

static Spool *
spool_at (const Job *self, size_t strand)
{
  return &g_array_index (self->spools, Spool, strand);
}

static void
spool_open (Job *self, Spool *spool)
{
  g_autofree char *path = g_build_filename (g_get_tmp_dir (), "platterscope-XXXXXX", NULL);
  int descriptor = g_mkstemp (path);

  spool->file = descriptor >= 0 ? fdopen (descriptor, "w+b") : NULL;
  if (spool->file == NULL)
    self->fault = errno;
  if (descriptor >= 0)
    g_unlink (path);
}

static void
job_init (Job *self, const Acquisition *request)
{
  const Device *device = request->device;

  *self = (Job){ request,
                 acquisition_count (request),
                 choose_channels (request, NULL),
                 g_new0 (size_t, device->channels->len),
                 g_array_new (FALSE, TRUE, sizeof (Spool)),
                 g_array_new (FALSE, FALSE, sizeof (int)),
                 g_ptr_array_new (),
                 g_ptr_array_new () };
  g_array_set_size (self->spools, STRAND_FIRST_ANALOG);
  for (guint i = 0; i < device->channels->len; i++) {
    const DeviceChannel *channel = channel_at (device, i);
    if (!self->chosen[i])
      continue;
    g_ptr_array_add (channel->is_analog ? self->analog_names : self->logic_names, channel->name);
    if (channel->is_analog) {
      self->strand_of[i] = self->spools->len;
      spool_open (self, spool_at (self, g_array_set_size (self->spools, self->spools->len + 1)->len - 1));
    } else {
      g_array_append_val (self->bits, channel->index);
    }
  }
  if (self->bits->len > 0)
    spool_open (self, spool_at (self, STRAND_LOGIC));
}

static void
job_clear (Job *self)
{
  for (guint i = 0; i < self->spools->len; i++)
    g_clear_pointer (&spool_at (self, i)->file, fclose);
  g_array_unref (self->spools);
  g_array_unref (self->bits);
  g_ptr_array_unref (self->logic_names);
  g_ptr_array_unref (self->analog_names);
  g_free (self->strand_of);
  g_free (self->chosen);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

/* The samples that every channel has. */
static guint64
count_whole (const Job *self)
{
  guint64 count = self->wanted;

  for (guint i = 0; i < self->spools->len; i++)
    if (spool_at (self, i)->file != NULL)
      count = MIN (count, spool_at (self, i)->count);
  return count;
}

static void
spool_add (Job *self, Spool *spool, const void *samples, size_t sample_size, size_t count)
{
  spool->is_closed |= spool->count > 0 && sample_size != spool->sample_size;
  if (spool->file == NULL || spool->is_closed)
    return;
  count = MIN (count, self->wanted - spool->count);
  if (fwrite (samples, sample_size, count, spool->file) != count)
    self->fault = errno;
  spool->sample_size = sample_size;
  spool->count += count;
  spool->is_closed = spool->count == self->wanted;
  progress_set (self->request->progress, (double) count_whole (self) / (double) self->wanted);
}

static void
take_logic (void *job, const guint8 *samples, size_t unit_size, size_t count)
{
  spool_add (job, spool_at (job, STRAND_LOGIC), samples, unit_size, count);
}

static void
take_analog (void *job, guint channel, const float *values, size_t stride, size_t count)
{
  Job *self = job;
  if (channel >= self->request->device->channels->len || self->strand_of[channel] == 0)
    return;

  g_autofree float *own = g_new (float, count + 1);
  for (size_t i = 0; i < count; i++)
    own[i] = values[i * stride];
  spool_add (self, spool_at (self, self->strand_of[channel]), own, sizeof (float), count);
}

/* Each channel keeps only its first frame. Some oscilloscopes send a frame for each channel. */
static void
end_frame (void *job)
{
  for (guint i = 0; i < ((Job *) job)->spools->len; i++)
    spool_at (job, i)->is_closed |= spool_at (job, i)->count > 0;
}

static bool
is_stopped (const Acquisition *request)
{
  return request->stop != NULL && atomic_load (request->stop);
}

static bool
has_enough (void *job)
{
  const Job *self = job;
  bool is_waiting = false;

  for (guint i = 0; i < self->spools->len; i++)
    is_waiting |= spool_at (self, i)->file != NULL && !spool_at (self, i)->is_closed;
  return !is_waiting || self->fault != 0 || is_stopped (self->request)
         || g_cancellable_is_cancelled (self->request->cancellable);
}

static bool
fail_spool (int code, GError **error)
{
  g_autofree char *folder = g_filename_display_name (g_get_tmp_dir ());
  return FAIL (error, ERROR_UNWRITABLE, _ ("Cannot keep the samples in “%s”: %s. Make room there, or record less."),
               folder, g_strerror (code));
}

/* Moves the chosen channels together, a byte of the device's at a time. */
static void
gather_bits (const Job *self, const guint8 *raw, size_t raw_size, size_t count, guint8 *samples)
{
  size_t unit_size = session_unit_size (self->bits->len);

  memset (samples, 0, count * unit_size);
  for (size_t to = 0; to < unit_size; to++)
    for (size_t from = 0; from < raw_size; from++) {
      guint8 moved[256] = { 0 };
      for (size_t channel = to * 8; channel < MIN (to * 8 + 8, self->bits->len); channel++) {
        size_t bit = (size_t) g_array_index (self->bits, int, channel);
        for (size_t value = 0; bit / 8 == from && value < sizeof moved; value++)
          moved[value] |= (guint8) ((value >> bit % 8 & 1) << channel % 8);
      }
      for (size_t i = 0; i < count; i++)
        samples[i * unit_size + to] |= moved[raw[i * raw_size + from]];
    }
}

static bool
fill (void *job, size_t strand, guint64 first, size_t count, void *samples, GError **error)
{
  const Job *self = job;
  const Spool *spool = spool_at (self, strand);
  g_autofree guint8 *raw = strand == STRAND_LOGIC ? g_malloc_n (count, spool->sample_size) : NULL;

  if (g_cancellable_set_error_if_cancelled (self->request->cancellable, error))
    return false;
  if (fseeko (spool->file, (off_t) (first * spool->sample_size), SEEK_SET) != 0
      || fread (raw != NULL ? raw : samples, spool->sample_size, count, spool->file) != count)
    return fail_spool (errno, error);
  if (raw != NULL)
    gather_bits (self, raw, spool->sample_size, count, samples);
  return true;
}

static bool
check_delivery (const Job *self, GError **error)
{
  if (g_cancellable_set_error_if_cancelled (self->request->cancellable, error))
    return false;
  if (self->fault != 0)
    return fail_spool (self->fault, error);
  if (count_whole (self) == 0)
    return FAIL (
      error, ERROR_EMPTY, "%s",
      is_stopped (self->request)
        ? _ ("The capture was stopped before any sample came, so nothing was saved.")
        : _ ("The device sent no samples, or none for some of the channels. Try fewer channels or a lower rate."));
  for (guint i = 0; i < self->bits->len; i++)
    if ((size_t) g_array_index (self->bits, int, i) >= spool_at (self, STRAND_LOGIC)->sample_size * 8)
      return FAIL (error, ERROR_EMPTY, _ ("The device sent no samples for “%s”. Leave it out, or lower the rate."),
                   (const char *) self->logic_names->pdata[i]);
  return true;
}

static char *
describe_shortfall (const Acquisition *self, const Acquired *result)
{
  g_autofree char *duration = quantity_format_time (result->duration, 6),
                  *length = quantity_format_time (self->length, 6);
  g_autofree char *rate = quantity_format ((double) result->rate, UNIT_HERTZ, 9);

  if (result->rate != rate_of (self))
    return g_strdup_printf (_ ("The device chose to sample at %s instead, and gave %s."), rate, duration);
  if (result->count < acquisition_count (self) && !is_stopped (self))
    return g_strdup_printf (
      _ ("The device stopped after %s of %s. Its memory may be full, or the rate too high for its connection."),
      duration, length);
  return NULL;
}

bool
acquisition_run (const Acquisition *self, Acquired *result, GError **error)
{
  if (!acquisition_check (self, error))
    return false;

  g_auto (Job) job;
  DeviceSink sink = { take_logic, take_analog, end_frame, has_enough, &job };
  guint64 rate = rate_of (self);

  job_init (&job, self);
  if (job.fault != 0)
    return fail_spool (job.fault, error);
  if (!device_record (self->device, job.chosen, &rate, job.wanted, &sink, self->cancellable, error)
      || !check_delivery (&job, error))
    return false;

  SessionContent content = { rate, count_whole (&job), job.logic_names, job.analog_names, fill, &job };
  progress_set (self->progress, 1);
  if (!files_replace (self->path, session_file_write, &content, error))
    return false;
  *result = (Acquired){ rate, content.count, sample_time (content.count, rate) };
  result->warning = describe_shortfall (self, result);
  return true;
}

void
acquired_clear (Acquired *self)
{
  g_clear_pointer (&self->warning, g_free);
}
