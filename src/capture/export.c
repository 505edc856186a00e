#include "capture/export.h"

#include "base/files.h"
#include "base/i18n.h"
#include "capture/sigrok/sigrok-writer.h"
#include "capture/text/csv-writer.h"
#include "capture/text/vcd-writer.h"

#include <string.h>

typedef struct {
  const char *extension;
  FileWriter write;                                                       /* takes an Export */
  bool (*prepare) (Export *content, GPtrArray *warnings, GError **error); /* may be NULL */
  bool is_sampled, has_buses;
} Format;

static const Format formats[] = {
  { ".vcd", vcd_write, .has_buses = true },
  { ".csv", csv_write },
  { ".sr", sigrok_write, sigrok_prepare, .is_sampled = true },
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
export_is_sampled (const char *path)
{
  return find_format (path) != NULL && find_format (path)->is_sampled;
}

static bool
has_bus (const Export *content)
{
  for (size_t i = 0; i < content->n_signals; i++)
    if (content->signals[i].bus_width > 0)
      return true;
  return false;
}

bool
export_write (const char *path, const Export *export, GPtrArray *warnings, GError **error)
{
  const Format *format = find_format (path);
  g_autoptr (GPtrArray) losses = g_ptr_array_new_with_free_func (g_free);
  Export content = *export;

  if (!export_check_path (path, error))
    return false;
  if (!format->has_buses && has_bus (export))
    g_ptr_array_add (losses, g_strdup (_ ("Each bit of a bus is now a channel of its own. VCD would keep buses.")));
  if ((format->prepare != NULL && !format->prepare (&content, losses, error))
      || !files_replace (path, format->write, &content, error))
    return false;
  if (warnings != NULL)
    g_ptr_array_extend_and_steal (warnings, g_steal_pointer (&losses));
  return true;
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
