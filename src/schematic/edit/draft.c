#include "schematic/edit/draft.h"

#include "base/i18n.h"
#include "base/json-file.h"
#include "base/names.h"

#include <string.h>

static void
clear_net (void *data)
{
  DraftNet *net = data;

  route_plan_clear (&net->plan);
  route_plan_clear (&net->dragged);
}

static DraftNet *
append_net (Draft *self)
{
  DraftNet net = { route_plan_new (), route_plan_new (), .heir = -1 };

  g_array_append_val (self->nets, net);
  return &g_array_index (self->nets, DraftNet, self->nets->len - 1);
}

Draft *
draft_new (const Document *document, const Sheet *sheet)
{
  Draft *self = g_new (Draft, 1);

  *self = (Draft){ .sheet = sheet,
                   .document = document_copy (document),
                   .parts = g_array_new (false, false, sizeof (DraftPart)),
                   .nets = g_array_new (false, false, sizeof (DraftNet)),
                   .n_buses = sheet->buses->len,
                   .net_names = name_pool_new_for_nets (document) };
  g_array_set_clear_func (self->nets, clear_net);
  for (guint i = 0; i < sheet->n_symbols; i++)
    g_array_append_vals (self->parts, &(DraftPart){ &sheet->symbols[i] }, 1);
  for (guint i = 0; i < sheet->n_routes; i++)
    route_plan_add (&append_net (self)->plan, &sheet->routes[i], (Placement){ 0 });
  return self;
}

void
draft_free (Draft *self)
{
  g_clear_pointer (&self->document, document_free);
  g_array_unref (self->parts);
  g_array_unref (self->nets);
  name_pool_free (self->net_names);
  g_free (self);
}

DocPart *
draft_doc_part (const Draft *self, int part)
{
  return self->document->parts->pdata[part];
}

DocNet *
draft_doc_net (const Draft *self, int net)
{
  return self->document->nets->pdata[net];
}

DraftNet *
draft_touch_net (Draft *self, int net)
{
  DraftNet *touched = &g_array_index (self->nets, DraftNet, net);

  touched->touched = true;
  return touched;
}

int
draft_find_net (const Draft *self, const char *name)
{
  for (int i = 0; i < (int) self->nets->len; i++)
    if (!g_array_index (self->nets, DraftNet, i).gone && net_names_match (name, draft_doc_net (self, i)->name))
      return i;
  return -1;
}

int
draft_add_net (Draft *self, const char *like)
{
  g_autofree char *name = name_pool_take_net_name (self->net_names, like);

  document_add_net (self->document, name);
  append_net (self)->touched = true;
  return (int) self->nets->len - 1;
}

void
draft_rename_net (Draft *self, int net, const char *name)
{
  DocNet *renamed = draft_doc_net (self, net);
  g_autofree char *old = renamed->name;

  renamed->name = g_strdup (name);
  draft_touch_net (self, net);
  /* Of two nets with one name, the references stay with the other. */
  if (draft_find_net (self, old) < 0)
    references_rename_net (self->document, old, name);
}

static int
present_net (const Draft *self, int net)
{
  while (net >= 0 && g_array_index (self->nets, DraftNet, net).heir >= 0)
    net = g_array_index (self->nets, DraftNet, net).heir;
  return net;
}

/* A supply's name comes first, then one that was chosen, and then one that is on show. */
static int
name_rank (const Draft *self, int net)
{
  const char *name = draft_doc_net (self, net)->name;

  return 4 * net_is_supply (name, NULL) + 2 * !net_name_is_automatic (name)
         + (g_array_index (self->nets, DraftNet, net).plan.labels->len > 0);
}

static void
absorb_net (Draft *self, int kept, int lost)
{
  DraftNet *to = draft_touch_net (self, kept), *from = draft_touch_net (self, lost);
  DocNet *heir = draft_doc_net (self, kept), *old = draft_doc_net (self, lost);

  g_array_append_vals (to->plan.wires, from->plan.wires->data, from->plan.wires->len);
  g_array_append_vals (to->plan.labels, from->plan.labels->data, from->plan.labels->len);
  for (guint i = 0; i < old->pins->len; i++)
    g_ptr_array_add (heir->pins, g_strdup (old->pins->pdata[i]));
  if (old->other != NULL && heir->other == NULL)
    heir->other = json_object_new ();
  if (old->other != NULL)
    json_file_add_members (heir->other, old->other);

  from->gone = true;
  from->heir = kept;
  references_rename_net (self->document, old->name, heir->name);
}

bool
draft_join_nets (Draft *self, int *net, int other, GError **error)
{
  int one = present_net (self, *net);

  other = present_net (self, other);
  *net = other;
  if (one < 0 || one == other)
    return true;

  const char *name = draft_doc_net (self, one)->name, *other_name = draft_doc_net (self, other)->name;
  if (net_is_supply (name, NULL) && net_is_supply (other_name, NULL) && !net_names_match (name, other_name))
    return FAIL (error, ERROR_CIRCUIT, _ ("That would join the supplies %s and %s. Put a part between them."), name,
                 other_name);

  int lead = name_rank (self, one) - name_rank (self, other);
  *net = lead > 0 || (lead == 0 && one < other) ? one : other;
  absorb_net (self, *net, *net == one ? other : one);
  return true;
}

bool
draft_join_pin (Draft *self, int *net, int part, int pin, GError **error)
{
  const PartConfig *config = g_array_index (self->parts, DraftPart, part).before->config;
  const char *id = draft_doc_part (self, part)->id;

  if (*id == '\0' || strchr (id, '.') != NULL || document_part_index (self->document, id) != part) {
    g_autofree char *shown = names_excerpt (id);
    return FAIL (error, ERROR_BAD_VALUE, _ ("The id “%s” does not tell this part from others. Rename it first."),
                 shown);
  }

  *net = *net >= 0 ? present_net (self, *net) : draft_add_net (self, NULL);
  draft_touch_net (self, *net);
  g_ptr_array_add (draft_doc_net (self, *net)->pins,
                   part_config_find_pin (config, config->pins[pin].name, NULL) == pin
                     ? g_strconcat (id, ".", config->pins[pin].name, NULL)
                     : g_strdup_printf ("%s.%d", id, config->pins[pin].number));
  return true;
}

static void
find_open_pin (const Sheet *sheet, GridPoint at, Contact *contact)
{
  for (guint i = 0; i < sheet->n_symbols; i++) {
    const Symbol *symbol = &sheet->symbols[i];

    for (size_t j = 0; j < symbol->config->n_pins; j++)
      if (symbol->pins[j].drawn && point_equal (symbol->pins[j].tip, at)) {
        contact->part = (int) i;
        contact->pin = (int) j;
      }
  }
}

Contact
sheet_contact_at (const Sheet *sheet, GridPoint at)
{
  const Cell *cell = occupancy_at (sheet->occupancy, at);
  int owner = cell->owners[0] != OWNER_NONE ? cell->owners[0] : cell->owners[1];
  Contact contact = { MAX (owner, -1), -1, -1, owner == OWNER_BUS, !cell_lets_stop (cell, owner) };

  if (owner == OWNER_OPEN_PIN)
    find_open_pin (sheet, at, &contact);
  return contact;
}

bool
draft_join_contact (Draft *self, int *net, Contact contact, GError **error)
{
  if (contact.net >= 0)
    return draft_join_nets (self, net, contact.net, error);
  return contact.part < 0 || draft_join_pin (self, net, contact.part, contact.pin, error);
}
