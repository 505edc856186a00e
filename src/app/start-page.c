#include "app/start-page.h"

#include "app/application.h"
#include "app/example-card.h"
#include "base/i18n.h"
#include "lab/examples.h"

enum { MOST_RECENT_FILES = 5 };

struct _AppStartPage {
  AdwBin parent;
  GtkFlowBox *examples;
  GtkListBox *samples, *recent;
};

G_DEFINE_FINAL_TYPE (AppStartPage, app_start_page, ADW_TYPE_BIN)

static void
add_row (GtkListBox *list, const char *title, const char *subtitle, const char *action, const char *target)
{
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE, "title-lines", 1,
                                    "subtitle-lines", 2, NULL);

  /* Only now, because during construction the text would be parsed as markup. */
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (row, subtitle);
  adw_action_row_add_suffix (row, g_object_new (GTK_TYPE_IMAGE, "icon-name", "go-next-symbolic", "accessible-role",
                                                GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "s", target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), action);
  gtk_list_box_append (list, GTK_WIDGET (row));
}

void
start_page_remember (const Contents *contents)
{
  const char *path = contents->path != NULL ? contents->path : contents->capture_path;

  if (path == NULL)
    return;

  g_autofree char *uri = g_filename_to_uri (path, NULL, NULL);
  GtkRecentData data = {
    .mime_type = (char *) (contents->path == NULL ? "application/octet-stream" : "application/json"),
    .app_name = (char *) APP_ID,
    .app_exec = (char *) "platterscope %f",
  };
  gtk_recent_manager_add_full (gtk_recent_manager_get_default (), uri, &data);
}

static int
compare_newest_first (const void *a, const void *b)
{
  return g_date_time_compare (gtk_recent_info_get_modified ((GtkRecentInfo *) b),
                              gtk_recent_info_get_modified ((GtkRecentInfo *) a));
}

static void
add_recent_file (AppStartPage *self, GtkRecentInfo *info)
{
  g_autofree char *path = g_filename_from_uri (gtk_recent_info_get_uri (info), NULL, NULL);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *shown_name = g_filename_display_basename (path),
                  *shown_folder = g_filename_display_name (folder);

  add_row (self->recent, shown_name, shown_folder, "win.open-uri", gtk_recent_info_get_uri (info));
}

static void
list_recent_files (AppStartPage *self)
{
  GList *all = g_list_sort (gtk_recent_manager_get_items (gtk_recent_manager_get_default ()), compare_newest_first);
  GtkListBoxRow *old;
  int count = 0;

  while ((old = gtk_list_box_get_row_at_index (self->recent, 0)) != NULL)
    gtk_list_box_remove (self->recent, GTK_WIDGET (old));
  for (const GList *link = all; link != NULL && count < MOST_RECENT_FILES; link = link->next) {
    if (gtk_recent_info_has_application (link->data, APP_ID) && gtk_recent_info_exists (link->data)) {
      add_recent_file (self, link->data);
      count++;
    }
  }
  g_list_free_full (all, (GDestroyNotify) gtk_recent_info_unref);
  g_debug ("Start page lists %d recent files", count);
}

static void
app_start_page_class_init (AppStartPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("start-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, examples);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, samples);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, recent);
  gtk_widget_class_bind_template_callback (widget_class, list_recent_files);
}

static void
app_start_page_init (AppStartPage *self)
{
  g_auto (GStrv) examples = examples_list ();

  gtk_widget_init_template (GTK_WIDGET (self));
  for (char **name = examples; *name != NULL; name++) {
    GtkWidget *card = app_example_card_new (*name);
    gtk_flow_box_append (self->examples, card);
    gtk_widget_set_focusable (gtk_widget_get_parent (card), FALSE);
  }
  for (const SampleCapture *sample = sample_captures; sample->name != NULL; sample++)
    add_row (self->samples, _ (sample->title), _ (sample->description), "win.open-sample", sample->name);
}
