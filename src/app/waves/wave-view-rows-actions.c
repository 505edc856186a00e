/* The commands for the waveform view's rows, with their keys and their menu. */
#include "app/actions.h"
#include "app/application.h"
#include "app/keys.h"
#include "app/menus.h"
#include "app/waves/wave-view-rows.h"
#include "base/i18n.h"
#include "base/names.h"
#include "paint/wave/wave-setup.h"

enum { HEIGHT_STEP = 12 };

/* What the selection must hold for a command to make sense. */
typedef enum {
  NEEDS_ROW = 1 << 0,
  NEEDS_CURRENT = 1 << 1,
  NEEDS_GROUP = 1 << 2,
  NEEDS_BUS = 1 << 3,
  NEEDS_RADIX = 1 << 4,
} Needs;

static double
middle_of_current_row (const AppWaveView *self)
{
  g_autofree int *edges = wave_layout_row_edges (&self->scene);
  int row = self->scene.selected, top = wave_layout_rows_top (&self->scene);

  return row < 0 ? top
                 : CLAMP (top + (edges[row] + edges[row + 1]) / 2 - self->scene.scroll, top, self->scene.height);
}

void
wave_view_pop_up_row_menu (AppWaveView *self, double x, double y)
{
  menus_fill (self->rows->menu, "rows");
  popover_pop_up_at (self->rows->menu, self->area, x, y);
  g_debug ("Row menu shown");
}

static int
choice_of (GVariant *argument, const char *const *choices)
{
  int choice = 0;

  names_choose (g_variant_get_string (argument, NULL), choices, &choice, NULL);
  return choice;
}

#define COMMAND(name)                                                                                              \
  static void name (G_GNUC_UNUSED AppWaveView *self, G_GNUC_UNUSED WaveList *list, G_GNUC_UNUSED GVariant *argument)

static void
select_neighbour (WaveList *list, int direction, ChooseMode mode)
{
  int current = wave_list_current (list), next = wave_list_neighbour (list, current, current < 0 ? 1 : direction);

  wave_list_select (list, next >= 0 ? next : current, mode);
}

COMMAND (select_next)
{
  select_neighbour (list, g_variant_get_int32 (argument), CHOOSE_ONLY);
}

COMMAND (extend)
{
  select_neighbour (list, g_variant_get_int32 (argument), CHOOSE_RANGE);
}

COMMAND (select_all)
{
  wave_list_select_all (list);
}

COMMAND (move)
{
  wave_edit_step (list, g_variant_get_int32 (argument));
}

COMMAND (remove_rows)
{
  wave_edit_remove (list);
}

COMMAND (group)
{
  wave_edit_group (list, _ ("Group"));
}

COMMAND (ungroup)
{
  wave_edit_ungroup (list);
}

COMMAND (fold)
{
  const WaveEntry *heading = wave_list_heading (list, wave_list_current (list));

  if (heading != NULL)
    wave_edit_fold (list, wave_list_current (list), !heading->look.collapsed);
}

COMMAND (set_name)
{
  wave_edit_rename (list, g_variant_get_string (argument, NULL));
}

COMMAND (colour)
{
  wave_edit_set_hue (list, choice_of (argument, wave_hue_names));
}

COMMAND (radix)
{
  wave_edit_set_radix (list, choice_of (argument, wave_radix_names));
}

/* By steps; none gives the usual height back. */
COMMAND (resize)
{
  g_autofree int *edges = wave_layout_row_edges (&self->scene);
  int steps = g_variant_get_int32 (argument);

  for (guint i = 0; i < list->shown->len; i++) {
    WaveEntry *entry = list->shown->pdata[i];
    if (entry->selected)
      wave_edit_set_height (entry, steps == 0 ? 0 : MAX (edges[i + 1] - edges[i] + steps * HEIGHT_STEP, 1));
  }
}

COMMAND (make_bus)
{
  g_autoptr (GError) error = NULL;

  if (wave_edit_make_bus (list, &error))
    return;
  if (self->rows->session != NULL)
    app_session_notify (self->rows->session, error->message);
  else
    wave_view_say (self, error->message);
}

COMMAND (reverse_bus)
{
  wave_edit_reverse_bus (list);
}

COMMAND (split_bus)
{
  wave_edit_split_bus (list);
}

