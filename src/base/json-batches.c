#include "base/json-batches.h"

#include "base/i18n.h"

#include <string.h>

enum { ENTRIES_PER_BATCH = 32 };

static char *
skip_string (char *at)
{
  for (at++; *at != '"'; at++)
    at += *at == '\\';
  return at + 1;
}

/* To the comma or closing bracket that follows a value, or a key and its value. */
static char *
skip_entry (char *at)
{
  for (int depth = 0; depth > 0 || (*at != ',' && *at != ']' && *at != '}');) {
    depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    at = *at == '"' ? skip_string (at) : at + 1;
  }
  return at;
}

/* From the bracket or comma before the batch to the one after it. */
static char *
skip_batch (char *at, guint *n_entries)
{
  for (int i = 0; i < ENTRIES_PER_BATCH && *at != ']'; i++, ++*n_entries)
    at = skip_entry (at + 1);
  return at;
}

/* Gives the place after the list. */
static char *
cut_list (JsonBatches *self, char *list)
{
  char *cut = skip_batch (list, &(guint){ 0 }), *end = cut;

  while (*end != ']') {
    const char *start = end;
    end = skip_batch (end, &self->n_entries);
    g_queue_push_tail (&self->texts, g_strdup_printf ("[%.*s]", (int) (end - start - 1), start + 1));
  }
  memmove (cut, end, strlen (end) + 1);
  return cut + 1;
}

/* From a member's key to the comma or bracket after its value. */
static char *
cut_member (char *key, JsonBatches *lists)
{
  char *key_end = skip_string (key), *value = key_end + strspn (key_end, ": \t\r\n");
  size_t length = (size_t) (key_end - key) - 2;

  for (JsonBatches *list = lists; list->key != NULL && *value == '['; list++)
    if (strlen (list->key) == length && memcmp (key + 1, list->key, length) == 0)
      return skip_entry (cut_list (list, value));
  return skip_entry (value);
}

void
json_batches_cut (char *text, JsonBatches *lists)
{
  /* The parser may yet refuse half a surrogate pair, and must then count the lines of the whole text. */
  if (strstr (text, "\\ud") != NULL || strstr (text, "\\uD") != NULL)
    return;
  for (char *key = strchr (text, '"'); key != NULL;)
    key = strchr (cut_member (key, lists), '"');
}

JsonParser *
json_load_checked (const char *text, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  g_autoptr (GError) cause = NULL;

  if (json_parser_load_from_data (parser, text, -1, &cause))
    return g_steal_pointer (&parser);
  g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED, _ ("%s. Correct the JSON there."), cause->message);
  return NULL;
}

JsonArray *
json_batches_next (JsonBatches *self, GError **error)
{
  g_autofree char *text = g_queue_pop_head (&self->texts);
  g_autoptr (JsonParser) parser = json_load_checked (text, error);

  return parser != NULL ? json_node_dup_array (json_parser_get_root (parser)) : NULL;
}

void
json_batches_clear (JsonBatches *lists)
{
  for (JsonBatches *list = lists; list->key != NULL; list++)
    g_queue_clear_full (&list->texts, g_free);
}
