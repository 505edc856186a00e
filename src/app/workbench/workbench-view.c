#include "app/workbench/workbench-view.h"

#include "app/canvas.h"
#include "app/keys.h"

#include <math.h>

/* In picoseconds for each pixel. A pattern that would need a coarser scale than the first opens at the second. */
#define COARSEST_OPENING (WORKBENCH_BIT_TIME / 11)
#define READABLE_SCALE (WORKBENCH_BIT_TIME / 26)
#define FINEST_SCALE 400.0
#define NOTCH_ZOOM 1.25

/* Shifts go in steps of a twentieth of a cell. */
enum { SHIFT_STEPS = 20, DRAG_THRESHOLD = 3, SCROLL_PIXELS = 60 };

/* A view that is larger than this is magnified, in quarters, so that it can be read from the back of a room. */
enum { USUAL_WIDTH = 1240, USUAL_HEIGHT = 560 };

typedef enum { ZOOM_AUTOMATIC, ZOOM_WHOLE, ZOOM_CHOSEN } Zoom;

struct _AppWorkbenchView {
  GtkDrawingArea parent;
  Workbench *bench;
  WorkbenchScene scene;
  GtkAdjustment *adjustment;
  Zoom zoom;
  double magnification; /* the widget's pixels for each of the scene's */
  double pointer_x;

  WorkbenchSpot pressed;
  double pressed_value; /* the pulse's shift, or else the scene's start */
  bool is_pressed, has_moved;
};

G_DEFINE_FINAL_TYPE (AppWorkbenchView, app_workbench_view, GTK_TYPE_DRAWING_AREA)

static guint changed_signal;

static const Strip *
chosen_strip (const AppWorkbenchView *self)
{
  return &self->bench->strips[self->scene.chosen_code];
}

static void
on_scrolled (AppWorkbenchView *self)
{
  self->scene.start = gtk_adjustment_get_value (self->adjustment);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
settle (AppWorkbenchView *self)
{
  WorkbenchScene *scene = &self->scene;
  double from, to;

  if (self->bench == NULL || scene->width == 0)
    return;
  workbench_extent (scene, &from, &to);

  double width = workbench_plot_width (scene), whole = (to - from) / width;
  if (self->zoom == ZOOM_CHOSEN)
    scene->scale = fmin (fmax (scene->scale, FINEST_SCALE), whole);
  else
    scene->scale = self->zoom == ZOOM_WHOLE || whole <= COARSEST_OPENING ? whole : READABLE_SCALE;
  gtk_adjustment_configure (self->adjustment, scene->start, from, to, SCROLL_PIXELS * scene->scale,
                            width * scene->scale, width * scene->scale);
  on_scrolled (self);
}

static void
zoom_about (AppWorkbenchView *self, double factor, double x)
{
  double time = workbench_time_at (&self->scene, x);

  self->zoom = ZOOM_CHOSEN;
  self->scene.scale = fmax (self->scene.scale / factor, FINEST_SCALE);
  self->scene.start += time - workbench_time_at (&self->scene, x);
  settle (self);
}

/* The chosen cell stays where it is, if it shows; otherwise the left edge does. */
void
app_workbench_view_zoom (AppWorkbenchView *self, double factor)
{
  const WorkbenchScene *scene = &self->scene;
  double offset = ((scene->chosen_cell + 0.5) * chosen_strip (self)->cell_time - scene->start) / scene->scale;
  double left = (scene->start - workbench_time_at (scene, 0)) / scene->scale;

  if (factor > 0) {
    zoom_about (self, factor, left + (offset > 0 && offset < workbench_plot_width (scene) ? offset : 0));
  } else {
    self->zoom = ZOOM_WHOLE;
    settle (self);
  }
}

static void
announce (AppWorkbenchView *self)
{
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, changed_signal, 0);
}

static void
choose (AppWorkbenchView *self, Code code, int cell)
{
  self->scene.chosen_code = code;
  self->scene.chosen_cell = CLAMP (cell, 0, chosen_strip (self)->n_cells - 1);
  announce (self);
}

static void
choose_and_reveal (AppWorkbenchView *self, Code code, int cell)
{
  double cell_time = self->bench->strips[code].cell_time;

  choose (self, code, cell);
  gtk_adjustment_clamp_page (self->adjustment, (self->scene.chosen_cell - 1) * cell_time,
                             (self->scene.chosen_cell + 2) * cell_time);
}

static void
flip (AppWorkbenchView *self)
{
  if (workbench_flip (self->bench, self->scene.chosen_code, self->scene.chosen_cell, NULL))
    announce (self);
}

