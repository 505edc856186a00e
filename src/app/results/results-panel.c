#include "app/results/results-panel.h"

#include "app/application.h"
#include "app/labels.h"
#include "app/results/plots-panel.h"
#include "app/results/reading-page.h"
#include "app/results/result-list.h"
#include "app/sliders/slider-panel.h"
#include "base/i18n.h"

struct _AppResultsPanel {
  AdwBin parent;
  GtkWidget *summary, *stale;
  GtkImage *icon;
  GtkLabel *headline, *details, *about;
  GtkWidget *tabs;
  GtkStack *pages;
  AppInspector *inspector;
  AppReadingPage *sectors;
  AppResultList *problems;
  AppPlotsPanel *plots;
  AppSliderPanel *sliders;

  AppSession *session;
  GPtrArray *findings; /* AppResultItem, for the editor's present sheet */
  bool page_picked;    /* the best page for this document has been put in front */
  bool announced;      /* this run's summary */
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (AppResultsPanel, app_results_panel, ADW_TYPE_BIN)

static void
show_count (AppResultsPanel *self, void *child, const char *name, guint count)
{
  g_autofree char *title = count > 0 ? g_strdup_printf ("%s (%u)", name, count) : g_strdup (name);
  GtkStackPage *page = gtk_stack_get_page (self->pages, child);

  if (!g_str_equal (title, gtk_stack_page_get_title (page))) {
    gtk_stack_page_set_title (page, title);
    g_debug ("Tab reads %s", title);
  }
}

static void
add_result (GPtrArray *items, AppResultItem *item, const Results *results)
{
  item->stale = results->stale;
  g_ptr_array_add (items, item);
}

static void
add_checks (GPtrArray *items, const Results *results, bool ok)
{
  for (guint i = 0; results->checks != NULL && i < results->checks->len; i++)
    if (((const CheckResult *) results->checks->pdata[i])->ok == ok)
      add_result (items, app_result_item_for_check (results->checks->pdata[i]), results);
}

static void
add_findings (GPtrArray *items, const GPtrArray *findings)
{
  for (guint i = 0; i < findings->len; i++)
    g_ptr_array_add (items, g_object_ref (findings->pdata[i]));
}

/* What a run found comes first, until the circuit has moved on from it. */
static void
show_problems (AppResultsPanel *self, const Results *results)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_with_free_func (g_object_unref);

  if (results->stale)
    add_findings (items, self->findings);
  add_checks (items, results, false);
  for (guint i = 0; i < results->diagnostics->len; i++)
    add_result (items, app_result_item_for_diagnostic (results->diagnostics->pdata[i]), results);
  if (!results->stale)
    add_findings (items, self->findings);

  guint n_problems = items->len;
  add_checks (items, results, true);
  app_result_list_update (self->problems, items);
  show_count (self, self->problems, _ ("Problems"), n_problems);
}

static void
check_rules (AppResultsPanel *self, const Editor *editor)
{
  const Netlist *netlist = sheet_netlist (editor_sheet (editor));
  g_autoptr (GPtrArray) findings = rules_check (netlist);

  for (guint i = 0; i < findings->len; i++)
    g_ptr_array_add (self->findings, app_result_item_for_finding (findings->pdata[i], netlist));
}

static void
on_edited (AppResultsPanel *self)
{
  const Editor *editor = app_session_editor (self->session);
  const ReadPlan *plan = app_session_contents (self->session)->plan;
  g_autofree char *found = plan != NULL ? summary_plan (plan) : NULL;

  g_ptr_array_set_size (self->findings, 0);
  if (editor != NULL)
    check_rules (self, editor);
  label_show (self->about, plan != NULL ? found : editor_document (editor)->description);
  show_problems (self, app_session_results (self->session));
}

static void
show_page (AppResultsPanel *self, void *page)
{
  gtk_widget_set_visible (self->tabs, page != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->pages), page != NULL);
  if (page != NULL)
    gtk_stack_set_visible_child (self->pages, page);
}

static void
on_page_changed (AppResultsPanel *self)
{
  void *page = gtk_stack_get_visible_child (self->pages);

  gtk_widget_set_visible (self->summary, page != self->inspector && page != self->plots);
  self->page_picked = true;
}

