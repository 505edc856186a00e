#include "capture/sigrok/devices.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/sigrok/library.h"

#include <string.h>

enum { POLL_MS = 20, MOST_NUMBER = 99 };

/* A turn with libsigrok, started up. */
typedef struct {
  LibraryTurn *turn;
  struct sr_context *context;
} Visit;

typedef struct {
  const DeviceSink *sink;
  struct sr_session *session;
  GSList *channels;
  guint64 rate;
  bool has_data, is_over;
} Recorder;

static bool
visit_begin (Visit *self, GCancellable *cancellable, GError **error)
{
  self->turn = library_turn_begin (cancellable, error);
  if (self->turn == NULL)
    return false;

  int code = sr_init (&self->context);
  return code == SR_OK
         || FAIL (error, ERROR_UNREADABLE,
                  _ ("libsigrok cannot start (%s). Check that this computer allows the use of USB."),
                  library_complaint (code));
}

static void
visit_end (Visit *self)
{
  g_clear_pointer (&self->context, sr_exit);
  g_clear_pointer (&self->turn, library_turn_end);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Visit, visit_end)

/* Most drivers are for meters, supplies and the like. */
static bool
can_sample (const struct sr_dev_driver *driver)
{
  g_autoptr (GArray) keys = sr_dev_options (driver, NULL, NULL);

  for (guint i = 0; keys != NULL && i < keys->len; i++)
    if (g_array_index (keys, guint32, i) == SR_CONF_LOGIC_ANALYZER
        || g_array_index (keys, guint32, i) == SR_CONF_OSCILLOSCOPE)
      return true;
  return false;
}

static struct sr_dev_driver *
find_driver (const Visit *visit, const char *name, GError **error)
{
  g_autoptr (GPtrArray) known = g_ptr_array_new ();

  for (struct sr_dev_driver **driver = sr_driver_list (visit->context); *driver != NULL; driver++) {
    if (g_ascii_strcasecmp ((*driver)->name, name) == 0)
      return *driver;
    g_ptr_array_add (known, (char *) (*driver)->name);
  }

  g_autofree char *shown = names_excerpt (name),
                  *hint = names_suggest (name, (const char **) known->pdata, known->len);
  g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("libsigrok has no driver “%s”. %s"), shown, hint);
  return NULL;
}

static void
free_option (void *option)
{
  g_variant_unref (((struct sr_config *) option)->data);
  g_free (option);
}

static bool
parse_setting (const char *text, GSList **options, guint64 *number, GError **error)
{
  guint32 key = g_str_has_prefix (text, "conn=")         ? SR_CONF_CONN
                : g_str_has_prefix (text, "serialcomm=") ? SR_CONF_SERIALCOMM
                                                         : 0;

  if (key != 0 && g_utf8_validate (text, -1, NULL)) {
    struct sr_config option = { key, g_variant_ref_sink (g_variant_new_string (strchr (text, '=') + 1)) };
    *options = g_slist_append (*options, g_memdup2 (&option, sizeof option));
    return true;
  }
  g_autofree char *shown = names_excerpt (text);
  return (g_str_has_prefix (text, "number=")
          && g_ascii_string_to_unsigned (strchr (text, '=') + 1, 10, 1, MOST_NUMBER, number, NULL))
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("“%s” is not a setting of a device. Use conn=PORT, serialcomm=SETTINGS or number=N."), shown);
}

static GSList *
scan_driver (const Visit *visit, struct sr_dev_driver *driver, GSList *options)
{
  return sr_driver_init (visit->context, driver) == SR_OK ? sr_driver_scan (driver, options) : NULL;
}

