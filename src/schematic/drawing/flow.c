#include "schematic/drawing/flow.h"

/* A net with more pins, such as a clock, says nothing about which parts belong together. */
#define MOST_LINKED_PINS 8

static void
clear_node (void *data)
{
  FlowNode *node = data;

  g_array_unref (node->inputs);
  g_array_unref (node->outputs);
}

static guint
find_group (FlowNode *nodes, guint part)
{
  while (nodes[part].group != part)
    part = nodes[part].group = nodes[nodes[part].group].group;
  return part;
}

static void
add_link (FlowNode *nodes, FlowLink link)
{
  guint a = find_group (nodes, link.from), b = find_group (nodes, link.to);

  nodes[MAX (a, b)].group = MIN (a, b);
  g_array_append_val (nodes[link.from].outputs, link);
  g_array_append_val (nodes[link.to].inputs, link);
}

/* How well a pin would do as the left end of its net. */
static int
source_rank (const Symbol *symbol, guint pin)
{
  PinKind kind = symbol->config->pins[pin].kind;
  Heading facing = symbol->pins[pin].facing;
  bool drives = kind == PIN_OUT || kind == PIN_TRISTATE || kind == PIN_ANALOG_OUT;

  if (facing == HEADING_LEFT)
    return 1;
  return facing != HEADING_RIGHT ? 2 + (symbol->shape == SHAPE_BOX) : 4 + drives;
}

static bool
is_analog (const Sheet *sheet, PinRef ref)
{
  PinKind kind = sheet->symbols[ref.part].config->pins[ref.pin].kind;

  return kind == PIN_PASSIVE || kind == PIN_ANALOG_IN || kind == PIN_ANALOG_OUT;
}

/* Parts that hang from a wire stand in a row along it, and whatever the wire ends on comes after them. */
static void
link_pins (FlowNode *nodes, const Sheet *sheet, PinRef source, const PinRef *pins, int n_pins)
{
  PinRef last = source;

  for (int hanging = 1; hanging >= 0; hanging--)
    for (int i = 0; i < n_pins; i++) {
      const SymbolPin *pin = &sheet->symbols[pins[i].part].pins[pins[i].pin];
      PinRef from = is_analog (sheet, pins[i]) ? last : source;
      if (pins[i].part == source.part || pins[i].part == from.part || heading_is_upright (pin->facing) != hanging)
        continue;

      add_link (nodes, (FlowLink){ from.part, pins[i].part, &sheet->symbols[from.part].pins[from.pin], pin });
      last = hanging && is_analog (sheet, pins[i]) ? pins[i] : last;
    }
}

static void
link_net (FlowNode *nodes, const Sheet *sheet, const bool *loose, const NetSpec *net)
{
  PinRef pins[MOST_LINKED_PINS], source = { 0 };
  int n_pins = 0, best_rank = 0;

  if (net->pins->len > MOST_LINKED_PINS || net_is_supply (net->name, NULL))
    return;
  for (guint i = 0; i < net->pins->len; i++) {
    PinRef ref = g_array_index (net->pins, PinRef, i);
    const Symbol *symbol = &sheet->symbols[ref.part];
    if (!loose[ref.part] || !symbol->pins[ref.pin].drawn)
      continue;

    pins[n_pins++] = ref;
    if (source_rank (symbol, ref.pin) > best_rank) {
      best_rank = source_rank (symbol, ref.pin);
      source = ref;
    }
  }
  link_pins (nodes, sheet, source, pins, n_pins);
}

static int
compare_targets (const void *a, const void *b, void *data)
{
  const FlowNode *nodes = data;

  return (int) nodes[((const FlowLink *) a)->to].inputs->len - (int) nodes[((const FlowLink *) b)->to].inputs->len;
}

/* Depth first, with its own stack since a chain may be thousands of parts long. */
static void
visit (const FlowNode *nodes, guint root, guint *next_link, bool *seen, GArray *finished)
{
  g_autoptr (GArray) stack = g_array_new (false, false, sizeof (guint));

  seen[root] = true;
  g_array_append_val (stack, root);
  while (stack->len > 0) {
    guint part = g_array_index (stack, guint, stack->len - 1);

    if (next_link[part] == nodes[part].outputs->len) {
      g_array_append_val (finished, part);
      g_array_set_size (stack, stack->len - 1);
      continue;
    }
    guint to = g_array_index (nodes[part].outputs, FlowLink, next_link[part]++).to;
    if (!seen[to])
      g_array_append_val (stack, to);
    seen[to] = true;
  }
}

/* Each part comes after all those that it feeds, except where a loop has to be cut. */
static GArray *
order_downstream_first (const FlowNode *nodes, guint n_nodes)
{
  GArray *finished = g_array_sized_new (false, false, sizeof (guint), n_nodes);
  g_autofree guint *next_link = g_new0 (guint, n_nodes);
  g_autofree bool *seen = g_new0 (bool, n_nodes);

  for (guint i = 0; i < n_nodes; i++)
    if (nodes[i].inputs->len == 0)
      visit (nodes, i, next_link, seen, finished);
  for (guint i = 0; i < n_nodes; i++)
    if (!seen[i])
      visit (nodes, i, next_link, seen, finished);
  return finished;
}

static void
assign_columns (FlowNode *nodes, guint n_nodes)
{
  g_autoptr (GArray) order = order_downstream_first (nodes, n_nodes);

  /* Feedback comes from parts whose column is still -1, and so counts for nothing. */
  for (guint i = n_nodes; i-- > 0;) {
    FlowNode *node = &nodes[g_array_index (order, guint, i)];
    node->column = 0;
    for (guint j = 0; j < node->inputs->len; j++)
      node->column = MAX (node->column, nodes[g_array_index (node->inputs, FlowLink, j).from].column + 1);
  }

  /* A source stands just before the first part that it feeds. */
  for (guint i = 0; i < n_nodes; i++)
    for (guint j = 0; nodes[i].inputs->len == 0 && j < nodes[i].outputs->len; j++) {
      int before = nodes[g_array_index (nodes[i].outputs, FlowLink, j).to].column - 1;
      nodes[i].column = j == 0 ? before : MIN (nodes[i].column, before);
    }
}

GArray *
flow_find (const Sheet *sheet, const bool *loose)
{
  GArray *array = g_array_sized_new (false, false, sizeof (FlowNode), sheet->n_symbols);

  g_array_set_clear_func (array, clear_node);
  g_array_set_size (array, sheet->n_symbols);

  FlowNode *nodes = (FlowNode *) array->data;
  for (guint i = 0; i < sheet->n_symbols; i++)
    nodes[i] = (FlowNode){ g_array_new (false, false, sizeof (FlowLink)),
                           g_array_new (false, false, sizeof (FlowLink)), i, -1 };
  for (guint i = 0; i < sheet->n_routes; i++)
    link_net (nodes, sheet, loose, sheet->netlist->nets->pdata[i]);
  for (guint i = 0; i < sheet->n_symbols; i++)
    nodes[i].group = find_group (nodes, i);
  /* Loops are then cut after the parts that gather the most signals, such as a controller. */
  for (guint i = 0; i < sheet->n_symbols; i++)
    g_array_sort_with_data (nodes[i].outputs, compare_targets, nodes);
  assign_columns (nodes, sheet->n_symbols);
  return array;
}
