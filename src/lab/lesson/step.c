#include "lab/lesson/step.h"

#include "base/i18n.h"
#include "base/json-file.h"
#include "base/names.h"
#include "lab/sweep/sweep-store.h"
#include "schematic/sliders.h"

#include <string.h>

static const char *const pane_names[] = { "both", "schematic", "waveforms", NULL };
static const char *const panel_names[] = { "inspector", "sectors", "problems", "plots", "none", NULL };

static const char *
choose (const char *text, const char *const *names, GError **error)
{
  int index;

  return text != NULL && names_choose (text, names, &index, error) ? names[index] : NULL;
}

const char *
step_panes (const LessonStep *self)
{
  return choose (step_text (self, LINE_SHOW), pane_names, NULL);
}

const char *
step_panel (const LessonStep *self)
{
  return choose (step_text (self, LINE_PANEL), panel_names, NULL);
}

/* Settings. */

Knob *
step_parse_setting (const char *text, const Document *document, char **value, GError **error)
{
  g_auto (GStrv) sides = lesson_split (text, "=", 2);

  if (g_strv_length (sides) != 2) {
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                 _ ("Write it as ID.PARAM = VALUE, such as R1.value = 4k7."));
    return NULL;
  }

  g_autoptr (Knob) knob = knob_new (sides[0], document, error);
  if (knob == NULL || !part_param_parse (knob->param, sides[1], &(ParamValue){ 0 }, error))
    return NULL;
  *value = g_strdup (sides[1]);
  return g_steal_pointer (&knob);
}

bool
step_apply_setting (const char *text, Document *document, GError **error)
{
  g_autofree char *value = NULL;
  g_autoptr (Knob) knob = step_parse_setting (text, document, &value, error);

  if (knob != NULL)
    doc_part_set_param (document_find_part (document, knob->id), knob->param->name, value);
  return knob != NULL;
}

bool
step_assign (const LessonStep *self, LineKind kind, Document *document, GError **error)
{
  const LessonLine *line;

  for (guint i = 0; (line = step_line (self, kind, i)) != NULL; i++)
    if (!step_apply_setting (line->text, document, error))
      return lesson_fail_at (self->lesson, line, error);
  return true;
}

/* The view. */

static const char *
text_member (JsonNode *node, const char *key)
{
  JsonNode *member =
    JSON_NODE_HOLDS_OBJECT (node) ? json_object_get_member (json_node_get_object (node), key) : NULL;

  return member != NULL && JSON_NODE_HOLDS_VALUE (member) ? json_node_get_string (member) : NULL;
}

/* The object in the list under `list_key` that has `name` under `key`. */
static JsonObject *
find_listed (JsonObject *parent, const char *list_key, const char *key, const char *name)
{
  JsonArray *list = NULL;

  json_file_get_array (parent, list_key, &list, NULL);
  for (guint i = 0; list != NULL && i < json_array_get_length (list); i++)
    if (g_strcmp0 (text_member (json_array_get_element (list, i), key), name) == 0)
      return json_array_get_object_element (list, i);
  return NULL;
}

static bool
has_plain_row (JsonObject *view, const char *name)
{
  JsonArray *rows = NULL;

  json_file_get_array (view, "rows", &rows, NULL);
  for (guint i = 0; rows != NULL && i < json_array_get_length (rows); i++) {
    g_autofree char *text = json_file_scalar (json_array_get_element (rows, i));
    if (g_strcmp0 (text, name) == 0)
      return true;
  }
  return false;
}

/* A row looks as it does in the schematic's own view, which is also where buses are made. */
static void
set_rows (JsonObject *view, const char *text)
{
  g_auto (GStrv) names = lesson_split (text, ",", 0);
  JsonArray *rows = json_array_new ();

  for (char **name = names; *name != NULL; name++) {
    JsonObject *row = find_listed (view, "rows", "name", *name);
    row = row != NULL || has_plain_row (view, *name) ? row : find_listed (view, "rows", "signal", *name);
    if (row != NULL)
      json_array_add_object_element (rows, json_object_ref (row));
    else if (**name != '\0')
      json_array_add_string_element (rows, *name);
  }
  json_object_set_array_member (view, "rows", rows);
}

