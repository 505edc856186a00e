#include "app/waves/find-bar.h"

#include "app/application.h"
#include "app/keys.h"
#include "app/labels.h"
#include "app/worker.h"
#include "base/i18n.h"

enum { TIME_DIGITS = 9, WIDTH_DIGITS = 4 };

struct _AppFindBar {
  AdwBin parent;
  GtkDropDown *kinds; /* in the order of QueryKind */
  GtkWidget *entry, *next_button;
  GtkLabel *row_name, *status;
  GtkToggleButton *pauses;

  AppSession *session;
  GCancellable *searching;
};

typedef struct {
  Query *query;
  SimTime start; /* TIME_NEVER without a cursor */
  bool forwards;
  bool found, wrapped;
  Match match;
} Search;

static guint opened_signal, closed_signal;

G_DEFINE_FINAL_TYPE (AppFindBar, app_find_bar, ADW_TYPE_BIN)

static QueryKind
chosen_kind (AppFindBar *self)
{
  return (QueryKind) gtk_drop_down_get_selected (self->kinds);
}

static void
show_status (AppFindBar *self, const char *text, bool is_error)
{
  gtk_label_set_text (self->status, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->status), text);
  gtk_widget_set_css_classes (GTK_WIDGET (self->status),
                              (const char *[]){ is_error ? "error" : "dim-label", NULL });
  if (*text != '\0')
    g_debug ("Find says: %s", text);
}

static Question *
read_question (AppFindBar *self)
{
  static const int bases[] = { [RADIX_HEX] = 16,   [RADIX_DECIMAL] = 10, [RADIX_SIGNED] = 10,
                               [RADIX_BINARY] = 2, [RADIX_OCTAL] = 8,    [RADIX_TEXT] = QUERY_BASE_CHARACTER };
  const WaveRow *row = app_timeline_row (app_session_timeline (self->session));

  return question_new (chosen_kind (self), row != NULL ? row->signals : NULL,
                       gtk_editable_get_text (GTK_EDITABLE (self->entry)),
                       row != NULL ? bases[row->look.radix] : 16);
}

static Query *
understand (AppFindBar *self, const Question *question)
{
  g_autoptr (GError) error = NULL;
  Query *query = query_new (question, app_session_results (self->session)->recording, &error);

  show_status (self, query != NULL ? "" : error->message, query == NULL);
  return query;
}

/* Searching. */

static void
search_free (void *data)
{
  query_free (((Search *) data)->query);
  g_free (data);
}

static void
search_in_worker (GTask *task, G_GNUC_UNUSED void *bar, void *data, GCancellable *cancellable)
{
  Search *self = data;
  bool (*find) (const Query *, SimTime, GCancellable *, Match *) = self->forwards ? find_next : find_previous;

  self->found = self->start != TIME_NEVER && find (self->query, self->start, cancellable, &self->match);
  self->wrapped = !self->found && self->start != TIME_NEVER;
  self->found = self->found || find (self->query, self->forwards ? -1 : TIME_NEVER, cancellable, &self->match);
  g_task_return_boolean (task, TRUE);
}

static char *
describe_match (const Search *search)
{
  const Match *match = &search->match;
  g_autofree char *time = quantity_format_time (match->from, TIME_DIGITS);
  g_autofree char *width = quantity_format_time (match->to - match->from, WIDTH_DIGITS);
  g_autofree char *place = match->to > match->from ? g_strdup_printf (_ ("At %s, for %s"), time, width)
                                                   : g_strdup_printf (_ ("At %s"), time);

  if (!search->wrapped)
    return g_steal_pointer (&place);
  return g_strdup_printf (search->forwards ? _ ("%s, from the start again") : _ ("%s, from the end again"), place);
}

