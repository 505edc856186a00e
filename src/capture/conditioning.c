#include "capture/conditioning.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/channel-options.h"
#include "capture/glitch.h"
#include "capture/import.h"

#include <string.h>

#define MOST_VOLTS 1e12

typedef struct {
  Capture *capture; /* its channels start as copies that share the source's traces */
  SimTime from, to, glitch;
  bool crops;
  GHashTable *inverted;   /* of Channels */
  GHashTable *changed[2]; /* Trace -> Trace, upright and inverted, so that aliases still share one */
  TraceBudget *budget;    /* of the changed copies */
} Conditioning;

/* Reading the options. */

static void *
copy_channel (const void *data, G_GNUC_UNUSED void *unused)
{
  const Channel *source = data;
  Channel *copy = g_memdup2 (source, sizeof *source);

  copy->name = g_strdup (source->name);
  if (source->kind == CHANNEL_BUS)
    copy->bits = g_ptr_array_copy (source->bits, copy_channel, NULL);
  else
    trace_ref (copy->trace);
  return copy;
}

static void
set_volts (Channel *channel, ImportKey key, double volts)
{
  *(key == IMPORT_THRESHOLD ? &channel->has_threshold : &channel->has_hysteresis) = true;
  *(key == IMPORT_THRESHOLD ? &channel->threshold : &channel->hysteresis) = volts;
}

static bool
set_volts_of_all (Capture *capture, ImportKey key, double volts, GError **error)
{
  bool has_analog = false;

  for (guint i = 0; i < capture->channels->len; i++) {
    Channel *channel = capture->channels->pdata[i];
    if (channel->kind != CHANNEL_ANALOG)
      continue;
    has_analog = true;
    if (!(key == IMPORT_THRESHOLD ? channel->has_threshold : channel->has_hysteresis))
      set_volts (channel, key, volts);
  }
  return has_analog || FAIL (error, ERROR_BAD_VALUE, _ ("The capture has no analog channel. Leave this out."));
}

/* "VOLTS" for the channels that no item names, or "NAME=VOLTS". */
static bool
read_volts_item (Capture *capture, ImportKey key, char *item, GError **error)
{
  char *equals = strrchr (item, '=');
  double volts;

  if (!quantity_parse (equals != NULL ? equals + 1 : item, UNIT_VOLT, &volts, error)
      || !quantity_check_range (volts, UNIT_VOLT, key == IMPORT_THRESHOLD ? -MOST_VOLTS : 0, MOST_VOLTS, error))
    return false;
  if (equals == NULL)
    return set_volts_of_all (capture, key, volts, error);

  *equals = '\0';
  Channel *channel = (Channel *) capture_find_channel (capture, g_strchomp (item), error);
  if (channel == NULL)
    return false;
  if (channel->kind != CHANNEL_ANALOG) {
    g_autofree char *shown = names_excerpt (channel->name);
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is logic already. Name an analog channel."), shown);
  }
  set_volts (channel, key, volts);
  return true;
}

static bool
read_volts (Conditioning *self, ImportKey key, GError **error)
{
  g_auto (GStrv) items = channel_options_split (&self->capture->options, key);

  for (char **item = items; *item != NULL; item++)
    if (!read_volts_item (self->capture, key, *item, error))
      return FAIL_IN (error, "%s", import_keys[key].name);
  return true;
}

static bool
read_inverted (Conditioning *self, GError **error)
{
  g_auto (GStrv) names = channel_options_split (&self->capture->options, IMPORT_INVERT);
  const GPtrArray *channels = self->capture->channels;

  for (char **name = names; *name != NULL; name++) {
    if (g_str_equal (*name, "*")) {
      for (guint i = 0; i < channels->len; i++)
        g_hash_table_add (self->inverted, channels->pdata[i]);
      continue;
    }
    const Channel *channel = capture_find_channel (self->capture, *name, error);
    if (channel == NULL)
      return FAIL_IN (error, "%s", import_keys[IMPORT_INVERT].name);
    g_hash_table_add (self->inverted, (void *) channel);
  }
  return true;
}

static bool
read_times (Conditioning *self, SimTime duration, GError **error)
{
  const ImportOptions *options = &self->capture->options;
  double to = import_options_number (options, IMPORT_CROP_TO, -1);

  self->glitch = time_from_seconds (import_options_number (options, IMPORT_GLITCH, 0));
  self->from = time_from_seconds (import_options_number (options, IMPORT_CROP_FROM, 0));
  self->to = to < 0 ? duration : MIN (time_from_seconds (to), duration);
  self->crops = self->from > 0 || self->to < duration;
  if (!self->crops || self->from < self->to)
    return true;

  g_autofree char *from = quantity_format_time (self->from, 6), *end = quantity_format_time (self->to, 6);
  return FAIL (error, ERROR_BAD_VALUE,
               _ ("Cropping from %s leaves nothing, as the capture then ends at %s. Widen “crop-from” and "
                  "“crop-to”, which count from the capture’s start."),
               from, end);
}

