/* Finds and words the diagnostics. A repeat costs a count and no text. */
#include "base/names.h"
#include "sim/network.h"

enum { MOST_NETS_NAMED = 8 };

typedef struct {
  DiagnosticKind kind;
  int pin;
  const void *cause; /* a limit or a message's format: different causes are listed apart */
  Diagnostic *diagnostic;
} Report;

static bool
count_if_repeat (Part *part, DiagnosticKind kind, int pin, const void *cause)
{
  for (guint i = 0; part->reports != NULL && i < part->reports->len; i++) {
    const Report *report = &g_array_index (part->reports, Report, i);
    if (report->kind == kind && report->pin == pin && report->cause == cause) {
      recording_count_repeat (part->sim->recording, report->diagnostic, part_now (part));
      return true;
    }
  }
  return false;
}

static void
add_report (Part *part, DiagnosticKind kind, int pin, const void *cause, const char *message)
{
  const char *pin_name = pin >= 0 ? part->config->pins[pin].name : NULL;
  Report report = { kind, pin, cause,
                    recording_add_diagnostic (part->sim->recording, kind, part_now (part), part->config->id,
                                              pin_name, message) };

  if (part->reports == NULL)
    part->reports = g_array_new (FALSE, FALSE, sizeof report);
  g_array_append_val (part->reports, report);
}

void
part_report (Part *part, DiagnosticKind kind, int pin, const char *format, ...)
{
  if (count_if_repeat (part, kind, pin, format))
    return;

  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  add_report (part, kind, pin, format, message);
}

static char *
describe_limit (const Part *part, const PartLimit *limit, SimTime measured)
{
  const char *from = part->config->pins[limit->from_pin].name, *to = part->config->pins[limit->to_pin].name;
  g_autofree char *got = quantity_format_time (measured, 5);
  g_autofree char *least = quantity_format_time (limit->least, 5);

  if (limit->kind == DIAGNOSTIC_SETUP)
    return g_strdup_printf (_ ("%s changed %s before the edge of %s; the setup time is %s."), from, got, to, least);
  if (limit->kind == DIAGNOSTIC_HOLD)
    return g_strdup_printf (_ ("%s changed %s after the edge of %s; the hold time is %s."), to, got, from, least);
  if (limit->kind == DIAGNOSTIC_RATE) {
    g_autofree char *fastest = quantity_format (PS_PER_SECOND / (double) limit->least, UNIT_HERTZ, 4);
    return g_strdup_printf (_ ("%s had a period of %s; the limit is %s, or %s."), from, got, fastest, least);
  }
  if (limit->from_edge == EDGE_RISE)
    return g_strdup_printf (_ ("%s was high for %s; it needs at least %s."), from, got, least);
  return g_strdup_printf (_ ("%s was low for %s; it needs at least %s."), from, got, least);
}

void
part_check_limit (Part *part, const PartLimit *limit, SimTime measured)
{
  int pin = limit->kind == DIAGNOSTIC_HOLD ? limit->to_pin : limit->from_pin;

  if (measured >= limit->least || count_if_repeat (part, limit->kind, pin, limit))
    return;
  g_autofree char *message = describe_limit (part, limit, measured);
  add_report (part, limit->kind, pin, limit, message);
}

void
diagnose_limits (Part *part, void *state, const PartEvent *event)
{
  const PartType *type = part->config->type;
  guint64 touched = 0;

  for (guint64 edges = event->rose | event->fell; edges != 0; edges &= edges - 1) {
    int pin = __builtin_ctzll (edges);
    touched |= part->limits_at_edge[2 * pin + (event->fell >> pin & 1)];
  }
  for (; touched != 0; touched &= touched - 1) {
    int i = __builtin_ctzll (touched);
    const PartLimit *limit = &type->limits[i];
    bool starts = event_has_edge (event, limit->from_pin, limit->from_edge);
    /* Data that changes with its clock breaks the setup time, and is not blamed for the hold time as well. */
    SimTime measured = starts && limit->kind == DIAGNOSTIC_SETUP ? 0 : event->time - part->limit_starts[i];
    if (measured < limit->least && event_has_edge (event, limit->to_pin, limit->to_edge))
      part_check_limit (part, limit, measured);
    if (starts)
      part->limit_starts[i] = event->time;
  }
  type->on_event (part, state, event);
}

typedef struct {
  Part *part;
  int pin;
} Driver;

/* The first by name that holds the net at `level`; none if only the supply does. */
static Driver
find_driver (const Simulation *self, const Net *net, Level level)
{
  Driver found = { NULL, -1 };

  for (guint i = 0; i < net->spec->pins->len; i++) {
    PinRef ref = g_array_index (net->spec->pins, PinRef, i);
    Part *part = self->parts[ref.part];
    if (pin_drives (&part->config->pins[ref.pin]) && part->pins[ref.pin].driven == level
        && (found.part == NULL || names_compare (part->config->id, found.part->config->id) < 0))
      found = (Driver){ part, (int) ref.pin };
  }
  return found;
}

