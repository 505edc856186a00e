/* Compares two runs or captures. */
#pragma once

#include "app/session/session.h"
#include "app/window.h"

/* What the session has open, if anything, is one side. */
void compare_window_open (AppWindow *parent, AppSession *session);
