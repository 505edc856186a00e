#include "app/file-bars.h"

#include "app/application.h"
#include "app/draft-offer.h"
#include "base/i18n.h"

#include <stdlib.h>

/* Other programs write in several steps. */
enum { SETTLE_MILLISECONDS = 300 };

struct _AppFileBars {
  GtkBox parent;
  GtkInfoBar *disk_bar, *draft_bar;
  GtkLabel *disk_label, *draft_label;
  GtkWidget *reload_button, *save_button;
  AppSession *session;
  GFileMonitor *monitor;
  guint settle_timer;
  char *seen; /* the checksum at the last look; NULL if the file was gone */
  char *draft_path;
};

G_DEFINE_FINAL_TYPE (AppFileBars, app_file_bars, GTK_TYPE_BOX)

static void
activate_with_path (AppFileBars *self, const char *action, const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  g_autofree char *uri = g_file_get_uri (file);

  gtk_widget_activate_action (GTK_WIDGET (self), action, "s", uri);
}

/* The file on disk. */

static void
show_disk_bar (AppFileBars *self, const char *title, bool gone)
{
  g_autofree char *text = gone ? g_strdup_printf (_ ("“%s” has been deleted, moved or emptied on disk."), title)
                               : g_strdup_printf (_ ("“%s” has been changed on disk."), title);

  gtk_label_set_text (self->disk_label, text);
  gtk_widget_set_visible (self->reload_button, !gone);
  gtk_widget_set_visible (self->save_button, gone);
  g_debug ("Bar: %s", text);
}

void
app_file_bars_check_disk (AppFileBars *self)
{
  const Contents *contents = self->session != NULL ? app_session_contents (self->session) : NULL;
  if (contents == NULL || contents->path == NULL)
    return;

  g_autofree char *checksum = stored_draft_checksum (contents->path);
  if (g_strcmp0 (checksum, self->seen) == 0)
    return;

  bool differs = g_strcmp0 (checksum, contents->checksum) != 0;
  g_free (self->seen);
  self->seen = g_strdup (checksum);
  if (differs)
    show_disk_bar (self, contents->title, checksum == NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->disk_bar), differs);
  app_session_set_file_lost (self->session, checksum == NULL);
}

static gboolean
on_settled (void *data)
{
  APP_FILE_BARS (data)->settle_timer = 0;
  app_file_bars_check_disk (data);
  return G_SOURCE_REMOVE;
}

static void
check_soon (AppFileBars *self)
{
  if (self->settle_timer == 0)
    self->settle_timer = g_timeout_add (SETTLE_MILLISECONDS, on_settled, self);
}

static void
stop_watching (AppFileBars *self)
{
  if (self->monitor != NULL)
    g_file_monitor_cancel (self->monitor);
  g_clear_object (&self->monitor);
  g_clear_handle_id (&self->settle_timer, g_source_remove);
  g_clear_pointer (&self->seen, g_free);
}

static void
watch (AppFileBars *self)
{
  const Contents *contents = app_session_contents (self->session);

  stop_watching (self);
  gtk_widget_hide (GTK_WIDGET (self->disk_bar));
  if (contents == NULL || contents->path == NULL)
    return;

  g_autofree char *target = realpath (contents->path, NULL);
  g_autoptr (GFile) file = g_file_new_for_path (target != NULL ? target : contents->path);
  self->seen = g_strdup (contents->checksum);
  self->monitor = g_file_monitor_file (file, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor != NULL)
    g_signal_connect_object (self->monitor, "changed", G_CALLBACK (check_soon), self, G_CONNECT_SWAPPED);
  check_soon (self);
}

static void
on_reload (AppFileBars *self)
{
  activate_with_path (self, "win.open-uri", app_session_contents (self->session)->path);
}

static void
on_keep (AppFileBars *self)
{
  gtk_widget_hide (GTK_WIDGET (self->disk_bar));
  app_session_set_file_lost (self->session, true);
}

/* Drafts. */

static bool
is_same_file (const char *first, const char *second)
{
  if (first == NULL || second == NULL)
    return false;

  g_autofree char *real_first = realpath (first, NULL), *real_second = realpath (second, NULL);
  return real_first != NULL && g_strcmp0 (real_first, real_second) == 0;
}

static void
offer_draft (AppFileBars *self)
{
  const Contents *contents = app_session_contents (self->session);
  g_autoptr (GPtrArray) drafts = contents != NULL && contents->path != NULL ? stored_draft_list_abandoned () : NULL;

  g_clear_pointer (&self->draft_path, g_free);
  for (guint i = 0; drafts != NULL && i < drafts->len && self->draft_path == NULL; i++) {
    const DraftEntry *entry = drafts->pdata[i];
    if (!is_same_file (entry->origin.file, contents->path))
      continue;
    g_autofree char *time = draft_offer_time (entry);
    g_autofree char *text = g_strdup_printf (_ ("“%s” has unsaved work from %s."), contents->title, time);
    gtk_label_set_text (self->draft_label, text);
    self->draft_path = g_strdup (entry->path);
    g_debug ("Bar: %s", text);
  }
  gtk_widget_set_visible (GTK_WIDGET (self->draft_bar), self->draft_path != NULL);
}

static void
list_drafts_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  offer_draft (APP_FILE_BARS (widget));
}

static void
on_restore (AppFileBars *self)
{
  activate_with_path (self, "win.open-draft", self->draft_path);
}

static void
on_discard (AppFileBars *self)
{
  draft_offer_discard (GTK_WIDGET (self), self->draft_path);
}

void
app_file_bars_attach (AppFileBars *self, AppSession *session)
{
  self->session = g_object_ref (session);
  g_signal_connect_object (session, "replaced", G_CALLBACK (watch), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "saved", G_CALLBACK (watch), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "replaced", G_CALLBACK (offer_draft), self, G_CONNECT_SWAPPED);
}

static void
app_file_bars_dispose (GObject *object)
{
  AppFileBars *self = APP_FILE_BARS (object);

  stop_watching (self);
  g_clear_pointer (&self->draft_path, g_free);
  g_clear_object (&self->session);
  G_OBJECT_CLASS (app_file_bars_parent_class)->dispose (object);
}

static void
app_file_bars_class_init (AppFileBarsClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_file_bars_dispose;
  gtk_widget_class_install_action (widget_class, "drafts.list", NULL, list_drafts_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("file-bars.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppFileBars, disk_bar);
  gtk_widget_class_bind_template_child (widget_class, AppFileBars, disk_label);
  gtk_widget_class_bind_template_child (widget_class, AppFileBars, reload_button);
  gtk_widget_class_bind_template_child (widget_class, AppFileBars, save_button);
  gtk_widget_class_bind_template_child (widget_class, AppFileBars, draft_bar);
  gtk_widget_class_bind_template_child (widget_class, AppFileBars, draft_label);
  gtk_widget_class_bind_template_callback (widget_class, on_reload);
  gtk_widget_class_bind_template_callback (widget_class, on_keep);
  gtk_widget_class_bind_template_callback (widget_class, on_restore);
  gtk_widget_class_bind_template_callback (widget_class, on_discard);
}

static void
app_file_bars_init (AppFileBars *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