static JsonNode *
opening_view (const AppWaveView *self)
{
  return self->rows->session != NULL ? app_session_contents (self->rows->session)->view : self->rows->opened;
}

/* A bare capture's usual rows are those that it opened with, which have its buses. */
COMMAND (usual)
{
  AppSession *session = self->rows->session;

  wave_view_take_rows (self, session != NULL && app_session_editor (session) != NULL ? NULL : opening_view (self));
}

COMMAND (as_opened)
{
  wave_view_take_rows (self, opening_view (self));
}

COMMAND (choose)
{
  gtk_menu_button_popup (self->picker_button);
}

COMMAND (show_menu)
{
  wave_view_pop_up_row_menu (self, WAVE_NAMES_WIDTH / 2.0, middle_of_current_row (self));
}

COMMAND (ask_name)
{
  gtk_editable_set_text (self->rows->rename_entry, wave_view_selected_row (self)->name);
  popover_pop_up_at (self->rows->rename, self->area, WAVE_NAMES_WIDTH / 2.0, middle_of_current_row (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->rows->rename_entry));
  g_debug ("Asking for a row's name");
}

typedef enum { DOES_EDIT, DOES_LOOK, DOES_ALL_ITSELF } Effect;

static const struct {
  const char *name;
  void (*run) (AppWaveView *self, WaveList *list, GVariant *argument);
  Needs needs;
  Effect effect;
  const char *argument_type;
} commands[] = {
  { "select", select_next, 0, DOES_LOOK, "i" },
  { "extend", extend, 0, DOES_LOOK, "i" },
  { "select-all", select_all, 0, DOES_LOOK },
  { "fold", fold, NEEDS_GROUP, DOES_LOOK },
  { "move", move, NEEDS_ROW, DOES_EDIT, "i" },
  { "remove", remove_rows, NEEDS_ROW },
  { "group", group, NEEDS_ROW },
  { "ungroup", ungroup, NEEDS_GROUP },
  { "set-name", set_name, NEEDS_CURRENT, DOES_EDIT, "s" },
  { "colour", colour, NEEDS_ROW, DOES_EDIT, "s" },
  { "radix", radix, NEEDS_RADIX, DOES_EDIT, "s" },
  { "resize", resize, NEEDS_ROW, DOES_EDIT, "i" },
  { "make-bus", make_bus, NEEDS_ROW },
  { "reverse-bus", reverse_bus, NEEDS_BUS },
  { "split-bus", split_bus, NEEDS_BUS },
  { "usual", usual, 0, DOES_ALL_ITSELF },
  { "as-opened", as_opened, 0, DOES_ALL_ITSELF },
  { "choose", choose, 0, DOES_ALL_ITSELF },
  { "menu", show_menu, 0, DOES_ALL_ITSELF },
  { "rename", ask_name, NEEDS_CURRENT, DOES_ALL_ITSELF },
};

void
wave_view_update_row_actions (AppWaveView *self)
{
  const WaveList *list = self->rows->list;
  g_autoptr (GPtrArray) selection = wave_list_selection (list);
  WaveLook look = { 0 };
  unsigned met = 0;

  for (guint i = 0; i < selection->len; i++) {
    const WaveEntry *entry = selection->pdata[i];
    met |= NEEDS_ROW | (entry->current ? NEEDS_CURRENT : 0) | (entry->kind == ENTRY_BUS ? NEEDS_BUS : 0)
           | (entry->kind == ENTRY_HEADING || entry->look.in_group ? NEEDS_GROUP : 0)
           | (wave_edit_has_radix (list, entry) ? NEEDS_RADIX : 0);
    if (i == 0 || entry->current)
      look = entry->look;
  }
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    action_enable (self->rows->actions, commands[i].name, (commands[i].needs & ~met) == 0);
  action_show_choice (self->rows->actions, "colour", wave_hue_names[look.hue]);
  action_show_choice (self->rows->actions, "radix", wave_radix_names[look.radix]);
}

