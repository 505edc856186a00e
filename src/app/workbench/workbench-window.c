#include "app/workbench/workbench-window.h"

#include "app/actions.h"
#include "app/application.h"
#include "app/chooser.h"
#include "app/dialog.h"
#include "app/exporter.h"
#include "app/workbench/workbench-view.h"
#include "base/i18n.h"
#include "base/names.h"
#include "schematic/document-file.h"

#include <math.h>

#define APP_TYPE_WORKBENCH_WINDOW (app_workbench_window_get_type ())
G_DECLARE_FINAL_TYPE (AppWorkbenchWindow, app_workbench_window, APP, WORKBENCH_WINDOW, AdwApplicationWindow)

struct _AppWorkbenchWindow {
  AdwApplicationWindow parent;
  GtkEditable *entry;
  GtkToggleButton *text, *hex, *same_density;
  GtkScale *pw50_scale;
  GtkAdjustment *pw50; /* in nanoseconds */
  GtkWidget *code_buttons, *send_button;
  AdwToastOverlay *toasts;
  GtkLabel *problem, *status;
  AppWorkbenchView *view;
  GtkScrollbar *scrollbar;

  GWeakRef viewer;
  GBytes *data; /* the last that could be read */
  Workbench *bench;
  unsigned codes;
  bool is_filling; /* the entry, whose changes are then not the user's */
};

G_DEFINE_FINAL_TYPE (AppWorkbenchWindow, app_workbench_window, ADW_TYPE_APPLICATION_WINDOW)

static void
on_view_changed (AppWorkbenchWindow *self)
{
  const WorkbenchScene *scene = app_workbench_view_scene (self->view);
  g_autofree char *text =
    scene->chosen_cell >= 0
      ? workbench_describe (self->bench, scene->chosen_code, scene->chosen_cell)
      : g_strdup (_ ("Click a cell to flip it, or drag a pulse to shift it. Or use the arrow keys, Space to flip, "
                     "and Shift with an arrow to shift."));

  gtk_label_set_text (self->status, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->status), text);
  action_enable (self, "repair", workbench_is_damaged (self->bench));
  g_debug ("Workbench: %d bytes, %d bits wrong. %s", self->bench->n_data,
           self->bench->strips[scene->chosen_code].n_wrong_bits, text);
}

static double
chosen_pw50 (AppWorkbenchWindow *self)
{
  return round (gtk_adjustment_get_value (self->pw50)) * 1e3;
}

static void
on_tuned (AppWorkbenchWindow *self)
{
  if (self->bench == NULL)
    return;
  workbench_tune (self->bench, gtk_toggle_button_get_active (self->same_density), chosen_pw50 (self));
  app_workbench_view_show (self->view, self->bench, self->codes);
}

/* The last good picture stays, dimmed, and cannot be taken for what was typed. */
static void
show_problem (AppWorkbenchWindow *self, const GError *error)
{
  if (error != NULL) {
    g_debug ("Workbench refused: %s", error->message);
    gtk_label_set_text (self->problem, error->message);
  }
  (error != NULL ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (GTK_WIDGET (self->entry), "error");
  gtk_widget_set_visible (GTK_WIDGET (self->problem), error != NULL);
  gtk_widget_set_opacity (GTK_WIDGET (self->view), error != NULL ? 0.35 : 1);
  gtk_widget_set_sensitive (GTK_WIDGET (self->view), error == NULL);
  gtk_widget_set_sensitive (self->send_button, error == NULL);
  action_enable (self, "send", error == NULL);
  action_enable (self, "export", error == NULL);
}

static void
take_data (AppWorkbenchWindow *self, GBytes *data)
{
  g_autoptr (Workbench) old = self->bench;

  g_clear_pointer (&self->data, g_bytes_unref);
  self->data = g_bytes_ref (data);
  self->bench = workbench_new (data, gtk_toggle_button_get_active (self->same_density), chosen_pw50 (self));
  app_workbench_view_show (self->view, self->bench, self->codes);
}

static void
on_typed (AppWorkbenchWindow *self)
{
  if (self->is_filling)
    return;

  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) data =
    workbench_parse (gtk_editable_get_text (self->entry), gtk_toggle_button_get_active (self->hex), &error);
  show_problem (self, error);
  if (data != NULL && (self->data == NULL || !g_bytes_equal (data, self->data)))
    take_data (self, data);
}

