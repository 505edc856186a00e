#include "capture/text/csv-label.h"

#include <string.h>

enum { LONGEST_UNIT = 24 };

static bool
is_among (const char *text, const char *const *words)
{
  while (*words != NULL && g_ascii_strcasecmp (text, *words) != 0)
    words++;
  return *words != NULL;
}

static Unit
find_base_unit (const char *text)
{
  static const char *const names[][9] = {
    [UNIT_SECOND] = { "s", "sec", "secs", "second", "seconds", "sek", "sekunden" },
    [UNIT_HERTZ] = { "hz", "sa/s", "s/s", "sps", "samples/s", "sa" },
    [UNIT_VOLT] = { "v", "volt", "volts", "v dc", "v ac", "vdc" },
    [UNIT_AMPERE] = { "a", "amp", "amps", "ampere", "amperes", "a dc", "a ac" },
  };

  for (Unit unit = UNIT_SECOND; unit < G_N_ELEMENTS (names); unit++)
    if (is_among (text, names[unit]))
      return unit;
  return UNIT_NONE;
}

static bool
parse_bare_unit (const char *text, CsvUnit *unit)
{
  static const struct {
    const char *text;
    int exponent;
  } prefixes[] = { { "", 0 },       { "m", -3 },    { "u", -6 },     { "µ", -6 },     { "μ", -6 }, { "Μ", -6 },
                   { "n", -9 },     { "p", -12 },   { "f", -15 },    { "k", 3 },      { "g", 9 },  { "milli", -3 },
                   { "micro", -6 }, { "nano", -9 }, { "pico", -12 }, { "femto", -15 } };

  for (size_t i = 0; i < G_N_ELEMENTS (prefixes); i++) {
    size_t length = strlen (prefixes[i].text);
    Unit base =
      g_ascii_strncasecmp (text, prefixes[i].text, length) == 0 ? find_base_unit (text + length) : UNIT_NONE;
    if (base != UNIT_NONE) {
      /* Letter case is not to be trusted, but no capture has millihertz or megaseconds. */
      *unit = (CsvUnit){ base, base == UNIT_HERTZ && i == 1 ? 6 : prefixes[i].exponent };
      return true;
    }
  }
  return false;
}

bool
csv_unit_parse (const char *text, CsvUnit *unit)
{
  char bare[LONGEST_UNIT];

  text += strspn (text, "([ ");
  if (g_ascii_strncasecmp (text, "unit:", strlen ("unit:")) == 0)
    text += strlen ("unit:");
  if (g_strlcpy (bare, text, sizeof bare) >= sizeof bare)
    return false;
  return parse_bare_unit (g_strstrip (g_strdelimit (bare, ")]", ' ')), unit);
}

bool
csv_is_unit_word (const char *text)
{
  static const char *const words[] = { "logic", "sequence", "samples", "value", NULL };
  return is_among (text, words) || csv_unit_parse (text, &(CsvUnit){ 0 });
}

char *
csv_label_plain (const char *text)
{
  GString *plain = g_string_new (text);

  if (!g_str_is_ascii (text)) {
    g_string_replace (plain, "\u00a0", " ", 0);
    g_string_replace (plain, "（", "(", 0);
    g_string_replace (plain, "）", ")", 0);
  }
  return g_string_free (plain, FALSE);
}

char *
csv_label_key (const char *text)
{
  GString *key = g_string_new (NULL);

  for (; *text != '\0'; text++)
    if (g_ascii_isalpha (*text) || (guchar) *text > 127)
      g_string_append_c (key, g_ascii_tolower (*text));
  return g_string_free (key, FALSE);
}

