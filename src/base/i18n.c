#include "base/i18n.h"

#include "base/places.h"

#include <locale.h>

void
i18n_init (void)
{
  g_autofree char *built = places_in_build ("po");

  setlocale (LC_ALL, "");
  /* In the bare C locale GLib would print µ and quotation marks as question marks. */
  if (g_str_equal (setlocale (LC_CTYPE, NULL), "C"))
    setlocale (LC_CTYPE, "C.UTF-8");
  setlocale (LC_NUMERIC, "C");
  bindtextdomain (GETTEXT_PACKAGE, built != NULL ? built : LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}

const char *
i18n_shipped (const char *text)
{
  return g_dpgettext2 (GETTEXT_PACKAGE, "shipped", text);
}