static struct sr_dev_inst *
open_device (const Visit *visit, const char *id, GError **error)
{
  g_auto (GStrv) words = g_strsplit (id, ":", -1);
  struct sr_dev_driver *driver = find_driver (visit, words[0] != NULL ? words[0] : "", error);
  g_autofree char *shown = names_excerpt (id);
  GSList *options = NULL;
  guint64 number = 1;
  bool is_valid = driver != NULL
                  && (can_sample (driver)
                      || FAIL (error, ERROR_WRONG_KIND,
                               _ ("“%s” is not a logic analyser or an oscilloscope. Choose one that is."), shown));

  for (size_t i = 1; is_valid && words[i] != NULL; i++)
    is_valid = parse_setting (words[i], &options, &number, error);
  g_autoptr (GSList) found = is_valid ? scan_driver (visit, driver, options) : NULL;
  g_slist_free_full (options, free_option);
  if (!is_valid)
    return NULL;

  struct sr_dev_inst *device = g_slist_nth_data (found, (guint) number - 1);
  int code = device != NULL ? sr_dev_open (device) : SR_ERR;
  if (device == NULL)
    g_set_error (error, PLATTER_ERROR, ERROR_UNREADABLE,
                 _ ("The device “%s” was not found. Check that it is plugged in, and that you may use it."), shown);
  else if (code != SR_OK)
    g_set_error (error, PLATTER_ERROR, ERROR_UNREADABLE,
                 _ ("Cannot open the device “%s” (%s). Check that its firmware is installed, and that no other "
                    "program is using it."),
                 shown, library_complaint (code));
  return code == SR_OK ? device : NULL;
}

static guint64
current_rate (const struct sr_dev_inst *device)
{
  g_autoptr (GVariant) value = NULL;

  return sr_config_get (sr_dev_inst_driver_get (device), device, NULL, SR_CONF_SAMPLERATE, &value) == SR_OK
           ? g_variant_get_uint64 (value)
           : 0;
}

static int
compare_rates (const void *a, const void *b)
{
  guint64 first = *(const guint64 *) a, second = *(const guint64 *) b;
  return (first > second) - (first < second);
}

/* A range is shown as its ends and the round rates between them. */
static void
list_rates (Device *self, const struct sr_dev_inst *device)
{
  g_autoptr (GVariant) offer = NULL;
  if (sr_config_list (sr_dev_inst_driver_get (device), device, NULL, SR_CONF_SAMPLERATE, &offer) != SR_OK)
    return;

  g_autoptr (GVariant) listed = g_variant_lookup_value (offer, "samplerates", G_VARIANT_TYPE ("at"));
  g_autoptr (GVariant) range = g_variant_lookup_value (offer, "samplerate-steps", G_VARIANT_TYPE ("at"));
  gsize count = 0;
  const guint64 *rates = listed != NULL || range != NULL
                           ? g_variant_get_fixed_array (listed != NULL ? listed : range, &count, sizeof *rates)
                           : NULL;

  self->has_any_rate = listed == NULL && count >= 2;
  g_array_append_vals (self->rates, rates, self->has_any_rate ? 2 : (guint) count);
  for (guint64 decade = 1; self->has_any_rate && decade < MIN (rates[1], G_MAXUINT64 / 10); decade *= 10)
    for (const guint64 *factor = (const guint64[]){ 1, 2, 5, 0 }; *factor != 0; factor++)
      if (decade * *factor > rates[0] && decade * *factor < rates[1])
        g_array_append_vals (self->rates, &(guint64){ decade * *factor }, 1);
  g_array_sort (self->rates, compare_rates);
}

static Device *
describe (const struct sr_dev_inst *device, const char *id)
{
  const char *vendor = sr_dev_inst_vendor_get (device), *model = sr_dev_inst_model_get (device);
  g_autofree char *title = g_strjoin (" ", vendor != NULL ? vendor : "", model != NULL ? model : id, NULL);
  Device *self = g_new (Device, 1);

  *self = (Device){ g_strdup (id), g_utf8_make_valid (g_strstrip (title), -1),
                    g_array_new (FALSE, FALSE, sizeof (DeviceChannel)),
                    g_array_new (FALSE, FALSE, sizeof (guint64)), .rate = current_rate (device) };
  for (const GSList *item = sr_dev_inst_channels_get (device); item != NULL; item = item->next) {
    const struct sr_channel *source = item->data;
    DeviceChannel channel = { g_utf8_make_valid (source->name != NULL ? source->name : "", -1),
                              source->type == SR_CHANNEL_ANALOG, source->enabled != FALSE, source->index };
    g_array_append_val (self->channels, channel);
  }
  list_rates (self, device);
  return self;
}

