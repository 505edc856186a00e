/* Captures that are made or changed in memory, and what detection makes of them. */
#pragma once

#include "coding/field-scan.h"
#include "coding/track-image.h"
#include "lab/detect.h"
#include "lab/tally.h"
#include "support/support.h"

/* A channel's pulses, as an analyser sees them. */
typedef struct {
  SimTime width; /* 0 for a toggle flip-flop */
  bool inverted;
  double speed; /* 0 for unchanged */
} Probe;

static inline void
free_channel (void *data)
{
  Channel *channel = data;

  g_clear_pointer (&channel->trace, trace_unref);
  g_clear_pointer (&channel->bits, g_ptr_array_unref);
  g_free (channel->name);
  g_free (channel);
}

/* Times are exact with a `samplerate` of 0. */
static inline Capture *
new_capture (guint64 samplerate)
{
  Capture *capture = g_atomic_rc_box_new0 (Capture);

  capture->samplerate = samplerate;
  capture->channels = g_ptr_array_new_with_free_func (free_channel);
  capture->warnings = g_ptr_array_new ();
  return capture;
}

static inline GArray *
new_pulses (void)
{
  return g_array_new (FALSE, FALSE, sizeof (SimTime));
}

static inline SimTime
last_pulse (const GArray *pulses)
{
  return pulses->len > 0 ? g_array_index (pulses, SimTime, pulses->len - 1) : 0;
}

static inline SimTime
next_sample (const Capture *capture, double time)
{
  double period = capture->samplerate > 0 ? PS_PER_SECOND / (double) capture->samplerate : 1;

  return llround (ceil (time / period) * period);
}

static inline Channel *
add_channel (Capture *capture, const char *name, const GArray *pulses, Probe probe)
{
  Channel channel = { g_strdup (name), CHANNEL_LOGIC, trace_new (TRACE_LOGIC, UNIT_NONE, NULL) };
  bool high = probe.inverted;
  SimTime busy_until = 0;

  trace_append_level (channel.trace, 0, level_of (high));
  for (guint i = 0; i < pulses->len; i++) {
    double time = (double) g_array_index (pulses, SimTime, i) / (probe.speed > 0 ? probe.speed : 1);
    SimTime start = next_sample (capture, time), end = next_sample (capture, time + (double) probe.width);
    if (start <= busy_until || (probe.width > 0 && end == start))
      continue;
    trace_append_level (channel.trace, start, level_of (high = !high));
    if (probe.width > 0)
      trace_append_level (channel.trace, end, level_of (high = !high));
    busy_until = end;
  }
  capture->duration = MAX (capture->duration, busy_until);
  g_ptr_array_add (capture->channels, g_memdup2 (&channel, sizeof channel));
  return capture->channels->pdata[capture->channels->len - 1];
}

/* With intervals anywhere from `shortest` to `longest`. */
static inline void
append_noise (GArray *pulses, SimTime until, SimTime shortest, SimTime longest)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (pulses->len + 1);

  for (SimTime time = last_pulse (pulses); time < until;) {
    time += shortest + llround (g_rand_double (random) * (double) (longest - shortest));
    g_array_append_val (pulses, time);
  }
}

static inline Channel *
add_noise (Capture *capture, const char *name, SimTime until, SimTime shortest, SimTime longest, SimTime width)
{
  g_autoptr (GArray) pulses = new_pulses ();

  append_noise (pulses, until, shortest, longest);
  return add_channel (capture, name, pulses, (Probe){ width });
}

/* From `start`, with a jitter of a twentieth of a cell. Gap fills it up to `length`. */
static inline void
append_image (GArray *pulses, const Layout *layout, const GArray *image, SimTime start, SimTime length)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (image->len);
  g_autoptr (GByteArray) cells =
    track_image_cells (layout, image, (guint) (time_to_seconds (length) * layout->bit_rate / 8), NULL, NULL);
  double cell_rate = track_cell_rate (layout, layout->bit_rate);

  for (guint i = 0; i < cells->len; i++) {
    double place = i + 0.5 + g_rand_double_range (random, -0.05, 0.05);
    if (cells->data[i])
      g_array_append_vals (pulses, &(SimTime){ start + time_from_seconds (place / cell_rate) }, 1);
  }
}

