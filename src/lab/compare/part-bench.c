#include "lab/compare/part-bench.h"

#include "base/i18n.h"
#include "lab/compare/align.h"
#include "parts/registry.h"
#include "schematic/catalog.h"
#include "schematic/resolve.h"

#define PART_ID "U1"

enum { MOST_DIAGNOSTICS = 3 };

bool
part_bench_suits (const PartType *type)
{
  return type->group == GROUP_CHIPS || type->group == GROUP_LOGIC;
}

static void
replace_text (char **place, char *text)
{
  g_free (*place);
  *place = text;
}

/* The smallest one that is built around the chip. */
static const Document *
find_block (const GPtrArray *catalog, const PartType *type)
{
  const Document *best = NULL;

  for (guint i = 0; i < catalog->len && type->group == GROUP_CHIPS; i++) {
    const CatalogEntry *entry = catalog->pdata[i];
    const DocPart *chip = document_find_part (entry->fragment, PART_ID);
    if (g_str_has_prefix (entry->id, "block:") && chip != NULL && g_str_equal (chip->type, type->id)
        && (best == NULL || entry->fragment->parts->len < best->parts->len))
      best = entry->fragment;
  }
  return best;
}

Document *
part_bench_new (const char *type_id, GError **error)
{
  const PartType *type = part_type_find (type_id, error);
  if (type == NULL)
    return NULL;
  if (!part_bench_suits (type)) {
    g_set_error (error, PLATTER_ERROR, ERROR_BAD_VALUE,
                 _ ("“%s” is not a chip or a logic part. Draw a schematic with it, and compare that."), type->id);
    return NULL;
  }

  g_autoptr (GPtrArray) catalog = catalog_new ();
  const Document *block = find_block (catalog, type);
  Document *self = block != NULL ? document_copy (block) : document_new (type->id, NULL);
  if (block == NULL)
    document_add_part (self, PART_ID, type->id);
  replace_text (&self->name, g_strdup (type->id));
  replace_text (&self->title, g_strdup_printf (_ ("Bench for the %s"), _ (type->title)));
  replace_text (&self->description, g_strdup (_ ("A capture of the real part drives its model.")));
  g_clear_pointer (&self->duration, g_free);
  return self;
}

static char *
pin_text (const char *name)
{
  return g_strconcat (PART_ID ".", name, NULL);
}

/* May be NULL. */
static DocNet *
find_net_with (const Document *bench, const char *pin, guint *index)
{
  for (guint i = 0; i < bench->nets->len; i++) {
    DocNet *net = bench->nets->pdata[i];
    if (g_ptr_array_find_with_equal_func (net->pins, pin, g_str_equal, index))
      return net;
  }
  return NULL;
}

/* May be NULL. */
static DocPart *
find_crystal (const Document *bench, const DocNet *net)
{
  for (guint i = 0; i < net->pins->len; i++) {
    g_autofree char *id = g_strndup (net->pins->pdata[i], strcspn (net->pins->pdata[i], "."));
    DocPart *part = document_find_part (bench, id);
    if (g_str_equal (part->type, "crystal"))
      return part;
  }
  return NULL;
}

/* An input that the block's own parts feed, such as from a delay line, is compared like an output. A captured clock
 * does take a crystal's place, since only that gives the model the real chip's phase. */
static bool
is_free (const Document *bench, const char *name)
{
  g_autofree char *pin = pin_text (name);
  const DocNet *net = find_net_with (bench, pin, NULL);

  return net == NULL || net->pins->len == 1 || net_is_supply (net->name, NULL) || find_crystal (bench, net) != NULL;
}

static const PartType *
type_of (const Document *bench)
{
  return part_type_find (document_find_part (bench, PART_ID)->type, NULL);
}

Side *
part_bench_pins (const Document *bench, CaptureCache *captures, GError **error)
{
  g_autoptr (Netlist) netlist = document_resolve (bench, captures, NULL, error);

  if (netlist == NULL)
    return NULL;

  const PartConfig *part = netlist->parts->pdata[document_part_index (bench, PART_ID)];
  Side *pins = side_new (bench->name);
  for (size_t i = 0; i < part->n_pins; i++) {
    const PartPin *pin = &part->pins[i];
    if (pin->kind == PIN_SUPPLY || pin->kind == PIN_NC)
      continue;
    SideSignal *signal = side_add_signal (pins, pin->name, NULL);
    signal->pin_number = pin->number;
    signal->is_input = (pin->kind == PIN_IN || pin->kind == PIN_ANALOG_IN) && is_free (bench, pin->name);
  }
  return pins;
}

/* Wiring. */

/* A block may have used the name already. */
static DocNet *
add_net (Document *bench, const char *name, const char *pin)
{
  g_autoptr (GString) free_name = g_string_new (name);

  while (document_find_net (bench, free_name->str) != NULL)
    g_string_append_c (free_name, '\'');

  DocNet *net = document_add_net (bench, free_name->str);
  g_ptr_array_add (net->pins, g_strdup (pin));
  return net;
}

