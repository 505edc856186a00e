/* Reads a value change dump (IEEE 1364, clause 18). */
#include "capture/text/text.h"

#include "base/i18n.h"
#include "base/names.h"
#include "capture/text/vcd-header.h"

#include <math.h>
#include <string.h>

enum { FS_PER_PS = 1000, NOT_A_LEVEL = -1 };

typedef struct {
  Import *import;
  WordReader *words;
  const VcdHeader *header;
  guint64 ticks, most_ticks;
  SimTime now;
  VcdVariable **pending; /* those given a value at this instant; only the last value counts */
  size_t n_pending;
  GString *vector; /* a value, kept while its identifier is read */
  bool has_content, in_dump, is_dump_off, has_rounded, is_full;
} Body;

bool
vcd_recognise (const FileHead *head)
{
  static const char *const keywords[] = { "$date", "$version", "$comment", "$timescale", "$scope", "$var" };
  if (head->text == NULL)
    return false;

  const char *text = head->text + strspn (head->text, " \t\r\n\f\v");

  /* sigrok-cli prints the sample rate before its output, and pasted text may keep its code fence. */
  if ((g_str_has_prefix (text, "META ") || g_str_has_prefix (text, "```")) && strchr (text, '$') != NULL)
    text = strchr (text, '$');
  for (size_t i = 0; i < G_N_ELEMENTS (keywords); i++)
    if (g_str_has_prefix (text, keywords[i]))
      return true;
  return *text == '$' && strstr (text, "$enddefinitions") != NULL;
}

/* `format` quotes the word. A fault in the file's unfinished last word is the cut's doing. */
static bool
fail_at_word (const Body *self, const char *word, const char *format, GError **error)
{
  if (word_reader_ended_abruptly (self->words))
    return vcd_fail_cut (error);

  g_autofree char *shown = names_excerpt (word);
  return FAIL (error, ERROR_DAMAGED, format, shown);
}

/* The table is offset by one, so that its gaps mean no level. It includes VHDL's nine values. */
static inline int
level_from_char (char c)
{
  static const guint8 levels[256] = {
    ['0'] = 1 + LEVEL_LOW,  ['l'] = 1 + LEVEL_LOW,  ['L'] = 1 + LEVEL_LOW, ['1'] = 1 + LEVEL_HIGH,
    ['h'] = 1 + LEVEL_HIGH, ['H'] = 1 + LEVEL_HIGH, ['z'] = 1 + LEVEL_Z,   ['Z'] = 1 + LEVEL_Z,
    ['x'] = 1 + LEVEL_X,    ['X'] = 1 + LEVEL_X,    ['u'] = 1 + LEVEL_X,   ['U'] = 1 + LEVEL_X,
    ['w'] = 1 + LEVEL_X,    ['W'] = 1 + LEVEL_X,    ['-'] = 1 + LEVEL_X,
  };
  return levels[(guchar) c] - 1;
}

static inline void
mark_pending (Body *self, VcdVariable *variable)
{
  if (!variable->is_pending)
    self->pending[self->n_pending++] = variable;
  variable->is_pending = true;
}

static void
store_pending (Body *self)
{
  for (size_t i = 0; i < self->n_pending; i++) {
    VcdVariable *variable = self->pending[i];
    variable->is_pending = false;
    if (variable->kind == VCD_REAL)
      self->is_full |= !import_append_value (self->import, variable->traces[0], self->now, variable->value);
    else
      for (size_t bit = 0; bit < variable->width; bit++)
        self->is_full |= !trace_append_level (variable->traces[bit], self->now, variable->levels[bit]);
  }
  self->n_pending = 0;
}

static void
set_all_unknown (Body *self)
{
  for (guint i = 0; i < self->header->variables->len; i++) {
    VcdVariable *variable = self->header->variables->pdata[i];
    if (variable->kind == VCD_LOGIC) {
      memset (variable->levels, LEVEL_X, variable->width);
      mark_pending (self, variable);
    }
  }
}

static SimTime
ticks_to_time (Body *self, guint64 ticks)
{
  if (self->header->sample_rate > 0)
    return llrintl ((long double) ticks * PS_PER_SECOND / self->header->sample_rate);

  guint64 whole = self->header->tick_fs / FS_PER_PS, part = self->header->tick_fs % FS_PER_PS;
  guint64 odd_fs = ticks % FS_PER_PS * part;

  self->has_rounded |= odd_fs % FS_PER_PS != 0;
  return (SimTime) (ticks * whole + ticks / FS_PER_PS * part + (odd_fs + FS_PER_PS / 2) / FS_PER_PS);
}

