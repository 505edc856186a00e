/* Taking things off the sheet, and sharing out a net's pins among the pieces that are left. */
#include "schematic/drawing/drawing-keys.h"
#include "schematic/edit/editor-private.h"
#include "schematic/sliders.h"

#include <string.h>

typedef struct {
  const Editor *editor;
  Draft *draft;
  bool selected;       /* whether it is the selection that goes, or all else */
  GHashTable *symbols; /* id -> the first Symbol with it */
} Removal;

static bool
goes (const Removal *self, Pick pick)
{
  return editor_is_selected (self->editor, pick) == self->selected;
}

static const Symbol *
symbol_named (const Removal *self, const char *pin_text)
{
  g_autofree char *id = g_strndup (pin_text, strcspn (pin_text, "."));

  return name_within_part (pin_text, id) != NULL ? g_hash_table_lookup (self->symbols, id) : NULL;
}

/* NULL unless the pin is drawn on this net. */
static const SymbolPin *
find_drawn_pin (const Removal *self, int net, const char *text)
{
  const Symbol *symbol = symbol_named (self, text);
  int pin = symbol != NULL ? part_config_find_pin (symbol->config, strchr (text, '.') + 1, NULL) : -1;

  return pin >= 0 && symbol->pins[pin].drawn && symbol->pins[pin].net == net ? &symbol->pins[pin] : NULL;
}

/* The tips of those that were drawn are added to `bared`. Says whether there were any. */
static bool
remove_pins (const Removal *self, int net, GArray *bared)
{
  GPtrArray *pins = draft_doc_net (self->draft, net)->pins;
  guint count = pins->len;

  for (guint i = count; i-- > 0;) {
    const Symbol *symbol = symbol_named (self, pins->pdata[i]);
    if (symbol != NULL ? !goes (self, (Pick){ PICK_PART, (int) (symbol - self->draft->sheet->symbols) })
                       : self->selected)
      continue;

    const SymbolPin *pin = find_drawn_pin (self, net, pins->pdata[i]);
    if (pin != NULL)
      g_array_append_val (bared, pin->tip);
    g_ptr_array_remove_index (pins, i);
  }
  return pins->len < count;
}

static Web *
weave (const Removal *self, int net, const GArray *bared)
{
  Web *web = web_new_from_plan (&g_array_index (self->draft->nets, DraftNet, net).plan);
  const GPtrArray *pins = draft_doc_net (self->draft, net)->pins;

  for (guint i = 0; i < pins->len; i++) {
    const SymbolPin *pin = find_drawn_pin (self, net, pins->pdata[i]);
    if (pin != NULL)
      web_touch (web, pin->tip)->leads |= ARM (heading_reverse (pin->facing));
  }
  web_hold_ends (web);
  for (guint i = 0; i < bared->len; i++)
    web_touch (web, g_array_index (bared, GridPoint, i))->held = false;
  return web;
}

/* A label stays while some wire or pin is left under it. */
static void
erase_chosen (Web *web, const RoutePlan *chosen)
{
  for (guint i = 0; i < chosen->labels->len; i++)
    web_touch (web, g_array_index (chosen->labels, GridPoint, i))->labelled = false;
  for (guint i = 0; i < chosen->wires->len; i++)
    web_erase_wire (web, g_array_index (chosen->wires, Segment, i));
  for (guint i = 0; i < chosen->wires->len; i++) {
    Segment wire = g_array_index (chosen->wires, Segment, i);
    Knot *ends[] = { web_find (web, wire.from), web_find (web, wire.to) };

    for (size_t j = 0; j < G_N_ELEMENTS (ends); j++)
      if (ends[j] != NULL && arms_count (ends[j]->arms) == 1)
        ends[j]->held = true;
  }
}

static void
hold_chosen (Web *web, const RoutePlan *chosen)
{
  for (guint i = 0; i < chosen->labels->len; i++)
    web_touch (web, g_array_index (chosen->labels, GridPoint, i))->pinned = true;
  for (guint i = 0; i < chosen->wires->len; i++) {
    web_touch (web, g_array_index (chosen->wires, Segment, i).from)->pinned = true;
    web_touch (web, g_array_index (chosen->wires, Segment, i).to)->pinned = true;
  }
}

