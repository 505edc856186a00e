#include "app/results/plots-panel.h"

#include "app/application.h"
#include "app/chooser.h"
#include "app/exporter.h"
#include "app/results/plots-view.h"
#include "base/i18n.h"
#include "base/names.h"

enum { AUTOMATIC, FIXED_PERIOD }; /* the first items of the lists of signals and of clocks */

enum { LARGE_WIDTH = 1040, LARGE_HEIGHT = 640 };

/* A growing run is plotted no more often than this, which leaves the processor to it. */
#define LIVE_MICROSECONDS (G_USEC_PER_SEC / 2)

struct _AppPlotsPanel {
  AdwBin parent;
  GtkWidget *home, *page, *controls, *folding, *period, *enlarge, *export, *back;
  GtkDropDown *kind, *signal, *edge, *clock;
  GtkCheckButton *ranged, *logarithmic;
  AppPlotsView *view;
  GtkWindow *large; /* holds the page instead of `home`; may be NULL */

  AppSession *session;
  bool filling;     /* the lists, so their changes are not the user's */
  SimTime from, to; /* the cursors' last range, which stays when following a click takes one away */
  SimTime reached;  /* by the run, at the last request */
  bool had_ghost;   /* then too */
  gint64 requested_at;
};

typedef struct {
  Plot *plot;
  bool logarithmic;
} ExportJob;

G_DEFINE_FINAL_TYPE (AppPlotsPanel, app_plots_panel, ADW_TYPE_BIN)

static PlotKind
chosen_kind (AppPlotsPanel *self)
{
  return (PlotKind) gtk_drop_down_get_selected (self->kind);
}

/* NULL for one of the first `n_fixed` items. */
static const char *
chosen_name (GtkDropDown *list, guint n_fixed)
{
  GtkStringObject *item = gtk_drop_down_get_selected_item (list);

  return item != NULL && gtk_drop_down_get_selected (list) >= n_fixed ? gtk_string_object_get_string (item) : NULL;
}

static const Signal *
chosen_signal (AppPlotsPanel *self, GtkDropDown *list, guint n_fixed)
{
  const char *name = chosen_name (list, n_fixed);

  return name != NULL ? recording_find (app_session_results (self->session)->recording, name) : NULL;
}

static void
show_controls (AppPlotsPanel *self)
{
  PlotKind kind = chosen_kind (self);
  bool is_fixed = kind == PLOT_EYE && gtk_drop_down_get_selected (self->clock) == FIXED_PERIOD;

  gtk_widget_set_visible (GTK_WIDGET (self->signal), kind != PLOT_FILTER);
  gtk_widget_set_visible (GTK_WIDGET (self->edge), kind != PLOT_PHASE_ERROR && kind != PLOT_FILTER && !is_fixed);
  gtk_widget_set_visible (self->folding, kind == PLOT_EYE);
  gtk_widget_set_visible (self->period, is_fixed);
  gtk_widget_set_visible (GTK_WIDGET (self->logarithmic), kind == PLOT_INTERVALS || kind == PLOT_PHASE_ERROR);
  app_plots_view_set_logarithmic (self->view, gtk_check_button_get_active (self->logarithmic));
}

static void
refresh (AppPlotsPanel *self)
{
  if (self->session == NULL || self->filling || app_session_results (self->session) == NULL
      || !gtk_widget_get_mapped (GTK_WIDGET (self->view)))
    return;
  show_controls (self);

  bool is_ranged = gtk_check_button_get_active (self->ranged);
  const char *period = gtk_editable_get_text (GTK_EDITABLE (self->period));
  g_autoptr (GError) error = NULL;
  PlotRequest request = { .kind = chosen_kind (self),
                          .signal = chosen_signal (self, self->signal, AUTOMATIC + 1),
                          .edge = (Edge) gtk_drop_down_get_selected (self->edge),
                          .clock = chosen_signal (self, self->clock, FIXED_PERIOD + 1),
                          .has_no_clock = gtk_widget_get_visible (self->period),
                          .from = is_ranged ? self->from : 0,
                          .to = is_ranged ? self->to : TIME_NEVER };

  self->reached = app_session_results (self->session)->reached;
  self->had_ghost = app_session_ghost (self->session) != NULL;
  self->requested_at = g_get_monotonic_time ();
  if (request.from == request.to)
    app_plots_view_explain (self->view, _ ("Place both cursors in the waveforms, or turn “Between cursors” off."));
  else if (request.has_no_clock && *period != '\0' && !plot_parse_period (period, &request.period, &error))
    app_plots_view_explain (self->view, error->message);
  else
    app_plots_view_request (self->view, &request);
}

