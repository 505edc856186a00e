/* Looks for edges, patterns, values, bytes, pulses and problems in the waveforms, and can make runs pause at them.
 *
 * Signals:
 *   opened  the waveforms should be in sight
 *   closed  the focus should go back to the waveforms */
#pragma once

#include "app/session/session.h"

#include <adwaita.h>

#define APP_TYPE_FIND_BAR (app_find_bar_get_type ())
G_DECLARE_FINAL_TYPE (AppFindBar, app_find_bar, APP, FIND_BAR, AdwBin)

/* Follows the session from now on, and adds the actions find, find-next and find-previous. */
void app_find_bar_attach (AppFindBar *self, AppSession *session, GActionMap *actions);
