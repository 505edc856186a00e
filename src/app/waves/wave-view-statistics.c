/* The table of the selected row's statistics, which a worker computes. */
#include "app/keys.h"
#include "app/waves/wave-view-private.h"
#include "app/worker.h"
#include "base/i18n.h"
#include "paint/wave/wave-summary.h"

enum { DIGITS = 5, COLUMN_CHARACTERS = 10 };

struct Excerpt {
  Recording *recording; /* keeps the row's signals */
  WaveRow *row;
  SimTime from, to;
  bool between_cursors;
};

static void
excerpt_clear (void *data)
{
  Excerpt *excerpt = data;

  wave_row_free (excerpt->row);
  recording_unref (excerpt->recording);
}

static void
excerpt_unref (void *excerpt)
{
  g_atomic_rc_box_release_full (excerpt, excerpt_clear);
}

static void
put_cell (GtkGrid *table, int column, int line, const char *text)
{
  GtkWidget *label = gtk_label_new (text);

  gtk_label_set_xalign (GTK_LABEL (label), column > 0);
  gtk_label_set_width_chars (GTK_LABEL (label), COLUMN_CHARACTERS);
  if (column == 0 || line == 0)
    gtk_widget_add_css_class (label, "secondary");
  gtk_grid_attach (table, label, column, line, 1, 1);
}

static void
put_line (GtkGrid *table, int number, const WaveSummaryLine *line)
{
  const Statistics *all = &line->statistics;
  const double values[] = { all->min, all->max, all->mean, all->deviation };
  g_autofree char *count = g_strdup_printf ("%" G_GUINT64_FORMAT, all->count);
  g_autoptr (GString) message = g_string_new (count);

  put_cell (table, 0, number, line->title);
  put_cell (table, 1, number, count);
  for (int i = 0; i < (int) G_N_ELEMENTS (values); i++) {
    g_autofree char *text = all->count > 0 ? quantity_format (values[i], line->unit, DIGITS) : g_strdup ("–");
    put_cell (table, 2 + i, number, text);
    g_string_append_printf (message, ", %s", text);
  }
  g_debug ("Statistics of %s: %s", line->title, message->str);
}

static void
show_table (AppWaveView *self, const char *title, const char *range, const GArray *lines)
{
  static const char *const headings[] = { N_ ("Count"), N_ ("Min"), N_ ("Max"), N_ ("Mean"), N_ ("Deviation") };

  gtk_label_set_text (self->statistics_title, title);
  gtk_label_set_text (self->statistics_range, range);
  while (gtk_widget_get_first_child (GTK_WIDGET (self->statistics_table)) != NULL)
    gtk_grid_remove_row (self->statistics_table, 0);
  if (lines == NULL)
    return;
  for (int i = 0; i < (int) G_N_ELEMENTS (headings); i++)
    put_cell (self->statistics_table, 1 + i, 0, _ (headings[i]));
  for (guint i = 0; i < lines->len; i++)
    put_line (self->statistics_table, 1 + (int) i, &g_array_index (lines, WaveSummaryLine, i));
}

static void
work (GTask *task, G_GNUC_UNUSED void *source, void *data, GCancellable *cancellable)
{
  const Excerpt *excerpt = data;

  g_task_return_pointer (task, wave_summary_take (excerpt->row, excerpt->from, excerpt->to, cancellable),
                         (GDestroyNotify) g_array_unref);
}

static void
on_measured (G_GNUC_UNUSED GObject *source, GAsyncResult *result, void *data)
{
  g_autoptr (GArray) lines = g_task_propagate_pointer (G_TASK (result), NULL);

  if (lines == NULL)
    return; /* cancelled, and the view may be gone */

  AppWaveView *self = data;
  g_autofree char *length = quantity_format_time (self->excerpt->to - self->excerpt->from, DIGITS);
  g_autofree char *range =
    g_strdup_printf (self->excerpt->between_cursors ? _ ("%s between the cursors") : _ ("%s in view"), length);
  g_clear_object (&self->measuring);
  gtk_spinner_stop (self->statistics_spinner);
  show_table (self, self->excerpt->row->name, range, lines);
  wave_view_update_statistics (self);
}

void
wave_view_stop_statistics (AppWaveView *self)
{
  worker_cancel (&self->measuring);
  g_clear_pointer (&self->excerpt, excerpt_unref);
}

static void
start_measuring (AppWaveView *self, const Excerpt *wanted)
{
  wave_view_stop_statistics (self);
  self->excerpt = g_atomic_rc_box_new (Excerpt);
  *self->excerpt = *wanted;
  self->excerpt->recording = recording_ref (wanted->recording);
  self->excerpt->row = wave_row_carry_over (wanted->row, wanted->recording);
  self->measuring = g_cancellable_new ();

  GTask *task = g_task_new (NULL, self->measuring, on_measured, self);
  g_task_set_task_data (task, g_atomic_rc_box_acquire (self->excerpt), excerpt_unref);
  worker_start (task, work);
  gtk_spinner_start (self->statistics_spinner);
}

static bool
is_same_row (const WaveRow *a, const WaveRow *b)
{
  return g_str_equal (a->name, b->name) && a->look.radix == b->look.radix && a->signals->len == b->signals->len
         && memcmp (a->signals->pdata, b->signals->pdata, a->signals->len * sizeof (void *)) == 0;
}

/* Work that only a growing run has overtaken is left to finish, or none ever would. */
static bool
serves (const AppWaveView *self, const Excerpt *wanted)
{
  const Excerpt *last = self->excerpt;

  return last != NULL && is_same_row (last->row, wanted->row) && last->from == wanted->from
         && last->between_cursors == wanted->between_cursors
         && (last->to == wanted->to || (self->measuring != NULL && wanted->to == self->scene.recorded));
}

void
wave_view_update_statistics (AppWaveView *self)
{
  const WaveRow *row = wave_view_selected_row (self);
  WaveViewport viewport = self->scene.viewport;
  Excerpt wanted = { self->recording, (WaveRow *) row, viewport.start, viewport.start + viewport.span, false };

  if (!gtk_toggle_button_get_active (self->statistics_button) || row == NULL || row->kind == WAVE_ROW_HEADING) {
    if (self->excerpt != NULL)
      show_table (self, _ ("Statistics"), _ ("Select a row"), NULL);
    gtk_spinner_stop (self->statistics_spinner);
    wave_view_stop_statistics (self);
    return;
  }
  wanted.between_cursors = app_timeline_range (self->timeline, &wanted.from, &wanted.to);
  wanted.to = MIN (wanted.to, self->scene.recorded);
  /* Where the run has not come, there is nothing to measure. */
  if (wanted.from > wanted.to)
    wanted.from = wanted.to = TIME_LONG_AGO;
  if (!serves (self, &wanted))
    start_measuring (self, &wanted);
}

static void
toggle_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  GtkToggleButton *button = APP_WAVE_VIEW (widget)->statistics_button;

  gtk_toggle_button_set_active (button, !gtk_toggle_button_get_active (button));
}

void
wave_view_statistics_class_init (GtkWidgetClass *widget_class)
{
  gtk_widget_class_install_action (widget_class, "waves.statistics", NULL, toggle_action);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, statistics_button);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, statistics_title);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, statistics_range);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, statistics_spinner);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, statistics_table);
  gtk_widget_class_bind_template_callback (widget_class, wave_view_update_statistics);
}

void
wave_view_statistics_init (AppWaveView *self)
{
  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, (const Key[]){ { "s", "waves.statistics" }, { NULL } });
}
