#include "capture/sigrok/raw-feed.h"

#include "base/i18n.h"
#include "capture/sampler.h"
#include "capture/sigrok/library.h"
#include "capture/sigrok/sampled.h"

#include <string.h>

/* An input module cannot be stopped, so it is sent a little at a time. */
enum { SEND_SIZE = 1 << 18 };

typedef struct {
  Import *import;
  const RawLayout *layout;
  size_t sample_size; /* of all channels, in the file */
  guint64 count, done;
  Trace **traces;
  LogicSampler *logic; /* NULL for analog */
  bool is_stopped;
} Feed;

/* "s16le" is libsigrok's "S16_LE", and "f32be" its "FLOAT_BE". */
static char *
name_for_library (const char *type)
{
  size_t size = raw_type_size (type);
  const char *order = size == 1 ? "" : g_str_has_suffix (type, "be") ? "_BE" : "_LE";

  if (*type == 'f')
    return g_strconcat (size == sizeof (float) ? "FLOAT" : "FLOAT64", order, NULL);
  return g_strdup_printf ("%c%zu%s", g_ascii_toupper (*type), size * 8, order);
}

static const struct sr_input_module *
find_module (const RawLayout *layout)
{
  return sr_input_find ((char *) (layout->type != NULL ? "raw_analog" : "binary"));
}

static struct sr_input *
input_new (const RawLayout *layout)
{
  g_autoptr (GHashTable) options =
    g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_variant_unref);

  g_hash_table_insert (options, (char *) "numchannels",
                       g_variant_ref_sink (g_variant_new_int32 ((gint32) layout->n_channels)));
  if (layout->type != NULL)
    g_hash_table_insert (options, (char *) "format",
                         g_variant_ref_sink (g_variant_new_take_string (name_for_library (layout->type))));
  return find_module (layout) != NULL ? sr_input_new (find_module (layout), options) : NULL;
}

/* raw_analog frees its table of defaults but goes on pointing to it, so that a second file would use freed memory.
 * With the pointers cleared, it makes the table afresh. */
static void
input_free (struct sr_input *input, const RawLayout *layout)
{
  g_autofree const struct sr_option **options =
    layout->type != NULL ? sr_input_options_get (find_module (layout)) : NULL;

  sr_input_free (input);
  for (size_t i = 0; options != NULL && options[i] != NULL; i++) {
    ((struct sr_option *) options[i])->def = NULL;
    ((struct sr_option *) options[i])->values = NULL;
  }
}

static bool
take_logic (Feed *self, const struct sr_datafeed_logic *packet)
{
  bool is_taken = packet->unitsize == self->sample_size
                  && logic_sampler_feed (self->logic, packet->data, packet->length / packet->unitsize);

  self->done = logic_sampler_count (self->logic);
  return is_taken;
}

static bool
take_analog (Feed *self, const struct sr_datafeed_analog *packet)
{
  g_autofree float *values = library_decode (packet);

  return values != NULL && g_slist_length (packet->meaning->channels) == self->layout->n_channels
         && sampled_append (self->import, self->traces, self->layout->n_channels, values, packet->num_samples,
                            &self->done);
}

static void
on_packet (G_GNUC_UNUSED const struct sr_dev_inst *device, const struct sr_datafeed_packet *packet, void *data)
{
  Feed *self = data;

  if (!self->is_stopped && packet->type == SR_DF_LOGIC)
    self->is_stopped = !take_logic (self, packet->payload);
  else if (!self->is_stopped && packet->type == SR_DF_ANALOG)
    self->is_stopped = !take_analog (self, packet->payload);
}

