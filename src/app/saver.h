/* Saving, and the questions that stand between the user and lost work. Whatever would drop the open document goes
 * through here. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_SAVER (app_saver_get_type ())
G_DECLARE_FINAL_TYPE (AppSaver, app_saver, APP, SAVER, GObject)

/* The window and the session must outlive it. */
AppSaver *app_saver_new (GtkWindow *window, AppSession *session);

void app_saver_save (AppSaver *self);
void app_saver_save_as (AppSaver *self);

/* Each first offers to save any unsaved work. */
void app_saver_open (AppSaver *self, SourceKind kind, const char *name);
void app_saver_read (AppSaver *self, ReadRequest *request);                     /* which it takes over */
void app_saver_open_step (AppSaver *self, const LessonStep *step, bool afresh); /* of the lesson that is open */
void app_saver_close_document (AppSaver *self);
void app_saver_close_window (AppSaver *self);
