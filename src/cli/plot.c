#include "base/files.h"
#include "base/names.h"
#include "cli/run-flags.h"
#include "cli/table.h"
#include "lab/query.h"
#include "lab/read.h"
#include "paint/plot/plot-paint.h"
#include "paint/wave/wave-export.h"
#include "paint/wave/wave-setup.h"
#include "schematic/document-file.h"

enum { KIND_WAVES = N_PLOT_KINDS, USUAL_WAVES_WIDTH = 1400 };

typedef struct {
  RunFlags flags;
  char *kind, *edge, *clock, *period, *size, *scale, *duration, *channel, *layout;
  gboolean logarithmic, dark;
} Words;

/* What the words ask for, and the run that they are about. */
typedef struct {
  int kind;
  PlotRequest request;
  int width, height; /* 0 for the usual */
  double scale;
  RunOptions options;

  Run *run; /* NULL for a capture that no board can read */
  Recording *recording;
  JsonNode *view;
  GPtrArray *signals, *warnings;
  const ImportOptions *import;
} Job;

static void
words_clear (Words *self)
{
  char *texts[] = { self->kind,  self->edge,     self->clock,   self->period, self->size,
                    self->scale, self->duration, self->channel, self->layout };

  run_flags_clear (&self->flags);
  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
}

static void
job_clear (Job *self)
{
  g_clear_pointer (&self->signals, g_ptr_array_unref);
  g_clear_pointer (&self->warnings, g_ptr_array_unref);
  g_clear_pointer (&self->view, json_node_unref);
  g_clear_pointer (&self->recording, recording_unref);
  g_clear_pointer (&self->run, run_unref);
  capture_cache_unref (self->options.captures);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Words, words_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Job, job_clear)

/* By PlotKind, and then the waveforms. */
static const char *const kind_names[] = { "intervals", "intervals-in-time", "phase-error", "eye", "filter", "waves",
                                          NULL };

/* A flag that would change nothing is a mistake, and not to be passed over. */
static bool
check_flags_suit (const Job *self, const Words *words, GError **error)
{
  bool is_waves = self->kind == KIND_WAVES, is_eye = self->kind == PLOT_EYE;
  const char *idle = NULL;

  if (words->logarithmic && self->kind != PLOT_INTERVALS && self->kind != PLOT_PHASE_ERROR)
    idle = "--log";
  else if (!is_eye && (words->clock != NULL || words->period != NULL))
    idle = words->clock != NULL ? "--clock" : "--period";
  else if (words->edge != NULL && (is_waves || self->kind == PLOT_PHASE_ERROR || self->kind == PLOT_FILTER))
    idle = "--edge";
  else if (words->flags.signals != NULL && self->kind == PLOT_FILTER)
    idle = "--signal";
  if (idle != NULL)
    return FAIL (error, ERROR_USAGE, _ ("%s means nothing for “%s”. Leave it out, or choose another --kind."), idle,
                 kind_names[self->kind]);
  if (words->period != NULL && (words->clock != NULL || words->edge != NULL))
    return FAIL (error, ERROR_USAGE, _ ("--period takes the place of a clock. Leave out --clock and --edge."));
  if (!is_waves && words->flags.signals != NULL && words->flags.signals[1] != NULL)
    return FAIL (error, ERROR_USAGE, _ ("This plot shows one signal. Give --signal once."));
  return true;
}

static bool
parse (Job *self, const Words *words, GError **error)
{
  static const char *const edge_names[] = { "rise", "fall", "both", NULL };
  int edge = -1;

  if (words->flags.outputs == NULL)
    return FAIL (error, ERROR_USAGE, _ ("No picture was named. Add --out with a .svg, .pdf or .png file."));
  if (words->kind != NULL && !names_choose (words->kind, kind_names, &self->kind, error))
    return FAIL_IN (error, "--kind");
  if (words->edge != NULL && !names_choose (words->edge, edge_names, &edge, error))
    return FAIL_IN (error, "--edge");
  if (words->period != NULL && !plot_parse_period (words->period, &self->request.period, error))
    return FAIL_IN (error, "--period");
  self->request.kind = (PlotKind) self->kind;
  self->request.edge = (Edge) (edge + EDGE_RISE);
  self->request.has_no_clock = words->period != NULL;
  return check_flags_suit (self, words, error) && run_flags_check (&words->flags, error)
         && command_parse_size (words->size, &self->width, &self->height, error)
         && command_parse_scale (words->scale, &self->scale, error)
         && run_flags_parse_duration (words->duration, &self->options.duration, error);
}

