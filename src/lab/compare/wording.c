#include "lab/compare/wording.h"

#include "base/i18n.h"

/* Differences that all lie in so early a part of a capture may come from the state that the part began in. */
enum { EARLY_ONE_IN = 5, MOST_NAMED = 8, DELAY_DIGITS = 2, TIME_DIGITS = 6 };

static const char *
level_word (Level level)
{
  static const char *const words[] = { N_ ("low"), N_ ("high"), N_ ("floating"), N_ ("unknown") };

  return _ (words[level]);
}

static char *
describe_excess (double excess, Unit unit)
{
  g_autofree char *size = quantity_format (fabs (excess), unit, 3);

  return g_strdup_printf (excess > 0 ? _ ("Up to %s too high") : _ ("Up to %s too low"), size);
}

char *
comparison_describe (const Comparison *self, const Difference *difference)
{
  g_autofree char *length = quantity_format_time (difference->to - difference->from, 3);
  bool high = difference->a == LEVEL_HIGH;

  switch (difference->kind) {
  case DIFFERENCE_LATE:
    return g_strdup_printf (high ? _ ("Rises %s late") : _ ("Falls %s late"), length);
  case DIFFERENCE_EARLY:
    return g_strdup_printf (high ? _ ("Falls %s early") : _ ("Rises %s early"), length);
  case DIFFERENCE_MISSING:
    return g_strdup_printf (high ? _ ("A high pulse of %s is missing") : _ ("A low pulse of %s is missing"),
                            length);
  case DIFFERENCE_EXTRA:
    return g_strdup_printf (high ? _ ("An extra low pulse of %s") : _ ("An extra high pulse of %s"), length);
  case DIFFERENCE_LEVEL:
    return g_strdup_printf (_ ("Is %s instead of %s for %s"), level_word (difference->b),
                            level_word (difference->a), length);
  default:
    return describe_excess (difference->excess,
                            ((const ComparedSignal *) self->signals->pdata[difference->signal])->unit);
  }
}

static void
append_count (GString *text, guint64 count, const char *noun)
{
  if (count > 0)
    g_string_append_printf (text, "%s%" G_GUINT64_FORMAT " %s", text->len > 0 ? ", " : "", count, noun);
}

static char *
list_kinds (const Contrast *contrast)
{
  GString *text = g_string_new (NULL);
  const guint64 *counts = contrast->counts;
  guint64 n = counts[DIFFERENCE_MISSING];

  append_count (text, n, ngettext ("missing pulse", "missing pulses", n));
  n = counts[DIFFERENCE_EXTRA];
  append_count (text, n, ngettext ("extra pulse", "extra pulses", n));
  n = counts[DIFFERENCE_LATE];
  append_count (text, n, ngettext ("late edge", "late edges", n));
  n = counts[DIFFERENCE_EARLY];
  append_count (text, n, ngettext ("early edge", "early edges", n));
  n = counts[DIFFERENCE_LEVEL];
  append_count (text, n, ngettext ("stretch at another level", "stretches at another level", n));
  return g_string_free (text, FALSE);
}

static char *
summarise_stuck (const Contrast *contrast)
{
  g_autofree char *since = quantity_format_time (contrast->stuck_since, TIME_DIGITS);
  const char *level = level_word (contrast->stuck_level);

  if (contrast->stuck_in_a)
    return g_strdup_printf (
      ngettext ("Changes %lu time, while A stays %s", "Changes %lu times, while A stays %s", contrast->b_edges),
      (gulong) contrast->b_edges, level);
  return contrast->stuck_since > 0 ? g_strdup_printf (_ ("Stuck %s from %s on"), level, since)
                                   : g_strdup_printf (_ ("Stuck %s"), level);
}

static char *
summarise_shift (const Contrast *contrast)
{
  g_autofree char *delay =
    quantity_format_time (ABS (contrast->delay), DELAY_DIGITS + (ABS (contrast->delay) >= NS (100)));
  g_autofree char *text =
    g_strdup_printf (contrast->delay > 0 ? _ ("Late by about %s") : _ ("Early by about %s"), delay);

  if (contrast->n_shifted == 0)
    return g_steal_pointer (&text);
  return g_strdup_printf (_ ("%s at %lu of %lu edges"), text, (gulong) contrast->n_shifted,
                          (gulong) contrast->a_edges);
}

