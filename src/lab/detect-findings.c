/* Says what was found and why, and warns of a capture that was sampled too slowly. */
#include "lab/detect-private.h"

#include "base/i18n.h"

enum { RATE_DIGITS = 4, DIGITS = 3, SAMPLES_PER_CELL = 5 };

/* Splices between fields give a few long intervals on any track. */
#define SURELY_LOST_SHARE 0.001

char *
detect_describe_signal (Encoding encoding, double bit_rate)
{
  g_autofree char *rate = quantity_format (bit_rate, UNIT_BIT_RATE, RATE_DIGITS);

  return g_strdup_printf (_ ("%s at %s"), encoding_names[encoding], rate);
}

static char *
explain_channel (const Detection *self, const Grounds *grounds)
{
  const char *reason = grounds->match.n_headers + grounds->match.n_data > 0
                         ? _ ("Its pulses make fields whose checks hold.")
                         : _ ("Its pulses are spaced most like a disk’s.");

  if (self->index == NULL)
    return g_strdup (reason);
  return g_strdup_printf (_ ("%s Channel “%s” looks like the index, at %.1f rpm."), reason, self->index->name,
                          self->index_rpm);
}

static char *
explain_edge (const Detection *self, const Grounds *grounds)
{
  g_autofree char *width = quantity_format_time (llround (grounds->line->width), DIGITS);
  bool rests_low = grounds->line->pulse_level == LEVEL_HIGH;

  if (!grounds->is_disk && grounds->line->kind != LINE_BUSY)
    return g_strdup (_ ("Assumed, as the pulses show none."));
  if (self->edge == PULSE_BOTH)
    return g_strdup (_ ("Only both edges together keep to the code, as behind a toggle flip-flop."));
  if ((self->edge == PULSE_RISING) != rests_low)
    return g_strdup (_ ("These edges keep to the code better than those that begin the pulses."));
  return g_strdup_printf (rests_low ? _ ("The line rests low, and this edge begins its pulses of %s.")
                                    : _ ("The line rests high, and this edge begins its pulses of %s."),
                          width);
}

static char *
explain_encoding (const Detection *self, const Grounds *grounds)
{
  const Rhythm *rhythm = &grounds->reading.rhythm;

  if (rhythm->n_syncs == 0)
    return g_strdup (_ ("Assumed, as the pulses show none."));
  return g_strdup_printf (
    rhythm->n_marks > 0
      ? _ ("Sync fields have a pulse every %d cells and end in marks, and %.0f%% of the intervals "
           "after them are %d to %d cells long.")
      : _ ("Sync fields have a pulse every %d cells, and %.0f%% of the intervals after them are "
           "%d to %d cells long."),
    rhythm->sync_cells, 100 * rhythm->regularity, rhythm_closest_cells (rhythm),
    rhythm_furthest_cells (self->encoding));
}

static char *
explain_rate (const Detection *self, const Grounds *grounds)
{
  g_autofree char *cell = quantity_format_time (llround (self->train->cell_time), RATE_DIGITS);
  g_autofree char *cell_rate = quantity_format (PS_PER_SECOND / self->train->cell_time, UNIT_HERTZ, RATE_DIGITS);
  g_autofree char *data_rate = quantity_format (grounds->measured_rate, UNIT_BIT_RATE, RATE_DIGITS);

  if (grounds->reading.rhythm.n_syncs == 0)
    return g_strdup (_ ("Assumed, as the pulses show none."));
  return g_strdup_printf (detect_standard_rate (grounds->measured_rate) > 0
                            ? _ ("Cells measure %s: a cell rate of %s, and a data rate of %s.")
                            : _ ("Cells measure %s: a cell rate of %s, and a data rate of %s. That is no standard "
                                 "rate, so the spindle’s speed may be wrong."),
                          cell, cell_rate, data_rate);
}

