#include "lab/query.h"

#include "base/i18n.h"
#include "base/names.h"

Question *
question_new (QueryKind kind, const GPtrArray *signals, const char *text, int base)
{
  guint n_signals = signals != NULL ? signals->len : 0;
  Question self = { kind, g_new0 (char *, n_signals + 1), g_strdup (text != NULL ? text : ""), base };

  for (guint i = 0; i < n_signals; i++)
    self.signals[i] = g_strdup (((const Signal *) signals->pdata[i])->name);
  return g_memdup2 (&self, sizeof self);
}

Question *
question_copy (const Question *self)
{
  return g_memdup2 (&(Question){ self->kind, g_strdupv (self->signals), g_strdup (self->text), self->base },
                    sizeof *self);
}

void
question_free (Question *self)
{
  g_strfreev (self->signals);
  g_free (self->text);
  g_free (self);
}

bool
query_kind_takes_signals (QueryKind kind)
{
  return kind != QUERY_PATTERN && kind != QUERY_BYTES && kind != QUERY_TEXT && kind != QUERY_PROBLEM;
}

static bool
query_kind_takes_text (QueryKind kind)
{
  return kind >= QUERY_PATTERN && kind != QUERY_PROBLEM;
}

static Term *
term_at (const Query *self, guint index)
{
  return &g_array_index (self->terms, Term, index);
}

static bool
is_logic (const Signal *signal)
{
  return trace_kind (signal->trace) == TRACE_LOGIC;
}

const Signal *
query_find_signal (const Recording *recording, const char *name, GError **error)
{
  const GPtrArray *signals = recording_signals (recording);
  const Signal *found = recording_find (recording, name);
  g_autofree const char **known = found == NULL ? g_new (const char *, signals->len) : NULL;
  guint n_alike = 0;

  for (guint i = 0; known != NULL && i < signals->len; i++) {
    known[i] = ((const Signal *) signals->pdata[i])->name;
    if (g_ascii_strcasecmp (known[i], name) == 0)
      found = n_alike++ == 0 ? signals->pdata[i] : NULL;
  }
  if (found == NULL) {
    g_autofree char *hint = names_suggest (name, known, signals->len), *quoted = names_excerpt (name);
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("This run has no signal “%s”. %s"), quoted, hint);
  }
  return found;
}

static bool
add_term (Query *self, const char *name, GError **error)
{
  Term term = { query_find_signal (self->recording, name, error) };

  if (term.signal != NULL)
    g_array_append_val (self->terms, term);
  return term.signal != NULL;
}

/* A state goes by its name in English or in the user's language. */
static bool
parse_state (const char *const *states, const char *text, int *index, GError **error)
{
  for (*index = 0; states[*index] != NULL; ++*index)
    if (g_str_equal (_ (states[*index]), text))
      return true;
  return names_choose (text, states, index, error);
}

static bool
parse_operand (Term *term, const char *text, GError **error)
{
  static const char *const levels[] = {
    [LEVEL_LOW] = "0", [LEVEL_HIGH] = "1", [LEVEL_Z] = "Z", [LEVEL_X] = "X", NULL
  };
  const Signal *signal = term->signal;
  const char *const *names = is_logic (signal) ? levels : signal->probe != NULL ? signal->probe->states : NULL;
  bool compares = term->relation >= RELATION_BELOW;
  bool is_whole = signal->probe != NULL && signal->probe->role >= ROLE_CELLS;
  int index = 0;

  if (names == NULL && !is_whole && !compares)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is analog. Look for a pattern such as %s>1 or %s<1."),
                 signal->name, signal->name, signal->name);
  if (names == NULL && is_whole)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is an annotation. Look for bytes or text in it."), signal->name);
  if (names == NULL)
    return quantity_parse (text, trace_unit (signal->trace), &term->value, error)
           || FAIL_IN (error, "%s", signal->name);
  if (compares)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not analog. Compare it with = or !=."), signal->name);
  if (!parse_state (names, text, &index, error))
    return FAIL_IN (error, "%s", signal->name);
  term->value = index;
  return true;
}

/* A name may hold any character, so it ends at the first operator before which a signal's name stands. */
static const char *
find_operator (const Query *self, const char *text)
{
  const char *first = strpbrk (text, "=!<>");

  for (const char *at = first; at != NULL; at = strpbrk (at + 1, "=!<>")) {
    g_autofree char *name = g_strchomp (g_strndup (text, (size_t) (at - text)));
    if (recording_find (self->recording, name) != NULL)
      return at;
  }
  return first;
}