static bool
read_time (Body *self, Word word, GError **error)
{
  const char *digits = word.text + 1, *c = digits;
  guint64 ticks = 0;

  for (; *c >= '0' && *c <= '9'; c++)
    ticks = ticks < G_MAXUINT64 / 10 ? ticks * 10 + (guint64) (*c - '0') : G_MAXUINT64;
  /* Some scripts print whole times as 10.0. */
  if (c == digits || (*c != '\0' && (*c != '.' || c[1 + strspn (c + 1, "0")] != '\0')))
    return fail_at_word (self, word.text, _ ("“%s” is not a time. Write a whole number after the #."), error);
  if (ticks > self->most_ticks)
    return FAIL (error, ERROR_LIMIT,
                 _ ("This time is over the limit of about 11 days. Check it and the time scale."));
  if (ticks < self->ticks)
    return fail_at_word (self, word.text, _ ("Time runs backwards at “%s”. Put the changes in order of time."),
                         error);

  SimTime time = ticks_to_time (self, ticks);
  if (time > self->now)
    store_pending (self);
  if (!self->is_full)
    self->now = time;
  self->ticks = ticks;
  /* Some writers never close $dumpvars. */
  self->in_dump = self->is_dump_off = false;
  return true;
}

static inline VcdVariable *
find_variable (Body *self, Word identifier, GError **error)
{
  VcdVariable *variable = vcd_header_find (self->header, identifier);

  if (variable == NULL)
    fail_at_word (self, identifier.text, _ ("No $var declares the identifier “%s”. Declare it, or correct it."),
                  error);
  return variable;
}

static VcdVariable *
read_identifier (Body *self, GError **error)
{
  Word identifier;
  return vcd_expect_word (self->words, &identifier, error) ? find_variable (self, identifier, error) : NULL;
}

static bool
fail_misfit (const Body *self, const char *value, GError **error)
{
  return fail_at_word (self, value, _ ("The value “%s” does not fit its variable’s type and width. Correct it."),
                       error);
}

/* A short value is extended to the left: with x or z if it begins so, and otherwise with 0. */
static bool
set_bits (Body *self, VcdVariable *variable, const char *digits, size_t length, GError **error)
{
  int first = level_from_char (digits[0]);
  if (variable->kind == VCD_UNSUPPORTED || (variable->kind == VCD_REAL && first == LEVEL_X))
    return true;
  if (variable->kind == VCD_REAL || first == NOT_A_LEVEL)
    return fail_misfit (self, digits, error);

  int fill = first == LEVEL_HIGH ? LEVEL_LOW : first;
  if (length < variable->width)
    memset (variable->levels, fill, variable->width - length);
  for (size_t i = 0; i < length; i++) {
    int level = level_from_char (digits[i]);
    bool is_surplus = length - i > variable->width;
    if (level == NOT_A_LEVEL || (is_surplus && level != fill))
      return fail_misfit (self, digits, error);
    if (!is_surplus)
      variable->levels[variable->width - (length - i)] = (guint8) level;
  }
  mark_pending (self, variable);
  return true;
}

static bool
read_scalar (Body *self, Word word, GError **error)
{
  const char digit[] = { word.text[0], '\0' };
  /* The standard allows no space before the identifier, but some writers put one. */
  VcdVariable *variable = word.length > 1 ? find_variable (self, (Word){ word.text + 1, word.length - 1 }, error)
                                          : read_identifier (self, error);

  if (variable == NULL)
    return false;
  if (variable->kind != VCD_LOGIC || variable->width > 1)
    return set_bits (self, variable, digit, 1, error);
  variable->levels[0] = (guint8) level_from_char (digit[0]);
  mark_pending (self, variable);
  return true;
}

static bool
read_vector (Body *self, Word word, GError **error)
{
  g_string_assign (self->vector, word.text + 1);
  VcdVariable *variable = read_identifier (self, error);
  return variable != NULL && set_bits (self, variable, self->vector->str, self->vector->len, error);
}

