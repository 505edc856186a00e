#include "base/json-file.h"

#include "base/i18n.h"
#include "base/json-batches.h"
#include "base/json-syntax.h"
#include "base/names.h"

#include <string.h>

/* UTF-8 without a BOM. Text that is no UTF-8 is refused: guessing a code page could turn µ into another prefix. */
static char *
decode (GBytes *bytes, const char *kind, GError **error)
{
  size_t length;
  const char *data = g_bytes_get_data (bytes, &length);
  g_autofree char *converted = NULL;

  if (length >= 2 && (memcmp (data, "\xff\xfe", 2) == 0 || memcmp (data, "\xfe\xff", 2) == 0)) {
    converted = g_convert (data, (gssize) length, "UTF-8", "UTF-16", NULL, &length, NULL);
    data = converted;
    length = converted != NULL ? length : 0;
  } else if (length >= 3 && memcmp (data, "\xef\xbb\xbf", 3) == 0) {
    data += 3;
    length -= 3;
  }

  size_t start = 0;
  while (start < length && g_ascii_isspace (data[start]))
    start++;
  if (start == length || data[start] != '{') {
    g_set_error (error, PLATTER_ERROR, ERROR_WRONG_KIND,
                 _ ("This is not %s, which is JSON text that starts with “{”. Choose another file."), kind);
    return NULL;
  }

  const char *end;
  if (!g_utf8_validate_len (data, length, &end)) {
    int line = 1;
    for (const char *c = data; c < end; c++)
      line += *c == '\n';
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED, _ ("line %d: The text is not UTF-8. Save the file as UTF-8."),
                 line);
    return NULL;
  }
  return g_strndup (data, length);
}

JsonObject *
json_file_parse_in_batches (GBytes *bytes, const char *kind, JsonBatches *lists, GError **error)
{
  g_autofree char *text = decode (bytes, kind, error);
  if (text == NULL || !json_syntax_check (text, error))
    return NULL;

  json_batches_cut (text, lists);
  g_autoptr (JsonParser) parser = json_load_checked (text, error);
  return parser != NULL ? json_node_dup_object (json_parser_get_root (parser)) : NULL;
}

JsonObject *
json_file_parse (GBytes *bytes, const char *kind, GError **error)
{
  return json_file_parse_in_batches (bytes, kind, &(JsonBatches){ NULL }, error);
}

bool
json_file_check_format (JsonObject *root, int newest, GError **error)
{
  int format = 0;

  if (!json_file_get_int (root, "format", 1, G_MAXINT, &format, error))
    return false;
  if (format == 0)
    return FAIL (error, ERROR_WRONG_KIND,
                 _ ("The file has no “format”. If it is the right file, add \"format\": %d."), newest);
  if (format > newest)
    return FAIL (
      error, ERROR_NEWER_FORMAT,
      _ ("The file has format %d, and this version reads up to format %d. Open it with a newer Platterscope."),
      format, newest);
  return true;
}

/* The fewest digits that read back as the same number. */
static char *
format_double (double value)
{
  static const char *const formats[] = { "%.15g", "%.16g", "%.17g" };
  char text[G_ASCII_DTOSTR_BUF_SIZE] = "";

  for (size_t i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, formats[i], value), NULL) == value)
      break;
  return g_strdup (text);
}

char *
json_file_scalar (JsonNode *node)
{
  if (!JSON_NODE_HOLDS_VALUE (node))
    return NULL;
  switch (json_node_get_value_type (node)) {
  case G_TYPE_INT64:
    return g_strdup_printf ("%" G_GINT64_FORMAT, json_node_get_int (node));
  case G_TYPE_DOUBLE:
    return format_double (json_node_get_double (node));
  case G_TYPE_BOOLEAN:
    return g_strdup (json_node_get_boolean (node) ? "true" : "false");
  default:
    return json_node_dup_string (node);
  }
}

void
json_file_append_string (GString *out, const char *text)
{
  g_string_append_c (out, '"');
  for (const char *c = text; *c != '\0'; c++)
    if (*c == '"' || *c == '\\')
      g_string_append_printf (out, "\\%c", *c);
    else if (*c == '\n')
      g_string_append (out, "\\n");
    else if ((guchar) *c < ' ')
      g_string_append_printf (out, "\\u%04x", *c);
    else
      g_string_append_c (out, *c);
  g_string_append_c (out, '"');
}

