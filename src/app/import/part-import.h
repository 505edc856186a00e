/* The import dialog for a capture part of the open schematic. */
#pragma once

#include "app/session/session.h"

#include <gtk/gtk.h>

/* The selected capture part, or else the first one with a file; NULL for none. */
const DocPart *part_import_find (const Editor *editor);

/* What the user accepts becomes the part's parameters, in one edit, with `file` unless that is NULL. */
void part_import_open (GtkWindow *parent, AppSession *session, const DocPart *part, const char *file);
