#include "parts/sources/bit-words.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

enum { MOST_BITS = 1 << 24 };

static bool
append_word (GByteArray *levels, const char *word)
{
  static const char letters[] = "01zx";
  bool is_hex = g_str_has_prefix (word, "0x") && word[2] != '\0';

  for (const char *c = is_hex ? word + 2 : word; *c != '\0'; c++) {
    if (is_hex ? !g_ascii_isxdigit (*c) : strchr (letters, *c) == NULL)
      return false;
    for (int bit = is_hex ? 3 : 0; bit >= 0; bit--) {
      guint8 level = (guint8) (is_hex ? g_ascii_xdigit_value (*c) >> bit & 1 : strchr (letters, *c) - letters);
      g_byte_array_append (levels, &level, 1);
    }
  }
  return levels->len > 0;
}

static bool
append_repeated (GByteArray *levels, GArray *ends, const char *text, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_auto (GStrv) halves = g_strsplit (lower, "*", 2);
  g_autoptr (GByteArray) word = g_byte_array_new ();
  guint64 count = 1;

  if (!append_word (word, halves[0])
      || (halves[1] != NULL && !g_ascii_string_to_unsigned (halves[1], 10, 1, MOST_BITS, &count, NULL))) {
    g_autofree char *shown = names_excerpt (text);
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a word of bits. Write it like 0110, 0xA1 or 0x00*12."),
                 shown);
  }
  if (levels->len + word->len * count > MOST_BITS)
    return FAIL (error, ERROR_LIMIT, _ ("The pattern is over the limit of %d bits. Shorten it and let it repeat."),
                 MOST_BITS);
  while (count-- > 0) {
    g_byte_array_append (levels, word->data, word->len);
    if (ends != NULL)
      g_array_append_val (ends, levels->len);
  }
  return true;
}

bool
bit_words_parse (const char *text, GByteArray *levels, GArray *ends, GError **error)
{
  g_auto (GStrv) words = g_strsplit_set (text, " ,\t\r\n", -1);

  for (char **word = words; *word != NULL; word++)
    if (**word != '\0' && !append_repeated (levels, ends, *word, error))
      return false;
  return levels->len > 0
         || FAIL (error, ERROR_BAD_VALUE, _ ("There is nothing to send. Give at least one word, such as 0xA1."));
}
