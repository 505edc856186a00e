/* Exporting the waveform view as a picture, and its signals as VCD, CSV or a sigrok session. */
#include "app/application.h"
#include "app/chooser.h"
#include "app/dialog.h"
#include "app/exporter.h"
#include "app/waves/wave-view-rows.h"
#include "base/i18n.h"
#include "capture/export.h"
#include "paint/wave/wave-export.h"
#include "paint/wave/wave-setup.h"

#define FORM_KEY "export-form"

/* The choices of the form, in its order. */
enum { SIGNALS_SHOWN, SIGNALS_ALL };

enum { RANGE_WHOLE, RANGE_VISIBLE, RANGE_CURSORS };

static const char *const formats[] = { "vcd", "csv", "sr" };

/* The view as it was when the user asked, since a run or a dropped file may change it under the chooser. */
typedef struct {
  AppWaveView *view; /* only until the file is chosen */
  Recording *recording;
  WaveScene scene;
  GArray *signals; /* ExportSignal; NULL for a picture */
  SimTime from, to;
  GPtrArray *warnings;
} Job;

static void
job_free (void *data)
{
  Job *self = data;

  g_clear_pointer (&self->signals, g_array_unref);
  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  g_clear_pointer (&self->scene.missing, g_array_unref);
  g_ptr_array_unref (self->scene.rows);
  g_array_unref (self->scene.markers);
  g_ptr_array_unref (self->warnings);
  g_clear_pointer (&self->scene.ghost, recording_unref);
  recording_unref (self->recording);
  g_free (self);
}

static Job *
job_new (AppWaveView *view)
{
  Job *self = g_new (Job, 1);
  g_autoptr (WaveList) list = wave_list_copy (view->rows->list);

  *self = (Job){ view, recording_ref (list->recording), view->scene,
                 .warnings = g_ptr_array_new_null_terminated (0, g_free, TRUE) };
  wave_list_select (list, -1, CHOOSE_ONLY);
  self->scene.rows = wave_list_rows (list);
  self->scene.selected = -1;
  self->scene.markers = wave_setup_markers (view->rows->view);
  if (self->scene.sectors != NULL)
    g_ptr_array_ref (self->scene.sectors);
  if (self->scene.missing != NULL)
    g_array_ref (self->scene.missing);
  if (self->scene.ghost != NULL)
    recording_ref (self->scene.ghost);
  self->scene.marks = NULL;
  return self;
}

static GtkWindow *
window_of (AppWaveView *self)
{
  return GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)));
}

/* Pictures are for paper and for other people's pages, so they are always light. */
static bool
write_job (const char *path, const void *data, GError **error)
{
  const Job *job = data;

  if (job->signals == NULL)
    return wave_export (&job->scene, palette_get (false), exporter_picture_scale (path), path, error);

  Export content = { (const ExportSignal *) job->signals->data, job->signals->len, job->from, job->to };
  return export_write (path, &content, job->warnings, error);
}

static void
report_losses (GtkWindow *window, const void *data)
{
  const Job *job = data;

  if (job->warnings->len > 0) {
    g_autofree char *message = g_strjoinv ("\n\n", (char **) job->warnings->pdata);
    dialog_tell (window, _ ("Exported With Changes"), message);
  }
}

static void
on_file_chosen (void *data, GFile *file)
{
  Job *job = data;

  if (file == NULL)
    job_free (job);
  else
    exporter_start_reporting (window_of (job->view), job->view->rows->session, g_file_peek_path (file), write_job,
                              report_losses, job, job_free);
}

static void
choose_file (Job *job, const FileKind *kind)
{
  chooser_save (window_of (job->view), kind, app_session_contents (job->view->rows->session), on_file_chosen, job);
}

/* The format only picks the suggested name: the name's extension decides. */
static void
export_picture (AppWaveView *self, GVariant *format)
{
  enum { WIDTH_IF_NEVER_SHOWN = 1200 };

  const char *suffixes[] = { g_variant_get_string (format, NULL), "svg", "pdf", "png", NULL };
  Job *job = job_new (self);

  if (job->scene.width <= WAVE_NAMES_WIDTH)
    job->scene.width = WIDTH_IF_NEVER_SHOWN;
  choose_file (job, &(FileKind){ _ ("Export the Waveforms"), _ ("Pictures"), suffixes });
}

