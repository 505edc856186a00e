/* Takes the place of the files that call libsigrok, in a build without it. */
#include "base/i18n.h"
#include "capture/sigrok/devices.h"
#include "capture/sigrok/raw-feed.h"
#include "capture/sigrok/sampled.h"

bool
sigrok_read (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND,
               _ ("This Platterscope was built without libsigrok, which it needs to read sigrok sessions (.sr). "
                  "Export the capture as VCD or CSV, or build Platterscope again with libsigrok."));
}

bool
raw_feed (G_GNUC_UNUSED Import *import, G_GNUC_UNUSED FILE *stream, G_GNUC_UNUSED const RawLayout *layout,
          GError **error)
{
  return FAIL (error, ERROR_WRONG_KIND,
               _ ("This Platterscope was built without libsigrok, which it needs to read WAV and raw files. "
                  "Export the capture as VCD or CSV, or build Platterscope again with libsigrok."));
}

static bool
refuse_devices (GError **error)
{
  return FAIL (error, ERROR_USAGE,
               _ ("This Platterscope was built without libsigrok, which it needs for live capture. Record with "
                  "the analyser’s own program, or build Platterscope again with libsigrok."));
}

GPtrArray *
devices_scan (G_GNUC_UNUSED const char *id, G_GNUC_UNUSED GCancellable *cancellable, GError **error)
{
  refuse_devices (error);
  return NULL;
}

bool
device_record (G_GNUC_UNUSED const Device *self, G_GNUC_UNUSED const bool *chosen, G_GNUC_UNUSED guint64 *rate,
               G_GNUC_UNUSED guint64 count, G_GNUC_UNUSED const DeviceSink *sink,
               G_GNUC_UNUSED GCancellable *cancellable, GError **error)
{
  return refuse_devices (error);
}
