#include "lab/convert.h"

#include "base/files.h"
#include "capture/export.h"

static void
clear_signal (void *signal)
{
  trace_unref ((Trace *) ((ExportSignal *) signal)->trace);
}

static void
add_channel (GArray *signals, const Channel *channel, bool as_logic)
{
  if (channel->kind != CHANNEL_BUS) {
    ExportSignal signal = { channel->name, as_logic ? channel_as_logic (channel) : trace_ref (channel->trace) };
    g_array_append_val (signals, signal);
    return;
  }
  for (guint i = 0; i < channel->bits->len; i++)
    add_channel (signals, channel->bits->pdata[i], false);
  g_array_index (signals, ExportSignal, signals->len - channel->bits->len).bus_width = channel->bits->len;
}

bool
convert_capture (const Capture *capture, const Conversion *conversion, const char *path, GPtrArray *warnings,
                 GError **error)
{
  g_autoptr (GArray) signals = g_array_new (FALSE, FALSE, sizeof (ExportSignal));

  g_array_set_clear_func (signals, clear_signal);
  for (guint i = 0; conversion->channels == NULL && i < capture->channels->len; i++)
    add_channel (signals, capture->channels->pdata[i], conversion->as_logic);
  for (const char *const *name = conversion->channels; name != NULL && *name != NULL; name++) {
    const Channel *channel = capture_find_channel (capture, *name, error);
    if (channel == NULL)
      return false;
    add_channel (signals, channel, conversion->as_logic);
  }

  Export content = { (const ExportSignal *) (void *) signals->data, signals->len, 0, capture->duration,
                     conversion->samplerate > 0 ? conversion->samplerate : capture->samplerate };
  return files_check_distinct (path, capture->path, error) && export_write (path, &content, warnings, error);
}