static void
move_pin (Document *bench, const char *pin, DocNet *to)
{
  guint index;
  DocNet *from = find_net_with (bench, pin, &index);

  if (from == to)
    return;
  if (from != NULL)
    g_ptr_array_remove_index (from->pins, index);
  if (from != NULL && from->pins->len == 0)
    g_ptr_array_remove (bench->nets, from);
  if (to != NULL)
    g_ptr_array_add (to->pins, g_strdup (pin));
}

/* The net on which the capture replays a channel. A second capture part gives analog channels as volts. */
static DocNet *
replay_net (Document *bench, const Capture *capture, const SideSignal *channel, bool as_volts, const char *name)
{
  const char *id = as_volts ? "VOLTS" : "CAPTURE";
  g_autofree char *pin = g_strconcat (id, ".", channel->name, NULL);

  if (document_find_part (bench, id) == NULL) {
    g_autofree char *file = g_path_get_basename (capture->path);
    DocPart *part = document_add_part (bench, id, "capture");
    doc_part_set_param (part, "file", file);
    doc_part_set_param (part, "analog", as_volts ? "volts" : "logic");
    for (ImportKey key = 0; key < N_IMPORT_KEYS; key++)
      if (import_options_text (&capture->options, key) != NULL)
        doc_part_set_param (part, import_keys[key].name, import_options_text (&capture->options, key));
  }

  DocNet *net = find_net_with (bench, pin, NULL);
  return net != NULL ? net : add_net (bench, name, pin);
}

static const PartPin *
find_pin (const PartType *type, const char *name)
{
  for (size_t i = 0; i < type->n_pins; i++)
    if (g_str_equal (type->pins[i].name, name))
      return &type->pins[i];
  return NULL;
}

/* Of an input that no channel drives. */
typedef enum { OPEN_NOT, OPEN_UNKNOWN, OPEN_AT_REST } Openness;

static Openness
find_openness (const Document *bench, const char *name, const char *text)
{
  const PartType *type = type_of (bench);
  const PartPin *pin = find_pin (type, name);
  const DocNet *net = find_net_with (bench, text, NULL);

  if (net != NULL && (net->pins->len > 1 || net_is_supply (net->name, NULL)))
    return OPEN_NOT;
  if (pin == NULL || (pin->kind == PIN_IN && (pin->flags & (PIN_PULL_UP | PIN_OPEN_LOW | PIN_OPEN_HIGH)) == 0))
    return OPEN_UNKNOWN;
  return OPEN_AT_REST;
}

static void
note_open_inputs (const Document *bench, Side *pins, Openness openness)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < pins->signals->len; i++) {
    const SideSignal *pin = pins->signals->pdata[i];
    g_autofree char *text = pin_text (pin->name);
    if (pin->is_input && find_openness (bench, pin->name, text) == openness)
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", pin->name);
  }
  if (names->len > 0)
    g_ptr_array_add (pins->notes,
                     g_strdup_printf (openness == OPEN_UNKNOWN
                                        ? _ ("No channel drives %s, so what depends on that is unknown. Map an "
                                             "input to a channel, or to “low” or “high”.")
                                        : _ ("Left open in the model, which may not be so on the board: %s."),
                                      names->str));
}

static void
remove_crystal_at (Document *bench, const char *pin)
{
  const DocNet *net = find_net_with (bench, pin, NULL);
  DocPart *crystal = net != NULL ? find_crystal (bench, net) : NULL;

  if (crystal == NULL)
    return;
  for (int number = 1; number <= 2; number++) {
    g_autofree char *end = g_strdup_printf ("%s.%d", crystal->id, number);
    move_pin (bench, end, NULL);
  }
  g_ptr_array_remove (bench->parts, crystal);
}

static void
wire_input (Document *bench, const char *name, Pairing pairing, const Capture *capture)
{
  g_autofree char *text = pin_text (name);
  const PartPin *pin = find_pin (type_of (bench), name);
  const char *supply = pairing.tie == TIE_HIGH ? "VCC" : "GND";

  remove_crystal_at (bench, text);
  move_pin (bench, text, NULL);
  if (pairing.partner != NULL) {
    bool as_volts = pin != NULL && pin->kind == PIN_ANALOG_IN && pairing.partner->channel->kind == CHANNEL_ANALOG;
    move_pin (bench, text, replay_net (bench, capture, pairing.partner, as_volts, name));
  } else if (document_find_net (bench, supply) != NULL) {
    move_pin (bench, text, document_find_net (bench, supply));
  } else {
    add_net (bench, supply, text);
  }
}

