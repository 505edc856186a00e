#include "lab/retry.h"

#include "base/i18n.h"
#include "base/machine.h"
#include "coding/mfm.h"
#include "coding/rll.h"
#include "coding/track-image.h"
#include "lab/run.h"
#include "lab/tally.h"

/* Separators disagree by a few bits on when a mark passed. */
enum { SAME_PASS_BYTES = 4, HALF_WINDOW_TAP = 3 };

typedef enum {
  CHANGE_NONE,
  CHANGE_PUMP,
  CHANGE_DAMPING,
  CHANGE_WINDOW,
  CHANGE_CRYSTAL,
  CHANGE_MASK,
  CHANGE_EDGE,
  CHANGE_PUMP_RATIO,
  CHANGE_STROBE,
} Change;

typedef struct {
  const char *name;
  const char *label;
  Separator separator;
  Change change;
  double factor;
} Setting;

/* Each separator's likeliest cure comes first. */
static const Setting settings[] = {
  { "am9581", N_ ("Am9581"), SEPARATOR_AM9581 },
  { "wd10c20", N_ ("WD10C20"), SEPARATOR_WD10C20 },
  { "wd10c20-low-pump", N_ ("WD10C20, half the pump current"), SEPARATOR_WD10C20, CHANGE_PUMP, 0.5 },
  { "wd10c20-early-window", N_ ("WD10C20, window moved early"), SEPARATOR_WD10C20, CHANGE_WINDOW, 0.8 },
  { "wd10c20-late-window", N_ ("WD10C20, window moved late"), SEPARATOR_WD10C20, CHANGE_WINDOW, 1.2 },
  { "am9581-mask", N_ ("Am9581, stray pulses masked"), SEPARATOR_AM9581, CHANGE_MASK, 0.7 },
  { "wd10c20-mask", N_ ("WD10C20, stray pulses masked"), SEPARATOR_WD10C20, CHANGE_MASK, 0.7 },
  { "wd10c20-high-pump", N_ ("WD10C20, more pump current"), SEPARATOR_WD10C20, CHANGE_PUMP, 1.6 },
  { "wd10c20-soft-filter", N_ ("WD10C20, half the filter’s resistor"), SEPARATOR_WD10C20, CHANGE_DAMPING, 0.5 },
  /* xgettext:no-c-format */
  { "am9581-slow", N_ ("Am9581, crystal 3% slow"), SEPARATOR_AM9581, CHANGE_CRYSTAL, 0.97 },
  /* xgettext:no-c-format */
  { "am9581-fast", N_ ("Am9581, crystal 3% fast"), SEPARATOR_AM9581, CHANGE_CRYSTAL, 1.03 },
  { "am9581-other-edge", N_ ("Am9581, on the pulses’ other edge"), SEPARATOR_AM9581, CHANGE_EDGE },
  /* A whole analog channel takes longest. A strobe's factor is its steps. */
  { "dp84910", N_ ("DP84910"), SEPARATOR_DP84910 },
  { "dp84910-low-pump", N_ ("DP84910, half the pump current"), SEPARATOR_DP84910, CHANGE_PUMP_RATIO },
  { "dp84910-early-window", N_ ("DP84910, window strobed early"), SEPARATOR_DP84910, CHANGE_STROBE, -4 },
  { "dp84910-late-window", N_ ("DP84910, window strobed late"), SEPARATOR_DP84910, CHANGE_STROBE, 4 },
};

static const Setting *
find_setting (const char *name)
{
  const Setting *setting = settings;

  while (setting < settings + G_N_ELEMENTS (settings) - 1 && !g_str_equal (setting->name, name))
    setting++;
  return setting;
}

const char *
retry_setting_label (const char *setting)
{
  return _ (find_setting (setting)->label);
}