static bool
parse_pattern (Query *self, const char *text, GError **error)
{
  /* A value may have a decimal comma, and a space before its unit. */
  g_autoptr (GRegex) operand = g_regex_new (
    "^(==|!=|[=<>])\\s*((?:[^\\s,;&]|,(?=\\d))+(?: [pnuµμmkMG]?(?:[sVA%]|Hz|dB)(?=$|[\\s,;&]))?)[\\s,;&]*", 0, 0,
    NULL);

  while (*text != '\0') {
    const char *operator_at = find_operator (self, text);
    g_autoptr (GMatchInfo) parts = NULL;
    int length = 0;

    if (operator_at == NULL || !g_regex_match (operand, operator_at, 0, &parts)) {
      g_autofree char *quoted = names_excerpt (text);
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("“%s” is no condition. Write a signal, then =, !=, < or >, then a value."), quoted);
    }
    g_autofree char *name = g_strchomp (g_strndup (text, (size_t) (operator_at - text)));
    g_autofree char *value = g_match_info_fetch (parts, 2);
    if (!add_term (self, name, error))
      return false;

    Term *term = term_at (self, self->terms->len - 1);
    term->relation = *operator_at == '='   ? RELATION_EQUAL
                     : *operator_at == '!' ? RELATION_UNEQUAL
                     : *operator_at == '<' ? RELATION_BELOW
                                           : RELATION_ABOVE;
    if (!parse_operand (term, value, error))
      return false;
    g_match_info_fetch_pos (parts, 0, NULL, &length);
    text = operator_at + length;
  }
  return true;
}

/* `place` counts from the least significant bit. False where the bus is too narrow for it. */
static bool
want_bit (Query *self, guint place, Relation relation, Level level)
{
  if (place >= self->terms->len)
    return level != LEVEL_HIGH;
  term_at (self, self->terms->len - 1 - place)->relation = relation;
  term_at (self, self->terms->len - 1 - place)->value = level;
  return true;
}

static bool
want_digits (Query *self, const char *digits, int base)
{
  guint place = 0, digit_bits = g_bit_storage ((gulong) base - 1);
  bool fits = *digits != '\0';

  for (size_t i = strlen (digits); i-- > 0;) {
    char digit = g_ascii_tolower (digits[i]);
    int value = g_ascii_xdigit_value (digit);

    if (digit == ' ' || digit == '_')
      continue;
    if (strchr ("?xz", digit) == NULL && (value < 0 || value >= base))
      return false;
    for (guint bit = 0; bit < digit_bits; bit++)
      fits &= want_bit (self, place++, digit == '?' ? RELATION_ANY : RELATION_EQUAL,
                        value >= 0     ? level_of (value >> bit & 1)
                        : digit == 'z' ? LEVEL_Z
                                       : LEVEL_X);
  }
  while (place < self->terms->len)
    want_bit (self, place++, RELATION_EQUAL, LEVEL_LOW);
  return fits;
}

static bool
want_number (Query *self, const char *text, int base)
{
  guint width = self->terms->len, most_bits = MIN (width, 64);
  bool negative = base == 10 && *text == '-', fits = true;
  guint64 number = (guchar) *text;

  if (base == QUERY_BASE_CHARACTER
        ? text[1] != '\0'
        : !g_ascii_string_to_unsigned (text + negative, 10, 0,
                                       negative ? G_GUINT64_CONSTANT (1) << (most_bits - 1) : G_MAXUINT64, &number,
                                       NULL))
    return false;
  negative &= number != 0;
  number = negative ? -number : number;
  for (guint place = 0; place < (negative ? width : MAX (width, 64)); place++)
    fits &= want_bit (self, place, RELATION_EQUAL, level_of (place < 64 ? number >> place & 1 : negative));
  return fits;
}

static bool
parse_value (Query *self, const char *text, int base, GError **error)
{
  g_autofree char *quoted = names_excerpt (text);

  if (self->terms->len == 1) {
    term_at (self, 0)->relation = RELATION_EQUAL;
    return parse_operand (term_at (self, 0), text, error);
  }
  if (g_ascii_strncasecmp (text, "0x", 2) == 0 && text[2] != '\0' && base != 2 ? want_digits (self, text + 2, 16)
      : base == 10 || base == QUERY_BASE_CHARACTER                             ? want_number (self, text, base)
                                                                               : want_digits (self, text, base))
    return true;
  return FAIL (error, ERROR_BAD_VALUE,
               _ ("“%s” is no value of this %u-bit bus. Write it as the row shows it, with ? for any digit."),
               quoted, self->terms->len);
}

