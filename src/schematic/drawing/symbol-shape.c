/* Where a symbol's body and pins go. Saved wires end on these points, so moving one redraws users' sheets. */
#include "schematic/drawing/symbol-private.h"

#include <string.h>

#define GAP (-1)
#define SMALL_REACH 2 /* from the middle of any symbol but a box to its pins' tips */

/* For each heading, the indexes of the pins that face it, or GAP, from the top or the left. */
typedef struct {
  GArray *side[N_HEADINGS];
} Sides;

static int
pin_on (const Sides *sides, Heading heading, guint slot)
{
  return g_array_index (sides->side[heading], int, slot);
}

static void
add_to_side (Symbol *self, Sides *sides, Heading heading, int pin)
{
  g_array_append_val (sides->side[heading], pin);
  if (pin != GAP)
    self->pins[pin].drawn = true;
}

/* A list may name pins that the part has only with other parameters. */
static void
add_listed (Symbol *self, Sides *sides, Heading heading, const char *list)
{
  g_auto (GStrv) names = g_strsplit (list != NULL ? list : "", " ", -1);

  for (char **name = names; *name != NULL; name++) {
    if (strcmp (*name, ".") == 0)
      add_to_side (self, sides, heading, GAP);
    for (size_t i = 0; i < self->config->n_pins; i++)
      if (!self->pins[i].drawn && strcmp (self->config->pins[i].name, *name) == 0)
        add_to_side (self, sides, heading, (int) i);
  }
}

static void
add_unlisted (Symbol *self, Sides *sides)
{
  for (size_t i = 0; i < self->config->n_pins; i++) {
    PinKind kind = self->config->pins[i].kind;
    guint n_left = sides->side[HEADING_LEFT]->len;
    Heading heading = HEADING_RIGHT;

    if (self->pins[i].drawn || kind == PIN_SUPPLY || kind == PIN_NC)
      continue;
    if (kind == PIN_IN || kind == PIN_ANALOG_IN)
      heading = self->config->type->symbol.shape == SHAPE_BUFFER && n_left > 0 ? HEADING_UP : HEADING_LEFT;
    else if ((kind == PIN_PASSIVE || kind == PIN_RESONATOR) && n_left <= sides->side[HEADING_RIGHT]->len)
      heading = HEADING_LEFT;
    add_to_side (self, sides, heading, (int) i);
  }
}

static void
set_pin (Symbol *self, int index, GridPoint tip, Heading facing, double lead)
{
  if (index == GAP)
    return;

  SymbolPin *pin = &self->pins[index];
  pin->tip = tip;
  pin->facing = facing;
  pin->lead = lead;
}

/* How far a side's names reach into the box. */
static double
name_depth (const Symbol *self, const Sides *sides, Heading heading)
{
  double depth = 0;

  for (guint slot = 0; slot < sides->side[heading]->len; slot++) {
    int pin = pin_on (sides, heading, slot);
    if (pin == GAP)
      continue;

    g_autofree char *name = symbol_pin_name (self, pin);
    double mark = self->pins[pin].clock_mark ? CLOCK_MARK_DEPTH : 0;
    depth = fmax (depth, PIN_NAME_GAP + mark + lettering_width (name, LETTERING_PIN));
  }
  return depth;
}

/* Rounds up, without letting the last bit of a sum decide. */
static int
whole_steps (double length)
{
  return (int) ceil (length - 1e-6);
}

static void
shape_box (Symbol *self, const Sides *sides)
{
  for (size_t i = 0; i < self->config->n_pins; i++)
    self->pins[i].clock_mark = self->config->pins[i].flags & PIN_CLOCK;

  int rows = (int) MAX (sides->side[HEADING_LEFT]->len, sides->side[HEADING_RIGHT]->len);
  int columns = (int) MAX (sides->side[HEADING_UP]->len, sides->side[HEADING_DOWN]->len);
  int above = whole_steps (name_depth (self, sides, HEADING_UP) - 0.4);
  int below = whole_steps (name_depth (self, sides, HEADING_DOWN) - 0.4);
  int names = whole_steps (name_depth (self, sides, HEADING_LEFT) + 0.5 + name_depth (self, sides, HEADING_RIGHT));
  int width = MAX (names, MAX (columns + 1, 3)), height = above + MAX (rows, 1) + 1 + below;
  int left = -(width / 2), top = -(height / 2), first_column = left + (width - columns + 1) / 2;
  const GridPoint first_tips[N_HEADINGS] = {
    [HEADING_RIGHT] = { left + width + 1, top + above + 1 },
    [HEADING_DOWN] = { first_column, top + height + 1 },
    [HEADING_LEFT] = { left - 1, top + above + 1 },
    [HEADING_UP] = { first_column, top - 1 },
  };

  self->shape = SHAPE_BOX;
  self->own_body = (Area){ left, top, left + width, top + height };
  for (Heading facing = 0; facing < N_HEADINGS; facing++)
    for (guint slot = 0; slot < sides->side[facing]->len; slot++) {
      Heading along = heading_is_upright (facing) ? HEADING_RIGHT : HEADING_DOWN;
      set_pin (self, pin_on (sides, facing, slot), point_step (first_tips[facing], along, (int) slot), facing, 1);
    }
}