static void
on_run_started (AppResultsPanel *self)
{
  self->announced = false;
}

static void
on_replaced (AppResultsPanel *self)
{
  const Results *results = app_session_results (self->session);

  if (results == NULL)
    return;
  on_edited (self);
  on_run_started (self);
  gtk_stack_page_set_visible (gtk_stack_get_page (self->pages, GTK_WIDGET (self->inspector)),
                              app_session_editor (self->session) != NULL);
  if (results->outcome != OUTCOME_NOT_RUN)
    show_page (self, self->sectors);
  else if (results->refusal != NULL)
    show_page (self, self->problems);
  else
    show_page (self, self->inspector);
  on_page_changed (self);
  self->page_picked = results->outcome == OUTCOME_NOT_RUN;
}

static void
on_changed (AppResultsPanel *self)
{
  const Results *results = app_session_results (self->session);

  if (results == NULL)
    return;

  g_auto (Summary) summary = summary_make (app_session_contents (self->session), results);
  verdict_show (self->icon, summary.verdict);
  label_show (self->headline, summary.headline);
  label_show (self->details, summary.details);
  gtk_widget_set_visible (self->stale, results->stale);
  show_count (self, self->sectors, _ ("Sectors"), results->sectors->len);
  show_problems (self, results);

  if (results->outcome != OUTCOME_FINISHED || self->announced)
    return;
  g_debug ("Summary: %s", summary.headline);
  self->announced = true;
  if (!self->page_picked && app_session_contents (self->session)->plan == NULL && results->sectors->len == 0
      && (results->diagnostics->len > 0 || results->checks != NULL))
    show_page (self, self->problems);
}

void
app_results_panel_attach (AppResultsPanel *self, AppSession *session, GActionMap *actions)
{
  self->session = session;
  app_inspector_attach (self->inspector, session);
  app_reading_page_attach (self->sectors, session);
  app_plots_panel_attach (self->plots, session);
  app_slider_panel_attach (self->sliders, session, actions);
  g_signal_connect_object (self->pages, "notify::visible-child", G_CALLBACK (on_page_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "run-started", G_CALLBACK (on_run_started), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
}

AppInspector *
app_results_panel_inspector (AppResultsPanel *self)
{
  return self->inspector;
}

void
app_results_panel_show_inspector (AppResultsPanel *self)
{
  show_page (self, self->inspector);
}

void
app_results_panel_show_page (AppResultsPanel *self, const char *name)
{
  show_page (self, name != NULL ? gtk_stack_get_child_by_name (self->pages, name) : NULL);
  self->page_picked = true;
  if (name == NULL)
    gtk_widget_hide (self->summary);
}

static void
on_chosen (AppResultsPanel *self, AppResultItem *item)
{
  g_signal_emit (self, chosen_signal, 0, item);
}

static void
app_results_panel_finalize (GObject *object)
{
  g_ptr_array_unref (APP_RESULTS_PANEL (object)->findings);
  G_OBJECT_CLASS (app_results_panel_parent_class)->finalize (object);
}

static void
app_results_panel_class_init (AppResultsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_results_panel_finalize;
  g_type_ensure (APP_TYPE_INSPECTOR);
  g_type_ensure (APP_TYPE_PLOTS_PANEL);
  g_type_ensure (APP_TYPE_RESULT_LIST);
  g_type_ensure (APP_TYPE_READING_PAGE);
  g_type_ensure (APP_TYPE_SLIDER_PANEL);
  chosen_signal = g_signal_new ("chosen", APP_TYPE_RESULTS_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, APP_TYPE_RESULT_ITEM);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("results-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, summary);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, tabs);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, stale);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, icon);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, headline);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, details);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, about);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, pages);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, inspector);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, plots);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, sectors);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, problems);
  gtk_widget_class_bind_template_child (widget_class, AppResultsPanel, sliders);
  gtk_widget_class_bind_template_callback (widget_class, on_chosen);
}

static void
app_results_panel_init (AppResultsPanel *self)
{
  self->findings = g_ptr_array_new_with_free_func (g_object_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
  app_result_list_describe (self->problems, _ ("Problems"), _ ("No problems"));
}
