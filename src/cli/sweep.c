#include "base/files.h"
#include "base/names.h"
#include "cli/run-flags.h"
#include "cli/sweep-report.h"
#include "cli/table.h"
#include "lab/examples.h"
#include "lab/sweep/sweep-store.h"
#include "lab/sweep/sweep-text.h"
#include "paint/sweep/sweep-paint.h"
#include "schematic/clone.h"
#include "schematic/document-file.h"

#include <glib-unix.h>
#include <string.h>

enum { PROGRESS_MILLISECONDS = 200 };

typedef struct {
  char *range, *points, *scale;
} AxisWords;

typedef struct {
  AxisWords x, y;
  GStrv measures, assignments, outputs;
  char *name, *seeds, *jobs, *corner, *duration, *kind, *size, *scale;
  gboolean list, logarithmic, strict, dark;
} Words;

static void
words_clear (Words *self)
{
  char *texts[] = { self->x.range,  self->x.points, self->x.scale, self->y.range, self->y.points,
                    self->y.scale,  self->name,     self->seeds,   self->jobs,    self->corner,
                    self->duration, self->kind,     self->size,    self->scale };

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
  g_strfreev (self->measures);
  g_strfreev (self->assignments);
  g_strfreev (self->outputs);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Words, words_clear)

/* As a file would have it: a number if it is plainly a whole one, and otherwise text. `text` may be NULL. */
static void
set_word (JsonObject *object, const char *key, const char *text)
{
  gint64 number;

  if (text != NULL && g_ascii_isdigit (*text) && (*text != '0' || text[1] == '\0')
      && g_ascii_string_to_signed (text, 10, 0, G_MAXINT64, &number, NULL))
    json_object_set_int_member (object, key, number);
  else if (text != NULL)
    set_text (object, key, text);
}

/* Semicolons part the items where commas are a part of them. */
static GStrv
split_list (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  return g_strsplit (valid, strchr (valid, ';') != NULL ? ";" : ",", -1);
}

/* From ID.PARAM, ID.PARAM=FROM..TO or ID.PARAM=A,B,C. */
static JsonObject *
read_axis (const char *text, const Document *document)
{
  g_auto (GStrv) halves = g_strsplit (*text != '\0' ? text : "=", "=", 2);
  JsonObject *axis = json_object_new ();

  set_text (axis, "of", halves[0]);
  if (halves[1] == NULL)
    return axis;

  g_autoptr (Knob) knob = knob_new (halves[0], document, NULL);
  g_auto (GStrv) ends = g_strsplit (halves[1], "..", 2);
  if (g_strv_length (ends) == 2 && (knob == NULL || (knob->values == NULL && knob_has_range (knob)))) {
    set_text (axis, "from", ends[0]);
    set_text (axis, "to", ends[1]);
    return axis;
  }

  g_auto (GStrv) items = split_list (halves[1]);
  JsonArray *values = add_array (axis, "values");
  for (char **item = items; *item != NULL; item++)
    json_array_add_string_element (values, g_strstrip (*item));
  return axis;
}

static bool
change_axis (JsonObject *stored, const char *key, const AxisWords *words, const Document *document, GError **error)
{
  JsonObject *axis = NULL;

  if (words->range != NULL)
    json_object_set_object_member (stored, key, read_axis (words->range, document));
  if (words->points == NULL && words->scale == NULL)
    return true;
  if (!json_file_get_object (stored, key, &axis, error))
    return false;
  if (axis == NULL)
    return FAIL (error, ERROR_USAGE, _ ("The sweep has no “%s” to give points or a scale. Add --%s."), key, key);
  set_word (axis, "points", words->points);
  set_word (axis, "scale", words->scale);
  return true;
}

/* From KIND,KEY=VALUE,… */
static bool
read_measure (JsonObject *measure, const char *text, GError **error)
{
  g_auto (GStrv) items = split_list (text);

  for (char **item = items; *item != NULL; item++) {
    g_auto (GStrv) halves = g_strsplit (*item, "=", 2);
    if (item == items && g_strv_length (halves) == 1)
      set_text (measure, "measure", g_strstrip (halves[0]));
    else if (g_strv_length (halves) == 2)
      set_word (measure, g_strstrip (halves[0]), halves[1]);
    else
      return FAIL (error, ERROR_USAGE,
                   _ ("--measure: Write it as KIND,KEY=VALUE,… such as min,of=U1.window-margin,at-least=30ns."));
  }
  return true;
}

