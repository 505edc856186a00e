/* Brings a draft's wires into line with its parts and nets, and checks the result as a file would be checked. */
#include "base/i18n.h"
#include "base/names.h"
#include "schematic/drawing/drawing-keys.h"
#include "schematic/edit/draft.h"
#include "schematic/edit/follow.h"
#include "schematic/edit/mend.h"
#include "schematic/resolve.h"

#include <string.h>

static void
drop_gone_nets (Draft *self)
{
  for (guint i = self->nets->len; i-- > 0;)
    if (g_array_index (self->nets, DraftNet, i).gone) {
      g_array_remove_index (self->nets, i);
      g_ptr_array_remove_index (self->document->nets, i);
    }
}

static bool
check_room (const Draft *self, const Sheet *sheet, GError **error)
{
  for (guint i = 0; i < sheet->n_symbols; i++)
    if (!sheet->symbols[i].as_stored) {
      g_autofree char *id = names_excerpt (sheet->symbols[i].config->id);
      return FAIL (
        error, ERROR_CIRCUIT,
        _ ("%s and another part would overlap, or have pins that touch but are not joined. Choose a clear place."),
        id);
    }
  return sheet->buses->len >= self->n_buses
         || FAIL (error, ERROR_CIRCUIT, _ ("A bus and a part would touch. Choose a clear place."));
}

static const SymbolPin *
pin_before (const Symbol *before, const PartConfig *config, guint pin)
{
  const PartConfig *old = before->config;
  int index = -1;

  if (pin < old->n_pins && strcmp (old->pins[pin].name, config->pins[pin].name) == 0)
    index = (int) pin;
  for (size_t i = 0; i < old->n_pins && index < 0; i++)
    if (strcmp (old->pins[i].name, config->pins[pin].name) == 0)
      index = (int) i;
  /* A stand-in's pins may bear short forms of the true names. */
  for (size_t i = 0; i < old->n_pins && index < 0 && old->stands_in; i++)
    if (part_config_find_pin (config, old->pins[i].name, NULL) == (int) pin)
      index = (int) i;
  return index >= 0 && before->pins[index].drawn ? &before->pins[index] : NULL;
}

/* Says whether any has moved. */
static bool
list_tips (const Draft *self, const Sheet *sheet, guint net, GArray *tips)
{
  const GArray *pins = ((const NetSpec *) sheet->netlist->nets->pdata[net])->pins;
  bool moved = false;

  g_array_set_size (tips, 0);
  for (guint i = 0; i < pins->len; i++) {
    PinRef ref = g_array_index (pins, PinRef, i);
    const DraftPart *part = &g_array_index (self->parts, DraftPart, ref.part);
    const Symbol *symbol = &sheet->symbols[ref.part];
    if (!symbol->pins[ref.pin].drawn)
      continue;

    Tip tip = { pin_before (part->before, symbol->config, ref.pin), &symbol->pins[ref.pin], part->carried };
    moved |= tip.carried || tip.before == NULL || !point_equal (tip.before->tip, tip.after->tip);
    g_array_append_val (tips, tip);
  }
  return moved;
}

static void
clear_mending (void *mending)
{
  web_free (((Mending *) mending)->web);
}

static int
compare_mendings (const void *a, const void *b)
{
  return ((const Mending *) a)->web->moved - ((const Mending *) b)->web->moved;
}

static void
label_every_pin (Draft *self, Sheet *sheet, Route *route)
{
  g_auto (RoutePlan) plan = route_plan_new ();

  for (guint i = 0; i < route->pins->len; i++)
    g_array_append_val (plan.labels, ((const SymbolPin *) route->pins->pdata[i])->tip);
  route_adopt (route, &plan, sheet->buses, sheet->occupancy);
  drawing_keys_write_route (&draft_doc_net (self, route->net)->other, &plan);
}

