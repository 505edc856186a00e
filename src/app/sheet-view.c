#include "app/sheet-view.h"

#include "app/application.h"
#include "app/canvas.h"
#include "app/keys.h"
#include "base/i18n.h"
#include "paint/sheet-paint.h"

#define ZOOM_PER_NOTCH 1.2

enum { PAN_PER_NOTCH = 40 };

struct _AppSheetView {
  AdwBin parent;
  GtkWidget *area;
  const Sheet *sheet;
  SheetViewport viewport;
  bool fitted; /* and so to be fitted again when the size changes */
  SheetItem hovered, selected;
  double pointer_x, pointer_y;
  bool panning;
  double panned_x, panned_y;
};

static guint net_clicked_signal;

G_DEFINE_FINAL_TYPE (AppSheetView, app_sheet_view, ADW_TYPE_BIN)

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppSheetView *self = data;
  cairo_t *cr = cairo_create (image);
  SheetItem lit = self->selected;

  if (self->hovered.net >= 0)
    lit.net = self->hovered.net;
  if (self->sheet != NULL)
    sheet_paint (cr, self->sheet, &self->viewport, palette, lit);
  cairo_destroy (cr);
}

static bool
is_showing (const AppSheetView *self)
{
  return self->sheet != NULL && self->viewport.width > 0 && self->viewport.height > 0;
}

static void
fit (AppSheetView *self)
{
  self->fitted = true;
  if (is_showing (self))
    sheet_viewport_fit (&self->viewport, sheet_bounds (self->sheet));
  gtk_widget_queue_draw (self->area);
}

static void
move (AppSheetView *self, double right, double down, double factor, double anchor_x, double anchor_y)
{
  if (!is_showing (self))
    return;
  self->fitted = false;
  sheet_viewport_pan (&self->viewport, right, down);
  sheet_viewport_zoom (&self->viewport, factor, anchor_x, anchor_y);
  sheet_viewport_keep_near (&self->viewport, sheet_bounds (self->sheet));
  gtk_widget_queue_draw (self->area);
}

static SheetItem
item_at (const AppSheetView *self, double x, double y)
{
  return is_showing (self) ? sheet_viewport_item_at (&self->viewport, self->sheet, x, y) : SHEET_NOTHING;
}

static const char *
net_name (const AppSheetView *self, int net)
{
  return ((const NetSpec *) sheet_netlist (self->sheet)->nets->pdata[net])->name;
}

static void
select_item (AppSheetView *self, SheetItem item)
{
  self->selected = item;
  gtk_widget_queue_draw (self->area);
  if (!is_showing (self) || (item.part < 0 && item.net < 0))
    return;

  Area bounds = sheet_item_bounds (self->sheet, item), shown = sheet_viewport_area (&self->viewport);
  if (!area_meets (bounds, shown)) {
    self->viewport.x = (bounds.left + bounds.right) / 2;
    self->viewport.y = (bounds.top + bounds.bottom) / 2;
  }
}

void
app_sheet_view_select_part (AppSheetView *self, const char *id)
{
  const GPtrArray *parts = self->sheet != NULL ? sheet_netlist (self->sheet)->parts : NULL;
  SheetItem item = SHEET_NOTHING;

  for (guint i = 0; parts != NULL && i < parts->len; i++)
    if (g_strcmp0 (((const PartConfig *) parts->pdata[i])->id, id) == 0)
      item.part = (int) i;
  select_item (self, item);
}

void
app_sheet_view_select_net (AppSheetView *self, const char *name)
{
  SheetItem item = SHEET_NOTHING;

  for (guint i = 0; self->sheet != NULL && i < sheet_netlist (self->sheet)->nets->len; i++)
    if (g_strcmp0 (net_name (self, (int) i), name) == 0)
      item.net = (int) i;
  select_item (self, item);
}

void
app_sheet_view_show_item (AppSheetView *self, SheetItem item)
{
  select_item (self, item);
}

void
app_sheet_view_begin_placing (AppSheetView *self, G_GNUC_UNUSED const Document *fragment)
{
  gtk_widget_grab_focus (self->area);
}

void
app_sheet_view_set_cursor_time (AppSheetView *self, G_GNUC_UNUSED SimTime time)
{
  gtk_widget_queue_draw (self->area);
}

static void
on_replaced (AppSheetView *self, AppSession *session)
{
  const Editor *editor = app_session_editor (session);

  self->sheet = editor != NULL ? editor_sheet (editor) : NULL;
  self->hovered = self->selected = SHEET_NOTHING;
  fit (self);
}

void
app_sheet_view_attach (AppSheetView *self, AppSession *session, G_GNUC_UNUSED GActionMap *actions)
{
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
}

static void
on_resize (AppSheetView *self, int width, int height)
{
  self->viewport.width = width;
  self->viewport.height = height;
  if (self->fitted)
    fit (self);
}

static void
hover (AppSheetView *self, SheetItem item)
{
  if (item.net != self->hovered.net) {
    gtk_widget_set_cursor_from_name (self->area, item.net >= 0 ? "pointer" : NULL);
    gtk_widget_queue_draw (self->area);
  }
  self->hovered = item;
}

static void
on_motion (AppSheetView *self, double x, double y)
{
  self->pointer_x = x;
  self->pointer_y = y;
  if (!self->panning)
    hover (self, item_at (self, x, y));
}

static void
on_leave (AppSheetView *self)
{
  hover (self, SHEET_NOTHING);
}