static bool
prepare_run (Job *self, const Words *words, Document *document, GError **error)
{
  self->run = run_flags_prepare (&words->flags, document, self->options, error);
  if (self->run == NULL)
    return false;
  self->recording = recording_ref (run_recording (self->run));
  if (json_object_has_member (document->other, "view"))
    self->view = json_object_dup_member (document->other, "view");
  return true;
}

static bool
load_capture (Job *self, const Words *words, const char *path, GError **error)
{
  ReadOptions options = { { .channel = words->channel, .layout = words->layout },
                          .captures = self->options.captures,
                          .import = self->import };
  g_autoptr (ReadPlan) plan = read_plan_new (path, &options, NULL, error);

  if (plan == NULL)
    return false;
  if (plan->board != NULL)
    return prepare_run (self, words, plan->board, error);
  if (words->flags.assignments != NULL || words->duration != NULL)
    return FAIL (error, ERROR_USAGE,
                 _ ("No board reads this capture, so --set and --for have nothing to change. Leave them out, or "
                    "name a channel with --channel."));
  self->recording = wave_setup_capture (plan->capture, &self->view);
  return true;
}

static bool
load (Job *self, const Words *words, const char *path, GError **error)
{
  for (char **output = words->flags.outputs; *output != NULL; output++)
    if (!files_check_distinct (*output, path, error))
      return false;
  if (!document_is_schematic (path))
    return load_capture (self, words, path, error);
  if (words->channel != NULL || words->layout != NULL)
    return FAIL (error, ERROR_USAGE,
                 _ ("--channel and --layout are for a capture. Change a schematic with --set."));

  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    if (import_options_text (self->import, key) != NULL)
      return FAIL (error, ERROR_USAGE, _ ("--%s is for a capture. Change a schematic with --set."),
                   import_keys[key].name);
  g_autoptr (Document) document = document_load (path, error);
  return document != NULL && prepare_run (self, words, document, error);
}

static bool
find_signals (Job *self, const Words *words, GError **error)
{
  PlotRequest *request = &self->request;

  self->signals = run_flags_signals (&words->flags, self->recording, error);
  if (self->signals == NULL)
    return false;
  request->signal = self->kind != KIND_WAVES && self->signals->len > 0 ? self->signals->pdata[0] : NULL;
  if (request->signal != NULL && !plot_takes_signal (request->kind, request->signal))
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("--signal: “%s” cannot be drawn as “%s”. Choose another, or leave --signal out."),
                 request->signal->name, kind_names[self->kind]);
  if (words->clock == NULL)
    return true;
  request->clock = query_find_signal (self->recording, words->clock, error);
  return (request->clock != NULL
          && (plot_takes_clock (request->clock)
              || FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is no logic signal. Choose one that is."),
                       request->clock->name)))
         || FAIL_IN (error, "--clock");
}

static JsonObject *
start_report (const Job *self, const Words *words, SimTime from, SimTime to)
{
  JsonObject *root = json_object_new ();

  add_files (root, words->flags.outputs);
  set_text (root, "kind", kind_names[self->kind]);
  json_object_set_int_member (root, "from_ps", from);
  json_object_set_int_member (root, "to_ps", to);
  add_texts (root, "warnings", self->warnings);
  return root;
}

static GPtrArray *
choose_rows (const Job *self)
{
  if (self->signals->len == 0)
    return wave_setup_rows (self->view, self->recording);

  GPtrArray *rows = wave_rows_new ();
  for (guint i = 0; i < self->signals->len; i++)
    g_ptr_array_add (rows, wave_row_new (self->signals->pdata[i]));
  return rows;
}

