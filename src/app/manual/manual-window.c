#include "app/manual/manual-window.h"

#include "app/application.h"
#include "app/keys.h"
#include "app/labels.h"
#include "app/manual/manual-view.h"
#include "base/i18n.h"

enum { MOST_HITS = 40, BUTTON_BACK = 8, BUTTON_FORWARD = 9 };

#define APP_TYPE_MANUAL_WINDOW (app_manual_window_get_type ())
G_DECLARE_FINAL_TYPE (AppManualWindow, app_manual_window, APP, MANUAL_WINDOW, AdwWindow)

struct _AppManualWindow {
  AdwWindow parent;
  AdwWindowTitle *heading;
  GtkEditable *search;
  GtkListBox *list;
  GtkViewport *list_port;
  AppManualView *view;

  Manual *manual;
  GArray *listed;  /* a ManualPlace for each row */
  GArray *history; /* ManualVisit */
  guint current;
  GRegex *sought; /* NULL while the list is the contents */
  char *words;    /* what the list was made for */
};

static AppManualWindow *the_window;

G_DEFINE_FINAL_TYPE (AppManualWindow, app_manual_window, ADW_TYPE_WINDOW)

/* Moving about. */

static gboolean
reveal_once_laid_out (GtkWidget *row, G_GNUC_UNUSED GdkFrameClock *clock, void *list)
{
  graphene_rect_t bounds;

  if (gtk_widget_get_height (row) == 0 || !gtk_widget_compute_bounds (row, list, &bounds))
    return G_SOURCE_CONTINUE;
  gtk_adjustment_clamp_page (gtk_list_box_get_adjustment (list), bounds.origin.y,
                             bounds.origin.y + bounds.size.height);
  return G_SOURCE_REMOVE;
}

static void
select_current_row (AppManualWindow *self)
{
  ManualPlace place = app_manual_view_visit (self->view).place;

  gtk_list_box_unselect_all (self->list);
  for (guint i = 0; i < self->listed->len; i++) {
    ManualPlace listed = g_array_index (self->listed, ManualPlace, i);
    if (listed.page == place.page && (self->sought == NULL || listed.block == place.block)) {
      GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->list, (int) i);
      gtk_list_box_select_row (self->list, row);
      if (self->sought == NULL)
        gtk_widget_add_tick_callback (GTK_WIDGET (row), reveal_once_laid_out, self->list, NULL);
    }
  }
}

static void
show_current (AppManualWindow *self, const GRegex *marked)
{
  ManualVisit visit = g_array_index (self->history, ManualVisit, self->current);

  app_manual_view_show (self->view, self->manual, visit, marked);
  adw_window_title_set_subtitle (self->heading, manual_page_title (visit.place.page));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "manual.back", self->current > 0);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "manual.forward", self->current + 1 < self->history->len);
  select_current_row (self);
}

static void
remember_offset (AppManualWindow *self)
{
  g_array_index (self->history, ManualVisit, self->current) = app_manual_view_visit (self->view);
}

static void
go_to (AppManualWindow *self, ManualPlace place, const GRegex *marked)
{
  ManualVisit visit = { place, -1 };

  if (self->history->len > 0) {
    remember_offset (self);
    g_array_set_size (self->history, ++self->current);
  }
  g_array_append_val (self->history, visit);
  show_current (self, marked);
}

static void
follow (AppManualWindow *self, const char *target)
{
  ManualPlace place = manual_follow (self->manual, app_manual_view_visit (self->view).place.page, target);

  g_return_if_fail (place.page != NULL);
  go_to (self, place, NULL);
}

static void
history_action (GtkWidget *widget, const char *action, G_GNUC_UNUSED GVariant *parameter)
{
  AppManualWindow *self = APP_MANUAL_WINDOW (widget);

  remember_offset (self);
  self->current += g_str_equal (action, "manual.back") ? -1 : 1;
  show_current (self, NULL);
}

