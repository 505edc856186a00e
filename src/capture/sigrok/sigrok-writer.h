/* Writes a sigrok session (.sr). */
#pragma once

#include "capture/export.h"

#include <stdio.h>

/* A FileWriter that takes an Export. */
bool sigrok_write (FILE *stream, const void *data, GError **error);
