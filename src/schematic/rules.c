#include "schematic/rules.h"

#include "base/i18n.h"

typedef struct {
  const Netlist *netlist;
  GPtrArray *findings;
  GPtrArray *nets_of_pins; /* for each part, each pin's net plus one, or 0 */
  guint *kinds;            /* for each net, a bit for each of these that it has */
} Checker;

enum { HAS_SOURCE = 1, HAS_PASSIVE = 2 };

static void
finding_free (void *data)
{
  g_free (((RuleFinding *) data)->message);
  g_free (data);
}

/* Takes over the message. */
static void
add_finding (Checker *self, RuleFinding finding)
{
  g_ptr_array_add (self->findings, g_memdup2 (&finding, sizeof finding));
}

static const PartConfig *
part_at (const Checker *self, guint part)
{
  return self->netlist->parts->pdata[part];
}

static const NetSpec *
net_at (const Checker *self, int net)
{
  return self->netlist->nets->pdata[net];
}

static int
net_of (const Checker *self, guint part, size_t pin)
{
  return ((const int *) self->nets_of_pins->pdata[part])[pin] - 1;
}

static bool
is_wired (const Checker *self, guint part, size_t pin)
{
  int net = net_of (self, part, pin);
  return net >= 0 && (net_at (self, net)->pins->len > 1 || net_is_supply (net_at (self, net)->name, NULL));
}

static bool
reads (const PartPin *pin)
{
  return pin->kind == PIN_IN && (pin->flags & PIN_PULL_UP) == 0;
}

static void
survey_net (Checker *self, int net)
{
  const NetSpec *spec = net_at (self, net);

  self->kinds[net] = net_is_supply (spec->name, NULL) ? HAS_SOURCE : 0;
  for (guint i = 0; i < spec->pins->len; i++) {
    PinRef ref = g_array_index (spec->pins, PinRef, i);
    const PartConfig *part = part_at (self, ref.part);
    const PartPin *pin = &part->pins[ref.pin];

    ((int *) self->nets_of_pins->pdata[ref.part])[ref.pin] = net + 1;
    if (pin->kind == PIN_PASSIVE || (pin->kind == PIN_ANALOG_OUT && part->type->group == GROUP_SOURCES)
        || part->stands_in)
      self->kinds[net] |= HAS_PASSIVE;
    if (!reads (pin) && pin->kind != PIN_ANALOG_IN && pin->kind < PIN_SUPPLY)
      self->kinds[net] |= HAS_SOURCE;
  }
}

static char *
name_pin (const Checker *self, PinRef ref)
{
  return g_strconcat (part_at (self, ref.part)->id, ".", part_at (self, ref.part)->pins[ref.pin].name, NULL);
}

/* Three-state outputs may share a net, but not with one that always drives. */
static void
check_outputs (Checker *self, int net)
{
  const NetSpec *spec = net_at (self, net);
  const PinRef *always = NULL, *other = NULL;

  for (guint i = 0; i < spec->pins->len; i++) {
    const PinRef *ref = &g_array_index (spec->pins, PinRef, i);
    const PartConfig *part = part_at (self, ref->part);
    PinKind kind = part->pins[ref->pin].kind;
    bool is_source = kind == PIN_ANALOG_OUT && part->type->group == GROUP_SOURCES;
    if (always == NULL && (kind == PIN_OUT || is_source))
      always = ref;
    else if (other == NULL && (kind == PIN_OUT || kind == PIN_TRISTATE || is_source))
      other = ref;
  }
  if (always == NULL || (other == NULL && !net_is_supply (spec->name, NULL)))
    return;

  g_autofree char *first = name_pin (self, *always);
  g_autofree char *second = other != NULL ? name_pin (self, *other) : NULL;
  char *message =
    other != NULL
      ? g_strdup_printf (_ ("%s and %s both drive the net “%s”. Keep one, or join them through a gate."), first,
                         second, spec->name)
      : g_strdup_printf (_ ("The output %s is wired to the supply %s. Take it off."), first, spec->name);
  add_finding (self, (RuleFinding){ RULE_OUTPUTS_JOINED, (int) always->part, (int) always->pin, net, message });
}

/* A section of a part that has no wire at all is simply not in use. */
static bool *
find_unused (const Checker *self, guint index)
{
  const PartConfig *part = part_at (self, index);
  bool *unused = g_new0 (bool, part->n_pins);
  g_auto (GStrv) sections = g_strsplit (part->type->optional != NULL ? part->type->optional : "", "; ", -1);

  for (char **section = sections; *section != NULL; section++) {
    g_auto (GStrv) names = g_strsplit (*section, " ", -1);
    bool used = false;
    for (size_t pin = 0; pin < part->n_pins; pin++)
      used |= g_strv_contains ((const char *const *) names, part->pins[pin].name) && is_wired (self, index, pin);
    for (size_t pin = 0; pin < part->n_pins; pin++)
      unused[pin] |= !used && g_strv_contains ((const char *const *) names, part->pins[pin].name);
  }
  return unused;
}

