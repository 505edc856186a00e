#include "capture/text/csv-lines.h"

#include <string.h>

/* A quote that is not closed within this many bytes was a stray one. */
enum { LONGEST_QUOTE = 4096 };

/* NULL if the buffer ends first. */
static char *
find_closing_quote (char *opening, const char *end)
{
  for (char *c = opening + 1; c < end && *c != '\0'; c++) {
    if (c - opening > LONGEST_QUOTE)
      return opening;
    if (*c == '"' && *++c != '"')
      return c - 1;
  }
  return NULL;
}

/* The end of the line, or of the buffer. */
static char *
find_line_end (const TextSource *text, bool *is_plain)
{
  *is_plain = true;
  for (char *c = text->next;; c++) {
    while ((signed char) *c > '"')
      c++;
    if (*c == '\n' || *c == '\r' || *c == '\0')
      return c;
    *is_plain &= *c != '"' && (signed char) *c > 0 && *c != '\x1a';
    if (*c == '"' && (c == text->next || strchr (",;\t|", c[-1]) != NULL)) {
      char *closing = find_closing_quote (c, text->end);
      if (closing == NULL && !text->at_end)
        return c + strlen (c);
      c = closing != NULL ? closing : c;
    }
  }
}

static char *
tidy_line (CsvLines *self, char *line)
{
  for (char *c = line; (c = strpbrk (c, "\r\n\x1a")) != NULL; c++) {
    self->n_line_ends += *c == '\n' || (*c == '\r' && c[1] != '\n');
    *c = ' ';
  }
  if (g_utf8_validate (line, -1, NULL))
    return line;
  g_free (self->converted);
  self->converted = g_convert (line, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  if (self->converted == NULL)
    self->converted = g_utf8_make_valid (line, -1);
  return self->converted;
}

bool
csv_lines_next (CsvLines *self, char **line, GError **error)
{
  TextSource *text = &self->text;
  bool is_plain;
  char *end;

  self->number = self->n_line_ends + 1;
  for (;;) {
    end = find_line_end (text, &is_plain);
    if (end - text->next > TEXT_LONGEST_LINE)
      return text_fail_long_line (error);
    /* A carriage return may have its line feed in the next block. */
    if (end + (*end == '\r') != text->end || text->at_end)
      break;
    if (!text_source_refill (text, error))
      return false;
  }
  if (*end == '\0' && end != text->end)
    return text_fail_binary (error);

  *line = text->next == text->end ? NULL : text->next;
  self->is_unended = end == text->end;
  self->n_line_ends++;
  text->next = self->is_unended ? end : end + 1 + (end[0] == '\r' && end[1] == '\n');
  *end = '\0';
  if (*line != NULL && !is_plain)
    *line = tidy_line (self, *line);
  return true;
}

void
csv_lines_clear (CsvLines *self)
{
  text_source_clear (&self->text);
  g_free (self->converted);
}

static inline bool
is_padding (char c, char separator)
{
  return c == ' ' || (c == '\t' && separator != '\t');
}

/* Moves the quoted text to `*out`, and gives what follows it. An unclosed quote stays as it is. */
static char *
unquote (char *opening, char **out)
{
  char *c = opening + 1;

  if (strchr (c, '"') == NULL)
    return opening;
  for (; *c != '\0' && (*c != '"' || *++c == '"'); c++)
    *(*out)++ = *c;
  return c;
}

/* Between spaces, the unit in “Time [s]” belongs to its label. */
static inline bool
ends_cell (const char *c, char separator)
{
  if (separator != ' ')
    return *c == separator || *c == '\0';
  return *c == '\0' || *c == '\t' || (*c == ' ' && (c[-1] == ')' || c[-1] == ']' || (c[1] != '[' && c[1] != '(')));
}

void
csv_split (char *line, char separator, GPtrArray *cells)
{
  guint count = 0;

  for (char *c = line;; c++) {
    while (is_padding (*c, separator))
      c++;

    char *start = c, *out = c;
    if (*c == '"')
      c = unquote (c, &out);
    const char *unquoted = out;
    while (!ends_cell (c, separator))
      *out++ = *c++;

    bool is_last = *c == '\0';
    /* A spreadsheet that expected another separator pads the rows with its own. */
    while (is_last && out > unquoted && (out[-1] == ';' || out[-1] == ','))
      out--;
    while (out > start && is_padding (out[-1], separator))
      out--;
    *out = '\0';
    while (*start == ' ')
      start++;
    /* Rows are mostly alike, so the array is seldom resized. */
    if (count == cells->len)
      g_ptr_array_add (cells, NULL);
    cells->pdata[count++] = start;
    if (is_last)
      break;
  }
  if (count != cells->len)
    g_ptr_array_set_size (cells, (int) count);
}

guint
csv_width (const GPtrArray *cells)
{
  guint width = cells != NULL ? cells->len : 0;

  while (width > 0 && *csv_text_at (cells, width - 1) == '\0')
    width--;
  return width;
}
