#include "app/results/summary.h"

#include "base/i18n.h"
#include "paint/sector-text.h"

enum { MOST_ADDRESSES = 6, TIME_DIGITS = 4 };

static char *
list_addresses (const GArray *addresses)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (addresses->len, MOST_ADDRESSES); i++) {
    g_autofree char *address = sector_text_address (&g_array_index (addresses, SectorAddress, i));
    g_string_append_printf (text, "%s%s", i > 0 ? ", " : "", address);
  }
  if (addresses->len > MOST_ADDRESSES) {
    guint rest = addresses->len - MOST_ADDRESSES;
    g_string_append_printf (text, ngettext (" and %u more", " and %u more", rest), rest);
  }
  return g_string_free (text, FALSE);
}

/* Sectors that the run never reached are not missing from the capture. */
static bool
has_read_capture (const Contents *contents, const Results *results)
{
  return contents->plan != NULL && results->outcome == OUTCOME_FINISHED && results->reached >= results->duration;
}

Tally *
summary_tally (const Contents *contents, const Results *results)
{
  if (!has_read_capture (contents, results) || !results->follows_plan)
    return NULL;
  return tally_new (results->sectors, contents->plan->layout, contents->plan->capture->duration);
}

/* Each of the next three adds its lines, and gives its verdict. */

static Verdict
add_sector_count (GPtrArray *lines, const Contents *contents, const Results *results)
{
  guint n_good = 0, n_corrected = 0, n_failed = 0;

  if (contents->plan == NULL && results->sectors->len == 0)
    return VERDICT_NEUTRAL;
  for (guint i = 0; i < results->sectors->len; i++) {
    SectorStatus status = ((const Sector *) results->sectors->pdata[i])->status;
    n_good += status == SECTOR_GOOD;
    n_corrected += status == SECTOR_CORRECTED;
    n_failed += status == SECTOR_BAD || status == SECTOR_NO_DATA;
  }

  g_ptr_array_add (lines, g_strdup_printf (ngettext ("%u good sector", "%u good sectors", n_good), n_good));
  if (n_corrected > 0)
    g_ptr_array_add (
      lines,
      g_strdup_printf (ngettext ("%u more was corrected", "%u more were corrected", n_corrected), n_corrected));
  if (n_failed > 0)
    g_ptr_array_add (
      lines, g_strdup_printf (ngettext ("%u could not be read", "%u could not be read", n_failed), n_failed));
  return n_good + n_corrected == 0 ? VERDICT_BAD : n_failed > 0 ? VERDICT_WARNING : VERDICT_GOOD;
}

static Verdict
add_tally (GPtrArray *lines, const Contents *contents, const Results *results)
{
  if (!has_read_capture (contents, results))
    return VERDICT_NEUTRAL;
  if (!results->follows_plan) {
    g_ptr_array_add (
      lines, g_strdup (
               _ ("Missing sectors are not counted, as the capture, the layout or the duration has been changed")));
    return VERDICT_WARNING;
  }

  Tally *tally = summary_tally (contents, results);
  g_autofree char *missing = list_addresses (tally->missing), *unread = list_addresses (tally->unread);
  Verdict verdict = tally_is_complete (tally) ? VERDICT_GOOD : VERDICT_WARNING;

  if (*missing != '\0')
    g_ptr_array_add (lines, g_strdup_printf (_ ("Missing: %s"), missing));
  if (*unread != '\0')
    g_ptr_array_add (lines, g_strdup_printf (_ ("No good copy: %s"), unread));
  if (verdict == VERDICT_GOOD)
    g_ptr_array_add (lines, g_strdup (_ ("No sector is missing")));
  tally_free (tally);
  return verdict;
}

static Verdict
add_checks (GPtrArray *lines, const GPtrArray *checks)
{
  guint n_failed = 0;

  if (checks == NULL || checks->len == 0)
    return VERDICT_NEUTRAL;
  for (guint i = 0; i < checks->len; i++)
    n_failed += !((const CheckResult *) checks->pdata[i])->ok;
  if (n_failed > 0)
    g_ptr_array_add (lines,
                     g_strdup_printf (ngettext ("%u of %u check failed", "%u of %u checks failed", checks->len),
                                      n_failed, checks->len));
  else
    g_ptr_array_add (
      lines, g_strdup_printf (ngettext ("%u check passed", "All %u checks passed", checks->len), checks->len));
  return n_failed > 0 ? VERDICT_BAD : VERDICT_GOOD;
}

static void
add_retry (GPtrArray *lines, const Results *results)
{
  guint n_read = 0;

  for (guint i = 0; i < results->sectors->len; i++) {
    const Sector *sector = results->sectors->pdata[i];
    n_read += sector->setting != NULL && sector->data_ok;
  }
  if (n_read > 0)
    g_ptr_array_add (
      lines, g_strdup_printf (ngettext ("A retry read %u sector", "A retry read %u sectors", n_read), n_read));
  else if (results->retry == RETRY_FINISHED)
    g_ptr_array_add (lines, g_strdup (_ ("No other setting read more")));
}