static void
on_button (AppManualWindow *self, G_GNUC_UNUSED int n_presses, G_GNUC_UNUSED double x, G_GNUC_UNUSED double y,
           GtkGestureSingle *gesture)
{
  bool is_back = gtk_gesture_single_get_button (gesture) == BUTTON_BACK;

  gtk_widget_activate_action (GTK_WIDGET (self), is_back ? "manual.back" : "manual.forward", NULL);
}

/* The list at the side. */

static GtkWidget *
new_line (const char *text, int n_lines, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "lines", n_lines,
                                   "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);

  gtk_widget_add_css_class (label, style);
  return label;
}

static GtkListBoxRow *
add_row (AppManualWindow *self, ManualPlace place, const char *title, const char *excerpt)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 2);

  gtk_box_append (GTK_BOX (box), new_line (title, 2, "prose"));
  if (excerpt != NULL)
    gtk_box_append (GTK_BOX (box), new_line (excerpt, 2, "excerpt"));
  gtk_list_box_append (self->list, box);
  g_array_append_val (self->listed, place);
  return GTK_LIST_BOX_ROW (gtk_widget_get_parent (box));
}

/* The index orders the contents: its links under its headings. */
static void
list_contents (AppManualWindow *self)
{
  ManualPlace index = manual_follow (self->manual, NULL, MANUAL_INDEX);
  char *heading = NULL;

  add_row (self, index, _ ("Contents"), NULL);
  for (guint i = 1; i < index.page->blocks->len; i++) {
    const ManualBlock *block = index.page->blocks->pdata[i];
    if (block->kind == BLOCK_HEADING)
      heading = block->text->str;
    for (guint j = 0; block->kind == BLOCK_TABLE && j < block->links->len; j++) {
      const ManualLink *link = &g_array_index (block->links, ManualLink, j);
      GtkListBoxRow *row = add_row (self, manual_follow (self->manual, NULL, link->target), link->text, NULL);
      if (heading != NULL)
        g_object_set_data (G_OBJECT (row), "heading", g_steal_pointer (&heading));
    }
  }
  gtk_list_box_invalidate_headers (self->list);
}

static void
update_header (GtkListBoxRow *row, G_GNUC_UNUSED GtkListBoxRow *before, G_GNUC_UNUSED void *data)
{
  const char *heading = g_object_get_data (G_OBJECT (row), "heading");

  if (heading != NULL && gtk_list_box_row_get_header (row) == NULL)
    gtk_list_box_row_set_header (row, new_line (heading, 1, "heading"));
}

static void
list_hits (AppManualWindow *self)
{
  g_autoptr (GArray) hits = manual_search (self->manual, self->words);

  for (guint i = 0; i < MIN (hits->len, MOST_HITS); i++) {
    const ManualHit *hit = &g_array_index (hits, ManualHit, i);
    const ManualBlock *section = hit->place.page->blocks->pdata[hit->place.block];
    g_autofree char *title = g_strjoin (" › ", manual_page_title (hit->place.page),
                                        hit->place.block > 0 ? section->text->str : NULL, NULL);
    add_row (self, hit->place, title, hit->excerpt);
  }
  g_debug ("Manual has %u places for “%s”", hits->len, self->words);
}

static void
fill_list (AppManualWindow *self)
{
  if (g_strcmp0 (self->words, gtk_editable_get_text (self->search)) == 0)
    return;
  g_free (self->words);
  self->words = g_strdup (gtk_editable_get_text (self->search));
  g_clear_pointer (&self->sought, g_regex_unref);
  self->sought = manual_words_pattern (self->words);
  list_box_empty (self->list);
  g_array_set_size (self->listed, 0);
  if (self->sought != NULL)
    list_hits (self);
  else
    list_contents (self);
  gtk_adjustment_set_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (self->list_port)), 0);
  select_current_row (self);
}

static void
on_row (AppManualWindow *self, GtkListBoxRow *row)
{
  go_to (self, g_array_index (self->listed, ManualPlace, gtk_list_box_row_get_index (row)), self->sought);
}