/* Pulses settle at the tap that THALFWIN takes. */
static void
move_window (Document *board, double factor)
{
  DocPart *line = document_find_part (board, "DL1");
  g_auto (GStrv) taps = quantity_split (doc_part_param (line, "taps"));
  double delay = 0;

  quantity_parse (taps[HALF_WINDOW_TAP], UNIT_SECOND, &delay, NULL);
  g_free (taps[HALF_WINDOW_TAP]);
  taps[HALF_WINDOW_TAP] = quantity_format (delay * factor, UNIT_SECOND, 4);

  g_autofree char *text = g_strjoinv (", ", taps);
  doc_part_set_param (line, "taps", text);
}

/* The one-shot ignores whatever comes while its pulse lasts. */
static void
mask_strays (Document *board, const Layout *layout, double share)
{
  RllCode code = { .closest_cells = layout->encoding == ENCODING_FM ? 1 : MFM_CLOSEST_CELLS };

  if (layout->encoding == ENCODING_RLL)
    rll_code_init (&code, layout, NULL);

  g_autofree char *width =
    quantity_format (share * code.closest_cells / track_cell_rate (layout, layout->bit_rate), UNIT_SECOND, 3);

  doc_part_set_param (document_find_part (board, "SHAPER"), "width", width);
}

static void
strobe_window (Document *board, double steps)
{
  DocPart *registers = document_find_part (board, "REG1");
  g_autofree char *size = g_strdup_printf ("%.0f", fabs (steps));

  doc_part_set_param (registers, "strobe", size);
  doc_part_set_param (registers, "str-sign", steps < 0 ? "1" : "0");
}

Document *
retry_setting_board (const ReadPlan *plan, const char *name, GError **error)
{
  const Setting *setting = find_setting (name);
  Document *board = board_new (setting->separator, plan->detection, plan->capture, plan->layout_text, error);

  if (board == NULL)
    return NULL;
  switch (setting->change) {
  case CHANGE_PUMP:
    board_scale (board, "R2", "value", UNIT_OHM, 1 / setting->factor);
    break;
  case CHANGE_DAMPING:
    board_scale (board, "R1", "value", UNIT_OHM, setting->factor);
    break;
  case CHANGE_WINDOW:
    move_window (board, setting->factor);
    break;
  case CHANGE_CRYSTAL:
    board_scale (board, "Y1", "frequency", UNIT_HERTZ, setting->factor);
    break;
  case CHANGE_MASK:
    mask_strays (board, plan->layout, setting->factor);
    break;
  case CHANGE_EDGE:
    doc_part_set_param (document_find_part (board, "SHAPER"), "edge",
                        plan->detection->edge == PULSE_RISING ? "falling" : "rising");
    break;
  case CHANGE_PUMP_RATIO:
    doc_part_set_param (document_find_part (board, "REG1"), "cpratio", "1");
    break;
  case CHANGE_STROBE:
    strobe_window (board, setting->factor);
    break;
  case CHANGE_NONE:
    break;
  }
  return board;
}

static bool
is_worth_trying (const Setting *setting, const ReadPlan *plan)
{
  if (setting->change == CHANGE_EDGE && plan->detection->edge == PULSE_BOTH)
    return false;
  return !g_str_equal (setting->name, plan->separator) && board_check (setting->separator, plan->layout, NULL);
}

bool
retry_is_needed (const ReadPlan *plan, const GPtrArray *sectors)
{
  g_autoptr (Tally) tally = tally_new (sectors, plan->layout, plan->capture->duration);

  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    /* Many tries make a wrong correction likelier, so a clean reading is still worth looking for. */
    if (sector_has_failed (sector) || (sector->status == SECTOR_CORRECTED && sector->setting != NULL))
      return true;
  }
  return !tally_is_complete (tally);
}

static int
worth (const Sector *sector)
{
  return sector->header_ok + sector->data_ok + (sector->status == SECTOR_GOOD);
}

static void
merge_pass (GPtrArray *passes, const Sector *found, const char *setting, SimTime slack)
{
  guint place = 0;

  while (place < passes->len && ((const Sector *) passes->pdata[place])->time < found->time - slack)
    place++;

  const Sector *known = place < passes->len ? passes->pdata[place] : NULL;
  bool is_known = known != NULL && known->time <= found->time + slack;
  if (worth (found) <= (is_known ? worth (known) : 0))
    return;
  if (is_known)
    g_ptr_array_remove_index (passes, place);

  Sector *copy = sector_copy (found);
  copy->setting = setting;
  g_ptr_array_insert (passes, (int) place, copy);
}

