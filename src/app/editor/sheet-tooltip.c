#include "app/editor/sheet-tooltip.h"

#include "base/i18n.h"
#include "schematic/rules.h"

static void
describe_part (GString *text, const PartConfig *part, int pin_index)
{
  const PartPin *pin = pin_index >= 0 ? &part->pins[pin_index] : NULL;

  if (pin == NULL)
    g_string_append_printf (text, "%s: %s", part->id, _ (part->type->title));
  else if (pin->number > 0)
    g_string_append_printf (text, _ ("%s.%s, pin %d"), part->id, pin->name, pin->number);
  else
    g_string_append_printf (text, "%s.%s", part->id, pin->name);
  if (pin != NULL && pin->help != NULL && *pin->help != '\0')
    g_string_append_printf (text, "\n%s", _ (pin->help));
}

static void
describe_net (GString *text, const Route *route, SheetLevels levels)
{
  g_autofree char *level = sheet_levels_describe (levels, route);

  g_string_append (text, text->len > 0 ? "\n" : "");
  if (level != NULL)
    g_string_append_printf (text, _ ("Net %s, at %s"), route->name, level);
  else
    g_string_append_printf (text, _ ("Net %s"), route->name);
}

static bool
is_about (const RuleFinding *finding, SheetItem item)
{
  return (finding->net >= 0 && finding->net == item.net)
         || (finding->part >= 0 && finding->part == item.part && finding->pin == item.pin);
}

char *
sheet_tooltip_text (const SheetScene *scene, SheetItem item)
{
  const Sheet *sheet = editor_sheet (scene->hand->editor);
  GString *text = g_string_new (NULL);

  if (item.part >= 0)
    describe_part (text, sheet->symbols[item.part].config, item.pin);
  if (item.net >= 0)
    describe_net (text, &sheet->routes[item.net], scene->levels);
  for (guint i = 0; i < scene->findings->len; i++) {
    const RuleFinding *finding = scene->findings->pdata[i];
    if (is_about (finding, item)) {
      g_string_append_printf (text, "\n⚠ %s", finding->message);
      break;
    }
  }
  return g_string_free (text, FALSE);
}
