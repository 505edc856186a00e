#include "app/application.h"
#include "app/canvas.h"
#include "app/menus.h"
#include "app/waves/wave-view-private.h"
#include "paint/wave/wave-paint.h"
#include "paint/wave/wave-setup.h"

G_DEFINE_FINAL_TYPE (AppWaveView, app_wave_view, ADW_TYPE_BIN)

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppWaveView *self = data;
  const PangoFontDescription *font = pango_context_get_font_description (gtk_widget_get_pango_context (self->area));

  wave_paint (image, &self->scene, palette, pango_font_description_get_family (font));
  if (self->awaits_whole_run && self->scene.recorded >= self->duration) {
    self->awaits_whole_run = false;
    g_debug ("Waveforms show the whole run");
  }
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
  int page = MAX (wave_layout_rows_bottom (&self->scene) - wave_layout_rows_top (&self->scene), 1);
  int whole = MAX (edges[self->scene.rows->len], page);

  gtk_adjustment_configure (self->row_adjustment, self->scene.scroll, 0, whole, page / 10.0, page, page);
  /* Not hidden, since this also runs while sizes are being allocated. */
  gtk_widget_set_opacity (self->row_scrollbar, whole > page);
  gtk_widget_set_can_target (self->row_scrollbar, whole > page);
  gtk_widget_queue_draw (self->area);
  wave_view_describe (self);
  if (self->timeline != NULL)
    app_timeline_follow_rows (self->timeline, &self->scene);
}

static void
on_resize (AppWaveView *self, int width, int height)
{
  GtkNative *native = gtk_widget_get_native (self->area);
  double x, y;

  self->scene.width = width;
  self->scene.height = height;
  wave_view_lay_out_rows (self);
  gtk_native_get_surface_transform (native, &x, &y);
  gtk_widget_translate_coordinates (self->area, GTK_WIDGET (native), x, y, &x, &y);
  g_debug ("Waveforms are %d by %d pixels at %.0f, %.0f", width, height, x, y);
}

static void
on_sought (AppWaveView *self, const Sight *sight)
{
  if (sight->signal != NULL)
    app_wave_view_show_signal (self, sight->signal);
  if (sight->keeps_zoom)
    wave_view_jump (self, wave_viewport_reveal (self->scene.viewport, sight->to, self->duration));
  else
    wave_view_frame (self, sight->from, sight->to);
}