/* Cuts off the unit of “Time [s]”, “C1 in V”, “t/ms”, “time_ns”, “in s” or Rigol's “CH1V”. */
static void
take_unit (CsvLabel *self)
{
  static const char *const joints[] = { "(", "[", " in ", "/", "_", " ", "," };
  char *name = self->name;

  if (g_ascii_strncasecmp (name, "in ", 3) == 0 && csv_unit_parse (name + 3, &self->unit)
      && self->unit.unit == UNIT_SECOND) {
    *name = '\0';
    return;
  }
  self->unit = (CsvUnit){ 0 };
  for (size_t i = 0; i < G_N_ELEMENTS (joints); i++) {
    char *joint = g_strrstr (name, joints[i]);
    CsvUnit unit;
    if (joint == NULL || !csv_unit_parse (joint + strlen (joints[i]), &unit))
      continue;
    /* “Channel A” and “PHASE_V” are names. */
    if (i > 2 && unit.unit != UNIT_SECOND && unit.exponent == 0)
      continue;
    self->unit = unit;
    *joint = '\0';
    g_strchomp (name);
    return;
  }
  if (g_str_has_prefix (name, "CH") && g_ascii_isdigit (name[2]) && strcmp (name + 3, "V") == 0) {
    self->unit.unit = UNIT_VOLT;
    name[3] = '\0';
  }
}

static TimeRank
rank_as_time (const CsvLabel *self, const char *key)
{
  static const char *const sure[] = { "time", "timestamp", "datetime", "xaxis", "zeit",  "temps", "tiempo", "tempo",
                                      "tijd", "tid",       "czas",     "Время", "время", "时间",  "時間",   NULL };
  static const char *const short_names[] = { "t", "x", "", NULL };
  bool has_unit = self->unit.unit == UNIT_SECOND;

  if (is_among (key, sure))
    return has_unit ? TIME_WITH_UNIT : TIME_BY_NAME;
  if (is_among (self->name, short_names))
    return has_unit ? TIME_WITH_UNIT : *key != '\0' ? TIME_PERHAPS : TIME_UNLIKELY;
  if (has_unit || (g_str_has_prefix (key, "time") && strpbrk (self->name, " ([") == self->name + strlen ("time")))
    return TIME_PERHAPS;
  return TIME_UNLIKELY;
}

void
csv_label_parse (CsvLabel *self, const char *text)
{
  static const char *const samples[] = { "sample",      "samples",  "samplenumber", "sampleno", "samplenum",
                                         "sampleindex", "sequence", "timesamples",  NULL };
  static const char *const counts[] = { "",      "index",  "idx", "n",  "no", "nr", "number",
                                        "point", "points", "row", "id", "i",  NULL };
  g_autofree char *name = g_strchomp (csv_label_plain (csv_label_unescape (text)));

  *self = (CsvLabel){ .name = g_strdup (name) };
  /* A lone “s” or “ms” is the times' label, but “A” and “S” are as likely to be names. */
  if (csv_unit_parse (name, &self->unit) && self->unit.unit == UNIT_SECOND
      && (strlen (name) > 3 || !g_ascii_isupper (*name)))
    *self->name = '\0';
  else
    take_unit (self);

  g_autofree char *key = csv_label_key (self->name);
  self->names_samples = is_among (key, samples);
  self->may_count = is_among (key, counts);
  self->is_hex = g_str_has_suffix (key, "hex") && strpbrk (self->name, "([") != NULL;
  self->time_rank = self->names_samples ? TIME_UNLIKELY : rank_as_time (self, key);
  if (self->is_hex) {
    *strpbrk (self->name, "([") = '\0';
    g_strchomp (self->name);
  }
  /* The end of “RD_S” or “PULSE_NS” is no unit. */
  if (self->time_rank == TIME_PERHAPS && self->unit.unit == UNIT_SECOND
      && g_ascii_isupper (name[strlen (name) - 1])) {
    g_free (self->name);
    *self = (CsvLabel){ .name = g_strdup (name) };
  }
}

void
csv_label_clear (CsvLabel *self)
{
  g_clear_pointer (&self->name, g_free);
}

static bool
csv_label_is_formula (const char *name)
{
  while (*name == '\'' || (*name != '\0' && (guchar) *name <= ' '))
    name++;
  return *name != '\0' && strchr ("=+-@", *name) != NULL;
}

const char *
csv_label_unescape (const char *text)
{
  return text + (*text == '\'' && csv_label_is_formula (text));
}

void
csv_label_write (FILE *stream, const char *name)
{
  g_autofree char *valid = g_utf8_make_valid (name, -1);

  fputs (csv_label_is_formula (valid) ? "\"'" : "\"", stream);
  for (const char *c = valid; *c != '\0'; c++) {
    if (*c == '"')
      fputc ('"', stream);
    fputc (g_ascii_iscntrl (*c) ? ' ' : *c, stream);
  }
  fputc ('"', stream);
}
