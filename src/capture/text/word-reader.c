#include "capture/text/word-reader.h"

#include "base/error.h"
#include "base/i18n.h"

#include <errno.h>
#include <string.h>

/* A UTF-16 unit of two bytes makes at most three of UTF-8. */
enum { LONGEST_LINE = 1 << 20, BLOCK_SIZE = 1 << 16, BUFFER_SIZE = LONGEST_LINE + 2 * BLOCK_SIZE };

struct WordReader {
  FILE *stream;
  GCancellable *cancellable;
  GIConv from_utf16; /* NULL for other text */
  char *raw;         /* UTF-16 that is not yet converted */
  size_t raw_length;
  char *buffer, *next, *end; /* a NUL follows `end`, so that scans need no other check */
  char separator;            /* the last white space passed */
  guint64 line, word_line;
  size_t column; /* as of the last word */
  bool at_end, ended_abruptly;
};

static bool
read_utf16 (WordReader *self, GError **error)
{
  self->raw_length += fread (self->raw + self->raw_length, 1, BLOCK_SIZE - self->raw_length, self->stream);

  char *in = self->raw, *start = self->end;
  size_t room = 2 * BLOCK_SIZE - 1;
  bool whole = g_iconv (self->from_utf16, &in, &self->raw_length, &self->end, &room) != (size_t) -1;
  /* A character split between blocks waits for the next one. */
  if (!whole && self->end == start)
    return FAIL (error, ERROR_DAMAGED, _ ("The text is not valid UTF-16. Save it again as UTF-8."));
  memmove (self->raw, in, self->raw_length);
  return true;
}

/* Moves what is unread to the front, and adds a block after it. */
static bool
refill (WordReader *self, GError **error)
{
  size_t kept = (size_t) (self->end - self->next);

  if (g_cancellable_set_error_if_cancelled (self->cancellable, error))
    return false;
  self->next = memmove (self->buffer, self->next, kept);
  self->end = self->next + kept;
  if (self->from_utf16 == NULL)
    self->end += fread (self->end, 1, BLOCK_SIZE, self->stream);
  else if (!read_utf16 (self, error))
    return false;
  if (ferror (self->stream))
    return FAIL (error, ERROR_UNREADABLE, _ ("Reading failed: %s. Copy the file again."), g_strerror (errno));
  *self->end = '\0';
  self->at_end = self->end == self->next + kept;
  return true;
}

WordReader *
word_reader_new (FILE *stream, GCancellable *cancellable, GError **error)
{
  g_autoptr (WordReader) self = g_new0 (WordReader, 1);

  self->stream = stream;
  self->cancellable = cancellable;
  self->buffer = self->next = self->end = g_malloc (BUFFER_SIZE);
  self->line = self->word_line = 1;
  if (!refill (self, error))
    return NULL;

  if (g_str_has_prefix (self->next, "\xef\xbb\xbf")) {
    self->next += 3;
  } else if (g_str_has_prefix (self->next, "\xff\xfe") || g_str_has_prefix (self->next, "\xfe\xff")) {
    self->from_utf16 = g_iconv_open ("UTF-8", "UTF-16");
    self->raw_length = (size_t) (self->end - self->next);
    self->raw = memcpy (g_malloc (BLOCK_SIZE), self->next, self->raw_length);
    self->end = self->next;
    if (!refill (self, error))
      return NULL;
  }
  return g_steal_pointer (&self);
}

void
word_reader_free (WordReader *self)
{
  if (self->from_utf16 != NULL)
    g_iconv_close (self->from_utf16);
  g_free (self->raw);
  g_free (self->buffer);
  g_free (self);
}

const char *
word_reader_head (const WordReader *self, size_t *length)
{
  *length = (size_t) (self->end - self->next);
  return self->next;
}

static inline bool
is_space (char c)
{
  return c == ' ' || (c >= '\t' && c <= '\r');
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
    while (is_space (*self->next))
      pass_space (self, *self->next++);
    end = find_word_end (self->next);
    if (self->next != self->end)
      self->word_line = self->line;
    if (self->column + (size_t) (end - self->next) > LONGEST_LINE)
      return FAIL (error, ERROR_LIMIT, _ ("This line is over the limit of 1 MB. Check that it is the right file."));
    if (end != self->end || self->at_end)
      break;
    if (!refill (self, error))
      return false;
  }

  *word = (Word){ self->next, (size_t) (end - self->next) };
  self->column += word->length;
  self->next = end;
  if (end == self->end) {
    self->ended_abruptly |= word->length > 0;
    return true;
  }
  if (*end == '\0')
    return FAIL (error, ERROR_DAMAGED, _ ("The text gives way to binary data. Save or copy the file again."));
  pass_space (self, *self->next++);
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