/* One setting's run. */
typedef struct {
  const ReadPlan *plan;
  const Setting *setting;
  CaptureCache *captures;
  GCancellable *cancellable;
  GThread *thread;
} Attempt;

/* Gives the Sectors, or NULL. */
static void *
make_attempt (void *data)
{
  const Attempt *self = data;
  RunOptions options = { .scope = RECORD_SECTORS, .captures = self->captures };
  g_autoptr (Document) board = retry_setting_board (self->plan, self->setting->name, NULL);
  g_autoptr (Run) run = board != NULL ? run_new (board, &options, self->cancellable, NULL) : NULL;

  if (run == NULL)
    return NULL;
  run_execute (run, self->cancellable);
  return g_cancellable_is_cancelled (self->cancellable) ? NULL : recording_sectors (run_recording (run));
}

static void
pass_cancel_on (G_GNUC_UNUSED GCancellable *from, void *to)
{
  g_cancellable_cancel (to);
}

/* The boards load the file by its name, and passes of two captures must never be merged. */
static bool
check_same_capture (const ReadPlan *plan, CaptureCache *captures, GError **error)
{
  g_autoptr (Capture) now =
    capture_cache_load (captures, plan->capture->path, &plan->capture->options, NULL, error);
  g_autofree char *name = g_filename_display_basename (plan->capture->path);

  return now != NULL
         && (now == plan->capture
             || FAIL (error, ERROR_DAMAGED, _ ("“%s” has changed since it was read. Open it again."), name));
}

/* Later settings run ahead on the other cores, but are merged in order, so the result is that of one core. */
GPtrArray *
retry_sectors (const ReadPlan *plan, const GPtrArray *sectors, CaptureCache *captures, guint n_threads,
               RetryProgress progress, void *data, GCancellable *cancellable, GError **error)
{
  g_autoptr (GPtrArray) passes = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);
  g_autoptr (GCancellable) enough = g_cancellable_new ();
  gulong handler =
    cancellable != NULL ? g_cancellable_connect (cancellable, G_CALLBACK (pass_cancel_on), enough, NULL) : 0;
  SimTime slack = time_from_seconds (SAME_PASS_BYTES * 8 / plan->layout->bit_rate);
  Attempt attempts[G_N_ELEMENTS (settings)];
  guint n_cores = machine_count_threads (n_threads), count = 0, n_started = 0, next = 0;

  for (guint i = 0; i < sectors->len; i++)
    g_ptr_array_add (passes, sector_copy (sectors->pdata[i]));
  for (size_t i = 0; i < G_N_ELEMENTS (settings); i++)
    if (is_worth_trying (&settings[i], plan))
      attempts[count++] = (Attempt){ plan, &settings[i], captures, enough };

  for (; next < count && retry_is_needed (plan, passes) && !g_cancellable_is_cancelled (enough); next++) {
    for (; n_started < MIN (next + n_cores, count); n_started++)
      attempts[n_started].thread = g_thread_new ("retry", make_attempt, &attempts[n_started]);
    if (progress != NULL)
      progress (next, count, data);

    g_autoptr (GPtrArray) found = g_thread_join (attempts[next].thread);
    for (guint i = 0; found != NULL && i < found->len; i++)
      merge_pass (passes, found->pdata[i], attempts[next].setting->name, slack);
  }

  g_cancellable_cancel (enough);
  for (; next < n_started; next++) {
    GPtrArray *unneeded = g_thread_join (attempts[next].thread);
    g_clear_pointer (&unneeded, g_ptr_array_unref);
  }
  g_cancellable_disconnect (cancellable, handler);
  return check_same_capture (plan, captures, error) ? g_steal_pointer (&passes) : NULL;
}
