/* The properties of whatever is selected on the sheet, to read and to change.
 *
 * Signals:
 *   probed  (name) the user wants one of a part's probes among the waveforms */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_INSPECTOR (app_inspector_get_type ())
G_DECLARE_FINAL_TYPE (AppInspector, app_inspector, APP, INSPECTOR, AdwBin)

/* Follows the session from now on. */
void app_inspector_attach (AppInspector *self, AppSession *session);

/* Goes to the field that is likeliest to be wanted. */
void app_inspector_focus (AppInspector *self);
