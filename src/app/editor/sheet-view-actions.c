/* The sheet view's commands and their keys. */
#include "app/actions.h"
#include "app/editor/sheet-view-private.h"
#include "app/keys.h"
#include "base/i18n.h"
#include "schematic/document-file.h"

#include <string.h>

static const char *const tool_names[] = {
  [TOOL_SELECT] = "select", [TOOL_WIRE] = "wire",     [TOOL_BUS] = "bus",
  [TOOL_LABEL] = "label",   [TOOL_GROUND] = "ground", [TOOL_VCC] = "vcc",
  [TOOL_12V] = "12v",       [TOOL_NOTE] = "note",     [TOOL_PROBE] = "probe",
};

typedef enum {
  NEEDS_SHEET,
  NEEDS_SELECTION,
  NEEDS_SELECTION_OR_GESTURE,
  NEEDS_NET,
  NEEDS_PAST,
  NEEDS_FUTURE
} Needs;

typedef struct {
  const char *name;
  void (*run) (AppSheetView *self, GVariant *argument, GError **refusal);
  Needs needs;
  const char *argument_type;
} Command;

#define COMMAND(name)                                                                                              \
  static void name (AppSheetView *self, G_GNUC_UNUSED GVariant *argument, G_GNUC_UNUSED GError **refusal)

/* The view. */

COMMAND (zoom)
{
  bool at_pointer = self->pointing;

  sheet_view_move (self, 0, 0, g_variant_get_double (argument),
                   at_pointer ? self->pointer_x : self->viewport.width / 2,
                   at_pointer ? self->pointer_y : self->viewport.height / 2);
}

COMMAND (fit)
{
  sheet_view_fit (self);
}

COMMAND (find)
{
  sheet_view_ask_what_to_find (self);
}

COMMAND (show_menu)
{
  if (self->hand->gesture == GESTURE_NONE)
    sheet_view_show_menu (self);
}

COMMAND (choose_tool)
{
  for (Tool tool = 0; tool < G_N_ELEMENTS (tool_names); tool++)
    if (g_str_equal (tool_names[tool], g_variant_get_string (argument, NULL)))
      hand_set_tool (self->hand, tool);
  gtk_widget_grab_focus (self->area);
}

/* The selection. */

COMMAND (nudge)
{
  int right, down;

  g_variant_get (argument, "(ii)", &right, &down);
  if (self->hand->gesture == GESTURE_NONE && editor_selection (self->hand->editor)->len == 0)
    sheet_view_move (self, -right * PAN_PER_NOTCH, -down * PAN_PER_NOTCH, 1, 0, 0);
  else
    hand_nudge (self->hand, right, down, refusal);
}

COMMAND (rotate)
{
  hand_rotate (self->hand, 1, refusal);
}

COMMAND (rotate_back)
{
  hand_rotate (self->hand, N_HEADINGS - 1, refusal);
}

COMMAND (mirror)
{
  hand_mirror (self->hand, refusal);
}

COMMAND (confirm)
{
  sheet_view_settle (self, hand_confirm (self->hand, refusal), NULL);
}

COMMAND (duplicate)
{
  editor_duplicate (self->hand->editor, refusal);
}

COMMAND (remove_selection)
{
  editor_delete (self->hand->editor, refusal);
}

COMMAND (select_all)
{
  hand_set_tool (self->hand, TOOL_SELECT);
  editor_select_all (self->hand->editor);
}

/* The net of the first wire or label that is selected, or -1. */
static int
selected_net (const AppSheetView *self)
{
  const GArray *selection = editor_selection (self->hand->editor);
  const Pick *first = selection->len > 0 ? &g_array_index (selection, Pick, 0) : NULL;

  return first != NULL && (first->kind == PICK_WIRE || first->kind == PICK_LABEL) ? first->owner : -1;
}

COMMAND (select_net)
{
  editor_select_net (self->hand->editor, selected_net (self));
}

COMMAND (probe_net)
{
  g_signal_emit_by_name (self, "net-probed", editor_sheet (self->hand->editor)->routes[selected_net (self)].name);
}

COMMAND (keep_note)
{
  sheet_view_keep_note (self);
}

/* The clipboard holds the text of a schematic file. */

static bool
copy_selection (AppSheetView *self, GError **refusal)
{
  g_autoptr (Document) fragment = editor_copy (self->hand->editor);

  if (fragment == NULL)
    return FAIL (refusal, ERROR_EMPTY, _ ("Wires are copied with their parts. Select the parts too."));

  g_autofree char *text = document_to_text (fragment);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (self->area), text);
  g_debug ("Copied %u parts", fragment->parts->len);
  return true;
}

COMMAND (copy)
{
  copy_selection (self, refusal);
}

COMMAND (cut)
{
  if (copy_selection (self, refusal))
    editor_delete (self->hand->editor, refusal);
}

static void
on_clipboard_read (GObject *clipboard, GAsyncResult *result, void *view)
{
  g_autoptr (AppSheetView) self = view;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
  GError *refusal = NULL;

  if (self->hand == NULL)
    return;
  if (text == NULL || text[strspn (text, " \t\r\n")] != '{') {
    app_session_notify (self->session, _ ("The clipboard holds no schematic. Copy some parts first."));
    return;
  }

  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (Document) fragment =
    document_parse (bytes, _ ("The clipboard"), editor_document (self->hand->editor)->folder, &refusal);
  if (fragment != NULL)
    app_sheet_view_begin_placing (self, fragment);
  sheet_view_settle (self, REQUEST_NOTHING, refusal);
}

COMMAND (paste)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (self->area), NULL, on_clipboard_read,
                                 g_object_ref (self));
}

