#include "cli/command.h"
#include "cli/table.h"
#include "parts/registry.h"
#include "schematic/catalog.h"

static const char *const pin_kinds[] = {
  [PIN_IN] = "input",
  [PIN_OUT] = "output",
  [PIN_TRISTATE] = "three-state",
  [PIN_ANALOG_IN] = "analog-input",
  [PIN_ANALOG_OUT] = "analog-output",
  [PIN_PASSIVE] = "passive",
  [PIN_RESONATOR] = "resonator",
  [PIN_SUPPLY] = "supply",
  [PIN_NC] = "no-connect",
};

static void
add_pins (JsonObject *object, const PartType *type)
{
  JsonArray *list = add_array (object, "pins");

  for (const PartPin *pin = type->pins; type->n_pins > 0 && pin < type->pins + type->n_pins; pin++) {
    JsonObject *entry = append_object (list);
    set_text (entry, "name", pin->name);
    if (pin->number > 0)
      json_object_set_int_member (entry, "number", pin->number);
    else
      json_object_set_null_member (entry, "number");
    set_text (entry, "kind", pin_kinds[pin->kind]);
    set_text (entry, "help", _ (pin->help));
  }
}

static void
add_params (JsonObject *object, const PartType *type)
{
  JsonArray *list = add_array (object, "params");

  for (size_t i = 0; i < type->n_params; i++) {
    const PartParam *param = &type->params[i];
    JsonObject *entry = append_object (list);
    set_text (entry, "name", param->name);
    set_text (entry, "default", param->preset);
    set_text (entry, "unit", unit_symbol (param->unit));
    if (param->kind == PARAM_QUANTITY || param->kind == PARAM_INTEGER) {
      json_object_set_double_member (entry, "min", param->min);
      json_object_set_double_member (entry, "max", param->max);
    }
    JsonArray *choices = param->choices != NULL ? add_array (entry, "choices") : NULL;
    for (size_t j = 0; choices != NULL && param->choices[j] != NULL; j++)
      json_array_add_string_element (choices, param->choices[j]);
    set_text (entry, "help", _ (param->help));
  }
}

static void
add_type (JsonObject *object, const PartType *type)
{
  set_text (object, "type", type->id);
  set_text (object, "title", _ (type->title));
  set_text (object, "help", _ (type->help));
  add_pins (object, type);
  add_params (object, type);

  JsonArray *probes = add_array (object, "probes");
  for (size_t i = 0; i < type->n_probes; i++) {
    JsonObject *entry = append_object (probes);
    set_text (entry, "name", type->probes[i].name);
    set_text (entry, "unit", unit_symbol (type->probes[i].unit));
    set_text (entry, "help", _ (type->probes[i].help));
  }
}

static void
print_type (const PartType *type)
{
  Table *pins = table_new (_ ("Pin"), _ ("No."), _ ("Kind"), _ ("Meaning"), NULL);
  Table *params = table_new (_ ("Parameter"), _ ("Default"), _ ("Range"), _ ("Meaning"), NULL);
  Table *timings = table_new (_ ("Delay"), "min", "typ", "max", NULL);
  Table *probes = table_new (_ ("Probe"), _ ("Unit"), _ ("Meaning"), NULL);

  print_line (stdout, "%s: %s", type->id, _ (type->title));
  print_paragraph (_ (type->help));
  for (size_t i = 0; i < type->n_pins; i++) {
    table_add (pins, "%s", type->pins[i].name);
    table_add (pins, "%.0d", type->pins[i].number);
    table_add (pins, "%s", pin_kinds[type->pins[i].kind]);
    table_add (pins, "%s", _ (type->pins[i].help));
  }
  for (size_t i = 0; i < type->n_params; i++) {
    table_add (params, "%s", type->params[i].name);
    table_add (params, "%s", type->params[i].preset != NULL ? type->params[i].preset : _ ("(needed)"));
    table_take (params, catalog_describe_range (&type->params[i]));
    table_add (params, "%s", _ (type->params[i].help));
  }
  for (size_t i = 0; i < type->n_timings; i++) {
    table_add (timings, "%s", type->timings[i].name);
    table_take (timings, quantity_format_time (type->timings[i].min, 4));
    table_take (timings, quantity_format_time (type->timings[i].typ, 4));
    table_take (timings, quantity_format_time (type->timings[i].max, 4));
  }
  for (size_t i = 0; i < type->n_probes; i++) {
    table_add (probes, "%s", type->probes[i].name);
    table_add (probes, "%s", unit_symbol (type->probes[i].unit));
    table_add (probes, "%s", _ (type->probes[i].help));
  }
  table_print (pins);
  table_print (params);
  table_print (timings);
  table_print (probes);
}

static void
print_list (void)
{
  Table *table = table_new (_ ("Type"), _ ("Part"), NULL);

  print_line (stdout, _ ("“platterscope-cli parts TYPE” shows a part’s pins, parameters and probes."));
  for (const PartType *const *type = part_types; *type != NULL; type++) {
    table_add (table, "%s", (*type)->id);
    table_add (table, "%s", _ ((*type)->title));
  }
  table_print (table);
}

static ExitStatus
parts_main (const Command *command, GStrv *arguments, GError **error)
{
  const PartType *chosen = NULL;
  Call call;

  if (!command_parse (command, NULL, arguments, &call, error)
      || (call.operand != NULL && (chosen = part_type_find (call.operand, error)) == NULL))
    return EXIT_UNUSABLE;
  if (call.json) {
    JsonObject *root = json_object_new ();
    JsonArray *list = add_array (root, "parts");
    for (const PartType *const *type = part_types; *type != NULL; type++)
      if (chosen == NULL || chosen == *type)
        add_type (append_object (list), *type);
    print_json (root);
  } else if (chosen != NULL) {
    print_type (chosen);
  } else {
    print_list ();
  }
  return EXIT_DONE;
}

const Command parts_command = { "parts", "[TYPE]", N_ ("List the types of part, or describe one"), parts_main };