static void
on_activate (AppWaveView *self, GVariant *argument, GAction *action)
{
  size_t i = 0;

  /* In the middle of a drag, the list is only a preview. */
  if (self->rows->grip == GRIP_MOVE || self->rows->grip == GRIP_RESIZE)
    return;
  wave_view_release_grip (self);
  while (!g_str_equal (commands[i].name, g_action_get_name (action)))
    i++;

  g_autoptr (WaveList) before = wave_list_copy (self->rows->list);
  commands[i].run (self, self->rows->list, argument);
  if (commands[i].effect != DOES_ALL_ITSELF)
    wave_view_finish_rows (self, before, commands[i].effect == DOES_EDIT ? CHANGE_EDIT : CHANGE_LOOK);
  if (commands[i].run == group)
    ask_name (self, self->rows->list, NULL);
}

static void
on_name_entered (AppWaveView *self)
{
  gtk_popover_popdown (self->rows->rename);
  gtk_widget_activate_action (self->area, "rows.set-name", "s", gtk_editable_get_text (self->rows->rename_entry));
}

static void
on_popover_closed (AppWaveView *self)
{
  if (!gtk_widget_get_visible (GTK_WIDGET (self->rows->rename)))
    gtk_widget_grab_focus (self->area);
}

/* A box leaves popovers out of its layout, and takes them down with it. */
static GtkPopover *
adopt_popover (AppWaveView *self, GtkBuilder *builder, const char *id)
{
  GtkWidget *popover = GTK_WIDGET (gtk_builder_get_object (builder, id));

  gtk_widget_set_parent (popover, gtk_widget_get_ancestor (self->area, GTK_TYPE_BOX));
  g_signal_connect_object (popover, "closed", G_CALLBACK (on_popover_closed), self, G_CONNECT_SWAPPED);
  return GTK_POPOVER (popover);
}

static void
add_keys (AppWaveView *self)
{
  static const Key focused_keys[] = {
    { "Up", "rows.select", "-1" },
    { "Down", "rows.select", "1" },
    { "<Shift>Up", "rows.extend", "-1" },
    { "<Shift>Down", "rows.extend", "1" },
    { "<Control>a", "rows.select-all" },
    { "<Alt>Up", "rows.move", "-1" },
    { "<Alt>Down", "rows.move", "1" },
    { "<Control>Up", "rows.resize", "-1" },
    { "<Control>Down", "rows.resize", "1" },
    { "Delete|KP_Delete", "rows.remove" },
    { "F2", "rows.rename" },
    { "g", "rows.group" },
    { "<Shift>g", "rows.ungroup" },
    { "Return|KP_Enter", "rows.fold" },
    { "b", "rows.make-bus" },
    { "<Shift>b", "rows.split-bus" },
    { "Menu|<Shift>F10", "rows.menu" },
    { NULL },
  };
  /* The sheet has the keys of the history too, but may be hidden. */
  static const Key window_keys[] = {
    { "Insert|<Control>l", "rows.choose" },
    { "<Control>z", "win.undo" },
    { "<Control><Shift>z|<Control>y", "win.redo" },
    { NULL },
  };

  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, focused_keys);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_GLOBAL, window_keys);
}

void
wave_view_add_row_actions (AppWaveView *self)
{
  WaveViewRows *rows = self->rows;
  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_resource (UI_RESOURCE ("wave-rows.ui"));

  rows->actions = g_simple_action_group_new ();
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++) {
    const GVariantType *type = (const GVariantType *) commands[i].argument_type;
    g_autoptr (GSimpleAction) action =
      commands[i].run == colour || commands[i].run == radix
        ? g_simple_action_new_stateful (commands[i].name, type, g_variant_new_string (""))
        : g_simple_action_new (commands[i].name, type);

    g_signal_connect_object (action, "activate", G_CALLBACK (on_activate), self, G_CONNECT_SWAPPED);
    g_action_map_add_action (G_ACTION_MAP (rows->actions), G_ACTION (action));
  }
  gtk_widget_insert_action_group (GTK_WIDGET (self), "rows", G_ACTION_GROUP (rows->actions));
  rows->menu = adopt_popover (self, builder, "menu");
  rows->rename = adopt_popover (self, builder, "rename");
  rows->rename_entry = GTK_EDITABLE (gtk_builder_get_object (builder, "rename_entry"));
  g_signal_connect_object (rows->rename_entry, "activate", G_CALLBACK (on_name_entered), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->picker, "closed", G_CALLBACK (on_popover_closed), self, G_CONNECT_SWAPPED);
  add_keys (self);
}