static void
shape_enable (Symbol *self, const Sides *sides, Heading facing)
{
  int pin = sides->side[facing]->len > 0 ? pin_on (sides, facing, 0) : GAP;
  int reach = (int) self->own_body.bottom + 1;
  double outline = self->shape == SHAPE_BUFFER ? BUFFER_HALF_SIZE / 2 : self->own_body.bottom - 0.1;

  if (pin == GAP)
    return;
  set_pin (self, pin, point_step ((GridPoint){ 0, 0 }, facing, reach), facing, reach - outline);
  self->pins[pin].bubble = self->config->pins[pin].name[0] == '/';
}

static bool
shape_gate (Symbol *self, const Sides *sides)
{
  int n_inputs = (int) sides->side[HEADING_LEFT]->len, outermost = n_inputs / 2;
  bool buffer = self->shape == SHAPE_BUFFER;
  double half_length = buffer ? BUFFER_HALF_SIZE : GATE_HALF_LENGTH;
  double half_height = buffer ? BUFFER_HALF_SIZE : MAX (outermost, 1) + 0.4;

  if (sides->side[HEADING_RIGHT]->len != 1 || pin_on (sides, HEADING_RIGHT, 0) == GAP || (buffer && n_inputs != 1)
      || sides->side[HEADING_UP]->len > 1 || sides->side[HEADING_DOWN]->len > 1)
    return false;

  self->own_body = (Area){ -half_length, -half_height, half_length, half_height };
  for (int slot = 0; slot < n_inputs; slot++) {
    /* An even number of inputs leaves out the middle row, so that the gate is symmetrical. */
    int y = slot - outermost + (n_inputs % 2 == 0 && slot >= outermost);
    /* An OR gate's back is hollow: its leads run on, and the body hides the excess. */
    double lead = self->shape == SHAPE_OR || self->shape == SHAPE_XOR ? 1.3 : SMALL_REACH - half_length;
    set_pin (self, pin_on (sides, HEADING_LEFT, slot), (GridPoint){ -SMALL_REACH, y }, HEADING_LEFT, lead);
  }

  int output = pin_on (sides, HEADING_RIGHT, 0);
  set_pin (self, output, (GridPoint){ SMALL_REACH, 0 }, HEADING_RIGHT, SMALL_REACH - half_length);
  self->pins[output].bubble = self->config->type->symbol.inverts;
  shape_enable (self, sides, HEADING_UP);
  shape_enable (self, sides, HEADING_DOWN);
  return true;
}

/* The first pin is on the left, except that a source's first, which is its positive one, is on the right. */
static bool
shape_in_line (Symbol *self, double half_length, double half_height)
{
  Heading facing = self->shape == SHAPE_SOURCE ? HEADING_RIGHT : HEADING_LEFT;
  int n_drawn = 0;

  self->own_body = (Area){ -half_length, -half_height, half_length, half_height };
  for (size_t i = 0; i < self->config->n_pins; i++)
    if (self->pins[i].drawn) {
      set_pin (self, (int) i, point_step ((GridPoint){ 0, 0 }, facing, SMALL_REACH), facing,
               SMALL_REACH - half_length);
      facing = heading_reverse (facing);
      n_drawn++;
    }
  return n_drawn <= 2;
}

/* Fails if the pins do not suit the shape. */
static bool
shape_special (Symbol *self, const Sides *sides)
{
  switch (self->shape) {
  case SHAPE_BUFFER:
  case SHAPE_AND:
  case SHAPE_OR:
  case SHAPE_XOR:
    return shape_gate (self, sides);
  case SHAPE_RESISTOR:
    return shape_in_line (self, 1.2, 0.4);
  case SHAPE_CAPACITOR:
    return shape_in_line (self, 0.22, 0.75);
  case SHAPE_CRYSTAL:
    return shape_in_line (self, 0.6, 0.75);
  case SHAPE_SOURCE:
    return shape_in_line (self, 1, 1);
  case SHAPE_BOX:
    break;
  }
  return false;
}

void
symbol_shape (Symbol *self)
{
  const PartSymbol *description = &self->config->type->symbol;
  const char *lists[N_HEADINGS] = { description->right, description->bottom, description->left, description->top };
  Sides sides;

  for (size_t i = 0; i < self->config->n_pins; i++)
    self->pins[i] = (SymbolPin){ .net = self->pins[i].net };
  for (Heading heading = 0; heading < N_HEADINGS; heading++) {
    sides.side[heading] = g_array_new (false, false, sizeof (int));
    add_listed (self, &sides, heading, lists[heading]);
  }
  add_unlisted (self, &sides);

  self->shape = description->shape;
  if (!shape_special (self, &sides))
    shape_box (self, &sides);
  for (Heading heading = 0; heading < N_HEADINGS; heading++)
    g_array_unref (sides.side[heading]);
}
