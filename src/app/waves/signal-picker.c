#include "app/waves/signal-picker.h"

#include "app/application.h"
#include "base/i18n.h"

enum { INDENT = 16, MOST_INDENTS = 10, LINES_PER_PAGE = 10 };

struct _AppSignalPicker {
  GtkPopover parent;
  GtkEditable *search;
  GtkWidget *list_view, *nothing;
  GtkSingleSelection *selection;

  const WaveList *list;
  Recording *recording;
  Netlist *netlist;
  SignalNode *tree; /* NULL until it is first shown */
  GPtrArray *lines; /* SignalNode */
};

enum { SIGNAL_PICKED, SIGNAL_LINES_CHANGED, N_SIGNALS };

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (AppSignalPicker, app_signal_picker, GTK_TYPE_POPOVER)

/* The list's model only counts the lines: each looks its node up by its position. */
static GtkStringList *
placeholders (const AppSignalPicker *self)
{
  return GTK_STRING_LIST (gtk_single_selection_get_model (self->selection));
}

static SignalNode *
node_at (const AppSignalPicker *self, guint position)
{
  return position < self->lines->len ? self->lines->pdata[position] : NULL;
}

static bool
is_searching (const AppSignalPicker *self)
{
  const char *text = gtk_editable_get_text (self->search);

  return text[strspn (text, " ")] != '\0';
}

static bool
has_row (const AppSignalPicker *self, const SignalNode *node)
{
  return node->signals != NULL
         && wave_list_find (self->list, (const Signal **) node->signals->pdata, node->signals->len) >= 0;
}

static void
update_line (AppSignalPicker *self, GtkListItem *line)
{
  const SignalNode *node = node_at (self, gtk_list_item_get_position (line));
  if (node == NULL)
    return;

  GtkWidget *box = gtk_list_item_get_child (line), *arrow = gtk_widget_get_first_child (box);
  GtkWidget *tick = gtk_widget_get_next_sibling (arrow), *label = gtk_widget_get_next_sibling (tick);
  gtk_widget_set_margin_start (box, INDENT * MIN (node->depth, MOST_INDENTS));
  g_object_set (arrow, "visible", node->children != NULL, "icon-name",
                node->open || is_searching (self) ? "pan-down-symbolic" : "pan-end-symbolic", NULL);
  g_object_set (tick, "visible", node->children == NULL, "active", has_row (self, node), NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (tick), GTK_ACCESSIBLE_PROPERTY_LABEL, node->label, -1);
  gtk_label_set_text (GTK_LABEL (label), node->label);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_last_child (box)), node->detail);
}

/* Made when it is wanted, since setting a tooltip asks the display where the pointer is. */
static gboolean
on_query_tooltip (GtkWidget *box, G_GNUC_UNUSED int x, G_GNUC_UNUSED int y, G_GNUC_UNUSED gboolean by_keyboard,
                  GtkTooltip *tooltip, GtkListItem *line)
{
  const SignalNode *node =
    node_at (APP_SIGNAL_PICKER (gtk_widget_get_native (box)), gtk_list_item_get_position (line));
  if (node == NULL)
    return FALSE;

  g_autofree char *text = g_strjoin ("\n", node->name != NULL ? node->name : node->label,
                                     *node->detail != '\0' ? node->detail : NULL, NULL);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static void
on_setup (AppSignalPicker *self, GtkListItem *line)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  gtk_box_append (box, gtk_image_new ());
  gtk_box_append (box, g_object_new (GTK_TYPE_CHECK_BUTTON, "can-target", FALSE, NULL));
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
  gtk_box_append (box, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "hexpand",
                                     TRUE, "max-width-chars", 1, "css-classes",
                                     (const char *[]){ "secondary", "caption", NULL }, NULL));
  gtk_widget_set_has_tooltip (GTK_WIDGET (box), TRUE);
  g_signal_connect_object (box, "query-tooltip", G_CALLBACK (on_query_tooltip), line, G_CONNECT_DEFAULT);
  gtk_list_item_set_child (line, GTK_WIDGET (box));
  g_signal_connect_object (self, "lines-changed", G_CALLBACK (update_line), line, G_CONNECT_DEFAULT);
}

static void
go_to_line (AppSignalPicker *self, gint64 line)
{
  if (self->lines->len == 0)
    return;

  guint position = (guint) CLAMP (line, 0, self->lines->len - 1);
  gtk_single_selection_set_selected (self->selection, position);
  gtk_widget_activate_action (self->list_view, "list.scroll-to-item", "u", position);
}

/* Gives the likeliest line. */
static guint
list_lines (AppSignalPicker *self)
{
  guint best, n_before = g_list_model_get_n_items (G_LIST_MODEL (placeholders (self)));
  g_autoptr (GPtrArray) added = g_ptr_array_new ();

  if (self->tree == NULL)
    self->tree = signal_tree_new (self->recording, self->netlist);
  g_ptr_array_unref (self->lines);
  self->lines = signal_tree_lines (self->tree, gtk_editable_get_text (self->search), &best);

  guint n_kept = MIN (n_before, self->lines->len);
  while (n_kept + added->len < self->lines->len)
    g_ptr_array_add (added, (char *) "");
  g_ptr_array_add (added, NULL);
  gtk_string_list_splice (placeholders (self), n_kept, n_before - n_kept, (const char **) added->pdata);
  g_signal_emit (self, signals[SIGNAL_LINES_CHANGED], 0);
  gtk_label_set_text (GTK_LABEL (self->nothing),
                      is_searching (self) ? _ ("No signal matches") : _ ("Run the circuit (F5) to get signals"));
  gtk_widget_set_visible (self->nothing, self->lines->len == 0);
  g_debug ("Signal tree has %u lines", self->lines->len);
  return best;
}

