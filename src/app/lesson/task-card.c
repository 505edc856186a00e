#include "app/lesson/task-card.h"

#include "app/application.h"
#include "app/labels.h"
#include "app/lesson/prose-label.h"
#include "base/i18n.h"
#include "lab/lesson/prose.h"
#include "lab/lesson/step.h"
#include "schematic/sliders.h"

struct _AppTaskCard {
  AdwBin parent;
  GtkLabel *heading, *notice, *reply;
  GtkBox *checks, *choices, *help;
  GtkWidget *question, *solved_icon;
  GtkEditable *entry;
  GtkButton *hint_button;

  AppSession *session;
  LessonProgress *progress; /* NULL unless the step is a task */
  const LessonStep *step;
  Run *run; /* the latest that was judged */
  Judgement *judgement;
  char *answer;     /* that was last given; may be NULL */
  bool is_unjudged; /* that answer */
};

static guint progressed_signal, grown_signal;

G_DEFINE_FINAL_TYPE (AppTaskCard, app_task_card, ADW_TYPE_BIN)

static TaskRecord *
record_of (AppTaskCard *self)
{
  return &self->progress->records[self->step->index];
}

/* `result` is NULL before the run has been judged. */
static void
add_check (AppTaskCard *self, const LessonLine *line, const CheckResult *result)
{
  g_autofree char *words = prose_of_line (LINE_CHECK, line->text);
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8), *texts = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  bool ok = result != NULL && result->ok;
  GtkWidget *icon =
    g_object_new (GTK_TYPE_IMAGE, "icon-name", ok ? "object-select-symbolic" : "window-close-symbolic", "valign",
                  GTK_ALIGN_START, "margin-top", 2, NULL);

  gtk_widget_add_css_class (icon, ok ? "success" : result != NULL ? "error" : "dim-label");
  gtk_accessible_update_property (GTK_ACCESSIBLE (icon), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  ok ? _ ("Met") : _ ("Not met"), -1);
  gtk_box_append (GTK_BOX (texts), prose_label_new (NULL, words));
  if (result != NULL) {
    g_autofree char *detail = g_utf8_make_valid (result->detail, -1);
    g_autofree char *text = g_strdup_printf (_ ("Measured: %s"), detail);
    GtkWidget *label = plain_label_new (text, "secondary");
    gtk_widget_add_css_class (label, "caption");
    gtk_box_append (GTK_BOX (texts), label);
  }
  gtk_box_append (GTK_BOX (row), icon);
  gtk_box_append (GTK_BOX (row), texts);
  gtk_box_append (self->checks, row);
}

static char *
describe_solution (AppTaskCard *self)
{
  const Document *document = editor_document (app_session_editor (self->session));
  g_autoptr (GPtrArray) sliders = sliders_list (document, NULL);
  GString *text = g_string_new (NULL);
  const LessonLine *line;

  for (guint i = 0; (line = step_line (self->step, LINE_SOLUTION, i)) != NULL; i++) {
    g_autofree char *value = NULL;
    g_autoptr (Knob) knob = step_parse_setting (line->text, document, &value, NULL);
    const char *name = knob != NULL ? knob->name : NULL;
    for (guint j = 0; knob != NULL && j < sliders->len; j++)
      if (g_str_equal (((const Knob *) sliders->pdata[j])->name, knob->name))
        name = ((const Knob *) sliders->pdata[j])->label;
    if (name != NULL)
      g_string_append_printf (text, _ ("Set “%s” to %s. "), name, value);
  }
  /* An answer may depend on those settings. */
  if (self->judgement != NULL && self->judgement->right_answer != NULL) {
    g_autofree char *answer = task_describe_answer (self->step, self->judgement->right_answer);
    g_string_append_printf (text, _ ("For the present run, the answer is “%s”."), answer);
  }
  return g_string_free (text, FALSE);
}

