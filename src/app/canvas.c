#include "app/canvas.h"

enum { PIXELS_PER_NOTCH = 25 };

typedef struct {
  CanvasPainter painter;
  void *data;
} Canvas;

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, void *data)
{
  const Canvas *canvas = data;
  int scale = gtk_widget_get_scale_factor (GTK_WIDGET (area));
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width * scale, height * scale);

  if (width > 0 && height > 0 && cairo_surface_status (image) == CAIRO_STATUS_SUCCESS) {
    cairo_surface_set_device_scale (image, scale, scale);
    canvas->painter (image, palette_get (adw_style_manager_get_dark (adw_style_manager_get_default ())),
                     canvas->data);
    cairo_set_source_surface (cr, image, 0, 0);
    cairo_paint (cr);
  }
  cairo_surface_destroy (image);
}

void
canvas_set_painter (GtkDrawingArea *area, CanvasPainter painter, void *data)
{
  Canvas canvas = { painter, data };

  gtk_drawing_area_set_draw_func (area, draw, g_memdup2 (&canvas, sizeof canvas), g_free);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark", G_CALLBACK (gtk_widget_queue_draw),
                           area, G_CONNECT_SWAPPED);
}

double
canvas_scroll_notches (GtkEventControllerScroll *controller, double delta)
{
  return gtk_event_controller_scroll_get_unit (controller) == GDK_SCROLL_UNIT_WHEEL ? delta
                                                                                    : delta / PIXELS_PER_NOTCH;
}
