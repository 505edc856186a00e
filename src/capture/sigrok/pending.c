/* Readers that are yet to be written. */
#include "capture/sigrok/sampled.h"

bool
dsl_recognise (G_GNUC_UNUSED const FileHead *head)
{
  return false;
}

bool
wav_recognise (G_GNUC_UNUSED const FileHead *head)
{
  return false;
}

bool
dsl_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}

bool
wav_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}

bool
raw_logic_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}

bool
raw_analog_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND, "This kind of file cannot be read yet.");
}
