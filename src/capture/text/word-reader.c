#include "capture/text/word-reader.h"

struct WordReader {
  TextSource text;
  char separator; /* the last white space passed */
  guint64 line, word_line;
  size_t column; /* as of the last word */
  bool ended_abruptly;
};

WordReader *
word_reader_new (const Import *import, FILE *stream, GError **error)
{
  g_autoptr (WordReader) self = g_new0 (WordReader, 1);

  self->line = self->word_line = 1;
  return text_source_open (&self->text, import, stream, (ProgressSpan){ 0, 1 }, error) ? g_steal_pointer (&self)
                                                                                       : NULL;
}

void
word_reader_free (WordReader *self)
{
  text_source_clear (&self->text);
  g_free (self);
}

/* DOS ends a text with 0x1a. */
static inline bool
is_space (char c)
{
  return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1a';
}

static inline void
pass_space (WordReader *self, char space)
{
  if (space == '\n' || space == '\r') {
    self->line += space == '\r' || self->separator != '\r' || self->column > 0;
    self->column = 0;
  } else {
    self->column++;
  }
  self->separator = space;
}

static inline char *
find_word_end (char *c)
{
  while ((guchar) *c > ' ' || (*c != '\0' && !is_space (*c)))
    c++;
  return c;
}

bool
word_reader_next (WordReader *self, Word *word, GError **error)
{
  char *end;

  for (;;) {
    while (is_space (*self->text.next))
      pass_space (self, *self->text.next++);
    end = find_word_end (self->text.next);
    if (self->text.next != self->text.end)
      self->word_line = self->line;
    if (self->column + (size_t) (end - self->text.next) > TEXT_LONGEST_LINE)
      return text_fail_long_line (error);
    if (end != self->text.end || self->text.at_end)
      break;
    if (!text_source_refill (&self->text, error))
      return false;
  }

  *word = (Word){ self->text.next, (size_t) (end - self->text.next) };
  self->column += word->length;
  self->text.next = end;
  if (end == self->text.end) {
    self->ended_abruptly |= word->length > 0;
    return true;
  }
  if (*end == '\0')
    return text_fail_binary (error);
  pass_space (self, *self->text.next++);
  *end = '\0';
  return true;
}

guint64
word_reader_line (const WordReader *self)
{
  return self->word_line;
}

bool
word_reader_ended_abruptly (const WordReader *self)
{
  return self->ended_abruptly;
}