static bool
is_open_input (const Checker *self, guint part, size_t index)
{
  const PartPin *pin = &part_at (self, part)->pins[index];
  int net = net_of (self, part, index);

  return reads (pin) && (pin->flags & (PIN_OPEN_LOW | PIN_OPEN_HIGH)) == 0
         && (net < 0 || (self->kinds[net] & HAS_SOURCE) == 0);
}

static bool
lacks_network (const Checker *self, guint part, size_t index)
{
  const PartConfig *config = part_at (self, part);
  PinKind kind = config->pins[index].kind;

  if (kind == PIN_PASSIVE || kind == PIN_RESONATOR)
    return !is_wired (self, part, index) && (kind != PIN_PASSIVE || net_of (self, part, index) < 0);
  if ((kind != PIN_ANALOG_IN && kind != PIN_ANALOG_OUT) || config->type->group == GROUP_SOURCES)
    return false;
  return !is_wired (self, part, index)
         || ((self->kinds[net_of (self, part, index)] & HAS_PASSIVE) == 0
             && !net_is_supply (net_at (self, net_of (self, part, index))->name, NULL));
}

static char *
describe (RuleKind kind, const PartConfig *part, const char *pins, guint count)
{
  if (kind == RULE_OPEN_INPUT)
    return g_strdup_printf (
      ngettext ("Nothing drives %s’s input %s, so it is unknown (X). Wire it to an output, VCC or GND.",
                "Nothing drives %s’s inputs %s, so they are unknown (X). Wire each to an output, VCC or GND.",
                count),
      part->id, pins);
  if (part->type->group == GROUP_ANALOG)
    return g_strdup_printf (
      ngettext ("%s’s pin %s leads to no circuit. Wire it.", "%s’s pins %s lead to no circuit. Wire them.", count),
      part->id, pins);
  return g_strdup_printf (
    ngettext ("%s’s analog pin %s has no network. Point at the pin to see what it needs, or use the ready block.",
              "%s’s analog pins %s have no network. Point at each to see what it needs, or use the ready block.",
              count),
    part->id, pins);
}

/* One finding for each part, since a newly placed chip has every pin open. */
static void
check_pins (Checker *self, guint index, const bool *unused, RuleKind kind)
{
  const PartConfig *part = part_at (self, index);
  g_autoptr (GString) names = g_string_new (NULL);
  int first = -1;
  guint count = 0;

  for (size_t pin = 0; pin < part->n_pins; pin++)
    if (!unused[pin] && (kind == RULE_OPEN_INPUT ? is_open_input : lacks_network) (self, index, pin)) {
      g_string_append_printf (names, "%s%s", count++ > 0 ? ", " : "", part->pins[pin].name);
      first = first >= 0 ? first : (int) pin;
    }
  if (count > 0)
    add_finding (self, (RuleFinding){ kind, (int) index, first, net_of (self, index, (size_t) first),
                                      describe (kind, part, names->str, count) });
}

GPtrArray *
rules_check (const Netlist *netlist)
{
  g_autoptr (GPtrArray) nets_of_pins = g_ptr_array_new_with_free_func (g_free);
  g_autofree guint *kinds = g_new0 (guint, netlist->nets->len);
  Checker self = { netlist, g_ptr_array_new_with_free_func (finding_free), nets_of_pins, kinds };

  for (guint i = 0; i < netlist->faults->len; i++) {
    const Fault *fault = &g_array_index (netlist->faults, Fault, i);
    add_finding (&self, (RuleFinding){ RULE_FAULT, fault->part, -1, fault->net, g_strdup (fault->message) });
  }
  for (guint part = 0; part < netlist->parts->len; part++)
    g_ptr_array_add (nets_of_pins, g_new0 (int, part_at (&self, part)->n_pins));
  for (int net = 0; net < (int) netlist->nets->len; net++) {
    survey_net (&self, net);
    check_outputs (&self, net);
  }
  for (guint part = 0; part < netlist->parts->len; part++) {
    if (part_at (&self, part)->stands_in)
      continue;
    g_autofree bool *unused = find_unused (&self, part);
    check_pins (&self, part, unused, RULE_OPEN_INPUT);
    check_pins (&self, part, unused, RULE_NO_NETWORK);
  }
  return self.findings;
}
