/* What the parts of the sweep window share. */
#pragma once

#include "app/sweep/sweep-form.h"
#include "app/sweep/sweep-view.h"
#include "app/sweep/sweep-window.h"

struct _AppSweepWindow {
  AdwWindow parent;
  AdwWindowTitle *title;
  GtkWidget *sidebar, *run_button, *cancel_button, *stale;
  GtkDropDown *stored, *chart, *measure;
  GtkCheckButton *log;
  GtkLabel *message;
  GtkProgressBar *progress;
  GtkStack *pages;
  AppSweepForm *form;
  AppSweepView *view;

  AppWindow *main_window;
  AppSession *session;
  GStrv stored_names; /* for each choice after the first */
  bool is_updating;

  Sweep *sweep;       /* that is shown; it and the next three are NULL until there is one */
  JsonObject *asked;  /* its stored form */
  Document *document; /* as it was swept */
  char *basis;        /* of that */
  bool is_foreign;    /* the main window has opened something else since */
  bool may_resume;    /* no worker that was left behind is still at it */
  GCancellable *work; /* NULL unless a sweep is being prepared or run */
  guint ticker, n_shown;
};

AppSweepWindow *sweep_window_new (AppWindow *main_window, AppSession *session);

/* For when the main window has opened something else. The results stay. */
void sweep_window_start_afresh (AppSweepWindow *self);

/* Fills the form from a stored sweep; NULL is the first. False, with the reason shown, if it cannot be read. */
bool sweep_window_load (AppSweepWindow *self, const char *name);

/* Shows what may now be done, and how far the work has come. */
void sweep_window_update (AppSweepWindow *self);

/* Takes the controls from the sweep's own choices. */
void sweep_window_show_sweep (AppSweepWindow *self);

/* NULL takes the message away. */
void sweep_window_tell (AppSweepWindow *self, const char *message, bool is_fault);

/* The form, with the chart's scale. */
JsonObject *sweep_window_ask (AppSweepWindow *self);

/* NULL while no schematic is open. */
const Document *sweep_window_document (AppSweepWindow *self);

/* Whether the open schematic, given a point's parameters, would run as that point did. */
bool sweep_window_is_current (AppSweepWindow *self);

void sweep_window_run (AppSweepWindow *self);
void sweep_window_cancel (AppSweepWindow *self);
void sweep_window_open_trial (AppSweepWindow *self, const SweepTrial *trial);
