#include "app/application.h"
#include "app/canvas.h"
#include "app/keys.h"
#include "app/wave-view-private.h"
#include "paint/wave-paint.h"
#include "paint/wave-setup.h"

#define WIDEST_AROUND_INSTANT US (4)

enum { MARGIN_DIVISOR = 12, CURSOR_STEP_PIXELS = 4 };

static guint cursor_moved_signal;

G_DEFINE_FINAL_TYPE (AppWaveView, app_wave_view, ADW_TYPE_BIN)

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppWaveView *self = data;
  const PangoFontDescription *font = pango_context_get_font_description (gtk_widget_get_pango_context (self->area));

  wave_paint (image, &self->scene, palette, pango_font_description_get_family (font));
}

static void
on_time_scrolled (AppWaveView *self)
{
  SimTime start = llrint (gtk_adjustment_get_value (self->time_adjustment) * (double) self->duration);

  self->scene.viewport = wave_viewport_between (start, start + self->scene.viewport.span, self->duration);
  gtk_widget_queue_draw (self->area);
}

void
wave_view_set_viewport (AppWaveView *self, WaveViewport viewport)
{
  double whole = (double) MAX (self->duration, viewport.span), page = (double) viewport.span / whole;

  self->scene.viewport = viewport;
  g_signal_handlers_block_by_func (self->time_adjustment, on_time_scrolled, self);
  gtk_adjustment_configure (self->time_adjustment, (double) viewport.start / whole, 0, 1, page / 10, page, page);
  g_signal_handlers_unblock_by_func (self->time_adjustment, on_time_scrolled, self);
  gtk_widget_queue_draw (self->area);
  g_debug ("Waveforms show %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT " ps", viewport.start,
           viewport.start + viewport.span);
}

void
wave_view_set_cursor (AppWaveView *self, SimTime time)
{
  self->scene.cursor = CLAMP (time, 0, self->duration);
  gtk_widget_queue_draw (self->area);
  g_debug ("Cursor at %" G_GINT64_FORMAT " ps", self->scene.cursor);
  g_signal_emit (self, cursor_moved_signal, 0, self->scene.cursor);
}

static void
on_rows_scrolled (AppWaveView *self)
{
  self->scene.scroll = (int) gtk_adjustment_get_value (self->row_adjustment);
  gtk_widget_queue_draw (self->area);
}

void
wave_view_lay_out_rows (AppWaveView *self)
{
  g_autofree int *edges = wave_layout_row_edges (&self->scene);
  int page = MAX (self->scene.height - wave_layout_rows_top (&self->scene), 1);
  int whole = MAX (edges[self->scene.rows->len], page);

  gtk_adjustment_configure (self->row_adjustment, self->scene.scroll, 0, whole, page / 10.0, page, page);
  /* Not hidden, since this also runs while sizes are being allocated. */
  gtk_widget_set_opacity (self->row_scrollbar, whole > page);
  gtk_widget_set_can_target (self->row_scrollbar, whole > page);
  gtk_widget_queue_draw (self->area);
}

static void
on_resize (AppWaveView *self, int width, int height)
{
  self->scene.width = width;
  self->scene.height = height;
  wave_view_lay_out_rows (self);
  g_debug ("Waveforms are %d by %d pixels", width, height);
}

void
app_wave_view_show_time (AppWaveView *self, SimTime from, SimTime to)
{
  SimTime margin =
    to > from ? (to - from) / MARGIN_DIVISOR : MIN (self->scene.viewport.span, WIDEST_AROUND_INSTANT) / 2;

  wave_view_set_viewport (self, wave_viewport_between (from - margin, to + margin, self->duration));
  wave_view_set_cursor (self, from);
}

void
app_wave_view_carry_over (AppWaveView *self, const Results *results, JsonNode *view)
{
  WaveViewport viewport = self->scene.viewport;
  bool showed_all = viewport.span >= self->duration;

  wave_view_rows_carry_over (self, results, view);
  if (results->duration != self->duration) {
    self->duration = results->duration;
    wave_view_set_viewport (
      self, wave_viewport_between (showed_all ? 0 : viewport.start,
                                   showed_all ? self->duration : viewport.start + viewport.span, self->duration));
  }
  if (self->scene.cursor != WAVE_NO_CURSOR && self->scene.cursor > self->duration)
    wave_view_set_cursor (self, self->duration);
  g_debug ("Waveforms have %u rows", self->scene.rows->len);
}

