#include "paint/wave/wave-radix.h"

enum { UNKNOWN = -1, FLOATING = -2 };

/* The number that a few bits make, or UNKNOWN or FLOATING. Of many bits, only the sign means anything. */
static int
read_group (const Level *bits, guint first, guint end)
{
  guint value = 0, n_floating = 0, n_unknown = 0;

  for (guint i = first; i < end; i++) {
    value = (value << 1 | (bits[i] == LEVEL_HIGH)) & 255;
    n_floating += bits[i] == LEVEL_Z;
    n_unknown += !level_is_known (bits[i]);
  }
  return n_floating == end - first ? FLOATING : n_unknown > 0 ? UNKNOWN : (int) value;
}

static char
digit_of (int group)
{
  return (char) (group == FLOATING ? 'Z' : group == UNKNOWN ? 'X' : "0123456789ABCDEF"[group]);
}

static char *
format_digits (const Level *bits, guint n_bits, guint width)
{
  GString *text = g_string_new (NULL);

  for (guint first = 0, end = (n_bits - 1) % width + 1; first < n_bits; first = end, end += width)
    g_string_append_c (text, digit_of (read_group (bits, first, end)));
  return g_string_free (text, FALSE);
}

/* Unknown bytes are escaped too, so that they are not taken for the letters X and Z. */
static char *
format_text (const Level *bits, guint n_bits)
{
  GString *text = g_string_new (NULL);

  for (guint first = 0, end = (n_bits - 1) % 8 + 1; first < n_bits; first = end, end += 8) {
    int byte = read_group (bits, first, end);
    if (byte < 0)
      g_string_append_printf (text, "\\x%c%c", digit_of (byte), digit_of (byte));
    else if (byte == ' ')
      g_string_append (text, "␣");
    else if (g_ascii_isprint (byte))
      g_string_append_c (text, (char) byte);
    else
      g_string_append_printf (text, "\\x%02X", byte);
  }
  return g_string_free (text, FALSE);
}

/* `digits` has the least significant first. */
static void
multiply_and_add (GString *digits, int factor, int carry)
{
  for (gsize i = 0; i < digits->len; i++) {
    carry += (digits->str[i] - '0') * factor;
    digits->str[i] = (char) ('0' + carry % 10);
    carry /= 10;
  }
  if (carry > 0)
    g_string_append_c (digits, (char) ('0' + carry));
}

static char *
format_decimal (const Level *bits, guint n_bits, bool negative)
{
  int whole = read_group (bits, 0, n_bits);

  if (whole < 0)
    return g_strnfill (1, digit_of (whole));

  GString *digits = g_string_new ("0");
  for (guint i = 0; i < n_bits; i++)
    multiply_and_add (digits, 2, (bits[i] == LEVEL_HIGH) != negative);
  if (negative) {
    multiply_and_add (digits, 1, 1);
    g_string_append_c (digits, '-');
  }
  return g_strreverse (g_string_free (digits, FALSE));
}

char *
wave_radix_format (const Level *bits, guint n_bits, Radix radix)
{
  if (radix == RADIX_DECIMAL || radix == RADIX_SIGNED)
    return format_decimal (bits, n_bits, radix == RADIX_SIGNED && bits[0] == LEVEL_HIGH);
  if (radix == RADIX_TEXT)
    return format_text (bits, n_bits);
  return format_digits (bits, n_bits, radix == RADIX_BINARY ? 1 : radix == RADIX_OCTAL ? 3 : 4);
}
