/* Reads the "header" and "data" objects of a layout file. */
#pragma once

#include "base/json-file.h"
#include "coding/layout.h"

bool field_file_read (JsonObject *object, Encoding encoding, FieldLayout *field, GError **error);

/* Bytes written in hexadecimal, such as "A1 FE", and lists of small numbers. */
bool field_file_get_hex (JsonObject *object, const char *key, ShortBytes *bytes, GError **error);
bool field_file_get_numbers (JsonObject *object, const char *key, int min, int max, int *numbers, int *count,
                             GError **error);

/* Eight `bits` from one entry of a form's "bytes". */
bool field_file_parse_byte (const char *text, FieldBit *bits, GError **error);