typedef struct {
  int n_pins;
  bool labelled, pinned, bared;
} Tally;

static Tally
tally (const Web *piece, const GArray *bared)
{
  g_autoptr (GPtrArray) knots = web_list (piece);
  Tally self = { 0 };

  for (guint i = 0; i < knots->len; i++) {
    const Knot *knot = knots->pdata[i];
    self.n_pins += arms_count (knot->leads);
    self.labelled |= knot->labelled;
    self.pinned |= knot->pinned;
  }
  for (guint i = 0; bared != NULL && i < bared->len; i++)
    self.bared |= web_find (piece, g_array_index (bared, GridPoint, i)) != NULL;
  return self;
}

/* Takes up the wires that led only to parts that have gone. A label on them slides back to what is left. */
static void
trim (Web *piece, const GArray *bared, bool has_pins)
{
  g_autoptr (GPtrArray) knots = web_list (piece);

  for (guint i = 0; i < knots->len; i++) {
    Knot *knot = knots->pdata[i];
    knot->held = knot->pinned || (knot->held && has_pins);
  }
  for (guint i = 0; i < bared->len; i++) {
    Knot *end = web_retract (piece, g_array_index (bared, GridPoint, i), G_MAXINT);
    if (end != NULL && piece->adrift->len > 0)
      end->labelled = true;
    g_array_set_size (piece->adrift, 0);
  }
  if (!has_pins)
    web_prune (piece);
}

static void
remove_unchosen_labels (const Web *piece)
{
  g_autoptr (GPtrArray) knots = web_list (piece);

  for (guint i = 0; i < knots->len; i++)
    ((Knot *) knots->pdata[i])->labelled &= ((Knot *) knots->pdata[i])->pinned;
}

/* Says whether anything is left of the piece that is worth keeping. */
static bool
tidy_piece (const Removal *self, Web *piece, const GArray *bared, const Route *route)
{
  Tally before = tally (piece, bared);

  if (before.n_pins == 0 && !before.pinned && (before.bared || !self->selected))
    return false;
  if (before.bared || !self->selected)
    trim (piece, bared, before.n_pins > 0);

  /* In a copy, a label means nothing if it only named a wire to what is left behind. */
  if (!self->selected && before.bared && !net_is_supply (route->name, NULL) && route->labels->len == 1)
    remove_unchosen_labels (piece);

  Tally after = tally (piece, NULL);
  return g_hash_table_size (piece->knots) > 1 || after.labelled || after.n_pins > 1;
}

/* Labelled pieces keep the name. Without any, the one with the most pins does, unless it is a supply's. */
static int
choose_heir (const GPtrArray *pieces, bool is_supply)
{
  int heir = -1, most = -1;

  for (guint i = 0; i < pieces->len; i++) {
    Tally count = tally (pieces->pdata[i], NULL);
    if (count.labelled || is_supply)
      return -1;
    if (count.n_pins > most) {
      most = count.n_pins;
      heir = (int) i;
    }
  }
  return heir;
}

/* `owners` marks each point that is left with its net + 1. Pins that are not drawn stay with the name. */
static void
share_out_pins (const Removal *self, int net, const Web *owners)
{
  GPtrArray *pins = draft_doc_net (self->draft, net)->pins;
  gsize count;
  g_autofree char **texts = (char **) g_ptr_array_steal (pins, &count);

  for (gsize i = 0; i < count; i++) {
    const SymbolPin *pin = find_drawn_pin (self, net, texts[i]);
    const Knot *knot = pin != NULL ? web_find (owners, pin->tip) : NULL;

    if (pin == NULL || knot != NULL)
      g_ptr_array_add (knot != NULL ? draft_doc_net (self->draft, knot->mark - 1)->pins : pins, texts[i]);
    else
      g_free (texts[i]);
  }
}

