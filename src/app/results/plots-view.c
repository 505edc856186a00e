#include "app/results/plots-view.h"

#include "app/canvas.h"
#include "app/worker.h"

struct _AppPlotsView {
  GtkDrawingArea parent;
  AppSession *session;
  GCancellable *work;
  Recording *recording; /* that the plot borrows its signal from */
  Plot *plot;
  bool logarithmic;
  PlotBox box;   /* as last painted */
  PlotSpot spot; /* its column is -1 for none */
  double pointer_x, pointer_y;
};

typedef struct {
  Recording *recording;
  Netlist *netlist;
  PlotRequest request;
  Recording *ghost; /* may be NULL, and then so is its netlist */
  Netlist *ghost_netlist;
} Work;

static guint plotted_signal;

G_DEFINE_FINAL_TYPE (AppPlotsView, app_plots_view, GTK_TYPE_DRAWING_AREA)

static bool
has_counts (const AppPlotsView *self)
{
  return self->plot != NULL && self->plot->absence == NULL;
}

/* When the spot's first pulse came, or TIME_NEVER. */
static SimTime
spot_time (const AppPlotsView *self)
{
  if (self->spot.column < 0 || self->plot->firsts == NULL)
    return TIME_NEVER;

  size_t index = plot_index (self->plot, self->spot.column, self->spot.row);
  return self->plot->counts[index] > 0 ? self->plot->firsts[index] : TIME_NEVER;
}

static void
describe (AppPlotsView *self, const char *words)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, words, -1);
}

static void
set_spot (AppPlotsView *self, PlotSpot spot)
{
  if (spot.column == self->spot.column && spot.row == self->spot.row)
    return;
  self->spot = spot;
  gtk_widget_set_cursor_from_name (GTK_WIDGET (self), spot_time (self) != TIME_NEVER ? "pointer" : NULL);
  gtk_widget_queue_draw (GTK_WIDGET (self));
  if (spot.column >= 0) {
    g_autofree char *words = plot_describe (self->plot, spot.column, spot.row);
    describe (self, words);
    g_debug ("Plot spot reads %s", g_strdelimit (words, "\n", ';'));
  }
}

static void
clear_spot (AppPlotsView *self)
{
  set_spot (self, (PlotSpot){ .column = -1 });
}

/* Takes over the plot. */
static void
show (AppPlotsView *self, Plot *plot, Recording *recording)
{
  clear_spot (self);
  g_clear_pointer (&self->plot, plot_unref);
  g_clear_pointer (&self->recording, recording_unref);
  self->plot = plot;
  self->recording = recording != NULL ? recording_ref (recording) : NULL;
  self->box = (PlotBox){ 0 };
  if (plot != NULL) {
    describe (self, plot->absence != NULL ? plot->absence : plot->facts);
    g_debug ("Plotted %s: %s", plot->subject != NULL ? plot->subject : "nothing",
             plot->absence != NULL ? plot->absence : plot->facts);
  }
  gtk_widget_queue_draw (GTK_WIDGET (self));
  g_signal_emit (self, plotted_signal, 0);
}

static void
work_free (void *data)
{
  Work *work = data;

  recording_unref (work->recording);
  g_clear_pointer (&work->netlist, netlist_unref);
  g_clear_pointer (&work->ghost, recording_unref);
  g_clear_pointer (&work->ghost_netlist, netlist_unref);
  g_free (work);
}

static void
work_out (GTask *task, G_GNUC_UNUSED void *source, void *data, GCancellable *cancellable)
{
  const Work *work = data;
  Plot *plot = plot_new (work->recording, work->netlist, &work->request, cancellable);

  if (plot != NULL && work->ghost != NULL)
    plot_add_ghost (plot, work->ghost, work->ghost_netlist, &work->request, cancellable);
  g_task_return_pointer (task, plot, plot != NULL ? (GDestroyNotify) plot_unref : NULL);
}

static void
on_worked_out (GObject *source, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppPlotsView *self = APP_PLOTS_VIEW (source);
  Plot *plot = g_task_propagate_pointer (G_TASK (result), NULL);

  if (plot == NULL)
    return;
  g_clear_object (&self->work);
  show (self, plot, ((const Work *) g_task_get_task_data (G_TASK (result)))->recording);
}

void
app_plots_view_request (AppPlotsView *self, const PlotRequest *request)
{
  const Editor *editor = app_session_editor (self->session);
  Work work = { recording_ref (app_session_results (self->session)->recording),
                editor != NULL ? netlist_ref ((Netlist *) sheet_netlist (editor_sheet (editor))) : NULL, *request };

  if (app_session_ghost (self->session) != NULL) {
    work.ghost = recording_ref (app_session_ghost (self->session));
    work.ghost_netlist = netlist_ref (app_session_ghost_netlist (self->session));
  }
  worker_cancel (&self->work);
  self->work = g_cancellable_new ();

  GTask *task = g_task_new (self, self->work, on_worked_out, NULL);
  g_task_set_task_data (task, g_memdup2 (&work, sizeof work), work_free);
  worker_start (task, work_out);
}