static void
fill (AppWorkbenchWindow *self, const char *text, bool is_hex)
{
  self->is_filling = true;
  gtk_toggle_button_set_active (is_hex ? self->hex : self->text, TRUE);
  gtk_editable_set_text (self->entry, text);
  self->is_filling = false;
  on_typed (self);
}

/* NULL if the bytes cannot be typed. */
static char *
as_text (GBytes *data)
{
  size_t length;
  const char *bytes = g_bytes_get_data (data, &length);

  if (!g_utf8_validate_len (bytes, length, NULL))
    return NULL;
  for (const char *at = bytes; at < bytes + length; at = g_utf8_next_char (at))
    if (g_unichar_iscntrl (g_utf8_get_char (at)))
      return NULL;
  return g_strndup (bytes, length);
}

/* The same bytes are shown in the other form. Hex that is no text stays, and is then taken letter by letter. */
static void
on_form_toggled (AppWorkbenchWindow *self)
{
  if (self->is_filling)
    return;

  bool is_hex = gtk_toggle_button_get_active (self->hex);
  g_autoptr (GBytes) data = workbench_parse (gtk_editable_get_text (self->entry), !is_hex, NULL);
  g_autofree char *text = NULL;
  if (data != NULL)
    text = is_hex ? workbench_format_hex (g_bytes_get_data (data, NULL), g_bytes_get_size (data)) : as_text (data);
  if (data != NULL && text == NULL)
    adw_toast_overlay_add_toast (
      self->toasts, adw_toast_new (_ ("Those bytes are no text, so their digits now count as letters")));
  self->is_filling = true;
  if (text != NULL)
    gtk_editable_set_text (self->entry, text);
  self->is_filling = false;
  on_typed (self);
}

static void
on_code_toggled (AppWorkbenchWindow *self, GtkToggleButton *toggled)
{
  unsigned codes = 0, bit = 1;

  for (GtkWidget *button = gtk_widget_get_first_child (self->code_buttons); button != NULL;
       button = gtk_widget_get_next_sibling (button), bit <<= 1)
    codes |= gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (button)) ? bit : 0;
  if (codes == 0) {
    gtk_toggle_button_set_active (toggled, TRUE);
    return;
  }
  self->codes = codes;
  app_workbench_view_show (self->view, self->bench, codes);
}

static void
repair_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  AppWorkbenchWindow *self = window;

  workbench_repair (self->bench);
  app_workbench_view_show (self->view, self->bench, self->codes);
}

static void
zoom_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *factor, void *window)
{
  app_workbench_view_zoom (APP_WORKBENCH_WINDOW (window)->view, g_variant_get_double (factor));
}

/* Without a code's name, it sends the chosen cell's. */
static void
send_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *window)
{
  AppWorkbenchWindow *self = window;
  int code = 0;

  if (!names_choose (g_variant_get_string (name, NULL), code_names, &code, NULL))
    code = (int) app_workbench_view_scene (self->view)->chosen_code;

  g_autoptr (Document) document = workbench_schematic (self->bench, (Code) code);
  g_autofree char *text = document_to_text (document);
  g_autoptr (GtkWindow) viewer = g_weak_ref_get (&self->viewer);
  if (viewer == NULL || gtk_window_get_application (viewer) == NULL
      || app_window_has_lesson (APP_WINDOW (viewer))) {
    g_set_object (&viewer, GTK_WINDOW (app_window_new (gtk_window_get_application (window))));
    g_weak_ref_set (&self->viewer, viewer);
  }
  gtk_window_present (viewer);
  app_window_open_text (APP_WINDOW (viewer), text);
}

/* Pictures are always light, as the main window's are. */
static void
on_picture_chosen (void *window, GFile *file)
{
  AppWorkbenchWindow *self = window;
  g_autoptr (GError) error = NULL;

  if (file == NULL)
    return;

  const char *path = g_file_peek_path (file);
  if (!workbench_export (app_workbench_view_scene (self->view), palette_get (false), exporter_picture_scale (path),
                         path, &error)) {
    dialog_tell (window, _ ("Cannot Export"), error->message);
    return;
  }

  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *message = g_markup_printf_escaped (_ ("Exported “%s”"), name);
  g_debug ("%s", message);
  adw_toast_overlay_add_toast (self->toasts, adw_toast_new (message));
}

