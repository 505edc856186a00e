#include "lab/examples.h"
#include "schematic/resolve.h"
#include "schematic/rules.h"
#include "support/drawing.h"
#include "support/support.h"

/* Each finding as its kind and place, such as "open U.D". */
static char *
summarise (const Document *document, GString *messages)
{
  static const char *const kinds[] = {
    [RULE_FAULT] = "fault", [RULE_OPEN_INPUT] = "open", [RULE_OUTPUTS_JOINED] = "joined", [RULE_NO_NETWORK] = "bare"
  };
  g_autoptr (Netlist) netlist = document_resolve_leniently (document, NULL, NULL);
  g_autoptr (GPtrArray) findings = rules_check (netlist);
  g_autoptr (Sheet) sheet = sheet_new (document, netlist, NULL);
  GString *text = g_string_new (NULL);

  g_assert_nonnull (sheet);
  for (guint i = 0; i < findings->len; i++) {
    const RuleFinding *finding = findings->pdata[i];
    const PartConfig *part = finding->part >= 0 ? netlist->parts->pdata[finding->part] : NULL;
    g_string_append_printf (text, "%s%s %s", i > 0 ? ", " : "", kinds[finding->kind],
                            part != NULL ? part->id : ((const NetSpec *) netlist->nets->pdata[finding->net])->name);
    if (part != NULL && finding->pin >= 0)
      g_string_append_printf (text, ".%s", part->pins[finding->pin].name);
    g_string_append (messages, finding->message);
  }
  return g_string_free (text, FALSE);
}

static void
assert_finds (const char *parts, const char *nets, const char *expected, const char *in_message)
{
  g_autofree char *text = g_strdup_printf ("{'format': 1, 'parts': [%s], 'nets': [%s]}", parts, nets);
  g_autoptr (Document) document = drawing_parse (text);
  g_autoptr (GString) messages = g_string_new (NULL);
  g_autofree char *found = summarise (document, messages);

  g_assert_cmpstr (found, ==, expected);
  assert_contains (messages->str, in_message);
}

static void
test_open_inputs (void)
{
  assert_finds ("{'id': 'F', 'type': 'dff'}", "", "open F.D", "inputs D, CLK,");
  assert_finds ("{'id': 'F', 'type': 'dff'}", "{'name': 'n', 'pins': ['F.D', 'F.CLK']}", "open F.D",
                "Nothing drives");
  assert_finds ("{'id': 'F', 'type': 'dff'}",
                "{'name': 'n', 'pins': ['F.D', 'F./Q']}, {'name': 'GND', 'pins': ['F.CLK']}", "", "");
}

static void
test_a_section_counts_only_once_it_is_in_use (void)
{
  static const char chip[] = "{'id': 'U', 'type': 'hdc1100-04'}";

  assert_finds (chip, "{'name': 'VCC', 'pins': ['U./DIN', 'U.SHFCLK', 'U./CRCIZ']}", "", "");
  assert_finds (chip, "{'name': 'VCC', 'pins': ['U./DIN', 'U.SHFCLK', 'U./CRCIZ', 'U.DOCE']}", "open U.DOCK",
                "input DOCK,");
}

static void
test_outputs_on_one_net (void)
{
  static const char parts[] =
    "{'id': 'A', 'type': 'clock'}, {'id': 'B', 'type': 'tristate'}, {'id': 'C', 'type': 'tristate'}";

  assert_finds (parts, "{'name': 'GND', 'pins': ['B.A', 'C.A']}, {'name': 'n', 'pins': ['B.Y', 'C.Y']}", "", "");
  assert_finds (parts, "{'name': 'GND', 'pins': ['B.A', 'C.A']}, {'name': 'n', 'pins': ['B.Y', 'A.OUT']}",
                "joined A.OUT", "A.OUT and B.Y both drive the net “n”");
  assert_finds (parts, "{'name': 'GND', 'pins': ['B.A', 'C.A', 'A.OUT']}", "joined A.OUT", "supply GND");
}

static void
test_analog_pins_need_a_network (void)
{
  assert_finds ("{'id': 'U', 'type': 'wd10c20'}, {'id': 'T', 'type': 'vco-tank'}",
                "{'name': 'p', 'pins': ['U.PUMP', 'T.A']}, {'name': 'i', 'pins': ['U.VCOIN', 'T.L1']}, {'name': "
                "'o', 'pins': ['U.VCOOUT', 'T.L2']}",
                "open U.RGATE, bare U.DRUNRC, bare T.A", "DRUNRC, IPUMP, PUMP have no network");
  assert_finds ("{'id': 'R', 'type': 'resistor'}", "{'name': 'VCC', 'pins': ['R.1']}", "bare R.2", "pin 2");
}

static void
test_faults_leave_the_rest_to_be_drawn (void)
{
  assert_finds ("{'id': 'IN', 'type': 'capture', 'params': {'file': 'gone.sr'}}, {'id': 'G', 'type': 'not'}",
                "{'name': 'n', 'pins': ['IN.read data', 'G.A']}", "fault IN", "gone.sr");
  assert_finds ("{'id': 'X', 'type': 'warp-core'}, {'id': 'K', 'type': 'constant', 'params': {'level': 7}}, {'id': "
                "'K', 'type': 'clock'}",
                "{'name': 'n', 'pins': ['X.a']}, {'name': 'n', 'pins': ['K.OUT', 'Q.1']}",
                "fault X, fault K, fault K, fault n, fault n", "Two parts have this id");
}

static void
test_examples_break_no_rule (void)
{
  g_auto (GStrv) names = examples_list ();

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Document) document = examples_open (*name, NULL);
    g_autoptr (GString) messages = g_string_new (NULL);
    g_free (summarise (document, messages));
    g_assert_cmpstr (messages->str, ==, "");
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("rules", test_open_inputs);
  ADD_TEST ("rules", test_a_section_counts_only_once_it_is_in_use);
  ADD_TEST ("rules", test_outputs_on_one_net);
  ADD_TEST ("rules", test_analog_pins_need_a_network);
  ADD_TEST ("rules", test_faults_leave_the_rest_to_be_drawn);
  ADD_TEST ("rules", test_examples_break_no_rule);
  return g_test_run ();
}