/* A shipped layout, changed for the test. */
static inline Layout *
vary_layout (const char *name, double bit_rate, int count, int size)
{
  g_autoptr (Layout) shipped = layout_open (name, NULL, NULL);
  Layout *layout = layout_copy (shipped);

  layout->bit_rate = bit_rate > 0 ? bit_rate : layout->bit_rate;
  layout->sector_count = count;
  layout->sector_size = size;
  return layout;
}

/* Every payload byte is `filler`, or with -1 any but zero. */
static inline GArray *
format_track (const Layout *layout, int interleave, int filler)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  size_t length = (size_t) layout->sector_count * (size_t) layout->sector_size;
  g_autofree char *text = g_malloc0 (length + 1);

  for (size_t i = 0; i < length; i++)
    text[i] = (char) (filler >= 0 ? filler : g_rand_int_range (random, 1, 256));
  return track_image_format (&(TrackSpec){ layout, 3, 1, .interleave = interleave, .text = text });
}

static inline GArray *
make_pulses (const Layout *layout, int interleave, int filler, SimTime length)
{
  g_autoptr (GArray) image = format_track (layout, interleave, filler);
  GArray *pulses = new_pulses ();

  append_image (pulses, layout, image, 0, length);
  return pulses;
}

/* One channel, with pulses that last 0.4 cells. */
static inline Capture *
capture_of (const GArray *pulses, const Layout *layout)
{
  Capture *capture = new_capture (0);

  add_channel (capture, "data", pulses, (Probe){ time_from_seconds (0.2 / layout->bit_rate) });
  return capture;
}

static inline Detection *
detect_with (const Capture *capture, DetectOptions options)
{
  g_autoptr (GError) error = NULL;
  Detection *detection = detection_new (capture, &options, NULL, &error);

  g_assert_no_error (error);
  return detection;
}

static inline Detection *
detect (const Capture *capture)
{
  return detect_with (capture, (DetectOptions){ 0 });
}

/* The findings' values, such as "data, rising, MFM, 5 Mbit/s, wd". */
static inline char *
list_findings (const Detection *detection)
{
  GString *text = g_string_new (NULL);

  for (Topic topic = 0; topic < N_TOPICS; topic++) {
    const Finding *finding = &detection->findings[topic];
    g_assert_true (finding->value == NULL || finding->reason != NULL);
    g_string_append_printf (text, "%s%s", topic > 0 ? ", " : "", finding->value != NULL ? finding->value : "none");
  }
  return g_string_free (text, FALSE);
}

static inline void
assert_findings (const Detection *detection, const char *expected)
{
  g_autofree char *found = list_findings (detection);

  g_assert_cmpstr (found, ==, expected);
}

/* The tally of the headers that the software loop finds, by the fitted layout. */
static inline void
assert_missing (const Detection *detection, const Capture *capture, const char *expected)
{
  g_autoptr (GArray) fields = field_scan (detection->train, detection->layout, G_MAXUINT);
  g_autoptr (GPtrArray) sectors = g_ptr_array_new ();
  g_autoptr (GString) found = g_string_new (NULL);

  for (guint i = 0; i < fields->len; i++) {
    ScannedField *field = &g_array_index (fields, ScannedField, i);
    field->header.header_ok = true;
    field->header.time = field->header.end_time = field->time;
    if (field->kind == FIELD_HEADER && field->holds)
      g_ptr_array_add (sectors, &field->header);
  }

  g_autoptr (Tally) tally = tally_new (sectors, detection->layout, capture->duration);
  for (guint i = 0; i < tally->missing->len; i++)
    g_string_append_printf (found, "%d ", g_array_index (tally->missing, SectorAddress, i).number);
  g_string_append (found, tally->has_stray ? "stray" : "");
  g_assert_cmpstr (g_strchomp (found->str), ==, expected);
}
