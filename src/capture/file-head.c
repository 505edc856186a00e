#include "capture/file-head.h"

#include <stdbool.h>
#include <string.h>

/* Damage further on is left for the reader, which can name its line. */
enum { LOOKED_AT = 256, LEAST_BEFORE_NUL = 32 };

static bool
is_text (const char *text, size_t length)
{
  if (strlen (text) < MIN (length, LEAST_BEFORE_NUL))
    return false;
  for (size_t i = 0; i < LOOKED_AT && text[i] != '\0'; i++)
    if ((guchar) text[i] < ' ' && !g_ascii_isspace (text[i]) && text[i] != '\v' && text[i] != '\x1a')
      return false;
  return true;
}

static char *
decode (const char *bytes, size_t length)
{
  size_t n_read, n_written;

  if (g_str_has_prefix (bytes, "\xff\xfe") || g_str_has_prefix (bytes, "\xfe\xff")) {
    g_autofree char *text = g_convert (bytes, (gssize) length, "UTF-8", "UTF-16", &n_read, &n_written, NULL);
    if (text == NULL)
      text = g_convert (bytes, (gssize) n_read, "UTF-8", "UTF-16", &n_read, &n_written, NULL);
    return text != NULL && is_text (text, n_written) ? g_steal_pointer (&text) : NULL;
  }

  size_t skipped = g_str_has_prefix (bytes, "\xef\xbb\xbf") ? 3 : 0;
  return is_text (bytes + skipped, length - skipped) ? g_strdup (bytes + skipped) : NULL;
}

void
file_head_read (FileHead *self, FILE *stream, const char *path)
{
  self->bytes = g_malloc (FILE_HEAD_SIZE + 1);
  self->length = fread (self->bytes, 1, FILE_HEAD_SIZE, stream);
  self->bytes[self->length] = '\0';
  self->text = decode ((const char *) self->bytes, self->length);
  self->path = path;
  rewind (stream);
}

void
file_head_clear (FileHead *self)
{
  g_free (self->bytes);
  g_free (self->text);
}
