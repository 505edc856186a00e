#include "app/disk/disk-window-private.h"

#include "app/actions.h"
#include "app/application.h"
#include "app/canvas.h"
#include "app/chooser.h"
#include "app/labels.h"
#include "paint/disk-map.h"

enum { MOST_NOTICES = 3 };

G_DEFINE_FINAL_TYPE (AppDiskWindow, app_disk_window, ADW_TYPE_APPLICATION_WINDOW)

/* The choice. */

static int
chosen_track (const AppDiskWindow *self)
{
  return disk_summary_find (self->summary, self->place);
}

static int
chosen_source (const AppDiskWindow *self)
{
  int track = chosen_track (self);

  return self->source >= 0 || track < 0 ? self->source : disk_summary_track (self->summary, (guint) track)->source;
}

static void
show_choice (AppDiskWindow *self, bool scrolls)
{
  int track_index = chosen_track (self), source_index = chosen_source (self);
  const DiskTrack *track = track_index >= 0 ? disk_summary_track (self->summary, (guint) track_index) : NULL;
  const DiskSource *source = source_index >= 0 ? disk_summary_source (self->summary, (guint) source_index) : NULL;
  g_autofree char *title = track != NULL ? disk_picker_title (track) : NULL;
  g_autofree char *detail = track != NULL ? disk_track_describe (track) : NULL;
  g_autofree char *yield = source != NULL ? disk_source_describe (source) : NULL;
  g_autofree char *origin = source != NULL ? g_strdup_printf ("%s: %s", source->name, yield) : NULL;

  label_show (self->chosen_title, title != NULL ? title : source != NULL ? source->name : _ ("Choose a track"));
  label_show (self->chosen_detail, detail != NULL ? detail
                                   : source != NULL
                                     ? yield
                                     : _ ("Click it on the map or in the list. A double click opens it."));
  label_show (self->chosen_source, track != NULL ? origin : NULL);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->chosen_source), origin);
  action_enable (self, "open-track", source != NULL);
  app_disk_picker_select (self->picker, track_index, source_index, scrolls);
  gtk_widget_queue_draw (GTK_WIDGET (self->map));
}

static void
on_chosen (AppDiskWindow *self, int track_index, int source_index)
{
  const DiskTrack *track = track_index >= 0 ? disk_summary_track (self->summary, (guint) track_index) : NULL;
  const DiskSource *source = source_index >= 0 ? disk_summary_source (self->summary, (guint) source_index) : NULL;

  self->source = source_index;
  self->place = track != NULL ? (TrackPlace){ track->shape.cylinder, track->shape.head }
                : source != NULL && source->state == DISK_SOURCE_READ ? source->found
                                                                      : (TrackPlace){ -1 };
  show_choice (self, true);
  g_debug ("Chose %s", gtk_label_get_text (self->chosen_title));
}

static void
open_chosen (AppDiskWindow *self)
{
  if (chosen_source (self) < 0)
    return;

  const DiskSource *source = disk_summary_source (self->summary, (guint) chosen_source (self));
  g_autoptr (GtkWindow) viewer = g_weak_ref_get (&self->viewer);
  g_auto (ImportOptions) options = { 0 };

  if (viewer == NULL || gtk_window_get_application (viewer) == NULL) {
    g_set_object (&viewer, GTK_WINDOW (app_window_new (gtk_window_get_application (GTK_WINDOW (self)))));
    g_weak_ref_set (&self->viewer, viewer);
  }
  import_options_set (&options, IMPORT_TRACK, source->track);
  gtk_window_present (viewer);
  app_window_open_capture (APP_WINDOW (viewer), source->path, &options);
}

/* The map. */

static DiskMap
sized_map (const AppDiskWindow *self)
{
  return (DiskMap){ self->summary, chosen_track (self), gtk_widget_get_width (GTK_WIDGET (self->map)),
                    gtk_widget_get_height (GTK_WIDGET (self->map)) };
}

static int
track_at (const AppDiskWindow *self, double x, double y)
{
  DiskMap map = sized_map (self);

  return disk_map_track_at (&map, x, y);
}

static void
paint_map (cairo_surface_t *image, const Palette *palette, void *window)
{
  DiskMap map = sized_map (window);
  cairo_t *cr = cairo_create (image);

  disk_map_paint (cr, &map, palette);
  cairo_destroy (cr);
}

