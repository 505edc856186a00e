/* Linked parts are stacked in columns, the columns make strips, and the strips are set like words on a page. */
#include "schematic/drawing/arrange.h"

#include "schematic/drawing/flow.h"

#define ROW_GAP 1
#define STRIP_GAP 3
#define MOST_TRACKS 6 /* between two columns, besides the room for labels */
#define NARROWEST_PAGE 130
#define PAGE_SHAPE 4 /* the page's width squared, over the area of its parts */

#define MOST_PINS_OF_SMALL_PART 4

#define NO_PREFERENCE G_MAXINT

typedef struct {
  Symbol *symbol;
  const FlowNode *node;
  int left, top, right, bottom; /* the room that it needs, from its middle */
  bool faces_back;              /* mirrored, towards the part that feeds it */
  int strip;                    /* counted from 1; 0 until it is in one */
  GridPoint at;                 /* in its strip */
} Item;

typedef struct {
  const Sheet *sheet;
  Item *items;      /* for every part */
  GPtrArray *order; /* the loose ones, by group and column */
  int page_width;
  GridPoint corner;
  GridPoint cursor; /* where the next strip goes, from the corner */
  int page_bottom;
  int n_strips;
} Page;

/* A resistor or capacitor on a supply stands upright, with ground below it and any other supply above. */
static int
natural_turns (const Sheet *sheet, const Symbol *symbol)
{
  SymbolShape shape = symbol->config->type->symbol.shape;
  double volts;

  if ((shape != SHAPE_RESISTOR && shape != SHAPE_CAPACITOR) || symbol->config->n_pins != 2)
    return 0;
  for (int pin = 0; pin < 2; pin++)
    if (symbol->pins[pin].net >= 0 && net_is_supply (sheet->routes[symbol->pins[pin].net].name, &volts))
      return (volts == 0) == (pin == 1) ? 1 : 3;
  return 0;
}

/* Any pin may turn out to need a label. */
static void
measure_item (const Sheet *sheet, Item *item)
{
  Symbol *symbol = item->symbol;
  Placement placement = { { 0, 0 }, symbol->placement.quarter_turns, symbol->placement.mirrored };

  if (placement.quarter_turns == 0 && !placement.mirrored)
    placement.quarter_turns = natural_turns (sheet, symbol);
  symbol_place (symbol, placement);

  Area room = symbol->bounds;
  for (size_t i = 0; i < symbol->config->n_pins; i++) {
    const SymbolPin *pin = &symbol->pins[i];
    /* But a name that stood on end would keep the rows far apart. */
    if (pin->drawn && pin->net >= 0
        && (symbol->config->n_pins > MOST_PINS_OF_SMALL_PART || !heading_is_upright (pin->facing)
            || net_is_supply (sheet->routes[pin->net].name, NULL)))
      room = area_union (
        room, net_label_measure (sheet->routes[pin->net].name, pin->tip, ARM (heading_reverse (pin->facing))));
  }
  item->left = (int) floor (room.left);
  item->top = (int) floor (room.top);
  item->right = (int) ceil (room.right);
  item->bottom = (int) ceil (room.bottom);
}

/* Whether the part, like a delay line, mostly answers the one chip that feeds it, on that chip's right. */
static bool
answers_its_feeder (const FlowNode *node)
{
  bool answers = node->inputs->len > 0 && node->outputs->len > node->inputs->len;

  for (guint i = 0; answers && i < node->outputs->len; i++) {
    const FlowLink *link = &g_array_index (node->outputs, FlowLink, i);
    answers = link->to == g_array_index (node->inputs, FlowLink, 0).from && link->to_pin->facing == HEADING_RIGHT
              && link->from_pin->facing == HEADING_RIGHT;
  }
  return answers;
}

static int
compare_columns (const void *a, const void *b)
{
  const FlowNode *first = (*(const Item *const *) a)->node, *second = (*(const Item *const *) b)->node;

  return first->group != second->group ? (int) first->group - (int) second->group : first->column - second->column;
}

static int
compare_heights (const void *a, const void *b, G_GNUC_UNUSED void *data)
{
  int first = (*(const Item *const *) a)->at.y, second = (*(const Item *const *) b)->at.y;

  return (first > second) - (first < second);
}

static Item *
item_in_order (const Page *self, guint index)
{
  return self->order->pdata[index];
}

