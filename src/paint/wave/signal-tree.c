#include "paint/wave/signal-tree.h"

#include "base/i18n.h"

#include <string.h>

/* A tree with no more leaves than this starts open. */
enum { FEW_SIGNALS = 40 };

static SignalNode *
add_node (SignalNode *parent, const char *label, const char *detail)
{
  SignalNode *self = g_new (SignalNode, 1);

  *self = (SignalNode){ g_strdup (label), g_strdup (detail != NULL ? detail : ""), .parent = parent,
                        .depth = parent != NULL ? parent->depth + 1 : -1 };
  if (parent != NULL)
    g_ptr_array_add (parent->children, self);
  return self;
}

static SignalNode *
add_branch (SignalNode *parent, const char *label, const char *detail)
{
  SignalNode *self = add_node (parent, label, detail);

  self->children = g_ptr_array_new_with_free_func ((GDestroyNotify) signal_tree_free);
  return self;
}

static SignalNode *
add_leaf (SignalNode *parent, const char *label, const char *detail, const char *name, const Signal *signal)
{
  SignalNode *self = add_node (parent, label, detail);
  g_autofree char *words = g_strconcat (name, " ", self->detail, NULL);

  self->name = g_strdup (name);
  self->words = g_utf8_casefold (words, -1);
  self->signals = g_ptr_array_new ();
  g_ptr_array_add (self->signals, (void *) signal);
  return self;
}

void
signal_tree_free (SignalNode *root)
{
  g_free (root->label);
  g_free (root->detail);
  g_free (root->name);
  g_free (root->words);
  g_clear_pointer (&root->signals, g_ptr_array_unref);
  g_clear_pointer (&root->children, g_ptr_array_unref);
  g_free (root);
}

/* A circuit. */

static void
add_probes (SignalNode *root, const GPtrArray *signals, GHashTable *parts)
{
  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    if (signal->probe == NULL)
      continue;

    g_autofree char *id = g_strndup (signal->name, strcspn (signal->name, "."));
    SignalNode *part = g_hash_table_lookup (parts, id);
    if (part == NULL) {
      part = add_branch (root, id, NULL);
      g_hash_table_insert (parts, part->label, part);
    }
    add_leaf (part, signal->probe->name, signal->probe->help != NULL ? _ (signal->probe->help) : NULL, signal->name,
              signal);
  }
}

static void
add_pin (SignalNode *root, GHashTable *parts, const PartConfig *config, const PartPin *pin, const Signal *net)
{
  SignalNode *part = g_hash_table_lookup (parts, config->id);
  g_autofree char *name = g_strconcat (config->id, ".", pin->name, NULL);
  g_autofree char *detail = pin->number > 0 ? g_strdup_printf (_ ("Pin %d, on %s"), pin->number, net->name)
                                            : g_strdup_printf (_ ("Pin, on %s"), net->name);

  if (part == NULL) {
    part = add_branch (root, config->id, NULL);
    g_hash_table_insert (parts, part->label, part);
  }
  if (*part->detail == '\0') {
    g_free (part->detail);
    part->detail = g_strdup (_ (config->type->title));
  }
  add_leaf (part, pin->name, detail, name, net);
}

static void
add_pins (SignalNode *root, const Recording *recording, const Netlist *netlist, GHashTable *parts)
{
  g_autoptr (GPtrArray) nets_by_pin = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < netlist->parts->len; i++)
    g_ptr_array_add (nets_by_pin, g_new0 (const Signal *, ((const PartConfig *) netlist->parts->pdata[i])->n_pins));
  for (guint i = 0; i < netlist->nets->len; i++) {
    const NetSpec *net = netlist->nets->pdata[i];
    for (guint j = 0; j < net->pins->len; j++) {
      PinRef pin = g_array_index (net->pins, PinRef, j);
      ((const Signal **) nets_by_pin->pdata[pin.part])[pin.pin] = recording_find (recording, net->name);
    }
  }
  for (guint i = 0; i < netlist->parts->len; i++) {
    const PartConfig *config = netlist->parts->pdata[i];
    const Signal **nets = nets_by_pin->pdata[i];
    for (size_t pin = 0; pin < config->n_pins; pin++)
      if (nets[pin] != NULL)
        add_pin (root, parts, config, &config->pins[pin], nets[pin]);
  }
}

/* Parts with probes come first: unlike nets, probes cannot be clicked on the schematic. */
static void
add_circuit (SignalNode *root, const Recording *recording, const Netlist *netlist)
{
  const GPtrArray *signals = recording_signals (recording);
  g_autoptr (GHashTable) parts = g_hash_table_new (g_str_hash, g_str_equal);
  SignalNode *nets = NULL;

  add_probes (root, signals, parts);
  for (guint i = 0; i < signals->len; i++) {
    const Signal *signal = signals->pdata[i];
    if (signal->probe != NULL)
      continue;
    if (nets == NULL)
      nets = add_branch (root, _ ("Nets"), NULL);
    add_leaf (nets, signal->name, NULL, signal->name, signal);
  }
  add_pins (root, recording, netlist, parts);
}

/* A capture. */

