/* The header bar's buttons that run, pause, step and stop the simulation, and their actions. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_RUN_CONTROLS (app_run_controls_get_type ())
G_DECLARE_FINAL_TYPE (AppRunControls, app_run_controls, APP, RUN_CONTROLS, AdwBin)

/* Follows the session from now on. */
void app_run_controls_attach (AppRunControls *self, AppSession *session, GActionMap *actions);
