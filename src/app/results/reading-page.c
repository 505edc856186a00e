#include "app/results/reading-page.h"

#include "app/application.h"
#include "app/labels.h"
#include "app/results/detection-page.h"
#include "app/results/sectors-page.h"
#include "app/results/summary.h"
#include "base/i18n.h"

struct _AppReadingPage {
  AdwBin parent;
  GtkWidget *tools, *retry_button, *image_button, *retrying, *inferred;
  GtkToggleButton *detection_button;
  GtkProgressBar *progress;
  GtkLabel *warnings;
  GtkStack *stack;
  AppSectorsPage *sectors;

  AppSession *session;
  GtkWidget *detection; /* NULL until it is first shown */
};

G_DEFINE_FINAL_TYPE (AppReadingPage, app_reading_page, ADW_TYPE_BIN)

static void
show_detection (AppReadingPage *self, bool shown)
{
  if (shown && self->detection == NULL) {
    self->detection = GTK_WIDGET (app_detection_page_new (self->session));
    gtk_stack_add_child (self->stack, self->detection);
  }
  gtk_stack_set_visible_child (self->stack, shown ? self->detection : GTK_WIDGET (self->sectors));
}

static void
show_progress (AppReadingPage *self, const Results *results)
{
  g_autofree char *text = results->n_settings > 0 ? g_strdup_printf (_ ("Trying setting %u of %u"),
                                                                     results->n_tried + 1, results->n_settings)
                                                  : g_strdup (_ ("Retrying"));

  gtk_progress_bar_set_text (self->progress, text);
  gtk_progress_bar_set_fraction (self->progress, (double) results->n_tried / MAX (results->n_settings, 1));
}

static void
refresh (AppReadingPage *self)
{
  const Results *results = app_session_results (self->session);

  if (results == NULL)
    return;

  const ReadPlan *plan = app_session_contents (self->session)->plan;
  bool is_retrying = results->retry == RETRY_RUNNING, can_retry = app_session_can_retry (self->session);
  bool is_empty = results->outcome == OUTCOME_FINISHED && results->sectors->len == 0;
  bool detects = plan != NULL && (is_empty || gtk_toggle_button_get_active (self->detection_button));
  g_autofree char *warnings = plan != NULL && !detects ? summary_warnings (plan) : NULL;

  gtk_widget_set_visible (self->tools, can_retry || results->sectors->len > 0 || (plan != NULL && !is_empty));
  gtk_widget_set_visible (GTK_WIDGET (self->detection_button), plan != NULL && !is_empty);
  gtk_widget_set_visible (self->retry_button, can_retry);
  gtk_widget_set_visible (self->image_button, !is_empty);
  gtk_widget_set_visible (self->retrying, is_retrying);
  gtk_widget_set_visible (self->inferred, plan != NULL && plan->detection->inferred);
  label_show (self->warnings, warnings);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->warnings), gtk_label_get_text (self->warnings));
  if (is_retrying)
    show_progress (self, results);
  show_detection (self, detects);
}

/* Someone who is trying choices stays with them. */
static void
on_replaced (AppReadingPage *self)
{
  const Contents *contents = app_session_contents (self->session);

  if (contents == NULL || contents->request == NULL || contents->request->changed == CHOICE_NONE)
    gtk_toggle_button_set_active (self->detection_button, FALSE);
}

void
app_reading_page_attach (AppReadingPage *self, AppSession *session)
{
  self->session = session;
  app_sectors_page_attach (self->sectors, session);
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->detection_button, "toggled", G_CALLBACK (refresh), self, G_CONNECT_SWAPPED);
}

static void
app_reading_page_class_init (AppReadingPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (APP_TYPE_SECTORS_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("reading-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, tools);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, retry_button);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, image_button);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, retrying);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, inferred);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, detection_button);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, progress);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, warnings);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, stack);
  gtk_widget_class_bind_template_child (widget_class, AppReadingPage, sectors);
}

static void
app_reading_page_init (AppReadingPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
