#include "capture/text/vcd-header.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

/* Every bit of a bus repeats its path, so a limit on names is what bounds their memory. */
enum { LONGEST_NAME = 2048 };

const char *const vcd_shape_names[] = { [TRACE_LINE] = "line", [TRACE_STEPS] = "steps", [TRACE_POINTS] = "points" };

typedef struct {
  VcdHeader *header;
  Import *import;
  WordReader *words;
  GString *scope;       /* the dotted path so far, with its last dot */
  GArray *scope_starts; /* its length before each open scope */
  GHashTable *declared; /* identifier and name, since some simulators declare a scope twice */
  size_t n_signals;
  TraceKind shape; /* these two are of the next variable, if it is a real */
  Unit unit;
  bool has_warned;
} Parser;

bool
vcd_fail_cut (GError **error)
{
  return FAIL (error, ERROR_DAMAGED, _ ("The file is cut short here. Save or copy it again."));
}

bool
vcd_expect_word (WordReader *words, Word *word, GError **error)
{
  return word_reader_next (words, word, error) && (word->length > 0 || vcd_fail_cut (error));
}

bool
vcd_skip_to_end (WordReader *words, GError **error)
{
  Word word;

  do {
    if (!vcd_expect_word (words, &word, error))
      return false;
  } while (strcmp (word.text, "$end") != 0);
  return true;
}

static bool
fail_long_name (GError **error)
{
  return FAIL (error, ERROR_LIMIT, _ ("This name, with its scopes, is over the limit of %d bytes. Shorten it."),
               LONGEST_NAME);
}

static bool
is_declaration (const char *word)
{
  static const char *const keywords[] = { "$var", "$scope", "$upscope", "$timescale", "$enddefinitions", NULL };
  return g_strv_contains (keywords, word);
}

/* The words up to $end, joined by single spaces. */
static char *
read_text (WordReader *words, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  Word word;

  while (vcd_expect_word (words, &word, error)) {
    if (strcmp (word.text, "$end") == 0)
      return g_string_free (g_steal_pointer (&text), FALSE);
    if (is_declaration (word.text)) {
      g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED, _ ("An $end is missing before “%s”. Add it."), word.text);
      return NULL;
    }
    g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", word.text);
    if (text->len > LONGEST_NAME) {
      fail_long_name (error);
      return NULL;
    }
  }
  return NULL;
}

static bool
read_timescale (Parser *self, GError **error)
{
  static const char *const units[] = { "fs", "ps", "ns", "us", "ms", "s" };
  g_autofree char *text = read_text (self->words, error);
  if (text == NULL)
    return false;

  char *unit;
  double fs = g_ascii_strtod (text, &unit);
  unit += *unit == ' ';
  for (size_t i = 0; i < G_N_ELEMENTS (units); i++, fs *= 1000)
    if (g_ascii_strcasecmp (unit, units[i]) == 0 && fs >= 1 && fs <= 1e18 && fabs (fs - round (fs)) <= fs * 1e-12) {
      self->header->tick_fs = (guint64) llrint (fs);
      return true;
    }
  g_autofree char *shown = names_excerpt (text);
  return FAIL (error, ERROR_DAMAGED,
               _ ("“%s” is not a time scale. Write it like “1 ns”, in s, ms, us, ns, ps or fs."), shown);
}

static bool
read_scope (Parser *self, GError **error)
{
  g_autofree char *text = read_text (self->words, error);
  if (text == NULL)
    return false;

  const char *after_type = strchr (text, ' ');
  g_array_append_val (self->scope_starts, self->scope->len);
  if (after_type != NULL)
    g_string_append_printf (self->scope, "%s.", after_type + 1);
  return self->scope->len <= LONGEST_NAME || fail_long_name (error);
}

static bool
read_upscope (Parser *self, GError **error)
{
  g_autofree char *text = read_text (self->words, error);
  guint depth = self->scope_starts->len;

  if (depth > 0) {
    g_string_truncate (self->scope, g_array_index (self->scope_starts, gsize, depth - 1));
    g_array_set_size (self->scope_starts, depth - 1);
  }
  return text != NULL;
}

static size_t
count_traces (VcdKind kind, size_t width)
{
  return kind == VCD_UNSUPPORTED ? 0 : width;
}

static void
variable_free (void *data)
{
  VcdVariable *variable = data;

  for (size_t i = 0; i < count_traces (variable->kind, variable->width); i++)
    trace_unref (variable->traces[i]);
  g_free (variable->traces);
  g_free (variable);
}

static VcdVariable *
add_variable (Parser *self, const char *identifier, VcdKind kind, size_t width)
{
  VcdVariable *variable = g_malloc0 (sizeof *variable + width);
  bool is_real = kind == VCD_REAL;

  variable->kind = kind;
  variable->width = width;
  variable->traces = g_new0 (Trace *, width);
  memset (variable->levels, LEVEL_X, width);
  for (size_t i = 0; i < count_traces (kind, width); i++)
    variable->traces[i] =
      trace_new (is_real ? self->shape : TRACE_LOGIC, is_real ? self->unit : UNIT_NONE, self->import->budget);

  g_ptr_array_add (self->header->variables, variable);
  g_hash_table_insert (self->header->by_identifier, g_strdup (identifier), variable);
  if (strlen (identifier) <= 2)
    self->header->by_short_identifier[vcd_short_index (identifier)] = variable;
  return variable;
}

