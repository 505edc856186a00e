/* Adding and changing notes. */
#include "base/i18n.h"
#include "schematic/drawing/drawing-keys.h"
#include "schematic/edit/editor-private.h"

#include <string.h>

static bool
is_blank (const char *text)
{
  return text == NULL || text[strspn (text, " \t\r\n")] == '\0';
}

static void
write_text (JsonObject *keys, const char *key, const char *text)
{
  g_autofree char *valid = is_blank (text) ? NULL : g_utf8_make_valid (text, -1);

  if (valid != NULL)
    json_object_set_string_member (keys, key, valid);
  else
    json_object_remove_member (keys, key);
}

static bool
write_note (JsonObject *keys, const char *title, const char *text, GError **error)
{
  write_text (keys, "title", title);
  write_text (keys, "text", text);
  return !is_blank (title) || !is_blank (text)
         || FAIL (error, ERROR_BAD_VALUE, _ ("An empty note could not be seen. Write something, or delete it."));
}

bool
editor_add_note (Editor *self, GridPoint at, const char *title, const char *text, GError **error)
{
  g_autoptr (Draft) draft = editor_begin (self);
  g_auto (Marks) marks = marks_new ();
  JsonObject *keys = drawing_keys_open_note (draft->document->other, NEW_ENTRY);

  drawing_keys_write_point (keys, at);
  g_array_append_val (marks.notes, self->sheet->notes->len);
  return check_on_sheet (area_at (at), error) && write_note (keys, title, text, error)
         && editor_commit (self, draft, &marks, error);
}

bool
editor_set_note (Editor *self, int note, const char *title, const char *text, GError **error)
{
  g_return_val_if_fail (note >= 0 && note < (int) self->sheet->notes->len, false);

  g_autoptr (Draft) draft = editor_begin (self);
  return write_note (drawing_keys_open_note (draft->document->other, (guint) note), title, text, error)
         && editor_commit (self, draft, NULL, error);
}

void
editor_get_note (const Editor *self, int note, char **title, char **text)
{
  g_autoptr (GArray) plans = drawing_keys_read_notes (self->document->other, NULL);
  NotePlan plan = note >= 0 && note < (int) plans->len ? g_array_index (plans, NotePlan, note) : (NotePlan){ 0 };

  *title = g_strdup (plan.title != NULL ? plan.title : "");
  *text = g_strdup (plan.text != NULL ? plan.text : "");
}
