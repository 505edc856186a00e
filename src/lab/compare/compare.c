#include "lab/compare/compare.h"

#include "base/i18n.h"
#include "lab/compare/part-bench.h"
#include "lab/compare/wording.h"

#define USUAL_ANALOG_SHARE 0.05

/* Even exact times are lined up with some slack. */
#define LEAST_SLACK NS (1)

/* Settings. */

static bool
is_given (const char *text)
{
  while (text != NULL && g_ascii_isspace (*text))
    text++;
  return text != NULL && *text != '\0';
}

static bool
parse_setting (CompareSetting setting, const char *text, double *value, GError **error)
{
  double longest = time_to_seconds (TIME_LONGEST);
  SimTime time;

  if (setting == SETTING_ANALOG_TOLERANCE)
    return quantity_parse (text, UNIT_PERCENT, value, error)
           && quantity_check_range (*value, UNIT_PERCENT, 0, 1, error);
  return (setting == SETTING_OFFSET || quantity_parse_time (text, &time, error))
         && quantity_parse (text, UNIT_SECOND, value, error)
         && quantity_check_range (*value, UNIT_SECOND, -longest, longest, error);
}

bool
compare_setting_check (CompareSetting setting, const char *text, GError **error)
{
  return !is_given (text) || parse_setting (setting, text, &(double){ 0 }, error);
}

/* NAN where none was given. */
static double
setting_value (const CompareRequest *request, CompareSetting setting)
{
  double value = NAN;

  if (is_given (request->settings[setting]))
    parse_setting (setting, request->settings[setting], &value, NULL);
  return value;
}

static SimTime
setting_time (const CompareRequest *request, CompareSetting setting, SimTime otherwise)
{
  double seconds = setting_value (request, setting);

  return isnan (seconds) ? otherwise : time_from_seconds (seconds);
}

/* The job. */

typedef struct {
  const CompareRequest *request;
  Comparison *result;
  const Side *a, *b;
  GPtrArray *a_traces, *b_traces; /* for each of A's signals, of one kind; NULL where it is not used */
  GCancellable *cancellable;
  TraceBudget *budget; /* of the traces that comparing makes */
} Job;

static void
signal_free (void *data)
{
  ComparedSignal *self = data;

  g_free (self->name);
  g_free (self->partner);
  g_free (self->summary);
  contrast_clear (&self->contrast);
  g_free (self);
}

static void
trace_release (void *trace)
{
  if (trace != NULL)
    trace_unref (trace);
}

static void
add_signal (Job *self, const SideSignal *own, Pairing pairing)
{
  ComparedSignal *signal = g_new0 (ComparedSignal, 1);
  const SideSignal *partner = pairing.partner;
  Trace *a = NULL, *b = NULL;

  signal->name = g_strdup (own->name);
  signal->partner = partner != NULL ? g_strdup (partner->name) : NULL;
  signal->can_tie = self->result->bench != NULL && own->is_input;
  signal->tie = pairing.tie;
  if (signal->can_tie && (partner != NULL || pairing.tie != TIE_NONE)) {
    signal->use = USE_INPUT;
    b = partner != NULL ? trace_ref (partner->trace) : NULL;
  } else if (partner != NULL && own->trace != NULL) {
    bool is_analog = trace_kind (own->trace) != TRACE_LOGIC && trace_kind (partner->trace) != TRACE_LOGIC;
    signal->use = USE_COMPARED;
    signal->unit = trace_unit (own->trace);
    a = is_analog ? trace_ref (own->trace) : side_signal_as_logic (own);
    b = is_analog ? trace_ref (partner->trace) : side_signal_as_logic (partner);
  }
  g_ptr_array_add (self->result->signals, signal);
  g_ptr_array_add (self->a_traces, a);
  g_ptr_array_add (self->b_traces, b);
}

/* A bench runs in its capture's time, and two runs both start at 0. */
static Alignment
line_up (const Job *self)
{
  g_autoptr (GArray) pairs = g_array_new (FALSE, FALSE, sizeof (AlignPair));
  SimTime slack = MAX (self->a->period + self->b->period, MAX (self->result->tolerance, LEAST_SLACK));

  if (is_given (self->request->settings[SETTING_OFFSET]) || self->result->bench != NULL
      || (self->a->capture == NULL && self->b->capture == NULL))
    return (Alignment){ ALIGNED_AS_RECORDED, setting_time (self->request, SETTING_OFFSET, 0) };
  for (guint i = 0; i < self->a_traces->len; i++) {
    const ComparedSignal *signal = self->result->signals->pdata[i];
    AlignPair pair = { self->a_traces->pdata[i],
                       self->b_traces->pdata[i],
                       self->a->duration,
                       self->b->duration,
                       slack,
                       ((const SideSignal *) self->a->signals->pdata[i])->is_input };
    for (guint j = 0; pair.a != NULL && self->b->capture == NULL && j < self->b->signals->len; j++) {
      const SideSignal *other = self->b->signals->pdata[j];
      pair.is_input |= other->is_input && g_str_equal (other->name, signal->partner);
    }
    if (pair.a != NULL && trace_kind (pair.a) == TRACE_LOGIC)
      g_array_append_val (pairs, pair);
  }
  return align_find ((const AlignPair *) (void *) pairs->data, pairs->len, self->cancellable);
}

