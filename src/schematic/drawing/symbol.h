/* A part as it is drawn. The shape, the pins and the text all follow from its type's description. */
#pragma once

#include "schematic/drawing/lettering.h"
#include "sim/part-config.h"

/* Outlines, in a symbol's own coordinates: its middle is at 0, 0 and its signals flow to the right. */
#define GATE_HALF_LENGTH 1.3
#define BUFFER_HALF_SIZE 1.0
#define BUBBLE_RADIUS 0.22
#define CLOCK_MARK_DEPTH 0.5

typedef struct {
  bool drawn; /* supply and unconnected pins are not */
  int net;    /* or -1 */
  GridPoint tip;
  Heading facing; /* away from the body */
  double lead;    /* from the tip to the outline */
  bool bubble;
  bool clock_mark;
} SymbolPin;

/* The side for a part's id, type and values is a Heading, or this. */
#define CAPTION_ANYWHERE (-1)

typedef struct {
  const PartConfig *config;
  SymbolPin *pins; /* in the order of the config's */
  int caption_side;
  bool as_stored; /* where the file puts it */

  /* symbol_place() sets the rest, and the pins' geometry. */
  Placement placement;
  SymbolShape shape;
  Area own_body; /* in its own coordinates */
  Area body;
  GArray *letterings;
  Area caption; /* around the id, type and values */
  Area bounds;
} Symbol;

void symbol_init (Symbol *self, const PartConfig *config);
void symbol_clear (Symbol *self);
void symbol_place (Symbol *self, Placement placement);

Area symbol_pin_lead (const SymbolPin *pin);
