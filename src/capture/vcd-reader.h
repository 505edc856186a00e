/* Reads a value change dump (IEEE 1364, clause 18). libsigrok's reader drops vectors, reals, x and z. */
#pragma once

#include "capture/import.h"
#include "capture/word-reader.h"

bool vcd_recognise (const char *head);

/* The errors name the line. */
bool vcd_read (Import *import, WordReader *words, GError **error);