static void
shift_to (AppWorkbenchView *self, double shift)
{
  double snapped = round (shift * SHIFT_STEPS) / SHIFT_STEPS;

  if (workbench_shift (self->bench, self->scene.chosen_code, self->scene.chosen_cell,
                       CLAMP (snapped, -WORKBENCH_MOST_SHIFT_CELLS, WORKBENCH_MOST_SHIFT_CELLS), NULL))
    announce (self);
  else
    gtk_widget_error_bell (GTK_WIDGET (self));
}

/* The keys. */

static void
move_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *cells)
{
  AppWorkbenchView *self = APP_WORKBENCH_VIEW (widget);

  choose_and_reveal (self, self->scene.chosen_code, self->scene.chosen_cell + g_variant_get_int32 (cells));
}

static void
lane_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *direction)
{
  AppWorkbenchView *self = APP_WORKBENCH_VIEW (widget);
  double time = (self->scene.chosen_cell + 0.25) * chosen_strip (self)->cell_time;
  int step = g_variant_get_int32 (direction);

  for (int code = (int) self->scene.chosen_code + step; code >= 0 && code < N_CODES; code += step)
    if (self->scene.codes >> code & 1) {
      choose_and_reveal (self, (Code) code, (int) (time / self->bench->strips[code].cell_time));
      return;
    }
}

static void
flip_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  flip (APP_WORKBENCH_VIEW (widget));
}

static void
shift_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *cells)
{
  AppWorkbenchView *self = APP_WORKBENCH_VIEW (widget);

  if (self->scene.chosen_cell >= 0)
    shift_to (self, chosen_strip (self)->shifts[self->scene.chosen_cell] + g_variant_get_double (cells));
}

/* A click has chosen its cell by now, so this is for the Tab key. */
static void
on_focused (AppWorkbenchView *self)
{
  if (self->bench != NULL && self->scene.chosen_cell < 0 && !self->is_pressed)
    choose (self, self->scene.chosen_code, (int) ceil (self->scene.start / chosen_strip (self)->cell_time));
}

/* The pointer. */

static void
on_drag_begin (AppWorkbenchView *self, double x, double y)
{
  WorkbenchSpot *spot = &self->pressed;

  self->has_moved = false;
  self->is_pressed = workbench_spot_at (&self->scene, x / self->magnification, y / self->magnification, spot);
  if (!self->is_pressed)
    return;
  gtk_widget_grab_focus (GTK_WIDGET (self));
  self->pressed_value = spot->pulse >= 0 ? self->bench->strips[spot->code].shifts[spot->pulse] : self->scene.start;
  if (spot->pulse >= 0 || spot->cell >= 0)
    choose (self, spot->code, spot->pulse >= 0 ? spot->pulse : spot->cell);
}

static void
on_drag_update (AppWorkbenchView *self, double dx)
{
  double time = dx / self->magnification * self->scene.scale;

  self->has_moved |= fabs (dx) >= DRAG_THRESHOLD;
  if (!self->is_pressed || !self->has_moved)
    return;
  if (self->pressed.pulse >= 0)
    shift_to (self, self->pressed_value + time / chosen_strip (self)->cell_time);
  else
    gtk_adjustment_set_value (self->adjustment, self->pressed_value - time);
}

static void
on_drag_end (AppWorkbenchView *self)
{
  if (self->is_pressed && !self->has_moved && self->pressed.flips)
    flip (self);
  self->is_pressed = false;
}

static void
on_motion (AppWorkbenchView *self, double x, double y)
{
  WorkbenchSpot spot = { .pulse = -1 };

  self->pointer_x = x / self->magnification;
  if (self->is_pressed)
    return;
  workbench_spot_at (&self->scene, self->pointer_x, y / self->magnification, &spot);
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), spot.flips        ? "pointer"
                                                      : spot.pulse >= 0 ? "ew-resize"
                                                                        : NULL);
}

static gboolean
on_scroll (AppWorkbenchView *self, double dx, double dy, GtkEventControllerScroll *controller)
{
  double notches = canvas_scroll_notches (controller, fabs (dx) > fabs (dy) ? dx : dy);

  if (gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (controller)) & GDK_CONTROL_MASK)
    zoom_about (self, pow (NOTCH_ZOOM, -notches), self->pointer_x);
  else
    gtk_adjustment_set_value (self->adjustment, self->scene.start + notches * SCROLL_PIXELS * self->scene.scale);
  return GDK_EVENT_STOP;
}

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  const AppWorkbenchView *self = data;
  cairo_t *cr = cairo_create (image);

  cairo_scale (cr, self->magnification, self->magnification);
  workbench_paint (cr, &self->scene, palette);
  cairo_destroy (cr);
}

