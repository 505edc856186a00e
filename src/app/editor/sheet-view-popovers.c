/* What the sheet view asks the user: a label's name, a note's text, what to find, and the context menu. */
#include "app/editor/sheet-view-private.h"
#include "app/keys.h"
#include "app/menus.h"
#include "base/i18n.h"

/* At a pixel of the drawing area, or the nearest that is in it. */
static void
pop_up (AppSheetView *self, void *popover, double x, double y)
{
  popover_pop_up_at (popover, self->area, CLAMP (x, 0, self->viewport.width - 1),
                     CLAMP (y, 0, self->viewport.height - 1));
}

static void
pop_up_on_sheet (AppSheetView *self, void *popover, double x, double y)
{
  sheet_viewport_to_pixel (&self->viewport, &x, &y);
  pop_up (self, popover, x, y);
}

static GPtrArray *
list_nets (const Sheet *sheet)
{
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < sheet->n_routes; i++)
    g_ptr_array_add (names, (void *) sheet->routes[i].name);
  return names;
}

void
sheet_view_ask_label (AppSheetView *self)
{
  g_autoptr (GPtrArray) names = list_nets (editor_sheet (self->hand->editor));

  self->asked_at = self->hand->target.at;
  app_name_picker_prepare (self->label_picker, _ ("Net name"), names, NAMES_ANY);
  pop_up_on_sheet (self, self->label_picker, self->asked_at.x, self->asked_at.y);
  g_debug ("Asking for a label");
}

static void
on_label_picked (AppSheetView *self, const char *name)
{
  GError *refusal = NULL;

  editor_add_label (self->hand->editor, self->asked_at, name, &refusal);
  sheet_view_settle (self, REQUEST_NOTHING, refusal);
}

void
sheet_view_ask_what_to_find (AppSheetView *self)
{
  const Sheet *sheet = editor_sheet (self->hand->editor);
  g_autoptr (GPtrArray) names = list_nets (sheet);

  for (guint i = 0; i < sheet->n_symbols; i++)
    g_ptr_array_add (names, sheet->symbols[i].config->id);
  app_name_picker_prepare (self->find_picker, _ ("Find a part or a net"), names, NAMES_KNOWN_ONLY);
  pop_up (self, self->find_picker, self->viewport.width - 105, 0);
  g_debug ("Asking what to find");
}

static void
on_find_picked (AppSheetView *self, const char *name)
{
  app_sheet_view_show_item (self, sheet_view_find (self, name, name));
}

void
sheet_view_ask_note (AppSheetView *self, int note)
{
  g_autofree char *title = NULL, *text = NULL;
  Area place = note >= 0 ? editor_selection_bounds (self->hand->editor) : area_at (self->hand->target.at);

  if (note >= 0)
    editor_get_note (self->hand->editor, note, &title, &text);
  self->asked_note = note;
  self->asked_at = self->hand->target.at;
  gtk_editable_set_text (self->note_title, title != NULL ? title : "");
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->note_text), text != NULL ? text : "", -1);
  pop_up_on_sheet (self, self->note_popover, (place.left + place.right) / 2, place.bottom);
  gtk_widget_grab_focus (GTK_WIDGET (self->note_text));
  g_debug ("Asking for a note");
}

/* The edit closes the popover, so a refusal leaves the text there to be mended. */
void
sheet_view_keep_note (AppSheetView *self)
{
  const char *title = gtk_editable_get_text (self->note_title);
  g_autofree char *text = NULL;
  GError *refusal = NULL;

  g_object_get (gtk_text_view_get_buffer (self->note_text), "text", &text, NULL);
  if (self->asked_note >= 0)
    editor_set_note (self->hand->editor, self->asked_note, title, text, &refusal);
  else if (*title != '\0' || *text != '\0')
    editor_add_note (self->hand->editor, self->asked_at, title, text, &refusal);
  if (refusal == NULL) {
    gtk_popover_popdown (self->note_popover);
    hand_set_tool (self->hand, TOOL_SELECT);
  }
  sheet_view_settle (self, REQUEST_NOTHING, refusal);
}

void
sheet_view_show_menu (AppSheetView *self)
{
  sheet_view_update_actions (self);
  menus_fill (self->context_menu, "sheet");
  if (self->pointing)
    pop_up (self, self->context_menu, self->pointer_x, self->pointer_y);
  else
    pop_up_on_sheet (self, self->context_menu, self->viewport.x, self->viewport.y);
}

void
sheet_view_close_popovers (AppSheetView *self)
{
  gtk_popover_popdown (GTK_POPOVER (self->label_picker));
  gtk_popover_popdown (GTK_POPOVER (self->find_picker));
  gtk_popover_popdown (self->note_popover);
}

void
sheet_view_init_popovers (AppSheetView *self)
{
  static const Key note_keys[] = { { "<Control>Return|<Control>KP_Enter", "sheet.keep-note" }, { NULL } };
  void *popovers[] = { self->label_picker, self->find_picker, self->note_popover, self->context_menu };

  for (size_t i = 0; i < G_N_ELEMENTS (popovers); i++)
    g_signal_connect_object (popovers[i], "closed", G_CALLBACK (gtk_widget_grab_focus), self->area,
                             G_CONNECT_SWAPPED);
  g_signal_connect_swapped (self->label_picker, "picked", G_CALLBACK (on_label_picked), self);
  g_signal_connect_swapped (self->find_picker, "picked", G_CALLBACK (on_find_picked), self);
  keys_add (GTK_WIDGET (self->note_text), GTK_SHORTCUT_SCOPE_LOCAL, note_keys);
}
