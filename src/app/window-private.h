/* What the parts of the window share. */
#pragma once

#include "app/document-page.h"
#include "app/file-bars.h"
#include "app/import/load-bar.h"
#include "app/run-controls.h"
#include "app/saver.h"
#include "app/session/draft-keeper.h"
#include "app/window.h"

struct _AppWindow {
  AdwApplicationWindow parent;
  AdwWindowTitle *title;
  GtkWidget *back_button, *save_button, *edit_tools, *view_tools;
  AppRunControls *run_controls;
  GtkProgressBar *progress;
  GtkMenuButton *menu_button;
  AppFileBars *bars;
  AppLoadBar *load_bar;
  AdwToastOverlay *toasts;
  AdwToast *toast; /* the one that shows, if any */
  GtkStack *pages;
  GtkWidget *start_page;
  AppDocumentPage *document_page;
  AppSession *session;
  AppSaver *saver;
  DraftKeeper *draft_keeper;
};

/* The actions that open, save, export and close, and dropping a file. */
void window_add_file_actions (AppWindow *self);

/* Those that choose how a capture is read, retry it and save what was read. They need the session. */
void window_add_reading_actions (AppWindow *self);
