#include "base/error.h"

#include <string.h>

GQuark
platter_error_quark (void)
{
  return g_quark_from_static_string ("platter-error");
}

void
error_add_place (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *place = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_prefix_error (error, "%s: ", place);
}

const char *
error_without_place (const char *message, const char *place)
{
  g_autofree char *prefix = g_strconcat (place, ": ", NULL);

  return g_str_has_prefix (message, prefix) ? message + strlen (prefix) : message;
}
