#include "coding/field-file.h"

#include "base/i18n.h"
#include "base/names.h"
#include "coding/mfm.h"

#include <string.h>

enum { HIGHEST_PLACE = 15, LONGEST_RUN = 2000 };

bool
field_file_get_hex (JsonObject *object, const char *key, ShortBytes *bytes, GError **error)
{
  g_autofree char *text = NULL;
  if (!json_file_get_text (object, key, &text, error))
    return false;
  if (text == NULL)
    return true;

  bytes->length = 0;
  for (const char *c = text + strspn (text, " "); *c != '\0'; c += 2 + strspn (c + 2, " ")) {
    if (g_ascii_strncasecmp (c, "0x", 2) == 0)
      continue;
    if (!g_ascii_isxdigit (c[0]) || !g_ascii_isxdigit (c[1]) || bytes->length == LAYOUT_MOST_BYTES)
      return FAIL (error, ERROR_BAD_VALUE,
                   _ ("“%s” must be up to %d whole bytes in hexadecimal, such as \"A1 FE\"."), key,
                   LAYOUT_MOST_BYTES);
    bytes->at[bytes->length++] = (guint8) (g_ascii_xdigit_value (c[0]) << 4 | g_ascii_xdigit_value (c[1]));
  }
  return true;
}

bool
field_file_get_numbers (JsonObject *object, const char *key, int min, int max, int *numbers, int *count,
                        GError **error)
{
  JsonArray *list = NULL;

  if (!json_file_get_array (object, key, &list, error))
    return false;
  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++) {
    g_autofree char *text = json_file_scalar (json_array_get_element (list, i));
    gint64 number;
    if (i == LAYOUT_MOST_BYTES || text == NULL || !g_ascii_string_to_signed (text, 10, min, max, &number, NULL))
      return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must list up to %d whole numbers from %d to %d."), key,
                   LAYOUT_MOST_BYTES, min, max);
    numbers[i] = (int) number;
    *count = (int) i + 1;
  }
  return true;
}

/* One byte of a form is written as "FE", or as its bits from the top: "b z1-0 x h3-0". */

typedef struct {
  FieldBit bits[8];
  int count; /* may pass 8, to be refused */
} BytePattern;

static void
add_bit (BytePattern *byte, BitRole role, int place, bool inverted)
{
  if (byte->count < 8)
    byte->bits[byte->count] = (FieldBit){ role, (guint8) place, inverted };
  byte->count++;
}

static bool
read_named_bits (BytePattern *byte, const char *word)
{
  static const char letters[] = "chszb";
  static const BitRole roles[] = { BIT_CYLINDER, BIT_HEAD, BIT_SECTOR, BIT_SIZE, BIT_BAD_BLOCK };
  bool inverted = *word == '~';
  const char *letter = word[inverted] != '\0' ? strchr (letters, word[inverted]) : NULL;
  if (letter == NULL)
    return false;

  g_auto (GStrv) range =
    g_strsplit (*letter == 'b' && word[inverted + 1] == '\0' ? "0" : word + inverted + 1, "-", 2);
  guint64 high, low;
  if (range[0] == NULL || !g_ascii_string_to_unsigned (range[0], 10, 0, HIGHEST_PLACE, &high, NULL)
      || !g_ascii_string_to_unsigned (range[range[1] != NULL], 10, 0, high, &low, NULL))
    return false;
  for (int place = (int) high; place >= (int) low; place--)
    add_bit (byte, roles[letter - letters], place, inverted);
  return true;
}

bool
field_file_parse_byte (const char *text, FieldBit *bits, GError **error)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  BytePattern byte = { .count = 0 };
  guint64 value;
  bool ok = true;

  if (strlen (text) == 2 && g_ascii_string_to_unsigned (text, 16, 0, 255, &value, NULL))
    for (int place = 7; place >= 0; place--)
      add_bit (&byte, BIT_FIXED, 0, value >> place & 1);
  else
    for (char **word = words; *word != NULL && ok; word++)
      if (strspn (*word, "01x") < strlen (*word))
        ok = read_named_bits (&byte, *word);
      else
        for (const char *c = *word; *c != '\0'; c++)
          add_bit (&byte, *c == 'x' ? BIT_IGNORED : BIT_FIXED, 0, *c == '1');

  if (!ok || byte.count != 8) {
    g_autofree char *shown = names_excerpt (text);
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("“%s” does not describe one byte. Write two hexadecimal digits, or eight bits such as \"b z1-0 x h3-0\"."),
      shown);
  }
  memcpy (bits, byte.bits, sizeof byte.bits);
  return true;
}

static bool
read_cell_mark (JsonObject *object, Mark *mark, GError **error)
{
  if (!json_file_only_keys (object, (const char *const[]){ "cells", NULL }, error)
      || !field_file_get_hex (object, "cells", &mark->cells, error))
    return false;
  if (mark->cells.length == 0 || mark->cells.length % 2 != 0)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“cells” needs four hexadecimal digits for each byte, such as \"4489\"."));
  /* FM has its data cells where MFM has. */
  for (int i = 0; i < mark->cells.length; i += 2)
    mark->bytes.at[mark->bytes.length++] = mfm_decode ((guint16) (mark->cells.at[i] << 8 | mark->cells.at[i + 1]));
  return true;
}

