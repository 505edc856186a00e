#include "schematic/drawing/occupancy.h"

#define TILE_SIDE 8

/* How near a wire may come to a body. */
#define BODY_MARGIN 0.3

/* A sheet may be vast and mostly empty, so only the tiles in use exist. */
typedef struct {
  GridPoint corner;
  Cell cells[TILE_SIDE][TILE_SIDE];
} Tile;

struct Occupancy {
  GHashTable *tiles;
  Tile *latest;
};

static const Cell empty_cell = { .owners = { OWNER_NONE, OWNER_NONE } };

Occupancy *
occupancy_new (void)
{
  Occupancy *self = g_new0 (Occupancy, 1);

  self->tiles = point_table_new (g_free);
  return self;
}

Occupancy *
occupancy_copy (const Occupancy *self)
{
  Occupancy *copy = occupancy_new ();
  GHashTableIter iter;
  void *tile;

  g_hash_table_iter_init (&iter, self->tiles);
  while (g_hash_table_iter_next (&iter, &tile, NULL))
    g_hash_table_add (copy->tiles, g_memdup2 (tile, sizeof (Tile)));
  return copy;
}

void
occupancy_free (Occupancy *self)
{
  g_hash_table_unref (self->tiles);
  g_free (self);
}

static GridPoint
tile_corner (GridPoint point)
{
  return (GridPoint){ point.x & -TILE_SIDE, point.y & -TILE_SIDE };
}

static Cell *
find_cell (Occupancy *self, GridPoint point)
{
  GridPoint corner = tile_corner (point);

  if (self->latest == NULL || !point_equal (self->latest->corner, corner))
    self->latest = g_hash_table_lookup (self->tiles, &corner);
  return self->latest != NULL ? &self->latest->cells[point.y - corner.y][point.x - corner.x] : NULL;
}

const Cell *
occupancy_at (Occupancy *self, GridPoint point)
{
  const Cell *cell = find_cell (self, point);

  return cell != NULL ? cell : &empty_cell;
}

static Cell *
claim_cell (Occupancy *self, GridPoint point)
{
  Cell *cell = find_cell (self, point);
  if (cell != NULL)
    return cell;

  Tile *tile = g_new (Tile, 1);
  tile->corner = tile_corner (point);
  for (int y = 0; y < TILE_SIDE; y++)
    for (int x = 0; x < TILE_SIDE; x++)
      tile->cells[y][x] = empty_cell;
  g_hash_table_add (self->tiles, tile);
  return &tile->cells[point.y - tile->corner.y][point.x - tile->corner.x];
}

bool
cell_lets_pass (const Cell *cell, int net, Heading heading)
{
  int owner = cell->owners[heading_is_upright (heading)];

  return !cell->solid && (owner == OWNER_NONE || owner == net);
}

bool
cell_lets_stop (const Cell *cell, int net)
{
  return cell_lets_pass (cell, net, HEADING_RIGHT) && cell_lets_pass (cell, net, HEADING_DOWN);
}

/* A step is recorded at its upper or left end. */
static GridPoint
step_start (GridPoint from, Heading heading)
{
  return heading == HEADING_LEFT || heading == HEADING_UP ? point_step (from, heading, 1) : from;
}

static guint
step_bit (Heading heading)
{
  return 1U << heading_is_upright (heading);
}

bool
occupancy_step_is_written (Occupancy *self, GridPoint from, Heading heading)
{
  return occupancy_at (self, step_start (from, heading))->written & step_bit (heading);
}

/* The steps and the quarters of a point's square that an area covers, given that it reaches that square. */
static guint
steps_covered (Area area, GridPoint point)
{
  return (area.top <= point.y ? step_bit (HEADING_RIGHT) : 0)
         | (area.left <= point.x ? step_bit (HEADING_DOWN) : 0);
}

static guint
quarters_covered (Area area, GridPoint point)
{
  guint columns = (area.left < point.x + 0.5 ? 0x5 : 0) | (area.right > point.x + 0.5 ? 0xa : 0);
  guint rows = (area.top < point.y + 0.5 ? 0x3 : 0) | (area.bottom > point.y + 0.5 ? 0xc : 0);

  return columns & rows;
}