static bool
parse_bytes (Query *self, const char *text, GError **error)
{
  for (const char *at = text; *(at += strspn (at, " ,:")) != '\0'; at += 2) {
    at += g_ascii_strncasecmp (at, "0x", 2) == 0 ? 2 : 0;
    if (!g_ascii_isxdigit (at[0]) || !g_ascii_isxdigit (at[1])) {
      g_autofree char *quoted = names_excerpt (text);
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("“%s” is not bytes. Write two hexadecimal digits for each, as in A1 FE."), quoted);
    }
    g_byte_array_append (
      self->bytes, &(guint8){ (guint8) (g_ascii_xdigit_value (at[0]) << 4 | g_ascii_xdigit_value (at[1])) }, 1);
  }
  return self->bytes->len > 0 || FAIL (error, ERROR_BAD_VALUE, _ ("Type what to look for."));
}

/* The chosen row if it has bytes, and otherwise the first probe that has. */
static bool
choose_byte_source (Query *self, const char *chosen, GError **error)
{
  const Signal *signal = chosen != NULL ? recording_find (self->recording, chosen) : NULL;

  if (signal == NULL || signal->probe == NULL || signal->probe->role != ROLE_BYTES)
    signal = recording_find_role (self->recording, NULL, ROLE_BYTES);
  if (signal == NULL)
    return FAIL (error, ERROR_USAGE, _ ("No controller reads bytes in this run. On a bus, look for a value."));
  return add_term (self, signal->name, error);
}

static bool
parse_pulse (Query *self, const char *text, GError **error)
{
  const char *const words[] = { "low", "high", _ ("low"), _ ("high") };
  Term *term = term_at (self, 0);

  for (size_t i = 0; i < G_N_ELEMENTS (words) && term->relation == RELATION_ANY; i++)
    if (g_ascii_strncasecmp (text, words[i], strlen (words[i])) == 0) {
      *term = (Term){ term->signal, RELATION_EQUAL, level_of (i % 2 == 1) };
      text += strlen (words[i]);
    }
  if (!quantity_parse_time (text, &self->width, error))
    return false;
  /* A bare 30 would be 30 seconds, which every pulse is narrower than. */
  return !g_ascii_isdigit (text[strlen (text) - 1]) || strpbrk (text, "eEpnum") != NULL
         || FAIL (error, ERROR_BAD_VALUE, _ ("Give the width a unit, as in 30 ns."));
}

static bool
take_signals (Query *self, const Question *question, GError **error)
{
  if (question->signals[0] == NULL)
    return FAIL (error, ERROR_USAGE, _ ("Select a row in the waveforms first."));
  for (char **name = question->signals; *name != NULL; name++)
    if (!add_term (self, *name, error))
      return false;

  const Signal *first = term_at (self, 0)->signal;
  if (self->kind == QUERY_VALUE || (self->terms->len == 1 && is_logic (first)))
    return true;
  if (self->kind != QUERY_EDGE)
    return FAIL (error, ERROR_USAGE, _ ("This needs a row with one logic signal. Select one."));
  return trace_kind (first->trace) != TRACE_LINE
         || FAIL (error, ERROR_USAGE, _ ("“%s” is analog and has no edges. Look for a pattern such as %s>1."),
                  first->name, first->name);
}

static bool
parse (Query *self, const Question *question, GError **error)
{
  g_autofree char *text = g_strstrip (g_utf8_make_valid (question->text, -1));
  bool spaces_count = self->kind == QUERY_TEXT;

  if (query_kind_takes_signals (self->kind) && !take_signals (self, question, error))
    return false;
  if (query_kind_takes_text (self->kind) && *(spaces_count ? question->text : text) == '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("Type what to look for."));
  switch (self->kind) {
  case QUERY_PATTERN:
    return parse_pattern (self, text, error);
  case QUERY_VALUE:
    return parse_value (self, text, question->base, error);
  case QUERY_BYTES:
    return parse_bytes (self, text, error) && choose_byte_source (self, question->signals[0], error);
  case QUERY_TEXT:
    g_byte_array_append (self->bytes, (const guint8 *) question->text, (guint) strlen (question->text));
    return choose_byte_source (self, question->signals[0], error);
  case QUERY_NARROWER:
  case QUERY_WIDER:
    return parse_pulse (self, text, error);
  default:
    return true;
  }
}

Query *
query_new (const Question *question, Recording *recording, GError **error)
{
  g_autoptr (Query) self = g_new (Query, 1);

  *self = (Query){ question->kind, recording_ref (recording), g_array_new (FALSE, FALSE, sizeof (Term)),
                   g_byte_array_new () };
  return parse (self, question, error) ? g_steal_pointer (&self) : NULL;
}

void
query_free (Query *self)
{
  recording_unref (self->recording);
  g_array_unref (self->terms);
  g_byte_array_unref (self->bytes);
  g_free (self);
}
