/* Ranks the ways to read each channel, and lets the layouts' checks decide among the likeliest. */
#include "coding/rll.h"
#include "coding/track-image.h"
#include "lab/detect-private.h"

#include "base/i18n.h"
#include "base/names.h"

enum {
  ALL_CHANGES = 8000000, /* that are looked at, shared among the channels */
  FEWEST_CHANGES = 2048,
  MOST_CHANGES = 262144,
  MOST_PULSES = 400000, /* over two revolutions of any disk */
  MOST_UNLIKELY_PULSES = 50000,
  MOST_TRIALS = 5,
  ANY = -1
};

#define LEAST_REGULARITY 0.5
#define STANDARD_REACH 0.045
#define CHOSEN_RATE_REACH 0.1
#define LOWEST_RATE 1e4
#define HIGHEST_RATE 1e8

const char *const topic_names[] = { "channel", "edge", "encoding", "rate", "layout", NULL };
const char *const pulse_edge_names[] = { "rising", "falling", "both", NULL };

/* The options, parsed. */
typedef struct {
  int edge, encoding; /* or ANY */
  double bit_rate;    /* or 0 */
  const Layout *layout;
  GPtrArray *layouts; /* to try */
  GPtrArray *channels;
} Choices;

typedef struct {
  const Line *line;
  Reading reading;
} Candidate;

double
detect_standard_rate (double bit_rate)
{
  static const double rates[] = { 125e3, 150e3, 250e3, 300e3, 500e3, 1e6, 4.34e6, 5e6, 7.5e6, 10e6, 15e6, 20e6 };

  for (size_t i = 0; i < G_N_ELEMENTS (rates); i++)
    if (fabs (bit_rate / rates[i] - 1) < STANDARD_REACH)
      return rates[i];
  return 0;
}

static bool
list_layouts (Choices *self, const DetectOptions *options, GError **error)
{
  g_auto (GStrv) names =
    options->layout != NULL ? g_strdupv ((char *[]){ (char *) options->layout, NULL }) : layout_list_shipped ();

  for (char **name = names; *name != NULL; name++) {
    Layout *layout = layout_open (*name, NULL, error);
    if (layout == NULL)
      return false;
    g_ptr_array_add (self->layouts, layout);
  }
  if (options->layout == NULL)
    return true;
  self->layout = self->layouts->pdata[0];
  if (!rll_code_init (&(RllCode){ 0 }, self->layout, error))
    return false;
  if (self->encoding != ANY && self->encoding != (int) self->layout->encoding)
    return FAIL (error, ERROR_BAD_VALUE, _ ("The layout “%s” is %s, not %s. Choose only one of the two."),
                 self->layout->name, encoding_names[self->layout->encoding], encoding_names[self->encoding]);
  self->encoding = (int) self->layout->encoding;
  return true;
}

static void
add_channel (GPtrArray *list, const Channel *channel)
{
  if (channel->kind != CHANNEL_BUS)
    g_ptr_array_add (list, (Channel *) channel);
  else
    g_ptr_array_extend (list, channel->bits, NULL, NULL);
}

static bool
list_channels (Choices *self, const Capture *capture, const char *chosen, GError **error)
{
  const Channel *channel = chosen != NULL ? capture_find_channel (capture, chosen, error) : NULL;

  if (channel != NULL)
    add_channel (self->channels, channel);
  for (guint i = 0; chosen == NULL && i < capture->channels->len; i++)
    add_channel (self->channels, capture->channels->pdata[i]);
  return chosen == NULL || channel != NULL;
}

static bool
parse_options (Choices *self, const Capture *capture, const DetectOptions *options, GError **error)
{
  if (options->edge != NULL && !names_choose (options->edge, pulse_edge_names, &self->edge, error))
    return FAIL_IN (error, _ ("edge"));
  if (options->encoding != NULL && !names_choose (options->encoding, encoding_names, &self->encoding, error))
    return FAIL_IN (error, _ ("encoding"));
  if (options->rate != NULL
      && !(quantity_parse (options->rate, UNIT_BIT_RATE, &self->bit_rate, error)
           && quantity_check_range (self->bit_rate, UNIT_BIT_RATE, LOWEST_RATE, HIGHEST_RATE, error)))
    return FAIL_IN (error, _ ("rate"));
  return list_layouts (self, options, error) && list_channels (self, capture, options->channel, error);
}

