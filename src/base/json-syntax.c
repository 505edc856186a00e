#include "base/json-syntax.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

enum { DEEPEST = 64, MOST_INTEGER_DIGITS = 18, FEW_KEYS = 16 };

enum { UNIT_ESCAPE_LENGTH = 6, FIRST_HALF = 0xd800, SECOND_HALF = 0xdc00, SURROGATES_IN_HALF = 0x400 };

typedef struct {
  const char *text;
  const char *at;
  GError **error;
} Scanner;

static bool scan_value (Scanner *scanner, int depth);

static bool
fail_here (const Scanner *scanner)
{
  int line = 1;
  const char *line_start = scanner->text;

  for (const char *c = scanner->text; c < scanner->at; c++)
    if (*c == '\n' || (*c == '\r' && c[1] != '\n')) {
      line++;
      line_start = c + 1;
    }
  return FAIL_IN (scanner->error, _ ("line %d, column %ld"), line,
                  g_utf8_pointer_to_offset (line_start, scanner->at) + 1);
}

static bool
fail_expecting (const Scanner *scanner, const char *wanted)
{
  g_autofree char *found = names_excerpt (scanner->at);

  if (*scanner->at == '\0')
    g_set_error (
      scanner->error, PLATTER_ERROR, ERROR_DAMAGED,
      _ ("The file ends where %s should follow, so it is cut short. Restore it from a copy, or complete it."),
      wanted);
  else
    g_set_error (scanner->error, PLATTER_ERROR, ERROR_DAMAGED,
                 _ ("Expected %s before “%s”. Correct the JSON there."), wanted, g_strchomp (found));
  return fail_here (scanner);
}

static char
peek (Scanner *scanner)
{
  while (*scanner->at == ' ' || *scanner->at == '\n' || *scanner->at == '\r' || *scanner->at == '\t')
    scanner->at++;
  return *scanner->at;
}

static bool
take (Scanner *scanner, char wanted)
{
  if (peek (scanner) != wanted)
    return false;
  scanner->at++;
  return true;
}

/* Of a \u escape, or -1. */
static int
code_unit_at (const char *text)
{
  int unit = 0;

  if (text[0] != '\\' || text[1] != 'u')
    return -1;
  for (const char *digit = text + 2; digit < text + UNIT_ESCAPE_LENGTH; digit++) {
    if (!g_ascii_isxdigit (*digit))
      return -1;
    unit = unit << 4 | g_ascii_xdigit_value (*digit);
  }
  return unit;
}

static bool
is_half (int unit, int half)
{
  return unit >= half && unit < half + SURROGATES_IN_HALF;
}

/* JSON-GLib would make half a surrogate pair into text that is not UTF-8, and end the text at a NUL. */
static bool
scan_escape (Scanner *scanner)
{
  int unit = code_unit_at (scanner->at);

  if (unit < 0) {
    if (*++scanner->at == '\0' || strchr ("\"\\/bfnrt", *scanner->at) == NULL)
      return fail_expecting (scanner, _ ("a second backslash"));
    scanner->at++;
  } else if (is_half (unit, FIRST_HALF) && is_half (code_unit_at (scanner->at + UNIT_ESCAPE_LENGTH), SECOND_HALF)) {
    scanner->at += 2 * UNIT_ESCAPE_LENGTH;
  } else if (unit == 0 || is_half (unit, FIRST_HALF) || is_half (unit, SECOND_HALF)) {
    g_set_error (scanner->error, PLATTER_ERROR, ERROR_DAMAGED, _ ("“%.6s” is not a character. Remove it."),
                 scanner->at);
    return fail_here (scanner);
  } else {
    scanner->at += UNIT_ESCAPE_LENGTH;
  }
  return true;
}

static bool
scan_string (Scanner *scanner)
{
  if (!take (scanner, '"'))
    return fail_expecting (scanner, _ ("text in straight double quotes"));
  while (*scanner->at != '"') {
    if ((guchar) *scanner->at < ' ' && *scanner->at != '\t')
      return fail_expecting (scanner, _ ("a closing quote"));
    if (*scanner->at != '\\')
      scanner->at++;
    else if (!scan_escape (scanner))
      return false;
  }
  scanner->at++;
  return true;
}

