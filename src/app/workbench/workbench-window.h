/* The encoding workbench's window. */
#pragma once

#include "app/window.h"

/* Shows the parent's workbench, and makes it if there is none. Text that starts with “0x” is taken for hex, and ""
 * keeps what is there, or gives a short greeting. Patterns are sent to `parent` for as long as that is open. */
void workbench_window_open (AppWindow *parent, const char *text);
