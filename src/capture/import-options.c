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

#define DESCRIBE(key, name, value_name, help, choices) [key] = { name, value_name, help, choices },

const ImportKeyInfo import_keys[] = { EACH_IMPORT_KEY (DESCRIBE) };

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
import_options_have_changes (const ImportOptions *self)
{
  for (ImportKey key = FIRST_IMPORT_CHANGE; key < N_IMPORT_KEYS; key++)
    if (import_options_text (self, key) != NULL)
      return true;
  return false;
}

void
import_options_copy_unchanged (ImportOptions *self, const ImportOptions *source)
{
  for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
    import_options_set (self, key, key < FIRST_IMPORT_CHANGE ? import_options_text (source, key) : NULL);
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
