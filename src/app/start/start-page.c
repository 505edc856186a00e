#include "app/start/start-page.h"

#include "app/application.h"
#include "app/draft-offer.h"
#include "app/labels.h"
#include "app/lesson/lesson-list.h"
#include "app/recent.h"
#include "app/start/example-card.h"
#include "base/i18n.h"
#include "lab/examples.h"
#include "lab/sweep/sweep-store.h"

enum { MOST_RECENT_FILES = 5 };

struct _AppStartPage {
  AdwBin parent;
  GtkFlowBox *examples;
  GtkListBox *analog_examples, *samples, *recent, *drafts, *experiments;
  GtkWidget *drafts_section, *lessons_section, *rest;
  GtkScrolledWindow *scroller;

  bool has_had_frame;
};

G_DEFINE_FINAL_TYPE (AppStartPage, app_start_page, ADW_TYPE_BIN)

static AdwActionRow *
add_row (GtkListBox *list, const char *title, const char *subtitle)
{
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, "activatable", TRUE, "title-lines", 1,
                                    "subtitle-lines", 2, NULL);

  /* Only now, because during construction the text would be parsed as markup. */
  adw_preferences_row_set_title (ADW_PREFERENCES_ROW (row), title);
  adw_action_row_set_subtitle (row, subtitle);
  gtk_list_box_append (list, GTK_WIDGET (row));
  return row;
}

static void
add_link (GtkListBox *list, const char *title, const char *subtitle, const char *action, const char *target)
{
  AdwActionRow *row = add_row (list, title, subtitle);

  adw_action_row_add_suffix (row, g_object_new (GTK_TYPE_IMAGE, "icon-name", "go-next-symbolic", "accessible-role",
                                                GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  if (target != NULL)
    gtk_actionable_set_action_target (GTK_ACTIONABLE (row), "s", target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (row), action);
}

static void
list_recent_files (AppStartPage *self)
{
  g_autoptr (GPtrArray) files = recent_list (MOST_RECENT_FILES);

  list_box_empty (self->recent);
  for (guint i = 0; i < files->len; i++) {
    const char *path = g_file_peek_path (files->pdata[i]);
    g_autofree char *uri = g_file_get_uri (files->pdata[i]), *folder = g_path_get_dirname (path);
    g_autofree char *shown_name = g_filename_display_basename (path),
                    *shown_folder = g_filename_display_name (folder);
    add_link (self->recent, shown_name, shown_folder, "win.open-uri", uri);
  }
  g_debug ("Start page lists %u recent files", files->len);
}

static GtkWidget *
add_button (AdwActionRow *row, const char *label, const char *action, const char *target)
{
  GtkWidget *button =
    g_object_new (GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE, "valign", GTK_ALIGN_CENTER,
                  "action-target", g_variant_new_string (target), "action-name", action, NULL);

  adw_action_row_add_suffix (row, button);
  return button;
}

static void
add_draft (AppStartPage *self, const DraftEntry *entry)
{
  g_autofree char *time = draft_offer_time (entry), *uri = g_filename_to_uri (entry->path, NULL, NULL);
  g_autofree char *file =
    entry->origin.file != NULL ? g_filename_display_name (entry->origin.file) : g_strdup (_ ("Never saved"));
  g_autofree char *subtitle = g_strdup_printf ("%s · %s", time, file);
  AdwActionRow *row = add_row (self->drafts, entry->origin.title, subtitle);

  add_button (row, _ ("_Discard…"), "drafts.discard", uri);
  adw_action_row_set_activatable_widget (row, add_button (row, _ ("_Restore"), "win.open-draft", uri));
}

static void
list_drafts (AppStartPage *self)
{
  g_autoptr (GPtrArray) drafts = stored_draft_list_abandoned ();

  list_box_empty (self->drafts);
  for (guint i = 0; i < drafts->len; i++)
    add_draft (self, drafts->pdata[i]);
  gtk_widget_set_visible (self->drafts_section, drafts->len > 0);
  g_debug ("Start page offers %u drafts", drafts->len);
}

static void
list_drafts_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  list_drafts (APP_START_PAGE (widget));
}

static void
discard_draft_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *uri)
{
  g_autofree char *path = g_filename_from_uri (g_variant_get_string (uri, NULL), NULL, NULL);

  draft_offer_discard (widget, path);
}

