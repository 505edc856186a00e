#include "capture/text/csv-cell.h"

#include <string.h>

enum { LONGEST_NUMBER = 80, MOST_DIGITS = 19, PS_DIGITS = 12, MOST_EXPONENT = 9999 };

static const guint64 powers[MOST_DIGITS + 1] = {
  1,
  10,
  100,
  1000,
  10000,
  100000,
  1000000,
  10000000,
  100000000,
  1000000000,
  10000000000,
  100000000000,
  1000000000000,
  10000000000000,
  100000000000000,
  1000000000000000,
  10000000000000000,
  100000000000000000,
  1000000000000000000,
  10000000000000000000U,
};

static inline bool
is_digit (char c)
{
  return c >= '0' && c <= '9';
}

/* Digits that no longer fit are dropped. */
static inline const char *
read_digits (CsvCell *self, const char *c, bool is_fraction)
{
  guint64 digits = self->digits;
  int exponent = self->exponent;

  for (; is_digit (*c); c++) {
    bool fits = digits < powers[MOST_DIGITS - 1];
    digits = fits ? digits * 10 + (guint64) (*c - '0') : digits;
    exponent += !fits - is_fraction;
  }
  self->digits = digits;
  self->exponent = exponent;
  return c;
}

static const char *
read_exponent (CsvCell *self, const char *c)
{
  if (*c != 'e' && *c != 'E')
    return c;

  const char *digit = c + 1 + (c[1] == '-' || c[1] == '+');
  int size = 0;
  if (!is_digit (*digit))
    return c;
  for (; is_digit (*digit); digit++)
    size = MIN (size * 10 + *digit - '0', MOST_EXPONENT);
  self->exponent += c[1] == '-' ? -size : size;
  return digit;
}

static bool
read_suffix (CsvCell *self, const char *c)
{
  CsvUnit unit = { 0 };

  c += *c == ' ';
  if (!csv_unit_parse (c, &unit)) {
    /* A prefix alone, as in 200n. */
    char volts[] = { *c, 'V', '\0' };
    if (*c == '\0' || c[1] != '\0' || strchr ("munpkM", *c) == NULL || !csv_unit_parse (volts, &unit))
      return false;
    unit = (CsvUnit){ UNIT_NONE, *c == 'M' ? 6 : unit.exponent };
  }
  self->is_scaled = true;
  self->unit = unit.unit;
  self->exponent += unit.exponent;
  return true;
}

/* Three digits after the mark could be thousands. */
static void
settle_mark (CsvCell *self, Marks mark, bool could_group, Marks marks)
{
  Marks known = marks & (MARK_POINT | MARK_COMMA);

  self->has_mark = true;
  if (!could_group)
    self->proves = mark;
  else if (known == MARK_POINT || known == MARK_COMMA)
    self->exponent += known == mark ? 0 : 3;
  else
    self->is_ambiguous = mark == MARK_COMMA || !(marks & MARK_POINT_IF_NONE);
}

static bool
parse_number (CsvCell *self, const char *text, Marks marks)
{
  const char *start = text + (*text == '-' || *text == '+');

  *self = (CsvCell){ CELL_NUMBER, .is_negative = *text == '-' };
  const char *mark = read_digits (self, start, false);
  bool has_mark = *mark == '.' || *mark == ',';
  const char *end = has_mark ? read_digits (self, mark + 1, true) : mark;
  if (end - start == has_mark)
    return false;

  const char *suffix = read_exponent (self, end);
  if (has_mark)
    settle_mark (self, *mark == '.' ? MARK_POINT : MARK_COMMA,
                 end - mark == 4 && suffix == end && mark > start && mark - start <= 3 && *start != '0', marks);
  if (*suffix != '\0')
    return read_suffix (self, suffix);

  bool is_one = !self->is_negative && self->exponent <= 0 && self->exponent >= -MOST_DIGITS
                && self->digits == powers[-self->exponent];
  self->is_level = is_one || self->digits == 0;
  self->level = level_of (is_one);
  return true;
}

