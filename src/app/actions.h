/* Small services for maps of GSimpleActions. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

/* In both, `map` is a GActionMap. */
void action_enable (void *map, const char *name, bool enabled);
void action_show_choice (void *map, const char *name, const char *choice);