static GArray *
study_lines (const GPtrArray *channels, GCancellable *cancellable)
{
  GArray *lines = g_array_sized_new (FALSE, FALSE, sizeof (Line), channels->len);
  size_t n_long = 0;

  g_array_set_clear_func (lines, line_clear);
  for (guint i = 0; i < channels->len; i++)
    n_long += trace_length (((const Channel *) channels->pdata[i])->trace) > FEWEST_CHANGES;

  size_t allowance = ALL_CHANGES / MAX (n_long, 1);
  for (guint i = 0; i < channels->len && !g_cancellable_is_cancelled (cancellable); i++) {
    Line line;
    line_study (&line, channels->pdata[i], CLAMP (allowance, FEWEST_CHANGES, MOST_CHANGES));
    g_array_append_val (lines, line);
  }
  return lines;
}

static bool
is_allowed (const Reading *reading, const Choices *choices)
{
  return (choices->edge == ANY || choices->edge == (int) reading->edge)
         && (choices->encoding == ANY || choices->encoding == (int) reading->rhythm.encoding)
         && (choices->bit_rate == 0
             || fabs (rate_of_cell (&reading->rhythm, reading->rhythm.cell_time) / choices->bit_rate - 1)
                  < CHOSEN_RATE_REACH);
}

static int
compare_candidates (const void *a, const void *b)
{
  double first = ((const Candidate *) a)->reading.merit, second = ((const Candidate *) b)->reading.merit;

  return (first < second) - (first > second);
}

/* The likeliest first. */
static GArray *
list_candidates (const GArray *lines, const Choices *choices)
{
  GArray *candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));

  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index (lines, Line, i);
    for (guint j = 0; j < line->readings->len; j++) {
      Candidate candidate = { line, g_array_index (line->readings, Reading, j) };
      if (candidate.reading.rhythm.regularity >= LEAST_REGULARITY && is_allowed (&candidate.reading, choices))
        g_array_append_val (candidates, candidate);
    }
  }
  g_array_sort (candidates, compare_candidates);
  return candidates;
}

static CellTrain *
make_train (const Candidate *candidate, size_t most)
{
  const Rhythm *rhythm = &candidate->reading.rhythm;
  g_autoptr (GArray) times = line_pulses (candidate->line, candidate->reading.edge, rhythm->first_sync, most);

  return cell_train_new (times, rhythm->cell_time);
}

static void
adopt (Detection *self, Grounds *grounds, const Candidate *candidate, CellTrain *train)
{
  g_clear_pointer (&self->train, cell_train_free);
  self->train = train != NULL ? train : make_train (candidate, MOST_PULSES);
  grounds->line = candidate->line;
  grounds->reading = candidate->reading;
}

/* A check that holds outweighs any likeness. */
static void
try_candidates (Detection *self, Grounds *grounds, const GArray *candidates, const Choices *choices,
                GCancellable *cancellable)
{
  for (guint i = 0; i < MIN (candidates->len, MOST_TRIALS) && !g_cancellable_is_cancelled (cancellable); i++) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);
    bool convinces = rhythm_is_convincing (&candidate->reading.rhythm);
    g_autoptr (CellTrain) train = make_train (candidate, convinces ? MOST_PULSES : MOST_UNLIKELY_PULSES);
    Match match = match_best (train, choices->layouts, candidate->reading.rhythm.encoding);

    if (match_is_whole (&match) || (match.layout != NULL && grounds->match.layout == NULL)
        || (convinces && !grounds->is_disk)) {
      adopt (self, grounds, candidate, convinces ? g_steal_pointer (&train) : NULL);
      grounds->match = match;
      grounds->is_disk = true;
    }
    if (match_is_whole (&match))
      break;
  }
}

/* The likeliest line, read as the options say, whatever its rhythm. The gaps in the options are filled from its
 * best reading, or else with the commonest values. */
static Candidate
forced_candidate (const GArray *lines, const Choices *choices)
{
  Candidate best = { &g_array_index (lines, Line, 0), { .merit = -1 } };

  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index (lines, Line, i);
    if (line->readings->len > 0 && g_array_index (line->readings, Reading, 0).merit > best.reading.merit)
      best = (Candidate){ line, g_array_index (line->readings, Reading, 0) };
  }

  Rhythm *rhythm = &best.reading.rhythm;
  double cells_per_bit =
    choices->layout != NULL ? track_cell_rate (choices->layout, 1) : rhythm_cells_per_bit (rhythm);
  if (!rhythm_is_convincing (rhythm)) {
    best.reading.edge = best.line->pulse_level == LEVEL_HIGH ? PULSE_RISING : PULSE_FALLING;
    *rhythm = (Rhythm){ ENCODING_MFM, .cell_time = PS_PER_SECOND / cells_per_bit
                                                   / (choices->layout ? choices->layout->bit_rate : 5e6) };
  }
  best.reading.edge = choices->edge != ANY ? (PulseEdge) choices->edge : best.reading.edge;
  rhythm->encoding = choices->encoding != ANY ? (Encoding) choices->encoding : rhythm->encoding;
  rhythm->cell_time = choices->bit_rate > 0 ? PS_PER_SECOND / cells_per_bit / choices->bit_rate : rhythm->cell_time;
  return best;
}