static void
on_search_entered (AppManualWindow *self)
{
  fill_list (self);
  if (self->sought != NULL && self->listed->len > 0)
    on_row (self, gtk_list_box_get_row_at_index (self->list, 0));
}

static void
on_search_stopped (AppManualWindow *self)
{
  gtk_editable_set_text (self->search, "");
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static void
search_action (GtkWidget *widget, G_GNUC_UNUSED const char *action, G_GNUC_UNUSED GVariant *parameter)
{
  gtk_widget_grab_focus (GTK_WIDGET (APP_MANUAL_WINDOW (widget)->search));
  gtk_editable_select_region (APP_MANUAL_WINDOW (widget)->search, 0, -1);
}

/* The window. */

static void
app_manual_window_unrealize (GtkWidget *widget)
{
  the_window = NULL;
  GTK_WIDGET_CLASS (app_manual_window_parent_class)->unrealize (widget);
}

static void
app_manual_window_finalize (GObject *object)
{
  AppManualWindow *self = APP_MANUAL_WINDOW (object);

  manual_free (self->manual);
  g_array_unref (self->listed);
  g_array_unref (self->history);
  g_clear_pointer (&self->sought, g_regex_unref);
  g_free (self->words);
  G_OBJECT_CLASS (app_manual_window_parent_class)->finalize (object);
}

static void
app_manual_window_class_init (AppManualWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_manual_window_finalize;
  widget_class->unrealize = app_manual_window_unrealize;
  g_type_ensure (APP_TYPE_MANUAL_VIEW);
  gtk_widget_class_install_action (widget_class, "manual.back", NULL, history_action);
  gtk_widget_class_install_action (widget_class, "manual.forward", NULL, history_action);
  gtk_widget_class_install_action (widget_class, "manual.search", NULL, search_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("manual-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppManualWindow, heading);
  gtk_widget_class_bind_template_child (widget_class, AppManualWindow, search);
  gtk_widget_class_bind_template_child (widget_class, AppManualWindow, list);
  gtk_widget_class_bind_template_child (widget_class, AppManualWindow, list_port);
  gtk_widget_class_bind_template_child (widget_class, AppManualWindow, view);
  gtk_widget_class_bind_template_callback (widget_class, follow);
  gtk_widget_class_bind_template_callback (widget_class, fill_list);
  gtk_widget_class_bind_template_callback (widget_class, on_button);
  gtk_widget_class_bind_template_callback (widget_class, on_row);
  gtk_widget_class_bind_template_callback (widget_class, on_search_entered);
  gtk_widget_class_bind_template_callback (widget_class, on_search_stopped);
}

static void
app_manual_window_init (AppManualWindow *self)
{
  static const Key keys[] = { { "<Alt>Left", "manual.back" },
                              { "<Alt>Right", "manual.forward" },
                              { "<Control>f", "manual.search" },
                              { "Escape|<Control>w", "window.close" },
                              { NULL } };

  self->manual = manual_new ();
  self->listed = g_array_new (FALSE, FALSE, sizeof (ManualPlace));
  self->history = g_array_new (FALSE, FALSE, sizeof (ManualVisit));
  gtk_widget_init_template (GTK_WIDGET (self));
  keys_add (GTK_WIDGET (self), GTK_SHORTCUT_SCOPE_LOCAL, keys);
  gtk_list_box_set_header_func (self->list, update_header, NULL, NULL);
  fill_list (self);
}

void
app_manual_show (const char *target)
{
  if (the_window == NULL) {
    /* In a group of its own, so that it can be read beside a modal dialog. */
    g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();
    the_window = g_object_new (APP_TYPE_MANUAL_WINDOW, "application", g_application_get_default (), NULL);
    gtk_window_group_add_window (group, GTK_WINDOW (the_window));
  }
  follow (the_window, target);
  gtk_widget_grab_focus (GTK_WIDGET (the_window->view));
  gtk_window_present (GTK_WINDOW (the_window));
}
