#include "capture/import.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/unique-names.h"

#include <string.h>

static char *
name_in_utf8 (const char *name)
{
  if (g_utf8_validate (name, -1, NULL))
    return g_strdup (name);
  char *converted = g_convert (name, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  return converted != NULL ? converted : g_utf8_make_valid (name, -1);
}

static Channel *
channel_new (const char *name, Trace *trace)
{
  Channel *self = g_new0 (Channel, 1);

  self->name = name_in_utf8 (name);
  if (trace == NULL) {
    self->kind = CHANNEL_BUS;
    self->bits = g_ptr_array_new_with_free_func (channel_free);
  } else {
    self->kind = trace_kind (trace) == TRACE_LOGIC ? CHANNEL_LOGIC : CHANNEL_ANALOG;
    self->trace = trace_ref (trace);
  }
  return self;
}

void
channel_free (void *channel)
{
  Channel *self = channel;

  g_free (self->name);
  g_clear_pointer (&self->trace, trace_unref);
  g_clear_pointer (&self->bits, g_ptr_array_unref);
  g_free (self);
}

Channel *
import_add_channel (Import *self, const char *name, Trace *trace)
{
  Channel *channel = channel_new (name, trace);

  g_ptr_array_add (self->capture->channels, channel);
  return channel;
}

void
import_add_bit (Channel *bus, gint64 number, Trace *trace)
{
  g_autofree char *name = g_strdup_printf ("%s[%" G_GINT64_FORMAT "]", bus->name, number);
  g_ptr_array_add (bus->bits, channel_new (name, trace));
}

bool
import_append_value (Import *self, Trace *trace, SimTime time, double value)
{
  if (isfinite (value))
    return trace_append_value (trace, time, value);
  self->skipped_value = true;
  return true;
}

void
import_warn (Import *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_ptr_array_add (self->capture->warnings, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

void
import_stop_at (Import *self, SimTime time)
{
  g_autofree char *limit = g_format_size_full (trace_budget_limit (self->budget), G_FORMAT_SIZE_IEC_UNITS);
  g_autofree char *length = quantity_format_time (time, 6);

  self->capture->duration = time;
  import_warn (self, _ ("The capture needs more than the memory limit of %s, so only its first %s was read."),
               limit, length);
}

static void
rename_channel (Channel *channel, const char *name)
{
  for (guint i = 0; channel->bits != NULL && i < channel->bits->len; i++) {
    Channel *bit = channel->bits->pdata[i];
    g_autofree char *old_name = bit->name;
    bit->name = g_strconcat (name, strrchr (old_name, '['), NULL);
  }
  g_free (channel->name);
  channel->name = g_strdup (name);
}

static void
rename_repeats (Import *self)
{
  GPtrArray *channels = self->capture->channels;
  g_autoptr (UniqueNames) names = unique_names_new ();
  g_autoptr (GPtrArray) repeats = g_ptr_array_new ();

  for (guint i = 0; i < channels->len; i++)
    if (!unique_names_claim (names, ((Channel *) channels->pdata[i])->name))
      g_ptr_array_add (repeats, channels->pdata[i]);
  for (guint i = 0; i < repeats->len; i++) {
    Channel *channel = repeats->pdata[i];
    const char *name = unique_names_make (names, channel->name);
    if (i == 0) {
      g_autofree char *shown = names_excerpt (channel->name);
      import_warn (self, _ ("Channels that repeat a name, such as “%s”, have a number added to it."), shown);
    }
    rename_channel (channel, name);
  }
}

void
import_finish (Import *self)
{
  rename_repeats (self);
  for (ImportKey key = 0; key < FIRST_IMPORT_CHANGE; key++)
    if (self->passed_over[key] && import_options_text (self->options, key) != NULL)
      import_warn (self, _ ("“%s” was not used, as the file itself settles that."), import_keys[key].name);
  if (self->skipped_value)
    import_warn (self, _ ("Some analog values are infinite or not numbers, and were left out."));
}
