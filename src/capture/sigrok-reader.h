/* Reads a sigrok session (.sr) through libsigrok, which is never initialised and so never looks for hardware. */
#pragma once

#include "capture/import.h"

#include <stdio.h>

/* True of any zip archive; reading it tells whether it is a session. */
bool sigrok_recognise (const char *head);

/* `stream` is the capture's file, already open. */
bool sigrok_read (Import *import, FILE *stream, GError **error);