static char *
explain_layout (const Detection *self, const Grounds *grounds)
{
  const Match *match = &grounds->match;

  if (self->inferred)
    return g_strdup (grounds->account);
  if (self->layout == NULL || grounds->is_stand_in)
    return g_strdup (grounds->account != NULL ? grounds->account : _ ("No check of any shipped layout holds."));
  return g_strdup_printf (_ ("Checks that hold: %d of headers and %d of data, while %d fail.%s%s"),
                          match->n_headers, match->n_data, match->n_failed, grounds->account != NULL ? " " : "",
                          grounds->account != NULL ? grounds->account : "");
}

static void
add_findings (Detection *self, const Grounds *grounds)
{
  static char *(*const explain[N_TOPICS]) (const Detection *, const Grounds *) = {
    explain_channel, explain_edge, explain_encoding, explain_rate, explain_layout,
  };
  const DetectOptions *options = grounds->options;
  const char *chosen[N_TOPICS] = { options->channel, options->edge, options->encoding, options->rate,
                                   options->layout };
  g_autofree char *rate = quantity_format (self->bit_rate, UNIT_BIT_RATE, RATE_DIGITS);
  const char *layout = options->layout != NULL ? options->layout : self->layout != NULL ? self->layout->name : NULL;
  const char *values[N_TOPICS] = { self->channel->name, pulse_edge_names[self->edge],
                                   encoding_names[self->encoding], rate, layout };

  for (Topic topic = 0; topic < N_TOPICS; topic++) {
    /* What was measured is still worth knowing beside a chosen rate or layout. */
    bool has_evidence = topic == TOPIC_LAYOUT || (topic == TOPIC_RATE && grounds->is_disk);
    g_autofree char *reason = explain[topic](self, grounds);
    self->findings[topic] = (Finding){
      g_strdup (values[topic]),
      chosen[topic] == NULL ? g_strdup (reason)
                            : g_strjoin (" ", _ ("As chosen."), has_evidence ? reason : NULL, NULL),
      chosen[topic] != NULL,
    };
  }
}

static char *
summarise (const Detection *self, const Grounds *grounds)
{
  static const char *const edges[] = { N_ ("rising edges"), N_ ("falling edges"), N_ ("both edges") };
  g_autofree char *signal = detect_describe_signal (self->encoding, self->bit_rate);
  const char *name = self->channel->name, *edge = _ (edges[self->edge]);

  if (!grounds->is_disk)
    return g_strdup_printf (_ ("Channel “%s”, %s, read as %s: no disk signal found. Check the options, and that "
                               "the channel is the drive’s read data."),
                            name, edge, signal);
  if (self->inferred)
    return g_strdup_printf (_ ("Channel “%s”, %s: %s, in a layout that was worked out from the track."), name, edge,
                            signal);
  if ((self->layout == NULL || grounds->is_stand_in) && grounds->reading.rhythm.n_marks < 2)
    return g_strdup_printf (
      _ ("Channel “%s”, %s, has runs of pulses like the sync fields of %s, but they end in no known marks: no disk "
         "signal found. If it is a disk’s, describe the format in a layout file."),
      name, edge, signal);
  if (self->layout == NULL || grounds->is_stand_in)
    return g_strdup_printf (_ ("Channel “%s”, %s, looks like %s, but no layout fits and none could be worked out. "
                               "Describe the controller’s format in a layout file."),
                            name, edge, signal);
  if (match_is_whole (&grounds->match))
    return g_strdup_printf (_ ("Channel “%s”, %s: %s, in the layout of %s."), name, edge, signal,
                            self->layout->title);
  return g_strdup_printf (grounds->match.n_headers > 0
                            ? _ ("Channel “%s”, %s: %s. Its headers fit the layout of %s, but no data field does, "
                                 "so the data is damaged or has another check.")
                            : _ ("Channel “%s”, %s: %s, but no header fits the layout of %s."),
                          name, edge, signal, self->layout->title);
}

/* The next of 1, 2, 5, 10 and so on that is enough, as text. */
static char *
sufficient_rate (double least)
{
  double decade = pow (10, floor (log10 (least))), digits = least / decade / 1.05;

  return quantity_format (decade * (digits <= 1 ? 1 : digits <= 2 ? 2 : digits <= 5 ? 5 : 10), UNIT_HERTZ, DIGITS);
}