static void
on_searched (GObject *bar, GAsyncResult *result, G_GNUC_UNUSED void *data)
{
  AppFindBar *self = APP_FIND_BAR (bar);
  const Search *search = g_task_get_task_data (G_TASK (result));
  const Match *match = &search->match;

  if (g_task_get_cancellable (G_TASK (result)) != self->searching)
    return;
  g_clear_object (&self->searching);
  if (!search->found) {
    show_status (self, _ ("Not found in this run"), true);
    return;
  }

  g_autofree char *text = describe_match (search);
  bool is_instant = match->from == match->to;
  app_timeline_seek (app_session_timeline (self->session),
                     &(Sight){ match->from, match->to, match->signal != NULL ? match->signal->name : NULL,
                               .measures = !is_instant, .keeps_zoom = search->query->kind <= QUERY_FALL });
  show_status (self, text, false);
}

static void
stop_searching (AppFindBar *self)
{
  worker_cancel (&self->searching);
  show_status (self, "", false);
}

static void
search (AppFindBar *self, bool forwards)
{
  g_autoptr (Question) question = read_question (self);

  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  stop_searching (self);

  Search job = { understand (self, question), app_timeline_first_cursor (app_session_timeline (self->session)),
                 forwards };
  if (job.query == NULL)
    return;
  self->searching = g_cancellable_new ();
  show_status (self, _ ("Searching…"), false);

  GTask *task = g_task_new (self, self->searching, on_searched, NULL);
  g_task_set_task_data (task, g_memdup2 (&job, sizeof job), search_free);
  worker_start (task, search_in_worker);
}

static void
search_forwards (AppFindBar *self)
{
  search (self, true);
}

static void
search_backwards (AppFindBar *self)
{
  search (self, false);
}

/* The controls. */

/* The condition is what was asked when the button went down, so that it does not follow the selected row. */
static void
on_pauses_toggled (AppFindBar *self)
{
  g_autoptr (Question) question = gtk_toggle_button_get_active (self->pauses) ? read_question (self) : NULL;
  g_autoptr (Query) query = question != NULL ? understand (self, question) : NULL;

  app_session_set_pause_condition (self->session, query != NULL ? question : NULL);
  if (query != NULL)
    show_status (self, _ ("Runs will pause at each of these"), false);
  else
    gtk_toggle_button_set_active (self->pauses, FALSE);
}

static void
on_question_changed (AppFindBar *self)
{
  gtk_toggle_button_set_active (self->pauses, FALSE);
  stop_searching (self);
}

static void
show_row (AppFindBar *self)
{
  const WaveRow *row = self->session != NULL ? app_timeline_row (app_session_timeline (self->session)) : NULL;
  g_autofree char *text =
    row != NULL ? g_strdup_printf (_ ("in %s"), row->name) : g_strdup (_ ("in the selected row"));

  label_show (self->row_name, query_kind_takes_signals (chosen_kind (self)) ? text : NULL);
}

static void
on_kind_changed (AppFindBar *self)
{
  static const char *const examples[QUERY_PROBLEM + 1] = {
    [QUERY_PATTERN] = N_ ("RGATE=1 U1.phase-error>20ns"),
    [QUERY_VALUE] = N_ ("As the row shows it"),
    [QUERY_BYTES] = N_ ("A1 FE"),
    [QUERY_TEXT] = N_ ("Text in a sector"),
    [QUERY_NARROWER] = N_ ("30 ns, or high 30 ns"),
    [QUERY_WIDER] = N_ ("2 µs, or low 2 µs"),
  };
  const char *example = examples[chosen_kind (self)];

  gtk_widget_set_visible (self->entry, example != NULL);
  gtk_entry_set_placeholder_text (GTK_ENTRY (self->entry), example != NULL ? _ (example) : NULL);
  show_row (self);
  on_question_changed (self);
}

static void
focus_question (AppFindBar *self)
{
  gtk_widget_grab_focus (gtk_widget_get_visible (self->entry) ? self->entry : self->next_button);
}

static void
open_bar (AppFindBar *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  g_signal_emit (self, opened_signal, 0);
  focus_question (self);
  g_debug ("Find is open");
}

/* A condition that could no longer be seen would make runs pause for no visible reason. */
static void
close_bar (AppFindBar *self)
{
  on_question_changed (self);
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}