/* Each signal once, under its own name. */
static GArray *
list_signals (const Job *job, bool all)
{
  GArray *listed = g_array_new (false, false, sizeof (ExportSignal));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  for (guint row = 0; row < (all ? 1 : job->scene.rows->len); row++) {
    const GPtrArray *signals =
      all ? recording_signals (job->recording) : ((const WaveRow *) job->scene.rows->pdata[row])->signals;
    for (guint i = 0; i < signals->len; i++) {
      Signal *signal = signals->pdata[i];
      if (g_hash_table_add (seen, signal))
        g_array_append_vals (listed, &(ExportSignal){ signal->name, signal->trace }, 1);
    }
  }
  return listed;
}

static bool
fill_job (Job *job, guint signals, guint range, GError **error)
{
  WaveViewport viewport = job->scene.viewport;
  SimTime reached = recording_end (job->recording);

  job->signals = list_signals (job, signals == SIGNALS_ALL);
  job->from = range == RANGE_VISIBLE ? viewport.start : 0;
  job->to = range == RANGE_VISIBLE ? viewport.start + viewport.span : reached;
  if (range == RANGE_CURSORS)
    app_timeline_range (job->view->timeline, &job->from, &job->to);
  job->to = MIN (job->to, reached);
  if (job->signals->len == 0)
    return FAIL (error, ERROR_USAGE, _ ("The waveforms show no signal. Add a row, or export all signals."));
  return job->from < job->to
         || FAIL (error, ERROR_USAGE,
                  _ ("The run has not reached that stretch of time. Choose another, or run to the end."));
}

static guint
chosen (GtkBuilder *form, const char *id)
{
  return gtk_drop_down_get_selected (GTK_DROP_DOWN (gtk_builder_get_object (form, id)));
}

static void
on_form_answered (void *view, const char *id, AdwMessageDialog *dialog)
{
  GtkBuilder *form = g_object_get_data (G_OBJECT (dialog), FORM_KEY);
  const char *suffixes[] = { formats[chosen (form, "format")], "vcd", "csv", "sr", NULL };
  g_autoptr (GError) error = NULL;

  if (!g_str_equal (id, "export"))
    return;

  Job *job = job_new (view);
  if (fill_job (job, chosen (form, "signals"), chosen (form, "range"), &error)) {
    choose_file (job, &(FileKind){ _ ("Export the Signals"), _ ("VCD, CSV and sigrok Files"), suffixes });
  } else {
    dialog_tell (window_of (view), _ ("Cannot Export"), error->message);
    job_free (job);
  }
}

static void
export_signals (AppWaveView *self)
{
  static const Answer answers[] = { { "export", N_ ("_Export…"), ADW_RESPONSE_SUGGESTED }, { NULL } };
  GtkBuilder *form = gtk_builder_new_from_resource (UI_RESOURCE ("export-signals.ui"));
  GtkDropDown *range = GTK_DROP_DOWN (gtk_builder_get_object (form, "range"));
  SimTime from, to;

  if (app_timeline_range (self->timeline, &from, &to))
    gtk_drop_down_set_selected (range, RANGE_CURSORS);
  else
    gtk_string_list_remove (GTK_STRING_LIST (gtk_drop_down_get_model (range)), RANGE_CURSORS);

  GtkWidget *dialog = dialog_ask (window_of (self), _ ("Export Signals"),
                                  _ ("VCD suits other waveform viewers, CSV suits spreadsheets and scripts, and a "
                                     "sigrok session suits PulseView."),
                                  answers, on_form_answered, self);
  adw_message_dialog_set_extra_child (ADW_MESSAGE_DIALOG (dialog),
                                      GTK_WIDGET (gtk_builder_get_object (form, "form")));
  g_object_set_data_full (G_OBJECT (dialog), FORM_KEY, form, g_object_unref);
}

static void
enable_if_recorded (GSimpleAction *action, AppSession *session)
{
  const Results *results = app_session_results (session);

  g_simple_action_set_enabled (action, results != NULL && results->outcome != OUTCOME_NOT_RUN);
}

static void
add_action (AppWaveView *self, GActionMap *actions, const char *name, const GVariantType *type, GCallback handler)
{
  g_autoptr (GSimpleAction) action = g_simple_action_new (name, type);

  enable_if_recorded (action, self->rows->session);
  g_signal_connect_object (action, "activate", handler, self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->rows->session, "changed", G_CALLBACK (enable_if_recorded), action,
                           G_CONNECT_SWAPPED);
  g_action_map_add_action (actions, G_ACTION (action));
}

void
wave_view_add_export_actions (AppWaveView *self, GActionMap *actions)
{
  add_action (self, actions, "export-waves", G_VARIANT_TYPE_STRING, G_CALLBACK (export_picture));
  add_action (self, actions, "export-signals", NULL, G_CALLBACK (export_signals));
}