/* A new reference. What would come before time 0 is cut off. */
static Trace *
shift_trace (Trace *trace, SimTime offset, TraceBudget *budget)
{
  if (offset == 0)
    return trace_ref (trace);

  Trace *shifted = trace_new (trace_kind (trace), trace_unit (trace), budget);
  bool is_logic = trace_kind (trace) == TRACE_LOGIC;
  size_t first = trace_count_until (trace, -offset);
  TraceIter iter;

  if (first > 0 && is_logic)
    trace_append_level (shifted, 0, trace_level_at (trace, -offset));
  else if (first > 0 && trace_kind (trace) != TRACE_POINTS)
    trace_append_value (shifted, 0, trace_value_at (trace, -offset));
  for (trace_iter_init (&iter, trace, first); trace_iter_next (&iter) && iter.time + offset <= TIME_LONGEST;)
    if (is_logic)
      trace_append_level (shifted, iter.time + offset, iter.level);
    else
      trace_append_value (shifted, iter.time + offset, iter.value);
  return shifted;
}

static void
compare_signal (const Job *self, guint index)
{
  Comparison *result = self->result;
  ComparedSignal *signal = result->signals->pdata[index];
  const SideSignal *own = self->a->signals->pdata[index];
  Trace *a = shift_trace (self->a_traces->pdata[index], result->offset, self->budget);
  double share = setting_value (self->request, SETTING_ANALOG_TOLERANCE);
  Terms terms = { .a = a,
                  .b = self->b_traces->pdata[index],
                  .from = result->from,
                  .to = MAX (result->from, result->to),
                  .early = result->tolerance + own->early,
                  .late = result->tolerance + own->late,
                  .a_period = result->bench != NULL ? self->b->period : self->a->period,
                  .b_period = self->b->period,
                  .analog_share = isnan (share) ? USUAL_ANALOG_SHARE : share,
                  .knows_four_levels = self->a->capture == NULL && self->b->capture == NULL,
                  .budget = self->budget,
                  .starts_unknown = result->bench != NULL && result->from == 0 };

  signal->contrast = contrast_make (&terms, self->cancellable);
  signal->summary = wording_summary (signal, &terms, result->tolerance);
  recording_add_signal (result->a, signal->name, a, NULL);
  recording_add_signal (result->marks, signal->name, trace_ref (signal->contrast.marks), NULL);
  result->n_compared += signal->contrast.verdict != VERDICT_NOT_COMPARED && result->from < result->to;
  result->n_differing += signal->contrast.n_differences > 0;
  result->n_differences += signal->contrast.n_differences;
  for (guint i = 0; i < signal->contrast.differences->len; i++) {
    Difference difference = g_array_index (signal->contrast.differences, Difference, i);
    difference.signal = index;
    g_array_append_val (result->differences, difference);
  }
}

static int
compare_starts (const void *first, const void *second)
{
  SimTime a = ((const Difference *) first)->from, b = ((const Difference *) second)->from;

  return (a > b) - (a < b);
}

static const char *
describe_use (const Comparison *comparison, const ComparedSignal *signal)
{
  if (signal->tie != TIE_NONE)
    return signal->tie == TIE_HIGH ? _ ("Input, held high") : _ ("Input, held low");
  return comparison->bench == NULL ? "" : signal->can_tie ? _ ("Input") : _ ("Output");
}

/* They can still be looked at, which helps to map them. */
static void
add_unpaired (Comparison *self, const Side *b)
{
  g_autoptr (GHashTable) paired = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  for (guint i = 0; i < self->signals->len; i++)
    if (((const ComparedSignal *) self->signals->pdata[i])->partner != NULL)
      g_hash_table_add (paired, ((const ComparedSignal *) self->signals->pdata[i])->partner);
  self->n_paired = recording_signals (self->b)->len;
  for (guint i = 0; i < b->signals->len; i++) {
    const SideSignal *signal = b->signals->pdata[i];
    if (signal->is_probe || g_hash_table_contains (paired, signal->name))
      continue;
    g_ptr_array_add (names, signal->name);
    if (recording_find (self->b, signal->name) == NULL)
      recording_add_signal (self->b, signal->name, trace_ref (signal->trace), NULL);
  }
  if (names->len > 0)
    g_ptr_array_add (self->notes, wording_unpaired (b, names));
}

/* Unlike a model beside a capture, two runs or two captures should have the same signals. */
static void
note_unpaired (Comparison *self, const Side *a)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  for (guint i = 0; i < self->signals->len; i++) {
    const ComparedSignal *signal = self->signals->pdata[i];
    if (signal->use == USE_NONE && !((const SideSignal *) a->signals->pdata[i])->is_probe)
      g_ptr_array_add (names, signal->name);
  }
  if (names->len > 0)
    g_ptr_array_add (self->notes, wording_unpaired (a, names));
}