/* Options are obeyed even where the signal speaks against them. A layout is also tried at its own rate, as its sync
 * fields may be of a kind that no rhythm knows. */
static void
try_options (Detection *self, Grounds *grounds, const Choices *choices)
{
  Candidate candidate = forced_candidate (grounds->lines, choices);
  g_autoptr (CellTrain) train = make_train (&candidate, MOST_PULSES);
  Match match = match_best (train, choices->layouts, candidate.reading.rhythm.encoding);

  if (match.layout == NULL && grounds->options->channel == NULL && candidate.reading.rhythm.n_syncs == 0)
    return;
  adopt (self, grounds, &candidate, g_steal_pointer (&train));
  grounds->match = match;
  grounds->is_disk = match.layout != NULL;
}

static double
board_rate (const Grounds *grounds, const Choices *choices)
{
  const Layout *layout = choices->layout != NULL ? choices->layout : grounds->match.layout;
  double measured = grounds->measured_rate, standard = detect_standard_rate (measured);
  double unit = pow (10, floor (log10 (measured)) - 2);

  if (choices->bit_rate > 0)
    return choices->bit_rate;
  if (layout != NULL && fabs (measured / layout->bit_rate - 1) < STANDARD_REACH)
    return layout->bit_rate;
  return standard > 0 ? standard : CLAMP (round (measured / unit) * unit, LOWEST_RATE, HIGHEST_RATE);
}

/* Any slow pulse looks like an index, so it must give a track of a likely length: 20,000 to 400,000 bits. */
static const Line *
find_index (const GArray *lines, double bit_rate)
{
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index (lines, Line, i);
    double bits = bit_rate * line->period / PS_PER_SECOND;
    if (line->kind == LINE_INDEX && (bit_rate == 0 || (bits > 2e4 && bits < 4e5)))
      return line;
  }
  return NULL;
}

static void
take_layout (Detection *self, Grounds *grounds, const Layout *layout)
{
  g_autoptr (GArray) fields = field_scan (self->train, layout, G_MAXUINT);
  const char *chosen = grounds->options->layout;
  const Line *index = find_index (grounds->lines, self->bit_rate);
  TrackView track = {
    .train = self->train,
    .fields = fields,
    .bit_rate = self->bit_rate,
    .measured_rate = grounds->measured_rate,
    .index_rpm = index != NULL && !index->is_rough ? per_minute (index->period) : 0,
    /* One floppy layout serves disks of every capacity. */
    .trusts_count = layout->bit_rate > FASTEST_FLOPPY_RATE || (chosen != NULL && !layout_is_shipped (chosen)),
  };

  grounds->match = match_fields (layout, fields);
  self->layout = layout_fit_track (layout, &track);
  grounds->match.layout = self->layout;
}

/* A chosen channel always gets a board, to show what the chips make of it. */
static const Layout *
stand_in (const GPtrArray *layouts, Encoding encoding, double bit_rate)
{
  const Layout *nearest = NULL;

  for (guint i = 0; i < layouts->len; i++) {
    const Layout *layout = layouts->pdata[i];
    if (layout->encoding == encoding
        && (nearest == NULL
            || fabs (log (layout->bit_rate / bit_rate)) <= fabs (log (nearest->bit_rate / bit_rate))))
      nearest = layout;
  }
  return nearest;
}

static Inference *
infer_from (const CellTrain *train, const Grounds *grounds, const Choices *choices, GCancellable *cancellable)
{
  Grounds measured = *grounds;

  measured.measured_rate = rate_of_cell (&grounds->reading.rhythm, train->cell_time);
  return inference_new (train, grounds->reading.rhythm.encoding, board_rate (&measured, choices), cancellable);
}

/* With no check to go by, the likeliest reading may be wrong: RLL that is mostly zeros looks like FM. So the other
 * convincing ones get their turn. If all fail, the first says what is missing. */
