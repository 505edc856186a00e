/* Bits as the sources take them: words of 0, 1, z and x, or hexadecimal such as 0xA1, each with an optional *N. */
#pragma once

#include "base/error.h"

/* Adds a Level for each bit, and to `ends`, if it is given, the count of bits so far (a guint) after each word. */
bool bit_words_parse (const char *text, GByteArray *levels, GArray *ends, GError **error);
