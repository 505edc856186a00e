/* A lesson's task: its checks as each run leaves them, its question, and its hints.
 *
 * Signals:
 *   progressed  the step's record has changed
 *   grown       there is something new to read at its end */
#pragma once

#include "app/session/session.h"
#include "lab/lesson/progress.h"

#include <adwaita.h>

#define APP_TYPE_TASK_CARD (app_task_card_get_type ())
G_DECLARE_FINAL_TYPE (AppTaskCard, app_task_card, APP, TASK_CARD, AdwBin)

/* Shows the present step's task, or hides if there is none. `progress` is borrowed until the next call, and may be
 * NULL. */
void app_task_card_show (AppTaskCard *self, AppSession *session, LessonProgress *progress);

/* Judges the session's run, if it is a new one. */
void app_task_card_update (AppTaskCard *self);
