/* The bytes that the user types. */
#include "base/i18n.h"
#include "base/names.h"
#include "lab/workbench/workbench.h"

#include <string.h>

static bool
is_separator (const char *at)
{
  return g_unichar_isspace (g_utf8_get_char (at)) || *at == ',';
}

static bool
parse_word (const char *text, const char **at, GByteArray *bytes, GError **error)
{
  const char *word = *at, *digits = g_ascii_strncasecmp (word, "0x", 2) == 0 ? word + 2 : word, *end = digits;

  while (g_ascii_isxdigit (*end))
    end++;
  if (*end != '\0' && !is_separator (end)) {
    g_autofree char *letter = g_utf8_substring (end, 0, 1), *shown = names_excerpt (letter);
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s”, character %ld, is no hex digit. Use 0 to 9 and A to F."), shown,
                 g_utf8_pointer_to_offset (text, end) + 1);
  }
  if (end == digits || (end - digits) % 2 != 0) {
    g_autofree char *whole = g_strndup (word, (size_t) (end - word)), *shown = names_excerpt (whole);
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“%s”, at character %ld, is not whole bytes. Give each byte two digits, as in 0A."), shown,
                 g_utf8_pointer_to_offset (text, word) + 1);
  }
  for (; digits < end; digits += 2) {
    guint8 byte = (guint8) (g_ascii_xdigit_value (digits[0]) * 16 + g_ascii_xdigit_value (digits[1]));
    g_byte_array_append (bytes, &byte, 1);
  }
  *at = end;
  return true;
}

static bool
parse_hex (const char *text, GByteArray *bytes, GError **error)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  for (const char *at = valid; *at != '\0';)
    if (is_separator (at))
      at = g_utf8_next_char (at);
    else if (!parse_word (valid, &at, bytes, error))
      return false;
  return true;
}

static bool
check_length (guint length, GError **error)
{
  if (length == 0)
    return FAIL (error, ERROR_EMPTY, _ ("There is nothing to encode. Type at least one byte."));
  return length <= WORKBENCH_MOST_BYTES
         || FAIL (error, ERROR_LIMIT, _ ("That is %u bytes. Shorten it to %d or fewer."), length,
                  WORKBENCH_MOST_BYTES);
}

GBytes *
workbench_parse (const char *text, bool is_hex, GError **error)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (!is_hex)
    g_byte_array_append (bytes, (const guint8 *) text, (guint) strlen (text));
  if ((is_hex && !parse_hex (text, bytes, error)) || !check_length (bytes->len, error))
    return NULL;
  return g_byte_array_free_to_bytes (g_steal_pointer (&bytes));
}

char *
workbench_format_hex (const guint8 *bytes, size_t length)
{
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < length; i++)
    g_string_append_printf (text, "%s%02X", i > 0 ? " " : "", bytes[i]);
  return g_string_free (text, FALSE);
}