static ExitStatus
draw_waves (const Job *self, const Words *words, bool json, GError **error)
{
  SimTime end = recording_end (self->recording), duration = MAX (end, WAVE_SHORTEST_SPAN);
  g_autoptr (GPtrArray) rows = choose_rows (self);
  g_autoptr (GPtrArray) sectors = recording_sectors (self->recording);
  g_autoptr (GArray) markers = wave_setup_markers (self->view);
  bool is_ranged = words->flags.from != NULL || words->flags.to != NULL;
  WaveScene scene = { .recording = self->recording,
                      .rows = rows,
                      .sectors = sectors,
                      .viewport = is_ranged ? wave_viewport_between (self->request.from, self->request.to, duration)
                                            : wave_setup_viewport (self->view, duration),
                      .recorded = end,
                      .duration = duration,
                      .markers = markers,
                      .selected = -1,
                      .width = self->width > 0 ? self->width : USUAL_WAVES_WIDTH,
                      .height = self->height };

  wave_setup_cursors (self->view, duration, &scene.cursor, &scene.second_cursor);
  for (char **path = words->flags.outputs; *path != NULL; path++)
    if (!wave_export (&scene, palette_get (words->dark), self->scale, *path, error))
      return EXIT_UNUSABLE;
  if (json)
    print_json (start_report (self, words, scene.viewport.start, scene.viewport.start + scene.viewport.span));
  return EXIT_DONE;
}

static void
add_response (JsonArray *responses, const PlotResponse *response, int n_points)
{
  JsonObject *object = append_object (responses);

  json_object_set_int_member (object, "at_ps", response->at);
  json_object_set_double_member (object, "gain_db", plot_decibels (response->gain));
  json_object_set_double_member (object, "peaking_db", response->peaking);
  json_object_set_double_member (object, "cutoff_hz", response->cutoff);
  json_object_set_int_member (object, "delay_ps", time_from_seconds (response->delay));

  JsonArray *points = add_array (object, "points");
  for (int i = 0; i < n_points; i++) {
    JsonObject *point = append_object (points);
    json_object_set_double_member (point, "frequency_hz", response->points[i].hertz);
    json_object_set_double_member (point, "gain_db", plot_decibels (response->points[i].gain));
    json_object_set_int_member (point, "delay_ps", time_from_seconds (response->points[i].delay));
  }
}

static void
report_plot (const Job *self, const Words *words, const Plot *plot)
{
  JsonObject *root = start_report (self, words, plot->from, plot->to);

  set_text (root, "signal", plot->signal != NULL ? plot->signal->name : NULL);
  json_object_set_int_member (root, "count", (gint64) plot->total);
  set_text (root, "finding", plot->absence != NULL ? plot->absence : plot->facts);

  JsonArray *peaks = add_array (root, "peaks");
  for (guint i = 0; i < plot->peaks->len && plot->kind == PLOT_INTERVALS; i++) {
    const PlotPeak *peak = &g_array_index (plot->peaks, PlotPeak, i);
    JsonObject *object = append_object (peaks);
    json_object_set_int_member (object, "interval_ps", time_from_seconds (peak->at));
    json_object_set_double_member (object, "share", peak->share);
  }

  JsonArray *responses = plot->kind == PLOT_FILTER ? add_array (root, "responses") : NULL;
  for (int i = 0; i < plot->n_responses; i++)
    add_response (responses, &plot->responses[i], plot->n_columns);
  print_json (root);
}

