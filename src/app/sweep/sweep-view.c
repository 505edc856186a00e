#include "app/sweep/sweep-view.h"

#include "app/canvas.h"
#include "lab/sweep/sweep-text.h"

struct _AppSweepView {
  GtkDrawingArea parent;
  SweepScene scene; /* its spots are the next two, or NULL */
  SweepSpot spot, opened;
  GArray *marks; /* as last painted; may be NULL */
  double pointer_x, pointer_y;
};

static guint activated_signal;

G_DEFINE_FINAL_TYPE (AppSweepView, app_sweep_view, GTK_TYPE_DRAWING_AREA)

void
app_sweep_view_show (AppSweepView *self, const SweepScene *scene)
{
  SweepScene before = self->scene;

  self->scene = *scene;
  if (scene->sweep == before.sweep) {
    self->scene.spot = before.spot;
    self->scene.opened = before.opened;
  }
  g_clear_pointer (&self->marks, g_array_unref);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppSweepView *self = data;
  cairo_t *cr = cairo_create (image);

  self->scene.width = gtk_widget_get_width (data);
  self->scene.height = gtk_widget_get_height (data);
  g_clear_pointer (&self->marks, g_array_unref);
  if (self->scene.sweep != NULL)
    self->marks = sweep_paint (cr, &self->scene, palette);
  cairo_destroy (cr);
}

/* `spot` may be NULL. */
static void
set_spot (AppSweepView *self, const SweepSpot *spot)
{
  if (spot == NULL ? self->scene.spot == NULL
                   : self->scene.spot != NULL && spot->column == self->spot.column && spot->row == self->spot.row)
    return;
  self->scene.spot = spot != NULL ? &self->spot : NULL;
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), spot != NULL ? "pointer" : NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (spot == NULL)
    return;
  self->spot = *spot;

  g_autofree char *words = sweep_text_point (self->scene.sweep, sweep_spot_trial (self->scene.sweep, *spot));
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, words, -1);
  g_debug ("Sweep point reads %s", g_strdelimit (words, "\n", ';'));
}

static void
point_at (AppSweepView *self, double x, double y)
{
  const SweepMark *mark = self->marks != NULL ? sweep_find_mark (self->marks, x, y) : NULL;

  set_spot (self, mark != NULL ? &mark->spot : NULL);
}

/* A repaint makes GTK repeat the last motion, which would undo the arrow keys. */
static void
on_motion (AppSweepView *self, double x, double y)
{
  if (x != self->pointer_x || y != self->pointer_y)
    point_at (self, x, y);
  self->pointer_x = x;
  self->pointer_y = y;
}

static void
on_leave (AppSweepView *self)
{
  set_spot (self, NULL);
}

static void
activate_spot (AppSweepView *self)
{
  if (self->scene.spot == NULL)
    return;

  SweepTrial trial = sweep_spot_trial (self->scene.sweep, self->spot);
  self->opened = self->spot;
  self->scene.opened = &self->opened;
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, activated_signal, 0, &trial);
}

static void
on_released (AppSweepView *self, G_GNUC_UNUSED int n_presses, double x, double y)
{
  gtk_widget_grab_focus (GTK_WIDGET (self));
  point_at (self, x, y);
  activate_spot (self);
}

/* An axis that was swept downwards is still drawn rising. */
static guint
step_along (const SweepAxis *axis, guint count, guint index, int step)
{
  bool falls = axis->knob != NULL && axis->places[0] > axis->places[count - 1];

  return (guint) CLAMP ((int) index + (falls ? -step : step), 0, (int) count - 1);
}

static gboolean
on_key (AppSweepView *self, guint key, G_GNUC_UNUSED guint code, GdkModifierType state)
{
  const Sweep *sweep = self->scene.sweep;
  int across = (key == GDK_KEY_Right) - (key == GDK_KEY_Left), up = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);
  bool enters =
    self->scene.spot != NULL && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space);

  if (sweep == NULL || (state & gtk_accelerator_get_default_mod_mask ()) != 0
      || (!enters && across == 0 && up == 0))
    return GDK_EVENT_PROPAGATE;
  if (enters)
    activate_spot (self);
  else if (self->scene.spot == NULL)
    set_spot (self, self->scene.opened != NULL ? self->scene.opened : &(SweepSpot){ 0 });
  else
    set_spot (self, &(SweepSpot){ step_along (&sweep->x, sweep_count_columns (sweep), self->spot.column, across),
                                  step_along (&sweep->y, sweep->y.count, self->spot.row, up) });
  return GDK_EVENT_STOP;
}

static void
app_sweep_view_finalize (GObject *object)
{
  g_clear_pointer (&APP_SWEEP_VIEW (object)->marks, g_array_unref);
  G_OBJECT_CLASS (app_sweep_view_parent_class)->finalize (object);
}

static void
app_sweep_view_class_init (AppSweepViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = app_sweep_view_finalize;
  activated_signal = g_signal_new ("activated", APP_TYPE_SWEEP_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
app_sweep_view_init (AppSweepView *self)
{
  GtkEventController *controllers[] = { gtk_event_controller_motion_new (),
                                        GTK_EVENT_CONTROLLER (gtk_gesture_click_new ()),
                                        gtk_event_controller_key_new () };

  canvas_set_painter (GTK_DRAWING_AREA (self), paint, self);
  g_signal_connect_swapped (controllers[0], "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (controllers[0], "leave", G_CALLBACK (on_leave), self);
  g_signal_connect_swapped (controllers[1], "released", G_CALLBACK (on_released), self);
  g_signal_connect_swapped (controllers[2], "key-pressed", G_CALLBACK (on_key), self);
  for (size_t i = 0; i < G_N_ELEMENTS (controllers); i++)
    gtk_widget_add_controller (GTK_WIDGET (self), controllers[i]);
}
