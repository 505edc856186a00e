/* The window's ways to open, save, export and close. */
#include "app/acquire/acquire-dialog.h"
#include "app/chooser.h"
#include "app/compare/compare-window.h"
#include "app/disk/disk-window.h"
#include "app/exporter.h"
#include "app/window-private.h"
#include "app/workbench/workbench-window.h"
#include "base/i18n.h"
#include "paint/sheet/sheet-export.h"
#include "schematic/clone.h"

void
app_window_open_file (AppWindow *self, GFile *file)
{
  const char *path = g_file_peek_path (file);

  if (!chooser_check_local (GTK_WINDOW (self), file, _ ("Cannot Open the File")))
    return;
  if (!lesson_suits (path) && disk_window_suits (path))
    disk_window_open (self, (const char *const[]){ path, NULL });
  else
    app_saver_open (self->saver, SOURCE_FILE, path);
}

void
app_window_open_text (AppWindow *self, const char *text)
{
  app_saver_open (self->saver, SOURCE_TEXT, text);
}

bool
app_window_has_lesson (AppWindow *self)
{
  const Contents *contents = app_session_contents (self->session);

  return contents != NULL && contents->lesson != NULL;
}

void
app_window_open_capture (AppWindow *self, const char *path, const ImportOptions *options)
{
  g_autofree char *name = g_filename_display_basename (path);
  const char *track = import_options_text (options, IMPORT_TRACK);
  g_autofree char *title = track != NULL ? g_strdup_printf (_ ("%s, track %s"), name, track) : g_strdup (name);
  g_autoptr (CaptureCache) captures = capture_cache_new ();
  ReadRequest *request = read_request_new (path, title, captures);

  import_options_copy (&request->import, options);
  app_saver_read (self->saver, request);
}

static void
read_disk_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  disk_window_open (window, (const char *const[]){ NULL });
}

static void
acquire_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  acquire_dialog_open (window);
}

static void
compare_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  compare_window_open (window, APP_WINDOW (window)->session);
}

static void
workbench_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *text, void *window)
{
  workbench_window_open (window, g_variant_get_string (text, NULL));
}

static void
on_file_chosen (void *window, GFile *file)
{
  if (file != NULL)
    app_window_open_file (window, file);
}

/* The kind, "capture", "schematic" or "any", only picks the filter: a file's content decides how it opens. */
static void
choose_file_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *parameter, void *window)
{
  const char *name = g_variant_get_string (parameter, NULL);
  const FileKind captures = { _ ("Open a Capture"), _ ("Captures"),
                              (const char *const[]){ CAPTURE_SUFFIXES, NULL } };
  const FileKind schematics = { _ ("Open a Schematic"), _ ("Schematics and Lessons"),
                                (const char *const[]){ "platter", LESSON_SUFFIX, NULL } };
  const FileKind both = { _ ("Open a File"), _ ("Captures, Schematics and Lessons"),
                          (const char *const[]){ CAPTURE_SUFFIXES, "platter", LESSON_SUFFIX, NULL } };
  const FileKind *kind = g_str_equal (name, "capture")     ? &captures
                         : g_str_equal (name, "schematic") ? &schematics
                                                           : &both;

  chooser_open (window, kind, on_file_chosen, window);
}

static void
open_uri_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *uri, void *window)
{
  g_autoptr (GFile) file = g_file_new_for_uri (g_variant_get_string (uri, NULL));

  app_window_open_file (window, file);
}

static void
open_draft_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *uri, void *window)
{
  g_autofree char *path = g_filename_from_uri (g_variant_get_string (uri, NULL), NULL, NULL);

  if (path != NULL)
    app_saver_open (APP_WINDOW (window)->saver, SOURCE_DRAFT, path);
}

static void
open_example_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *window)
{
  app_saver_open (APP_WINDOW (window)->saver, SOURCE_EXAMPLE, g_variant_get_string (name, NULL));
}

