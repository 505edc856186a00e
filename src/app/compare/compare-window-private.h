/* What the compare window's files share. */
#pragma once

#include "app/compare/compare-job.h"
#include "app/compare/compare-window.h"
#include "app/waves/wave-view.h"

#define APP_TYPE_COMPARE_WINDOW (app_compare_window_get_type ())
G_DECLARE_FINAL_TYPE (AppCompareWindow, app_compare_window, APP, COMPARE_WINDOW, AdwWindow)

struct _AppCompareWindow {
  AdwWindow parent;
  GtkLabel *a_title, *b_title;
  GtkDropDown *kind, *corner;
  GtkWidget *a_button, *a_options, *b_options;
  GtkEditable *entries[N_COMPARE_SETTINGS];
  GtkLabel *setting_error;
  GtkListBox *signal_list;

  GtkStack *pages;
  AdwStatusPage *status;
  GtkWidget *busy;
  GtkLabel *headline, *details, *position;
  AppWaveView *waves;
  GtkWidget *difference_pane, *difference_list;
  GtkSingleSelection *selection;

  GSimpleActionGroup *actions;
  AppTimeline *timeline;
  AppSession *session;
  GPtrArray *parts; /* PartType, for each of `kind`'s choices after the first */
  CaptureCache *captures;

  Source sources[N_SIDES];
  char *settings[N_COMPARE_SETTINGS]; /* as the last job had them */
  GHashTable *mapping;                /* a name in A -> what the user chose for it */
  bool updating;                      /* the widgets' changes are not the user's */

  GCancellable *working;  /* NULL while idle */
  Comparison *comparison; /* may be NULL */
  bool sides_are_new;     /* since the comparison that is shown */
};

/* Gives up any job under way, and starts one for the present choices. */
void compare_window_start (AppCompareWindow *self);
/* The same, having taken away the results of other sides. */
void compare_window_start_afresh (AppCompareWindow *self);
void compare_window_cancel (AppCompareWindow *self);

/* The sides. The first makes one of what the session has open, and the second makes A what `kind` says. */
void compare_window_take_session (AppCompareWindow *self);
void compare_window_take_kind (AppCompareWindow *self);
void compare_window_choose_side (AppCompareWindow *self, int side);
void compare_window_ask_options (AppCompareWindow *self, int side);
void compare_window_swap_sides (AppCompareWindow *self);
void compare_window_reload (AppCompareWindow *self);

/* These two follow the window's comparison, which may be NULL. */
void compare_window_show_signals (AppCompareWindow *self);
void compare_window_show_results (AppCompareWindow *self);

/* To the next difference, or with -1 the one before. */
void compare_window_step (AppCompareWindow *self, int direction);
void compare_window_show_first_of (AppCompareWindow *self, guint signal);

void compare_window_results_init (AppCompareWindow *self);
void compare_window_signals_init (AppCompareWindow *self);
