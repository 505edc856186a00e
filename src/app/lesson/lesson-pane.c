#include "app/application.h"
#include "app/dialog.h"
#include "app/labels.h"
#include "app/lesson/lesson-pane-private.h"
#include "app/lesson/prose-label.h"
#include "app/menus.h"
#include "base/i18n.h"

enum { SAVE_DELAY_MILLISECONDS = 400, LAYOUT_MICROSECONDS = 1000000 };

G_DEFINE_FINAL_TYPE (AppLessonPane, app_lesson_pane, ADW_TYPE_BIN)

static const LessonStep *
present_step (AppLessonPane *self)
{
  return self->progress->lesson->steps->pdata[self->progress->step];
}

/* NULL unless a shipped lesson follows this one. */
static char *
next_lesson (const Lesson *lesson)
{
  g_auto (GStrv) names = lessons_list ();

  for (char **name = names; lesson->is_shipped && *name != NULL; name++)
    if (g_str_equal (*name, lesson->name))
      return g_strdup (name[1]);
  return NULL;
}

/* What is shown. */

static void
add_overview_row (AppLessonPane *self, const LessonStep *step)
{
  g_autofree char *title = g_strdup_printf ("%u. %s", step->index + 1, step->title.text);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  bool solved = self->progress->records[step->index].solved;

  gtk_box_append (GTK_BOX (box), plain_label_new (title, step == present_step (self) ? "heading" : NULL));
  if (step_is_task (step)) {
    GtkWidget *state = gtk_label_new (solved ? _ ("Solved") : _ ("Task"));
    gtk_widget_add_css_class (state, solved ? "success" : "secondary");
    gtk_box_append (GTK_BOX (box), state);
  }
  gtk_list_box_append (self->overview, box);
}

static void
on_overview_shown (AppLessonPane *self)
{
  const GPtrArray *steps = self->progress->lesson->steps;

  list_box_empty (self->overview);
  for (guint i = 0; i < steps->len; i++)
    add_overview_row (self, steps->pdata[i]);
  gtk_widget_grab_focus (GTK_WIDGET (gtk_list_box_get_row_at_index (self->overview, self->progress->step)));
}

static void
show_tally (AppLessonPane *self)
{
  const LessonStep *step = present_step (self);
  guint n_tasks = lesson_count_tasks (step->lesson);
  g_autofree char *tally =
    g_strdup_printf (_ ("%u of %u solved"), lesson_progress_count_solved (self->progress), n_tasks);

  gtk_label_set_text (self->tally, n_tasks > 0 ? tally : "");
  if (!step_is_task (step) || self->progress->records[step->index].solved)
    gtk_widget_add_css_class (GTK_WIDGET (self->next_button), "suggested-action");
  else
    gtk_widget_remove_css_class (GTK_WIDGET (self->next_button), "suggested-action");
}

/* `format` may have a %s, for the target. */
static void
add_button (AppLessonPane *self, const char *format, const char *action, const char *target)
{
  g_autofree char *text = g_strdup_printf (format, target);
  GtkWidget *label = plain_label_new (text, NULL);

  gtk_label_set_xalign (GTK_LABEL (label), 0.5F);
  gtk_label_set_justify (GTK_LABEL (label), GTK_JUSTIFY_CENTER);
  gtk_box_append (self->buttons, g_object_new (GTK_TYPE_BUTTON, "child", label, "action-target",
                                               g_variant_new_string (target), "action-name", action, NULL));
}