static gboolean
on_scroll (AppSheetView *self, double across, double down, GtkEventControllerScroll *controller)
{
  move (self, -canvas_scroll_notches (controller, across) * PAN_PER_NOTCH, 0,
        pow (ZOOM_PER_NOTCH, -canvas_scroll_notches (controller, down)), self->pointer_x, self->pointer_y);
  return GDK_EVENT_STOP;
}

static void
on_drag_begin (AppSheetView *self)
{
  gtk_widget_grab_focus (self->area);
  self->panned_x = self->panned_y = 0;
}

static void
on_drag_update (AppSheetView *self, double right, double down)
{
  if (!self->panning && !gtk_drag_check_threshold (self->area, 0, 0, (int) right, (int) down))
    return;
  self->panning = true;
  gtk_widget_set_cursor_from_name (self->area, "grabbing");
  move (self, right - self->panned_x, down - self->panned_y, 1, 0, 0);
  self->panned_x = right;
  self->panned_y = down;
}

static void
on_drag_end (AppSheetView *self, G_GNUC_UNUSED double right, G_GNUC_UNUSED double down, GtkGestureDrag *gesture)
{
  double x, y;

  if (self->panning) {
    self->panning = false;
    gtk_widget_set_cursor_from_name (self->area, NULL);
  } else if (gtk_gesture_drag_get_start_point (gesture, &x, &y)) {
    SheetItem item = item_at (self, x, y);
    select_item (self, item.net >= 0 ? (SheetItem){ -1, -1, item.net } : item);
    if (item.net >= 0)
      g_signal_emit (self, net_clicked_signal, 0, net_name (self, item.net));
  }
}

static char *
describe_item (const AppSheetView *self, SheetItem item)
{
  GString *text = g_string_new (NULL);

  if (item.part >= 0) {
    const PartConfig *part = sheet_netlist (self->sheet)->parts->pdata[item.part];
    const PartPin *pin = item.pin >= 0 ? &part->pins[item.pin] : NULL;

    if (pin == NULL)
      g_string_append_printf (text, "%s: %s", part->id, _ (part->type->title));
    else if (pin->number > 0)
      g_string_append_printf (text, _ ("%s.%s, pin %d"), part->id, pin->name, pin->number);
    else
      g_string_append_printf (text, "%s.%s", part->id, pin->name);
    if (pin != NULL && pin->help != NULL && *pin->help != '\0')
      g_string_append_printf (text, "\n%s", _ (pin->help));
  }
  if (item.net >= 0) {
    g_string_append (text, text->len > 0 ? "\n" : "");
    g_string_append_printf (text, _ ("Net %s: click to see its waveform"), net_name (self, item.net));
  }
  return g_string_free (text, FALSE);
}

static gboolean
on_query_tooltip (AppSheetView *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  g_autofree char *text = describe_item (self, by_keyboard ? self->selected : item_at (self, x, y));

  gtk_tooltip_set_text (tooltip, text);
  return *text != '\0' && !self->panning;
}

static void
zoom_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *factor)
{
  AppSheetView *self = APP_SHEET_VIEW (widget);

  move (self, 0, 0, g_variant_get_double (factor), self->viewport.width / 2, self->viewport.height / 2);
}

static void
pan_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *notches)
{
  int right, down;

  g_variant_get (notches, "(ii)", &right, &down);
  move (APP_SHEET_VIEW (widget), -right * PAN_PER_NOTCH, -down * PAN_PER_NOTCH, 1, 0, 0);
}

static void
fit_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  fit (APP_SHEET_VIEW (widget));
}

static gboolean
app_sheet_view_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (APP_SHEET_VIEW (widget)->area);
}

static void
app_sheet_view_finalize (GObject *object)
{
  APP_SHEET_VIEW (object)->sheet = NULL;
  G_OBJECT_CLASS (app_sheet_view_parent_class)->finalize (object);
}

static void
app_sheet_view_class_init (AppSheetViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_sheet_view_finalize;
  widget_class->grab_focus = app_sheet_view_grab_focus;
  g_signal_new ("inspect", APP_TYPE_SHEET_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("net-selected", APP_TYPE_SHEET_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
  net_clicked_signal = g_signal_new ("net-probed", APP_TYPE_SHEET_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                     G_TYPE_NONE, 1, G_TYPE_STRING);
  gtk_widget_class_install_action (widget_class, "sheet.zoom", "d", zoom_action);
  gtk_widget_class_install_action (widget_class, "sheet.pan", "(ii)", pan_action);
  gtk_widget_class_install_action (widget_class, "sheet.fit", NULL, fit_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("sheet-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppSheetView, area);
  gtk_widget_class_bind_template_callback (widget_class, on_resize);
  gtk_widget_class_bind_template_callback (widget_class, on_motion);
  gtk_widget_class_bind_template_callback (widget_class, on_leave);
  gtk_widget_class_bind_template_callback (widget_class, on_scroll);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_begin);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_update);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_end);
  gtk_widget_class_bind_template_callback (widget_class, on_query_tooltip);
}

static void
app_sheet_view_init (AppSheetView *self)
{
  static const Key keys[] = {
    { KEYS_ZOOM_IN, "sheet.zoom", "1.5" },
    { KEYS_ZOOM_OUT, "sheet.zoom", "0.6667" },
    { KEYS_FIT, "sheet.fit" },
    { "Left", "sheet.pan", "(-1, 0)" },
    { "Right", "sheet.pan", "(1, 0)" },
    { "Up", "sheet.pan", "(0, -1)" },
    { "Down", "sheet.pan", "(0, 1)" },
    { NULL },
  };

  self->hovered = self->selected = SHEET_NOTHING;
  gtk_widget_init_template (GTK_WIDGET (self));
  canvas_set_painter (GTK_DRAWING_AREA (self->area), paint, self);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, keys);
}