static bool
is_clear (Occupancy *self, Area area, bool of_wires)
{
  for (int y = (int) floor (area.top); y <= area.bottom; y++)
    for (int x = (int) floor (area.left); x <= area.right; x++) {
      GridPoint point = { x, y };
      const Cell *cell = occupancy_at (self, point);
      if ((of_wires && (cell->wired & steps_covered (area, point)))
          || (cell->inked & quarters_covered (area, point)))
        return false;
    }
  return true;
}

bool
occupancy_is_blank (Occupancy *self, Area area)
{
  return is_clear (self, area, true);
}

bool
occupancy_is_inked (Occupancy *self, Area area)
{
  return !is_clear (self, area, false);
}

void
occupancy_add_text (Occupancy *self, Area area)
{
  if (area_is_none (area))
    return;
  for (int y = (int) floor (area.top); y <= area.bottom; y++)
    for (int x = (int) floor (area.left); x <= area.right; x++) {
      GridPoint point = { x, y };
      Cell *cell = claim_cell (self, point);
      cell->written |= steps_covered (area, point);
      cell->inked |= quarters_covered (area, point);
    }
}

void
occupancy_add_letterings (Occupancy *self, const GArray *letterings)
{
  for (guint i = 0; i < letterings->len; i++)
    occupancy_add_text (self, g_array_index (letterings, Lettering, i).area);
}

static void
add_step (Occupancy *self, GridPoint from, Heading heading)
{
  claim_cell (self, step_start (from, heading))->wired |= step_bit (heading);
}

void
occupancy_add_wire (Occupancy *self, Segment wire, int owner)
{
  Heading heading = segment_heading (wire);
  bool upright = heading_is_upright (heading);
  int length = segment_length (wire);

  for (int i = 0; i <= length; i++) {
    GridPoint point = point_step (wire.from, heading, i);
    Cell *cell = claim_cell (self, point);

    cell->owners[upright] = owner;
    /* A net may enter a bus at its very end. */
    if ((i == 0 || i == length) && owner != OWNER_BUS && cell->owners[!upright] == OWNER_NONE)
      cell->owners[!upright] = owner;
    if (i < length)
      add_step (self, point, heading);
  }
}

static GridPoint
behind_tip (const SymbolPin *pin)
{
  return point_step (pin->tip, pin->facing, -1);
}

static bool
is_vacant (Occupancy *self, GridPoint point)
{
  return cell_lets_stop (occupancy_at (self, point), OWNER_NONE);
}

static bool
symbol_fits (Occupancy *self, const Symbol *symbol, Area solid)
{
  for (int y = (int) ceil (solid.top); y <= solid.bottom; y++)
    for (int x = (int) ceil (solid.left); x <= solid.right; x++)
      if (!is_vacant (self, (GridPoint){ x, y }))
        return false;

  for (size_t i = 0; i < symbol->config->n_pins; i++) {
    const SymbolPin *pin = &symbol->pins[i];
    if (pin->drawn
        && !(cell_lets_stop (occupancy_at (self, pin->tip), pin->net) && is_vacant (self, behind_tip (pin))))
      return false;
  }
  return true;
}

static void
add_pin (Occupancy *self, const SymbolPin *pin)
{
  Cell *tip = claim_cell (self, pin->tip);

  tip->owners[0] = tip->owners[1] = pin->net >= 0 ? pin->net : OWNER_OPEN_PIN;
  claim_cell (self, behind_tip (pin))->solid = true;
  claim_cell (self, point_step (pin->tip, pin->facing, 1))->approach = true;
  add_step (self, behind_tip (pin), pin->facing);
}

bool
occupancy_add_symbol (Occupancy *self, const Symbol *symbol)
{
  Area solid = area_grow (symbol->body, BODY_MARGIN);

  if (!symbol_fits (self, symbol, solid))
    return false;

  for (int y = (int) ceil (solid.top); y <= solid.bottom; y++)
    for (int x = (int) ceil (solid.left); x <= solid.right; x++)
      claim_cell (self, (GridPoint){ x, y })->solid = true;
  for (size_t i = 0; i < symbol->config->n_pins; i++)
    if (symbol->pins[i].drawn)
      add_pin (self, &symbol->pins[i]);
  occupancy_add_text (self, area_grow (symbol->body, -0.01));
  occupancy_add_text (self, symbol->caption);
  occupancy_add_letterings (self, symbol->letterings);
  return true;
}