bool
app_plots_view_is_working (AppPlotsView *self)
{
  return self->work != NULL;
}

void
app_plots_view_explain (AppPlotsView *self, const char *absence)
{
  worker_cancel (&self->work);
  show (self, absence != NULL ? plot_new_absent (absence) : NULL, NULL);
}

void
app_plots_view_set_logarithmic (AppPlotsView *self, bool logarithmic)
{
  self->logarithmic = logarithmic;
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

Plot *
app_plots_view_plot (AppPlotsView *self)
{
  return self->plot;
}

static void
paint (cairo_surface_t *image, const Palette *palette, void *data)
{
  AppPlotsView *self = data;
  cairo_t *cr = cairo_create (image);
  PlotScene scene = { .plot = self->plot,
                      .logarithmic = self->logarithmic,
                      .spot = self->spot.column >= 0 ? &self->spot : NULL,
                      .cursor = app_timeline_first_cursor (app_session_timeline (self->session)),
                      .width = gtk_widget_get_width (data),
                      .height = gtk_widget_get_height (data) };

  if (self->plot != NULL) {
    self->box = plot_paint (cr, &scene, palette);
  } else {
    colour_set (cr, palette->background);
    cairo_paint (cr);
  }
  cairo_destroy (cr);
}

static void
point_at (AppPlotsView *self, double x, double y)
{
  PlotSpot spot = { .column = -1 };

  if (has_counts (self))
    plot_find_spot (self->plot, self->box, x, y, &spot);
  set_spot (self, spot);
}

/* GTK repeats the last motion after a repaint, which must not undo what the arrow keys did. */
static void
on_motion (AppPlotsView *self, double x, double y)
{
  if (x != self->pointer_x || y != self->pointer_y)
    point_at (self, x, y);
  self->pointer_x = x;
  self->pointer_y = y;
}

static void
seek (AppPlotsView *self, SimTime time)
{
  /* Moving the cursors may replace the plot. */
  g_autofree char *signal = g_strdup (self->plot->signal->name);

  g_debug ("Plot leads to %" G_GINT64_FORMAT " ps of %s", time, signal);
  app_timeline_seek (app_session_timeline (self->session), &(Sight){ time, time, signal });
}

static void
on_pressed (AppPlotsView *self, G_GNUC_UNUSED int n_presses, double x, double y)
{
  gtk_widget_grab_focus (GTK_WIDGET (self));
  point_at (self, x, y);
  if (spot_time (self) != TIME_NEVER) {
    seek (self, spot_time (self));
  } else if (self->spot.column >= 0 && self->plot->kind == PLOT_INTERVALS_IN_TIME) {
    double share = (x - self->box.left) / (self->box.right - self->box.left);
    seek (self, self->plot->from + llround (share * (double) (self->plot->to - self->plot->from)));
  }
}

static gboolean
on_key (AppPlotsView *self, guint key, G_GNUC_UNUSED guint code, GdkModifierType state)
{
  int columns = (key == GDK_KEY_Right) - (key == GDK_KEY_Left), rows = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);
  PlotSpot spot = self->spot;

  if (!has_counts (self) || (state & gtk_accelerator_get_default_mod_mask ()) != 0)
    return GDK_EVENT_PROPAGATE;
  if ((key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) && spot_time (self) != TIME_NEVER) {
    seek (self, spot_time (self));
    return GDK_EVENT_STOP;
  }
  if (columns == 0 && rows == 0)
    return GDK_EVENT_PROPAGATE;
  plot_step_spot (self->plot, &spot, columns, rows);
  set_spot (self, spot);
  return GDK_EVENT_STOP;
}

void
app_plots_view_attach (AppPlotsView *self, AppSession *session)
{
  self->session = session;
  canvas_set_painter (GTK_DRAWING_AREA (self), paint, self);
  g_signal_connect_object (app_session_timeline (session), "cursors-moved", G_CALLBACK (gtk_widget_queue_draw),
                           self, G_CONNECT_SWAPPED);
}

static void
app_plots_view_unmap (GtkWidget *widget)
{
  worker_cancel (&APP_PLOTS_VIEW (widget)->work);
  GTK_WIDGET_CLASS (app_plots_view_parent_class)->unmap (widget);
}

static void
app_plots_view_finalize (GObject *object)
{
  AppPlotsView *self = APP_PLOTS_VIEW (object);

  g_clear_pointer (&self->plot, plot_unref);
  g_clear_pointer (&self->recording, recording_unref);
  G_OBJECT_CLASS (app_plots_view_parent_class)->finalize (object);
}

static void
app_plots_view_class_init (AppPlotsViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = app_plots_view_finalize;
  GTK_WIDGET_CLASS (class)->unmap = app_plots_view_unmap;
  plotted_signal =
    g_signal_new ("plotted", APP_TYPE_PLOTS_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
app_plots_view_init (AppPlotsView *self)
{
  GtkEventController *motion = gtk_event_controller_motion_new (), *keys = gtk_event_controller_key_new ();
  GtkGesture *click = gtk_gesture_click_new ();

  self->spot.column = -1;
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), self);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (clear_spot), self);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (on_pressed), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (self), motion);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
}
