#include "capture/text/text-source.h"

#include "base/i18n.h"

#include <errno.h>
#include <string.h>

/* A UTF-16 unit of two bytes makes at most three of UTF-8. */
enum { BLOCK_SIZE = 1 << 16, BUFFER_SIZE = TEXT_LONGEST_LINE + 2 * BLOCK_SIZE };

static bool
read_utf16 (TextSource *self, GError **error)
{
  self->raw_length += fread (self->raw + self->raw_length, 1, BLOCK_SIZE - self->raw_length, self->stream);

  char *in = self->raw, *start = self->end;
  size_t room = 2 * BLOCK_SIZE - 1;
  bool whole = g_iconv (self->from_utf16, &in, &self->raw_length, &self->end, &room) != (size_t) -1;
  /* A character split between blocks waits for the next one. */
  if (!whole && self->end == start)
    return FAIL (error, ERROR_DAMAGED, _ ("The text is cut short or is not valid UTF-16. Save it again as UTF-8."));
  memmove (self->raw, in, self->raw_length);
  return true;
}

bool
text_source_refill (TextSource *self, GError **error)
{
  size_t kept = (size_t) (self->end - self->next);

  if (g_cancellable_set_error_if_cancelled (self->import->cancellable, error))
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

  double share = (double) ftello (self->stream) / (double) MAX (self->import->size, 1);
  progress_set (self->import->progress, self->span.from + share * (self->span.to - self->span.from));
  return true;
}

bool
text_source_open (TextSource *self, const Import *import, FILE *stream, ProgressSpan span, GError **error)
{
  *self = (TextSource){ .import = import, .stream = stream, .span = span };
  self->buffer = self->next = self->end = g_malloc (BUFFER_SIZE);
  rewind (stream);
  if (!text_source_refill (self, error))
    return false;

  if (g_str_has_prefix (self->next, "\xff\xfe") || g_str_has_prefix (self->next, "\xfe\xff")) {
    self->from_utf16 = g_iconv_open ("UTF-8", self->next[0] == '\xff' ? "UTF-16LE" : "UTF-16BE");
    self->raw_length = (size_t) (self->end - self->next);
    self->raw = memcpy (g_malloc (BLOCK_SIZE), self->next, self->raw_length);
    self->end = self->next;
    if (!text_source_refill (self, error))
      return false;
  }
  while (g_str_has_prefix (self->next, "\xef\xbb\xbf"))
    self->next += 3;
  return true;
}

void
text_source_clear (TextSource *self)
{
  if (self->from_utf16 != NULL)
    g_iconv_close (self->from_utf16);
  g_free (self->raw);
  g_free (self->buffer);
}

bool
text_fail_long_line (GError **error)
{
  return FAIL (error, ERROR_LIMIT, _ ("This line is over the limit of 1 MB. Check that it is the right file."));
}

bool
text_fail_binary (GError **error)
{
  return FAIL (error, ERROR_DAMAGED, _ ("The text gives way to binary data. Save or copy the file again."));
}

bool
text_fail_in_line (guint64 line, GError **error)
{
  g_autofree char *number = g_strdup_printf ("%" G_GUINT64_FORMAT, line);

  if (error != NULL && g_error_matches (*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return false;
  return FAIL_IN (error, _ ("line %s"), number);
}

void
text_warn_of_line (Import *import, const char *format, guint64 line)
{
  g_autofree char *number = g_strdup_printf ("%" G_GUINT64_FORMAT, line);
  import_warn (import, format, number);
}

void
text_warn_no_line_end (Import *import, guint64 line)
{
  text_warn_of_line (import, _ ("The last line, %s, has no line end, so the file may have been cut short."), line);
}
