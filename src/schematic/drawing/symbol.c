#include "schematic/drawing/symbol-private.h"

#define LONGEST_PIN_NAME 16

void
symbol_init (Symbol *self, const PartConfig *config)
{
  *self = (Symbol){ .config = config,
                    .pins = g_new0 (SymbolPin, config->n_pins),
                    .caption_side = CAPTION_ANYWHERE,
                    .letterings = lettering_array_new () };
  for (size_t i = 0; i < config->n_pins; i++)
    self->pins[i].net = -1;
}

void
symbol_clear (Symbol *self)
{
  g_free (self->pins);
  g_array_unref (self->letterings);
}

char *
symbol_pin_name (const Symbol *self, size_t pin)
{
  return lettering_shorten (self->config->pins[pin].name, LONGEST_PIN_NAME);
}

Area
symbol_pin_lead (const SymbolPin *pin)
{
  return area_ahead (pin->tip, pin->facing, -pin->lead, 0, 0);
}

static void
add_pin_name (Symbol *self, size_t index)
{
  const SymbolPin *pin = &self->pins[index];
  g_autofree char *name = symbol_pin_name (self, index);
  double gap = pin->lead + PIN_NAME_GAP + (pin->clock_mark ? CLOCK_MARK_DEPTH : 0);
  Lettering lettering = lettering_ahead (name, LETTERING_PIN, pin->tip, heading_reverse (pin->facing), gap);

  g_array_append_val (self->letterings, lettering);
}

/* Above the lead, as the text reads. */
static void
add_pin_number (Symbol *self, size_t index)
{
  const SymbolPin *pin = &self->pins[index];
  g_autofree char *number = g_strdup_printf ("%d", self->config->pins[index].number);
  Lettering lettering = lettering_ahead (number, LETTERING_NUMBER, pin->tip, pin->facing, 0.18 - pin->lead);
  double rise = 0.42;

  lettering.area = area_shift (lettering.area, lettering.upright ? -rise : 0, lettering.upright ? 0 : -rise);
  g_array_append_val (self->letterings, lettering);
}

void
symbol_place (Symbol *self, Placement placement)
{
  symbol_shape (self);
  self->placement = placement;
  self->bounds = self->body = placement_area (placement, self->own_body);
  g_array_set_size (self->letterings, 0);

  for (size_t i = 0; i < self->config->n_pins; i++) {
    SymbolPin *pin = &self->pins[i];
    if (!pin->drawn)
      continue;

    pin->tip = placement_point (placement, pin->tip);
    pin->facing = placement_heading (placement, pin->facing);
    self->bounds = area_union (self->bounds, area_at (pin->tip));
    if (self->shape == SHAPE_BOX)
      add_pin_name (self, i);
    if (self->shape == SHAPE_BOX && self->config->pins[i].number > 0)
      add_pin_number (self, i);
  }
  symbol_add_caption (self);
  self->bounds = area_union (self->bounds, lettering_array_area (self->letterings));
}