/* Reads "[7:0]" at the end of a name. */
static bool
parse_range (const char *bracket, gint64 *first, gint64 *last)
{
  if (bracket == NULL || !g_str_has_suffix (bracket, "]"))
    return false;

  g_autofree char *inside = g_strndup (bracket + 1, strlen (bracket) - 2);
  g_auto (GStrv) ends = g_strsplit (inside, ":", 2);
  return g_strv_length (ends) == 2
         && g_ascii_string_to_signed (g_strstrip (ends[0]), 10, G_MININT32, G_MAXINT32, first, NULL)
         && g_ascii_string_to_signed (g_strstrip (ends[1]), 10, G_MININT32, G_MAXINT32, last, NULL);
}

static void
add_bus (Import *import, GString *name, const VcdVariable *variable)
{
  const char *bracket = strrchr (name->str, '[');
  gint64 top = (gint64) variable->width - 1, first = 0, last = 0;

  if (bracket != name->str && parse_range (bracket, &first, &last))
    g_string_truncate (name, (size_t) (bracket - name->str));
  /* An array of arrays is wider than its last range, so its bits are simply counted. */
  if (ABS (first - last) != top) {
    first = top;
    last = 0;
  }

  Channel *bus = import_add_channel (import, name->str, NULL);
  for (gint64 i = 0; i <= top; i++)
    import_add_bit (bus, first > last ? first - i : first + i, variable->traces[i]);
}

/* "data [3]" becomes "data[3]", and a lone "data [0:0]" is just "data". */
static GString *
make_path (const GString *scope, const char *reference)
{
  GString *path = g_string_append (g_string_new (scope->str), reference);

  if (g_str_has_suffix (reference, " [0:0]"))
    g_string_truncate (path, path->len - strlen (" [0:0]"));
  g_string_replace (path, " [", "[", 0);
  return path;
}

static bool
add_name (Parser *self, const char *identifier, const char *reference, const VcdVariable *variable, GError **error)
{
  g_autoptr (GString) path = make_path (self->scope, reference);

  if (path->len > LONGEST_NAME)
    return fail_long_name (error);
  if (!g_hash_table_add (self->declared, g_strconcat (identifier, " ", path->str, NULL)))
    return true;
  self->n_signals += variable->width;

  if (variable->kind != VCD_UNSUPPORTED && variable->width == 1) {
    import_add_channel (self->import, path->str, variable->traces[0]);
  } else if (variable->kind != VCD_UNSUPPORTED) {
    add_bus (self->import, path, variable);
  } else if (!self->has_warned) {
    g_autofree char *shown = names_excerpt (path->str);
    import_warn (self->import, _ ("Variables that hold no level or number, such as “%s”, were left out."), shown);
    self->has_warned = true;
  }
  return true;
}

static VcdKind
kind_of_type (const char *type)
{
  static const char *const reals[] = { "real", "realtime", "shortreal", "real_parameter", NULL };
  static const char *const unsupported[] = { "string", "event", NULL };

  return g_strv_contains (reals, type)         ? VCD_REAL
         : g_strv_contains (unsupported, type) ? VCD_UNSUPPORTED
                                               : VCD_LOGIC;
}

static bool
fail_variable (GError **error)
{
  return FAIL (error, ERROR_DAMAGED, _ ("This $var needs a type, a width, an identifier and a name. Correct it."));
}

static bool
read_type (Parser *self, VcdKind *kind, size_t *width, GError **error)
{
  Word word;

  if (!vcd_expect_word (self->words, &word, error))
    return false;
  if (strcmp (word.text, "port") == 0)
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This is an extended VCD file, which Platterscope cannot read. Dump with $dumpvars instead."));
  *kind = kind_of_type (word.text);

  if (!vcd_expect_word (self->words, &word, error))
    return false;
  if (strspn (word.text, "0123456789") != word.length)
    return fail_variable (error);
  guint64 bits = g_ascii_strtoull (word.text, NULL, 10);
  if (bits == 0 && *kind == VCD_LOGIC)
    *kind = VCD_UNSUPPORTED;
  if (*kind != VCD_LOGIC)
    bits = 1;
  if (bits > IMPORT_MOST_SIGNALS - self->n_signals)
    return FAIL (error, ERROR_LIMIT,
                 _ ("The file is over the limit of 100,000 signals, counting each bit of a bus. Dump fewer."));
  *width = (size_t) bits;
  return true;
}