static char *
summarise_same (const Contrast *contrast, const Terms *terms, SimTime tolerance)
{
  GString *text = g_string_new (_ ("Same"));
  int unknown = (int) (100 - 100 * (double) contrast->known / (double) (terms->to - terms->from));

  if (trace_kind (terms->a) == TRACE_LOGIC && contrast->a_edges + contrast->b_edges == 0)
    g_string_append (text, _ (", but it never changes"));
  if (ABS (contrast->delay) > tolerance) {
    g_autofree char *delay = quantity_format_time (ABS (contrast->delay), DELAY_DIGITS);
    g_string_append_printf (text,
                            contrast->delay > 0 ? _ ("; about %s slower than typical, within the datasheet")
                                                : _ ("; about %s faster than typical, within the datasheet"),
                            delay);
  }
  if (contrast->settled > 0) {
    g_autofree char *time = quantity_format_time (contrast->settled, TIME_DIGITS);
    g_string_append_printf (text, _ ("; in another state until %s"), time);
  }
  if (unknown > 0)
    g_string_append_printf (text, _ ("; unknown or floating for %d%% of the time"), unknown);
  if (contrast->n_unseen > 0)
    g_string_append_printf (
      text, ngettext ("; %lu pulse fell between samples", "; %lu pulses fell between samples", contrast->n_unseen),
      (gulong) contrast->n_unseen);
  return g_string_free (text, FALSE);
}

char *
wording_summary (const ComparedSignal *signal, const Terms *terms, SimTime tolerance)
{
  const Contrast *contrast = &signal->contrast;

  switch (contrast->verdict) {
  case VERDICT_NOT_COMPARED:
    return g_strdup (_ ("Not compared: unknown or floating throughout"));
  case VERDICT_SAME:
    return summarise_same (contrast, terms, tolerance);
  case VERDICT_STUCK:
    return summarise_stuck (contrast);
  case VERDICT_INVERTED:
    return g_strdup (_ ("Inverted"));
  case VERDICT_LATE:
  case VERDICT_EARLY:
    return summarise_shift (contrast);
  default:
    return contrast->counts[DIFFERENCE_VALUE] > 0 ? describe_excess (contrast->excess, signal->unit)
                                                  : list_kinds (contrast);
  }
}

static guint
count_use (const Comparison *self, SignalUse use)
{
  guint count = 0;

  for (guint i = 0; i < self->signals->len; i++)
    count += ((const ComparedSignal *) self->signals->pdata[i])->use == use;
  return count;
}

static const char *
explain_nothing (const Comparison *self)
{
  if (count_use (self, USE_COMPARED) == 0)
    return self->bench != NULL
             ? _ ("Nothing was compared: no channel is named like one of the part’s outputs. Map pins to channels.")
             : _ ("Nothing was compared: the two sides have no names in common. Map A’s signals to B’s.");
  if (self->from >= self->to)
    return _ ("Nothing was compared: the two sides share no stretch of time. Check the offset and the range.");
  return _ ("Nothing was compared: on one side or the other, every signal is unknown or floating throughout.");
}

static bool
anything_changes (const Comparison *self)
{
  for (guint i = 0; i < self->signals->len; i++) {
    const ComparedSignal *signal = self->signals->pdata[i];
    if (signal->contrast.verdict == VERDICT_SAME
        && (signal->contrast.n_met > 0
            || trace_kind (recording_find (self->b, signal->name)->trace) != TRACE_LOGIC))
      return true;
  }
  return false;
}

static char *
write_headline (const Comparison *self)
{
  guint n = self->n_compared, n_unknown = count_use (self, USE_COMPARED) - n;
  GString *text = g_string_new (n == 0 ? explain_nothing (self) : NULL);

  if (self->n_differing > 0)
    g_string_printf (text, ngettext ("Differences in %u of %u signal.", "Differences in %u of %u signals.", n),
                     self->n_differing, n);
  else if (n > 0 && anything_changes (self))
    g_string_printf (text, ngettext ("No difference in %u signal.", "No difference in %u signals.", n), n);
  else if (n > 0)
    g_string_printf (text,
                     ngettext ("No difference in %u signal, but no edge was compared.",
                               "No difference in %u signals, but no edge was compared.", n),
                     n);
  if (n > 0 && n_unknown > 0)
    g_string_append_printf (
      text, ngettext (" %u more could not be compared.", " %u more could not be compared.", n_unknown), n_unknown);
  return g_string_free (text, FALSE);
}

