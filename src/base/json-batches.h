/* Parses a long list a few entries at a time. As one tree, the parts and nets of a large schematic take twenty
 * times the room of their text, and far longer to build and free than pieces that stay in the cache. */
#pragma once

#include "base/error.h"

#include <json-glib/json-glib.h>

/* What was cut from the end of one of the root's lists. Only `key` is given at first; a list of them ends with a
 * NULL key. */
typedef struct {
  const char *key;
  guint n_entries;
  GQueue texts;
} JsonBatches;

/* `text` has passed json_syntax_check(). Leaves each list's first entries in it, so a short list stays whole. */
void json_batches_cut (char *text, JsonBatches *lists);

/* Parses text that has passed json_syntax_check(). */
JsonParser *json_load_checked (const char *text, GError **error);

/* json_file_parse(), with the ends of `lists` cut off. */
JsonObject *json_file_parse_in_batches (GBytes *bytes, const char *kind, JsonBatches *lists, GError **error);

/* While `texts` has any. */
JsonArray *json_batches_next (JsonBatches *self, GError **error);
void json_batches_clear (JsonBatches *lists);