static bool
change_sweep (JsonObject *stored, const Words *words, const Document *document, GError **error)
{
  JsonArray *measures = words->measures != NULL ? add_array (stored, "measures") : NULL;

  for (char **text = words->measures; text != NULL && *text != NULL; text++)
    if (!read_measure (append_object (measures), *text, error))
      return false;
  set_word (stored, "seeds", words->seeds);
  set_word (stored, "scale", words->logarithmic ? "log" : NULL);
  return change_axis (stored, "x", &words->x, document, error)
         && change_axis (stored, "y", &words->y, document, error);
}

/* For scripts, a CSV file's headings stay English, and --name takes the English name in any language. */
static void
translate_ready (Document *document, Words *words)
{
  g_auto (GStrv) names = sweep_store_names (document);
  bool stays_english = false;

  for (char **output = words->outputs; output != NULL && *output != NULL; output++)
    stays_english |= g_regex_match_simple ("\\.csv$", *output, G_REGEX_CASELESS | G_REGEX_RAW, 0);
  if (!stays_english)
    examples_translate (document);
  for (char **name = names; *name != NULL; name++)
    if (g_strcmp0 (words->name, *name) == 0 || g_strcmp0 (words->name, i18n_shipped (*name)) == 0) {
      g_free (words->name);
      words->name = g_strdup (stays_english ? *name : i18n_shipped (*name));
    }
}

/* The sweep that the flags then change. */
static JsonObject *
choose_sweep (const Words *words, const Document *document, bool is_ready, GError **error)
{
  g_auto (GStrv) names = sweep_store_names (document);

  if (words->name == NULL && !is_ready) {
    if (words->x.range != NULL || (names[0] == NULL && words->seeds != NULL))
      return json_object_new ();
    if (g_strv_length (names) != 1) {
      g_set_error_literal (
        error, PLATTER_ERROR, ERROR_USAGE,
        names[0] == NULL ? _ ("This schematic keeps no sweep. Name a parameter with --x, or give --seeds.")
                         : _ ("This schematic keeps several sweeps. Choose one with --name; --list shows them."));
      return NULL;
    }
  }

  JsonObject *stored = sweep_store_find (document, words->name, error);
  return stored != NULL ? clone_object (stored) : NULL;
}

static bool
change_document (Document *document, const Words *words, GError **error)
{
  if (!run_flags_adjust (document, words->assignments, words->corner, error)
      || !run_flags_parse_duration (words->duration, &(SimTime){ 0 }, error))
    return false;
  if (words->duration != NULL) {
    g_free (document->duration);
    document->duration = g_strdup (words->duration);
  }
  return true;
}

static Sweep *
make_sweep (const Words *words, Document *document, bool is_ready, GError **error)
{
  if (!change_document (document, words, error))
    return NULL;

  g_autoptr (JsonObject) stored = choose_sweep (words, document, is_ready, error);
  Sweep *sweep = stored != NULL && change_sweep (stored, words, document, error)
                   ? sweep_new (stored, document, NULL, error)
                   : NULL;
  if (sweep == NULL)
    error_add_place (error, "%s", document->name);
  return sweep;
}

static bool
choose_picture (const Words *words, SweepScene *scene, double *scale, GError **error)
{
  static const char *const kinds[] = {
    [SWEEP_CURVES] = "curves", [SWEEP_PASS_MAP] = "pass-map", [SWEEP_VALUE_MAP] = "value-map", NULL
  };
  int kind = (int) scene->chart;

  if (words->kind != NULL && !names_choose (words->kind, kinds, &kind, error))
    return FAIL_IN (error, "--kind");
  if (kind != SWEEP_CURVES && scene->sweep->y.knob == NULL)
    return FAIL (error, ERROR_USAGE, _ ("--kind: A map needs two parameters. Add --y, or leave this out."));
  scene->chart = (SweepChart) kind;
  return command_parse_size (words->size, &scene->width, &scene->height, error)
         && command_parse_scale (words->scale, scale, error);
}