/* Changing the traces. */

static Trace *
cut_logic (const Conditioning *self, const Trace *source, bool inverts)
{
  Trace *trace = trace_new (TRACE_LOGIC, UNIT_NONE, self->budget);
  size_t first = trace_count_until (source, self->from);
  TraceIter iter;

  for (trace_iter_init (&iter, source, first - (first > 0)); trace_iter_next (&iter) && iter.time <= self->to;)
    trace_append_level (trace, MAX (iter.time - self->from, 0),
                        inverts && level_is_known (iter.level) ? level_of (iter.level == LEVEL_LOW) : iter.level);
  return trace;
}

/* Adding zero turns the negative of 0 V back into 0 V. */
static void
append_volts (Trace *trace, SimTime time, double volts, bool inverts)
{
  trace_append_value (trace, time, (inverts ? -volts : volts) + 0.0);
}

static Trace *
cut_analog (const Conditioning *self, const Trace *source, bool inverts)
{
  Trace *trace = trace_new (trace_kind (source), trace_unit (source), self->budget);
  size_t first = trace_count_until (source, self->from), end = trace_count_until (source, self->to);
  TraceIter iter;

  if (first > 0)
    append_volts (trace, 0, trace_value_at (source, self->from), inverts);
  for (trace_iter_init (&iter, source, first); trace_iter_next (&iter) && iter.time <= self->to;)
    append_volts (trace, iter.time - self->from, iter.value, inverts);
  if (trace_kind (source) == TRACE_LINE && end > 0 && end < trace_length (source)
      && trace_time (source, end - 1) < self->to)
    append_volts (trace, self->to - self->from, trace_value_at (source, self->to), inverts);
  return trace;
}

static Trace *
change_trace (const Conditioning *self, Trace *source, bool inverts)
{
  bool is_logic = trace_kind (source) == TRACE_LOGIC;
  g_autoptr (Trace) clean = is_logic ? glitch_filter (source, self->glitch, self->budget) : trace_ref (source);

  if (!inverts && !self->crops)
    return g_steal_pointer (&clean);
  return (is_logic ? cut_logic : cut_analog) (self, clean, inverts);
}

static bool
change_channels (Conditioning *self, const GPtrArray *channels, bool inverts_all, GCancellable *cancellable,
                 GError **error)
{
  for (guint i = 0; i < channels->len; i++) {
    Channel *channel = channels->pdata[i];
    bool inverts = inverts_all || g_hash_table_contains (self->inverted, channel);

    if (g_cancellable_set_error_if_cancelled (cancellable, error))
      return false;
    if (channel->kind == CHANNEL_BUS) {
      if (!change_channels (self, channel->bits, inverts, cancellable, error))
        return false;
      continue;
    }
    g_autoptr (Trace) source = channel->trace;
    if (!g_hash_table_contains (self->changed[inverts], source))
      g_hash_table_insert (self->changed[inverts], source, change_trace (self, source, inverts));
    channel->trace = trace_ref (g_hash_table_lookup (self->changed[inverts], source));
    channel->glitch = self->glitch;
    if (trace_budget_is_spent (self->budget)) {
      g_autofree char *limit = g_format_size_full (trace_budget_limit (self->budget), G_FORMAT_SIZE_IEC_UNITS);
      return FAIL (error, ERROR_LIMIT,
                   _ ("The changed copy of the capture is over the memory limit of %s. Crop it to a shorter time."),
                   limit);
    }
  }
  return true;
}

static Capture *
copy_capture (const Capture *source, const ImportOptions *options)
{
  Capture *copy = capture_new (source->path, options);

  copy->format = source->format;
  copy->samplerate = source->samplerate;
  g_ptr_array_extend (copy->channels, source->channels, copy_channel, NULL);
  for (guint i = 0; i < source->warnings->len; i++)
    g_ptr_array_add (copy->warnings, g_strdup (source->warnings->pdata[i]));
  return copy;
}

Capture *
capture_condition (Capture *source, const ImportOptions *options, GCancellable *cancellable, GError **error)
{
  if (!import_options_have_changes (options))
    return capture_ref (source);

  g_autoptr (Capture) capture = copy_capture (source, options);
  g_autoptr (GHashTable) inverted = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) upright_traces = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) trace_unref);
  g_autoptr (GHashTable) inverted_traces = g_hash_table_new_similar (upright_traces);
  g_autoptr (TraceBudget) budget = trace_budget_new (0);
  Conditioning self = { capture, .inverted = inverted, .changed = { upright_traces, inverted_traces }, budget };

  if (read_times (&self, source->duration, error) && read_volts (&self, IMPORT_THRESHOLD, error)
      && read_volts (&self, IMPORT_HYSTERESIS, error) && read_inverted (&self, error)
      && change_channels (&self, capture->channels, false, cancellable, error)) {
    capture->duration = self.to - self.from;
    return g_steal_pointer (&capture);
  }

  g_autofree char *name = g_filename_display_name (source->path);
  error_add_place (error, "%s", name);
  return NULL;
}
