#include "app/manual/manual-parts.h"

#include "base/i18n.h"
#include "parts/registry.h"

static const char *const pin_kinds[] = {
  [PIN_IN] = N_ ("input"),
  [PIN_OUT] = N_ ("output"),
  [PIN_TRISTATE] = N_ ("three-state"),
  [PIN_ANALOG_IN] = N_ ("analog input"),
  [PIN_ANALOG_OUT] = N_ ("analog output"),
  [PIN_PASSIVE] = N_ ("passive"),
  [PIN_RESONATOR] = N_ ("resonator"),
  [PIN_SUPPLY] = N_ ("supply"),
  [PIN_NC] = N_ ("not connected"),
};

static void
add_plain (GString *page, const char *text)
{
  for (const char *c = text; *c != '\0'; c++) {
    if (g_ascii_ispunct (*c))
      g_string_append_c (page, '\\');
    g_string_append_c (page, *c == '\n' ? ' ' : *c);
  }
}

/* `cells` ends with NULL. */
static void
add_row (GString *page, const char *const *cells)
{
  for (; *cells != NULL; cells++) {
    g_string_append (page, "| ");
    add_plain (page, *cells);
    g_string_append_c (page, ' ');
  }
  g_string_append (page, "|\n");
}

static void
begin_table (GString *page, const char *heading, const char *const *titles)
{
  g_string_append_printf (page, "\n## %s\n\n", heading);
  add_row (page, titles);
  for (; *titles != NULL; titles++)
    g_string_append (page, "|---");
  g_string_append (page, "|\n");
}

#define CELLS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* gettext gives its catalogue's header for an empty text. */
static const char *
help_text (const char *help)
{
  return help != NULL && *help != '\0' ? _ (help) : "";
}

static void
add_pins (GString *page, const PartType *type)
{
  for (size_t i = 0; i < type->n_pins; i++) {
    const PartPin *pin = &type->pins[i];
    g_autofree char *number = g_strdup_printf ("%.0d", pin->number);
    if (i == 0)
      begin_table (page, _ ("Pins"), CELLS (_ ("Pin"), _ ("No."), _ ("Kind"), _ ("Meaning")));
    add_row (page, CELLS (pin->name, number, _ (pin_kinds[pin->kind]), help_text (pin->help)));
  }
}

static void
add_params (GString *page, const PartType *type)
{
  for (size_t i = 0; i < type->n_params; i++) {
    const PartParam *param = &type->params[i];
    g_autofree char *range = catalog_describe_range (param);
    if (i == 0)
      begin_table (page, _ ("Parameters"), CELLS (_ ("Parameter"), _ ("Default"), _ ("Range"), _ ("Meaning")));
    add_row (page,
             CELLS (param->name, param->preset != NULL ? param->preset : _ ("(needed)"), range, _ (param->help)));
  }
}

static void
add_timings (GString *page, const PartType *type)
{
  for (size_t i = 0; i < type->n_timings; i++) {
    const PartTiming *timing = &type->timings[i];
    g_autofree char *min = quantity_format_time (timing->min, 4), *typ = quantity_format_time (timing->typ, 4);
    g_autofree char *max = quantity_format_time (timing->max, 4);
    if (i == 0)
      begin_table (page, _ ("Delays"), CELLS (_ ("Delay"), "min", "typ", "max"));
    add_row (page, CELLS (timing->name, min, typ, max));
  }
}

static void
add_probes (GString *page, const PartType *type)
{
  for (size_t i = 0; i < type->n_probes; i++) {
    const PartProbe *probe = &type->probes[i];
    if (i == 0)
      begin_table (page, _ ("Probes"), CELLS (_ ("Probe"), _ ("Unit"), _ ("Meaning")));
    add_row (page, CELLS (probe->name, unit_symbol (probe->unit), help_text (probe->help)));
  }
}

char *
manual_part_page_name (const PartType *type)
{
  return g_strconcat ("part-", type->id, ".md", NULL);
}

char *
manual_part_markdown (const PartType *type)
{
  GString *page = g_string_new ("# ");

  add_plain (page, _ (type->title));
  g_string_append_printf (page, "\n\n`%s` · [%s](part-reference.md)\n\n", type->id, _ ("All parts"));
  add_plain (page, help_text (type->help));
  g_string_append_printf (page, "\n\n![%s](" MANUAL_SYMBOL_PREFIX "%s)\n", _ ("The part’s symbol"), type->id);
  add_pins (page, type);
  add_params (page, type);
  add_timings (page, type);
  add_probes (page, type);
  return g_string_free (page, FALSE);
}

char *
manual_parts_list_markdown (const GPtrArray *catalog)
{
  GString *page = g_string_new (NULL);
  const char *group = NULL;

  for (const PartType *const *type = part_types; *type != NULL; type++) {
    const CatalogEntry *entry = catalog_find (catalog, (*type)->id);
    g_autofree char *name = manual_part_page_name (*type);
    if (g_strcmp0 (group, entry->group) != 0)
      begin_table (page, entry->group, CELLS (_ ("Type"), _ ("Part")));
    group = entry->group;
    g_string_append_printf (page, "| [`%s`](%s) | ", entry->id, name);
    add_plain (page, entry->title);
    g_string_append (page, " |\n");
  }
  return g_string_free (page, FALSE);
}
