#include "schematic/resolve.h"

#include "base/i18n.h"
#include "base/names.h"
#include "parts/registry.h"

#include <string.h>

typedef struct {
  const Document *document;
  PartContext context;
  Netlist *netlist;
  GHashTable *part_numbers; /* id -> index + 1 */
  GHashTable *net_names;
  GPtrArray *nets_of_pins; /* for each part, an array of the NetSpec that each pin is on */
} Resolver;

static bool
add_part (Resolver *self, const DocPart *part, GError **error)
{
  if (*part->id == '\0' || strchr (part->id, '.') != NULL)
    return FAIL (error, ERROR_BAD_VALUE, _ ("An id cannot be empty or hold a dot. Rename the part."));
  if (g_hash_table_contains (self->part_numbers, part->id))
    return FAIL (error, ERROR_BAD_VALUE, _ ("Two parts have this id. Rename one."));

  const PartType *type = part_type_find (part->type, error);
  if (type == NULL)
    return false;
  /* Other keys are kept and ignored, which would quietly leave this parameter at its default. */
  for (size_t i = 0; i < type->n_params && part->other != NULL; i++)
    if (json_object_has_member (part->other, type->params[i].name)
        && doc_part_param (part, type->params[i].name) == NULL)
      return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” belongs in “params”. Move it there."), type->params[i].name);
  PartConfig *config = part_config_new (part->id, type, (const ParamText *) (void *) part->params->data,
                                        part->params->len, &self->context, error);
  if (config == NULL)
    return false;

  config->corner = part->corner >= 0 ? (Corner) part->corner : self->document->corner;
  g_hash_table_insert (self->part_numbers, part->id,
                       GUINT_TO_POINTER (netlist_add_part (self->netlist, config) + 1));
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
add_net (Resolver *self, const DocNet *net, GError **error)
{
  if (*net->name == '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("A net’s name cannot be empty. Name it."));
  if (!g_hash_table_add (self->net_names, net->name))
    return FAIL (error, ERROR_BAD_VALUE, _ ("Two nets have this name. List all the pins in one, or rename one."));

  NetSpec *spec = netlist_add_net (self->netlist, net->name);
  for (guint i = 0; i < net->pins->len; i++)
    if (!add_pin (self, spec, net->pins->pdata[i], error))
      return false;
  return true;
}

static bool
resolve (Resolver *self, GError **error)
{
  const Document *document = self->document;

  for (guint i = 0; i < document->parts->len; i++) {
    const DocPart *part = document->parts->pdata[i];
    if (!add_part (self, part, error))
      return FAIL_IN (error, _ ("%s: part %s"), document->name, part->id);
  }
  for (guint i = 0; i < document->nets->len; i++) {
    const DocNet *net = document->nets->pdata[i];
    if (!add_net (self, net, error))
      return FAIL_IN (error, _ ("%s: net “%s”"), document->name, net->name);
  }
  return true;
}

Netlist *
document_resolve (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error)
{
  g_autoptr (Netlist) netlist = netlist_new ();
  g_autoptr (GHashTable) part_numbers = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) net_names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GPtrArray) nets_of_pins = g_ptr_array_new_with_free_func (g_free);
  Resolver self = { document,    { document->folder, captures, cancellable }, netlist, part_numbers, net_names,
                    nets_of_pins };

  return resolve (&self, error) ? g_steal_pointer (&netlist) : NULL;
}
