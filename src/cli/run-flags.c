#include "cli/run-flags.h"

#include "base/names.h"
#include "capture/export.h"
#include "cli/table.h"
#include "lab/query.h"
#include "paint/picture.h"

void
run_flags_clear (RunFlags *self)
{
  g_strfreev (self->outputs);
  g_free (self->corner);
  g_free (self->memory);
  g_strfreev (self->assignments);
  g_strfreev (self->signals);
  g_free (self->from);
  g_free (self->to);
  g_free (self->rate);
}

static bool
parse_corner (const char *text, int *corner, GError **error)
{
  return text == NULL || names_choose (text, corner_names, corner, error) || FAIL_IN (error, "--corner");
}

static bool
parse_memory (const RunFlags *self, double *bytes, GError **error)
{
  if (self->memory != NULL
      && (!quantity_parse (self->memory, UNIT_BYTE, bytes, error)
          || !quantity_check_range (*bytes, UNIT_BYTE, 1e6, 1e12, error)))
    return FAIL_IN (error, "--memory");
  return true;
}

bool
run_flags_parse_duration (const char *text, SimTime *duration, GError **error)
{
  if (text == NULL
      || (quantity_parse_time (text, duration, error)
          && (*duration > 0 || FAIL (error, ERROR_BAD_VALUE, _ ("Give a time above zero, such as 20us.")))))
    return true;
  return FAIL_IN (error, "--for");
}

bool
run_flags_parse_rate (const char *text, GStrv outputs, guint64 *rate, GError **error)
{
  bool is_needed = false;
  double hertz = 0;

  for (char **path = outputs; path != NULL && *path != NULL; path++)
    is_needed |= export_is_sampled (*path);
  if (text != NULL && !is_needed)
    return FAIL (error, ERROR_USAGE, _ ("--out-rate: Only a .sr file has a sample rate. Leave this out."));
  if (text != NULL
      && (!quantity_parse (text, UNIT_HERTZ, &hertz, error)
          || !quantity_check_range (hertz, UNIT_HERTZ, 1, 1e12, error)))
    return FAIL_IN (error, "--out-rate");
  *rate = (guint64) llround (hertz);
  return true;
}

bool
run_flags_range (const RunFlags *self, SimTime duration, SimTime *from, SimTime *to, GError **error)
{
  *from = 0;
  *to = TIME_NEVER;
  if (self->from != NULL && !quantity_parse_time (self->from, from, error))
    return FAIL_IN (error, "--from");
  if (self->to != NULL && !quantity_parse_time (self->to, to, error))
    return FAIL_IN (error, "--to");
  if (*from >= *to)
    return FAIL (error, ERROR_BAD_VALUE, _ ("--to: The range would be empty. Give a time later than its start."));
  *to = MIN (*to, duration);
  if (*from == 0 || *from < *to)
    return true;

  g_autofree char *end = quantity_format_time (duration, 6);
  return FAIL (error, ERROR_BAD_VALUE, _ ("--from: The run ends at %s. Give an earlier time."), end);
}

GPtrArray *
run_flags_signals (const RunFlags *self, const Recording *recording, GError **error)
{
  g_autoptr (GPtrArray) signals = g_ptr_array_new ();

  for (char **name = self->signals; name != NULL && *name != NULL; name++) {
    const Signal *signal = query_find_signal (recording, *name, error);
    if (signal == NULL) {
      error_add_place (error, "--signal");
      return NULL;
    }
    g_ptr_array_add (signals, (void *) signal);
  }
  return g_steal_pointer (&signals);
}

bool
run_flags_check (const RunFlags *self, GError **error)
{
  for (char **path = self->outputs; path != NULL && *path != NULL; path++)
    if (!(self->draws ? picture_check_path : export_check_path) (*path, error))
      return false;
  if (self->outputs == NULL && (self->signals != NULL || self->from != NULL || self->to != NULL))
    return FAIL (error, ERROR_USAGE,
                 _ ("--signal, --from and --to choose what --out writes. Add --out with a file."));
  return parse_corner (self->corner, &(int){ 0 }, error) && parse_memory (self, &(double){ 0 }, error)
         && run_flags_parse_rate (self->rate, self->outputs, &(guint64){ 0 }, error)
         && run_flags_range (self, TIME_NEVER, &(SimTime){ 0 }, &(SimTime){ 0 }, error);
}

bool
run_flags_adjust (Document *document, GStrv assignments, const char *corner, GError **error)
{
  int chosen = (int) document->corner;

  for (char **assignment = assignments; assignment != NULL && *assignment != NULL; assignment++)
    if (!document_assign (document, *assignment, error))
      return FAIL_IN (error, "--set %s", *assignment);
  if (!parse_corner (corner, &chosen, error))
    return false;
  document->corner = (Corner) chosen;
  return true;
}

static bool
apply (const RunFlags *self, Document *document, RunOptions *options, GError **error)
{
  double bytes = 0;

  if (!run_flags_adjust (document, self->assignments, self->corner, error) || !parse_memory (self, &bytes, error))
    return false;
  options->budget = (size_t) bytes;
  options->scope = self->outputs != NULL ? RECORD_ALL : options->scope;
  return true;
}

Run *
run_flags_prepare (const RunFlags *self, Document *document, RunOptions options, GError **error)
{
  g_autoptr (Run) run = apply (self, document, &options, error) ? run_new (document, &options, NULL, error) : NULL;
  g_autoptr (GPtrArray) signals = run != NULL ? run_flags_signals (self, run_recording (run), error) : NULL;

  if (signals == NULL)
    return NULL;
  for (char **path = self->outputs; path != NULL && *path != NULL; path++)
    if (!run_check_not_input (run, *path, error))
      return NULL;
  return run_flags_check (self, error)
             && run_flags_range (self, run_duration (run), &(SimTime){ 0 }, &(SimTime){ 0 }, error)
           ? g_steal_pointer (&run)
           : NULL;
}

bool
run_flags_export (const RunFlags *self, const Run *run, GError **error)
{
  const Recording *recording = run_recording (run);
  g_autoptr (GPtrArray) chosen = run_flags_signals (self, recording, error);
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  Export extent = { 0 };

  if (chosen == NULL || !run_flags_range (self, recording_end (recording), &extent.from, &extent.to, error)
      || !run_flags_parse_rate (self->rate, self->outputs, &extent.samplerate, error))
    return false;
  for (char **path = self->outputs; path != NULL && *path != NULL; path++)
    if (!run_export (run, *path, chosen->len > 0 ? chosen : recording_signals (recording), extent, warnings, error))
      return false;
  print_warnings (warnings);
  return true;
}