static bool
prepare (Sweep *sweep, const Words *words, const char *path, GError **error)
{
  g_autoptr (Run) run = sweep_prepare (sweep, NULL, error);

  for (char **output = words->outputs; run != NULL && output != NULL && *output != NULL; output++)
    if (!sweep_export_check_path (*output, error) || !files_check_distinct (*output, path, error)
        || !run_check_not_input (run, *output, error))
      return false;
  if (run == NULL)
    return false;
  g_autoptr (GPtrArray) warnings = run_capture_warnings (run_recording (run));
  print_warnings (warnings);
  return true;
}

typedef struct {
  Sweep *sweep;
  guint n_threads;
  GCancellable *cancellable;
  int has_ended;
} Job;

static void *
execute (void *data)
{
  Job *job = data;

  sweep_execute (job->sweep, job->n_threads, job->cancellable);
  g_atomic_int_set (&job->has_ended, true);
  g_main_context_wakeup (NULL);
  return NULL;
}

static gboolean
interrupt (void *cancellable)
{
  g_cancellable_cancel (cancellable);
  return G_SOURCE_CONTINUE;
}

static gboolean
show_progress (void *data)
{
  const Sweep *sweep = data;

  if (isatty (STDERR_FILENO)) {
    fprintf (stderr, _ ("%u of %u runs"), sweep_count_done (sweep), sweep->n_trials);
    fputc ('\r', stderr);
  }
  return G_SOURCE_CONTINUE;
}

/* Ctrl+C ends it early, and what is done is still reported. */
static void
execute_with_progress (Sweep *sweep, guint n_threads)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  Job job = { sweep, n_threads, cancellable };
  guint watch = g_unix_signal_add (SIGINT, interrupt, cancellable);
  guint timer = g_timeout_add (PROGRESS_MILLISECONDS, show_progress, sweep);
  GThread *thread = g_thread_new ("sweep", execute, &job);

  while (!g_atomic_int_get (&job.has_ended))
    g_main_context_iteration (NULL, TRUE);
  g_thread_join (thread);
  g_source_remove (watch);
  g_source_remove (timer);
  if (isatty (STDERR_FILENO))
    fputs ("\033[K", stderr);
}

/* A sweep is meant to go past the point where the circuit works, so only --strict holds that against it. */
static ExitStatus
judge (const Sweep *sweep, bool is_strict)
{
  guint counts[SWEEP_FAILED + 1];

  sweep_tally (sweep, counts);
  return counts[SWEEP_WAITING] > 0 || counts[SWEEP_FAILED] == sweep->n_trials
             || (is_strict && counts[SWEEP_PASSED] < sweep->n_trials)
           ? EXIT_FELL_SHORT
           : EXIT_DONE;
}

static ExitStatus
run_sweep (const Words *words, const Call *call, Document *document, bool is_ready, GError **error)
{
  guint n_threads;

  if (!command_parse_jobs (words->jobs, &n_threads, error))
    return EXIT_UNUSABLE;

  g_autoptr (Sweep) sweep = make_sweep (words, document, is_ready, error);
  if (sweep == NULL)
    return EXIT_UNUSABLE;

  SweepScene scene = sweep_scene_usual (sweep);
  double scale = 1;
  if (!choose_picture (words, &scene, &scale, error) || !prepare (sweep, words, call->operand, error))
    return EXIT_UNUSABLE;
  execute_with_progress (sweep, n_threads);
  for (char **output = words->outputs; output != NULL && *output != NULL; output++)
    if (!sweep_export (&scene, palette_get (words->dark), scale, *output, error))
      return EXIT_UNUSABLE;
  sweep_report (sweep, words->outputs, call->json);
  return judge (sweep, words->strict);
}