void
part_bench_wire (Document *bench, Side *pins, const GArray *pairings, const Capture *capture)
{
  g_autofree char *path = g_canonicalize_filename (capture->path, NULL);

  if (bench->parts->len > 1)
    g_ptr_array_add (pins->notes,
                     g_strdup (_ ("The model has the usual parts around it, and its loop does not start in the "
                                  "real one’s phase. To match the board, save the bench and change it.")));
  replace_text (&bench->folder, g_path_get_dirname (path));
  for (guint i = 0; i < pairings->len; i++) {
    const SideSignal *pin = pins->signals->pdata[i];
    Pairing pairing = g_array_index (pairings, Pairing, i);
    g_autofree char *text = pin_text (pin->name);

    if (pin->is_input && (pairing.partner != NULL || pairing.tie != TIE_NONE)) {
      wire_input (bench, pin->name, pairing, capture);
    } else if (pairing.partner != NULL) {
      g_autofree char *name = g_strdup_printf (_ ("%s captured"), pin->name);
      if (find_net_with (bench, text, NULL) == NULL)
        add_net (bench, pin->name, text);
      replay_net (bench, capture, pairing.partner, false, name);
    }
  }
  if (document_find_part (bench, "CAPTURE") == NULL)
    bench->duration = quantity_format_time (capture->duration, 15);
  note_open_inputs (bench, pins, OPEN_UNKNOWN);
  note_open_inputs (bench, pins, OPEN_AT_REST);
}

/* Running. */

/* May be NULL. */
static Trace *
trace_of_pin (const Document *bench, const Run *run, const char *name)
{
  g_autofree char *pin = pin_text (name);
  const DocNet *net = find_net_with (bench, pin, NULL);
  const Signal *signal = net != NULL ? recording_find (run_recording (run), net->name) : NULL;

  return signal != NULL ? signal->trace : NULL;
}

/* Edges are paired in order for as long as the two runs do the same. One that moves further than `reach` has moved
 * by more than a delay. */
static void
widen (SideSignal *pin, const Trace *at_corner, SimTime reach)
{
  TraceIter usual, other;

  trace_iter_init (&usual, pin->trace, 0);
  trace_iter_init (&other, at_corner, 0);
  while (trace_iter_next (&usual) && trace_iter_next (&other) && usual.level == other.level
         && ABS (other.time - usual.time) <= reach) {
    pin->early = MAX (pin->early, usual.time - other.time);
    pin->late = MAX (pin->late, other.time - usual.time);
  }
}

static bool
span_corners (const Document *bench, Side *pins, SimTime reach, CaptureCache *captures, GCancellable *cancellable,
              GError **error)
{
  static const Corner corners[] = { CORNER_MIN, CORNER_MAX };
  g_autoptr (Document) copy = document_copy (bench);

  for (size_t i = 0; i < G_N_ELEMENTS (corners); i++) {
    copy->corner = corners[i];
    g_autoptr (Run) run = side_run (copy, captures, cancellable, error);
    if (run == NULL)
      return false;
    for (guint j = 0; j < pins->signals->len; j++) {
      SideSignal *pin = pins->signals->pdata[j];
      if (pin->trace != NULL && !pin->is_input && trace_kind (pin->trace) == TRACE_LOGIC)
        widen (pin, trace_of_pin (bench, run, pin->name), reach);
    }
  }
  return true;
}

/* The real part may do anything with inputs that break its rules. */
static void
note_diagnostics (Side *pins, const Run *run)
{
  g_autoptr (GPtrArray) diagnostics = recording_diagnostics (run_recording (run));

  for (guint i = 0, n_noted = 0; i < diagnostics->len && n_noted < MOST_DIAGNOSTICS; i++) {
    const Diagnostic *diagnostic = diagnostics->pdata[i];
    if (diagnostic->kind == DIAGNOSTIC_CAPTURE || diagnostic->kind == DIAGNOSTIC_UNKNOWN)
      continue;
    g_autofree char *time = quantity_format_time (diagnostic->time, 6);
    g_ptr_array_add (pins->notes, g_strdup_printf (_ ("The model reports, at %s: %s"), time, diagnostic->message));
    n_noted++;
  }
}

bool
part_bench_run (const Document *bench, Side *pins, bool spans_corners, CaptureCache *captures,
                GCancellable *cancellable, GError **error)
{
  const PartType *type = type_of (bench);
  g_autoptr (Run) run = side_run (bench, captures, cancellable, error);
  SimTime spread = 0;

  if (run == NULL)
    return false;
  side_take_end (pins, run);
  note_diagnostics (pins, run);
  for (guint i = 0; i < pins->signals->len; i++) {
    SideSignal *pin = pins->signals->pdata[i];
    Trace *trace = trace_of_pin (bench, run, pin->name);
    pin->trace = trace != NULL ? trace_ref (trace) : NULL;
  }
  g_clear_pointer (&run, run_unref);
  for (size_t i = 0; i < type->n_timings; i++)
    spread = MAX (spread, type->timings[i].max - type->timings[i].min);
  return !spans_corners || spread == 0
         || span_corners (bench, pins, MIN (spread, LONGEST_DELAY), captures, cancellable, error);
}
