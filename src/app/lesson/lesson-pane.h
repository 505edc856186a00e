/* The open lesson's step, beside its schematic. It is hidden while there is none. */
#pragma once

#include "app/saver.h"

#define APP_TYPE_LESSON_PANE (app_lesson_pane_get_type ())
G_DECLARE_FINAL_TYPE (AppLessonPane, app_lesson_pane, APP, LESSON_PANE, AdwBin)

/* Follows the session from now on, and adds the action "open-lesson". Call it after the document page has been
 * attached, so that a step has the last word on the focus. */
void app_lesson_pane_attach (AppLessonPane *self, AppSession *session, AppSaver *saver, GActionMap *actions);
