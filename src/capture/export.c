#include "capture/export.h"

#include "base/files.h"
#include "base/i18n.h"
#include "capture/sigrok/sigrok-writer.h"
#include "capture/text/csv-writer.h"
#include "capture/text/vcd-writer.h"

#include <string.h>

typedef struct {
  const char *extension;
  FileWriter write; /* takes an Export */
} Format;

static const Format formats[] = {
  { ".vcd", vcd_write },
  { ".csv", csv_write },
  { ".sr", sigrok_write },
};

static const Format *
find_format (const char *path)
{
  const char *extension = strrchr (path, '.');

  for (size_t i = 0; extension != NULL && i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strcasecmp (extension, formats[i].extension) == 0)
      return &formats[i];
  return NULL;
}

bool
export_check_path (const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);

  if (find_format (path) == NULL)
    return FAIL (error, ERROR_USAGE,
                 _ ("Cannot tell from its name what format “%s” should have. End it in .vcd, .csv or .sr."), name);
  return files_check_writable (path, error);
}

bool
export_write (const char *path, const ExportSignal *signals, size_t n_signals, SimTime from, SimTime to,
              GError **error)
{
  Export content = { signals, n_signals, from, to };
  return export_check_path (path, error) && files_replace (path, find_format (path)->write, &content, error);
}

bool
export_value_at (const Trace *trace, SimTime time, float *value)
{
  size_t count = trace_count_until (trace, time);

  if (count == 0 || (trace_kind (trace) == TRACE_POINTS && trace_time (trace, count - 1) != time))
    return false;
  *value = (float) trace_value_at (trace, time);
  return true;
}