static void
show_step (AppLessonPane *self)
{
  const LessonStep *step = present_step (self);
  const Lesson *lesson = step->lesson;
  bool is_last = step->index + 1 == lesson->steps->len;
  g_autofree char *place = g_strdup_printf (_ ("Step %u of %u"), step->index + 1, lesson->steps->len);
  g_autofree char *following = next_lesson (lesson);
  const LessonLine *line;

  gtk_label_set_text (self->lesson_title, lesson->title);
  gtk_label_set_text (self->step_title, step->title.text);
  gtk_menu_button_set_label (self->overview_button, place);
  box_empty (self->text);
  for (guint i = 0; (line = step_line (step, LINE_TEXT, i)) != NULL; i++)
    gtk_box_append (self->text, prose_label_new (NULL, line->text));
  box_show_if_filled (self->text);
  box_empty (self->buttons);
  if (step_text (step, LINE_WORKBENCH) != NULL)
    add_button (self, _ ("Try It in the Workbench"), "win.workbench", step_text (step, LINE_WORKBENCH));
  for (guint i = 0; (line = step_line (step, LINE_SWEEP, i)) != NULL; i++)
    add_button (self, _ ("Run the Sweep “%s”"), "win.sweep", line->text);
  box_show_if_filled (self->buttons);
  gtk_widget_set_visible (self->hand_in_button, is_last);
  gtk_button_set_label (self->next_button, !is_last            ? _ ("_Next")
                                           : following != NULL ? _ ("_Next Lesson")
                                                               : _ ("Fi_nish"));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "lesson.back", step->index > 0);
  self->follows_end_until = 0;
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
  show_tally (self);
  g_debug ("%s: %s", place, step->title.text);
}

/* The new text has no size until the next frame. */
static void
follow_end (AppLessonPane *self)
{
  GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment (self->scroller);

  if (g_get_monotonic_time () < self->follows_end_until)
    gtk_adjustment_set_value (adjustment, gtk_adjustment_get_upper (adjustment));
}

static void
on_grown (AppLessonPane *self)
{
  self->follows_end_until = g_get_monotonic_time () + LAYOUT_MICROSECONDS;
  follow_end (self);
}

/* Progress. */

static gboolean
on_save_due (void *pane)
{
  lesson_pane_save (pane);
  return G_SOURCE_REMOVE;
}

/* A slider's runs come too quickly to write after each. */
static void
on_progressed (AppLessonPane *self)
{
  if (self->save_timer == 0)
    self->save_timer = g_timeout_add (SAVE_DELAY_MILLISECONDS, on_save_due, self);
  show_tally (self);
}

static void
flush (AppLessonPane *self)
{
  if (self->save_timer != 0)
    lesson_pane_save (self);
}

static void
on_replaced (AppLessonPane *self)
{
  const Contents *contents = app_session_contents (self->session);
  const LessonStep *step = contents != NULL ? contents->step : NULL;

  flush (self);
  app_task_card_show (self->task, self->session, NULL);
  if (self->progress != NULL && (step == NULL || step->lesson != self->progress->lesson))
    g_clear_pointer (&self->progress, lesson_progress_free);
  gtk_widget_set_visible (GTK_WIDGET (self), step != NULL);
  if (step == NULL)
    return;
  if (self->progress == NULL) {
    self->progress = lesson_progress_load (contents->lesson);
    if (self->progress->fault != NULL) {
      g_autofree char *message =
        g_strdup_printf (_ ("Your earlier progress in this lesson cannot be read: %s"), self->progress->fault);
      app_session_notify (self->session, message);
    }
  }
  self->progress->step = (int) step->index;
  show_step (self);
  app_task_card_show (self->task, self->session, self->progress);
  on_progressed (self);
}

/* Actions. */

static void
go_to (AppLessonPane *self, int index, bool afresh)
{
  flush (self);
  app_saver_open_step (self->saver, self->progress->lesson->steps->pdata[index], afresh);
}

static void
on_step_chosen (AppLessonPane *self, GtkListBoxRow *row)
{
  gtk_menu_button_popdown (self->overview_button);
  go_to (self, gtk_list_box_row_get_index (row), false);
}

static void
go_on (AppLessonPane *self)
{
  g_autofree char *following = next_lesson (self->progress->lesson);

  if (self->progress->step + 1 < (int) self->progress->lesson->steps->len)
    go_to (self, self->progress->step + 1, false);
  else if (following != NULL)
    app_saver_open (self->saver, SOURCE_LESSON, following);
  else
    app_saver_close_document (self->saver);
}