static SignalNode *
find_scope (SignalNode *parent, GHashTable *scopes, const char *name, const char *label, const char *end)
{
  g_autofree char *path = g_strndup (name, end - name);
  SignalNode *scope = g_hash_table_lookup (scopes, path);

  if (scope == NULL) {
    g_autofree char *text = g_strndup (label, end - label);
    scope = add_branch (parent, text, NULL);
    g_hash_table_insert (scopes, g_steal_pointer (&path), scope);
  }
  return scope;
}

static gint64
bit_number (const Signal *bit)
{
  return g_ascii_strtoll (strrchr (bit->name, '[') + 1, NULL, 10);
}

/* A capture's first bit is taken as the most significant. If that has the lowest number, the name says so. */
static void
add_bit (SignalNode *whole, const char *bus, const Signal *bit)
{
  gint64 first = bit_number (whole->signals->pdata[0]), last = bit_number (bit);

  g_ptr_array_add (whole->signals, (void *) bit);
  g_free (whole->name);
  whole->name = first < last ? g_strdup_printf ("%s[%" G_GINT64_FORMAT ":%" G_GINT64_FORMAT "]", bus, first, last)
                             : g_strdup (bus);
}

/* A bus is a branch: the whole of it, and then each bit. */
static void
add_channel (SignalNode *root, GHashTable *scopes, const Signal *signal)
{
  const char *name = signal->name, *label = name;
  SignalNode *scope = root;

  /* The dot in a name such as 3.3V parts no scopes. */
  for (const char *dot = strchr (name, '.'); dot != NULL; dot = strchr (dot + 1, '.')) {
    if (dot > label && dot[1] != '\0' && !g_ascii_isdigit (dot[1])) {
      scope = find_scope (scope, scopes, name, label, dot);
      label = dot + 1;
    }
  }

  const char *bracket = strrchr (label, '[');
  if (bracket != NULL && bracket > label && g_ascii_isdigit (bracket[1])
      && trace_kind (signal->trace) == TRACE_LOGIC) {
    g_autofree char *bus = g_strndup (name, bracket - name);
    scope = find_scope (scope, scopes, name, label, bracket + 1);
    scope->label[bracket - label] = '\0';
    if (scope->children->len == 0)
      add_leaf (scope, scope->label, _ ("All its bits, as a bus"), bus, signal);
    else
      add_bit (scope->children->pdata[0], bus, signal);
  }
  add_leaf (scope, label, NULL, name, signal);
}

static guint
count_leaves (const SignalNode *node)
{
  guint count = node->children == NULL;

  for (guint i = 0; node->children != NULL && i < node->children->len; i++)
    count += count_leaves (node->children->pdata[i]);
  return count;
}

static void
open_branches (SignalNode *branch, bool all)
{
  branch->open = true;
  for (guint i = 0; i < branch->children->len; i++) {
    SignalNode *child = branch->children->pdata[i];
    if (child->children != NULL && (all || branch->children->len == 1))
      open_branches (child, all);
  }
}

SignalNode *
signal_tree_new (const Recording *recording, const Netlist *netlist)
{
  SignalNode *root = add_branch (NULL, "", NULL);
  const GPtrArray *signals = recording_signals (recording);
  g_autoptr (GHashTable) scopes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (netlist != NULL)
    add_circuit (root, recording, netlist);
  for (guint i = 0; netlist == NULL && i < signals->len; i++)
    add_channel (root, scopes, signals->pdata[i]);
  open_branches (root, count_leaves (root) <= FEW_SIGNALS);
  return root;
}

/* Listing. */

static bool
has_words (const SignalNode *leaf, char **words)
{
  while (*words != NULL && strstr (leaf->words, *words) != NULL)
    words++;
  return *words == NULL;
}

static void
list_branch (const SignalNode *branch, char **words, GPtrArray *lines)
{
  for (guint i = 0; i < branch->children->len; i++) {
    SignalNode *node = branch->children->pdata[i];
    guint line = lines->len;

    if (node->children != NULL || has_words (node, words))
      g_ptr_array_add (lines, node);
    if (node->children != NULL && (node->open || *words != NULL))
      list_branch (node, words, lines);
    if (node->children != NULL && *words != NULL && lines->len == line + 1)
      g_ptr_array_set_size (lines, (int) line);
  }
}

static int
likelihood (const SignalNode *node, const char *typed, const char *folded)
{
  if (node->name == NULL || *typed == '\0')
    return node->name != NULL;

  const char *found = strstr (node->words, folded);
  return 1 + (found != NULL && found < node->words + strlen (node->name))
         + (g_ascii_strcasecmp (node->label, typed) == 0) + 2 * (g_ascii_strcasecmp (node->name, typed) == 0)
         + g_str_equal (node->name, typed);
}

GPtrArray *
signal_tree_lines (const SignalNode *root, const char *search, guint *best)
{
  g_autofree char *typed = g_strstrip (g_strdup (search)), *folded = g_utf8_casefold (typed, -1);
  g_auto (GStrv) words = g_strsplit (folded, " ", -1);
  GPtrArray *lines = g_ptr_array_new ();
  int most = 0;

  list_branch (root, words, lines);
  *best = 0;
  for (guint i = 0; i < lines->len; i++) {
    int likely = likelihood (lines->pdata[i], typed, folded);
    if (likely > most) {
      most = likely;
      *best = i;
    }
  }
  return lines;
}
