#include "lab/measure-parts.h"

#include "base/error.h"
#include "base/i18n.h"

#define SEPARATOR_ROLE ROLE_WINDOW_MARGIN
#define CONTROLLER_ROLE ROLE_BYTES

static const PartConfig *
part_at (const Netlist *netlist, guint index)
{
  return netlist->parts->pdata[index];
}

static bool
has_role (const PartConfig *part, ProbeRole role)
{
  for (size_t i = 0; i < part->type->n_probes; i++)
    if (part->type->probes[i].role == role)
      return true;
  return false;
}

/* Whether the part at this pin sends on its net, if `sends`, and otherwise whether it listens. */
static bool
pin_works (const Netlist *netlist, PinRef ref, bool sends)
{
  PinKind kind = part_at (netlist, ref.part)->pins[ref.pin].kind;

  return sends ? kind == PIN_OUT || kind == PIN_TRISTATE : kind == PIN_IN;
}

/* Gives the parts one net away from those at `step` the next step. False if there are none. */
static bool
spread (const Netlist *netlist, guint *steps, guint step, bool downstream)
{
  bool grew = false;

  for (guint i = 0; i < netlist->nets->len; i++) {
    const NetSpec *net = netlist->nets->pdata[i];
    const PinRef *refs = (const PinRef *) net->pins->data;
    bool reached = false;
    for (guint j = 0; j < net->pins->len; j++)
      reached |= steps[refs[j].part] == step && pin_works (netlist, refs[j], downstream);
    for (guint j = 0; reached && j < net->pins->len; j++)
      if (steps[refs[j].part] == 0 && pin_works (netlist, refs[j], !downstream)) {
        steps[refs[j].part] = step + 1;
        grew = true;
      }
  }
  return grew;
}

/* How many parts have the role, and the last of them. With `steps`, only those at `step` count. */
static guint
find_role (const Netlist *netlist, ProbeRole role, const guint *steps, guint step, const PartConfig **found)
{
  guint count = 0;

  for (guint i = 0; i < netlist->parts->len; i++)
    if ((steps == NULL || steps[i] == step) && has_role (part_at (netlist, i), role)) {
      *found = part_at (netlist, i);
      count++;
    }
  return count;
}

/* NULL if there is none, or if several are as near. */
static const PartConfig *
find_nearest (const Netlist *netlist, const PartConfig *start, ProbeRole role)
{
  g_autofree guint *steps = g_new0 (guint, netlist->parts->len);
  const PartConfig *found = NULL;
  guint count = 0;

  for (guint i = 0; i < netlist->parts->len; i++)
    steps[i] = part_at (netlist, i) == start;
  for (guint step = 1; count == 0 && spread (netlist, steps, step, role == CONTROLLER_ROLE); step++)
    count = find_role (netlist, role, steps, step + 1, &found);
  return count == 1 ? found : NULL;
}

static bool
find_start (const Netlist *netlist, const char *id, PathNeed need, const PartConfig **start, GError **error)
{
  bool separator = need == NEEDS_SEPARATOR;

  for (guint i = 0; id != NULL && i < netlist->parts->len; i++)
    if (g_str_equal (part_at (netlist, i)->id, id))
      *start = part_at (netlist, i);
  if (id != NULL)
    return (*start != NULL && (has_role (*start, SEPARATOR_ROLE) || has_role (*start, CONTROLLER_ROLE)))
           || FAIL (error, ERROR_BAD_VALUE,
                    _ ("“%s” is neither a data separator nor a controller. Name one of those as “part”."), id);

  guint count = find_role (netlist, separator ? SEPARATOR_ROLE : CONTROLLER_ROLE, NULL, 0, start);
  if (count == 0)
    return FAIL (error, ERROR_BAD_VALUE, "%s",
                 separator ? _ ("This measures a data separator, and the schematic has none. Add one.")
                           : _ ("This measures what a controller reads, and the schematic has none. Add one."));
  return count == 1
         || FAIL (error, ERROR_BAD_VALUE, _ ("Several parts could be meant. Name one, as in \"part\": \"%s\"."),
                  (*start)->id);
}

bool
read_path_find (ReadPath *self, const Netlist *netlist, const char *id, PathNeed need, GError **error)
{
  const PartConfig *start = NULL;

  if (!find_start (netlist, id, need, &start, error))
    return false;
  *self = has_role (start, SEPARATOR_ROLE) ? (ReadPath){ start, find_nearest (netlist, start, CONTROLLER_ROLE) }
                                           : (ReadPath){ find_nearest (netlist, start, SEPARATOR_ROLE), start };
  if (need == NEEDS_SEPARATOR)
    return self->separator != NULL
           || FAIL (error, ERROR_BAD_VALUE,
                    _ ("The wires do not tell which separator feeds “%s”. Name the separator as “part”."), id);
  return self->controller != NULL
         || FAIL (error, ERROR_BAD_VALUE,
                  _ ("The wires do not tell which controller “%s” feeds. Name the controller as “part”."), id);
}

static void
list_probes (const PartConfig *part, GHashTable *names)
{
  for (size_t i = 0; part != NULL && i < part->type->n_probes; i++) {
    const PartProbe *probe = &part->type->probes[i];
    if ((probe->role >= ROLE_PHASE_ERROR && probe->role <= ROLE_LOOP_MODE) || probe->role == ROLE_BYTES) {
      g_autofree char *name = g_strconcat (part->id, ".", probe->name, NULL);
      g_hash_table_add (names, (char *) g_intern_string (name));
    }
  }
}

void
read_path_list_probes (const ReadPath *self, GHashTable *names)
{
  list_probes (self->separator, names);
  list_probes (self->controller, names);
}
