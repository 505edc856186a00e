/* The kinds of capture file, and which reader each has. */
#pragma once

#include "capture/import.h"

/* Finds the kind of file from the options or from its content, and reads it. The stream can seek. */
bool formats_read (Import *import, FILE *stream, GError **error);