/* Such as 1,234,567.8 or 1 234,5. */
static bool
parse_grouped (CsvCell *self, const char *text)
{
  size_t sign = *text == '-' || *text == '+', lead = strspn (text + sign, "0123456789");
  const char *c = text + sign + lead;
  char gap = *c, plain[LONGEST_NUMBER], *out = plain + sign + lead;

  if (lead < 1 || lead > 3 || gap == '\0' || strchr (".,' ", gap) == NULL)
    return false;
  memcpy (plain, text, sign + lead);
  for (; *c == gap && strspn (c + 1, "0123456789") == 3; c += 4, out += 3)
    memcpy (out, c + 1, 3);
  g_strlcpy (out, c, sizeof plain - (size_t) (out - plain));

  Marks mark = gap == ',' ? MARK_POINT : gap == '.' ? MARK_COMMA : 0;
  if ((*c == gap && gap != ' ') || !parse_number (self, plain, 0) || self->is_ambiguous)
    return false;
  self->proves |= mark;
  return true;
}

static bool
read_field (const char **c, int n_digits, int most, char after, int *value)
{
  *value = 0;
  for (int i = 0; i < n_digits; i++, (*c)++) {
    if (!is_digit (**c))
      return false;
    *value = *value * 10 + **c - '0';
  }
  return *value <= most && (after == '\0' || *(*c)++ == after);
}

static bool
read_date (const char **c, gint64 *days)
{
  int year, month, day;
  GDate date;

  if (!read_field (c, 4, 9999, '-', &year) || !read_field (c, 2, 12, '-', &month)
      || !read_field (c, 2, 31, '\0', &day) || (**c != 'T' && **c != ' ')
      || !g_date_valid_dmy ((GDateDay) day, (GDateMonth) month, (GDateYear) year))
    return false;
  (*c)++;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, (GDateDay) day, (GDateMonth) month, (GDateYear) year);
  *days = g_date_get_julian (&date);
  return true;
}

static bool
read_zone (const char *c, int *minutes)
{
  int sign = *c == '-' ? -1 : 1, hours;

  *minutes = 0;
  if (*c != '+' && *c != '-')
    return c[*c == 'Z'] == '\0';
  c++;
  if (!read_field (&c, 2, 23, '\0', &hours))
    return false;
  c += *c == ':';
  if (*c != '\0' && !read_field (&c, 2, 59, '\0', minutes))
    return false;
  *minutes = sign * (hours * 60 + *minutes);
  return *c == '\0';
}

/* GDateTime would lose everything below a microsecond. */
static bool
parse_stamp (CsvCell *self, const char *c)
{
  gint64 days = 0;
  int hour, minute, second, zone;

  *self = (CsvCell){ CELL_NUMBER };
  if (strspn (c, "0123456789") == 4 && !read_date (&c, &days))
    return false;
  if (!read_field (&c, is_digit (*c) && c[1] == ':' ? 1 : 2, 24, ':', &hour)
      || !read_field (&c, 2, 59, ':', &minute) || !read_field (&c, 2, 60, '\0', &second))
    return false;
  if (*c == '.' || *c == ',')
    c = read_digits (self, c + 1, true);
  if (!read_zone (c, &zone))
    return false;
  self->stamp = csv_cell_instant (self, 0);
  self->stamp.seconds += ((days * 24 + hour) * 60 + minute - zone) * 60 + second;
  self->kind = CELL_STAMP;
  return true;
}

static bool
parse_bits (CsvCell *self, const char *digits, int bits_each)
{
  size_t length = strlen (digits);

  *self = (CsvCell){ CELL_BITS, .exponent = (int) length * bits_each };
  return self->exponent <= 64
         && g_ascii_string_to_unsigned (digits, 1U << bits_each, 0, G_MAXUINT64, &self->digits, NULL);
}

static bool
parse_word (CsvCell *self, const char *text)
{
  static const char *const levels[][6] = {
    [LEVEL_LOW] = { "l", "low", "false", "falsch", "faux" },
    [LEVEL_HIGH] = { "h", "high", "true", "wahr", "vrai" },
    [LEVEL_Z] = { "z" },
    [LEVEL_X] = { "x" },
  };
  static const char *const missing[] = { "nan", "inf", "infinity", "∞", "n/a", "na", "null", "", NULL };
  char word[LONGEST_NUMBER];

  for (size_t i = 0; (word[i] = g_ascii_tolower (text[i])) != '\0';)
    i++;
  for (Level level = LEVEL_LOW; level <= LEVEL_X; level++)
    if (g_strv_contains (levels[level], word)) {
      *self = (CsvCell){ CELL_LEVEL, .is_level = true, .level = level };
      return true;
    }
  *self = (CsvCell){ CELL_MISSING };
  return g_strv_contains (missing, word + (*word == '-' || *word == '+')) || strcmp (word, "#n/a") == 0
         || (*word == '#' && strchr ("!?", word[strlen (word) - 1]) != NULL);
}

