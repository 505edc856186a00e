#include "schematic/resolve.h"

#include "base/i18n.h"
#include "base/names.h"
#include "parts/registry.h"

#include <string.h>

static const PartType unknown_type = { .id = "unknown",
                                       .title = N_ ("Unknown part"),
                                       .help = N_ ("This version has no such type of part.") };

typedef struct {
  const Document *document;
  PartContext context;
  bool lenient;
  Netlist *netlist;
  GHashTable *part_numbers; /* id -> index + 1 */
  GHashTable *net_names;
  GPtrArray *nets_of_pins; /* for each part, an array of the NetSpec that each pin is on */
  GHashTable *named_pins;  /* id -> GPtrArray of the names that nets use; made for the first stand-in */
} Resolver;

/* Takes over the error. Gives whether to go on. */
static bool
add_fault (Resolver *self, int part, int net, GError *error)
{
  if (part >= 0)
    error_add_place (&error, _ ("part %s"), ((const DocPart *) self->document->parts->pdata[part])->id);
  else
    error_add_place (&error, _ ("net “%s”"), ((const DocNet *) self->document->nets->pdata[net])->name);
  g_array_append_vals (self->netlist->faults, &(Fault){ part, net, error, error->message }, 1);
  return self->lenient;
}

static const ParamText *
params_of (const DocPart *part)
{
  return (const ParamText *) (void *) part->params->data;
}

static PartConfig *
make_part (const Resolver *self, const DocPart *part, GError **error)
{
  const PartType *type = part_type_find (part->type, error);
  if (type == NULL)
    return NULL;

  /* Other keys are kept and ignored, which would quietly leave this parameter at its default. */
  g_autoptr (GList) keys = part->other != NULL ? json_object_get_members (part->other) : NULL;
  for (const GList *key = keys; key != NULL; key = key->next)
    if (part_type_find_param (type, key->data, NULL) >= 0 && doc_part_param (part, key->data) == NULL) {
      g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE, _ ("“%s” belongs in “params”. Move it there."),
                   (const char *) key->data);
      return NULL;
    }
  return part_config_new (part->id, type, params_of (part), part->params->len, &self->context, error);
}

static GHashTable *
list_named_pins (const Document *document)
{
  GHashTable *table = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);

  for (guint i = 0; i < document->nets->len; i++) {
    const GPtrArray *pins = ((const DocNet *) document->nets->pdata[i])->pins;
    for (guint j = 0; j < pins->len; j++) {
      char *text = pins->pdata[j], *dot = strchr (text, '.');
      if (dot == NULL)
        continue;
      g_autofree char *id = g_strndup (text, dot - text);
      if (!g_hash_table_contains (table, id))
        g_hash_table_insert (table, g_strdup (id), g_ptr_array_new ());
      g_ptr_array_add (g_hash_table_lookup (table, id), dot + 1);
    }
  }
  return table;
}

static PartConfig *
make_stand_in (Resolver *self, const DocPart *part)
{
  const PartType *type = part_type_find (part->type, NULL);

  if (self->named_pins == NULL)
    self->named_pins = list_named_pins (self->document);

  /* In an order that joining nets cannot change. */
  GPtrArray *pin_names = g_hash_table_lookup (self->named_pins, part->id);
  if (pin_names != NULL)
    g_ptr_array_sort (pin_names, names_compare_items);
  return part_config_new_stand_in (part->id, type != NULL ? type : &unknown_type, params_of (part),
                                   part->params->len, pin_names);
}

static bool
claim_id (Resolver *self, char *id, guint index, GError **error)
{
  if (*id == '\0' || strchr (id, '.') != NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("An id cannot be empty or hold a dot. Rename the part."));
  if (g_hash_table_contains (self->part_numbers, id))
    return FAIL (error, ERROR_BAD_VALUE, _ ("Two parts have this id. Rename one."));
  g_hash_table_insert (self->part_numbers, id, GUINT_TO_POINTER (index + 1));
  return true;
}