/* Draws the nets that can stay as they are, and gives Mendings for the others. */
static GArray *
list_mendings (Draft *self, Sheet *sheet)
{
  GArray *mendings = g_array_new (false, false, sizeof (Mending));
  g_autoptr (GArray) tips = g_array_new (false, false, sizeof (Tip));

  g_array_set_clear_func (mendings, clear_mending);
  for (guint i = 0; i < sheet->n_routes; i++) {
    DraftNet *net = &g_array_index (self->nets, DraftNet, i);
    Route *route = &sheet->routes[i];

    if (net->as_labels) {
      net->touched = false;
      label_every_pin (self, sheet, route);
      continue;
    }
    net->touched |= list_tips (self, sheet, i, tips);
    net->touched = net->touched || !route_adopt (route, &net->plan, sheet->buses, sheet->occupancy);
    if (!net->touched)
      continue;

    Following following = { &net->plan, &net->dragged, tips, self->motion, net_is_supply (route->name, NULL) };
    g_autoptr (GPtrArray) webs = follow_motion (&following, sheet->occupancy);
    while (webs->len > 0)
      g_array_append_vals (mendings, &(Mending){ route, g_ptr_array_steal_index_fast (webs, webs->len - 1) }, 1);
  }
  /* What has not moved has the right of way. */
  g_array_sort (mendings, compare_mendings);
  return mendings;
}

static bool
arrays_are_equal (GArray *a, GArray *b)
{
  return a->len == b->len
         && (a->len == 0 || memcmp (a->data, b->data, (size_t) a->len * g_array_get_element_size (a)) == 0);
}

/* A drawing that has not changed keeps its text. */
static void
store_web (DocNet *net, const Web *web)
{
  g_auto (RoutePlan) plan = route_plan_new ();
  g_auto (RoutePlan) stored = route_plan_new ();
  g_auto (RoutePlan) old = route_plan_new ();
  bool readable = drawing_keys_read_route (net->other, &stored, &(int){ GRID_LIMIT });
  g_autoptr (Web) stored_web = web_new_from_plan (&stored);

  web_write (web, &plan);
  web_write (stored_web, &old);
  if (!readable || !arrays_are_equal (plan.wires, old.wires) || !arrays_are_equal (plan.labels, old.labels))
    drawing_keys_write_route (&net->other, &plan);
}

static void
store_mendings (Draft *self, const GArray *mendings)
{
  g_autofree Web **webs = g_new0 (Web *, self->nets->len + 1);

  for (guint i = 0; i < self->nets->len; i++)
    webs[i] = g_array_index (self->nets, DraftNet, i).touched ? web_new () : NULL;
  for (guint i = 0; i < mendings->len; i++)
    web_merge (webs[g_array_index (mendings, Mending, i).route->net], g_array_index (mendings, Mending, i).web);
  for (guint i = 0; i < self->nets->len; i++)
    if (webs[i] != NULL) {
      store_web (draft_doc_net (self, (int) i), webs[i]);
      web_free (webs[i]);
    }
}

/* Wires side by side need a column each to step aside. A moved part still takes its nets along, by labels. */
static bool
fall_back_on_labels (Draft *self, const Sheet *sheet, const GArray *mendings)
{
  g_autoptr (GArray) tips = g_array_new (false, false, sizeof (Tip));

  for (guint i = 0; i < mendings->len; i++) {
    const Mending *mending = &g_array_index (mendings, Mending, i);
    if (mending->stuck && list_tips (self, sheet, (guint) mending->route->net, tips))
      for (guint j = 0; j < tips->len; j++)
        if (g_array_index (tips, Tip, j).carried)
          return g_array_index (self->nets, DraftNet, mending->route->net).as_labels = true;
  }
  return false;
}

static bool
rewire (Draft *self, Netlist *netlist, GError **error)
{
  enum { MOST_LABELLED = 12 };

  for (int labelled = 0;; labelled++) {
    g_autoptr (Sheet) sheet = sheet_new_unwired (self->document, netlist, error);
    if (sheet == NULL || !check_room (self, sheet, error))
      return false;

    g_autoptr (GArray) mendings = list_mendings (self, sheet);
    if (mend_webs (mendings, sheet->occupancy, error)) {
      store_mendings (self, mendings);
      return true;
    }
    if (labelled == MOST_LABELLED || !fall_back_on_labels (self, sheet, mendings))
      return false;
    g_clear_error (error);
  }
}

static bool
check_drawing (const Sheet *sheet, GError **error)
{
  return sheet_is_as_stored (sheet)
         || FAIL (error, ERROR_CIRCUIT,
                  _ ("That would make wires seem joined that are not. Try a little to one side."));
}

Sheet *
draft_settle (Draft *self, CaptureCache *captures, GError **error)
{
  drop_gone_nets (self);

  g_autoptr (Netlist) netlist = document_resolve_leniently (self->document, captures, NULL);
  g_autoptr (Sheet) sheet = rewire (self, netlist, error) ? sheet_new (self->document, netlist, error) : NULL;
  return sheet != NULL && check_drawing (sheet, error) ? g_steal_pointer (&sheet) : NULL;
}
