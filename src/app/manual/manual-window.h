/* The manual's window: its contents, its search, and the way back. There is one at most. */
#pragma once

#include <adwaita.h>

/* `target` is a page with an optional anchor, as in a link. */
void app_manual_show (const char *target);
