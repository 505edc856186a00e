/* Keeps the waveform view's rows and markers in step with the document and the run. */
#include "app/waves/wave-view-rows.h"

#include "paint/wave/wave-setup.h"

static guint selected_signal;

static Editor *
find_editor (const AppWaveView *self)
{
  return self->rows->session != NULL ? app_session_editor (self->rows->session) : NULL;
}

void
wave_view_show_rows (AppWaveView *self)
{
  const WaveList *list = self->rows->list;
  const Editor *editor = find_editor (self);

  g_clear_pointer (&self->scene.rows, g_ptr_array_unref);
  self->scene.rows = wave_list_rows (list);
  self->scene.recording = self->recording = list->recording;
  self->scene.selected = wave_list_current (list);
  app_signal_picker_set_choices (self->picker, list, editor != NULL ? editor_sheet (editor)->netlist : NULL);
  wave_view_update_row_actions (self);
  wave_view_lay_out_rows (self);
}

static void
reveal_current_row (AppWaveView *self)
{
  g_autofree int *edges = wave_layout_row_edges (&self->scene);
  int row = self->scene.selected;

  if (row < 0)
    return;
  gtk_adjustment_clamp_page (self->row_adjustment, edges[row], edges[row + 1]);
  g_debug ("Row %s selected", ((const WaveRow *) self->scene.rows->pdata[row])->name);
}

/* Storing. */

static void
remember_view (AppWaveView *self, JsonNode *view)
{
  g_autoptr (JsonNode) old = self->rows->view;

  self->rows->view = view != NULL ? json_node_ref (view) : NULL;
}

static void
store_place (AppWaveView *self)
{
  Editor *editor = find_editor (self);
  g_autoptr (JsonNode) view = wave_setup_with_place (self->rows->view, &self->scene, self->duration);

  remember_view (self, view);
  if (editor != NULL)
    editor_amend_view (editor, view);
}

/* The place goes in after the edit, so that a draft has it too. */
static void
store (AppWaveView *self, JsonNode *view, RowsChange change)
{
  Editor *editor = find_editor (self);

  remember_view (self, view);
  self->rows->storing = true;
  if (editor != NULL && change == CHANGE_EDIT)
    editor_set_view (editor, view);
  self->rows->storing = false;
  store_place (self);
}

static void
store_rows (AppWaveView *self, const WaveList *before, RowsChange change)
{
  g_autoptr (JsonNode) old = wave_setup_with_rows (self->rows->view, before);
  g_autoptr (JsonNode) view = wave_setup_with_rows (self->rows->view, self->rows->list);

  wave_view_show_rows (self);
  if (!json_node_equal (old, view)) {
    store (self, view, change);
    g_debug ("Waveforms have %u rows", self->scene.rows->len);
  }
  reveal_current_row (self);
}

void
wave_view_finish_rows (AppWaveView *self, const WaveList *before, RowsChange change)
{
  store_rows (self, before, change);

  const WaveRow *row = wave_view_selected_row (self);
  g_signal_emit (self, selected_signal, 0, row != NULL && row->kind != WAVE_ROW_BUS ? wave_row_signal (row) : NULL);
}

void
wave_view_keep (AppWaveView *self)
{
  g_autoptr (JsonNode) view = wave_setup_with_markers (self->rows->view, self->scene.markers);

  store (self, view, CHANGE_EDIT);
  gtk_widget_queue_draw (self->area);
}

/* Loading. */

static void
load (AppWaveView *self, JsonNode *view, Recording *recording, bool follows)
{
  g_autoptr (WaveList) old = self->rows->list;

  wave_view_release_grip (self);
  remember_view (self, view);
  self->rows->list = wave_setup_list (view, recording, follows ? old : NULL);
  g_clear_pointer (&self->scene.markers, g_array_unref);
  self->scene.markers = wave_setup_markers (view);
  wave_view_show_rows (self);
}

void
wave_view_take_rows (AppWaveView *self, JsonNode *view)
{
  g_autoptr (WaveList) list = view != NULL ? wave_setup_list (view, self->recording, NULL) : NULL;
  g_autoptr (JsonNode) taken = wave_setup_with_rows (self->rows->view, list);

  store (self, taken, CHANGE_EDIT);
  load (self, self->rows->view, self->recording, true);
  g_debug ("Waveforms have %u rows", self->scene.rows->len);
}

static void
on_edited (AppWaveView *self)
{
  guint n_rows = self->scene.rows->len;

  if (!self->rows->storing)
    load (self, editor_view (find_editor (self)), self->recording, true);
  if (self->scene.rows->len != n_rows)
    g_debug ("Waveforms have %u rows", self->scene.rows->len);
}