static bool
set_times (JsonObject *view, const char *text, bool is_range, GError **error)
{
  const char *const keys[] = { is_range ? "from" : "cursor", is_range ? "to" : "second-cursor" };
  g_auto (GStrv) ends = lesson_split (text, " to ", 2);
  SimTime times[] = { 0, TIME_NEVER };

  for (guint i = 0; i < G_N_ELEMENTS (keys) && ends[i] != NULL; i++) {
    if (!quantity_parse_time (ends[i], &times[i], error))
      return false;
    json_object_set_string_member (view, keys[i], ends[i]);
  }
  return (times[0] < times[1] && (!is_range || times[1] != TIME_NEVER))
         || FAIL (error, ERROR_BAD_VALUE, _ ("Give the earlier time and then the later, such as “2us to 5us”."));
}

static bool
set_sliders (Document *document, const char *text, GError **error)
{
  g_auto (GStrv) names = lesson_split (g_ascii_strcasecmp (text, "none") != 0 ? text : "", ",", 0);
  g_autoptr (JsonArray) sliders = json_array_new ();

  for (char **name = names; *name != NULL; name++) {
    JsonObject *own = find_listed (document->other, SLIDERS_KEY, "of", *name);
    g_autoptr (Knob) knob = own != NULL ? knob_parse (own, document, error) : knob_new (*name, document, error);
    if (knob == NULL)
      return false;
    json_array_add_object_element (sliders, knob_to_json (knob));
  }
  json_object_set_array_member (document->other, SLIDERS_KEY, g_steal_pointer (&sliders));
  return true;
}

static bool
apply_line (Document *document, JsonObject *view, LineKind kind, const char *text, GError **error)
{
  switch (kind) {
  case LINE_ROWS:
    set_rows (view, text);
    return true;
  case LINE_TIME:
  case LINE_CURSORS:
    return set_times (view, text, kind == LINE_TIME, error);
  case LINE_SHOW:
  case LINE_PANEL:
    return choose (text, kind == LINE_SHOW ? pane_names : panel_names, error) != NULL;
  case LINE_PART:
    return document_find_part (document, text) != NULL || document_fail_no_part (document, text, error);
  case LINE_NET:
    return document_find_net (document, text) != NULL
           || FAIL (error, ERROR_UNKNOWN_NAME, _ ("The schematic has no net “%s”. Check its spelling."), text);
  case LINE_SLIDERS:
    return set_sliders (document, text, error);
  case LINE_SWEEP:
    return sweep_store_find (document, text, error) != NULL;
  default:
    return true;
  }
}

static bool
prepare (const LessonStep *self, Document *document, GError **error)
{
  JsonObject *view = NULL;
  const LessonLine *line;

  json_file_get_object (document->other, "view", &view, NULL);
  if (view == NULL) {
    view = json_object_new ();
    json_object_set_object_member (document->other, "view", view);
  }
  if (!step_assign (self->lesson->head, LINE_SET, document, error)
      || !step_assign (self, LINE_SET, document, error))
    return false;
  for (int kind = LINE_ROWS; kind <= LINE_SWEEP; kind++)
    for (guint i = 0; (line = step_line (self, kind, i)) != NULL; i++)
      if (!apply_line (document, view, kind, line->text, error))
        return lesson_fail_at (self->lesson, line, error);
  return true;
}

Document *
step_document (const LessonStep *self, GError **error)
{
  g_autoptr (Document) document = lesson_open_schematic (self->lesson, self->schematic->text, error);

  if (document == NULL)
    lesson_fail_at (self->lesson, self->schematic, error);
  return document != NULL && prepare (self, document, error) ? g_steal_pointer (&document) : NULL;
}