static Inference *
infer (Detection *self, Grounds *grounds, const GArray *candidates, const Choices *choices,
       GCancellable *cancellable)
{
  g_autoptr (Inference) first = infer_from (self->train, grounds, choices, cancellable);

  for (guint i = 0;
       first->layout == NULL && grounds->match.layout == NULL && i < MIN (candidates->len, MOST_TRIALS); i++) {
    const Candidate *candidate = &g_array_index (candidates, Candidate, i);
    if (!rhythm_is_convincing (&candidate->reading.rhythm)
        || (candidate->line == grounds->line
            && candidate->reading.rhythm.encoding == grounds->reading.rhythm.encoding))
      continue;

    g_autoptr (CellTrain) train = make_train (candidate, MOST_PULSES);
    g_autoptr (Inference) other =
      infer_from (train, &(Grounds){ .reading = candidate->reading }, choices, cancellable);
    if (other->layout != NULL) {
      adopt (self, grounds, candidate, g_steal_pointer (&train));
      return g_steal_pointer (&other);
    }
  }
  return g_steal_pointer (&first);
}

/* `inference` is NULL where none was needed. */
static void
settle (Detection *self, Grounds *grounds, const Choices *choices, const Inference *inference)
{
  const Layout *layout = choices->layout != NULL ? choices->layout : grounds->match.layout;

  self->channel = grounds->line->channel;
  self->edge = grounds->reading.edge;
  self->encoding = grounds->reading.rhythm.encoding;
  grounds->measured_rate = layout != NULL ? PS_PER_SECOND / (track_cell_rate (layout, 1) * self->train->cell_time)
                                          : rate_of_cell (&grounds->reading.rhythm, self->train->cell_time);
  self->bit_rate = board_rate (grounds, choices);
  if (inference != NULL) {
    grounds->account = inference->account;
    self->inferred = inference->layout != NULL;
    layout = self->inferred ? inference->layout : layout;
    if (!self->inferred) {
      g_ptr_array_unref (self->raw_fields);
      self->raw_fields = g_ptr_array_ref (inference->raw_fields);
    }
  }
  grounds->is_stand_in = layout == NULL && grounds->options->channel != NULL;
  if (grounds->is_stand_in)
    layout = stand_in (choices->layouts, self->encoding, self->bit_rate);
  if (layout != NULL)
    take_layout (self, grounds, layout);
}

static void
clear_channel_finding (void *finding)
{
  g_free (((ChannelFinding *) finding)->text);
}

static bool
has_options (const DetectOptions *options)
{
  return options->channel != NULL || options->edge != NULL || options->encoding != NULL || options->rate != NULL
         || options->layout != NULL;
}

Detection *
detection_new (const Capture *capture, const DetectOptions *options, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) layouts = g_ptr_array_new_with_free_func ((GDestroyNotify) layout_unref);
  g_autoptr (GPtrArray) channels = g_ptr_array_new ();
  Choices choices = { ANY, ANY, .layouts = layouts, .channels = channels };
  if (!parse_options (&choices, capture, options, error))
    return NULL;

  g_autoptr (Detection) self = g_new0 (Detection, 1);
  self->warnings = g_ptr_array_new_with_free_func (g_free);
  self->channels = g_array_new (FALSE, FALSE, sizeof (ChannelFinding));
  g_array_set_clear_func (self->channels, clear_channel_finding);
  self->raw_fields = g_ptr_array_new ();

  g_autoptr (GArray) lines = study_lines (channels, cancellable);
  g_autoptr (GArray) candidates = list_candidates (lines, &choices);
  Grounds grounds = { capture, options, lines };
  try_candidates (self, &grounds, candidates, &choices, cancellable);
  if (grounds.line == NULL && has_options (options) && lines->len > 0 && capture->duration > 0)
    try_options (self, &grounds, &choices);

  bool lacks_layout = choices.layout == NULL && grounds.is_disk && !match_is_whole (&grounds.match);
  g_autoptr (Inference) inference = lacks_layout ? infer (self, &grounds, candidates, &choices, cancellable) : NULL;
  if (grounds.line != NULL)
    settle (self, &grounds, &choices, inference);
  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;

  const Line *index = find_index (lines, self->bit_rate);
  self->index = index != NULL ? index->channel : NULL;
  self->index_rpm = index != NULL ? per_minute (index->period) : 0;
  detection_explain (self, &grounds);
  detection_explain_channels (self, &grounds);
  return g_steal_pointer (&self);
}

void
detection_free (Detection *self)
{
  for (Topic topic = 0; topic < N_TOPICS; topic++) {
    g_free (self->findings[topic].value);
    g_free (self->findings[topic].reason);
  }
  g_clear_pointer (&self->train, cell_train_free);
  g_clear_pointer (&self->layout, layout_unref);
  g_free (self->summary);
  g_ptr_array_unref (self->warnings);
  g_array_unref (self->channels);
  g_ptr_array_unref (self->raw_fields);
  g_free (self);
}
