/* Translation: include this for _() and N_(). */
#pragma once

#include "config.h"

#include <glib/gi18n.h>

/* Call first in main(). Numbers keep the C locale, so that files and JSON never get a decimal comma. */
void i18n_init (void);

/* Words from a file in data/, which po/shipped-text.py collects, in the user's language. Never for a user's file.
 */
const char *i18n_shipped (const char *text);