/* History. In the middle of a gesture, it is the gesture that is undone. */

COMMAND (undo)
{
  if (!hand_cancel (self->hand))
    editor_undo (self->hand->editor);
}

COMMAND (redo)
{
  editor_redo (self->hand->editor);
}

static const Command commands[] = {
  { "tool", choose_tool, NEEDS_SHEET, "s" },
  { "zoom", zoom, NEEDS_SHEET, "d" },
  { "fit", fit },
  { "find", find },
  { "menu", show_menu },
  { "nudge", nudge, NEEDS_SHEET, "(ii)" },
  { "rotate", rotate, NEEDS_SELECTION_OR_GESTURE },
  { "rotate-back", rotate_back, NEEDS_SELECTION_OR_GESTURE },
  { "mirror", mirror, NEEDS_SELECTION_OR_GESTURE },
  { "confirm", confirm },
  { "duplicate", duplicate, NEEDS_SELECTION },
  { "delete", remove_selection, NEEDS_SELECTION },
  { "select-all", select_all },
  { "select-net", select_net, NEEDS_NET },
  { "probe-net", probe_net, NEEDS_NET },
  { "keep-note", keep_note },
  { "cut", cut, NEEDS_SELECTION },
  { "copy", copy, NEEDS_SELECTION },
  { "paste", paste },
  { "undo", undo, NEEDS_PAST },
  { "redo", redo, NEEDS_FUTURE },
};

static bool
is_met (const AppSheetView *self, Needs needs)
{
  if (self->hand == NULL)
    return false;

  const Editor *editor = self->hand->editor;
  bool resting = self->hand->gesture == GESTURE_NONE, selected = editor_selection (editor)->len > 0;
  switch (needs) {
  case NEEDS_SELECTION:
    return resting && selected;
  case NEEDS_SELECTION_OR_GESTURE:
    return !resting || selected;
  case NEEDS_NET:
    return selected_net (self) >= 0;
  case NEEDS_PAST:
    return editor_can_undo (editor);
  case NEEDS_FUTURE:
    return editor_can_redo (editor);
  default:
    return true;
  }
}

void
sheet_view_update_actions (AppSheetView *self)
{
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    action_enable (self->actions, commands[i].name, is_met (self, commands[i].needs));
  if (self->hand != NULL)
    action_show_choice (self->actions, "tool", tool_names[self->hand->tool]);
}

static void
on_activate (AppSheetView *self, GVariant *argument, GAction *action)
{
  GError *refusal = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (commands[i].name, g_action_get_name (action)) && is_met (self, commands[i].needs))
      commands[i].run (self, argument, &refusal);
  sheet_view_settle (self, REQUEST_NOTHING, refusal);
}

static void
add_keys (AppSheetView *self)
{
  static const Key keys[] = {
    { KEYS_ZOOM_IN, "sheet.zoom", "1.5" },
    { KEYS_ZOOM_OUT, "sheet.zoom", "0.6667" },
    { KEYS_FIT, "sheet.fit" },
    { "Left", "sheet.nudge", "(-1, 0)" },
    { "Right", "sheet.nudge", "(1, 0)" },
    { "Up", "sheet.nudge", "(0, -1)" },
    { "Down", "sheet.nudge", "(0, 1)" },
    { "s", "sheet.tool", "'select'" },
    { "w", "sheet.tool", "'wire'" },
    { "b", "sheet.tool", "'bus'" },
    { "l", "sheet.tool", "'label'" },
    { "g", "sheet.tool", "'ground'" },
    { "v", "sheet.tool", "'vcc'" },
    { "<Shift>v", "sheet.tool", "'12v'" },
    { "n", "sheet.tool", "'note'" },
    { "p", "sheet.tool", "'probe'" },
    { "r", "sheet.rotate" },
    { "<Shift>r", "sheet.rotate-back" },
    { "m", "sheet.mirror" },
    { "Return|KP_Enter", "sheet.confirm" },
    { "Delete|KP_Delete|BackSpace", "sheet.delete" },
    { "Menu|<Shift>F10", "sheet.menu" },
    { "<Control>d", "sheet.duplicate" },
    { "<Control>a", "sheet.select-all" },
    { "<Control>x", "sheet.cut" },
    { "<Control>c", "sheet.copy" },
    { "<Control>v", "sheet.paste" },
    { NULL },
  };
  /* Global keys come last, so an entry keeps its own undo. */
  static const Key window_keys[] = {
    { "<Control>z", "win.undo" },
    { "<Control><Shift>z|<Control>y", "win.redo" },
    { "<Control>f", "sheet.find" },
    { NULL },
  };

  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, keys);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_GLOBAL, window_keys);
}

void
sheet_view_init_actions (AppSheetView *self)
{
  self->actions = g_simple_action_group_new ();
  for (const Command *command = commands; command < commands + G_N_ELEMENTS (commands); command++) {
    const GVariantType *type = command->argument_type != NULL ? G_VARIANT_TYPE (command->argument_type) : NULL;
    g_autoptr (GSimpleAction) action =
      command->run == choose_tool
        ? g_simple_action_new_stateful (command->name, type, g_variant_new_string (tool_names[TOOL_SELECT]))
        : g_simple_action_new (command->name, type);

    g_signal_connect_object (action, "activate", G_CALLBACK (on_activate), self, G_CONNECT_SWAPPED);
    g_action_map_add_action (G_ACTION_MAP (self->actions), G_ACTION (action));
  }
  gtk_widget_insert_action_group (GTK_WIDGET (self), "sheet", G_ACTION_GROUP (self->actions));
  add_keys (self);
}
