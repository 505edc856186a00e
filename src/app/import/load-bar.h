/* Shows how far a slow opening has come, with a way to give it up. A quick one never shows it. */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_LOAD_BAR (app_load_bar_get_type ())
G_DECLARE_FINAL_TYPE (AppLoadBar, app_load_bar, APP, LOAD_BAR, AdwBin)

void app_load_bar_attach (AppLoadBar *self, AppSession *session);
