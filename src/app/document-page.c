#include "app/document-page.h"

#include "app/application.h"
#include "app/editor/part-palette.h"
#include "app/editor/sheet-view.h"
#include "app/keys.h"
#include "app/results/result-item.h"
#include "app/results/results-panel.h"
#include "app/results/summary.h"
#include "app/toolkit.h"
#include "app/waves/find-bar.h"
#include "app/waves/wave-view.h"
#include "base/i18n.h"
#include "lab/lesson/step.h"
#include "schematic/edit/form.h"
#include "schematic/sliders.h"

struct _AppDocumentPage {
  AdwBin parent;
  GtkWidget *palette, *waves, *stale;
  AppSheetView *sheet_view;
  AppWaveView *wave_view;
  AppFindBar *find_bar;
  AppResultsPanel *panel;
  AppLessonPane *lesson_pane;

  AppSession *session;
  GSimpleAction *panes_action, *palette_action, *find_action;
  guint n_first_frames;
  Subject selected;
  bool leading;    /* the page is changing the selection, and not the user */
  bool awaits_run; /* the waveforms are hidden only because there are none yet */
  bool has_lesson;
};

G_DEFINE_FINAL_TYPE (AppDocumentPage, app_document_page, ADW_TYPE_BIN)

/* What is shown. */

static void
focus_sheet (AppDocumentPage *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->sheet_view));
}

static void
show_panes (AppDocumentPage *self, const char *shown)
{
  g_simple_action_set_state (self->panes_action, g_variant_new_string (shown));
  gtk_widget_set_visible (GTK_WIDGET (self->sheet_view), !g_str_equal (shown, "waveforms"));
  gtk_widget_set_visible (self->waves, !g_str_equal (shown, "schematic"));
  self->awaits_run = false;
}

static void
focus_a_pane (AppDocumentPage *self)
{
  if (gtk_widget_get_visible (self->waves))
    gtk_widget_grab_focus (GTK_WIDGET (self->wave_view));
  else
    focus_sheet (self);
}

static void
on_panes_change (AppDocumentPage *self, GVariant *state)
{
  show_panes (self, g_variant_get_string (state, NULL));
  focus_a_pane (self);
}

static void
reveal_pane (AppDocumentPage *self, void *pane)
{
  if (!gtk_widget_get_visible (pane))
    show_panes (self, "both");
}

static void
show_palette (AppDocumentPage *self, bool shown)
{
  g_simple_action_set_state (self->palette_action, g_variant_new_boolean (shown));
  gtk_widget_set_visible (self->palette, shown);
}

static void
on_palette_change (AppDocumentPage *self, GVariant *state)
{
  if (g_variant_get_boolean (state))
    reveal_pane (self, self->sheet_view);
  show_palette (self, g_variant_get_boolean (state));
}

static void
on_find_part (AppDocumentPage *self)
{
  reveal_pane (self, self->sheet_view);
  show_palette (self, true);
  app_part_palette_focus_search (APP_PART_PALETTE (self->palette));
}

/* A pane's first painting loads its fonts and icons. All in one frame would stall the window, so they take turns.
 */
static gboolean
paint_one_more_pane (GtkWidget *page, G_GNUC_UNUSED GdkFrameClock *clock, G_GNUC_UNUSED void *data)
{
  AppDocumentPage *self = APP_DOCUMENT_PAGE (page);
  GtkWidget *panes[] = { self->waves, GTK_WIDGET (self->sheet_view), GTK_WIDGET (self->panel) };

  for (guint i = 0; i < G_N_ELEMENTS (panes); i++)
    gtk_widget_set_opacity (panes[i], i < self->n_first_frames);
  return self->n_first_frames++ < G_N_ELEMENTS (panes);
}

static void
on_map (GtkWidget *page)
{
  if (APP_DOCUMENT_PAGE (page)->n_first_frames == 0)
    gtk_widget_add_tick_callback (page, paint_one_more_pane, NULL, NULL);
}

/* For when neither pane has the focus. */
static void
activate_find (GtkWidget *page, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  GtkWidget *sheet = GTK_WIDGET (APP_DOCUMENT_PAGE (page)->sheet_view);

  gtk_widget_activate_action (sheet, gtk_widget_get_visible (sheet) ? "sheet.find" : "win.find", NULL);
}