/* The share of intervals that look like two joined: too long for the code, or one double in an even run. */
static double
joined_share (const CellTrain *train, Encoding encoding)
{
  const guint8 *cells = train->cells->data;
  int furthest = rhythm_furthest_cells (encoding), n_joined = 0, n_alike = 0;

  for (guint i = 1; i + 2 < train->cells->len; i++) {
    bool is_double =
      n_alike >= 8 && cells[i] == 2 * cells[i - 1] && cells[i + 1] == cells[i - 1] && cells[i + 2] == cells[i - 1];
    n_joined += is_double || (cells[i] > furthest && cells[i] <= 2 * furthest);
    n_alike = cells[i] == cells[i - 1] ? n_alike + 1 : 0;
  }
  return (double) n_joined / MAX (train->cells->len, 1);
}

static char *
doubt_narrow_pulses (const Line *line)
{
  return g_strdup_printf (
    _ ("The pulses of channel “%s” are only one sample wide, so others may have been lost between samples."),
    line->channel->name);
}

static void
warn_of_lost_pulses (Detection *self, const char *finding, double least_rate)
{
  g_autofree char *rate = sufficient_rate (least_rate);

  g_ptr_array_add (
    self->warnings,
    g_strdup_printf (_ ("%s Stretch the pulses with a one-shot, pass them through a toggle flip-flop, "
                        "or sample at %s or more."),
                     finding, rate));
}

static void
check_sampling (Detection *self, const Grounds *grounds)
{
  const Line *line = grounds->line;
  double cell = self->train->cell_time, samplerate = (double) grounds->capture->samplerate;
  double least_rate = SAMPLES_PER_CELL * PS_PER_SECOND / cell;

  if (match_is_whole (&grounds->match) && grounds->match.n_failed == 0)
    return;

  if (self->edge != PULSE_BOTH && line->is_one_sample && line->width > cell / 8) {
    double joined = joined_share (self->train, self->encoding);
    g_autofree char *finding = joined > SURELY_LOST_SHARE
                                 ? g_strdup_printf (_ ("Pulses were lost between samples: they are only one sample "
                                                       "wide, and %.1f%% of the intervals look like two joined."),
                                                    100 * joined)
                                 : doubt_narrow_pulses (line);
    warn_of_lost_pulses (self, finding, fmax (least_rate, 2 * PS_PER_SECOND / line->width));
  } else if (samplerate > 0 && samplerate < least_rate / 2) {
    g_autofree char *rate = sufficient_rate (least_rate);
    g_ptr_array_add (self->warnings, g_strdup_printf (_ ("The capture has only %.1f samples to a cell, which blurs "
                                                         "the pulses’ times. Sample at %s or more."),
                                                      samplerate * cell / PS_PER_SECOND, rate));
  }
}

/* With many pulses lost, no rhythm is left to recognise. */
static void
check_for_thinned_line (Detection *self, const Grounds *grounds)
{
  enum { FEWEST_CHANGES = 2000 };

  for (guint i = 0; i < grounds->lines->len; i++) {
    const Line *line = &g_array_index (grounds->lines, Line, i);
    if (line->kind != LINE_BUSY || !line->is_one_sample || trace_length (line->trace) < FEWEST_CHANGES
        || fabs (line->width * (double) grounds->capture->samplerate / PS_PER_SECOND - 1) > 0.1)
      continue;
    g_autofree char *finding = doubt_narrow_pulses (line);
    warn_of_lost_pulses (self, finding, 4 * PS_PER_SECOND / line->width);
    return;
  }
}

void
detection_explain (Detection *self, const Grounds *grounds)
{
  if (grounds->is_disk)
    check_sampling (self, grounds);
  else
    check_for_thinned_line (self, grounds);
  if (grounds->line == NULL) {
    self->summary = g_strdup (_ ("No channel holds FM, MFM or RLL with address marks: no disk signal found. Check "
                                 "that the drive’s read data was captured, with five samples or more to a cell."));
    return;
  }
  add_findings (self, grounds);
  self->summary = summarise (self, grounds);
}
