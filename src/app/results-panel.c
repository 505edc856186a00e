#include "app/results-panel.h"

#include "app/application.h"
#include "app/result-list.h"
#include "base/i18n.h"

struct _AppResultsPanel {
  AdwBin parent;
  GtkImage *icon;
  GtkLabel *headline, *details, *about;
  GtkStack *lists;
  AppResultList *sectors, *problems;
  guint n_sectors;
  bool list_picked; /* the better list for this document has been put in front */
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (AppResultsPanel, app_results_panel, ADW_TYPE_BIN)

static void
set_paragraph (GtkLabel *label, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text != NULL ? text : "", -1);

  if (!g_str_equal (valid, gtk_label_get_text (label)))
    gtk_label_set_text (label, valid);
  gtk_widget_set_visible (GTK_WIDGET (label), *valid != '\0');
}

static void
show_items (AppResultsPanel *self, AppResultList *list, const GPtrArray *items, const char *name, guint count)
{
  g_autofree char *title = count > 0 ? g_strdup_printf ("%s (%u)", name, count) : g_strdup (name);

  app_result_list_update (list, items);
  gtk_stack_page_set_title (gtk_stack_get_page (self->lists, GTK_WIDGET (list)), title);
}

static void
show_sectors (AppResultsPanel *self, const GPtrArray *sectors)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = 0; i < sectors->len; i++)
    g_ptr_array_add (items, app_result_item_for_sector (sectors->pdata[i]));
  show_items (self, self->sectors, items, _ ("Sectors"), items->len);
  self->n_sectors = sectors->len;
}

static void
add_checks (GPtrArray *items, const GPtrArray *checks, bool ok)
{
  for (guint i = 0; checks != NULL && i < checks->len; i++)
    if (((const CheckResult *) checks->pdata[i])->ok == ok)
      g_ptr_array_add (items, app_result_item_for_check (checks->pdata[i]));
}

static void
show_problems (AppResultsPanel *self, const Results *results)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);

  add_checks (items, results->checks, false);
  for (guint i = 0; i < results->diagnostics->len; i++)
    g_ptr_array_add (items, app_result_item_for_diagnostic (results->diagnostics->pdata[i]));

  guint n_problems = items->len;
  add_checks (items, results->checks, true);
  show_items (self, self->problems, items, _ ("Problems"), n_problems);
}

void
app_results_panel_reset (AppResultsPanel *self, const Contents *contents, const Editor *editor)
{
  g_autoptr (GPtrArray) nothing = g_ptr_array_new ();
  const char *about = contents->plan != NULL ? contents->plan->finding : editor_document (editor)->description;

  set_paragraph (self->about, about);
  show_sectors (self, nothing);
  app_result_list_update (self->problems, nothing);
  gtk_stack_set_visible_child (self->lists, GTK_WIDGET (self->sectors));
  self->list_picked = false;
}

void
app_results_panel_update (AppResultsPanel *self, const Contents *contents, const Results *results)
{
  g_auto (Summary) summary = summary_make (contents, results);

  verdict_show (self->icon, summary.verdict);
  set_paragraph (self->headline, summary.headline);
  set_paragraph (self->details, summary.details);
  if (results->sectors->len != self->n_sectors || results->outcome != OUTCOME_RUNNING)
    show_sectors (self, results->sectors);
  show_problems (self, results);

  if (results->outcome == OUTCOME_FINISHED && !self->list_picked) {
    g_debug ("Summary: %s", summary.headline);
    self->list_picked = true;
    if (results->sectors->len == 0 && (results->diagnostics->len > 0 || results->checks != NULL))
      gtk_stack_set_visible_child (self->lists, GTK_WIDGET (self->problems));
  }
}

static void
on_chosen (AppResultsPanel *self, AppResultItem *item)
{
  g_signal_emit (self, chosen_signal, 0, item);
}

static void
app_results_panel_class_init (AppResultsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (APP_TYPE_RESULT_LIST);
  chosen_signal = g_signal_new ("chosen", APP_TYPE_RESULTS_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, APP_TYPE_RESULT_ITEM);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("results-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, icon);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, headline);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, details);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, about);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, lists);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, sectors);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, problems);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
}

static void
app_results_panel_init (AppResultsPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  app_result_list_describe (self->sectors, _ ("Sectors"), _ ("No sector has been read"));
  app_result_list_describe (self->problems, _ ("Problems"), _ ("No problems"));
}
