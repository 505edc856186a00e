/* Readers that are yet to be written. */
#include "capture/flux/flux.h"

bool
kryoflux_recognise (G_GNUC_UNUSED const FileHead *head)
{
  return false;
}

bool
scp_recognise (G_GNUC_UNUSED const FileHead *head)
{
  return false;
}

bool
tr_recognise (G_GNUC_UNUSED const FileHead *head)
{
  return false;
}

bool
kryoflux_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}

bool
scp_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}

bool
tr_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}
