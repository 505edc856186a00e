/* Names, parameters and the document's own settings. */
#include "base/i18n.h"
#include "base/names.h"
#include "parts/registry.h"
#include "schematic/edit/editor-private.h"
#include "signal/quantity.h"

#include <string.h>

/* How far a symbol that has grown may be moved to be clear of its neighbours. */
#define FURTHEST_NUDGE 60

static bool
check_text (const char *text, GError **error)
{
  return text == NULL || g_utf8_validate (text, -1, NULL)
         || FAIL (error, ERROR_BAD_VALUE, _ ("This text is not UTF-8, so it could not be saved. Type it afresh."));
}

char *
tidy_name (const char *text, GError **error)
{
  g_autofree char *name = g_strstrip (g_strdup (text));
  bool printable = *name != '\0';

  for (const char *c = name; *c != '\0'; c++)
    printable &= !g_ascii_iscntrl (*c);
  if (!printable)
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("A name must be one line of text. Type one."));
  return printable && check_text (name, error) ? g_steal_pointer (&name) : NULL;
}

bool
editor_rename_part (Editor *self, int part, const char *id, GError **error)
{
  g_return_val_if_fail (part >= 0 && part < (int) self->sheet->n_symbols, false);

  const char *old = self->sheet->symbols[part].config->id;
  g_autofree char *tidy = tidy_name (id, error);
  if (tidy == NULL || g_str_equal (tidy, old))
    return tidy != NULL;

  g_autofree char *shown = names_excerpt (tidy);
  if (strchr (tidy, '.') != NULL)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("An id cannot hold a dot, which comes before a pin’s name. Leave it out."));
  if (document_find_part (self->document, tidy) != NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("Another part is called “%s”. Choose a different id."), shown);

  g_autoptr (Draft) draft = editor_begin (self);
  g_auto (Marks) marks = editor_mark_selection (self, (Placement){ 0 });
  if (g_hash_table_remove (marks.parts, old))
    g_hash_table_add (marks.parts, g_strdup (tidy));
  /* Of two parts with one id, the first has the pins. */
  if (document_part_index (draft->document, old) == part)
    references_rename_part (draft->document, old, tidy);
  g_free (draft_doc_part (draft, part)->id);
  draft_doc_part (draft, part)->id = g_steal_pointer (&tidy);
  return editor_commit (self, draft, &marks, error);
}

bool
editor_rename_net (Editor *self, int net, const char *name, GError **error)
{
  g_return_val_if_fail (net >= 0 && net < (int) self->sheet->n_routes, false);

  g_autofree char *tidy = tidy_name (name, error);
  if (tidy == NULL || g_str_equal (tidy, self->sheet->routes[net].name))
    return tidy != NULL;

  g_autoptr (Draft) draft = editor_begin (self);
  g_autofree char *shown = names_excerpt (tidy);
  int namesake = draft_find_net (draft, tidy);
  if (namesake >= 0 && namesake != net)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("Another net is called “%s”. Choose a different name, or join the two with a label."), shown);
  draft_rename_net (draft, net, tidy);
  return editor_commit (self, draft, NULL, error);
}

static PartConfig *
configure (const Editor *self, const DocPart *part, const PartType *type, GError **error)
{
  PartContext context = { self->document->folder, self->captures };

  return part_config_new (part->id, type, (const ParamText *) (void *) part->params->data, part->params->len,
                          &context, error);
}

static bool
has_other_bad_param (const DocPart *part, const PartType *type, int changed)
{
  bool bad = false;

  for (guint i = 0; i < part->params->len; i++)
    bad |= part_type_find_param (type, g_array_index (part->params, ParamText, i).name, NULL) < 0;
  for (int i = 0; i < (int) type->n_params; i++) {
    const char *text = doc_part_param (part, type->params[i].name);
    bad |= i != changed
           && (text != NULL ? !part_param_parse (&type->params[i], text, &(ParamValue){ 0 }, NULL)
                            : type->params[i].preset == NULL);
  }
  return bad;
}

/* Whether the part's fault was there before the parameter changed. */
static bool
is_old_fault (const Editor *self, int index, const DocPart *part, int changed, const GError *fault)
{
  const PartConfig *before = self->sheet->symbols[index].config;
  g_autoptr (GError) old_fault = NULL;
  g_autoptr (PartConfig) config =
    before->stands_in ? configure (self, self->document->parts->pdata[index], before->type, &old_fault) : NULL;

  return config == NULL && old_fault != NULL
         && (changed < 0 || g_str_equal (old_fault->message, fault->message)
             || has_other_bad_param (part, before->type, changed));
}

static bool
check_wired_pins (const Editor *self, int part, const PartConfig *config, GError **error)
{
  const PartConfig *before = self->sheet->symbols[part].config;

  for (size_t i = 0; i < before->n_pins; i++)
    if (self->sheet->symbols[part].pins[i].net >= 0
        && part_config_find_pin (config, before->pins[i].name, NULL) < 0) {
      g_autofree char *name = names_excerpt (before->pins[i].name);
      return FAIL (error, ERROR_CIRCUIT,
                   _ ("That would remove the pin “%s”, which is wired. Delete its wire first."), name);
    }
  return true;
}

static Area
symbol_reach (const Symbol *symbol)
{
  Area area = symbol->body;

  for (size_t i = 0; i < symbol->config->n_pins; i++)
    if (symbol->pins[i].drawn)
      area = area_union (area, area_at (symbol->pins[i].tip));
  return area;
}

