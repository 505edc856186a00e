/* The text beside a symbol: its id, its type and its chief values. */
#include "base/i18n.h"
#include "coding/layout.h"
#include "schematic/drawing/symbol-private.h"
#include "signal/quantity.h"

#include <string.h>

#define LONGEST_TEXT 24
#define VALUE_DIGITS 4
#define WORD_GAP 0.45
#define BODY_GAP 0.25

/* Lines one step apart, each beginning at x = 0, until they are moved into place. */
typedef struct {
  GArray *letterings;
  guint first;
  int n_lines;
  double line_end;
} Caption;

static void
add_words (Caption *self, const char *text, LetteringStyle style, bool new_line)
{
  g_autofree char *shown = lettering_shorten (text, LONGEST_TEXT);

  if (*shown == '\0')
    return;
  new_line |= self->n_lines == 0;
  self->n_lines += new_line;

  double x = new_line ? 0 : self->line_end + WORD_GAP;
  Lettering lettering = lettering_new (shown, style, x, self->n_lines - 0.5, ALIGN_START);
  self->line_end = lettering.area.right;
  g_array_append_val (self->letterings, lettering);
}

/* A unit says enough; a bare number or choice needs its name. */
static char *
format_value (const PartParam *param, const ParamValue *value)
{
  const char *text = value->text != NULL ? value->text : "";

  switch (param->kind) {
  case PARAM_QUANTITY: {
    g_autofree char *quantity = quantity_format (value->number, param->unit, VALUE_DIGITS);
    return param->unit != UNIT_NONE ? g_steal_pointer (&quantity)
                                    : g_strdup_printf ("%s %s", param->name, quantity);
  }
  case PARAM_INTEGER:
    return g_strdup_printf ("%s %.0f", param->name, value->number);
  case PARAM_CHOICE:
    return g_strdup_printf ("%s %s", param->name, param->choices[(int) value->number]);
  case PARAM_LAYOUT:
  case PARAM_PATH:
    if (param->kind == PARAM_LAYOUT && layout_is_inline (text))
      return g_strdup (_ ("own layout"));
    return *text != '\0' ? g_path_get_basename (text) : g_strdup ("");
  case PARAM_TEXT:
    break;
  }
  /* Its start says the most. */
  if (g_utf8_strlen (text, -1) > LONGEST_TEXT) {
    g_autofree char *start = g_utf8_substring (text, 0, LONGEST_TEXT - 1);
    return g_strconcat (start, "…", NULL);
  }
  return g_strdup (text);
}

static void
add_values (Caption *self, const PartConfig *config, bool new_line)
{
  const PartType *type = config->type;
  g_auto (GStrv) names = g_strsplit (type->symbol.values != NULL ? type->symbol.values : "", " ", -1);

  for (guint n = 0; names[n] != NULL; n++)
    for (size_t i = 0; i < type->n_params; i++)
      if (strcmp (type->params[i].name, names[n]) == 0) {
        g_autofree char *text = format_value (&type->params[i], &config->values[i]);
        add_words (self, text, LETTERING_VALUE, new_line || n > 0);
      }
}

/* Around the leads of the pins on one side. */
static Area
leads_facing (const Symbol *symbol, Heading side)
{
  Area area = AREA_NONE;

  for (size_t i = 0; i < symbol->config->n_pins; i++)
    if (symbol->pins[i].drawn && symbol->pins[i].facing == side)
      area = area_union (area, symbol_pin_lead (&symbol->pins[i]));
  return area;
}

static Heading
choose_side (const Symbol *symbol)
{
  static const Heading preferred[] = { HEADING_UP, HEADING_DOWN, HEADING_RIGHT, HEADING_LEFT };

  if (symbol->caption_side != CAPTION_ANYWHERE)
    return symbol->caption_side;
  for (size_t i = 0; i < G_N_ELEMENTS (preferred); i++)
    if (area_is_none (leads_facing (symbol, preferred[i])))
      return preferred[i];
  return HEADING_UP;
}

static void
align_lines (Caption *self, double x, double top, Alignment alignment)
{
  double line_width = 0;

  /* Backwards, since a line's last words give its width. */
  for (guint i = self->letterings->len; i-- > self->first;) {
    Lettering *words = &g_array_index (self->letterings, Lettering, i);
    bool starts_line = words->area.left == 0, ends_line = line_width == 0;

    line_width = MAX (line_width, words->area.right);
    words->alignment = starts_line && ends_line ? alignment : starts_line ? ALIGN_END : ALIGN_START;
    words->area = area_shift (words->area, x - line_width * alignment / ALIGN_END, top);
    if (starts_line)
      line_width = 0;
  }
}

/* On a side with pins, the caption stands to the left of them, or above them. */
static void
move_into_place (Caption *self, const Symbol *symbol, Heading side)
{
  Area body = area_grow (symbol->body, BODY_GAP), leads = leads_facing (symbol, side);
  bool clear = area_is_none (leads);

  if (heading_is_upright (side)) {
    double top = side == HEADING_UP ? body.top - self->n_lines : body.bottom;
    align_lines (self, clear ? (body.left + body.right) / 2 : leads.left - 1, top,
                 clear ? ALIGN_MIDDLE : ALIGN_END);
  } else {
    double pin_numbers = symbol->shape == SHAPE_BOX ? 1 : BODY_GAP;
    double top = clear ? (body.top + body.bottom - self->n_lines) / 2 : leads.top - pin_numbers - self->n_lines;
    align_lines (self, side == HEADING_RIGHT ? body.right + BODY_GAP : body.left - BODY_GAP, top,
                 side == HEADING_RIGHT ? ALIGN_START : ALIGN_END);
  }
}

void
symbol_add_caption (Symbol *self)
{
  const PartType *type = self->config->type;
  const char *label = type->symbol.label;
  Caption caption = { self->letterings, self->letterings->len };
  Heading side = choose_side (self);
  bool stacked = !heading_is_upright (side);

  /* Any other shape says what it is. */
  if (label == NULL && self->shape == SHAPE_BOX)
    label = type->title;

  add_words (&caption, self->config->id, LETTERING_ID, true);
  if (label != NULL)
    add_words (&caption, _ (label), LETTERING_TYPE, stacked);
  add_values (&caption, self->config, stacked || label != NULL);
  move_into_place (&caption, self, side);

  self->caption = AREA_NONE;
  for (guint i = caption.first; i < self->letterings->len; i++)
    self->caption = area_union (self->caption, g_array_index (self->letterings, Lettering, i).area);
}