static void
on_search_changed (AppSignalPicker *self)
{
  go_to_line (self, list_lines (self));
}

static void
set_open (AppSignalPicker *self, SignalNode *branch, bool open)
{
  guint line = 0;

  branch->open = open;
  list_lines (self);
  g_ptr_array_find (self->lines, branch, &line);
  go_to_line (self, line);
}

static void
on_activate (AppSignalPicker *self, guint position)
{
  SignalNode *node = node_at (self, position);

  if (node != NULL && node->children == NULL)
    g_signal_emit (self, signals[SIGNAL_PICKED], 0, node, !has_row (self, node));
  else if (node != NULL && !is_searching (self))
    set_open (self, node, !node->open);
}

static void
on_search_activate (AppSignalPicker *self)
{
  guint position = gtk_single_selection_get_selected (self->selection);
  SignalNode *node = node_at (self, position);

  if (node == NULL || node->children != NULL) {
    on_activate (self, position);
    return;
  }
  g_signal_emit (self, signals[SIGNAL_PICKED], 0, node, TRUE);
  gtk_popover_popdown (GTK_POPOVER (self));
}

/* The focus stays in the search, which gives up the keys that it has no use for. */
static gboolean
on_key (AppSignalPicker *self, guint key, G_GNUC_UNUSED guint code, GdkModifierType modifiers)
{
  guint position = gtk_single_selection_get_selected (self->selection);
  SignalNode *node = node_at (self, position);
  bool browsing = !is_searching (self), is_enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;

  if (node == NULL)
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    go_to_line (self, (gint64) position + (key == GDK_KEY_Up ? -1 : 1));
  else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
    go_to_line (self, (gint64) position + (key == GDK_KEY_Page_Up ? -LINES_PER_PAGE : LINES_PER_PAGE));
  else if ((is_enter && (modifiers & GDK_CONTROL_MASK) != 0) || (browsing && key == GDK_KEY_space))
    on_activate (self, position);
  else if (browsing && key == GDK_KEY_Right && node->children != NULL)
    set_open (self, node, true);
  else if (browsing && key == GDK_KEY_Left)
    set_open (self, node->open || node->depth == 0 ? node : node->parent, false);
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void
on_show (AppSignalPicker *self)
{
  gtk_editable_set_text (self->search, "");
  on_search_changed (self);
}

static void
forget_choices (AppSignalPicker *self)
{
  g_ptr_array_set_size (self->lines, 0);
  g_clear_pointer (&self->tree, signal_tree_free);
  g_clear_pointer (&self->recording, recording_unref);
  g_clear_pointer (&self->netlist, netlist_unref);
}

void
app_signal_picker_set_choices (AppSignalPicker *self, const WaveList *list, Netlist *netlist)
{
  bool same = list->recording == self->recording && netlist == self->netlist;

  self->list = list;
  if (!same) {
    forget_choices (self);
    self->recording = recording_ref (list->recording);
    self->netlist = netlist != NULL ? netlist_ref (netlist) : NULL;
  }
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  if (same)
    g_signal_emit (self, signals[SIGNAL_LINES_CHANGED], 0);
  else
    on_search_changed (self);
}

static void
app_signal_picker_finalize (GObject *object)
{
  AppSignalPicker *self = APP_SIGNAL_PICKER (object);

  forget_choices (self);
  g_ptr_array_unref (self->lines);
  G_OBJECT_CLASS (app_signal_picker_parent_class)->finalize (object);
}

static void
app_signal_picker_class_init (AppSignalPickerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_signal_picker_finalize;
  signals[SIGNAL_PICKED] = g_signal_new ("picked", APP_TYPE_SIGNAL_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                         G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_BOOLEAN);
  signals[SIGNAL_LINES_CHANGED] =
    g_signal_new ("lines-changed", APP_TYPE_SIGNAL_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("signal-picker.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSignalPicker, search);
  gtk_widget_class_bind_template_child (widget_class, AppSignalPicker, list_view);
  gtk_widget_class_bind_template_child (widget_class, AppSignalPicker, nothing);
  gtk_widget_class_bind_template_child (widget_class, AppSignalPicker, selection);
  gtk_widget_class_bind_template_callback (widget_class, on_setup);
  gtk_widget_class_bind_template_callback (widget_class, update_line);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_search_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_search_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_key);
  gtk_widget_class_bind_template_callback (widget_class, on_show);
  gtk_widget_class_bind_template_callback (widget_class, gtk_popover_popdown);
}

static void
app_signal_picker_init (AppSignalPicker *self)
{
  self->lines = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
