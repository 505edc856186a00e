/* Saving the sectors that a window shows as an image, with its table of states. */
#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* Whether there are sectors with addresses, and no more are on their way. */
bool image_saver_is_ready (AppSession *session);

/* Asks for a file, and says how it went. */
void image_saver_start (GtkWindow *window, AppSession *session);