static void
on_map_pressed (AppDiskWindow *self, int n_presses, double x, double y)
{
  int track = track_at (self, x, y);

  if (track >= 0)
    on_chosen (self, track, -1);
  if (track >= 0 && n_presses == 2)
    open_chosen (self);
}

static gboolean
on_map_tooltip (AppDiskWindow *self, int x, int y, gboolean from_keys, GtkTooltip *tooltip)
{
  int index = from_keys ? -1 : track_at (self, x, y);
  if (index < 0)
    return FALSE;

  const DiskTrack *track = disk_summary_track (self->summary, (guint) index);
  g_autofree char *title = disk_picker_title (track), *detail = disk_track_describe (track);
  g_autofree char *text = g_strconcat (title, "\n", detail, NULL);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

/* The whole. */

void
disk_window_show_state (AppDiskWindow *self)
{
  const DiskSummary *summary = self->summary;
  bool is_reading = self->work != NULL, is_idle = !is_reading && !self->is_saving, can_retry = false;

  for (guint i = 0; i < summary->sources->len; i++)
    can_retry |= disk_source_wants_retry (disk_summary_source (summary, i));
  gtk_stack_set_visible_child_name (self->stack, is_reading || summary->sources->len > 0 ? "disk" : "empty");
  gtk_widget_set_visible (GTK_WIDGET (self->progress), is_reading);
  gtk_widget_set_visible (self->cancel, is_reading);
  gtk_widget_set_visible (self->resume, !is_reading && summary->n_waiting > 0);
  gtk_widget_set_visible (self->retry,
                          !is_reading && summary->n_waiting == 0 && summary->n_needed > 0 && can_retry);
  action_enable (self, "add-files", !self->is_saving);
  action_enable (self, "add-folder", !self->is_saving);
  action_enable (self, "stop", is_reading);
  action_enable (self, "run", is_idle && self->paths->len > 0);
  action_enable (self, "retry", is_idle);
  action_enable (self, "save", is_idle && summary->usual != NULL);
  action_enable (self, "save-unverified",
                 is_idle && summary->n_slots[SLOT_UNREAD] + summary->n_slots[SLOT_CONFLICT] > 0);
}

static void
show_notices (AppDiskWindow *self)
{
  const GPtrArray *warnings = self->summary->warnings;
  g_autoptr (GString) first = g_string_new (NULL), all = g_string_new (NULL);

  for (guint i = 0; i < warnings->len; i++) {
    g_string_append_printf (all, "%s%s", i > 0 ? "\n" : "", (const char *) warnings->pdata[i]);
    if (i < MOST_NOTICES)
      g_string_assign (first, all->str);
  }
  if (warnings->len > MOST_NOTICES)
    g_string_append_printf (g_string_append_c (first, '\n'), _ ("Point here for %u more."),
                            warnings->len - MOST_NOTICES);
  label_show (self->notice, first->str);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->notice), warnings->len > MOST_NOTICES ? all->str : NULL);
}

static void
show_title (AppDiskWindow *self)
{
  guint count = self->paths->len;
  g_autofree char *name =
    count > 0 ? g_filename_display_basename (self->paths->pdata[0]) : g_strdup (_ ("Whole Disk"));
  g_autofree char *several = g_strdup_printf (_ ("%s and %u more"), name, count - 1);
  g_autofree char *title = g_strdup_printf (_ ("%s – Disk"), name),
                  *kind = disk_summary_describe_kind (self->summary);

  gtk_window_set_title (GTK_WINDOW (self), count > 0 ? title : name);
  adw_window_title_set_title (self->title, count > 1 ? several : name);
  adw_window_title_set_subtitle (self->title, count > 0 ? kind : "");
}

void
disk_window_refresh (AppDiskWindow *self)
{
  g_autoptr (DiskSummary) old = g_steal_pointer (&self->summary);

  self->revision = disk_revision (self->disk);
  self->summary = disk_summarise (self->disk);

  g_autofree char *count = disk_summary_describe_count (self->summary);
  gtk_label_set_text (self->count, count);
  app_disk_picker_show (self->picker, self->summary);
  show_title (self);
  show_notices (self);
  show_choice (self, false);
  disk_window_show_state (self);
}

/* Adding captures. */

static void
add_path (AppDiskWindow *self, const char *path)
{
  if (!g_ptr_array_find_with_equal_func (self->paths, path, g_str_equal, NULL))
    g_ptr_array_add (self->paths, g_strdup (path));
  disk_window_read (self, false);
}