static void
show_help (AppTaskCard *self)
{
  const TaskRecord *record = record_of (self);
  int n_hints = (int) self->step->lines[LINE_HINT]->len;
  const LessonLine *line;

  box_empty (self->help);
  for (int i = 0; !record->solved && i < MIN (record->n_hints, n_hints); i++)
    gtk_box_append (self->help, prose_label_new (_ ("Hint:"), step_line (self->step, LINE_HINT, i)->text));
  if (record->saw_solution && !record->solved) {
    g_autofree char *solution = describe_solution (self);
    gtk_box_append (self->help, plain_label_new (solution, "heading"));
  }
  for (guint i = 0; record->solved && (line = step_line (self->step, LINE_EXPLAIN, i)) != NULL; i++)
    gtk_box_append (self->help, prose_label_new (NULL, line->text));
  box_show_if_filled (self->help);
  gtk_widget_set_visible (GTK_WIDGET (self->hint_button), !record->solved && !record->saw_solution);
  gtk_button_set_label (self->hint_button, record->n_hints >= n_hints ? _ ("Show the _Solution")
                                           : record->n_hints > 0      ? _ ("Another _Hint")
                                                                      : _ ("_Hint"));
}

static void
show_judgement (AppTaskCard *self)
{
  const Judgement *judgement = self->judgement;
  AnswerVerdict answer = judgement != NULL ? judgement->answer : ANSWER_MISSING;
  bool solved = record_of (self)->solved;
  const LessonLine *line;

  box_empty (self->checks);
  for (guint i = 0; (line = step_line (self->step, LINE_CHECK, i)) != NULL; i++)
    add_check (self, line, judgement != NULL && i < judgement->checks->len ? judgement->checks->pdata[i] : NULL);
  box_show_if_filled (self->checks);
  gtk_label_set_text (self->heading, !solved                                  ? _ ("Your Task")
                                     : judgement == NULL || judgement->solved ? _ ("Solved")
                                                                              : _ ("Solved Earlier"));
  gtk_widget_set_visible (self->solved_icon, solved);
  label_show (self->notice, judgement != NULL ? judgement->foul : NULL);
  label_show (self->reply, answer == ANSWER_UNREADABLE ? judgement->remark
                           : answer == ANSWER_WRONG    ? _ ("That is not what the run shows. Look again.")
                           : answer == ANSWER_RIGHT && !judgement->solved ? _ ("That is right so far.")
                                                                          : NULL);
  show_help (self);
}

static void
judge (AppTaskCard *self)
{
  const Document *document = editor_document (app_session_editor (self->session));
  StepRun run = step_run_of (self->step, document, self->run);
  TaskRecord *record = record_of (self);
  bool was_solved = record->solved;
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&self->judgement, judgement_free);
  self->judgement = task_judge (&run, self->answer, &error);
  if (self->judgement == NULL) {
    show_judgement (self);
    label_show (self->notice, error->message);
    return;
  }
  record->n_wrong_answers += self->is_unjudged && !was_solved && self->judgement->answer == ANSWER_WRONG;
  lesson_progress_note (self->progress, self->judgement, document, self->answer);
  show_judgement (self);
  if (self->is_unjudged || record->solved != was_solved)
    g_signal_emit (self, grown_signal, 0);
  self->is_unjudged = false;
  g_debug ("Task %s%s", self->judgement->solved ? "solved" : "not solved",
           self->judgement->foul != NULL ? ": foul" : "");
  g_signal_emit (self, progressed_signal, 0);
}

void
app_task_card_update (AppTaskCard *self)
{
  if (self->progress == NULL || app_session_contents (self->session) == NULL
      || app_session_contents (self->session)->step != self->step)
    return;

  Run *run = app_session_finished_run (self->session);
  const Results *results = app_session_results (self->session);
  if (run != NULL && run != self->run) {
    g_clear_pointer (&self->run, run_unref);
    self->run = run_ref (run);
    judge (self);
  } else if (run == NULL) {
    g_clear_pointer (&self->run, run_unref);
    if (results->stale || (results->outcome != OUTCOME_RUNNING && results->outcome != OUTCOME_FINISHED))
      label_show (self->notice, _ ("The task is judged when a run finishes. Press F5 to run."));
  }
}