void
device_free (void *device)
{
  Device *self = device;

  for (guint i = 0; i < self->channels->len; i++)
    g_free (g_array_index (self->channels, DeviceChannel, i).name);
  g_array_unref (self->channels);
  g_array_unref (self->rates);
  g_free (self->id);
  g_free (self->title);
  g_free (self);
}

/* One that will not open is listed all the same, so that recording from it can say why. */
static void
add_found (const Visit *visit, struct sr_dev_driver *driver, GPtrArray *devices)
{
  g_autoptr (GSList) found = scan_driver (visit, driver, NULL);
  guint number = 1;

  for (const GSList *item = found; item != NULL; item = item->next, number++) {
    g_autofree char *id =
      number > 1 ? g_strdup_printf ("%s:number=%u", driver->name, number) : g_strdup (driver->name);
    bool is_open = sr_dev_open (item->data) == SR_OK;
    g_ptr_array_add (devices, describe (item->data, id));
    if (is_open)
      sr_dev_close (item->data);
  }
}

GPtrArray *
devices_scan (const char *id, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) devices = g_ptr_array_new_with_free_func (device_free);
  g_auto (Visit) visit = { 0 };

  if (!visit_begin (&visit, cancellable, error))
    return NULL;
  if (id != NULL) {
    struct sr_dev_inst *device = open_device (&visit, id, error);
    if (device == NULL)
      return NULL;
    g_ptr_array_add (devices, describe (device, id));
    sr_dev_close (device);
    return g_steal_pointer (&devices);
  }
  for (struct sr_dev_driver **driver = sr_driver_list (visit.context); *driver != NULL; driver++) {
    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return NULL;
    if (can_sample (*driver))
      add_found (&visit, *driver, devices);
  }
  return g_steal_pointer (&devices);
}

static void
take_analog (Recorder *self, const struct sr_datafeed_analog *packet)
{
  g_autofree float *values = library_decode (packet);
  size_t n_channels = g_slist_length (packet->meaning->channels), place = 0;

  self->is_over = values == NULL;
  for (const GSList *item = packet->meaning->channels; values != NULL && item != NULL; item = item->next, place++)
    self->sink->take_analog (self->sink->data, (guint) g_slist_index (self->channels, item->data), values + place,
                             n_channels, packet->num_samples);
}

/* Samples after a change of rate would be given wrong times. */
static void
take_settings (Recorder *self, const struct sr_datafeed_meta *packet)
{
  for (const GSList *item = packet->config; item != NULL; item = item->next) {
    const struct sr_config *setting = item->data;
    if (setting->key == SR_CONF_SAMPLERATE && !self->has_data)
      self->rate = g_variant_get_uint64 (setting->data);
    else if (setting->key == SR_CONF_SAMPLERATE)
      self->is_over |= g_variant_get_uint64 (setting->data) != self->rate;
  }
}

static void
on_packet (G_GNUC_UNUSED const struct sr_dev_inst *device, const struct sr_datafeed_packet *packet, void *data)
{
  Recorder *self = data;
  const struct sr_datafeed_logic *logic = packet->payload;

  if (self->is_over)
    return;
  if (packet->type == SR_DF_META)
    take_settings (self, packet->payload);
  else if (packet->type == SR_DF_FRAME_END)
    self->sink->end_frame (self->sink->data);
  else if (packet->type == SR_DF_ANALOG)
    take_analog (self, packet->payload);
  else if (packet->type == SR_DF_LOGIC && logic->unitsize > 0)
    self->sink->take_logic (self->sink->data, logic->data, logic->unitsize, logic->length / logic->unitsize);
  self->has_data |= packet->type == SR_DF_LOGIC || packet->type == SR_DF_ANALOG;
}

