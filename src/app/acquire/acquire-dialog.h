/* Records a capture from a logic analyser. */
#pragma once

#include "app/session/session.h"
#include "app/window.h"

/* What was recorded opens in `parent`. */
void acquire_dialog_open (AppWindow *parent);