void
json_file_append (GString *out, JsonNode *node)
{
  if (JSON_NODE_HOLDS_OBJECT (node)) {
    JsonObject *object = json_node_get_object (node);
    g_autoptr (GList) keys = json_object_get_members (object);
    g_string_append_c (out, '{');
    for (const GList *key = keys; key != NULL; key = key->next) {
      g_string_append (out, key != keys ? ", " : "");
      json_file_append_string (out, key->data);
      g_string_append (out, ": ");
      json_file_append (out, json_object_get_member (object, key->data));
    }
    g_string_append_c (out, '}');
  } else if (JSON_NODE_HOLDS_ARRAY (node)) {
    JsonArray *array = json_node_get_array (node);
    g_string_append_c (out, '[');
    for (guint i = 0; i < json_array_get_length (array); i++) {
      g_string_append (out, i > 0 ? ", " : "");
      json_file_append (out, json_array_get_element (array, i));
    }
    g_string_append_c (out, ']');
  } else if (json_node_get_value_type (node) == G_TYPE_STRING) {
    json_file_append_string (out, json_node_get_string (node));
  } else {
    g_autofree char *text = json_file_scalar (node);
    g_string_append (out, text != NULL ? text : "null");
  }
}

void
json_file_add_members (JsonObject *to, JsonObject *from)
{
  g_autoptr (GList) keys = json_object_get_members (from);

  for (const GList *key = keys; key != NULL; key = key->next)
    if (!json_object_has_member (to, key->data))
      json_object_set_member (to, key->data, json_object_dup_member (from, key->data));
}

static JsonNode *
member (JsonObject *object, const char *key)
{
  JsonNode *node = json_object_get_member (object, key);
  return node != NULL && !JSON_NODE_HOLDS_NULL (node) ? node : NULL;
}

bool
json_file_get_text (JsonObject *object, const char *key, char **value, GError **error)
{
  JsonNode *node = member (object, key);

  if (node == NULL)
    return true;
  if (!JSON_NODE_HOLDS_VALUE (node))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must be text in double quotes."), key);
  g_free (*value);
  *value = json_file_scalar (node);
  return true;
}

bool
json_file_get_int (JsonObject *object, const char *key, int min, int max, int *value, GError **error)
{
  JsonNode *node = member (object, key);
  if (node == NULL)
    return true;

  g_autofree char *text = json_file_scalar (node);
  gint64 number;
  if (text == NULL || !g_ascii_string_to_signed (g_strstrip (text), 10, min, max, &number, NULL))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must be a whole number from %d to %d."), key, min, max);
  *value = (int) number;
  return true;
}

bool
json_file_get_bool (JsonObject *object, const char *key, bool *value, GError **error)
{
  JsonNode *node = member (object, key);

  if (node == NULL)
    return true;
  if (json_node_get_value_type (node) != G_TYPE_BOOLEAN)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must be true or false, without quotes."), key);
  *value = json_node_get_boolean (node);
  return true;
}

bool
json_file_get_array (JsonObject *object, const char *key, JsonArray **value, GError **error)
{
  JsonNode *node = member (object, key);

  if (node == NULL)
    return true;
  if (!JSON_NODE_HOLDS_ARRAY (node))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must be a list in [ ]."), key);
  *value = json_node_get_array (node);
  return true;
}

bool
json_file_get_object (JsonObject *object, const char *key, JsonObject **value, GError **error)
{
  JsonNode *node = member (object, key);

  if (node == NULL)
    return true;
  if (!JSON_NODE_HOLDS_OBJECT (node))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” must be an object in { }."), key);
  *value = json_node_get_object (node);
  return true;
}

bool
json_file_get_choice (JsonObject *object, const char *key, const char *const *choices, int *value, GError **error)
{
  g_autofree char *text = NULL;

  if (!json_file_get_text (object, key, &text, error))
    return false;
  return text == NULL || names_choose (text, choices, value, error) || FAIL_IN (error, "“%s”", key);
}

bool
json_file_require (JsonObject *object, const char *key, GError **error)
{
  return member (object, key) != NULL || FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is missing. Add it."), key);
}

bool
json_file_only_keys (JsonObject *object, const char *const *known, GError **error)
{
  g_autoptr (GList) keys = json_object_get_members (object);

  for (const GList *key = keys; key != NULL; key = key->next)
    if (!g_strv_contains (known, key->data)) {
      g_autofree char *hint = names_suggest (key->data, known, g_strv_length ((GStrv) known));
      return FAIL (error, ERROR_UNKNOWN_NAME, _ ("“%s” means nothing here. %s"), (const char *) key->data, hint);
    }
  return true;
}
