#include "app/lesson/lesson-list.h"

#include "app/lesson/prose-label.h"
#include "base/i18n.h"
#include "lab/lesson/progress.h"

enum { MOST_COLUMNS = 5, SPACING = 12, CARD_WIDTH = 200 };

typedef struct {
  Lesson *lesson;
  GtkWidget *state, *bar;
} Card;

struct _AppLessonList {
  AdwBin parent;
  GArray *cards; /* empty until the list is first shown */
};

G_DEFINE_FINAL_TYPE (AppLessonList, app_lesson_list, ADW_TYPE_BIN)

static char *
describe (const LessonProgress *progress, guint n_solved, guint n_tasks)
{
  guint n_steps = progress->lesson->steps->len;

  if (n_solved == 0 && progress->step == 0)
    return g_strdup_printf (ngettext ("%u step", "%u steps", n_steps), n_steps);
  if (n_solved == n_tasks)
    return g_strdup (_ ("All tasks solved"));
  return g_strdup_printf (_ ("At step %d · %u of %u solved"), progress->step + 1, n_solved, n_tasks);
}

static void
show_progress (const Card *card)
{
  g_autoptr (LessonProgress) progress = lesson_progress_load (card->lesson);
  guint n_solved = lesson_progress_count_solved (progress), n_tasks = lesson_count_tasks (card->lesson);
  g_autofree char *state = describe (progress, n_solved, n_tasks);

  gtk_label_set_text (GTK_LABEL (card->state), state);
  gtk_widget_set_css_classes (card->state, (const char *[]){ n_solved == n_tasks ? "success" : "secondary", NULL });
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (card->bar), (double) n_solved / MAX (n_tasks, 1));
  g_debug ("Start page lists %s: %s", card->lesson->name, state);
}

static GtkWidget *
add_card (AppLessonList *self, Lesson *lesson, guint number)
{
  Card parts = { lesson_ref (lesson), plain_label_new ("", NULL), gtk_progress_bar_new () };
  g_autofree char *title = g_strdup_printf ("%u. %s", number, lesson->title);
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
  GtkWidget *heading = plain_label_new (title, "heading");
  GtkWidget *card =
    g_object_new (GTK_TYPE_BUTTON, "child", box, "tooltip-text", lesson->summary, "width-request", CARD_WIDTH,
                  "action-target", g_variant_new_string (lesson->name), "action-name", "win.open-lesson", NULL);

  g_object_set (heading, "vexpand", TRUE, "yalign", 0.0, NULL);
  gtk_box_append (GTK_BOX (box), heading);
  gtk_box_append (GTK_BOX (box), parts.state);
  gtk_box_append (GTK_BOX (box), parts.bar);
  gtk_widget_add_css_class (card, "card");
  gtk_widget_add_css_class (card, "lesson-card");
  g_array_append_val (self->cards, parts);
  return card;
}

static void
make_cards (AppLessonList *self)
{
  g_auto (GStrv) names = lessons_list ();
  GtkWidget *cards = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                                   "max-children-per-line", MOST_COLUMNS, "column-spacing", SPACING, "row-spacing",
                                   SPACING, "vexpand", FALSE, NULL);

  gtk_widget_add_css_class (cards, "examples");
  gtk_accessible_update_property (GTK_ACCESSIBLE (cards), GTK_ACCESSIBLE_PROPERTY_LABEL, _ ("Lessons"), -1);
  for (guint i = 0; names[i] != NULL; i++) {
    g_autoptr (Lesson) lesson = lesson_open_shipped (names[i], NULL);
    if (lesson == NULL)
      continue;

    GtkWidget *card = add_card (self, lesson, i + 1);
    gtk_flow_box_append (GTK_FLOW_BOX (cards), card);
    gtk_widget_set_focusable (gtk_widget_get_parent (card), FALSE);
  }
  adw_bin_set_child (ADW_BIN (self), cards);
}

static void
on_map (AppLessonList *self)
{
  if (self->cards->len == 0)
    make_cards (self);
  for (guint i = 0; i < self->cards->len; i++)
    show_progress (&g_array_index (self->cards, Card, i));
}

static void
card_clear (void *card)
{
  lesson_unref (((Card *) card)->lesson);
}

static void
app_lesson_list_finalize (GObject *object)
{
  g_array_unref (APP_LESSON_LIST (object)->cards);
  G_OBJECT_CLASS (app_lesson_list_parent_class)->finalize (object);
}

static void
app_lesson_list_class_init (AppLessonListClass *class)
{
  G_OBJECT_CLASS (class)->finalize = app_lesson_list_finalize;
}

static void
app_lesson_list_init (AppLessonList *self)
{
  self->cards = g_array_new (FALSE, FALSE, sizeof (Card));
  g_array_set_clear_func (self->cards, card_clear);
  g_signal_connect (self, "map", G_CALLBACK (on_map), NULL);
}