static void
open_sample_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *window)
{
  app_saver_open (APP_WINDOW (window)->saver, SOURCE_SAMPLE, g_variant_get_string (name, NULL));
}

static void
new_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_saver_open (APP_WINDOW (window)->saver, SOURCE_NEW, NULL);
}

static void
save_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_saver_save (APP_WINDOW (window)->saver);
}

static void
save_as_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_saver_save_as (APP_WINDOW (window)->saver);
}

static void
close_document_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  app_saver_close_document (APP_WINDOW (window)->saver);
}

/* The editor's own sheet lasts only until the next edit, so the worker draws another. */
typedef struct {
  Document *document;
  Netlist *netlist;
} SheetJob;

static void
free_sheet_job (void *data)
{
  g_autofree SheetJob *job = data;

  document_free (job->document);
  netlist_unref (job->netlist);
}

/* Pictures are for paper and for other people's pages, so they are always light. */
static bool
write_sheet (const char *path, const void *data, GError **error)
{
  const SheetJob *job = data;
  g_autoptr (Sheet) sheet = sheet_new (job->document, job->netlist, error);

  return sheet != NULL && sheet_export (sheet, palette_get (false), exporter_picture_scale (path), path, error);
}

static void
on_picture_chosen (void *window, GFile *file)
{
  AppWindow *self = window;
  const Editor *editor = app_session_editor (self->session);

  if (file == NULL || editor == NULL)
    return;

  SheetJob *job = g_new (SheetJob, 1);
  *job = (SheetJob){ clone_document (editor_document (editor)), netlist_ref (editor_sheet (editor)->netlist) };
  exporter_start (window, self->session, g_file_peek_path (file), write_sheet, job, free_sheet_job);
}

/* The format only picks the suggested name: the name's extension decides. */
static void
export_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *format, void *window)
{
  const char *suffixes[] = { format != NULL ? g_variant_get_string (format, NULL) : "svg", "svg", "pdf", "png",
                             NULL };
  const FileKind kind = { _ ("Export as SVG, PDF or PNG"), _ ("Pictures"), suffixes };

  chooser_save (window, &kind, app_session_contents (APP_WINDOW (window)->session), on_picture_chosen, window);
}

/* Several files are taken for the tracks of one disk. */
static gboolean
on_drop (AppWindow *self, const GValue *value)
{
  const GSList *files = g_value_get_boxed (value);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_null_terminated (0, NULL, TRUE);

  for (const GSList *each = files; each != NULL; each = each->next) {
    if (!chooser_check_local (GTK_WINDOW (self), each->data, _ ("Cannot Open the File")))
      return TRUE;
    g_ptr_array_add (paths, (char *) g_file_peek_path (each->data));
  }
  if (files != NULL && files->next == NULL)
    app_window_open_file (self, files->data);
  else if (paths->len > 1)
    disk_window_open (self, (const char *const *) paths->pdata);
  return files != NULL;
}

static gboolean
on_close_request (AppWindow *self)
{
  app_saver_close_window (self->saver);
  return GDK_EVENT_STOP;
}

void
window_add_file_actions (AppWindow *self)
{
  static const GActionEntry actions[] = {
    { "new", new_action },
    { "choose-file", choose_file_action, "s" },
    { "open-uri", open_uri_action, "s" },
    { "open-draft", open_draft_action, "s" },
    { "open-example", open_example_action, "s" },
    { "open-sample", open_sample_action, "s" },
    { "read-disk", read_disk_action },
    { "acquire", acquire_action },
    { "compare", compare_action },
    { "workbench", workbench_action, "s" },
    { "save", save_action },
    { "save-as", save_as_action },
    { "export", export_action },
    { "export-as", export_action, "s" },
    { "close-document", close_document_action },
  };
  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_signal_connect (self, "close-request", G_CALLBACK (on_close_request), NULL);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  /* A dragged file is also text, which the sheet would take for the name of a part. */
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (drop), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));
}