static bool
read_real (Body *self, Word word, GError **error)
{
  char *end;
  double value = g_ascii_strtod (word.text + 1, &end);

  if (word.length == 1 || *end != '\0')
    return fail_at_word (self, word.text, _ ("“%s” is not a real value. Write it like “r1.5”."), error);
  g_string_assign (self->vector, word.text);
  VcdVariable *variable = read_identifier (self, error);
  if (variable == NULL)
    return false;
  if (variable->kind == VCD_LOGIC)
    return fail_misfit (self, self->vector->str, error);
  if (variable->kind == VCD_REAL && !self->is_dump_off) {
    /* Two points of a line at one instant are a jump, and both count. */
    if (variable->is_pending && trace_kind (variable->traces[0]) != TRACE_STEPS)
      self->is_full |= !import_append_value (self->import, variable->traces[0], self->now, variable->value);
    variable->value = value;
    mark_pending (self, variable);
  }
  return true;
}

static bool
read_string (Body *self, Word word, GError **error)
{
  g_string_assign (self->vector, word.text);
  VcdVariable *variable = read_identifier (self, error);
  return variable != NULL && (variable->kind == VCD_UNSUPPORTED || fail_misfit (self, self->vector->str, error));
}

static bool
fail_stray_word (const Body *self, Word word, GError **error)
{
  return fail_at_word (self, word.text, _ ("Expected a time or a value, but found “%s”. Correct or remove it."),
                       error);
}

static bool
read_keyword (Body *self, Word word, GError **error)
{
  static const char *const dumps[] = { "$dumpvars", "$dumpall", "$dumpon", "$dumpoff", NULL };
  static const char *const remarks[] = { "$comment",   "$date",    "$version", "$vcdclose",
                                         "$attrbegin", "$attrend", NULL };

  if (g_strv_contains (remarks, word.text))
    return vcd_skip_to_end (self->words, error);
  self->in_dump = g_strv_contains (dumps, word.text);
  self->is_dump_off = strcmp (word.text, "$dumpoff") == 0;
  if (self->is_dump_off)
    set_all_unknown (self);
  return self->in_dump || strcmp (word.text, "$end") == 0 || fail_stray_word (self, word, error);
}

static bool
read_item (Body *self, Word word, GError **error)
{
  if (word.text[0] == '$')
    return read_keyword (self, word, error);
  self->has_content = true;
  switch (word.text[0]) {
  case '#':
    return read_time (self, word, error);
  case 'b':
  case 'B':
    return read_vector (self, word, error);
  case 'r':
  case 'R':
    return read_real (self, word, error);
  case 's':
  case 'S':
    return read_string (self, word, error);
  case '`':
    return strcmp (word.text, "```") == 0 || fail_stray_word (self, word, error);
  default:
    return level_from_char (word.text[0]) != NOT_A_LEVEL ? read_scalar (self, word, error)
                                                         : fail_stray_word (self, word, error);
  }
}

static bool
read_items (Body *self, GError **error)
{
  Word word;

  set_all_unknown (self);
  while (!self->is_full) {
    if (!word_reader_next (self->words, &word, error))
      return false;
    if (word.length == 0) {
      store_pending (self);
      return (self->has_content && !self->in_dump) || vcd_fail_cut (error);
    }
    if (!read_item (self, word, error))
      return false;
  }
  return true;
}

static bool
read_body (Import *import, WordReader *words, const VcdHeader *header, GError **error)
{
  g_autofree VcdVariable **pending = g_new (VcdVariable *, header->variables->len);
  g_autoptr (GString) vector = g_string_new (NULL);
  double most_ticks = (double) TIME_LONGEST * FS_PER_PS / (double) header->tick_fs;
  Body body = { import,          words, header, .most_ticks = (guint64) MIN (most_ticks, 1e19), .pending = pending,
                .vector = vector };

  if (!read_items (&body, error))
    return false;
  import->capture->duration = body.now;
  if (body.is_full)
    import_stop_at (import, body.now);
  if (body.has_rounded)
    import_warn (import, _ ("Times were rounded to the nearest picosecond."));
  if (word_reader_ended_abruptly (words))
    text_warn_no_line_end (import, word_reader_line (words));
  return true;
}

bool
vcd_read (Import *import, FILE *stream, GError **error)
{
  g_autoptr (WordReader) words = word_reader_new (import, stream, error);
  if (words == NULL)
    return false;

  g_autoptr (VcdHeader) header = vcd_header_read (import, words, error);

  if (header != NULL && read_body (import, words, header, error))
    return true;
  if (error != NULL && (*error)->domain == IMPORT_QUESTION)
    return false;
  return text_fail_in_line (word_reader_line (words), error);
}