static ExitStatus
sweep_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Words) words = { 0 };
  const GOptionEntry options[] = {
    { "list", 0, 0, G_OPTION_ARG_NONE, &words.list, N_ ("List the schematic’s sweeps, or the ready-made ones"),
      NULL },
    TEXT_OPTION ("name", words.name, N_ ("Which of the schematic’s sweeps to run"), N_ ("NAME")),
    TEXT_OPTION ("x", words.x.range, N_ ("The parameter to sweep, with =FROM..TO or =A,B,C"), N_ ("ID.PARAM")),
    TEXT_OPTION ("x-points", words.x.points, N_ ("How many values of its range to take"), N_ ("COUNT")),
    TEXT_OPTION ("x-scale", words.x.scale, N_ ("How they are spaced: linear or log"), N_ ("SCALE")),
    TEXT_OPTION ("y", words.y.range, N_ ("A second parameter, in the same way"), N_ ("ID.PARAM")),
    TEXT_OPTION ("y-points", words.y.points, N_ ("How many values of its range to take"), N_ ("COUNT")),
    TEXT_OPTION ("y-scale", words.y.scale, N_ ("How they are spaced: linear or log"), N_ ("SCALE")),
    TEXT_OPTION ("seeds", words.seeds, N_ ("Run each point this often, with other noise"), N_ ("COUNT")),
    LIST_OPTION ("measure", words.measures, N_ ("What to measure, with a check’s keys; may be repeated"),
                 N_ ("KIND,KEY=VALUE,...")),
    LIST_OPTION ("set", words.assignments, N_ ("Change a part’s parameter; may be repeated"),
                 N_ ("ID.PARAM=VALUE")),
    TEXT_OPTION ("corner", words.corner, N_ ("Take the chips’ delays at their min, typ or max"), N_ ("CORNER")),
    TEXT_OPTION ("for", words.duration, N_ ("How long to simulate, such as 20us"), N_ ("TIME")),
    JOBS_OPTIONS (words.jobs, N_ ("How many runs at once; one for each core otherwise")),
    LIST_OPTION ("out", words.outputs, N_ ("The .csv, .svg, .pdf or .png file to write; may be repeated"),
                 N_ ("FILE")),
    TEXT_OPTION ("kind", words.kind, N_ ("What to draw: curves, pass-map or value-map"), N_ ("KIND")),
    TEXT_OPTION ("size", words.size, N_ ("In pixels or points, such as 1200x700"), N_ ("WIDTH[xHEIGHT]")),
    TEXT_OPTION ("scale", words.scale, N_ ("Times that size"), N_ ("FACTOR")),
    { "dark", 0, 0, G_OPTION_ARG_NONE, &words.dark, N_ ("Light lines on a dark ground"), NULL },
    { "log", 0, 0, G_OPTION_ARG_NONE, &words.logarithmic, N_ ("Draw what is measured on a logarithmic scale"),
      NULL },
    { "strict", 0, 0, G_OPTION_ARG_NONE, &words.strict, N_ ("Exit with 1 unless every run passes"), NULL },
    { NULL },
  };
  Call call;

  if (!command_parse (command, options, arguments, &call, error))
    return EXIT_UNUSABLE;
  if (call.operand == NULL
      && (words.x.range != NULL || words.measures != NULL || words.outputs != NULL || words.name != NULL
          || words.seeds != NULL)) {
    g_set_error (error, PLATTER_ERROR, ERROR_USAGE, _ ("Name a schematic or a ready-made sweep."));
    return EXIT_UNUSABLE;
  }

  bool is_ready = call.operand != NULL && strpbrk (call.operand, "./") == NULL
                  && !g_file_test (call.operand, G_FILE_TEST_IS_REGULAR);
  g_autoptr (Document) document =
    call.operand != NULL ? (is_ready ? sweep_store_open_ready : document_load) (call.operand, error) : NULL;
  if (call.operand != NULL && document == NULL)
    return EXIT_UNUSABLE;
  if (is_ready)
    translate_ready (document, &words);
  if (document != NULL && !words.list)
    return run_sweep (&words, &call, document, is_ready, error);
  sweep_report_list (document, call.json);
  return EXIT_DONE;
}

const Command sweep_command = { "sweep", "[SCHEMATIC|NAME]",
                                N_ ("Measure a schematic over a range of parameters and seeds"), sweep_main };