void
app_wave_view_update (AppWaveView *self, const Results *results)
{
  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  self->scene.sectors = g_ptr_array_ref (results->sectors);
  self->scene.recorded = results->reached;
  wave_view_lay_out_rows (self);
}

void
app_wave_view_reset (AppWaveView *self, const Results *results, JsonNode *view)
{
  wave_view_rows_reset (self, results, view);
  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  self->duration = results != NULL ? results->duration : 0;
  self->drag = DRAG_NONE;
  self->scene.cursor = self->scene.second_cursor = WAVE_NO_CURSOR;
  self->scene.scroll = 0;
  wave_view_set_viewport (self, wave_setup_viewport (view, self->duration));
  wave_view_lay_out_rows (self);
}

/* Where the cursor is, as a fraction of the width; the middle if it is out of sight. */
static double
point_of_interest (const AppWaveView *self)
{
  double fraction = wave_viewport_fraction (self->scene.viewport, self->scene.cursor);

  return fraction >= 0 && fraction <= 1 ? fraction : 0.5;
}

static void
zoom_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *factor)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_set_viewport (self, wave_viewport_zoom (self->scene.viewport, g_variant_get_double (factor),
                                                    point_of_interest (self), self->duration));
}

static void
fit_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_set_viewport (self, wave_viewport_between (0, self->duration, self->duration));
}

static void
pan_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *spans)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  wave_view_set_viewport (self,
                          wave_viewport_pan (self->scene.viewport, g_variant_get_double (spans), self->duration));
}

static void
move_cursor_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *steps)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  double step = (double) CURSOR_STEP_PIXELS / wave_layout_plot_width (&self->scene);
  double fraction = point_of_interest (self) + step * g_variant_get_int32 (steps);

  wave_view_set_cursor (self, wave_viewport_time (self->scene.viewport, CLAMP (fraction, 0, 1)));
}

static gboolean
app_wave_view_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (APP_WAVE_VIEW (widget)->area);
}

static void
app_wave_view_finalize (GObject *object)
{
  AppWaveView *self = APP_WAVE_VIEW (object);

  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  wave_view_rows_finalize (self);
  G_OBJECT_CLASS (app_wave_view_parent_class)->finalize (object);
}

static void
app_wave_view_class_init (AppWaveViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_wave_view_finalize;
  widget_class->grab_focus = app_wave_view_grab_focus;
  cursor_moved_signal = g_signal_new ("cursor-moved", APP_TYPE_WAVE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                      G_TYPE_NONE, 1, G_TYPE_INT64);
  gtk_widget_class_install_action (widget_class, "waves.zoom", "d", zoom_action);
  gtk_widget_class_install_action (widget_class, "waves.fit", NULL, fit_action);
  gtk_widget_class_install_action (widget_class, "waves.pan", "d", pan_action);
  gtk_widget_class_install_action (widget_class, "waves.move-cursor", "i", move_cursor_action);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("wave-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, area);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, row_scrollbar);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, time_adjustment);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, row_adjustment);
  gtk_widget_class_bind_template_callback (widget_class, on_resize);
  gtk_widget_class_bind_template_callback (widget_class, on_time_scrolled);
  gtk_widget_class_bind_template_callback (widget_class, on_rows_scrolled);
  wave_view_rows_class_init (widget_class);
}

static void
app_wave_view_init (AppWaveView *self)
{
  static const Key focused_keys[] = {
    { "Left", "waves.pan", "-0.1" },
    { "Right", "waves.pan", "0.1" },
    { "Page_Up", "waves.pan", "-1.0" },
    { "Page_Down", "waves.pan", "1.0" },
    { "Home", "waves.pan", "-1e18" },
    { "End", "waves.pan", "1e18" },
    { "<Shift>Left", "waves.move-cursor", "-1" },
    { "<Shift>Right", "waves.move-cursor", "1" },
    { NULL },
  };
  /* These work straight after a click on a sector, too. */
  static const Key window_keys[] = {
    { KEYS_ZOOM_IN, "waves.zoom", "2.0" },
    { KEYS_ZOOM_OUT, "waves.zoom", "0.5" },
    { KEYS_FIT, "waves.fit" },
    { NULL },
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  wave_view_rows_init (self);
  canvas_set_painter (GTK_DRAWING_AREA (self->area), paint, self);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, focused_keys);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_GLOBAL, window_keys);
  wave_view_add_pointer_controllers (self);
  app_wave_view_reset (self, NULL, NULL);
}