static void
share_out (const Removal *self, int net, const GPtrArray *pieces, bool is_supply)
{
  Draft *draft = self->draft;
  g_autoptr (Web) owners = web_new ();
  int heir = choose_heir (pieces, is_supply);
  bool drawn = false;

  g_array_set_size (draft_touch_net (draft, net)->plan.wires, 0);
  g_array_set_size (draft_touch_net (draft, net)->plan.labels, 0);
  for (guint i = 0; i < pieces->len; i++) {
    int owner = (int) i == heir || tally (pieces->pdata[i], NULL).labelled ? net : draft_add_net (draft, NULL);
    g_autoptr (GPtrArray) knots = web_list (pieces->pdata[i]);

    drawn |= owner == net;
    web_write (pieces->pdata[i], &draft_touch_net (draft, owner)->plan);
    for (guint j = 0; j < knots->len; j++)
      web_touch (owners, ((Knot *) knots->pdata[j])->at)->mark = owner + 1;
  }
  share_out_pins (self, net, owners);
  draft_touch_net (draft, net)->gone = !drawn && draft_doc_net (draft, net)->pins->len == 0;
}

static void
remove_from_net (const Removal *self, int net)
{
  const Sheet *sheet = self->draft->sheet;
  const Route *route = &sheet->routes[net];
  g_autoptr (GArray) bared = g_array_new (false, false, sizeof (GridPoint));
  g_auto (RoutePlan) chosen = route_plan_new ();

  for (guint i = 0; i < route->wires->len + route->labels->len; i++) {
    Pick pick = i < route->wires->len ? (Pick){ PICK_WIRE, net, (int) i }
                                      : (Pick){ PICK_LABEL, net, (int) (i - route->wires->len) };
    if (editor_is_selected (self->editor, pick))
      plan_add_pick (&chosen, sheet, pick, (Placement){ 0 });
  }
  if (!remove_pins (self, net, bared) && self->selected && chosen.wires->len + chosen.labels->len == 0)
    return;

  g_autoptr (Web) web = weave (self, net, bared);
  (self->selected ? erase_chosen : hold_chosen) (web, &chosen);

  g_autoptr (GPtrArray) pieces = web_split (web);
  for (guint i = pieces->len; i-- > 0;)
    if (!tidy_piece (self, pieces->pdata[i], bared, route))
      g_ptr_array_remove_index (pieces, i);
  share_out (self, net, pieces, net_is_supply (route->name, NULL));
}

void
editor_remove_from_draft (const Editor *self, Draft *draft, bool selected)
{
  const Sheet *sheet = self->sheet;
  g_autoptr (GHashTable) symbols = g_hash_table_new (g_str_hash, g_str_equal);
  Removal removal = { self, draft, selected, symbols };

  for (guint i = sheet->n_symbols; i-- > 0;)
    g_hash_table_insert (symbols, sheet->symbols[i].config->id, &sheet->symbols[i]);
  for (guint i = 0; i < sheet->n_routes; i++)
    remove_from_net (&removal, (int) i);

  for (guint i = sheet->n_symbols; i-- > 0;)
    if (goes (&removal, (Pick){ PICK_PART, (int) i })) {
      sliders_forget_part (draft->document, ((const DocPart *) draft->document->parts->pdata[i])->id);
      g_ptr_array_remove_index (draft->document->parts, i);
      g_array_remove_index (draft->parts, i);
    }
  for (guint i = sheet->buses->len; i-- > 0;)
    if (goes (&removal, (Pick){ PICK_BUS, (int) i })) {
      drawing_keys_remove_bus (draft->document->other, g_array_index (sheet->buses, Bus, i).entry);
      draft->n_buses--;
    }
  for (guint i = sheet->notes->len; i-- > 0;)
    if (goes (&removal, (Pick){ PICK_NOTE, (int) i }))
      drawing_keys_remove_note (draft->document->other, i);
}

bool
editor_delete (Editor *self, GError **error)
{
  g_autoptr (Draft) draft = editor_begin (self);
  g_auto (Marks) nothing = marks_new ();

  editor_remove_from_draft (self, draft, true);
  return editor_commit (self, draft, &nothing, error);
}
