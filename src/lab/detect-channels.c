/* Says what each channel seems to be, and what to check next. */
#include "lab/detect-private.h"

#include "base/i18n.h"

enum { DIGITS = 4 };

#define RPM_REACH 0.035

static ChannelFinding
explain_stuck (const Line *line)
{
  Level level = trace_level_at (line->trace, TIME_LONGEST);
  const char *state = level == LEVEL_HIGH  ? _ ("Stuck high.")
                      : level == LEVEL_LOW ? _ ("Stuck low.")
                                           : _ ("Never at a clear level.");

  return (ChannelFinding){
    .kind = "stuck",
    .text = g_strdup_printf (_ ("%s If it should be the read data, check the probe and its ground, and that the "
                                "drive is selected and turning."),
                             line->channel->kind == CHANNEL_ANALOG ? _ ("Stuck at one level.") : state),
  };
}

static ChannelFinding
explain_index (const Line *line)
{
  static const double speeds[] = { 300, 360, 600, 2400, 3125, 3600, 4500, 5400, 7200 };
  double rpm = per_minute (line->period), nearest = speeds[0];

  for (size_t i = 0; i < G_N_ELEMENTS (speeds); i++)
    nearest = fabs (log (rpm / speeds[i])) < fabs (log (rpm / nearest)) ? speeds[i] : nearest;
  if (fabs (rpm / nearest - 1) < RPM_REACH)
    return (ChannelFinding){
      .kind = "index",
      .text = g_strdup_printf (_ ("Index pulses only, at %.1f rpm, so the disk turns. The read data is another "
                                  "line: check that it is probed, and that a head is selected and loaded."),
                               rpm),
    };
  return (ChannelFinding){
    .kind = "wrong-speed",
    .text = g_strdup_printf (_ ("Index pulses at %.1f rpm: a wrong spindle speed, as the nearest usual one is %.0f "
                                "rpm. Check the motor, its belt and supply, and the capture’s sample rate."),
                             rpm, nearest),
  };
}

static ChannelFinding
explain_clock (const Line *line)
{
  g_autofree char *frequency = quantity_format (PS_PER_SECOND / line->period, UNIT_HERTZ, DIGITS);

  return (ChannelFinding){
    .kind = "clock",
    .text = g_strdup_printf (_ ("A steady clock of %s, with no marks or data. If it is the read data, the track "
                                "holds only one tone: check another track."),
                             frequency),
  };
}

/* `has_fields` if checks hold on it. */
static ChannelFinding
explain_rhythm (const Rhythm *rhythm, bool has_fields)
{
  double rate = rate_of_cell (rhythm, rhythm->cell_time), standard = detect_standard_rate (rate);
  g_autofree char *signal = detect_describe_signal (rhythm->encoding, standard > 0 ? standard : rate);

  if (!has_fields && rhythm->n_marks == 0)
    return (ChannelFinding){
      .kind = "no-marks",
      .text = g_strdup_printf (_ ("Sync without marks: it has even runs of pulses as in %s, but no known address "
                                  "mark follows them. Check that it is read data, that the track is formatted, and "
                                  "which controller wrote it."),
                               signal),
    };
  if (standard == 0)
    return (ChannelFinding){
      .kind = "wrong-speed",
      .text = g_strdup_printf (_ ("%s, which is no standard rate and may mean a wrong spindle speed. Check the "
                                  "motor, and the capture’s sample rate."),
                               signal),
    };
  return (ChannelFinding){
    .kind = "disk",
    .text = g_strdup_printf (_ ("%s, with address marks. If it gives no sector, check the layout, and the "
                                "intervals’ histogram for a weak signal."),
                             signal),
  };
}

static ChannelFinding
explain_busy (const Line *line, const Grounds *grounds)
{
  const Rhythm *rhythm = line->readings->len > 0 ? &g_array_index (line->readings, Reading, 0).rhythm : NULL;

  if (line == grounds->line && grounds->is_disk)
    return explain_rhythm (&grounds->reading.rhythm, grounds->match.n_headers + grounds->match.n_data > 0);
  if (rhythm != NULL
      && (rhythm_is_convincing (rhythm)
          || (rhythm->n_marks == 0 && rhythm->n_syncs > 1 && rhythm->n_lengths > 1 && rhythm->regularity > 0.9)))
    return explain_rhythm (rhythm, false);
  return (ChannelFinding){
    .kind = "noise",
    .text = g_strdup (_ ("Noise, or a signal of another kind: its pulses keep to no disk code. If it is the read "
                         "data, check that the track is formatted, the head is clean and on the track, and the "
                         "probe’s threshold is right.")),
  };
}

static ChannelFinding
explain_line (const Line *line, const Grounds *grounds)
{
  size_t n_changes = MAX (trace_length (line->trace), 1) - 1;

  switch (line->kind) {
  case LINE_STUCK:
    return explain_stuck (line);
  case LINE_INDEX:
    return explain_index (line);
  case LINE_CLOCK:
    return explain_clock (line);
  case LINE_BUSY:
    return explain_busy (line, grounds);
  case LINE_QUIET:
    break;
  }
  return (ChannelFinding){
    .kind = "quiet",
    .text = g_strdup_printf (ngettext ("Only %zu change, too few for read data. If it is the index, capture two "
                                       "revolutions to check the spindle’s speed.",
                                       "Only %zu changes, too few for read data. If it is the index, capture two "
                                       "revolutions to check the spindle’s speed.",
                                       n_changes),
                             n_changes),
  };
}

void
detection_explain_channels (Detection *self, const Grounds *grounds)
{
  for (guint i = 0; i < grounds->lines->len; i++) {
    const Line *line = &g_array_index (grounds->lines, Line, i);
    ChannelFinding finding = explain_line (line, grounds);
    finding.channel = line->channel;
    g_array_append_val (self->channels, finding);
  }
}