static bool
add_part (Resolver *self, guint index)
{
  const DocPart *part = self->document->parts->pdata[index];
  GError *error = NULL;

  if (!claim_id (self, part->id, index, &error) && !add_fault (self, (int) index, -1, g_steal_pointer (&error)))
    return false;
  PartConfig *config = make_part (self, part, &error);
  if (config == NULL && !add_fault (self, (int) index, -1, error))
    return false;

  config = config != NULL ? config : make_stand_in (self, part);
  config->corner = part->corner >= 0 ? (Corner) part->corner : self->document->corner;
  netlist_add_part (self->netlist, config);
  g_ptr_array_add (self->nets_of_pins, g_new0 (NetSpec *, config->n_pins));
  return true;
}

static bool
add_pin (Resolver *self, NetSpec *net, const char *text, GError **error)
{
  const char *dot = strchr (text, '.');
  if (dot == NULL) {
    g_autofree char *shown = names_excerpt (text);
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a pin. Write ID.NAME or ID.NUMBER, such as U1.CLK."),
                 shown);
  }

  g_autofree char *id = g_strndup (text, dot - text);
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (self->part_numbers, id));
  if (number == 0)
    return document_fail_no_part (self->document, id, error);
  int pin = part_config_find_pin (self->netlist->parts->pdata[number - 1], dot + 1, error);
  if (pin < 0)
    return false;

  NetSpec **place = &((NetSpec **) self->nets_of_pins->pdata[number - 1])[pin];
  if (*place != NULL && *place != net)
    return FAIL (error, ERROR_CIRCUIT, _ ("%s is on the net “%s” too. Take it off one, or merge the two nets."),
                 text, (*place)->name);
  if (*place == NULL)
    g_array_append_vals (net->pins, &(PinRef){ number - 1, (guint) pin }, 1);
  *place = net;
  return true;
}

static bool
claim_name (Resolver *self, char *name, GError **error)
{
  if (*name == '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("A net’s name cannot be empty. Name it."));
  return g_hash_table_add (self->net_names, name)
         || FAIL (error, ERROR_BAD_VALUE, _ ("Two nets have this name. List all the pins in one, or rename one."));
}

static bool
add_net (Resolver *self, guint index)
{
  /* Each unknown name costs a search for the nearest. */
  enum { MOST_FAULTS = 200 };

  const DocNet *net = self->document->nets->pdata[index];
  NetSpec *spec = netlist_add_net (self->netlist, net->name);
  GError *error = NULL;

  if (!claim_name (self, net->name, &error) && !add_fault (self, -1, (int) index, g_steal_pointer (&error)))
    return false;
  for (guint i = 0; i < net->pins->len; i++)
    if (!add_pin (self, spec, net->pins->pdata[i], self->netlist->faults->len < MOST_FAULTS ? &error : NULL)
        && error != NULL && !add_fault (self, -1, (int) index, g_steal_pointer (&error)))
      return false;
  return true;
}

/* A netlist for drawing is always whole. */
static bool
is_cancelled (const Resolver *self)
{
  return !self->lenient && g_cancellable_is_cancelled (self->context.cancellable);
}

static Netlist *
resolve (const Document *document, CaptureCache *captures, GCancellable *cancellable, bool lenient)
{
  g_autoptr (GHashTable) part_numbers = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) net_names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) nets_of_pins = g_ptr_array_new_with_free_func (g_free);
  Resolver self = { document,     { document->folder, captures, cancellable },
                    lenient,      netlist_new (),
                    part_numbers, net_names,
                    nets_of_pins };
  bool going = true;

  self.netlist->sample_step = document->sample_step;
  for (guint i = 0; going && i < document->parts->len; i++)
    going = !is_cancelled (&self) && add_part (&self, i);
  for (guint i = 0; going && i < document->nets->len; i++)
    going = !is_cancelled (&self) && add_net (&self, i);
  g_clear_pointer (&self.named_pins, g_hash_table_unref);
  return self.netlist;
}

Netlist *
document_resolve (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  g_autoptr (Netlist) netlist = resolve (document, captures, cancellable, false);

  if (g_cancellable_set_error_if_cancelled (cancellable, error))
    return NULL;
  if (netlist->faults->len == 0)
    return g_steal_pointer (&netlist);
  g_propagate_prefixed_error (error, g_error_copy (g_array_index (netlist->faults, Fault, 0).error),
                              "%s: ", document->name);
  return NULL;
}

Netlist *
document_resolve_leniently (const Document *document, CaptureCache *captures, GCancellable *cancellable)
{
  return resolve (document, captures, cancellable, true);
}