/* Following the session. */

static void
show_step (AppDocumentPage *self, const LessonStep *step, const Document *document)
{
  g_autoptr (GPtrArray) sliders = sliders_list (document, NULL);
  const char *page = g_strcmp0 (step_panel (step), "none") != 0 ? step_panel (step) : NULL;

  if (step_panes (step) != NULL)
    show_panes (self, step_panes (step));
  app_results_panel_show_page (self->panel, page);
  gtk_widget_set_visible (GTK_WIDGET (self->panel), page != NULL || sliders->len > 0);
  if (step_text (step, LINE_PART) != NULL)
    app_sheet_view_select_part (self->sheet_view, step_text (step, LINE_PART));
  else
    app_sheet_view_select_net (self->sheet_view, step_text (step, LINE_NET));
  gtk_widget_activate_action (GTK_WIDGET (self->sheet_view), "sheet.fit", NULL);
  focus_a_pane (self);
  if (step_text (step, LINE_SLIDERS) != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.focus-slider", "s", "");
}

AppLessonPane *
app_document_page_lesson_pane (AppDocumentPage *self)
{
  return self->lesson_pane;
}

static void
on_replaced (AppDocumentPage *self)
{
  const Contents *contents = app_session_contents (self->session);
  const Results *results = app_session_results (self->session);
  const Editor *editor = app_session_editor (self->session);

  self->selected = (Subject){ SUBJECT_DOCUMENT, -1 };
  app_wave_view_reset (self->wave_view, results, contents != NULL ? contents->view : NULL);
  app_sheet_view_set_cursor_time (self->sheet_view, TIME_NEVER);
  g_simple_action_set_enabled (self->panes_action, editor != NULL);
  g_simple_action_set_enabled (self->palette_action, editor != NULL);
  g_simple_action_set_enabled (self->find_action, editor != NULL);
  if (self->has_lesson)
    gtk_widget_show (GTK_WIDGET (self->panel));
  self->has_lesson = contents != NULL && contents->step != NULL;
  if (contents == NULL)
    return;

  bool not_run = results->outcome == OUTCOME_NOT_RUN;
  show_palette (self, not_run && results->refusal == NULL);
  show_panes (self, editor == NULL ? "waveforms" : not_run ? "schematic" : "both");
  self->awaits_run = not_run;
  focus_a_pane (self);
  if (self->has_lesson && !not_run)
    show_step (self, contents->step, editor_document (editor));
}

static void
on_run_started (AppDocumentPage *self)
{
  const Document *document = editor_document (app_session_editor (self->session));

  app_wave_view_carry_over (self->wave_view, app_session_results (self->session),
                            json_object_get_member (document->other, "view"));
  if (!self->awaits_run)
    return;
  /* The sheet is about to lose half its room. */
  gtk_widget_activate_action (GTK_WIDGET (self->sheet_view), "sheet.fit", NULL);
  show_panes (self, "both");
}

static void
on_changed (AppDocumentPage *self)
{
  const Results *results = app_session_results (self->session);

  if (results == NULL)
    return;
  g_autoptr (Tally) tally = summary_tally (app_session_contents (self->session), results);
  app_wave_view_update (self->wave_view, results);
  app_wave_view_set_ghost (self->wave_view, app_session_ghost (self->session));
  app_wave_view_show_missing (self->wave_view, tally);
  if (gtk_widget_get_visible (self->stale) != results->stale)
    g_debug ("Results are %s", results->stale ? "out of date" : "up to date");
  gtk_widget_set_visible (self->stale, results->stale);
}

static void
on_selected (AppDocumentPage *self)
{
  Subject before = self->selected, now = form_subject (app_session_editor (self->session));

  self->selected = now;
  if (!self->leading && (now.kind == SUBJECT_PART || now.kind == SUBJECT_NOTE)
      && (now.kind != before.kind || now.index != before.index))
    app_results_panel_show_inspector (self->panel);
}

/* Leading from one view to another. */

static void
on_part_chosen (AppDocumentPage *self, const Document *fragment)
{
  reveal_pane (self, self->sheet_view);
  app_sheet_view_begin_placing (self->sheet_view, fragment);
}

/* The sheet shows a dragged part itself, at its own scale, and the drag's icon would cover that. */
static void
on_drag_crossing (GtkDropControllerMotion *motion)
{
  GdkDrop *drop = gtk_drop_controller_motion_get_drop (motion);
  GdkDrag *drag = drop != NULL ? gdk_drop_get_drag (drop) : NULL;

  if (drag != NULL)
    gtk_widget_set_visible (gtk_drag_icon_get_for_drag (drag),
                            !gtk_drop_controller_motion_contains_pointer (motion));
}

static void
on_inspect (AppDocumentPage *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->panel), TRUE);
  app_results_panel_show_inspector (self->panel);
  app_inspector_focus (app_results_panel_inspector (self->panel));
}

