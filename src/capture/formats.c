#include "capture/formats.h"

#include "base/i18n.h"
#include "capture/flux/flux.h"
#include "capture/sigrok/sampled.h"
#include "capture/text/text.h"

#include <string.h>

typedef struct {
  CaptureFormat format;
  guint options;                            /* a bit for each ImportKey that it can use */
  bool (*recognise) (const FileHead *head); /* NULL where the content cannot tell */
  bool (*read) (Import *import, FILE *stream, GError **error);
} Reader;

enum {
  SAMPLED = 1 << IMPORT_SAMPLE_RATE,
  FLUX = 1 << IMPORT_TRACK,
  TEXT = SAMPLED | 1 << IMPORT_TIME_UNIT,
  RAW = SAMPLED | 1 << IMPORT_CHANNEL_COUNT,
};

/* Those with the surest signs come first. */
static const Reader readers[N_CAPTURE_FORMATS] = {
  { CAPTURE_DSL, SAMPLED, dsl_recognise, dsl_read },
  { CAPTURE_SR, SAMPLED, sigrok_recognise, sigrok_read },
  { CAPTURE_WAV, SAMPLED, wav_recognise, wav_read },
  { CAPTURE_SCP, FLUX, scp_recognise, scp_read },
  { CAPTURE_TR, FLUX, tr_recognise, tr_read },
  { CAPTURE_VCD, TEXT, vcd_recognise, vcd_read },
  { CAPTURE_KRYOFLUX, FLUX, kryoflux_recognise, kryoflux_read },
  { CAPTURE_CSV, TEXT | 1 << IMPORT_DECIMAL, csv_recognise, csv_read },
  { CAPTURE_RAW_LOGIC, RAW, NULL, raw_logic_read },
  { CAPTURE_RAW_ANALOG, RAW | 1 << IMPORT_SAMPLE_TYPE, NULL, raw_analog_read },
};

static bool
refuse (const FileHead *head, GError **error)
{
  const char *text = head->text != NULL ? head->text + strspn (head->text, " \t\r\n") : NULL;

  if (g_str_has_prefix ((const char *) head->bytes, "\x1f\x8b"))
    return FAIL (error, ERROR_WRONG_KIND, _ ("This file is compressed with gzip. Unpack it first."));
  if (g_str_has_prefix ((const char *) head->bytes, "<SALEAE>"))
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("This is Saleae’s binary export, which Platterscope does not read. Export it as CSV."));
  if (text == NULL)
    return ASK (error, IMPORT_FORMAT,
                _ ("This is not a capture of any kind that Platterscope knows. If it holds bare samples, say "
                   "whether they are raw-logic or raw-analog."));
  if (*text == '\0')
    return FAIL (error, ERROR_EMPTY, _ ("The file is blank. Save or copy it again."));
  if (*text == '{' && (strstr (text, "\"parts\"") != NULL || strstr (text, "\"nets\"") != NULL))
    return FAIL (error, ERROR_WRONG_KIND, _ ("This is a schematic, not a capture. Run it, or choose a capture."));
  return FAIL (error, ERROR_WRONG_KIND,
               _ ("This is not a capture that Platterscope can read. Choose a sigrok or DSView session, a flux "
                  "file, or a VCD, CSV or WAV file."));
}

bool
formats_read (Import *import, FILE *stream, GError **error)
{
  int chosen = import_options_choice (import->options, IMPORT_FORMAT);
  g_auto (FileHead) head = { 0 };

  file_head_read (&head, stream, import->path);
  for (const Reader *reader = readers; reader < readers + N_CAPTURE_FORMATS; reader++)
    if (chosen >= 0 ? (int) reader->format == chosen : reader->recognise != NULL && reader->recognise (&head)) {
      import->capture->format = reader->format;
      for (ImportKey key = IMPORT_FORMAT + 1; key < FIRST_IMPORT_CHANGE; key++)
        import->passed_over[key] = (reader->options >> key & 1) == 0;
      return reader->read (import, stream, error);
    }
  return refuse (&head, error);
}