static void
app_workbench_view_resize (GtkDrawingArea *area, int width, int height)
{
  AppWorkbenchView *self = APP_WORKBENCH_VIEW (area);

  self->magnification =
    fmax (floor (4 * fmin ((double) width / USUAL_WIDTH, (double) height / USUAL_HEIGHT)) / 4, 1);
  self->scene.width = ceil (width / self->magnification);
  self->scene.height = ceil (height / self->magnification);
  settle (self);
}

static void
app_workbench_view_finalize (GObject *object)
{
  g_object_unref (APP_WORKBENCH_VIEW (object)->adjustment);
  G_OBJECT_CLASS (app_workbench_view_parent_class)->finalize (object);
}

static void
app_workbench_view_class_init (AppWorkbenchViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_workbench_view_finalize;
  GTK_DRAWING_AREA_CLASS (class)->resize = app_workbench_view_resize;
  changed_signal =
    g_signal_new ("changed", APP_TYPE_WORKBENCH_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_install_action (widget_class, "strips.move", "i", move_action);
  gtk_widget_class_install_action (widget_class, "strips.lane", "i", lane_action);
  gtk_widget_class_install_action (widget_class, "strips.flip", NULL, flip_action);
  gtk_widget_class_install_action (widget_class, "strips.shift", "d", shift_action);
}

static void
app_workbench_view_init (AppWorkbenchView *self)
{
  static const Key keys[] = {
    { "Left", "strips.move", "-1" },
    { "Right", "strips.move", "1" },
    { "Page_Up", "strips.move", "-16" },
    { "Page_Down", "strips.move", "16" },
    { "Home", "strips.move", "-1000000" },
    { "End", "strips.move", "1000000" },
    { "Up", "strips.lane", "-1" },
    { "Down", "strips.lane", "1" },
    { "space|Return", "strips.flip" },
    { "<Shift>Left", "strips.shift", "-0.1" },
    { "<Shift>Right", "strips.shift", "0.1" },
    { KEYS_ZOOM_IN, "win.zoom", "1.5" },
    { KEYS_ZOOM_OUT, "win.zoom", "0.667" },
    { KEYS_FIT, "win.zoom", "0.0" },
    { NULL },
  };
  GtkWidget *widget = GTK_WIDGET (self);
  GtkEventController *drag = GTK_EVENT_CONTROLLER (gtk_gesture_drag_new ()),
                     *motion = gtk_event_controller_motion_new (), *focus = gtk_event_controller_focus_new (),
                     *scroll = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);

  self->scene = (WorkbenchScene){
    .start = -WORKBENCH_BIT_TIME, .scale = READABLE_SCALE, .chosen_code = CODE_MFM, .chosen_cell = -1
  };
  self->magnification = 1;
  self->adjustment = g_object_ref_sink (gtk_adjustment_new (0, 0, 0, 0, 0, 0));
  g_signal_connect_object (self->adjustment, "value-changed", G_CALLBACK (on_scrolled), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (drag, "drag-begin", G_CALLBACK (on_drag_begin), self);
  g_signal_connect_swapped (drag, "drag-update", G_CALLBACK (on_drag_update), self);
  g_signal_connect_swapped (drag, "drag-end", G_CALLBACK (on_drag_end), self);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (focus, "enter", G_CALLBACK (on_focused), self);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), self);
  gtk_widget_add_controller (widget, drag);
  gtk_widget_add_controller (widget, motion);
  gtk_widget_add_controller (widget, focus);
  gtk_widget_add_controller (widget, scroll);
  gtk_widget_set_focusable (widget, TRUE);
  keys_add (widget, GTK_SHORTCUT_SCOPE_LOCAL, keys);
  canvas_set_painter (GTK_DRAWING_AREA (self), paint, self);
}

void
app_workbench_view_show (AppWorkbenchView *self, Workbench *bench, unsigned codes)
{
  WorkbenchScene *scene = &self->scene;

  self->is_pressed = false;
  scene->bench = self->bench = bench;
  scene->codes = codes;
  if (!(codes >> scene->chosen_code & 1)) {
    scene->chosen_code = (Code) g_bit_nth_lsf (codes, -1);
    scene->chosen_cell = -1;
  }
  scene->chosen_cell = MIN (scene->chosen_cell, chosen_strip (self)->n_cells - 1);
  settle (self);
  announce (self);
}

const WorkbenchScene *
app_workbench_view_scene (AppWorkbenchView *self)
{
  return &self->scene;
}

GtkAdjustment *
app_workbench_view_adjustment (AppWorkbenchView *self)
{
  return self->adjustment;
}