static void
export_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  const FileKind kind = { _ ("Export as PNG, SVG or PDF"), _ ("Pictures"),
                          (const char *const[]){ "png", "svg", "pdf", NULL } };

  chooser_save_beside (window, &kind, NULL, _ ("encoding"), on_picture_chosen, window);
}

static void
close_action (G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter, void *window)
{
  gtk_window_close (window);
}

static void
focus_view (AppWorkbenchWindow *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static char *
format_pw50 (G_GNUC_UNUSED GtkScale *scale, double value, G_GNUC_UNUSED void *data)
{
  return g_strdup_printf (_ ("%.0f ns"), value);
}

static void
app_workbench_window_finalize (GObject *object)
{
  AppWorkbenchWindow *self = APP_WORKBENCH_WINDOW (object);

  g_weak_ref_clear (&self->viewer);
  g_clear_pointer (&self->bench, workbench_free);
  g_clear_pointer (&self->data, g_bytes_unref);
  G_OBJECT_CLASS (app_workbench_window_parent_class)->finalize (object);
}

static void
app_workbench_window_class_init (AppWorkbenchWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_workbench_window_finalize;
  g_type_ensure (APP_TYPE_WORKBENCH_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("workbench-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, entry);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, text);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, hex);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, same_density);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, pw50);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, pw50_scale);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, code_buttons);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, send_button);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, toasts);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, problem);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, status);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, view);
  gtk_widget_class_bind_template_child (widget_class, AppWorkbenchWindow, scrollbar);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_form_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_tuned);
  gtk_widget_class_bind_template_callback (widget_class, on_code_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_view_changed);
  gtk_widget_class_bind_template_callback (widget_class, focus_view);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "win.repair", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Return, GDK_CONTROL_MASK, "win.send", "s", "");
}

static void
app_workbench_window_init (AppWorkbenchWindow *self)
{
  /* Those named as in the main window have its keys. */
  static const GActionEntry actions[] = {
    { "repair", repair_action }, { "zoom", zoom_action, "d" },       { "send", send_action, "s" },
    { "export", export_action }, { "close-document", close_action },
  };

  self->codes = ALL_CODES;
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_adjustment_configure (self->pw50, WORKBENCH_USUAL_PW50 / 1e3, WORKBENCH_LEAST_PW50 / 1e3,
                            WORKBENCH_MOST_PW50 / 1e3, 5, 50, 0);
  gtk_scale_set_format_value_func (self->pw50_scale, format_pw50, NULL, NULL);
  gtk_scrollbar_set_adjustment (self->scrollbar, app_workbench_view_adjustment (self->view));
  gtk_drawing_area_set_content_height (GTK_DRAWING_AREA (self->view),
                                       WORKBENCH_RULER_HEIGHT + N_CODES * WORKBENCH_LANE_HEIGHT);
  fill (self, _ ("Hi"), false);
}

static AppWorkbenchWindow *
find_workbench (AppWindow *parent)
{
  for (GList *each = gtk_application_get_windows (gtk_window_get_application (GTK_WINDOW (parent))); each != NULL;
       each = each->next) {
    g_autoptr (AppWindow) viewer =
      APP_IS_WORKBENCH_WINDOW (each->data) ? g_weak_ref_get (&APP_WORKBENCH_WINDOW (each->data)->viewer) : NULL;
    if (viewer == parent)
      return each->data;
  }
  return NULL;
}

/* It is not tied to its parent, which must be able to come in front with a schematic. */
void
workbench_window_open (AppWindow *parent, const char *text)
{
  AppWorkbenchWindow *self = find_workbench (parent);

  if (self == NULL) {
    self = g_object_new (APP_TYPE_WORKBENCH_WINDOW, "application", gtk_window_get_application (GTK_WINDOW (parent)),
                         NULL);
    g_weak_ref_set (&self->viewer, parent);
  }
  if (*text != '\0') {
    fill (self, text, g_str_has_prefix (text, "0x"));
    repair_action (NULL, NULL, self);
  }
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
  gtk_window_present (GTK_WINDOW (self));
}
