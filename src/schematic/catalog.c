#include "schematic/catalog.h"

#include "base/files.h"
#include "base/i18n.h"
#include "parts/registry.h"
#include "schematic/document-file.h"

#include <string.h>

static const char *const group_titles[] = {
  [GROUP_CHIPS] = N_ ("Chips"),     [GROUP_DISK] = N_ ("Drive and Controller"),
  [GROUP_SOURCES] = N_ ("Sources"), [GROUP_LOGIC] = N_ ("Logic"),
  [GROUP_ANALOG] = N_ ("Analog"),
};

static const struct {
  const char *name, *title, *summary;
} blocks[] = {
  { "separator", N_ ("WD10C20 data separator, ready wired"),
    N_ ("With its crystal, delay line, VCO tank, loop filter and timing parts, for 5 Mbit/s.") },
  { "read-chain", N_ ("HDC 1100 read chain"),
    N_ ("Mark detector, byte converter, CRC checker and controller, to follow a separator.") },
  { "am9581", N_ ("Am9581 and sequencer, ready wired"),
    N_ ("With its crystal and filter, for a hard disk at 5 Mbit/s. Add a drive or a capture.") },
  { "dp84910", N_ ("DP84910 read channel, ready wired"),
    N_ ("With its registers, clock, capacitors, dividers and loop filters. Add a head or a sine source.") },
};

static void
entry_free (void *data)
{
  CatalogEntry *self = data;

  g_free (self->id);
  g_free (self->title);
  g_free (self->summary);
  document_free (self->fragment);
  g_free (self);
}

/* Takes over the fragment. */
static void
add_entry (GPtrArray *catalog, const char *id, const char *title, const char *summary, const char *group,
           Document *fragment)
{
  CatalogEntry *entry = g_new (CatalogEntry, 1);

  *entry = (CatalogEntry){ g_strdup (id), g_strdup (_ (title)), g_strdup (summary), _ (group), fragment };
  g_ptr_array_add (catalog, entry);
}

static const char *
designator (const PartType *type)
{
  static const char *const by_group[] = {
    [GROUP_CHIPS] = "U", [GROUP_DISK] = "U", [GROUP_SOURCES] = "S", [GROUP_LOGIC] = "U", [GROUP_ANALOG] = "U"
  };
  static const char *const by_shape[] = {
    [SHAPE_BUFFER] = "G",   [SHAPE_AND] = "G",       [SHAPE_OR] = "G",      [SHAPE_XOR] = "G",
    [SHAPE_RESISTOR] = "R", [SHAPE_CAPACITOR] = "C", [SHAPE_CRYSTAL] = "Y", [SHAPE_SOURCE] = "V",
  };

  return type->symbol.shape == SHAPE_BOX ? by_group[type->group] : by_shape[type->symbol.shape];
}

static Document *
lone_part (const PartType *type)
{
  Document *fragment = document_new (type->id, ".");
  g_autofree char *id = g_strconcat (designator (type), "1", NULL);
  DocPart *part = document_add_part (fragment, id, type->id);
  JsonArray *origin = json_array_new ();

  json_array_add_int_element (origin, 0);
  json_array_add_int_element (origin, 0);
  part->other = json_object_new ();
  json_object_set_array_member (part->other, "at", origin);
  return fragment;
}

static char *
first_sentence (const char *text)
{
  const char *end = strstr (text, ". ");
  return end != NULL ? g_strndup (text, end + 1 - text) : g_strdup (text);
}

GPtrArray *
catalog_new (void)
{
  GPtrArray *catalog = g_ptr_array_new_with_free_func (entry_free);

  for (size_t i = 0; i < G_N_ELEMENTS (blocks); i++) {
    g_autofree char *file = g_strconcat (blocks[i].name, ".platter", NULL);
    g_autoptr (GBytes) text = files_shipped ("blocks", file);
    g_autofree char *id = g_strconcat ("block:", blocks[i].name, NULL);
    add_entry (catalog, id, blocks[i].title, _ (blocks[i].summary), N_ ("Ready Blocks"),
               document_parse (text, blocks[i].name, ".", NULL));
  }
  for (const PartType *const *type = part_types; *type != NULL; type++) {
    g_autofree char *summary = first_sentence (_ ((*type)->help));
    add_entry (catalog, (*type)->id, (*type)->title, summary, group_titles[(*type)->group], lone_part (*type));
  }
  return catalog;
}

const CatalogEntry *
catalog_find (const GPtrArray *catalog, const char *id)
{
  for (guint i = 0; i < catalog->len; i++)
    if (g_str_equal (((const CatalogEntry *) catalog->pdata[i])->id, id))
      return catalog->pdata[i];
  return NULL;
}

/* People write a chip's name with or without its spaces and hyphens. */
static char *
fold (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *lower = g_utf8_casefold (valid, -1);
  GString *folded = g_string_new (NULL);

  for (const char *c = lower; *c != '\0'; c++)
    if (*c != ' ' && *c != '-')
      g_string_append_c (folded, *c);
  return g_string_free (folded, FALSE);
}

int
catalog_entry_match (const CatalogEntry *self, const char *search)
{
  enum { IN_HELP = 1, IN_NAME, STARTS_NAME, IS_NAME };

  g_autofree char *id = fold (self->id), *title = fold (self->title), *whole = fold (search);
  g_autofree char *rest = g_strjoin ("\n", self->summary, self->group, NULL);
  g_autofree char *help = fold (rest);
  g_auto (GStrv) words = g_strsplit (search, " ", -1);
  int score = IN_NAME;

  if (g_str_equal (whole, id) || g_str_equal (whole, title))
    return IS_NAME;
  if (g_str_has_prefix (id, whole) || g_str_has_prefix (title, whole))
    return STARTS_NAME;
  for (char **each = words; *each != NULL; each++) {
    g_autofree char *word = fold (*each);
    if (strstr (id, word) == NULL && strstr (title, word) == NULL)
      score = MIN (score, strstr (help, word) != NULL ? IN_HELP : 0);
  }
  return score;
}

char *
catalog_describe_range (const PartParam *param)
{
  if (param->kind == PARAM_CHOICE)
    return g_strjoinv (", ", (GStrv) param->choices);
  if (param->kind != PARAM_QUANTITY && param->kind != PARAM_INTEGER)
    return g_strdup ("");

  g_autofree char *min = quantity_format (param->min, param->unit, 10);
  g_autofree char *max = quantity_format (param->max, param->unit, 10);
  return g_strdup_printf (_ ("%s to %s"), min, max);
}