static void
go_to_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *parameter)
{
  enum { MARGIN = 12 };

  AppStartPage *self = APP_START_PAGE (widget);
  const char *place = g_variant_get_string (parameter, NULL);
  GtkListBox *list = g_str_equal (place, "samples")  ? self->samples
                     : g_str_equal (place, "analog") ? self->analog_examples
                                                     : self->experiments;
  GtkWidget *section =
    g_str_equal (place, "lessons") ? self->lessons_section : gtk_widget_get_parent (GTK_WIDGET (list));
  GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment (self->scroller);
  graphene_rect_t bounds;

  if (!gtk_widget_get_mapped (section)
      || !gtk_widget_compute_bounds (section, GTK_WIDGET (self->scroller), &bounds))
    return;

  /* Moving the focus scrolls too, so it comes first. */
  double top = gtk_adjustment_get_value (scroll) + bounds.origin.y - MARGIN;
  gtk_widget_child_focus (section, GTK_DIR_TAB_FORWARD);
  gtk_adjustment_set_value (scroll, top);
  g_debug ("Start page is at %s", place);
}

static void
app_start_page_class_init (AppStartPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (APP_TYPE_LESSON_LIST);
  gtk_widget_class_install_action (widget_class, "start.go-to", "s", go_to_action);
  gtk_widget_class_install_action (widget_class, "drafts.list", NULL, list_drafts_action);
  gtk_widget_class_install_action (widget_class, "drafts.discard", "s", discard_draft_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("start-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, examples);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, analog_examples);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, samples);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, recent);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, drafts);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, drafts_section);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, experiments);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, lessons_section);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, rest);
  gtk_widget_class_bind_template_child (widget_class, AppStartPage, scroller);
  gtk_widget_class_bind_template_callback (widget_class, list_drafts);
  gtk_widget_class_bind_template_callback (widget_class, list_recent_files);
}

static void
add_example_card (AppStartPage *self, const char *name)
{
  GtkWidget *card = app_example_card_new (name);

  gtk_flow_box_append (self->examples, card);
  gtk_widget_set_focusable (gtk_widget_get_parent (card), FALSE);
}

/* For examples that share one circuit, whose pictures would all look alike. */
static void
add_example_link (AppStartPage *self, const char *name)
{
  g_autoptr (Document) document = examples_open (name, NULL);

  add_link (self->analog_examples, document->title, document->description, "win.open-example", name);
}

static void
list_experiments (AppStartPage *self)
{
  g_autoptr (GPtrArray) sweeps = sweep_store_list_ready ();

  add_link (self->experiments, _ ("Encoding workbench"),
            _ ("Type some text, and see it as NRZ, FM, MFM and RLL. Damage it, and see what goes wrong."),
            "win.workbench", "");
  for (guint i = 0; i < sweeps->len; i++) {
    const ReadySweep *sweep = sweeps->pdata[i];
    add_link (self->experiments, sweep->title, sweep->description, "win.open-sweep", sweep->name);
  }
}

static void
list_captures (AppStartPage *self)
{
  for (const SampleCapture *sample = sample_captures; sample->name != NULL; sample++)
    add_link (self->samples, _ (sample->title), _ (sample->description), "win.open-sample", sample->name);
  add_link (self->samples, _ ("Read a whole disk"), _ ("Turn flux files or many captures into one image."),
            "win.read-disk", NULL);
  add_link (self->samples, _ ("Live capture"), _ ("Record from a logic analyser."), "win.acquire", NULL);
  add_link (self->samples, _ ("Compare"), _ ("Set a real chip against its model, or one capture against another."),
            "win.compare", NULL);
}

static void
show_rest (AppStartPage *self)
{
  g_auto (GStrv) examples = examples_list ();

  for (char **name = examples; *name != NULL; name++)
    if (examples_is_analog (*name))
      add_example_link (self, *name);
  list_captures (self);
  list_experiments (self);
  gtk_widget_show (self->rest);
}

/* The first frame does not wait for what lies below the examples. */
static gboolean
show_rest_in_second_frame (GtkWidget *page, G_GNUC_UNUSED GdkFrameClock *clock, G_GNUC_UNUSED void *data)
{
  AppStartPage *self = APP_START_PAGE (page);

  if (!self->has_had_frame) {
    self->has_had_frame = true;
    return G_SOURCE_CONTINUE;
  }
  if (gtk_widget_get_mapped (page) && !gtk_widget_get_visible (self->rest))
    show_rest (self);
  return G_SOURCE_REMOVE;
}

static void
on_map (GtkWidget *page)
{
  gtk_widget_add_tick_callback (page, show_rest_in_second_frame, NULL, NULL);
}

static void
app_start_page_init (AppStartPage *self)
{
  g_auto (GStrv) examples = examples_list ();

  gtk_widget_init_template (GTK_WIDGET (self));
  for (char **name = examples; *name != NULL; name++)
    if (!examples_is_analog (*name))
      add_example_card (self, *name);
  g_signal_connect (self, "map", G_CALLBACK (on_map), NULL);
}