static size_t
skip_digits (Scanner *scanner)
{
  size_t count = strspn (scanner->at, "0123456789");
  scanner->at += count;
  return count;
}

static bool
scan_number (Scanner *scanner)
{
  const char *start = scanner->at;

  scanner->at += *scanner->at == '-';
  bool padded = scanner->at[0] == '0' && g_ascii_isdigit (scanner->at[1]);
  size_t digits = skip_digits (scanner);
  bool ok = digits > 0 && digits <= MOST_INTEGER_DIGITS && !padded;
  if (*scanner->at == '.') {
    scanner->at++;
    ok &= skip_digits (scanner) > 0;
  }
  if (*scanner->at == 'e' || *scanner->at == 'E') {
    scanner->at += scanner->at[1] == '-' || scanner->at[1] == '+' ? 2 : 1;
    digits = skip_digits (scanner);
    ok &= digits > 0 && digits <= 2;
  }
  if (ok && !g_ascii_isalpha (*scanner->at))
    return true;
  scanner->at = start;
  return fail_expecting (scanner, _ ("a plain number, or text in straight double quotes,"));
}

/* The keys of one object. Most have few, and comparing those in place is much faster than a table. */
typedef struct {
  const char *few[FEW_KEYS];
  size_t n_few;
  GHashTable *rest;
} KeySet;

/* `key` runs from its opening to its closing quote. */
static bool
key_is_new (KeySet *set, const char *key, size_t length)
{
  for (size_t i = 0; i < set->n_few; i++)
    if (strncmp (set->few[i], key, length) == 0)
      return false;
  if (set->n_few < FEW_KEYS) {
    set->few[set->n_few++] = key;
    return true;
  }
  if (set->rest == NULL)
    set->rest = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  return g_hash_table_add (set->rest, g_strndup (key, length));
}

static bool
scan_member (Scanner *scanner, KeySet *keys, int depth)
{
  peek (scanner);
  const char *key = scanner->at;
  if (!scan_string (scanner))
    return false;
  if (!key_is_new (keys, key, scanner->at - key)) {
    g_autofree char *name = g_strndup (key + 1, scanner->at - key - 2);
    g_set_error (scanner->error, PLATTER_ERROR, ERROR_DAMAGED, _ ("“%s” is given twice. Keep only one."), name);
    scanner->at = key;
    return fail_here (scanner);
  }
  return take (scanner, ':') ? scan_value (scanner, depth) : fail_expecting (scanner, _ ("a colon"));
}

static bool
scan_container (Scanner *scanner, int depth)
{
  bool is_object = *scanner->at++ == '{';
  char closer = is_object ? '}' : ']';
  KeySet keys = { .n_few = 0 };
  bool ok;

  if (depth > DEEPEST) {
    g_set_error (scanner->error, PLATTER_ERROR, ERROR_LIMIT,
                 _ ("The nesting is over the limit of %d levels. Check that it is the right file."), DEEPEST);
    return fail_here (scanner);
  }
  if (take (scanner, closer))
    return true;
  do
    ok = is_object ? scan_member (scanner, &keys, depth) : scan_value (scanner, depth);
  while (ok && take (scanner, ','));
  g_clear_pointer (&keys.rest, g_hash_table_unref);
  return ok
         && (take (scanner, closer)
             || fail_expecting (scanner, is_object ? _ ("a comma or “}”") : _ ("a comma or “]”")));
}

static bool
scan_value (Scanner *scanner, int depth)
{
  static const char *const words[] = { "true", "false", "null" };
  char first = peek (scanner);

  if (first == '{' || first == '[')
    return scan_container (scanner, depth + 1);
  if (first == '"')
    return scan_string (scanner);
  if (first == '-' || g_ascii_isdigit (first))
    return scan_number (scanner);
  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    if (strncmp (scanner->at, words[i], strlen (words[i])) == 0) {
      scanner->at += strlen (words[i]);
      return true;
    }
  return fail_expecting (scanner, _ ("a value"));
}

bool
json_syntax_check (const char *text, GError **error)
{
  Scanner scanner = { text, text, error };
  return scan_value (&scanner, 0)
         && (peek (&scanner) == '\0' || fail_expecting (&scanner, _ ("the end of the file")));
}
