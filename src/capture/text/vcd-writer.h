/* Writes a value change dump (IEEE 1364, clause 18) with a time scale of 1 ps. */
#pragma once

#include "capture/export.h"

#include <stdio.h>

/* A FileWriter whose data is an Export. */
bool vcd_write (FILE *stream, const void *data, GError **error);
