/* Readers that are yet to be written. */
#include "capture/text/text.h"

bool
csv_recognise (G_GNUC_UNUSED const FileHead *head)
{
  return false;
}

bool
csv_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}