/* Keeps the choice if the new names have it. */
static void
fill_list (GtkDropDown *list, const char *const *fixed, GPtrArray *names)
{
  GtkStringList *model = GTK_STRING_LIST (gtk_drop_down_get_model (list));
  guint n_fixed = g_strv_length ((char **) fixed), position = gtk_drop_down_get_selected (list);
  g_autofree char *chosen = g_strdup (chosen_name (list, n_fixed));

  g_ptr_array_sort (names, names_compare_items);
  if (chosen != NULL)
    position =
      g_ptr_array_find_with_equal_func (names, chosen, g_str_equal, &position) ? n_fixed + position : AUTOMATIC;
  for (guint i = 0; i < n_fixed; i++)
    g_ptr_array_insert (names, (int) i, (void *) fixed[i]);
  g_ptr_array_add (names, NULL);
  gtk_string_list_splice (model, 0, g_list_model_get_n_items (G_LIST_MODEL (model)),
                          (const char *const *) names->pdata);
  gtk_drop_down_set_selected (list, position < names->len ? position : AUTOMATIC);
}

static void
fill_lists (AppPlotsPanel *self)
{
  const Results *results = self->session != NULL ? app_session_results (self->session) : NULL;

  if (results == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self->view)))
    return;

  const GPtrArray *signals = recording_signals (results->recording);
  g_autoptr (GPtrArray) names = g_ptr_array_new (), clocks = g_ptr_array_new ();
  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    if (plot_takes_signal (chosen_kind (self), signal))
      g_ptr_array_add (names, signal->name);
    if (plot_takes_clock (signal))
      g_ptr_array_add (clocks, signal->name);
  }
  self->filling = true;
  fill_list (self->signal, (const char *const[]){ _ ("Auto signal"), NULL }, names);
  fill_list (self->clock, (const char *const[]){ _ ("Auto clock"), _ ("Fixed period"), NULL }, clocks);
  self->filling = false;
  refresh (self);
}

static void
follow_run (AppPlotsPanel *self)
{
  const Results *results = app_session_results (self->session);
  bool lost_ghost = self->had_ghost && app_session_ghost (self->session) == NULL;

  if (results != NULL && (results->reached != self->reached || lost_ghost)
      && (results->outcome != OUTCOME_RUNNING
          || (!app_plots_view_is_working (self->view)
              && g_get_monotonic_time () > self->requested_at + LIVE_MICROSECONDS)))
    refresh (self);
}

static void
on_cursors_moved (AppPlotsPanel *self)
{
  if (app_timeline_range (app_session_timeline (self->session), &self->from, &self->to)
      && gtk_check_button_get_active (self->ranged))
    refresh (self);
}

static void
on_plotted (AppPlotsPanel *self)
{
  const Plot *plot = app_plots_view_plot (self->view);

  gtk_widget_set_sensitive (self->export, plot != NULL && plot->absence == NULL);
}

/* Into the large window or, for NULL, back home. */
static void
move_page (AppPlotsPanel *self, GtkWindow *large)
{
  g_autoptr (GtkWidget) page = g_object_ref (self->page);

  if (large != NULL) {
    /* A GtkPaned loses track of its focus if the focused widget is taken out of it. */
    gtk_root_set_focus (gtk_widget_get_root (page), NULL);
    gtk_box_remove (GTK_BOX (self->home), page);
    gtk_window_set_child (large, page);
  } else {
    gtk_window_set_child (self->large, NULL);
    gtk_box_prepend (GTK_BOX (self->home), page);
  }
  self->large = large;
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self->controls),
                                  large != NULL ? GTK_ORIENTATION_HORIZONTAL : GTK_ORIENTATION_VERTICAL);
  gtk_widget_set_margin_top (self->controls, large != NULL ? gtk_widget_get_margin_bottom (self->controls) : 0);
  gtk_widget_set_visible (self->enlarge, large == NULL);
  gtk_widget_set_visible (self->back, large != NULL);
}

static gboolean
on_large_closing (AppPlotsPanel *self)
{
  move_page (self, NULL);
  return GDK_EVENT_PROPAGATE;
}

static void
bring_back (AppPlotsPanel *self)
{
  GtkWindow *large = self->large;

  if (large != NULL) {
    move_page (self, NULL);
    gtk_window_destroy (large);
  }
}

/* The large window is no child of the main one, whose actions it thus cannot reach by name. */
static gboolean
run_from_large (G_GNUC_UNUSED GtkWidget *large, G_GNUC_UNUSED GVariant *arguments, void *panel)
{
  return gtk_widget_activate_action (panel, "win.run", NULL);
}