static ExitStatus
draw_plot (const Job *self, const Words *words, bool json, GError **error)
{
  g_autoptr (Plot) plot =
    plot_new (self->recording, self->run != NULL ? run_netlist (self->run) : NULL, &self->request, NULL);
  int width = self->width > 0 ? self->width : PLOT_USUAL_WIDTH;
  PlotScene scene = { .plot = plot,
                      .logarithmic = words->logarithmic,
                      .titled = true,
                      .cursor = TIME_NEVER,
                      .width = width,
                      .height = self->height > 0
                                  ? self->height
                                  : MAX (width * PLOT_USUAL_HEIGHT / PLOT_USUAL_WIDTH, LEAST_HEIGHT) };

  for (char **path = words->flags.outputs; *path != NULL; path++)
    if (!plot_export (&scene, palette_get (words->dark), self->scale, *path, error))
      return EXIT_UNUSABLE;
  if (json)
    report_plot (self, words, plot);
  else if (plot->absence != NULL)
    print_line (stderr, _ ("Nothing to plot. %s"), plot->absence);
  return plot->absence != NULL ? EXIT_FELL_SHORT : EXIT_DONE;
}

static ExitStatus
draw (Job *self, const Words *words, bool json, GError **error)
{
  if (self->run != NULL)
    run_execute (self->run, NULL);

  SimTime end = recording_end (self->recording);
  if (!run_flags_range (&words->flags, end, &self->request.from, &self->request.to, error))
    return EXIT_UNUSABLE;

  self->warnings = run_capture_warnings (self->recording);
  ExitStatus status = (self->kind == KIND_WAVES ? draw_waves : draw_plot) (self, words, json, error);
  if (status != EXIT_UNUSABLE)
    print_warnings (self->warnings);
  if (status != EXIT_DONE || self->run == NULL || end >= run_duration (self->run))
    return status;

  g_autofree char *time = quantity_format_time (end, 6);
  print_line (stderr, _ ("The run ended early, at %s. “run” or “read” says why."), time);
  return EXIT_FELL_SHORT;
}

static ExitStatus
plot_main (const Command *command, GStrv *arguments, GError **error)
{
  g_auto (Words) words = { .flags.draws = true };
  const GOptionEntry options[] = {
    TEXT_OPTION ("kind", words.kind, N_ ("waves, intervals, intervals-in-time, phase-error, eye or filter"),
                 N_ ("KIND")),
    RUN_FLAG_OPTIONS (words.flags, N_ ("The .svg, .pdf or .png file to write; may be repeated"),
                      N_ ("The net or probe to draw; may be repeated for waves")),
    TEXT_OPTION ("edge", words.edge, N_ ("The edges that count: rise, fall or both"), N_ ("EDGE")),
    TEXT_OPTION ("clock", words.clock, N_ ("The net that an eye is folded on"), N_ ("NAME")),
    TEXT_OPTION ("period", words.period, N_ ("Fold an eye on this time, with no clock"), N_ ("TIME")),
    { "log", 0, 0, G_OPTION_ARG_NONE, &words.logarithmic, N_ ("Give a histogram logarithmic counts"), NULL },
    TEXT_OPTION ("size", words.size, N_ ("In pixels or points, such as 1200x700"), N_ ("WIDTH[xHEIGHT]")),
    TEXT_OPTION ("scale", words.scale, N_ ("Times that size"), N_ ("FACTOR")),
    { "dark", 0, 0, G_OPTION_ARG_NONE, &words.dark, N_ ("Light lines on a dark ground"), NULL },
    TEXT_OPTION ("for", words.duration, N_ ("How long to simulate, such as 20us"), N_ ("TIME")),
    TEXT_OPTION ("channel", words.channel, N_ ("The channel with the drive’s read data"), N_ ("NAME")),
    TEXT_OPTION ("layout", words.layout, N_ ("The track layout: wd, rqdx3 or a file"), N_ ("NAME|FILE")),
    { NULL },
  };
  g_auto (Job) job = { .kind = KIND_WAVES, .scale = 1, .options.captures = capture_cache_new () };
  Call call;

  if (!command_parse (command, options, arguments, &call, error))
    return EXIT_UNUSABLE;
  job.import = call.import;
  if (!parse (&job, &words, error) || !load (&job, &words, call.operand, error)
      || !find_signals (&job, &words, error))
    return EXIT_UNUSABLE;
  return draw (&job, &words, call.json, error);
}

const Command plot_command = { "plot", "SCHEMATIC|CAPTURE", N_ ("Draw the waveforms or a plot as SVG, PDF or PNG"),
                               plot_main, true };