/* The key goes on, since it also stops a run. */
static gboolean
on_inspector_key (AppDocumentPage *self, guint key)
{
  if (key == GDK_KEY_Escape)
    focus_sheet (self);
  return GDK_EVENT_PROPAGATE;
}

static void
on_probed (AppDocumentPage *self, const char *name)
{
  if (app_wave_view_show_signal (self->wave_view, name)) {
    reveal_pane (self, self->waves);
  } else {
    g_autofree char *text = g_strdup_printf (_ ("“%s” will be in the waveforms after the next run (F5)."), name);
    app_session_notify (self->session, text);
  }
}

static void
on_net_selected (AppDocumentPage *self, const char *name)
{
  app_wave_view_select_signal (self->wave_view, name);
}

static void
on_cursors_moved (AppDocumentPage *self, AppTimeline *timeline)
{
  app_sheet_view_set_cursor_time (self->sheet_view, app_timeline_first_cursor (timeline));
}

static void
on_sought (AppDocumentPage *self)
{
  reveal_pane (self, self->waves);
}

static void
on_row_selected (AppDocumentPage *self, const Signal *signal)
{
  if (signal != NULL && signal->probe != NULL) {
    g_autofree char *id = g_strndup (signal->name, strcspn (signal->name, "."));
    app_sheet_view_select_part (self->sheet_view, id);
  } else {
    app_sheet_view_select_net (self->sheet_view, signal != NULL ? signal->name : NULL);
  }
}

static void
on_result_chosen (AppDocumentPage *self, AppResultItem *item)
{
  const Editor *editor = app_session_editor (self->session);
  SheetItem place = editor != NULL ? app_result_item_place (item, editor_sheet (editor)->netlist) : SHEET_NOTHING;

  if (item->from != TIME_NEVER)
    app_timeline_seek (app_session_timeline (self->session), &(Sight){ .from = item->from, .to = item->to });
  if (place.part >= 0 || place.net >= 0) {
    reveal_pane (self, self->sheet_view);
    self->leading = true;
    app_sheet_view_show_item (self->sheet_view, place);
    self->leading = false;
  }
  g_debug ("Went to %s", item->title);
}

static void
connect_to (AppDocumentPage *self, void *source, const char *signal, GCallback handler)
{
  g_signal_connect_object (source, signal, handler, self, G_CONNECT_SWAPPED);
}

void
app_document_page_attach (AppDocumentPage *self, AppSession *session, GActionMap *actions)
{
  g_autoptr (GPropertyAction) side_panel = g_property_action_new ("side-panel", self->panel, "visible");

  self->session = session;
  app_sheet_view_attach (self->sheet_view, session, actions);
  app_wave_view_attach (self->wave_view, app_session_timeline (session));
  app_wave_view_follow_document (self->wave_view, session, actions);
  app_find_bar_attach (self->find_bar, session, actions);
  app_results_panel_attach (self->panel, session, actions);
  g_action_map_add_action (actions, G_ACTION (side_panel));
  g_action_map_add_action (actions, G_ACTION (self->panes_action));
  g_action_map_add_action (actions, G_ACTION (self->palette_action));
  g_action_map_add_action (actions, G_ACTION (self->find_action));
  connect_to (self, session, "replaced", G_CALLBACK (on_replaced));
  connect_to (self, session, "run-started", G_CALLBACK (on_run_started));
  connect_to (self, session, "changed", G_CALLBACK (on_changed));
  connect_to (self, session, "selected", G_CALLBACK (on_selected));
  connect_to (self, app_session_timeline (session), "cursors-moved", G_CALLBACK (on_cursors_moved));
  connect_to (self, app_session_timeline (session), "sought", G_CALLBACK (on_sought));
  on_replaced (self);
}