static char *
write_basis (const Comparison *self, const Side *a)
{
  g_autofree char *from = quantity_format_time (self->from, TIME_DIGITS),
                  *to = quantity_format_time (self->to, TIME_DIGITS);
  g_autofree char *offset = quantity_format_time (self->offset, 9),
                  *tolerance = quantity_format_time (self->tolerance, 3);
  bool spans_corners = false;

  for (guint i = 0; i < a->signals->len; i++) {
    const SideSignal *signal = a->signals->pdata[i];
    spans_corners |= signal->early + signal->late > 0;
  }
  return g_strdup_printf (spans_corners
                            ? _ ("From %s to %s, with an offset of %s and a tolerance of %s beyond the datasheet’s "
                                 "shortest and longest delays.")
                            : _ ("From %s to %s, with an offset of %s and a tolerance of %s."),
                          from, to, offset, tolerance);
}

static void
note_alignment (Comparison *self, Alignment alignment)
{
  g_autofree char *declined = quantity_format_time (alignment.declined, 3);

  if (alignment.outcome == ALIGNED_NOT_TO_HIDE)
    g_ptr_array_add (
      self->notes, g_strdup_printf (_ ("An offset of %s would fit better, but so little may be a real delay. Give "
                                       "that offset if the two sides merely began at different times."),
                                    declined));
  else if (alignment.outcome == ALIGNED_BY_ONE_SIGNAL)
    g_ptr_array_add (self->notes,
                     g_strdup (_ ("Only one signal changes on both sides, and the times were lined up by "
                                  "it. A steady delay of that signal cannot be seen.")));
  else if (alignment.outcome == ALIGNED_NOWHERE && self->n_differing > 0)
    g_ptr_array_add (self->notes, g_strdup (_ ("No offset was found that lines the two sides up. Give one if they "
                                               "began at different times.")));
}

static void
note_overhang (Comparison *self, const Side *side, SimTime overlap)
{
  g_autofree char *rest = quantity_format_time (side->duration - overlap, 4);

  if (side->duration - overlap > MAX (self->tolerance, side->duration / 1000))
    g_ptr_array_add (
      self->notes,
      g_strdup_printf (_ ("%s of “%s” lies outside the other side, and is not compared."), rest, side->name));
}

static void
note_exactness (Comparison *self, const Side *side)
{
  if (side->capture != NULL && side->period == 0 && self->tolerance == 0 && self->n_differing > 0)
    g_ptr_array_add (self->notes, g_strdup_printf (_ ("“%s” has no sample rate, so its times count as exact. If it "
                                                      "was sampled, give the sample period as the tolerance."),
                                                   side->name));
}

static void
note_start (Comparison *self)
{
  SimTime last = 0;

  for (guint i = 0; i < self->signals->len; i++)
    last = MAX (last, ((const ComparedSignal *) self->signals->pdata[i])->contrast.last_end);

  g_autofree char *time = quantity_format_time (last, 4);
  if (self->bench != NULL && self->n_differing > 0 && last - self->from < (self->to - self->from) / EARLY_ONE_IN)
    g_ptr_array_add (self->notes, g_strdup_printf (_ ("Nothing differs after %s. The part may merely have begun in "
                                                      "another state than its model; if so, compare from there."),
                                                   time));
}

char *
wording_unpaired (const Side *side, const GPtrArray *names)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; i < MIN (names->len, MOST_NAMED); i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", (const char *) names->pdata[i]);
  if (names->len > MOST_NAMED) {
    guint rest = names->len - MOST_NAMED;
    g_string_append_printf (list, ngettext (" and %u more", " and %u more", rest), rest);
  }
  return g_strdup_printf (_ ("Not used from “%s”: %s."), side->name, list->str);
}

void
wording_conclude (Comparison *comparison, const Side *a, const Side *b, Alignment alignment)
{
  SimTime overlap = MIN (a->duration + comparison->offset, b->duration) - MAX (comparison->offset, 0);

  comparison->headline = write_headline (comparison);
  comparison->basis = comparison->n_compared > 0 ? write_basis (comparison, a) : g_strdup ("");
  if (comparison->n_compared > 0) {
    note_alignment (comparison, alignment);
    note_overhang (comparison, a, overlap);
    note_overhang (comparison, b, overlap);
    note_exactness (comparison, b->capture != NULL ? b : a);
    note_start (comparison);
  }
}
