/* A lesson's text as widgets. It is never taken for markup. */
#pragma once

#include "lab/lesson/lesson.h"

#include <gtk/gtk.h>

/* A paragraph, or an item of a list. `lead` comes first, in bold, and may be NULL. */
GtkWidget *prose_label_new (const char *lead, const char *text);

/* One that wraps, with the text as it is. */
GtkWidget *plain_label_new (const char *text, const char *style);
