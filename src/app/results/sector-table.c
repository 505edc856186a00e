#include "app/results/sector-table.h"

#include "app/application.h"
#include "app/results/sector-row.h"

struct _AppSectorTable {
  AdwBin parent;
  AdwBin *headings;
  GtkScrolledWindow *scroller;
  GtkWidget *view;
  GtkSingleSelection *selection;
  GListStore *items; /* blanks, since a line's position is its entry's index */

  const Survey *survey;
  int width;
  guint resize_source;
  bool is_quiet; /* the selection is not being changed by the user */
};

static guint chosen_signal, resized_signal;

G_DEFINE_FINAL_TYPE (AppSectorTable, app_sector_table, ADW_TYPE_BIN)

/* A list's own single-click activation would also select whatever the pointer passes over. */
static void
on_row_released (GtkListItem *place)
{
  gtk_widget_activate_action (gtk_list_item_get_child (place), "list.activate-item", "u",
                              gtk_list_item_get_position (place));
}

static void
on_setup (AppSectorTable *self, GtkListItem *place)
{
  GtkWidget *row = sector_row_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  sector_row_fit (row, self->width);
  g_signal_connect_object (self, "resized", G_CALLBACK (sector_row_fit), row, G_CONNECT_SWAPPED);
  g_signal_connect_object (click, "released", G_CALLBACK (on_row_released), place, G_CONNECT_SWAPPED);
  gtk_widget_add_controller (row, GTK_EVENT_CONTROLLER (click));
  gtk_list_item_set_child (place, row);
}

static void
on_bind (AppSectorTable *self, GtkListItem *place)
{
  sector_row_show (gtk_list_item_get_child (place),
                   survey_entry (self->survey, gtk_list_item_get_position (place)));
}

static void
on_activate (AppSectorTable *self, guint position)
{
  if (!self->is_quiet && position != GTK_INVALID_LIST_POSITION)
    g_signal_emit (self, chosen_signal, 0, (int) position);
}

static void
on_selection_changed (AppSectorTable *self)
{
  on_activate (self, gtk_single_selection_get_selected (self->selection));
}

void
app_sector_table_update (AppSectorTable *self, const Survey *survey, guint n_kept)
{
  guint n_old = g_list_model_get_n_items (G_LIST_MODEL (self->items));
  g_autoptr (GPtrArray) added = g_ptr_array_new_with_free_func (g_object_unref);

  for (guint i = n_kept; survey != NULL && i < survey->entries->len; i++)
    g_ptr_array_add (added, g_object_new (G_TYPE_OBJECT, NULL));
  self->survey = survey;
  self->is_quiet = true;
  if (n_old > n_kept || added->len > 0)
    g_list_store_splice (self->items, n_kept, n_old - n_kept, added->pdata, added->len);
  self->is_quiet = false;
}

void
app_sector_table_select (AppSectorTable *self, int index)
{
  self->is_quiet = true;
  gtk_single_selection_set_selected (self->selection, index >= 0 ? (guint) index : GTK_INVALID_LIST_POSITION);
  self->is_quiet = false;
  if (index >= 0)
    gtk_widget_activate_action (self->view, "list.scroll-to-item", "u", (guint) index);
}

static gboolean
announce_width (void *data)
{
  AppSectorTable *self = data;

  self->resize_source = 0;
  g_signal_emit (self, resized_signal, 0, self->width);
  return G_SOURCE_REMOVE;
}

static void
on_extent_changed (GtkAdjustment *adjustment, AppSectorTable *self)
{
  int width = (int) gtk_adjustment_get_page_size (adjustment);

  if (width != self->width && self->resize_source == 0)
    self->resize_source = g_idle_add (announce_width, self);
  self->width = width;
}

static void
app_sector_table_dispose (GObject *object)
{
  g_clear_handle_id (&APP_SECTOR_TABLE (object)->resize_source, g_source_remove);
  G_OBJECT_CLASS (app_sector_table_parent_class)->dispose (object);
}

static void
app_sector_table_class_init (AppSectorTableClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_sector_table_dispose;
  chosen_signal = g_signal_new ("chosen", APP_TYPE_SECTOR_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_INT);
  resized_signal = g_signal_new ("resized", APP_TYPE_SECTOR_TABLE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_INT);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sector-table.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSectorTable, headings);
  gtk_widget_class_bind_template_child (widget_class, AppSectorTable, scroller);
  gtk_widget_class_bind_template_child (widget_class, AppSectorTable, view);
  gtk_widget_class_bind_template_child (widget_class, AppSectorTable, selection);
  gtk_widget_class_bind_template_child (widget_class, AppSectorTable, items);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, on_bind);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_selection_changed);
}

static void
app_sector_table_init (AppSectorTable *self)
{
  GtkWidget *headings = sector_row_new_headings ();

  gtk_widget_init_template (GTK_WIDGET (self));
  adw_bin_set_child (self->headings, headings);
  sector_row_fit (headings, 0);
  g_signal_connect_object (self, "resized", G_CALLBACK (sector_row_fit), headings, G_CONNECT_SWAPPED);
  g_signal_connect_object (gtk_scrolled_window_get_hadjustment (self->scroller), "changed",
                           G_CALLBACK (on_extent_changed), self, 0);
}