static gboolean
on_poll (void *data)
{
  Recorder *self = data;

  if (!self->is_over && !self->sink->has_enough (self->sink->data))
    return G_SOURCE_CONTINUE;
  sr_session_stop (self->session);
  return G_SOURCE_REMOVE;
}

/* The demo device blanks the wrong bits for logic channels that are off, so all of them stay on. */
static bool
set_up (const Device *self, struct sr_dev_inst *device, const bool *chosen, guint64 rate, guint64 count,
        GError **error)
{
  bool is_demo = g_str_equal (sr_dev_inst_driver_get (device)->name, DEVICE_DEMO);
  GSList *channels = sr_dev_inst_channels_get (device);
  int code = SR_OK;

  if (g_slist_length (channels) != self->channels->len)
    return FAIL (error, ERROR_UNREADABLE, _ ("The device is no longer the one that was found. Look for it again."));
  for (guint i = 0; channels != NULL && code == SR_OK; channels = channels->next, i++)
    code = sr_dev_channel_enable (
      channels->data, chosen[i] || (is_demo && !g_array_index (self->channels, DeviceChannel, i).is_analog));
  if (code == SR_OK && rate != current_rate (device))
    code = sr_config_set (device, NULL, SR_CONF_SAMPLERATE, g_variant_new_uint64 (rate));
  if (code == SR_OK && (sr_dev_config_capabilities_list (device, NULL, SR_CONF_LIMIT_SAMPLES) & SR_CONF_SET) != 0)
    code = sr_config_set (device, NULL, SR_CONF_LIMIT_SAMPLES, g_variant_new_uint64 (count));
  return code == SR_OK
         || FAIL (
           error, ERROR_BAD_VALUE,
           _ ("The device refuses these settings (%s). Try fewer channels, another rate or a shorter length."),
           library_complaint (code));
}

static bool
run (Recorder *self, const Visit *visit, struct sr_dev_inst *device, GError **error)
{
  g_autoptr (GSource) poll = g_timeout_source_new (POLL_MS);
  int code = sr_session_new (visit->context, &self->session);

  g_source_set_callback (poll, on_poll, self, NULL);
  g_source_attach (poll, visit->turn);
  if (code == SR_OK)
    code = sr_session_dev_add (self->session, device);
  if (code == SR_OK)
    code = sr_session_datafeed_callback_add (self->session, on_packet, self);
  if (code == SR_OK)
    code = sr_session_start (self->session);
  if (code == SR_OK)
    code = sr_session_run (self->session);
  g_source_destroy (poll);
  return code == SR_OK
         || FAIL (error, ERROR_UNREADABLE,
                  _ ("The device did not record (%s). Try fewer channels or a lower rate, or plug it in again."),
                  library_complaint (code));
}

bool
device_record (const Device *self, const bool *chosen, guint64 *rate, guint64 count, const DeviceSink *sink,
               GCancellable *cancellable, GError **error)
{
  g_auto (Visit) visit = { 0 };
  struct sr_dev_inst *device =
    visit_begin (&visit, cancellable, error) ? open_device (&visit, self->id, error) : NULL;
  if (device == NULL)
    return false;

  bool is_done = set_up (self, device, chosen, *rate, count, error);
  Recorder recorder = { sink, .channels = sr_dev_inst_channels_get (device), .rate = current_rate (device) };

  is_done = is_done && run (&recorder, &visit, device, error);
  if (recorder.rate != 0)
    *rate = recorder.rate;
  sr_dev_close (device);
  g_clear_pointer (&recorder.session, sr_session_destroy);
  return is_done;
}