static bool
parse_unusual (CsvCell *self, const char *text)
{
  if (strlen (text) >= LONGEST_NUMBER)
    return false;
  if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X' || text[1] == 'b'))
    return parse_bits (self, text + 2, text[1] == 'b' ? 1 : 4);
  return parse_word (self, text) || parse_grouped (self, text) || parse_stamp (self, text);
}

/* With a true minus sign, a dash, a space that does not break, or wide digits. */
static bool
parse_typeset (CsvCell *self, const char *text, Marks marks)
{
  g_autofree char *normal =
    g_str_is_ascii (text) || strlen (text) >= LONGEST_NUMBER ? NULL : g_utf8_normalize (text, -1, G_NORMALIZE_NFKC);
  if (normal == NULL)
    return false;

  g_autoptr (GString) plain = g_string_new (normal);
  g_string_replace (plain, "−", "-", 0);
  g_string_replace (plain, "–", "-", 0);
  g_string_replace (plain, "’", "'", 0);
  g_strstrip (plain->str);
  return parse_number (self, plain->str, marks) || parse_unusual (self, plain->str);
}

void
csv_cell_parse (CsvCell *self, const char *text, Marks marks)
{
  if (*text == '\0')
    *self = (CsvCell){ CELL_BLANK };
  else if ((*text == '0' || *text == '1') && text[1] == '\0')
    *self = (CsvCell){ CELL_NUMBER, .is_level = true, .level = level_of (*text == '1'), .digits = *text == '1' };
  else if (!parse_number (self, text, marks) && !parse_unusual (self, text) && !parse_typeset (self, text, marks))
    *self = (CsvCell){ CELL_TEXT };
}

void
csv_cell_parse_hex (CsvCell *self, const char *text)
{
  if (!parse_bits (self, text, 4))
    csv_cell_parse (self, text, MARK_POINT);
}

CellKind
csv_cell_kind (const char *text)
{
  CsvCell cell;

  csv_cell_parse (&cell, text, 0);
  return cell.kind;
}

double
csv_cell_value (const CsvCell *self, int exponent)
{
  exponent = self->exponent + (self->is_scaled ? 0 : exponent);

  int size = ABS (exponent);
  double power = size <= MOST_DIGITS ? (double) powers[size] : pow (10, size);
  double value = exponent < 0 || self->digits == 0 ? (double) self->digits / power : (double) self->digits * power;
  return self->is_negative ? -value : value;
}

/* Rounds to the nearest, and stops at 1e18. */
static gint64
shift (guint64 digits, int places)
{
  guint64 product;

  if (digits == 0 || places < -MOST_DIGITS)
    return 0;
  if (places < 0)
    return (gint64) (digits / powers[-places] + (digits % powers[-places] >= powers[-places] / 2));
  if (places > MOST_DIGITS || !g_uint64_checked_mul (&product, digits, powers[places]))
    return TIME_LONGEST;
  return (gint64) MIN (product, (guint64) TIME_LONGEST);
}

Instant
csv_cell_instant (const CsvCell *self, int exponent)
{
  if (self->kind == CELL_STAMP)
    return self->stamp;
  exponent = self->exponent + (self->is_scaled ? 0 : exponent);

  Instant size = { 0, shift (self->digits, exponent + PS_DIGITS) };
  if (size.ps >= TIME_LONGEST && exponent >= 0)
    size = (Instant){ shift (self->digits, exponent), 0 };
  else if (size.ps >= TIME_LONGEST)
    size = (Instant){ (gint64) (self->digits / powers[-exponent]),
                      shift (self->digits % powers[-exponent], exponent + PS_DIGITS) };
  return self->is_negative ? (Instant){ -size.seconds, -size.ps } : size;
}

SimTime
instant_since (Instant instant, Instant origin)
{
  const gint64 second = (gint64) powers[PS_DIGITS], most_seconds = 4 * (TIME_LONGEST / second);
  gint64 seconds = CLAMP (instant.seconds - origin.seconds, -most_seconds, most_seconds);
  SimTime time = seconds * second + instant.ps - origin.ps;

  return time > TIME_LONGEST ? TIME_NEVER : time < -TIME_LONGEST ? -TIME_NEVER : time;
}
