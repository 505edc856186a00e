#include "paint/wave/capture-preview.h"

#include "base/i18n.h"

enum { MOST_OTHER_ROWS = 5, EDGES_IN_VIEW = 16, OTHER_ANALOG_HEIGHT = 40 };

static size_t
count_entries (const Channel *channel)
{
  return channel->trace != NULL ? trace_length (channel->trace) : 0;
}

static guint
find_liveliest (const GPtrArray *channels)
{
  guint best = 0;

  for (guint i = 1; i < channels->len; i++)
    if (count_entries (channels->pdata[i]) > count_entries (channels->pdata[best]))
      best = i;
  return best;
}

static const Signal *
add_signal (CapturePreview *self, const char *name, Trace *trace)
{
  const GPtrArray *signals = recording_signals (self->recording);

  recording_add_signal (self->recording, name, trace_ref (trace), NULL);
  return signals->pdata[signals->len - 1];
}

static WaveRow *
add_row (CapturePreview *self, const Channel *channel)
{
  g_autoptr (GPtrArray) bits = g_ptr_array_new ();

  for (guint i = 0; channel->kind == CHANNEL_BUS && i < channel->bits->len; i++) {
    const Channel *bit = channel->bits->pdata[i];
    g_ptr_array_add (bits, (void *) add_signal (self, bit->name, bit->trace));
  }

  WaveRow *row = channel->kind == CHANNEL_BUS ? wave_row_new_bus (channel->name, bits)
                                              : wave_row_new (add_signal (self, channel->name, channel->trace));
  g_ptr_array_add (self->rows, row);
  return row;
}

/* From the middle, since a capture's first edges are often far apart. */
static void
frame_some_edges (CapturePreview *self, const Trace *logic)
{
  SimTime duration = MAX (self->capture->duration, WAVE_SHORTEST_SPAN);
  size_t middle = logic != NULL ? trace_length (logic) / 2 : 0;

  self->some_edges =
    middle > EDGES_IN_VIEW
      ? wave_viewport_frame (wave_viewport_between (0, duration, duration), trace_time (logic, middle),
                             trace_time (logic, middle + EDGES_IN_VIEW), duration)
      : wave_viewport_between (0, duration, duration);
}

static void
add_chosen_rows (CapturePreview *self)
{
  const Channel *channel = capture_preview_channel (self);
  g_autoptr (Trace) logic = channel_as_logic (channel);
  WaveRow *row = add_row (self, channel);

  frame_some_edges (self, logic);
  if (channel->kind != CHANNEL_ANALOG) {
    self->n_edges = channel_count_edges (channel);
    return;
  }

  g_autofree char *name = g_strdup_printf (_ ("%s as logic"), channel->name);
  Channel as_logic = { name, CHANNEL_LOGIC, logic };
  Threshold threshold = channel_threshold (channel);
  row->threshold = g_memdup2 (&threshold, sizeof threshold);
  add_row (self, &as_logic);
  self->n_edges = channel_count_edges (&as_logic);
  self->found = channel->has_threshold || channel->has_hysteresis ? threshold_find (channel->trace) : threshold;
  trace_value_range (channel->trace, 0, trace_length (channel->trace), &self->lowest, &self->highest);
}

CapturePreview *
capture_preview_new (Capture *capture, guint index)
{
  const GPtrArray *channels = capture->channels;
  if (channels->len == 0)
    return NULL;

  CapturePreview *self = g_new (CapturePreview, 1);
  *self = (CapturePreview){ capture_ref (capture), index < channels->len ? index : find_liveliest (channels),
                            .recording = recording_new (), .rows = wave_rows_new () };
  add_chosen_rows (self);
  for (guint i = 1; i < MIN (channels->len, 1 + MOST_OTHER_ROWS); i++) {
    WaveRow *row = add_row (self, channels->pdata[(self->index + i) % channels->len]);
    if (row->kind == WAVE_ROW_ANALOG)
      row->look.height = OTHER_ANALOG_HEIGHT;
  }
  recording_publish (self->recording, capture->duration);
  return self;
}

void
capture_preview_free (CapturePreview *self)
{
  g_ptr_array_unref (self->rows);
  recording_unref (self->recording);
  capture_unref (self->capture);
  g_free (self);
}

const Channel *
capture_preview_channel (const CapturePreview *self)
{
  return self->capture->channels->pdata[self->index];
}

WaveScene
capture_preview_scene (const CapturePreview *self, WaveViewport viewport, int width, int height)
{
  return (WaveScene){ .recording = self->recording,
                      .rows = self->rows,
                      .viewport = viewport,
                      .recorded = self->capture->duration,
                      .duration = MAX (self->capture->duration, WAVE_SHORTEST_SPAN),
                      .cursor = WAVE_NO_CURSOR,
                      .second_cursor = WAVE_NO_CURSOR,
                      .selected = -1,
                      .width = width,
                      .height = height };
}