static bool
is_clear_of_others (const Sheet *sheet, int part, Area area)
{
  bool clear = true;

  for (guint i = 0; clear && i < sheet->n_symbols; i++)
    clear = (int) i == part || !area_meets (area, sheet->symbols[i].bounds)
            || !area_meets (area, symbol_reach (&sheet->symbols[i]));
  for (guint i = 0; clear && i < sheet->buses->len; i++) {
    const GArray *wires = g_array_index (sheet->buses, Bus, i).wires;
    for (guint j = 0; j < wires->len; j++)
      clear &= !area_meets (area, segment_area (g_array_index (wires, Segment, j)));
  }
  return clear;
}

/* Moves a symbol that has grown into its neighbours to the nearest clear place. */
static void
make_room (Draft *draft, int part, const PartConfig *config)
{
  const Symbol *before = &draft->sheet->symbols[part];
  Symbol after;

  symbol_init (&after, config);
  symbol_place (&after, before->placement);
  Area old = symbol_reach (before), area = symbol_reach (&after);
  symbol_clear (&after);
  if ((area.left >= old.left && area.top >= old.top && area.right <= old.right && area.bottom <= old.bottom)
      || is_clear_of_others (draft->sheet, part, area))
    return;

  for (int distance = 1; distance <= FURTHEST_NUDGE; distance++)
    for (Heading heading = 0; heading < N_HEADINGS; heading++) {
      GridPoint shift = point_step ((GridPoint){ 0, 0 }, heading, distance);
      if (is_clear_of_others (draft->sheet, part, area_grow (area_shift (area, shift.x, shift.y), 1))) {
        document_move_part (draft->document, draft->sheet, part, (Placement){ shift });
        return;
      }
    }
}

static void
remove_param (DocPart *part, const char *name)
{
  for (guint i = part->params->len; i-- > 0;)
    if (g_ascii_strcasecmp (g_array_index (part->params, ParamText, i).name, name) == 0)
      g_array_remove_index (part->params, i);
}

static bool
change_param (DocPart *part, const PartType *type, const ParamText *change, GError **error)
{
  if (change->text == NULL) {
    remove_param (part, change->name);
    return true;
  }

  int param = check_text (change->text, error) ? part_type_find_param (type, change->name, error) : -1;
  if (param < 0 || !part_param_parse (&type->params[param], change->text, &(ParamValue){ 0 }, error))
    return false;
  doc_part_set_param (part, type->params[param].name, change->text);
  return true;
}

bool
editor_set_param (Editor *self, int part, const char *name, const char *text, GError **error)
{
  return editor_set_params (self, part, &(ParamText){ (char *) name, (char *) text }, 1, error);
}

bool
editor_set_params (Editor *self, int part, const ParamText *params, size_t n_params, GError **error)
{
  g_return_val_if_fail (part >= 0 && part < (int) self->sheet->n_symbols && n_params > 0, false);

  g_autoptr (Draft) draft = editor_begin (self);
  DocPart *changed = draft_doc_part (draft, part);
  const PartType *type = part_type_find (changed->type, error);
  if (type == NULL)
    return false;
  for (size_t i = 0; i < n_params; i++)
    if (!change_param (changed, type, &params[i], error))
      return false;

  int param = part_type_find_param (type, params->name, NULL);
  g_autoptr (GError) fault = NULL;
  g_autoptr (PartConfig) config = configure (self, changed, type, &fault);
  if (config == NULL && !is_old_fault (self, part, changed, param, fault)) {
    g_propagate_error (error, g_steal_pointer (&fault));
    return false;
  }
  if (config != NULL && !check_wired_pins (self, part, config, error))
    return false;
  if (config != NULL)
    make_room (draft, part, config);
  /* A new sheet's duration would end the run before a capture had shown anything. */
  if (config != NULL && config->length > 0 && type->params[MAX (param, 0)].kind == PARAM_PATH
      && g_strcmp0 (draft->document->duration, NEW_DURATION) == 0)
    g_clear_pointer (&draft->document->duration, g_free);
  return editor_commit (self, draft, NULL, error);
}

bool
editor_set_corner (Editor *self, int part, int corner, GError **error)
{
  g_return_val_if_fail (part >= -1 && part < (int) self->sheet->n_symbols && corner >= -1 && corner <= CORNER_MAX,
                        false);

  g_autoptr (Draft) draft = editor_begin (self);
  if (part >= 0)
    draft_doc_part (draft, part)->corner = corner;
  else
    draft->document->corner = corner >= 0 ? (Corner) corner : CORNER_TYP;
  return editor_commit (self, draft, NULL, error);
}

static bool
check_duration (const char *text, GError **error)
{
  SimTime time;

  return quantity_parse_time (text, &time, error)
         && (time > 0
             || FAIL (error, ERROR_BAD_VALUE, _ ("A run must last longer than zero. Type a time such as 20 µs.")));
}

bool
editor_set_property (Editor *self, DocumentProperty property, const char *text, GError **error)
{
  g_autofree char *value = g_strstrip (g_strdup (text != NULL ? text : ""));
  if (!check_text (value, error)
      || (property == PROPERTY_DURATION && *value != '\0' && !check_duration (value, error)))
    return false;

  g_autoptr (Draft) draft = editor_begin (self);
  char **fields[] = { [PROPERTY_TITLE] = &draft->document->title,
                      [PROPERTY_DESCRIPTION] = &draft->document->description,
                      [PROPERTY_DURATION] = &draft->document->duration };
  g_free (*fields[property]);
  *fields[property] = *value != '\0' ? g_steal_pointer (&value) : NULL;
  return editor_commit (self, draft, NULL, error);
}

bool
editor_set_key (Editor *self, const char *key, JsonNode *value, GError **error)
{
  g_autoptr (Draft) draft = editor_begin (self);

  document_set_key (draft->document, key, value);
  return editor_commit (self, draft, NULL, error);
}