static bool
read_interval_mark (JsonObject *object, Mark *mark, GError **error)
{
  return json_file_only_keys (object,
                              (const char *const[]){ "intervals", "run", "resume", "drop", "implies", NULL }, error)
         && json_file_require (object, "intervals", error)
         && field_file_get_numbers (object, "intervals", 1, 64, mark->intervals, &mark->n_intervals, error)
         && json_file_get_int (object, "run", 1, 64, &mark->run, error)
         && json_file_get_int (object, "resume", -32, 32, &mark->resume, error)
         && json_file_get_int (object, "drop", 0, 64, &mark->drop, error)
         && field_file_get_hex (object, "implies", &mark->bytes, error);
}

static bool
read_form (JsonNode *node, Encoding encoding, FieldForm *form, GError **error)
{
  JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL, *mark = NULL;
  JsonArray *bytes = NULL;

  if (object == NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("Each form must be an object in { }."));
  if (!json_file_only_keys (object, (const char *const[]){ "mark", "bytes", "deleted", NULL }, error)
      || !json_file_require (object, "mark", error) || !json_file_get_object (object, "mark", &mark, error)
      || !json_file_get_array (object, "bytes", &bytes, error)
      || !json_file_get_bool (object, "deleted", &form->deleted, error))
    return false;
  if (!(encoding == ENCODING_RLL ? read_interval_mark : read_cell_mark) (mark, &form->mark, error))
    return FAIL_IN (error, "mark");
  if (bytes != NULL && json_array_get_length (bytes) > LAYOUT_MOST_BYTES)
    return FAIL (error, ERROR_LIMIT, _ ("“bytes” can list at most %d bytes."), LAYOUT_MOST_BYTES);

  for (; bytes != NULL && form->n_bytes < (int) json_array_get_length (bytes); form->n_bytes++) {
    g_autofree char *text = json_file_scalar (json_array_get_element (bytes, (guint) form->n_bytes));
    if (!field_file_parse_byte (text != NULL ? text : "", &form->bits[form->n_bytes * 8], error))
      return false;
  }
  return true;
}

static bool
get_check_word (JsonObject *object, const char *key, int width, guint64 *word, GError **error)
{
  ShortBytes bytes = { 0 };

  if (!json_file_require (object, key, error) || !field_file_get_hex (object, key, &bytes, error))
    return false;
  if (bytes.length * 8 != width)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must have %d hexadecimal digits, to match the width."), key,
                 width / 4);
  for (int i = 0; i < bytes.length; i++)
    *word = *word << 8 | bytes.at[i];
  return true;
}

static bool
read_check (JsonObject *object, FieldLayout *field, GError **error)
{
  Crc *check = &field->check;
  int shortest_lead = G_MAXINT;

  for (int i = 0; i < field->n_forms; i++)
    shortest_lead = MIN (shortest_lead, field->forms[i].mark.bytes.length + field->forms[i].n_bytes);
  if (!json_file_only_keys (object, (const char *const[]){ "width", "polynomial", "preset", "skip", NULL }, error)
      || !json_file_require (object, "width", error)
      || !json_file_get_int (object, "width", 8, 64, &check->width, error)
      || !json_file_get_int (object, "skip", 0, shortest_lead, &field->unchecked, error))
    return false;
  if (check->width % 8 != 0)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“width” must be a multiple of 8."));
  if (!get_check_word (object, "polynomial", check->width, &check->polynomial, error)
      || !get_check_word (object, "preset", check->width, &check->preset, error))
    return false;
  /* Without its lowest term a check would forget the field's start, and pass damage there. */
  if (check->polynomial % 2 == 0)
    return FAIL (
      error, ERROR_BAD_VALUE,
      _ ("“polynomial” must be odd. Write it highest term first, without the top term, as 1021 for CRC-CCITT."));
  return true;
}

bool
field_file_read (JsonObject *object, Encoding encoding, FieldLayout *field, GError **error)
{
  JsonArray *forms = NULL;
  JsonObject *check = NULL;

  field->sync_bytes = 12;
  field->sync_interval = 3;
  if (!json_file_only_keys (
        object, (const char *const[]){ "sync", "sync-interval", "forms", "check", "pad", "gap", NULL }, error)
      || !json_file_get_int (object, "sync", 1, LONGEST_RUN, &field->sync_bytes, error)
      || !json_file_get_int (object, "sync-interval", 2, 8, &field->sync_interval, error)
      || !json_file_get_int (object, "pad", 0, LONGEST_RUN, &field->pad_bytes, error)
      || !json_file_get_int (object, "gap", 0, LONGEST_RUN, &field->gap_bytes, error)
      || !json_file_require (object, "forms", error) || !json_file_get_array (object, "forms", &forms, error)
      || !json_file_require (object, "check", error) || !json_file_get_object (object, "check", &check, error))
    return false;

  field->n_forms = (int) json_array_get_length (forms);
  if (field->n_forms < 1 || field->n_forms > LAYOUT_MOST_FORMS)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“forms” must list from 1 to %d forms."), LAYOUT_MOST_FORMS);
  for (int i = 0; i < field->n_forms; i++)
    if (!read_form (json_array_get_element (forms, (guint) i), encoding, &field->forms[i], error))
      return FAIL_IN (error, _ ("form %d"), i + 1);
  return read_check (check, field, error) || FAIL_IN (error, "check");
}
