#include "signal/quantity.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

typedef struct {
  const char *symbol;
  const char *example;
  const char *spellings[6]; /* in any letter case */
  int exponent;             /* of a unit that is itself a fraction */
  bool prefixed;
} UnitInfo;

static const UnitInfo units[] = {
  [UNIT_NONE] = { "", "12", { NULL } },
  [UNIT_SECOND] = { "s", "25 ns", { "s", "sec", "second", "seconds" }, 0, true },
  [UNIT_HERTZ] = { "Hz", "10 MHz", { "Hz" }, 0, true },
  [UNIT_BIT_RATE] = { "bit/s", "5 Mbit/s", { "bit/s", "bits/s", "bps", "b/s", "bit" }, 0, true },
  [UNIT_VOLT] = { "V", "2.4 V", { "V", "volt", "volts" }, 0, true },
  [UNIT_AMPERE] = { "A", "6 mA", { "A" }, 0, true },
  [UNIT_OHM] = { "Ω", "4k7", { "\u03a9", "\u2126", "ohm", "ohms", "R" }, 0, true },
  [UNIT_FARAD] = { "F", "10 nF", { "F", "farad" }, 0, true },
  [UNIT_PERCENT] = { "%", "1.5%", { "%" }, -2 },
  [UNIT_PERCENT_PER_VOLT] = { "%/V", "5 %/V", { "%/V", "%" }, -2 },
  [UNIT_RPM] = { "rpm", "3600 rpm", { "rpm" } },
  [UNIT_BYTE] = { "B", "500 MB", { "B", "bytes" }, 0, true },
};

typedef struct {
  const char *text;
  int exponent;
} Prefix;

static const Prefix prefixes[] = {
  { "meg", 6 }, { "Meg", 6 }, { "MEG", 6 }, { "f", -15 },     { "p", -12 },     { "P", -12 }, { "n", -9 },
  { "N", -9 },  { "u", -6 },  { "U", -6 },  { "\u00b5", -6 }, { "\u03bc", -6 }, { "m", -3 },  { "k", 3 },
  { "K", 3 },   { "M", 6 },   { "G", 9 },   { "g", 9 },       { "", 0 },
};

const char *
unit_symbol (Unit unit)
{
  return units[unit].symbol;
}

/* Letter case is free, except that a capital B means bytes. */
static bool
names_unit (const char *text, Unit unit)
{
  for (const char *const *spelling = units[unit].spellings; *spelling != NULL; spelling++)
    if (g_ascii_strcasecmp (text, *spelling) == 0 && !g_str_equal (text, "B/s") && !g_str_equal (text, "Bps"))
      return true;
  return *text == '\0';
}

static bool
is_never_large (Unit unit)
{
  return unit == UNIT_SECOND || unit == UNIT_VOLT || unit == UNIT_AMPERE;
}

/* Nobody means millihertz by "10mhz", or megaseconds by "5 MS". */
static int
likely_exponent (int exponent, Unit unit, const char *suffix)
{
  if (exponent == -3
      && (unit == UNIT_BIT_RATE || unit == UNIT_BYTE || (unit == UNIT_HERTZ && !g_str_equal (suffix, "mHz"))))
    return 6;
  if (exponent == 6 && is_never_large (unit))
    return -3;
  return exponent;
}

/* Reads what follows the number: a prefix, the digits after it as in 4k7, and the unit. */
static bool
read_suffix (const char *suffix, Unit unit, bool may_have_digits, GString *number, int *exponent)
{
  *exponent = units[unit].exponent;
  if (names_unit (suffix, unit))
    return true;

  for (size_t i = 0; i < G_N_ELEMENTS (prefixes); i++) {
    const Prefix *prefix = &prefixes[i];
    if (!g_str_has_prefix (suffix, prefix->text) || (prefix->exponent != 0 && units[unit].exponent != 0))
      continue;
    const char *rest = suffix + strlen (prefix->text);
    /* The unit's own letter can stand for the point: 4R7, 3V3. */
    if (prefix->exponent == 0 && (unit == UNIT_OHM || unit == UNIT_VOLT)
        && g_ascii_toupper (*rest) == (unit == UNIT_OHM ? 'R' : 'V'))
      rest++;
    size_t digits = may_have_digits && rest != suffix ? strspn (rest, "0123456789") : 0;
    if (!names_unit (rest + digits + strspn (rest + digits, " "), unit))
      continue;
    if (digits > 0)
      g_string_append_len (g_string_append_c (number, '.'), rest, (gssize) digits);
    *exponent = likely_exponent (prefix->exponent, unit, suffix);
    return true;
  }
  return false;
}

/* Word processors and spreadsheets bring their own spaces and minus signs. */
static char *
plain_copy (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *plain = g_string_new (NULL);

  for (const char *c = valid; *c != '\0'; c = g_utf8_next_char (c)) {
    gunichar letter = g_utf8_get_char (c);
    g_string_append_unichar (plain, g_unichar_isspace (letter) ? ' ' : letter == 0x2212 ? '-' : letter);
  }
  return g_strstrip (g_string_free (plain, FALSE));
}

static size_t
copy_digits (const char **at, GString *number)
{
  size_t count = strspn (*at, "0123456789");
  g_string_append_len (number, *at, (gssize) count);
  *at += count;
  return count;
}