static void
app_document_page_finalize (GObject *object)
{
  AppDocumentPage *self = APP_DOCUMENT_PAGE (object);

  g_object_unref (self->panes_action);
  g_object_unref (self->palette_action);
  g_object_unref (self->find_action);
  G_OBJECT_CLASS (app_document_page_parent_class)->finalize (object);
}

static void
app_document_page_class_init (AppDocumentPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_document_page_finalize;
  g_type_ensure (APP_TYPE_FIND_BAR);
  g_type_ensure (APP_TYPE_LESSON_PANE);
  g_type_ensure (APP_TYPE_PART_PALETTE);
  g_type_ensure (APP_TYPE_SHEET_VIEW);
  g_type_ensure (APP_TYPE_WAVE_VIEW);
  g_type_ensure (APP_TYPE_RESULTS_PANEL);
  gtk_widget_class_install_action (widget_class, "page.find", NULL, activate_find);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("document-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, palette);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, lesson_pane);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, waves);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, stale);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, sheet_view);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, wave_view);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, find_bar);
  gtk_widget_class_bind_template_callback (widget_class, focus_a_pane);
  gtk_widget_class_bind_template_child (widget_class, AppDocumentPage, panel);
  gtk_widget_class_bind_template_callback (widget_class, focus_sheet);
  gtk_widget_class_bind_template_callback (widget_class, on_part_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_inspect);
  gtk_widget_class_bind_template_callback (widget_class, on_probed);
  gtk_widget_class_bind_template_callback (widget_class, on_net_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_result_chosen);
}

static void
app_document_page_init (AppDocumentPage *self)
{
  static const Key wave_keys[] = { { "<Control>f", "win.find" }, { NULL } };
  static const Key window_keys[] = {
    { "<Control>f", "page.find" }, { "F3", "win.find-next" }, { "<Shift>F3", "win.find-previous" }, { NULL }
  };
  GtkEventController *keys = gtk_event_controller_key_new (), *drags = gtk_drop_controller_motion_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  pane_close_popovers_on_showing (GTK_WIDGET (self->lesson_pane));
  pane_close_popovers_on_showing (self->palette);
  keys_add (self->waves, GTK_SHORTCUT_SCOPE_LOCAL, wave_keys);
  keys_add (self->waves, GTK_SHORTCUT_SCOPE_GLOBAL, window_keys);
  self->panes_action = g_simple_action_new_stateful ("panes", G_VARIANT_TYPE_STRING, g_variant_new_string ("both"));
  self->palette_action = g_simple_action_new_stateful ("palette", NULL, g_variant_new_boolean (FALSE));
  self->find_action = g_simple_action_new ("find-part", NULL);
  connect_to (self, self->panes_action, "change-state", G_CALLBACK (on_panes_change));
  connect_to (self, self->find_bar, "opened", G_CALLBACK (on_sought));
  connect_to (self, self->palette_action, "change-state", G_CALLBACK (on_palette_change));
  connect_to (self, self->find_action, "activate", G_CALLBACK (on_find_part));
  connect_to (self, app_results_panel_inspector (self->panel), "probed", G_CALLBACK (on_probed));
  connect_to (self, keys, "key-pressed", G_CALLBACK (on_inspector_key));
  gtk_widget_add_controller (GTK_WIDGET (app_results_panel_inspector (self->panel)), keys);
  g_signal_connect (self, "map", G_CALLBACK (on_map), NULL);
  g_signal_connect (drags, "notify::contains-pointer", G_CALLBACK (on_drag_crossing), NULL);
  gtk_widget_add_controller (GTK_WIDGET (self->sheet_view), drags);
}