/* The y that gives a straight wire from the nearest part that feeds the item. */
static int
preferred_y (const Page *self, const Item *item)
{
  int y = NO_PREFERENCE, nearest = -1;

  for (guint i = 0; i < item->node->inputs->len; i++) {
    const FlowLink *link = &g_array_index (item->node->inputs, FlowLink, i);
    const Item *from = &self->items[link->from];

    if (from->strip == self->n_strips && from->node->column > nearest) {
      nearest = from->node->column;
      y = from->at.y + link->from_pin->tip.y - link->to_pin->tip.y;
    }
  }
  if (item->faces_back && y != NO_PREFERENCE) {
    const FlowLink *link = &g_array_index (item->node->outputs, FlowLink, item->node->outputs->len - 1);
    y = self->items[link->to].at.y + link->to_pin->tip.y - link->from_pin->tip.y;
  }
  return y;
}

/* Stacks the column that begins at `first` to the right of the strip, which grows. Gives the index after it. */
static guint
add_column (Page *self, guint first, Area *strip)
{
  guint end = first, tracks = 0;
  int left = 0, floor_y = 0;

  for (; end < self->order->len && compare_columns (&self->order->pdata[first], &self->order->pdata[end]) == 0;
       end++) {
    Item *item = item_in_order (self, end);
    item->at.y = preferred_y (self, item);
    left = MIN (left, item->left);
    tracks += item->node->inputs->len;
  }
  g_qsort_with_data (&self->order->pdata[first], (int) (end - first), sizeof (void *), compare_heights, NULL);

  int x = area_is_none (*strip) ? -left : (int) strip->right + 1 + (int) MIN (tracks / 2, MOST_TRACKS) - left;
  for (guint i = first; i < end; i++) {
    Item *item = item_in_order (self, i);

    if (item->at.y == NO_PREFERENCE || (i > first && item->at.y + item->top < floor_y))
      item->at.y = floor_y - item->top;
    item->at.x = x;
    item->strip = self->n_strips;
    floor_y = item->at.y + item->bottom + ROW_GAP;
    *strip =
      area_union (*strip, area_shift ((Area){ item->left, item->top, item->right, item->bottom }, x, item->at.y));
  }
  return end;
}

static void
set_strip (Page *self, guint first, guint end, Area strip)
{
  int width = (int) (strip.right - strip.left), height = (int) (strip.bottom - strip.top);

  if (self->cursor.x > 0 && self->cursor.x + width > self->page_width)
    self->cursor = (GridPoint){ 0, self->page_bottom + STRIP_GAP };
  for (guint i = first; i < end; i++) {
    const Item *item = item_in_order (self, i);
    Placement placement = item->symbol->placement;

    placement.at.x = self->corner.x + self->cursor.x + item->at.x - (int) strip.left;
    placement.at.y = self->corner.y + self->cursor.y + item->at.y - (int) strip.top;
    symbol_place (item->symbol, placement);
  }
  self->cursor.x += width + STRIP_GAP;
  self->page_bottom = MAX (self->page_bottom, self->cursor.y + height);
}

/* Gives the index after the strip. */
static guint
add_strip (Page *self, guint first)
{
  guint group = item_in_order (self, first)->node->group, end = first;
  Area strip = AREA_NONE;

  self->n_strips++;
  do
    end = add_column (self, end, &strip);
  while (end < self->order->len && item_in_order (self, end)->node->group == group
         && strip.right < self->page_width);
  set_strip (self, first, end, strip);
  return end;
}

void
arrange_parts (Sheet *sheet, const bool *loose, GridPoint corner)
{
  g_autofree Item *items = g_new0 (Item, sheet->n_symbols);
  g_autoptr (GPtrArray) order = g_ptr_array_new ();
  double area = 0;

  for (guint i = 0; i < sheet->n_symbols; i++)
    if (loose[i]) {
      items[i].symbol = &sheet->symbols[i];
      measure_item (sheet, &items[i]);
      area += (double) (items[i].right - items[i].left) * (items[i].bottom - items[i].top);
      g_ptr_array_add (order, &items[i]);
    }
  if (order->len == 0)
    return;

  g_autoptr (GArray) nodes = flow_find (sheet, loose);
  for (guint i = 0; i < sheet->n_symbols; i++) {
    items[i].node = &g_array_index (nodes, FlowNode, i);
    items[i].faces_back = answers_its_feeder (items[i].node) && !sheet->symbols[i].placement.mirrored;
    if (items[i].faces_back) {
      sheet->symbols[i].placement.mirrored = true;
      measure_item (sheet, &items[i]);
    }
  }
  g_ptr_array_sort (order, compare_columns);

  Page page = { sheet, items, order, (int) fmax (NARROWEST_PAGE, sqrt (PAGE_SHAPE * area)), corner };
  for (guint first = 0; first < order->len;)
    first = add_strip (&page, first);
}
