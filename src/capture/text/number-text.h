/* Numbers as text, for exports that write millions of them: several times as fast as printf. */
#pragma once

#include <glib.h>

enum { NUMBER_TEXT_ROOM = 24 };

/* Each needs NUMBER_TEXT_ROOM bytes at `out`, adds no NUL, and returns the end of what it wrote. */
char *number_text_integer (char *out, guint64 number);

/* With enough digits to read back as the same float. */
char *number_text_float (char *out, float number);