static void
on_answered (AppTaskCard *self)
{
  GtkWidget *choice = gtk_widget_get_first_child (GTK_WIDGET (self->choices));
  guint index = 0;

  for (; choice != NULL && !gtk_check_button_get_active (GTK_CHECK_BUTTON (choice)); index++)
    choice = gtk_widget_get_next_sibling (choice);

  g_autofree char *before = self->answer;
  self->answer =
    choice != NULL ? task_choice (self->step, index) : g_strstrip (g_strdup (gtk_editable_get_text (self->entry)));
  self->is_unjudged |= g_strcmp0 (before, self->answer) != 0;
  if (self->run != NULL)
    judge (self);
  if (*self->answer == '\0')
    label_show (self->reply, _ ("Give an answer first."));
}

static void
on_hint (AppTaskCard *self)
{
  TaskRecord *record = record_of (self);

  if (record->n_hints < (int) self->step->lines[LINE_HINT]->len)
    record->n_hints++;
  else
    record->saw_solution = true;
  show_help (self);
  g_debug ("Showed %s", record->saw_solution ? "the solution" : "a hint");
  g_signal_emit (self, grown_signal, 0);
  g_signal_emit (self, progressed_signal, 0);
}

static void
show_question (AppTaskCard *self)
{
  bool has_choices = self->step->lines[LINE_CHOICE]->len > 0;
  const LessonLine *line;

  box_empty (self->choices);
  for (guint i = 0; (line = step_line (self->step, LINE_CHOICE, i)) != NULL; i++) {
    g_autofree char *label = task_label (line), *answer = task_choice (self->step, i);
    GtkWidget *text = plain_label_new (label, NULL);
    GtkWidget *choice = g_object_new (GTK_TYPE_CHECK_BUTTON, "child", text, "group",
                                      gtk_widget_get_first_child (GTK_WIDGET (self->choices)), "active",
                                      g_strcmp0 (answer, self->answer) == 0, NULL);
    gtk_widget_set_margin_start (text, 4);
    gtk_box_append (self->choices, choice);
  }
  box_show_if_filled (self->choices);
  gtk_editable_set_text (self->entry, self->answer != NULL && !has_choices ? self->answer : "");
  gtk_widget_set_visible (GTK_WIDGET (self->entry), !has_choices);
  gtk_widget_set_visible (self->question, has_choices || self->step->lines[LINE_ANSWER]->len > 0);
}

static void
forget (AppTaskCard *self)
{
  g_clear_pointer (&self->run, run_unref);
  g_clear_pointer (&self->judgement, judgement_free);
  g_clear_pointer (&self->answer, g_free);
  self->is_unjudged = false;
}

void
app_task_card_show (AppTaskCard *self, AppSession *session, LessonProgress *progress)
{
  forget (self);
  self->session = session;
  self->step = progress != NULL ? progress->lesson->steps->pdata[progress->step] : NULL;
  self->progress = self->step != NULL && step_is_task (self->step) ? progress : NULL;
  gtk_widget_set_visible (GTK_WIDGET (self), self->progress != NULL);
  if (self->progress == NULL)
    return;
  self->answer = g_strdup (record_of (self)->answer);
  show_question (self);
  show_judgement (self);
  if (gtk_widget_get_visible (self->question) && gtk_widget_get_visible (GTK_WIDGET (self->entry))
      && self->step->lines[LINE_CHECK]->len == 0)
    gtk_widget_grab_focus (GTK_WIDGET (self->entry));
}

static void
app_task_card_finalize (GObject *object)
{
  forget (APP_TASK_CARD (object));
  G_OBJECT_CLASS (app_task_card_parent_class)->finalize (object);
}

static void
app_task_card_class_init (AppTaskCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = app_task_card_finalize;
  progressed_signal =
    g_signal_new ("progressed", APP_TYPE_TASK_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  grown_signal = g_signal_new ("grown", APP_TYPE_TASK_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("lesson-task.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, heading);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, notice);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, reply);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, checks);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, choices);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, help);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, question);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, solved_icon);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, entry);
  gtk_widget_class_bind_template_child (widget_class, AppTaskCard, hint_button);
  gtk_widget_class_bind_template_callback (widget_class, on_answered);
  gtk_widget_class_bind_template_callback (widget_class, on_hint);
}

static void
app_task_card_init (AppTaskCard *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