static void
compare_signals (const Job *self)
{
  Comparison *result = self->result;

  result->tolerance = setting_time (self->request, SETTING_TOLERANCE, self->a->period + self->b->period);

  Alignment alignment = line_up (self);
  result->offset = alignment.offset;
  result->from = MAX (MAX (result->offset, 0), setting_time (self->request, SETTING_FROM, 0));
  result->to = MIN (MIN (self->a->duration + result->offset, self->b->duration),
                    setting_time (self->request, SETTING_TO, TIME_LONGEST));
  result->ended_early = result->to < setting_time (self->request, SETTING_TO, TIME_LONGEST)
                        && ((self->a->ended_early && result->to == self->a->duration + result->offset)
                            || (self->b->ended_early && result->to == self->b->duration));
  for (guint i = 0; i < result->signals->len && !g_cancellable_is_cancelled (self->cancellable); i++) {
    ComparedSignal *signal = result->signals->pdata[i];
    if (self->b_traces->pdata[i] != NULL)
      recording_add_signal (result->b, signal->name, trace_ref (self->b_traces->pdata[i]), NULL);
    if (signal->use == USE_COMPARED)
      compare_signal (self, i);
    else
      signal->summary = g_strdup (describe_use (result, signal));
  }
  g_array_sort (result->differences, compare_starts);
  recording_publish (result->a, CLAMP (self->a->duration + result->offset, 0, TIME_LONGEST));
  recording_publish (result->b, self->b->duration);
  wording_conclude (result, self->a, self->b, alignment);
  add_unpaired (result, self->b);
  if (result->bench == NULL && (self->a->capture == NULL) == (self->b->capture == NULL))
    note_unpaired (result, self->a);
}

static void
copy_notes (Comparison *self, const Side *side)
{
  for (guint i = 0; i < side->notes->len; i++)
    g_ptr_array_add (self->notes, g_utf8_make_valid (side->notes->pdata[i], -1));
}

static bool
check_request (const CompareRequest *request, GError **error)
{
  for (CompareSetting setting = 0; setting < N_COMPARE_SETTINGS; setting++)
    if (!compare_setting_check (setting, request->settings[setting], error))
      return false;
  return request->bench == NULL || request->b->capture != NULL
         || FAIL (error, ERROR_WRONG_KIND,
                  _ ("“%s” is a schematic, and a part’s model needs a capture to drive it. Choose a capture."),
                  request->b->name);
}

static Comparison *
comparison_new_empty (void)
{
  Comparison *self = g_new0 (Comparison, 1);

  self->signals = g_ptr_array_new_with_free_func (signal_free);
  self->differences = g_array_new (FALSE, FALSE, sizeof (Difference));
  self->notes = g_ptr_array_new_with_free_func (g_free);
  self->a = recording_new ();
  self->b = recording_new ();
  self->marks = recording_new ();
  return self;
}

Comparison *
comparison_new (const CompareRequest *request, GCancellable *cancellable, GError **error)
{
  if (!check_request (request, error))
    return NULL;

  g_autoptr (Comparison) self = comparison_new_empty ();
  g_autoptr (Side) pins =
    request->bench != NULL ? part_bench_pins (request->bench, request->captures, error) : NULL;
  const Side *a = request->bench != NULL ? pins : request->a;
  g_autoptr (GArray) pairings =
    a != NULL ? pairing_find (a, request->b, request->mapping, self->notes, error) : NULL;
  if (pairings == NULL)
    return NULL;
  if (pins != NULL) {
    self->bench = document_copy (request->bench);
    part_bench_wire (self->bench, pins, pairings, request->b->capture);
    if (!part_bench_run (self->bench, pins, !request->at_one_corner, request->captures, cancellable, error))
      return NULL;
  }

  g_autoptr (GPtrArray) a_traces = g_ptr_array_new_with_free_func (trace_release);
  g_autoptr (GPtrArray) b_traces = g_ptr_array_new_with_free_func (trace_release);
  g_autoptr (TraceBudget) budget = trace_budget_new (0);
  Job job = { request, self, a, request->b, a_traces, b_traces, cancellable, budget };
  copy_notes (self, a);
  copy_notes (self, request->b);
  for (guint i = 0; i < pairings->len; i++)
    add_signal (&job, a->signals->pdata[i], g_array_index (pairings, Pairing, i));
  compare_signals (&job);
  if (trace_budget_is_spent (budget)) {
    g_autofree char *limit = g_format_size_full (trace_budget_limit (budget), G_FORMAT_SIZE_IEC_UNITS);
    g_set_error (error, PLATTER_ERROR, ERROR_LIMIT,
                 _ ("The comparison is over the memory limit of %s. Compare shorter captures or fewer signals."),
                 limit);
    return NULL;
  }
  return g_cancellable_set_error_if_cancelled (cancellable, error) ? NULL : g_steal_pointer (&self);
}

void
comparison_free (Comparison *self)
{
  g_ptr_array_unref (self->signals);
  g_array_unref (self->differences);
  g_ptr_array_unref (self->notes);
  g_free (self->headline);
  g_free (self->basis);
  recording_unref (self->a);
  recording_unref (self->b);
  recording_unref (self->marks);
  g_clear_pointer (&self->bench, document_free);
  g_free (self);
}
