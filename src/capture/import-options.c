#include "capture/import-options.h"

#include "base/i18n.h"
#include "base/names.h"

#include <string.h>

const char *const capture_format_names[] = { "sr",  "dsl", "vcd",       "csv",        "wav", "kryoflux",
                                             "scp", "tr",  "raw-logic", "raw-analog", NULL };
const char *const sample_type_names[] = { "u8",    "s8",    "u16le", "s16le", "u16be", "s16be", "u32le", "s32le",
                                          "u32be", "s32be", "f32le", "f32be", "f64le", "f64be", NULL };
const char *const time_unit_names[] = { "s", "ms", "us", "ns", "ps", "fs", NULL };
static const char *const decimal_names[] = { [DECIMAL_POINT] = "point", [DECIMAL_COMMA] = "comma", NULL };

const ImportKeyInfo import_keys[] = {
  [IMPORT_FORMAT] = { "format", N_ ("KIND"),
                      N_ ("The kind of file, where its content does not tell: raw-logic or raw-analog"),
                      capture_format_names },
  [IMPORT_SAMPLE_RATE] = { "sample-rate", N_ ("RATE"), N_ ("The rate that it was recorded at, such as 24MHz") },
  [IMPORT_CHANNEL_COUNT] = { "channel-count", N_ ("N"), N_ ("How many channels a raw file has") },
  [IMPORT_SAMPLE_TYPE] = { "sample-type", N_ ("TYPE"),
                           N_ ("A raw analog file’s numbers, such as u8, s16le or f32le"), sample_type_names },
  [IMPORT_TIME_UNIT] = { "time-unit", N_ ("UNIT"), N_ ("The unit of the file’s times: s, ms, us, ns, ps or fs"),
                         time_unit_names },
  [IMPORT_DECIMAL] = { "decimal", N_ ("MARK"), N_ ("A table’s decimal mark: point or comma"), decimal_names },
  [IMPORT_TRACK] = { "track", N_ ("C.H"), N_ ("One track of a flux file, as cylinder and head, such as 39.1") },
  [IMPORT_THRESHOLD] = { "threshold", N_ ("VOLTS"),
                         N_ ("Where analog channels switch, such as 1.4V or “CH1=1.4V; CH2=0V”") },
  [IMPORT_HYSTERESIS] = { "hysteresis", N_ ("VOLTS"),
                          N_ ("The band about the threshold that a signal must cross, given likewise") },
  [IMPORT_INVERT] = { "invert", N_ ("NAMES"), N_ ("Channels to invert, with semicolons between, or * for all") },
  [IMPORT_CROP_FROM] = { "crop-from", N_ ("TIME"), N_ ("Leave out what comes before this, which becomes time 0") },
  [IMPORT_CROP_TO] = { "crop-to", N_ ("TIME"), N_ ("Leave out what comes after this") },
  [IMPORT_GLITCH] = { "glitch", N_ ("TIME"), N_ ("Remove pulses and gaps shorter than this, such as 10ns") },
};

/* Of the options that are one number; the rest have no range. */
static const struct {
  Unit unit;
  double min, max;
} numbers[N_IMPORT_KEYS] = {
  [IMPORT_SAMPLE_RATE] = { UNIT_HERTZ, 1, 1e12 }, [IMPORT_CHANNEL_COUNT] = { UNIT_NONE, 1, 4096 },
  [IMPORT_CROP_FROM] = { UNIT_SECOND, 0, 1e6 },   [IMPORT_CROP_TO] = { UNIT_SECOND, 0, 1e6 },
  [IMPORT_GLITCH] = { UNIT_SECOND, 0, 1e6 },
};

G_DEFINE_QUARK (platter_import_question, import_question)

void
import_options_set (ImportOptions *self, ImportKey key, const char *text)
{
  char *copy = text != NULL && text[strspn (text, " \t")] != '\0' ? g_strdup (text) : NULL;

  g_free (self->texts[key]);
  self->texts[key] = copy;
}

void
import_options_copy (ImportOptions *self, const ImportOptions *source)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    import_options_set (self, key, source != NULL ? source->texts[key] : NULL);
}

void
import_options_clear (ImportOptions *self)
{
  import_options_copy (self, NULL);
}

const char *
import_options_text (const ImportOptions *self, ImportKey key)
{
  return self != NULL && self->texts[key] != NULL && *self->texts[key] != '\0' ? self->texts[key] : NULL;
}

bool
import_options_equal (const ImportOptions *a, const ImportOptions *b)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    if (g_strcmp0 (import_options_text (a, key), import_options_text (b, key)) != 0)
      return false;
  return true;
}

bool
import_key_check (ImportKey key, const char *text, GError **error)
{
  double number;

  if (import_keys[key].choices != NULL)
    return names_choose (text, import_keys[key].choices, &(int){ 0 }, error);
  if (numbers[key].max == 0)
    return true;
  if (!quantity_parse (text, numbers[key].unit, &number, error)
      || !quantity_check_range (number, numbers[key].unit, numbers[key].min, numbers[key].max, error))
    return false;
  return key != IMPORT_CHANNEL_COUNT || number == floor (number)
         || FAIL (error, ERROR_BAD_VALUE, _ ("%g is not a whole number. Leave out the fraction."), number);
}

bool
import_options_check (const ImportOptions *self, GError **error)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    if (import_options_text (self, key) != NULL && !import_key_check (key, self->texts[key], error))
      return FAIL_IN (error, "%s", import_keys[key].name);
  return true;
}

int
import_options_choice (const ImportOptions *self, ImportKey key)
{
  int choice = -1;

  if (import_options_text (self, key) != NULL)
    names_choose (self->texts[key], import_keys[key].choices, &choice, NULL);
  return choice;
}

double
import_options_number (const ImportOptions *self, ImportKey key, double otherwise)
{
  if (import_options_text (self, key) != NULL)
    quantity_parse (self->texts[key], numbers[key].unit, &otherwise, NULL);
  return otherwise;
}
