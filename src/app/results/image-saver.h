/* Saving the sectors that a window shows as an image, with its table of states. */
#pragma once

#include "app/dialog.h"
#include "app/session/session.h"
#include "lab/image.h"

#define IMAGE_SUFFIXES "img", "ima", "dsk", "bin", "raw"

/* Whether there are sectors with addresses, and no more are on their way. */
bool image_saver_is_ready (AppSession *session);

/* Asks for a file, and says how it went. */
void image_saver_start (GtkWindow *window, AppSession *session);

/* Likewise for the bytes of one sector that failed its check, under a name that says so. */
void image_saver_start_unverified (GtkWindow *window, AppSession *session, const Sector *sector);

/* What was saved, and how much of it is not data. */
char *image_saver_describe (const char *path, ImageCount count);

/* The chooser asks only about the image itself. The handler gets the window, and "replace" for a yes. */
GtkWidget *image_saver_ask_about_table (GtkWindow *window, const char *table, AnswerHandler handler);