static void
activate_close (GtkWidget *bar, G_GNUC_UNUSED const char *name, G_GNUC_UNUSED GVariant *parameter)
{
  close_bar (APP_FIND_BAR (bar));
  g_signal_emit (bar, closed_signal, 0);
}

static void
activate_step_kind (GtkWidget *bar, G_GNUC_UNUSED const char *name, GVariant *step)
{
  AppFindBar *self = APP_FIND_BAR (bar);
  int n_kinds = QUERY_PROBLEM + 1;

  gtk_drop_down_set_selected (
    self->kinds, (guint) (((int) chosen_kind (self) + g_variant_get_int32 (step) + n_kinds) % n_kinds));
  focus_question (self);
}

static void
add_action (AppFindBar *self, GActionMap *actions, const char *name, void (*handler) (AppFindBar *))
{
  g_autoptr (GSimpleAction) action = g_simple_action_new (name, NULL);

  g_signal_connect_object (action, "activate", G_CALLBACK (handler), self, G_CONNECT_SWAPPED);
  g_action_map_add_action (actions, G_ACTION (action));
}

static void
on_replaced (AppFindBar *self)
{
  close_bar (self);
  gtk_widget_set_visible (GTK_WIDGET (self->pauses), app_session_editor (self->session) != NULL);
}

void
app_find_bar_attach (AppFindBar *self, AppSession *session, GActionMap *actions)
{
  self->session = session;
  add_action (self, actions, "find", open_bar);
  add_action (self, actions, "find-next", search_forwards);
  add_action (self, actions, "find-previous", search_backwards);
  g_signal_connect_object (session, "replaced", G_CALLBACK (on_replaced), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "run-started", G_CALLBACK (stop_searching), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (app_session_timeline (session), "rows-changed", G_CALLBACK (show_row), self,
                           G_CONNECT_SWAPPED);
  on_kind_changed (self);
}

/* A search keeps the bar alive, so dispose would come too late to end it. */
static void
app_find_bar_unroot (GtkWidget *widget)
{
  worker_cancel (&APP_FIND_BAR (widget)->searching);
  GTK_WIDGET_CLASS (app_find_bar_parent_class)->unroot (widget);
}

static void
app_find_bar_class_init (AppFindBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->unroot = app_find_bar_unroot;
  opened_signal =
    g_signal_new ("opened", APP_TYPE_FIND_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  closed_signal =
    g_signal_new ("closed", APP_TYPE_FIND_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_install_action (widget_class, "find.close", NULL, activate_close);
  gtk_widget_class_install_action (widget_class, "find.step-kind", "i", activate_step_kind);
  gtk_widget_class_set_template_from_resource (widget_class, UI_RESOURCE ("find-bar.ui"));
  gtk_widget_class_bind_template_child (widget_class, AppFindBar, kinds);
  gtk_widget_class_bind_template_child (widget_class, AppFindBar, entry);
  gtk_widget_class_bind_template_child (widget_class, AppFindBar, next_button);
  gtk_widget_class_bind_template_child (widget_class, AppFindBar, row_name);
  gtk_widget_class_bind_template_child (widget_class, AppFindBar, status);
  gtk_widget_class_bind_template_child (widget_class, AppFindBar, pauses);
  gtk_widget_class_bind_template_callback (widget_class, on_kind_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_question_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_pauses_toggled);
  gtk_widget_class_bind_template_callback (widget_class, search_forwards);
}

static void
app_find_bar_init (AppFindBar *self)
{
  static const Key keys[] = {
    { "Escape", "find.close" },
    { "<Shift>Return|<Shift>KP_Enter", "win.find-previous" },
    { "<Alt>Down", "find.step-kind", "1" },
    { "<Alt>Up", "find.step-kind", "-1" },
    { NULL },
  };

  gtk_widget_init_template (GTK_WIDGET (self));
  keys_add (GTK_WIDGET (self), GTK_SHORTCUT_SCOPE_LOCAL, keys);
}