void
wave_view_rows_reset (AppWaveView *self, const Results *results, JsonNode *view)
{
  g_ptr_array_set_size (self->rows->awaited, 0);
  g_clear_pointer (&self->rows->opened, json_node_unref);
  self->rows->opened = view != NULL ? json_node_ref (view) : NULL;
  load (self, view, results != NULL ? results->recording : NULL, false);
}

/* Once every panel has gone over to the new document. */
static void
restore_cursors (AppWaveView *self)
{
  SimTime first, second;

  wave_setup_cursors (self->rows->view, self->duration, &first, &second);
  app_timeline_set_cursors (app_session_timeline (self->rows->session), first,
                            first != WAVE_NO_CURSOR ? second : first);
}

static bool
show_named (AppWaveView *self, const char *name)
{
  const Signal *signal = wave_list_signal (self->rows->list, name);
  g_autoptr (WaveList) before = wave_list_copy (self->rows->list);

  if (signal != NULL)
    wave_edit_show (self->rows->list, NULL, &signal, 1);
  else
    wave_list_select (self->rows->list, -1, CHOOSE_ONLY);
  store_rows (self, before, CHANGE_LOOK);
  return signal != NULL;
}

void
wave_view_rows_carry_over (AppWaveView *self, const Results *results, JsonNode *view)
{
  load (self, view, results->recording, true);
  for (guint i = 0; i < self->rows->awaited->len; i++)
    show_named (self, self->rows->awaited->pdata[i]);
  g_ptr_array_set_size (self->rows->awaited, 0);
}

/* Choosing. */

bool
app_wave_view_show_signal (AppWaveView *self, const char *name)
{
  bool shown = show_named (self, name);

  if (!shown)
    g_ptr_array_add (self->rows->awaited, g_strdup (name));
  return shown;
}

void
app_wave_view_select_signal (AppWaveView *self, const char *name)
{
  WaveList *list = self->rows->list;
  const Signal *signal = wave_list_signal (list, name);

  wave_list_select (list, signal != NULL ? wave_list_find (list, &signal, 1) : -1, CHOOSE_ONLY);
  wave_view_show_rows (self);
  reveal_current_row (self);
}

void
wave_view_pick_row (AppWaveView *self, int row)
{
  wave_list_select (self->rows->list, row, CHOOSE_ONLY);
  wave_view_finish_rows (self, self->rows->list, CHANGE_LOOK);
}

static void
on_signal_picked (AppWaveView *self, const SignalNode *node, gboolean wanted)
{
  g_autoptr (WaveList) before = wave_list_copy (self->rows->list);

  wave_edit_show (self->rows->list, node->signals->len > 1 ? node->name : NULL,
                  (const Signal **) node->signals->pdata, node->signals->len);
  if (!wanted)
    wave_edit_remove (self->rows->list);
  wave_view_finish_rows (self, before, CHANGE_EDIT);
}

/* The view's life. */

void
app_wave_view_follow_document (AppWaveView *self, AppSession *session, GActionMap *actions)
{
  self->rows->session = session;
  g_signal_connect_object (session, "edited", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "settling", G_CALLBACK (store_place), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "replaced", G_CALLBACK (restore_cursors), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  wave_view_add_export_actions (self, actions);
  gtk_widget_set_visible (self->export_button, TRUE);
}

void
wave_view_rows_finalize (AppWaveView *self)
{
  wave_view_release_grip (self);
  g_clear_pointer (&self->scene.rows, g_ptr_array_unref);
  g_clear_pointer (&self->rows->list, wave_list_free);
  g_clear_pointer (&self->rows->view, json_node_unref);
  g_clear_pointer (&self->rows->opened, json_node_unref);
  g_ptr_array_unref (self->rows->awaited);
  g_object_unref (self->rows->actions);
  g_free (self->rows);
}

void
wave_view_rows_class_init (GtkWidgetClass *widget_class)
{
  g_type_ensure (APP_TYPE_SIGNAL_PICKER);
  selected_signal = g_signal_new ("selected", APP_TYPE_WAVE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_POINTER);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, picker_button);
  gtk_widget_class_bind_template_child (widget_class, AppWaveView, picker);
  gtk_widget_class_bind_template_callback (widget_class, on_signal_picked);
}

void
wave_view_rows_init (AppWaveView *self)
{
  self->rows = g_new0 (WaveViewRows, 1);
  self->rows->awaited = g_ptr_array_new_with_free_func (g_free);
  self->scene.rows = wave_rows_new ();
  wave_view_add_row_actions (self);
  wave_view_add_names_controllers (self);
}
