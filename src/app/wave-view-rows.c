/* Which rows the waveform view has, and which are selected. */
#include "app/keys.h"
#include "app/wave-view-private.h"
#include "paint/wave-setup.h"

static guint selected_signal;

static void
select_row (AppWaveView *self, int row)
{
  g_autofree int *edges = wave_layout_row_edges (&self->scene);

  self->scene.selected = row;
  wave_view_lay_out_rows (self);
  if (row >= 0) {
    gtk_adjustment_clamp_page (self->row_adjustment, edges[row], edges[row + 1]);
    g_debug ("Row %s selected", ((const WaveRow *) self->scene.rows->pdata[row])->name);
  }
}

void
wave_view_pick_row (AppWaveView *self, int row)
{
  const WaveRow *picked = row >= 0 ? self->scene.rows->pdata[row] : NULL;

  select_row (self, row);
  g_signal_emit (self, selected_signal, 0,
                 picked != NULL && picked->kind != WAVE_ROW_BUS ? wave_row_signal (picked) : NULL);
}

static int
find_or_add_row (AppWaveView *self, const Signal *signal)
{
  int row = wave_rows_find (self->scene.rows, signal);

  if (row >= 0)
    return row;
  g_ptr_array_add (self->scene.rows, wave_row_new (signal));
  return (int) self->scene.rows->len - 1;
}

static void
remove_row (AppWaveView *self, int row)
{
  g_ptr_array_remove_index (self->scene.rows, row);
  wave_view_pick_row (self, -1);
}

static void
on_signal_picked (AppWaveView *self, const Signal *signal, gboolean wanted)
{
  int row = find_or_add_row (self, signal);

  if (wanted)
    wave_view_pick_row (self, row);
  else
    remove_row (self, row);
}

bool
app_wave_view_show_signal (AppWaveView *self, const char *name)
{
  const Signal *signal = self->recording != NULL ? recording_find (self->recording, name) : NULL;

  select_row (self, signal != NULL ? find_or_add_row (self, signal) : -1);
  if (signal == NULL)
    g_ptr_array_add (self->awaited, g_strdup (name));
  return signal != NULL;
}

void
app_wave_view_select_signal (AppWaveView *self, const char *name)
{
  const Signal *signal = self->recording != NULL ? recording_find (self->recording, name) : NULL;

  select_row (self, signal != NULL ? wave_rows_find (self->scene.rows, signal) : -1);
}

/* Takes over the rows, which borrow from the recording. */
static void
replace_rows (AppWaveView *self, Recording *recording, GPtrArray *rows)
{
  g_autoptr (Recording) old_recording = self->recording;
  g_autoptr (GPtrArray) old_rows = self->scene.rows;

  self->recording = recording != NULL ? recording_ref (recording) : NULL;
  self->scene.rows = rows;
  if (old_rows->len != rows->len)
    self->scene.selected = -1;
  app_signal_picker_set_choices (self->picker, recording, rows);
}

static void
keep_view (AppWaveView *self, JsonNode *view)
{
  g_autoptr (JsonNode) old = self->view;

  self->view = view != NULL ? json_node_ref (view) : NULL;
}

void
wave_view_keep (AppWaveView *self)
{
  gtk_widget_queue_draw (self->area);
}

void
wave_view_rows_carry_over (AppWaveView *self, const Results *results, JsonNode *view)
{
  replace_rows (self, results->recording,
                wave_setup_rows_again (self->scene.rows, self->view, self->recording, view, results->recording));
  keep_view (self, view);
  for (guint i = 0; i < self->awaited->len; i++) {
    const Signal *signal = recording_find (self->recording, self->awaited->pdata[i]);
    if (signal != NULL)
      select_row (self, find_or_add_row (self, signal));
  }
  g_ptr_array_set_size (self->awaited, 0);
}

void
wave_view_rows_reset (AppWaveView *self, const Results *results, JsonNode *view)
{
  if (results != NULL)
    replace_rows (self, results->recording, wave_setup_rows (view, results->recording));
  else
    replace_rows (self, NULL, wave_rows_new ());
  keep_view (self, view);
  g_ptr_array_set_size (self->awaited, 0);
  self->scene.selected = -1;
}

static void
move_selection_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, GVariant *steps)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);
  int row = self->scene.selected + g_variant_get_int32 (steps);

  wave_view_pick_row (self, MIN (MAX (row, 0), (int) self->scene.rows->len - 1));
}

static void
remove_row_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  AppWaveView *self = APP_WAVE_VIEW (widget);

  if (self->scene.selected >= 0)
    remove_row (self, self->scene.selected);
}

static void
choose_signals_action (GtkWidget *widget, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  gtk_menu_button_popup (APP_WAVE_VIEW (widget)->picker_button);
}

void
wave_view_rows_finalize (AppWaveView *self)
{
  g_clear_pointer (&self->scene.rows, g_ptr_array_unref);
  g_clear_pointer (&self->recording, recording_unref);
  g_clear_pointer (&self->view, json_node_unref);
  g_ptr_array_unref (self->awaited);
}

void
wave_view_rows_class_init (GtkWidgetClass *widget_class)
{
  g_type_ensure (APP_TYPE_SIGNAL_PICKER);
  selected_signal = g_signal_new ("selected", APP_TYPE_WAVE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_install_action (widget_class, "waves.move-selection", "i", move_selection_action);
  gtk_widget_class_install_action (widget_class, "waves.remove-row", NULL, remove_row_action);
  gtk_widget_class_install_action (widget_class, "waves.choose-signals", NULL, choose_signals_action);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, picker_button);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, picker);
  gtk_widget_class_bind_template_callback (widget_class, on_signal_picked);
}

void
wave_view_rows_init (AppWaveView *self)
{
  static const Key focused_keys[] = {
    { "Up", "waves.move-selection", "-1" },
    { "Down", "waves.move-selection", "1" },
    { "Delete", "waves.remove-row" },
    { NULL },
  };
  static const Key window_keys[] = {
    { "Insert|<Control>l", "waves.choose-signals" },
    { NULL },
  };

  self->scene.rows = wave_rows_new ();
  self->awaited = g_ptr_array_new_with_free_func (g_free);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_LOCAL, focused_keys);
  keys_add (self->area, GTK_SHORTCUT_SCOPE_GLOBAL, window_keys);
  wave_view_add_names_controllers (self);
}