static void
on_reset_answered (void *pane, const char *id, G_GNUC_UNUSED AdwMessageDialog *dialog)
{
  AppLessonPane *self = pane;
  g_autoptr (GError) error = NULL;

  if (!g_str_equal (id, "reset") || self->progress == NULL)
    return;
  if (!lesson_progress_reset (self->progress, &error))
    app_session_notify (self->session, error->message);
  g_debug ("Progress reset");
  go_to (self, 0, true);
}

static void
activate (GtkWidget *pane, const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  static const Answer answers[] = { { "reset", N_ ("_Reset"), ADW_RESPONSE_DESTRUCTIVE }, { NULL } };
  AppLessonPane *self = APP_LESSON_PANE (pane);

  if (self->progress == NULL)
    return;
  if (g_str_equal (name, "lesson.back"))
    go_to (self, self->progress->step - 1, false);
  else if (g_str_equal (name, "lesson.next"))
    go_on (self);
  else if (g_str_equal (name, "lesson.restart-step"))
    go_to (self, self->progress->step, true);
  else if (g_str_equal (name, "lesson.hand-in"))
    lesson_pane_hand_in (self);
  else if (g_str_equal (name, "lesson.export"))
    lesson_pane_export (self);
  else
    dialog_ask (GTK_WINDOW (gtk_widget_get_root (pane)), _ ("Reset This Lesson?"),
                _ ("Your answers, settings and hints in this lesson will be forgotten. Other lessons keep theirs."),
                answers, on_reset_answered, self);
}

static void
open_lesson_action (G_GNUC_UNUSED GSimpleAction *action, GVariant *name, void *pane)
{
  flush (pane);
  app_saver_open (APP_LESSON_PANE (pane)->saver, SOURCE_LESSON, g_variant_get_string (name, NULL));
}

void
app_lesson_pane_attach (AppLessonPane *self, AppSession *session, AppSaver *saver, GActionMap *actions)
{
  static const GActionEntry entries[] = { { "open-lesson", open_lesson_action, "s" } };

  self->session = session;
  self->saver = saver;
  g_action_map_add_action_entries (actions, entries, G_N_ELEMENTS (entries), self);
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "settling", G_CALLBACK (flush), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (app_task_card_update), self->task, G_CONNECT_SWAPPED);
}

static void
app_lesson_pane_finalize (GObject *object)
{
  AppLessonPane *self = APP_LESSON_PANE (object);

  g_clear_handle_id (&self->save_timer, g_source_remove);
  g_clear_pointer (&self->progress, lesson_progress_free);
  G_OBJECT_CLASS (app_lesson_pane_parent_class)->finalize (object);
}

static void
app_lesson_pane_class_init (AppLessonPaneClass *class)
{
  static const char *const actions[] = { "lesson.back",    "lesson.next",   "lesson.restart-step",
                                         "lesson.hand-in", "lesson.export", "lesson.reset" };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_lesson_pane_finalize;
  g_type_ensure (APP_TYPE_TASK_CARD);
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i], NULL, activate);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("lesson-pane.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, lesson_title);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, step_title);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, tally);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, overview_button);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, menu_button);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, overview);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, text);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, buttons);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, scroller);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, next_button);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, task);
  gtk_widget_class_bind_template_child (widget_class, AppLessonPane, hand_in_button);
  gtk_widget_class_bind_template_callback (widget_class, on_overview_shown);
  gtk_widget_class_bind_template_callback (widget_class, on_step_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_progressed);
  gtk_widget_class_bind_template_callback (widget_class, on_grown);
}

static void
app_lesson_pane_init (AppLessonPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  menus_offer (self->menu_button, "lesson");
  g_signal_connect_object (gtk_scrolled_window_get_vadjustment (self->scroller), "changed", G_CALLBACK (follow_end),
                           self, G_CONNECT_SWAPPED);
}