bool
quantity_parse (const char *text, Unit unit, double *value, GError **error)
{
  g_autofree char *plain = plain_copy (text);
  g_autoptr (GString) number = g_string_new (NULL);
  const char *at = plain;
  size_t decimals = 0;
  gint64 power = 0;
  int exponent = 0;

  if (*at == '-' || *at == '+')
    g_string_append_c (number, *at++);
  if (unit == UNIT_OHM && *at == 'R' && g_ascii_isdigit (at[1]))
    plain[at - plain] = '.';
  bool starts_with_zero = *at == '0';
  size_t digits = copy_digits (&at, number);
  const char *whole_end = at;
  if (*at == '.' || *at == ',') {
    at++;
    decimals = copy_digits (&at, g_string_append_c (number, '.'));
  }
  if ((*at == 'e' || *at == 'E') && g_ascii_isdigit (at[1 + (at[1] == '-' || at[1] == '+')])) {
    char *end;
    power = g_ascii_strtoll (at + 1, &end, 10);
    at = end;
  } else if (*whole_end == ',' && decimals == 3 && digits >= 1 && digits <= 3 && !starts_with_zero) {
    g_autofree char *shown = names_excerpt (plain);
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The comma in “%s” could mark decimals or thousands. Write a point for decimals, and nothing "
                    "for thousands."),
                 shown);
  }

  if (digits + decimals > 0 && read_suffix (at + strspn (at, " "), unit, at == whole_end, number, &exponent)) {
    /* One conversion of the decimal text keeps 4k7 and 4700 the same number. */
    g_string_append_printf (number, "e%d", (int) CLAMP (power, -999, 999) + exponent);
    *value = g_ascii_strtod (number->str, NULL);
    if (isfinite (*value))
      return true;
  }
  g_autofree char *shown = names_excerpt (plain);
  if (unit == UNIT_NONE)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a number. Write it like %s."), shown, units[unit].example);
  return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a value in %s. Write it like %s."), shown,
               units[unit].symbol, units[unit].example);
}

bool
quantity_check_range (double value, Unit unit, double min, double max, GError **error)
{
  if (value >= min && value <= max)
    return true;

  g_autofree char *given = quantity_format (value, unit, 12);
  g_autofree char *least = quantity_format (min, unit, 12);
  g_autofree char *most = quantity_format (max, unit, 12);
  return FAIL (error, ERROR_BAD_VALUE, _ ("%s is out of range. Use a value from %s to %s."), given, least, most);
}

bool
quantity_parse_time (const char *text, SimTime *time, GError **error)
{
  double seconds;

  if (!quantity_parse (text, UNIT_SECOND, &seconds, error)
      || !quantity_check_range (seconds, UNIT_SECOND, 0, (double) TIME_LONGEST / PS_PER_SECOND, error))
    return false;
  *time = time_from_seconds (seconds);
  return true;
}

char *
quantity_format (double value, Unit unit, int digits)
{
  static const char *const shown_prefixes[] = { "f", "p", "n", "µ", "m", "", "k", "M", "G" };

  enum { NO_PREFIX = 5 };

  const UnitInfo *info = &units[unit];
  char format[16], text[G_ASCII_DTOSTR_BUF_SIZE];
  int step = 0;

  /* Rounding first turns 999.96 into 1 k, not 1000. */
  g_snprintf (format, sizeof format, "%%.%de", CLAMP (digits, 1, 15) - 1);
  value = g_ascii_strtod (g_ascii_formatd (text, sizeof text, format, value * pow (10, -info->exponent)), NULL);
  if (info->prefixed && value != 0 && isfinite (value))
    step = (int) CLAMP (floor (log10 (fabs (value)) / 3 + 1e-12), -NO_PREFIX, is_never_large (unit) ? 0 : 3);
  g_ascii_formatd (text, sizeof text, "%.15g", value / pow (1000, step) + 0.0);
  return g_strconcat (text, unit == UNIT_NONE || unit == UNIT_PERCENT ? "" : " ", shown_prefixes[NO_PREFIX + step],
                      info->symbol, NULL);
}

char *
quantity_format_time (SimTime time, int digits)
{
  return quantity_format (time_to_seconds (time), UNIT_SECOND, digits);
}

GStrv
quantity_split (const char *text)
{
  g_autofree char *plain = plain_copy (text);
  g_autoptr (GStrvBuilder) values = g_strv_builder_new ();
  g_autoptr (GString) value = g_string_new (NULL);
  bool separated = false;

  for (const char *c = plain; *c != '\0'; c++) {
    bool is_decimal_comma = *c == ',' && c > plain && g_ascii_isdigit (c[-1]) && g_ascii_isdigit (c[1]);
    if (*c == ' ' || *c == ';' || (*c == ',' && !is_decimal_comma)) {
      separated = true;
      continue;
    }
    if (separated && value->len > 0 && strchr ("0123456789+-.", *c) != NULL) {
      g_strv_builder_add (values, value->str);
      g_string_truncate (value, 0);
    }
    g_string_append_c (separated && value->len > 0 ? g_string_append_c (value, ' ') : value, *c);
    separated = false;
  }
  if (value->len > 0)
    g_strv_builder_add (values, value->str);
  return g_strv_builder_end (values);
}