static void
add_file (void *window, GFile *file)
{
  if (file != NULL && chooser_check_local (window, file, _ ("Cannot Add the Captures")))
    add_path (window, g_file_peek_path (file));
}

static gboolean
on_drop (AppDiskWindow *self, const GValue *value)
{
  for (const GSList *link = g_value_get_boxed (value); link != NULL && !self->is_saving; link = link->next)
    add_file (self, link->data);
  return !self->is_saving;
}

static void
add_files (AppDiskWindow *self)
{
  const FileKind kind = { _ ("Add Captures of the Disk"), _ ("Captures"),
                          (const char *const[]){ CAPTURE_SUFFIXES, NULL } };

  chooser_open_several (GTK_WINDOW (self), &kind, add_file, self);
}

static void
add_folder (AppDiskWindow *self)
{
  chooser_open_folder (GTK_WINDOW (self), _ ("Add a Folder of Tracks"), add_file, self);
}

static void
read_on (AppDiskWindow *self)
{
  disk_window_read (self, false);
}

static void
retry (AppDiskWindow *self)
{
  disk_window_read (self, true);
}

static void
close_window (AppDiskWindow *self)
{
  gtk_window_close (GTK_WINDOW (self));
}

static void
app_disk_window_unrealize (GtkWidget *widget)
{
  APP_DISK_WINDOW (widget)->is_closed = true;
  disk_window_cancel (APP_DISK_WINDOW (widget));
  GTK_WIDGET_CLASS (app_disk_window_parent_class)->unrealize (widget);
}

static void
app_disk_window_finalize (GObject *object)
{
  AppDiskWindow *self = APP_DISK_WINDOW (object);

  g_weak_ref_clear (&self->viewer);
  disk_summary_free (self->summary);
  disk_unref (self->disk);
  g_ptr_array_unref (self->paths);
  G_OBJECT_CLASS (app_disk_window_parent_class)->finalize (object);
}

static void
app_disk_window_class_init (AppDiskWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_disk_window_finalize;
  widget_class->unrealize = app_disk_window_unrealize;
  g_type_ensure (APP_TYPE_DISK_PICKER);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("disk-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, title);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, stack);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, map);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, picker);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, notice);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, count);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, chosen_title);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, chosen_detail);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, chosen_source);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, progress);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, cancel);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, resume);
  gtk_widget_class_bind_template_child (widget_class, AppDiskWindow, retry);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_map_pressed);
  gtk_widget_class_bind_template_callback (widget_class, on_map_tooltip);
  gtk_widget_class_bind_template_callback (widget_class, open_chosen);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "win.stop", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_o, GDK_CONTROL_MASK, "win.add-files", NULL);
}

static void
app_disk_window_init (AppDiskWindow *self)
{
  /* Those named as in the main window have its keys. */
  static const struct {
    const char *name;
    void (*act) (AppDiskWindow *self);
  } actions[] = {
    { "add-files", add_files },
    { "add-folder", add_folder },
    { "open-track", open_chosen },
    { "run", read_on },
    { "retry", retry },
    { "stop", disk_window_cancel },
    { "save", disk_window_save_image },
    { "save-unverified", disk_window_save_unverified },
    { "close-document", close_window },
  };

  GtkDropTarget *drop = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

  self->disk = disk_new ();
  self->paths = g_ptr_array_new_with_free_func (g_free);
  self->place.cylinder = self->source = -1;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++) {
    g_autoptr (GSimpleAction) action = g_simple_action_new (actions[i].name, NULL);
    g_signal_connect_swapped (action, "activate", G_CALLBACK (actions[i].act), self);
    g_action_map_add_action (G_ACTION_MAP (self), G_ACTION (action));
  }
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));
  canvas_set_painter (self->map, paint_map, self);
  disk_window_refresh (self);
}

bool
disk_window_suits (const char *path)
{
  return disk_has_several (path);
}

/* It is not tied to its parent, which must be able to come in front with a track. */
void
disk_window_open (AppWindow *parent, const char *const *paths)
{
  AppDiskWindow *self =
    g_object_new (APP_TYPE_DISK_WINDOW, "application", gtk_window_get_application (GTK_WINDOW (parent)), NULL);

  g_weak_ref_set (&self->viewer, parent);
  for (const char *const *path = paths; *path != NULL; path++)
    add_path (self, *path);
  show_title (self);
  gtk_window_present (GTK_WINDOW (self));
}
