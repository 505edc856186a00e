#include "app/results/result-list.h"

#include "app/application.h"
#include "app/labels.h"
#include "paint/wave/time-axis.h"

/* So many characters always fit. */
enum { SHORT_STATUS = 10 };

#define APP_TYPE_RESULT_ROW (app_result_row_get_type ())
G_DECLARE_FINAL_TYPE (AppResultRow, app_result_row, APP, RESULT_ROW, AdwBin)

struct _AppResultRow {
  AdwBin parent;
  GtkImage *icon;
  GtkLabel *title, *status, *time, *message;
  GtkListItem *place;
};

struct _AppResultList {
  AdwBin parent;
  GtkStack *stack;
  GtkLabel *empty;
  GtkListView *view;
  GtkSingleSelection *selection;
  GListStore *items;
};

static guint chosen_signal;

G_DEFINE_FINAL_TYPE (AppResultRow, app_result_row, ADW_TYPE_BIN)
G_DEFINE_FINAL_TYPE (AppResultList, app_result_list, ADW_TYPE_BIN)

void
verdict_show (GtkImage *icon, Verdict verdict)
{
  static const struct {
    const char *icon, *style;
  } looks[] = {
    [VERDICT_NEUTRAL] = { "content-loading-symbolic", "dim-label" },
    [VERDICT_GOOD] = { "emblem-ok-symbolic", "success" },
    [VERDICT_WARNING] = { "dialog-warning-symbolic", "warning" },
    [VERDICT_BAD] = { "dialog-error-symbolic", "error" },
  };

  gtk_image_set_from_icon_name (icon, looks[verdict].icon);
  gtk_widget_set_css_classes (GTK_WIDGET (icon), (const char *[]){ looks[verdict].style, NULL });
}

/* A list's own single-click activation would also select whatever the pointer passes over. */
static void
on_row_released (AppResultRow *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "list.activate-item", "u",
                              gtk_list_item_get_position (self->place));
}

static void
app_result_row_class_init (AppResultRowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("result-row.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppResultRow, icon);
  gtk_widget_class_bind_template_child (widget_class, AppResultRow, title);
  gtk_widget_class_bind_template_child (widget_class, AppResultRow, status);
  gtk_widget_class_bind_template_child (widget_class, AppResultRow, time);
  gtk_widget_class_bind_template_child (widget_class, AppResultRow, message);
  gtk_widget_class_bind_template_callback (widget_class, on_row_released);
}

static void
app_result_row_init (AppResultRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
on_setup (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *place)
{
  AppResultRow *row = g_object_new (APP_TYPE_RESULT_ROW, NULL);

  row->place = place;
  gtk_list_item_set_child (place, GTK_WIDGET (row));
}

static void
on_bind (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *place)
{
  AppResultRow *row = APP_RESULT_ROW (gtk_list_item_get_child (place));
  const AppResultItem *item = gtk_list_item_get_item (place);
  g_autofree char *time =
    item->from != TIME_NEVER ? time_axis_format (item->from, item->from / 1000) : g_strdup ("");

  verdict_show (row->icon, item->verdict);
  (item->stale ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (GTK_WIDGET (row), "stale");
  gtk_label_set_text (row->title, item->title);
  gtk_label_set_text (row->status, item->status);
  label_show (row->time, time);
  label_show (row->message, item->detail);
  gtk_widget_set_tooltip_text (GTK_WIDGET (row->status),
                               g_utf8_strlen (item->status, -1) > SHORT_STATUS ? item->status : NULL);
}

static void
on_activate (AppResultList *self, guint position)
{
  g_autoptr (AppResultItem) item = g_list_model_get_item (G_LIST_MODEL (self->items), position);

  if (item != NULL)
    g_signal_emit (self, chosen_signal, 0, item);
}

static void
on_selection_changed (AppResultList *self)
{
  on_activate (self, gtk_single_selection_get_selected (self->selection));
}

void
app_result_list_update (AppResultList *self, const GPtrArray *items)
{
  guint n_old = g_list_model_get_n_items (G_LIST_MODEL (self->items)), n_kept = 0;

  for (; n_kept < MIN (n_old, items->len); n_kept++) {
    g_autoptr (AppResultItem) old = g_list_model_get_item (G_LIST_MODEL (self->items), n_kept);
    if (!app_result_item_equal (old, items->pdata[n_kept]))
      break;
  }
  if (n_kept < MAX (n_old, items->len))
    g_list_store_splice (self->items, n_kept, n_old - n_kept, n_kept < items->len ? items->pdata + n_kept : NULL,
                         items->len - n_kept);
  gtk_stack_set_visible_child_name (self->stack, items->len > 0 ? "list" : "empty");
}

void
app_result_list_describe (AppResultList *self, const char *name, const char *when_empty)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->view), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  gtk_label_set_text (self->empty, when_empty);
}

static void
app_result_list_class_init (AppResultListClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (APP_TYPE_RESULT_ITEM);
  chosen_signal = g_signal_new ("chosen", APP_TYPE_RESULT_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                                1, APP_TYPE_RESULT_ITEM);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("result-list.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppResultList, stack);
  gtk_widget_class_bind_template_child (widget_class, AppResultList, empty);
  gtk_widget_class_bind_template_child (widget_class, AppResultList, view);
  gtk_widget_class_bind_template_child (widget_class, AppResultList, selection);
  gtk_widget_class_bind_template_child (widget_class, AppResultList, items);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_selection_changed);
}

static void
app_result_list_init (AppResultList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
