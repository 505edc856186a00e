#include "app/import/preview-area.h"

#include "app/canvas.h"
#include "paint/wave/wave-paint.h"

#define ZOOM_PER_NOTCH 1.4

struct _AppPreviewArea {
  GtkDrawingArea parent;
  CapturePreview *preview;
  WaveViewport viewport, grabbed;
  double pointer_x;
};

G_DEFINE_FINAL_TYPE (AppPreviewArea, app_preview_area, GTK_TYPE_DRAWING_AREA)

static WaveScene
present_scene (AppPreviewArea *self)
{
  return capture_preview_scene (self->preview, self->viewport, gtk_widget_get_width (GTK_WIDGET (self)),
                                gtk_widget_get_height (GTK_WIDGET (self)));
}

static void
paint (cairo_surface_t *image, const Palette *palette, void *area)
{
  const PangoFontDescription *font = pango_context_get_font_description (gtk_widget_get_pango_context (area));

  if (APP_PREVIEW_AREA (area)->preview != NULL) {
    WaveScene scene = present_scene (area);
    wave_paint (image, &scene, palette, pango_font_description_get_family (font));
  }
}

static void
move_to (AppPreviewArea *self, WaveViewport viewport)
{
  self->viewport = viewport;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
on_motion (AppPreviewArea *self, double x)
{
  self->pointer_x = x;
}

static gboolean
on_scroll (AppPreviewArea *self, G_GNUC_UNUSED double across, double down, GtkEventControllerScroll *controller)
{
  WaveScene scene = present_scene (self);

  move_to (self,
           wave_viewport_zoom (self->viewport, pow (ZOOM_PER_NOTCH, -canvas_scroll_notches (controller, down)),
                               wave_layout_fraction_at (&scene, self->pointer_x), scene.duration));
  return GDK_EVENT_STOP;
}

static void
on_drag_update (AppPreviewArea *self, double across, G_GNUC_UNUSED double down, GtkGestureDrag *drag)
{
  WaveScene scene = present_scene (self);
  double x, y;

  gtk_gesture_drag_get_start_point (drag, &x, &y);
  if (wave_layout_zone_at (&scene, x, y) == WAVE_ZONE_OVERVIEW)
    move_to (self,
             wave_viewport_centre (self->grabbed, wave_layout_overview_time (&scene, x + across), scene.duration));
  else
    move_to (self,
             wave_viewport_pan (self->grabbed, -across / MAX (wave_layout_plot_width (&scene), 1), scene.duration));
}

static void
on_drag_begin (AppPreviewArea *self, G_GNUC_UNUSED double x, G_GNUC_UNUSED double y, GtkGestureDrag *drag)
{
  self->grabbed = self->viewport;
  on_drag_update (self, 0, 0, drag);
}

void
app_preview_area_show (AppPreviewArea *self, CapturePreview *preview)
{
  g_autoptr (CapturePreview) old = self->preview;
  bool is_alike = old != NULL && old->capture->duration == preview->capture->duration;
  bool is_cropped = preview->capture->options.texts[IMPORT_CROP_TO] != NULL;
  SimTime duration = MAX (preview->capture->duration, WAVE_SHORTEST_SPAN);

  self->preview = preview;
  move_to (self, is_alike     ? self->viewport
                 : is_cropped ? wave_viewport_between (0, duration, duration)
                              : preview->some_edges);
}

const CapturePreview *
app_preview_area_preview (AppPreviewArea *self)
{
  return self->preview;
}

WaveViewport
app_preview_area_viewport (AppPreviewArea *self)
{
  return self->viewport;
}

static void
app_preview_area_finalize (GObject *object)
{
  g_clear_pointer (&APP_PREVIEW_AREA (object)->preview, capture_preview_free);
  G_OBJECT_CLASS (app_preview_area_parent_class)->finalize (object);
}

static void
app_preview_area_class_init (AppPreviewAreaClass *class)
{
  G_OBJECT_CLASS (class)->finalize = app_preview_area_finalize;
}

static void
app_preview_area_init (AppPreviewArea *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ());

  canvas_set_painter (GTK_DRAWING_AREA (self), paint, self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), scroll);
  gtk_widget_add_controller (GTK_WIDGET (self), drag);
}