static Verdict
worse (Verdict a, Verdict b)
{
  return MAX (a, b);
}

Summary
summary_make (const Contents *contents, const Results *results)
{
  static const char *const outcomes[] = {
    [OUTCOME_RUNNING] = N_ ("Running"),
    [OUTCOME_FINISHED] = N_ ("Finished"),
    [OUTCOME_STOPPED] = N_ ("Not finished"),
    [OUTCOME_PAUSED] = N_ ("Paused"),
  };
  g_autoptr (GPtrArray) lines = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  if (contents->channels != NULL)
    return (Summary){ VERDICT_WARNING, g_strdup (_ ("No board reads this")), g_strdup ("") };
  if (results->refusal != NULL)
    return (Summary){ VERDICT_BAD, g_strdup (_ ("Not run")), g_strdup (results->refusal) };
  if (results->outcome == OUTCOME_NOT_RUN)
    return (Summary){ VERDICT_NEUTRAL, g_strdup (_ ("Not run")), g_strdup (_ ("Press Run or F5 to simulate")) };

  Verdict verdict = add_sector_count (lines, contents, results);
  verdict = worse (verdict, add_tally (lines, contents, results));
  verdict = worse (verdict, add_checks (lines, results->checks));
  add_retry (lines, results);

  bool cut_short = results->outcome == OUTCOME_FINISHED && results->reached < results->duration;
  if (lines->len == 0)
    g_ptr_array_add (lines, g_strdup (_ (outcomes[cut_short ? OUTCOME_STOPPED : results->outcome])));
  if (cut_short || results->outcome == OUTCOME_STOPPED)
    g_ptr_array_add (lines, summary_progress (contents, results));
  if (results->outcome != OUTCOME_FINISHED)
    verdict = VERDICT_NEUTRAL;
  else if (verdict == VERDICT_NEUTRAL)
    verdict = results->diagnostics->len > 0 ? VERDICT_WARNING : VERDICT_GOOD;
  return (Summary){ results->stale ? VERDICT_NEUTRAL
                    : cut_short    ? VERDICT_BAD
                                   : verdict,
                    g_strdup (lines->pdata[0]), g_strjoinv ("\n", (char **) lines->pdata + 1) };
}

void
summary_clear (Summary *self)
{
  g_free (self->headline);
  g_free (self->details);
}

bool
summary_has_no_data (const Results *results)
{
  for (guint i = 0; i < results->sectors->len; i++)
    if (((const Sector *) results->sectors->pdata[i])->data_ok)
      return false;
  return results->outcome == OUTCOME_FINISHED;
}

char *
summary_plan (const ReadPlan *plan)
{
  if (plan->layout == NULL)
    return NULL;

  g_autofree char *rate = quantity_format (plan->detection->bit_rate, UNIT_BIT_RATE, TIME_DIGITS);
  /* Translators: such as "MFM at 5 Mbit/s, layout wd". */
  return g_strdup_printf (_ ("%s at %s, layout %s"), encoding_names[plan->detection->encoding], rate,
                          plan->layout->name);
}

static void
append_paragraphs (GString *text, const GPtrArray *paragraphs)
{
  for (guint i = 0; i < paragraphs->len; i++)
    g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", (const char *) paragraphs->pdata[i]);
}

char *
summary_warnings (const ReadPlan *plan)
{
  GString *text = g_string_new (NULL);

  append_paragraphs (text, plan->detection->warnings);
  /* A board's run lists these among its problems. */
  if (plan->layout == NULL)
    append_paragraphs (text, plan->capture->warnings);
  return g_string_free (text, FALSE);
}

char *
summary_progress (const Contents *contents, const Results *results)
{
  g_autofree char *reached = quantity_format_time (results->reached, TIME_DIGITS);
  g_autofree char *duration = quantity_format_time (results->duration, TIME_DIGITS);

  if (contents->channels != NULL)
    return g_strdup_printf (_ ("Capture of %s"), duration);
  if (results->outcome == OUTCOME_NOT_RUN)
    return g_strdup (_ ("Not run"));
  if (results->stale && results->outcome != OUTCOME_RUNNING)
    return g_strdup (_ ("Edited since the last run"));
  if (results->outcome == OUTCOME_RUNNING)
    return g_strdup_printf (_ ("Running: %d%% of %s"),
                            (int) (100.0 * (double) results->reached / (double) MAX (results->duration, 1)),
                            duration);
  if (results->outcome == OUTCOME_PAUSED)
    return g_strdup_printf (_ ("Paused at %s of %s"), reached, duration);
  if (results->outcome == OUTCOME_STOPPED)
    return g_strdup_printf (_ ("Stopped at %s of %s"), reached, duration);
  if (results->reached < results->duration)
    return g_strdup_printf (_ ("Ended early, at %s of %s"), reached, duration);
  return g_strdup_printf (_ ("Simulated %s"), duration);
}
