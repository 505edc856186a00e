#include "support/random-circuit.h"

#include "base/files.h"
#include "parts/registry.h"
#include "schematic/document-file.h"

#include <string.h>

#define PICK(rand, array) ((array)[pick (rand, G_N_ELEMENTS (array))])

/* In a form, T stands for a time, V a voltage, P a percentage, N a count and L a level. */
static const struct {
  const char *param, *form;
} forms[] = {
  { "steps", "T V" },
  { "steps", "T V; T V; T V" },
  { "steps", "T L; T L" },
  { "flips", "T T T" },
  { "taps", "T T T T T" },
  { "taps", "T T T T T T T T T T" },
  { "bits", "L*N L 0xA1*N" },
  { "bytes", "0xFF*N 0000zzxx" },
  { "words", "0xA1*N 1" },
  { "defects", "dropout T T; weak T T; extra T" },
  { "dropouts", "T T P; T T P" },
  { "changes", "T filter=N eq=N; T strobe=N" },
  { "commands", "format write read" },
  { "commands", "write write read" },
  { "layout", "ibm-fm" },
  { "layout", "rll17" },
  { "layout", "wd-rll" },
  { "layout", "wd" },
};

static const char *const times[] = { "0", "1ps", "2ps", "1ns", "50ns", "1us", "3us", "20us", "1ms", "1s", "1e6s" };
static const char *const volts[] = { "0", "1e-300", "1uV", "100mV", "-1V", "5V", "10V", "1kV", "-1kV", "1e300" };
static const char *const shares[] = { "0%", "1%", "80%", "100%", "-100%", "1e300%" };
static const char *const counts[] = { "0", "1", "2", "3", "7", "63", "127", "255", "65536", "4294967295" };
static const char *const levels[] = { "0", "1", "x", "z" };
static const char *const oddities[] = { "", " ", ";", "; ;", "*", "0", "-1", "nan", "inf", "1e999", "%s%n", "µ→" };
static const char *const supplies[] = { "GND", "VCC", "+12V" };

static guint
pick (GRand *rand, size_t count)
{
  return (guint) g_rand_int_range (rand, 0, (gint32) count);
}

static char *
random_text (GRand *rand, const PartParam *param)
{
  GString *text = g_string_new (NULL);
  const char *form = NULL;

  for (size_t i = 0, n_fitting = 0; i < G_N_ELEMENTS (forms); i++)
    if (g_str_equal (forms[i].param, param->name) && pick (rand, ++n_fitting) == 0)
      form = forms[i].form;
  if (form == NULL || pick (rand, 8) == 0)
    return g_string_free (g_string_append (text, PICK (rand, oddities)), FALSE);

  /* Most lists want their times in order. */
  for (size_t time = 0; *form != '\0'; form++)
    if (*form == 'T') {
      time += pick (rand, 4);
      g_string_append (text, times[MIN (time, G_N_ELEMENTS (times) - 1)]);
    } else if (strchr ("VPNL", *form) != NULL)
      g_string_append (text, *form == 'V'   ? PICK (rand, volts)
                             : *form == 'P' ? PICK (rand, shares)
                             : *form == 'N' ? PICK (rand, counts)
                                            : PICK (rand, levels));
    else
      g_string_append_c (text, *form);
  return g_string_free (text, FALSE);
}

static char *
random_value (GRand *rand, const PartParam *param)
{
  if (param->kind == PARAM_CHOICE)
    return g_strdup (param->choices[pick (rand, g_strv_length ((GStrv) param->choices))]);
  if (param->kind != PARAM_QUANTITY && param->kind != PARAM_INTEGER)
    return random_text (rand, param);

  double near_zero = param->max * pow (10, -g_rand_double_range (rand, 0, 15));
  const double numbers[] = { param->min, param->min, param->max, param->max, 0, 1e-300, near_zero, near_zero };
  double number = PICK (rand, numbers);
  number = CLAMP (param->kind == PARAM_INTEGER ? round (number) : number, param->min, param->max);
  return g_strdup_printf (param->unit == UNIT_PERCENT || param->unit == UNIT_PERCENT_PER_VOLT ? "%.15g%s" : "%.15g",
                          param->unit == UNIT_PERCENT || param->unit == UNIT_PERCENT_PER_VOLT ? number * 100
                                                                                              : number,
                          unit_symbol (param->unit));
}

static void
push_value (GRand *rand, DocPart *part)
{
  const PartType *type = part_type_find (part->type, NULL);
  if (type->n_params == 0)
    return;

  const PartParam *param = &type->params[pick (rand, type->n_params)];
  g_autofree char *value = random_value (rand, param);
  /* Nearly every odd text is refused, which would leave few circuits to run. */
  bool is_text = param->kind == PARAM_TEXT || param->kind == PARAM_LAYOUT;
  if (param->kind != PARAM_PATH && (!is_text || pick (rand, 3) == 0))
    doc_part_set_param (part, param->name, value);
}

static DocNet *
any_net (GRand *rand, Document *document)
{
  const char *supply = PICK (rand, supplies);

  if (document->nets->len > 0 && pick (rand, 8) != 0)
    return document->nets->pdata[pick (rand, document->nets->len)];
  return document_find_net (document, supply) != NULL ? document_find_net (document, supply)
                                                      : document_add_net (document, supply);
}