static bool
read_variable (Parser *self, GError **error)
{
  VcdKind kind;
  size_t width;
  Word word;

  if (!read_type (self, &kind, &width, error) || !vcd_expect_word (self->words, &word, error))
    return false;
  if (word.length > LONGEST_NAME)
    return fail_long_name (error);

  VcdVariable *variable = vcd_header_find (self->header, word);
  g_autofree char *identifier = g_strdup (word.text);
  g_autofree char *reference = read_text (self->words, error);
  if (reference == NULL)
    return false;
  if (*reference == '\0')
    return fail_variable (error);

  if (variable == NULL) {
    variable = add_variable (self, identifier, kind, width);
  } else if (variable->kind != kind || variable->width != width) {
    g_autofree char *shown = names_excerpt (identifier);
    return FAIL (error, ERROR_DAMAGED,
                 _ ("The identifier “%s” already has another type or width. Give this variable its own."), shown);
  }
  self->shape = TRACE_STEPS;
  self->unit = UNIT_NONE;
  return add_name (self, identifier, reference, variable, error);
}

static bool
read_comment (Parser *self, GError **error)
{
  bool is_note = false;
  Word word;

  for (size_t i = 0; vcd_expect_word (self->words, &word, error); i++) {
    if (strcmp (word.text, "$end") == 0)
      return true;
    is_note |= i == 0 && strcmp (word.text, VCD_ANALOG_NOTE) == 0;
    for (TraceKind shape = TRACE_LINE; is_note && i == 1 && shape <= TRACE_POINTS; shape++)
      if (strcmp (word.text, vcd_shape_names[shape]) == 0)
        self->shape = shape;
    for (Unit unit = UNIT_SECOND; is_note && i == 2 && unit <= UNIT_BYTE; unit++)
      if (strcmp (word.text, unit_symbol (unit)) == 0)
        self->unit = unit;
  }
  return false;
}

static bool
read_declaration (Parser *self, const char *keyword, GError **error)
{
  if (strcmp (keyword, "$var") == 0)
    return read_variable (self, error);
  if (strcmp (keyword, "$scope") == 0)
    return read_scope (self, error);
  if (strcmp (keyword, "$upscope") == 0)
    return read_upscope (self, error);
  if (strcmp (keyword, "$timescale") == 0)
    return read_timescale (self, error);
  if (strcmp (keyword, "$comment") == 0)
    return read_comment (self, error);
  if (strcmp (keyword, "$end") == 0)
    return true;
  if (keyword[0] == '$')
    return vcd_skip_to_end (self->words, error);

  g_autofree char *shown = names_excerpt (keyword);
  return FAIL (error, ERROR_DAMAGED, _ ("Expected a declaration or $enddefinitions, but found “%s”. Correct it."),
               shown);
}

/* sigrok writes no time scale where it knows no rate, and its times then count samples. */
static bool
take_given_scale (Parser *self, GError **error)
{
  int unit = import_options_choice (self->import->options, IMPORT_TIME_UNIT);
  double rate = import_options_number (self->import->options, IMPORT_SAMPLE_RATE, 0);

  if (unit < 0 && rate == 0)
    return ASK (error, IMPORT_TIME_UNIT,
                _ ("The file has no $timescale, so its times have no unit or sample rate."));
  self->header->tick_fs = (guint64) llrint (unit >= 0 ? pow (1000, 5 - unit) : 1e15 / rate);
  self->header->sample_rate = unit < 0 ? rate : 0;
  self->import->passed_over[IMPORT_SAMPLE_RATE] = unit >= 0;
  return true;
}

static bool
read_declarations (Parser *self, GError **error)
{
  Word word;

  /* Passes over the note that sigrok-cli may print first. */
  do {
    if (!vcd_expect_word (self->words, &word, error))
      return false;
  } while (word.text[0] != '$');

  while (strcmp (word.text, "$enddefinitions") != 0)
    if (!read_declaration (self, word.text, error) || !vcd_expect_word (self->words, &word, error))
      return false;
  if (self->import->capture->channels->len == 0)
    return FAIL (error, ERROR_EMPTY, _ ("The file declares no signals. Choose some, and export it again."));
  self->import->passed_over[IMPORT_SAMPLE_RATE] = self->import->passed_over[IMPORT_TIME_UNIT] =
    self->header->tick_fs != 0;
  return self->header->tick_fs != 0 || take_given_scale (self, error);
}

VcdHeader *
vcd_header_read (Import *import, WordReader *words, GError **error)
{
  g_autoptr (VcdHeader) header = g_new0 (VcdHeader, 1);
  g_autoptr (GString) scope = g_string_new (NULL);
  g_autoptr (GArray) scope_starts = g_array_new (FALSE, FALSE, sizeof (gsize));
  g_autoptr (GHashTable) declared = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Parser parser = { header, import, words, scope, scope_starts, declared, .shape = TRACE_STEPS };

  header->variables = g_ptr_array_new_with_free_func (variable_free);
  header->by_identifier = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  header->by_short_identifier = g_new0 (VcdVariable *, 1 << 16);
  return read_declarations (&parser, error) ? g_steal_pointer (&header) : NULL;
}

void
vcd_header_free (VcdHeader *self)
{
  g_ptr_array_unref (self->variables);
  g_hash_table_unref (self->by_identifier);
  g_free (self->by_short_identifier);
  g_free (self);
}
