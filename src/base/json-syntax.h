/* A strict pass over JSON text before json-glib sees it. json-glib takes the last of two equal keys, wraps large
 * integers, ignores trailing text and recurses without limit, all without a word. */
#pragma once

#include "base/error.h"

/* `text` is valid UTF-8 and ends with NUL. */
bool json_syntax_check (const char *text, GError **error);
