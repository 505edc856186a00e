/* The compare window's list of A's signals, each with its partner and what was found. */
#include "app/compare/compare-window-private.h"
#include "app/labels.h"
#include "base/i18n.h"

#define ROW_KEY "signal-row"

/* Beyond so many rows, only signals that differ get one. */
enum { MOST_ROWS = 200 };

/* The choices of a partner are nothing, then the ties if it can have them, and then B's signals. */
enum { N_TIES = 2 };

typedef struct {
  AppCompareWindow *window;
  guint signal;
  GtkLabel *summary;
  GtkDropDown *partner;
} SignalRow;

static const ComparedSignal *
signal_of (const SignalRow *row)
{
  return row->window->comparison->signals->pdata[row->signal];
}

static const GPtrArray *
partners_of (const AppCompareWindow *self)
{
  return self->sources[SIDE_B].loaded->signals;
}

static void
on_partner_chosen (SignalRow *row)
{
  AppCompareWindow *self = row->window;
  guint choice = gtk_drop_down_get_selected (row->partner);

  if (self->updating || choice == GTK_INVALID_LIST_POSITION)
    return;

  const ComparedSignal *signal = signal_of (row);
  guint first = 1 + (signal->can_tie ? N_TIES : 0);
  const char *text =
    choice < first ? tie_names[choice] : ((const SideSignal *) partners_of (self)->pdata[choice - first])->name;
  g_hash_table_insert (self->mapping, g_strdup (signal->name), g_strdup (text));
  compare_window_start (self);
}

static GListModel *
list_choices (const AppCompareWindow *self, bool with_ties)
{
  GtkStringList *choices = gtk_string_list_new ((const char *const[]){ _ ("Not used"), NULL });

  if (with_ties)
    gtk_string_list_splice (choices, 1, 0, (const char *const[]){ _ ("Held low"), _ ("Held high"), NULL });
  for (guint i = 0; i < partners_of (self)->len; i++)
    gtk_string_list_append (choices, ((const SideSignal *) partners_of (self)->pdata[i])->name);
  return G_LIST_MODEL (choices);
}

static void
on_setup_choice (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_START, "width-chars",
                                   10, "max-width-chars", 10, NULL);
  GtkExpression *text = gtk_property_expression_new (
    GTK_TYPE_STRING_OBJECT, gtk_property_expression_new (GTK_TYPE_LIST_ITEM, NULL, "item"), "string");

  gtk_list_item_set_child (item, label);
  gtk_expression_bind (text, label, "label", item);
}

/* A long name is shortened on the button, but not in its list. */
static GtkDropDown *
partner_chooser_new (GListModel *choices, const char *name)
{
  enum { SEARCHED_FROM = 16 };

  GtkDropDown *chooser = GTK_DROP_DOWN (gtk_drop_down_new (
    g_object_ref (choices), gtk_property_expression_new (GTK_TYPE_STRING_OBJECT, NULL, "string")));
  g_autoptr (GtkListItemFactory) narrow = gtk_signal_list_item_factory_new ();
  g_autofree char *label = g_strdup_printf (_ ("What goes with %s"), name);

  g_signal_connect (narrow, "setup", G_CALLBACK (on_setup_choice), NULL);
  gtk_drop_down_set_list_factory (chooser, gtk_drop_down_get_factory (chooser));
  gtk_drop_down_set_factory (chooser, narrow);
  gtk_drop_down_set_enable_search (chooser, g_list_model_get_n_items (choices) >= SEARCHED_FROM);
  gtk_widget_set_valign (GTK_WIDGET (chooser), GTK_ALIGN_CENTER);
  gtk_accessible_update_property (GTK_ACCESSIBLE (chooser), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
  return chooser;
}

static void
add_row (AppCompareWindow *self, guint index, GListModel *choices)
{
  const ComparedSignal *signal = self->comparison->signals->pdata[index];
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-spacing", 6, NULL);
  GtkWidget *name = g_object_new (GTK_TYPE_LABEL, "label", signal->name, "xalign", 0.0, "hexpand", TRUE, "vexpand",
                                  TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
  SignalRow *row = g_new (SignalRow, 1);

  *row = (SignalRow){ self, index,
                      g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "max-width-chars", 1, NULL),
                      partner_chooser_new (choices, signal->name) };
  gtk_grid_attach (grid, name, 0, 0, 1, 1);
  gtk_grid_attach (grid, GTK_WIDGET (row->summary), 0, 1, 1, 1);
  gtk_grid_attach (grid, GTK_WIDGET (row->partner), 1, 0, 1, 2);
  gtk_list_box_append (self->signal_list, GTK_WIDGET (grid));
  g_object_set_data_full (G_OBJECT (gtk_widget_get_parent (GTK_WIDGET (grid))), ROW_KEY, row, g_free);
  g_signal_connect_swapped (row->partner, "notify::selected", G_CALLBACK (on_partner_chosen), row);
}

static void
update_row (const SignalRow *row)
{
  const ComparedSignal *signal = signal_of (row);
  const GPtrArray *partners = partners_of (row->window);
  const char *style = signal->contrast.n_differences > 0                                        ? "error"
                      : signal->use == USE_COMPARED && signal->contrast.verdict != VERDICT_SAME ? "warning"
                                                                                                : "secondary";
  guint choice = signal->tie;

  for (guint i = 0; signal->partner != NULL && i < partners->len; i++)
    if (g_str_equal (((const SideSignal *) partners->pdata[i])->name, signal->partner))
      choice = 1 + (signal->can_tie ? N_TIES : 0) + i;
  gtk_drop_down_set_selected (row->partner, choice);
  gtk_label_set_text (row->summary, signal->summary);
  gtk_widget_set_visible (GTK_WIDGET (row->summary), *signal->summary != '\0');
  gtk_widget_set_css_classes (GTK_WIDGET (row->summary), (const char *[]){ "caption", style, NULL });
}

static void
on_row_activated (AppCompareWindow *self, GtkListBoxRow *widget)
{
  compare_window_show_first_of (self, ((const SignalRow *) g_object_get_data (G_OBJECT (widget), ROW_KEY))->signal);
}

static void
rebuild (AppCompareWindow *self)
{
  list_box_empty (self->signal_list);
  if (self->comparison == NULL)
    return;

  g_autoptr (GListModel) plain = list_choices (self, false), with_ties = list_choices (self, true);
  for (guint i = 0, n_rows = 0; i < self->comparison->signals->len && n_rows < 2 * MOST_ROWS; i++) {
    const ComparedSignal *signal = self->comparison->signals->pdata[i];
    if (n_rows < MOST_ROWS || signal->contrast.n_differences > 0) {
      add_row (self, i, signal->can_tie ? with_ties : plain);
      n_rows++;
    }
  }
}

/* The rows stay while the sides do, and with them the focus and the scrolling. */
void
compare_window_show_signals (AppCompareWindow *self)
{
  GtkListBoxRow *row;

  self->updating = true;
  if (self->sides_are_new || self->comparison == NULL)
    rebuild (self);
  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->signal_list, i)) != NULL; i++)
    update_row (g_object_get_data (G_OBJECT (row), ROW_KEY));
  self->updating = false;
}

void
compare_window_signals_init (AppCompareWindow *self)
{
  g_signal_connect_object (self->signal_list, "row-activated", G_CALLBACK (on_row_activated), self,
                           G_CONNECT_SWAPPED);
}
