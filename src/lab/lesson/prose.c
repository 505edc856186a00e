#include "lab/lesson/prose.h"

#include "signal/quantity.h"

#include <string.h>

static void
span_clear (void *data)
{
  g_free (((Span *) data)->text);
  g_free (((Span *) data)->tie);
}

static int
count_line_ends (const char *from, const char *to)
{
  int count = 0;

  for (; from < to; from++)
    count += *from == '\n';
  return count;
}

/* Each of the next three reads a span and gives its end. A star that closes no term is only a star. */

static const char *
read_term (const char *start, Span *span)
{
  const char *end = *start == '*' && !g_ascii_isspace (start[1]) ? strpbrk (start + 1, "*{") : NULL;

  if (end == NULL || *end != '*' || end == start + 1 || g_ascii_isspace (end[-1]))
    return NULL;
  span->kind = SPAN_TERM;
  span->text = g_strndup (start + 1, end - start - 1);
  return end + 1;
}

static const char *
read_tie (const char *start, Span *span)
{
  const char *bar = start + 1 + strcspn (start + 1, "|{}");
  const char *end = *bar == '|' ? bar + strcspn (bar, "{}") : bar;

  if (*bar != '|' || *end != '}') {
    span->kind = SPAN_BROKEN;
    span->text = g_strdup ("{");
    return start + 1;
  }
  span->kind = SPAN_TIED;
  span->text = g_strstrip (g_strdelimit (g_strndup (start + 1, bar - start - 1), "\n", ' '));
  span->tie = g_strstrip (g_strdelimit (g_strndup (bar + 1, end - bar - 1), "\n", ' '));
  return end + 1;
}

static const char *
read_plain (const char *start, Span *span)
{
  start += *start == '\\' && start[1] != '\0' && strchr ("*{}|\\@#", start[1]) != NULL;

  const char *end = start + 1 + strcspn (start + 1, "*{\\");
  span->text = g_strndup (start, end - start);
  return end;
}

GArray *
prose_parse (const char *text)
{
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (Span));

  g_array_set_clear_func (spans, span_clear);
  for (int line = 0; *text != '\0';) {
    Span span = { SPAN_PLAIN, .line = line };
    const char *end = *text == '{' ? read_tie (text, &span) : read_term (text, &span);
    end = end != NULL ? end : read_plain (text, &span);
    g_array_append_val (spans, span);
    line += count_line_ends (text, end);
    text = end;
  }
  return spans;
}

char *
prose_plain (const char *text)
{
  g_autoptr (GArray) spans = prose_parse (text);
  GString *plain = g_string_new (NULL);

  for (guint i = 0; i < spans->len; i++)
    g_string_append (plain, g_array_index (spans, Span, i).text);
  return g_strdelimit (g_string_free (plain, FALSE), "\n", ' ');
}

const char *
prose_after_label (const char *text)
{
  for (bool in_tie = false; *text != '\0'; text++) {
    if (*text == '\\' && text[1] != '\0')
      text++;
    else if (*text == '|' && !in_tie)
      return text + 1;
    else if (*text == '{' || *text == '}')
      in_tie = *text == '{';
  }
  return NULL;
}

char *
prose_of_line (LineKind kind, const char *text)
{
  const char *after = prose_after_label (text);

  if (kind == LINE_CHECK || kind == LINE_CHOICE)
    return g_strchomp (after != NULL ? g_strndup (text, after - 1 - text) : g_strdup (text));
  return kind == LINE_TEXT || kind == LINE_HINT || kind == LINE_EXPLAIN ? g_strdup (text) : NULL;
}

static const char *
skip_word (const char *text)
{
  while (g_unichar_isalnum (g_utf8_get_char (text)) || *text == '_' || *text == '%'
         || ((*text == '.' || *text == ',') && g_ascii_isdigit (text[1])))
    text = g_utf8_next_char (text);
  return text;
}

static bool
is_bit (const char *word, const char *after)
{
  if (!g_strv_contains ((const char *const[]){ "0", "1", "0s", "1s", NULL }, word))
    return false;
  if (!g_unichar_isspace (g_utf8_get_char (after)))
    return true;

  const char *next = g_utf8_next_char (after);
  g_autofree char *symbol = g_strndup (next, strcspn (next, " \n.,;:?)"));
  g_autofree char *both = g_strconcat (word, " ", symbol, NULL);
  double value;
  for (Unit unit = UNIT_SECOND; unit < UNIT_BYTE && *symbol != '\0' && !g_str_equal (symbol, "a"); unit++)
    if (quantity_parse (both, unit, &value, NULL))
      return false;
  return true;
}

char *
prose_find_number (const char *text, int *line)
{
  bool follows_lesson = false;

  for (const char *start = text, *end; *start != '\0'; start = end) {
    end = skip_word (start);
    if (end == start) {
      end = g_utf8_next_char (start);
      continue;
    }

    g_autofree char *word = g_strndup (start, end - start);
    if (g_ascii_isdigit (word[*word == '.' || *word == ',']) && !follows_lesson && !is_bit (word, end)) {
      *line = count_line_ends (text, start);
      return g_steal_pointer (&word);
    }
    follows_lesson = g_ascii_strcasecmp (word, "lesson") == 0;
  }
  return NULL;
}
