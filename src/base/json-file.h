/* JSON as people write it by hand: strict where leniency would misread, with errors that give the place. */
#pragma once

#include "base/error.h"

#include <json-glib/json-glib.h>

/* Takes UTF-8 or UTF-16. `kind` completes "This is not …", such as _("a schematic"). Errors give the line. */
JsonObject *json_file_parse (GBytes *bytes, const char *kind, GError **error);

/* Requires a "format" no newer than `newest`. */
bool json_file_check_format (JsonObject *root, int newest, GError **error);

/* A string, number or boolean as a user would type it; NULL for anything else. */
char *json_file_scalar (JsonNode *node);

/* One line, with a space after each colon and comma. */
void json_file_append (GString *out, JsonNode *node);
void json_file_append_string (GString *out, const char *text);

/* Gives `to` those members of `from` that it lacks, in their order. The two then share the values. */
void json_file_add_members (JsonObject *to, JsonObject *from);

/* Each getter leaves `*value` alone when the key is absent or null, and fails when it holds another type.
 * Text replaces the string in `*value`; arrays and objects are borrowed. */
bool json_file_get_text (JsonObject *object, const char *key, char **value, GError **error);
bool json_file_get_int (JsonObject *object, const char *key, int min, int max, int *value, GError **error);
bool json_file_get_bool (JsonObject *object, const char *key, bool *value, GError **error);
bool json_file_get_array (JsonObject *object, const char *key, JsonArray **value, GError **error);
bool json_file_get_object (JsonObject *object, const char *key, JsonObject **value, GError **error);

/* `choices` ends with NULL; letter case is ignored. */
bool json_file_get_choice (JsonObject *object, const char *key, const char *const *choices, int *value,
                           GError **error);

bool json_file_require (JsonObject *object, const char *key, GError **error);

/* Fails on a key outside `known`, which ends with NULL, and suggests the nearest. */
bool json_file_only_keys (JsonObject *object, const char *const *known, GError **error);
