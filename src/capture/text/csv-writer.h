/* Writes comma-separated values (RFC 4180): a column of whole picoseconds, and one for each signal. */
#pragma once

#include "capture/export.h"

#include <stdio.h>

/* A FileWriter whose data is an Export. */
bool csv_write (FILE *stream, const void *data, GError **error);
