#include "app/results/result-item.h"

#include "base/i18n.h"

G_DEFINE_FINAL_TYPE (AppResultItem, app_result_item, G_TYPE_OBJECT)

static void
app_result_item_finalize (GObject *object)
{
  AppResultItem *self = APP_RESULT_ITEM (object);

  g_free (self->title);
  g_free (self->status);
  g_free (self->detail);
  g_free (self->part);
  g_free (self->pin);
  G_OBJECT_CLASS (app_result_item_parent_class)->finalize (object);
}

static void
app_result_item_class_init (AppResultItemClass *class)
{
  G_OBJECT_CLASS (class)->finalize = app_result_item_finalize;
}

static void
app_result_item_init (AppResultItem *self)
{
  self->from = self->to = TIME_NEVER;
  self->place = SHEET_NOTHING;
}

static AppResultItem *
item_new (Verdict verdict, const char *title, const char *status, const char *detail)
{
  AppResultItem *self = g_object_new (APP_TYPE_RESULT_ITEM, NULL);

  self->verdict = verdict;
  self->title = g_utf8_make_valid (title, -1);
  self->status = g_utf8_make_valid (status, -1);
  self->detail = g_utf8_make_valid (detail != NULL ? detail : "", -1);
  return self;
}

static const char *
diagnostic_title (DiagnosticKind kind)
{
  static const char *const titles[] = {
    [DIAGNOSTIC_SETUP] = N_ ("Setup time"),        [DIAGNOSTIC_HOLD] = N_ ("Hold time"),
    [DIAGNOSTIC_WIDTH] = N_ ("Pulse width"),       [DIAGNOSTIC_RATE] = N_ ("Clock rate"),
    [DIAGNOSTIC_CONTENTION] = N_ ("Contention"),   [DIAGNOSTIC_FORBIDDEN] = N_ ("Forbidden mode"),
    [DIAGNOSTIC_OSCILLATION] = N_ ("Oscillation"), [DIAGNOSTIC_UNKNOWN] = N_ ("Unknown level"),
    [DIAGNOSTIC_WIRING] = N_ ("Wiring"),           [DIAGNOSTIC_LIMIT] = N_ ("Limit"),
    [DIAGNOSTIC_CAPTURE] = N_ ("Capture"),
  };

  return kind < G_N_ELEMENTS (titles) ? _ (titles[kind]) : diagnostic_kind_names[kind];
}

AppResultItem *
app_result_item_for_diagnostic (const Diagnostic *diagnostic)
{
  g_autoptr (GString) place = g_string_new (diagnostic->part);
  bool fatal = diagnostic->kind == DIAGNOSTIC_OSCILLATION || diagnostic->kind == DIAGNOSTIC_LIMIT;

  if (diagnostic->pin != NULL)
    g_string_append_printf (place, ".%s", diagnostic->pin);
  if (diagnostic->count > 1)
    g_string_append_printf (place, " ×%" G_GUINT64_FORMAT, diagnostic->count);

  AppResultItem *self = item_new (fatal ? VERDICT_BAD : VERDICT_WARNING, diagnostic_title (diagnostic->kind),
                                  place->str, diagnostic->message);
  self->from = self->to = diagnostic->time;
  self->part = g_strdup (diagnostic->part);
  self->pin = g_strdup (diagnostic->pin);
  return self;
}

static char *
name_place (const RuleFinding *finding, const Netlist *netlist)
{
  if (finding->part < 0)
    return g_strdup (finding->net >= 0 ? ((const NetSpec *) netlist->nets->pdata[finding->net])->name : "");

  const PartConfig *part = netlist->parts->pdata[finding->part];
  return g_strjoin (".", part->id, finding->pin >= 0 ? part->pins[finding->pin].name : NULL, NULL);
}

AppResultItem *
app_result_item_for_finding (const RuleFinding *finding, const Netlist *netlist)
{
  static const char *const titles[] = {
    [RULE_FAULT] = N_ ("Cannot run"),
    [RULE_OPEN_INPUT] = N_ ("Open input"),
    [RULE_OUTPUTS_JOINED] = N_ ("Outputs joined"),
    [RULE_NO_NETWORK] = N_ ("No network"),
  };
  g_autofree char *place = name_place (finding, netlist);
  AppResultItem *self = item_new (finding->kind == RULE_FAULT ? VERDICT_BAD : VERDICT_WARNING,
                                  _ (titles[finding->kind]), place, finding->message);

  self->place = (SheetItem){ finding->part, finding->pin, finding->net };
  return self;
}

SheetItem
app_result_item_place (const AppResultItem *self, const Netlist *netlist)
{
  for (guint i = 0; self->part != NULL && i < netlist->parts->len; i++) {
    const PartConfig *part = netlist->parts->pdata[i];
    if (g_str_equal (part->id, self->part))
      return (SheetItem){ (int) i, self->pin != NULL ? part_config_find_pin (part, self->pin, NULL) : -1, -1 };
  }
  return self->place;
}

AppResultItem *
app_result_item_for_check (const CheckResult *check)
{
  g_autofree char *detail = g_strjoin ("\n", check->name, check->detail, NULL);

  return item_new (check->ok ? VERDICT_GOOD : VERDICT_BAD, check->ok ? _ ("Check passed") : _ ("Check failed"), "",
                   detail);
}

bool
app_result_item_equal (const AppResultItem *a, const AppResultItem *b)
{
  return a->verdict == b->verdict && a->from == b->from && a->to == b->to && g_str_equal (a->title, b->title)
         && g_str_equal (a->status, b->status) && g_str_equal (a->detail, b->detail) && a->stale == b->stale
         && a->place.part == b->place.part && a->place.pin == b->place.pin && a->place.net == b->place.net;
}