static void
on_enlarge (AppPlotsPanel *self)
{
  GtkWindow *large =
    g_object_new (GTK_TYPE_WINDOW, "title", _ ("Plots"), "transient-for", gtk_widget_get_root (GTK_WIDGET (self)),
                  "default-width", LARGE_WIDTH, "default-height", LARGE_HEIGHT, NULL);
  GtkEventController *keys = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (keys),
                                        gtk_shortcut_new (gtk_shortcut_trigger_parse_string ("Escape|<Control>w"),
                                                          gtk_named_action_new ("window.close")));
  gtk_shortcut_controller_add_shortcut (GTK_SHORTCUT_CONTROLLER (keys),
                                        gtk_shortcut_new (gtk_shortcut_trigger_parse_string ("F5|<Control>r"),
                                                          gtk_callback_action_new (run_from_large, self, NULL)));
  gtk_widget_add_controller (GTK_WIDGET (large), keys);
  g_signal_connect_object (large, "close-request", G_CALLBACK (on_large_closing), self, G_CONNECT_SWAPPED);
  move_page (self, large);
  gtk_window_present (large);
  gtk_widget_grab_focus (GTK_WIDGET (self->view));
}

static void
on_replaced (AppPlotsPanel *self)
{
  self->from = self->to = 0;
  app_plots_view_explain (self->view, NULL);
  if (app_session_results (self->session) == NULL)
    bring_back (self);
  fill_lists (self);
  gtk_check_button_set_active (self->ranged, FALSE);
}

static void
export_job_free (void *data)
{
  ExportJob *job = data;

  plot_unref (job->plot);
  g_free (job);
}

static bool
export_plot (const char *path, const void *data, GError **error)
{
  const ExportJob *job = data;
  PlotScene scene = { job->plot,
                      job->logarithmic,
                      .titled = true,
                      .cursor = TIME_NEVER,
                      .width = PLOT_USUAL_WIDTH,
                      .height = PLOT_USUAL_HEIGHT };

  return plot_export (&scene, palette_get (false), exporter_picture_scale (path), path, error);
}

static void
on_file_chosen (void *data, GFile *file)
{
  AppPlotsPanel *self = data;
  Plot *plot = app_plots_view_plot (self->view);

  if (file == NULL || plot == NULL)
    return;

  ExportJob job = { plot_ref (plot), gtk_check_button_get_active (self->logarithmic) };
  exporter_start (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), self->session, g_file_peek_path (file),
                  export_plot, g_memdup2 (&job, sizeof job), export_job_free);
}

static void
on_export (AppPlotsPanel *self)
{
  const FileKind kind = { _ ("Export the Plot"), _ ("Pictures"),
                          (const char *const[]){ "png", "svg", "pdf", NULL } };

  chooser_save (GTK_WINDOW (gtk_widget_get_root (self->page)), &kind, app_session_contents (self->session),
                on_file_chosen, self);
}

void
app_plots_panel_attach (AppPlotsPanel *self, AppSession *session)
{
  self->session = session;
  app_plots_view_attach (self->view, session);
  g_signal_connect_object (self->view, "map", G_CALLBACK (fill_lists), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "run-started", G_CALLBACK (fill_lists), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (follow_run), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (app_session_timeline (session), "cursors-moved", G_CALLBACK (on_cursors_moved), self,
                           G_CONNECT_SWAPPED);
}

/* A long name must not widen the panel. */
static void
on_setup_name (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child (item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                               "max-width-chars", 24, NULL));
}

static void
on_bind_name (G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

static void
app_plots_panel_unroot (GtkWidget *widget)
{
  bring_back (APP_PLOTS_PANEL (widget));
  GTK_WIDGET_CLASS (app_plots_panel_parent_class)->unroot (widget);
}

static void
app_plots_panel_class_init (AppPlotsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->unroot = app_plots_panel_unroot;
  g_type_ensure (APP_TYPE_PLOTS_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("plots-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, home);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, page);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, controls);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, folding);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, period);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, enlarge);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, export);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, back);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, kind);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, signal);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, edge);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, clock);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, ranged);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, logarithmic);
  gtk_widget_class_bind_template_child (widget_class, AppPlotsPanel, view);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, fill_lists);
  gtk_widget_class_bind_template_callback (widget_class, bring_back);
  gtk_widget_class_bind_template_callback (widget_class, on_enlarge);
  gtk_widget_class_bind_template_callback (widget_class, on_export);
  gtk_widget_class_bind_template_callback (widget_class, on_plotted);
  gtk_widget_class_bind_template_callback (widget_class, on_setup_name);
  gtk_widget_class_bind_template_callback (widget_class, on_bind_name);
}

static void
app_plots_panel_init (AppPlotsPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (PlotKind kind = 0; kind < N_PLOT_KINDS; kind++)
    gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (self->kind)), plot_kind_title (kind));
}
