/* Writes traces as a sigrok session (.sr), which has one sample rate, two logic levels, and starts at time 0. */
#pragma once

#include "capture/export.h"

#include <stdio.h>

/* Settles the sample rate, and warns of all that the file will not keep. */
bool sigrok_prepare (Export *content, GPtrArray *warnings, GError **error);

/* A FileWriter that takes a prepared Export. */
bool sigrok_write (FILE *stream, const void *data, GError **error);