static char *
describe_driver (Driver driver)
{
  if (driver.part == NULL)
    return g_strdup (_ ("the supply"));
  return g_strconcat (driver.part->config->id, ".", driver.part->config->pins[driver.pin].name, NULL);
}

void
diagnose_contention (Simulation *self, const Net *net)
{
  Driver high = find_driver (self, net, LEVEL_HIGH), low = find_driver (self, net, LEVEL_LOW);
  Driver blamed = high.part != NULL ? high : low;

  if (low.part != NULL && high.part != NULL && names_compare (low.part->config->id, high.part->config->id) < 0)
    blamed = low;
  if (blamed.part == NULL || count_if_repeat (blamed.part, DIAGNOSTIC_CONTENTION, blamed.pin, net))
    return;

  g_autofree char *high_name = describe_driver (high);
  g_autofree char *low_name = describe_driver (low);
  g_autofree char *message = g_strdup_printf (_ ("On the net “%s”, %s drives high while %s drives low."),
                                              net->spec->name, high_name, low_name);
  add_report (blamed.part, DIAGNOSTIC_CONTENTION, blamed.pin, net, message);
}

static bool
feeds_restless (const Simulation *self, const Net *net)
{
  for (guint i = 0; i < net->spec->pins->len; i++) {
    PinRef ref = g_array_index (net->spec->pins, PinRef, i);
    const Part *part = self->parts[ref.part];
    PinKind kind = part->config->pins[ref.pin].kind;
    if (kind == PIN_PASSIVE)
      return true;
    for (size_t pin = 0; kind == PIN_IN && pin < part->config->n_pins; pin++)
      if (pin_drives (&part->config->pins[pin]) && g_hash_table_contains (self->restless, part->pins[pin].net))
        return true;
  }
  return false;
}

/* Nets that merely follow the loop change as often as it does, but a delay there would not help. */
static GPtrArray *
find_loop (Simulation *self)
{
  enum { MOST_PASSES = 1000 };

  GPtrArray *nets = g_ptr_array_new ();
  GHashTableIter iter;
  void *net;
  guint before = 0;

  for (int pass = 0; pass < MOST_PASSES && before != g_hash_table_size (self->restless); pass++) {
    before = g_hash_table_size (self->restless);
    for (g_hash_table_iter_init (&iter, self->restless); g_hash_table_iter_next (&iter, &net, NULL);)
      if (g_hash_table_size (self->restless) > 1 && !feeds_restless (self, net))
        g_hash_table_iter_remove (&iter);
  }
  for (g_hash_table_iter_init (&iter, self->restless); g_hash_table_iter_next (&iter, &net, NULL);)
    g_ptr_array_add (nets, net);
  g_ptr_array_sort (nets, kernel_compare_nets);
  return nets;
}

void
diagnose_oscillation (Simulation *self)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autoptr (GPtrArray) loop = find_loop (self);
  Driver driver = { NULL, -1 };

  for (guint i = 0; i < MIN (loop->len, MOST_NETS_NAMED); i++) {
    const Net *net = loop->pdata[i];
    g_string_append_printf (names, "%s“%s”", i > 0 ? ", " : "", net->spec->name);
    driver = driver.part != NULL ? driver : find_driver (self, net, (Level) net->level);
  }

  g_autofree char *message = g_strdup_printf (
    _ ("A loop with no delay oscillates, so the run stopped. Give a delay to one of the parts on these nets: %s."),
    names->str);
  if (driver.part != NULL)
    add_report (driver.part, DIAGNOSTIC_OSCILLATION, driver.pin, NULL, message);
  else
    recording_add_diagnostic (self->recording, DIAGNOSTIC_OSCILLATION, self->now, NULL, NULL, message);
}

void
diagnose_spent_budget (Simulation *self)
{
  SimTime end = recording_end (self->recording);
  g_autofree char *limit = quantity_format ((double) trace_budget_limit (self->budget), UNIT_BYTE, 3);
  g_autofree char *time = quantity_format_time (end, 4);
  g_autofree char *message = g_strdup_printf (_ ("The traces reached their memory budget of %s, so the run stopped "
                                                 "at %s. Run for a shorter time, or raise the budget."),
                                              limit, time);

  recording_add_diagnostic (self->recording, DIAGNOSTIC_LIMIT, end, NULL, NULL, message);
}

void
diagnose_unknown_outputs (Part *part)
{
  for (size_t i = 0; i < part->config->n_pins; i++) {
    const Pin *pin = &part->pins[i];
    if (pin->net->kind == NET_ANALOG && pin->driven == LEVEL_X && pin->last == NULL)
      terminal_drive_level (pin->terminal, LEVEL_X);
  }
}
