/* The steps of symbol_place(). */
#pragma once

#include "schematic/drawing/symbol.h"

/* From a box's edge to a pin's name. */
#define PIN_NAME_GAP 0.3

/* Sets the shape, the body and the pins, in the symbol's own coordinates. */
void symbol_shape (Symbol *self);

char *symbol_pin_name (const Symbol *self, size_t pin);

/* Adds the id, the type and the values, once the body and pins are in their places. */
void symbol_add_caption (Symbol *self);