static void
add_part (GRand *rand, Document *document)
{
  const PartType *type = part_types[pick (rand, g_strv_length ((GStrv) part_types))];
  g_autofree char *id = g_strdup_printf ("ADDED%u", document->parts->len);
  DocPart *part = document_add_part (document, id, type->id);

  while (pick (rand, 3) != 0)
    push_value (rand, part);
  for (size_t i = 0; i < type->n_pins; i++)
    if (type->pins[i].kind != PIN_SUPPLY && type->pins[i].kind != PIN_NC && pick (rand, 8) != 0)
      g_ptr_array_add (any_net (rand, document)->pins, g_strdup_printf ("%s.%s", id, type->pins[i].name));
}

static void
break_wiring (GRand *rand, Document *document)
{
  DocNet *from = any_net (rand, document), *to = any_net (rand, document);

  enum { MOVE, DROP, SHORT } fault = pick (rand, 3);

  for (guint n = fault == SHORT ? from->pins->len : MIN (1, from->pins->len); n > 0; n--) {
    char *pin = g_ptr_array_steal_index (from->pins, pick (rand, from->pins->len));
    if (fault == DROP)
      g_free (pin);
    else
      g_ptr_array_add (to->pins, pin);
  }
}

static Document *
open_shipped (GRand *rand)
{
  static const char *const folders[] = { "examples", "examples", "examples", "examples",
                                         "sweeps",   "boards",   "blocks" };
  const char *folder = PICK (rand, folders);
  g_auto (GStrv) names = files_list_shipped (folder, ".platter");
  g_autofree char *name = g_strconcat (names[pick (rand, g_strv_length (names))], ".platter", NULL);
  g_autoptr (GBytes) text = files_shipped (folder, name);
  Document *document = document_parse (text, "random", ".", NULL);

  g_assert_nonnull (document);
  g_clear_pointer (&document->other, json_object_unref);
  document->other = json_object_new ();
  return document;
}

/* Takes a pin off its net, and gives it a source of its own. */
static void
feed_pin (GRand *rand, Document *document)
{
  static const char *const sources[][2] = {
    { "clock", "OUT" },        { "clock", "OUT" },         { "pattern", "OUT" },
    { "sine-source", "OUT1" }, { "noise-source", "OUT1" }, { "voltage-source", "OUT" },
  };
  const char *const *source = PICK (rand, sources);
  g_autofree char *id = g_strdup_printf ("FEED%u", document->parts->len);
  DocNet *from = any_net (rand, document), *net = document_add_net (document, id);
  DocPart *part = document_add_part (document, id, source[0]);

  do
    push_value (rand, part);
  while (pick (rand, 4) != 0);
  g_ptr_array_add (net->pins, g_strdup_printf ("%s.%s", id, source[1]));
  if (from->pins->len > 0)
    g_ptr_array_add (net->pins, g_ptr_array_steal_index (from->pins, pick (rand, from->pins->len)));
}

/* One with many parameters is likelier. */
static DocPart *
any_part (GRand *rand, const Document *document)
{
  DocPart *chosen = NULL;

  for (size_t i = 0, total = 0; i < document->parts->len; i++) {
    DocPart *part = document->parts->pdata[i];
    size_t weight = 1 + part_type_find (part->type, NULL)->n_params;
    total += weight;
    if (pick (rand, total) < weight)
      chosen = part;
  }
  return chosen;
}

static void
spoil (GRand *rand, Document *document)
{
  guint fault = pick (rand, 8);
  DocPart *part = any_part (rand, document);

  if (fault == 0)
    add_part (rand, document);
  else if (fault < 3)
    break_wiring (rand, document);
  else if (fault < 5)
    feed_pin (rand, document);
  else
    do
      push_value (rand, part);
    while (pick (rand, 4) != 0);
}

Document *
random_circuit_new (guint32 seed, const char *capture)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  bool is_shipped = pick (rand, 4) != 0;
  Document *document = is_shipped ? open_shipped (rand) : document_new ("random", ".");
  guint size = 1 + pick (rand, 6);

  for (guint i = 0; !is_shipped && i < 4 * size; i++) {
    g_autofree char *name = g_strdup_printf ("NET%u", i);
    document_add_net (document, name);
  }
  for (guint i = 0; i < size; i++)
    (is_shipped ? spoil : add_part) (rand, document);
  for (guint i = 0; !is_shipped && i < size; i++)
    feed_pin (rand, document);
  for (guint i = 0; i < document->parts->len; i++)
    if (g_str_equal (((DocPart *) document->parts->pdata[i])->type, "capture"))
      doc_part_set_param (document->parts->pdata[i], "file", capture);
  if (document_find_part (document, "IN") != NULL && document_find_net (document, "DRIVE") != NULL)
    g_ptr_array_add (document_find_net (document, "DRIVE")->pins, g_strdup ("IN.DRIVE"));

  if (document->duration == NULL || pick (rand, 8) == 0) {
    g_free (document->duration);
    document->duration = g_strdup (times[1 + pick (rand, G_N_ELEMENTS (times) - 1)]);
  }
  document->corner = pick (rand, 3);
  if (pick (rand, 8) == 0)
    document->sample_step = pick (rand, 2) == 0 ? 100 : NS (10);
  return document;
}