void
app_wave_view_attach (AppWaveView *self, AppTimeline *timeline)
{
  self->timeline = g_object_ref (timeline);
  g_signal_connect_object (timeline, "sought", G_CALLBACK (on_sought), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (timeline, "cursors-moved", G_CALLBACK (wave_view_follow_cursors), self,
                           G_CONNECT_SWAPPED);
  wave_view_follow_cursors (self);
}

void
app_wave_view_carry_over (AppWaveView *self, const Results *results, JsonNode *view)
{
  WaveViewport viewport = self->scene.viewport;
  bool showed_all = viewport.span >= self->duration;

  self->awaits_whole_run = true;
  wave_view_rows_carry_over (self, results, view);
  if (results->duration != self->duration) {
    self->duration = self->scene.duration = results->duration;
    wave_view_set_viewport (
      self, wave_viewport_between (showed_all ? 0 : viewport.start,
                                   showed_all ? self->duration : viewport.start + viewport.span, self->duration));
  }
  for (Cursor cursor = CURSOR_A; cursor <= CURSOR_B; cursor++)
    if (wave_view_cursor (self, cursor) != WAVE_NO_CURSOR)
      wave_view_set_cursor (self, cursor, wave_view_cursor (self, cursor));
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
app_wave_view_show_missing (AppWaveView *self, const Tally *tally)
{
  g_clear_pointer (&self->scene.missing, g_array_unref);
  if (tally != NULL)
    self->scene.missing = g_array_ref (tally->missing_places);
}

static void
set_backing (AppWaveView *self, Recording **place, Recording *recording)
{
  g_autoptr (Recording) old = *place;

  *place = recording != NULL ? recording_ref (recording) : NULL;
  gtk_widget_queue_draw (self->area);
}

void
app_wave_view_set_ghost (AppWaveView *self, Recording *ghost)
{
  if (ghost == self->scene.ghost)
    return;
  set_backing (self, &self->scene.ghost, ghost);
  g_debug ("Waveforms have %s ghost", ghost != NULL ? "a" : "no");
}

void
app_wave_view_set_marks (AppWaveView *self, Recording *marks)
{
  set_backing (self, &self->scene.marks, marks);
}

void
app_wave_view_reset (AppWaveView *self, const Results *results, JsonNode *view)
{
  wave_view_rows_reset (self, results, view);
  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  g_clear_pointer (&self->scene.missing, g_array_unref);
  app_wave_view_set_ghost (self, NULL);
  app_wave_view_set_marks (self, NULL);
  self->history = (WaveHistory){ 0 };
  self->duration = self->scene.duration = results != NULL ? results->duration : 0;
  self->drag.kind = DRAG_NONE;
  self->scene.swept.span = 0;
  self->scene.scroll = 0;
  wave_view_set_viewport (self, wave_setup_viewport (view, self->duration));
  wave_view_lay_out_rows (self);
}

static gboolean
app_wave_view_grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (APP_WAVE_VIEW (widget)->area);
}

static void
app_wave_view_dispose (GObject *object)
{
  wave_view_stop_statistics (APP_WAVE_VIEW (object));
  G_OBJECT_CLASS (app_wave_view_parent_class)->dispose (object);
}

static void
app_wave_view_finalize (GObject *object)
{
  AppWaveView *self = APP_WAVE_VIEW (object);

  g_clear_pointer (&self->scene.sectors, g_ptr_array_unref);
  g_clear_pointer (&self->scene.missing, g_array_unref);
  g_clear_pointer (&self->scene.ghost, recording_unref);
  g_clear_pointer (&self->scene.marks, recording_unref);
  if (self->timeline != NULL)
    app_timeline_follow_rows (self->timeline, NULL);
  g_clear_pointer (&self->scene.markers, g_array_unref);
  g_clear_object (&self->timeline);
  wave_view_rows_finalize (self);
  G_OBJECT_CLASS (app_wave_view_parent_class)->finalize (object);
}

static void
app_wave_view_class_init (AppWaveViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = app_wave_view_dispose;
  G_OBJECT_CLASS (class)->finalize = app_wave_view_finalize;
  widget_class->grab_focus = app_wave_view_grab_focus;
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("wave-view.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, area);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, row_scrollbar);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, row_adjustment);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, plot_menu);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, export_button);
  gtk_widget_class_bind_template_callback_full (widget_class, "focus_waves", G_CALLBACK (app_wave_view_grab_focus));
  gtk_widget_class_bind_template_callback (widget_class, on_resize);
  gtk_widget_class_bind_template_callback (widget_class, on_rows_scrolled);
  wave_view_moving_class_init (widget_class);
  wave_view_cursors_class_init (widget_class);
  wave_view_markers_class_init (widget_class);
  wave_view_statistics_class_init (widget_class);
  wave_view_rows_class_init (widget_class);
}

static void
app_wave_view_init (AppWaveView *self)
{
  self->scene.cursor = self->scene.second_cursor = WAVE_NO_CURSOR;
  gtk_widget_init_template (GTK_WIDGET (self));
  menus_offer (GTK_MENU_BUTTON (self->export_button), "export-waves");
  wave_view_rows_init (self);
  canvas_set_painter (GTK_DRAWING_AREA (self->area), paint, self);
  wave_view_moving_init (self);
  wave_view_cursors_init (self);
  wave_view_markers_init (self);
  wave_view_statistics_init (self);
  wave_view_add_pointer_controllers (self);
  app_wave_view_reset (self, NULL, NULL);
}
