/* What lesson-pane.c shares with lesson-files.c. */
#pragma once

#include "app/lesson/lesson-pane.h"
#include "app/lesson/task-card.h"

struct _AppLessonPane {
  AdwBin parent;
  GtkLabel *lesson_title, *step_title, *tally;
  GtkMenuButton *overview_button, *menu_button;
  GtkListBox *overview;
  GtkBox *text, *buttons;
  GtkScrolledWindow *scroller;
  GtkButton *next_button;
  GtkWidget *hand_in_button;
  AppTaskCard *task;

  AppSession *session;
  AppSaver *saver;
  LessonProgress *progress; /* NULL while no lesson is open */
  guint save_timer;
  bool failure_told;
  gint64 follows_end_until; /* on the monotonic clock */
};

void lesson_pane_save (AppLessonPane *self);

/* Each asks where to write. */
void lesson_pane_hand_in (AppLessonPane *self);
void lesson_pane_export (AppLessonPane *self);