/* Makes the file's values what their type says, in place. */
static void
widen (const RawLayout *layout, GString *block)
{
  size_t size = raw_type_size (layout->type), stored = layout->stored_size, count = block->len / stored;
  bool is_big_endian = g_str_has_suffix (layout->type, "be");

  g_string_set_size (block, count * size);
  guint8 *bytes = (guint8 *) block->str;
  for (size_t i = count; stored < size && i-- > 0;) {
    memmove (bytes + i * size + (is_big_endian ? 0 : size - stored), bytes + i * stored, stored);
    memset (bytes + i * size + (is_big_endian ? stored : 0), 0, size - stored);
  }
  for (size_t i = 0; layout->has_offset && i < count; i++)
    bytes[i * size + (is_big_endian ? 0 : size - 1)] ^= 0x80;
}

/* The first send only makes the device. */
static void
send_all (Feed *self, FILE *stream, struct sr_input *input, struct sr_session *session)
{
  g_autoptr (GString) block = g_string_new (NULL);

  if (sr_session_datafeed_callback_add (session, on_packet, self) != SR_OK || sr_input_send (input, block) != SR_OK
      || sr_session_dev_add (session, sr_input_dev_inst_get (input)) != SR_OK)
    return;
  for (guint64 sent = 0, count; sent < self->count; sent += count) {
    count = MIN (SEND_SIZE / self->sample_size, self->count - sent);
    g_string_set_size (block, count * self->sample_size);
    if (self->is_stopped || g_cancellable_is_cancelled (self->import->cancellable)
        || fread (block->str, 1, block->len, stream) != block->len)
      return;
    if (self->layout->type != NULL)
      widen (self->layout, block);
    if (sr_input_send (input, block) != SR_OK)
      return;
    progress_set (self->import->progress, (double) (sent + count) / (double) self->count);
  }
  sr_input_end (input);
}

static bool
run (Feed *self, FILE *stream, GError **error)
{
  g_autoptr (LibraryTurn) turn = library_turn_begin (self->import->cancellable, error);
  if (turn == NULL)
    return false;

  struct sr_input *input = input_new (self->layout);
  struct sr_session *session = NULL;

  if (input != NULL && sr_session_new (NULL, &session) == SR_OK) {
    send_all (self, stream, input, session);
    sr_session_destroy (session);
  }
  if (input != NULL)
    input_free (input, self->layout);
  return !g_cancellable_set_error_if_cancelled (self->import->cancellable, error);
}

static void
add_channels (Feed *self)
{
  for (size_t i = 0; i < self->layout->n_channels; i++) {
    g_autofree char *name = self->logic != NULL ? g_strdup_printf ("D%zu", i) : g_strdup_printf ("CH%zu", i + 1);
    self->traces[i] = sampled_add_channel (self->import, name, self->logic != NULL ? TRACE_LOGIC : TRACE_LINE);
    if (self->logic != NULL)
      logic_sampler_watch (self->logic, i, self->traces[i]);
  }
}

bool
raw_feed (Import *import, FILE *stream, const RawLayout *layout, GError **error)
{
  size_t sample_size =
    layout->type != NULL ? layout->stored_size * layout->n_channels : (layout->n_channels + 7) / 8;
  if (!sampled_set_length (import, layout->rate, layout->size / sample_size, error))
    return false;

  guint64 rate = import->capture->samplerate;
  g_autoptr (LogicSampler) logic = layout->type == NULL ? logic_sampler_new (sample_size, rate) : NULL;
  g_autofree Trace **traces = g_new (Trace *, layout->n_channels);
  Feed feed = { import, layout, sample_size, layout->size / sample_size, .traces = traces, .logic = logic };

  add_channels (&feed);
  if (!run (&feed, stream, error))
    return false;
  if (feed.done != feed.count && !trace_budget_is_spent (import->budget))
    return FAIL (error, ERROR_UNREADABLE, _ ("Not all of the samples could be read. Copy the file again."));
  if (feed.done != feed.count)
    import_stop_at (import, sample_time (feed.done, rate));
  else if (layout->size % sample_size != 0)
    import_warn (import, _ ("The last sample is incomplete and was left out. The file may be cut short, or have "
                            "other channels or numbers than it was read with."));
  return true;
}
