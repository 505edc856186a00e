#include "schematic/document-file.h"
#include "schematic/resolve.h"
#include "support/drawing.h"
#include "support/support.h"

/* G1's output is at 2, 0. G2's inputs are at 10, 0 and 10, 2, and G3's at 10, 8 and 10, 10. */
static Sheet *
draw_three_gates (const char *nets, const char *more)
{
  g_autofree char *text = g_strdup_printf ("{'format': 1, 'parts': [{'id': 'G1', 'type': 'xor', 'at': [0, 0]},"
                                           "{'id': 'G2', 'type': 'xor', 'at': [12, 1]},"
                                           "{'id': 'G3', 'type': 'xor', 'at': [12, 9]}], 'nets': [%s]%s}",
                                           nets, more);
  g_autoptr (Document) document = drawing_parse (text);
  Sheet *sheet = drawing_of (document);

  assert_finds_nothing (drawing_find_lies, sheet);
  return sheet;
}

static Sheet *
draw_part (const char *keys)
{
  g_autofree char *text = g_strdup_printf ("{'format': 1, 'parts': [{'id': 'P', %s}]}", keys);
  g_autoptr (Document) document = drawing_parse (text);

  return drawing_of (document);
}

static const SymbolPin *
pin_named (const Sheet *sheet, guint part, const char *name)
{
  int pin = part_config_find_pin (sheet->symbols[part].config, name, NULL);

  g_assert_cmpint (pin, >=, 0);
  return &sheet->symbols[part].pins[pin];
}

static const Lettering *
find_lettering (const Symbol *symbol, const char *text, bool overbar)
{
  for (guint i = 0; i < symbol->letterings->len; i++) {
    const Lettering *lettering = &g_array_index (symbol->letterings, Lettering, i);
    if (strcmp (lettering->text, text) == 0 && lettering->overbar == overbar)
      return lettering;
  }
  return NULL;
}

#define assert_point(point, expected_x, expected_y)                                                                \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    g_assert_cmpint ((point).x, ==, expected_x);                                                                   \
    g_assert_cmpint ((point).y, ==, expected_y);                                                                   \
  }                                                                                                                \
  G_STMT_END

static void
test_symbol_is_mirrored_then_turned_clockwise (void)
{
  g_autoptr (Sheet) plain = draw_part ("'type': 'xor', 'at': [30, 10]");
  g_autoptr (Sheet) turned = draw_part ("'type': 'xor', 'at': [30, 10], 'rotate': 90");
  g_autoptr (Sheet) both = draw_part ("'type': 'xor', 'at': [30.2, 9.8], 'rotate': -270, 'mirror': true");

  assert_point (pin_named (plain, 0, "A")->tip, 28, 9);
  assert_point (pin_named (plain, 0, "Y")->tip, 32, 10);
  assert_point (pin_named (turned, 0, "A")->tip, 31, 8);
  g_assert_cmpint (pin_named (turned, 0, "Y")->facing, ==, HEADING_DOWN);
  assert_point (pin_named (both, 0, "A")->tip, 31, 12);
  g_assert_cmpint (pin_named (both, 0, "Y")->facing, ==, HEADING_UP);
}

static void
test_symbol_shows_what_its_type_says (void)
{
  g_autoptr (Sheet) resistor = draw_part ("'type': 'resistor', 'params': {'value': '4k7'}");
  g_autoptr (Sheet) flip_flop = draw_part ("'type': 'dff'");
  g_autoptr (Sheet) gate = draw_part ("'type': 'xnor'");

  g_assert_nonnull (find_lettering (resistor->symbols, "4.7 kΩ", false));
  g_assert_nonnull (find_lettering (flip_flop->symbols, "Q", false));
  g_assert_nonnull (find_lettering (flip_flop->symbols, "Q", true));
  g_assert_true (pin_named (flip_flop, 0, "CLK")->clock_mark);
  g_assert_false (pin_named (flip_flop, 0, "D")->clock_mark);
  g_assert_true (pin_named (gate, 0, "Y")->bubble);
}

static void
test_long_text_is_shortened_to_one_line (void)
{
  g_autofree char *whole = lettering_shorten ("<b>&µ\nx", 7);
  g_autofree char *cut = lettering_shorten ("µµµµ-middle-.vcd", 9);

  g_assert_cmpstr (whole, ==, "<b>&µ x");
  g_assert_cmpstr (cut, ==, "µµµµ….vcd");
}

static void
test_good_route_is_kept_and_dotted_where_it_branches (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates (
    "{'name': 'a', 'pins': ['G1.Y', 'G2.A', 'G3.A'], 'wires': [[2, 0, 10, 0], [5, 0, 5, 8, 10, 8]]},"
    "{'name': 'b', 'pins': ['G2.B'], 'wires': [[10, 2, 4, 2]], 'labels': [[4, 2]]}",
    "");

  assert_finds_nothing (drawing_find_redrawn, sheet);
  g_assert_cmpuint (sheet->routes[0].junctions->len, ==, 1);
  assert_point (g_array_index (sheet->routes[0].junctions, GridPoint, 0), 5, 0);
  g_assert_cmpuint (sheet->routes[1].junctions->len, ==, 0);
}

static void
test_bad_route_is_redrawn (void)
{
  static const char *const routes[] = {
    "'wires': [[2, 0, 9, 0]]",                               /* stops short */
    "'wires': [[2, 0, 10, 0, 10, 2]]",                       /* touches an open pin */
    "'wires': [[2, 0, 10, 0], [8, 0, 8, 8, 10, 8]]",         /* reaches another net's pin */
    "'wires': [[2, 0, 13, 0]]",                              /* enters a symbol */
    "'wires': [[2, 0, 3, 0, 3, 8, 7, 8, 7, 0, 10, 0]]",      /* runs along another net */
    "'wires': [[2, 0, 10, 0], [6, 0, 6, 8]]",                /* ends on another net */
    "'wires': [[2, 0, 10, 0], [4, 0, 4, 9], [4, 8, 4, 10]]", /* likewise, hidden under itself */
    "'wires': [[2, 0, 10, 0], [5, 0, 5, 9]], 'labels': [[5, 8]]",
    "'wires': [[2, 0, 10, 0], [3, 3, 6, 3]]",
    "'wires': [[2, 0, 10, 0]], 'labels': [[5, 5]]",
    "'labels': [[2, 0]]",
    "'wires': [[2, 0, 6, 3, 10, 0]]",
    "'wires': [[2, 0, 10]]",
    "'wires': [[2, 0, 'ten', 0]]",
    "'wires': [[2, 0, null, 0], {}]",
    "'wires': [2, 0, 10, 0]",
    "'wires': 'straight', 'labels': 7",
    "'wires': [[2, 0, 2, 3000000000, 10, 3000000000, 10, 0]]",
    "'wires': [[2, 0, 2, -1000000, 10, -1000000, 10, 0]]",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (routes); i++) {
    g_autofree char *nets = g_strdup_printf ("{'name': 'first', 'pins': ['G3.A'], 'wires': [[10, 8, 2, 8]]},"
                                             "{'name': 'second', 'pins': ['G1.Y', 'G2.A'], %s}",
                                             routes[i]);
    g_autoptr (Sheet) sheet = draw_three_gates (nets, "");
    g_autofree char *redrawn = drawing_find_redrawn (sheet);

    g_test_message ("%s", routes[i]);
    g_assert_cmpstr (redrawn, ==, "second\n");
    g_assert_cmpuint (sheet->routes[1].wires->len, ==, 1);
  }
}

static void
test_supplies_are_symbols_at_each_pin (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates ("{'name': 'GND', 'pins': ['G1.Y', 'G2.A'], 'wires': [[2, 0, 10, 0]]},"
                                              "{'name': '+12V', 'pins': ['G3.A']}",
                                              "");

  g_assert_cmpuint (sheet->routes[0].labels->len, ==, 2);
  g_assert_cmpint (g_array_index (sheet->routes[0].labels, NetLabel, 1).kind, ==, LABEL_GROUND);
  g_assert_cmpint (g_array_index (sheet->routes[1].labels, NetLabel, 0).kind, ==, LABEL_SUPPLY);
}

static void
test_nets_enter_a_bus_only_by_a_label (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates (
    "{'name': 'a', 'pins': ['G1.Y', 'G3.A'], 'wires': [[2, 0, 6, 0], [10, 8, 6, 8]], 'labels': [[6, 0], [6, 8]]},"
    "{'name': 'b', 'pins': ['G2.B'], 'wires': [[10, 2, 6, 2]]}",
    ", 'buses': [[6, 0, 6, 8], [0, -5, 0, 5], [1, 2, 3], 'wide']");
  g_autofree char *redrawn = drawing_find_redrawn (sheet);
  const NetLabel *labels = (const NetLabel *) sheet->routes[0].labels->data;

  g_assert_cmpuint (sheet->buses->len, ==, 1);
  g_assert_cmpstr (redrawn, ==, "b\n");
  g_assert_cmpint (labels[0].kind, ==, LABEL_ENTRY);
  g_assert_cmpint (labels[0].slant, ==, HEADING_DOWN);
  g_assert_cmpint (labels[1].slant, ==, HEADING_UP);
}

static void
test_router_goes_round_a_symbol (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates ("{'name': 'back', 'pins': ['G2.Y', 'G1.B']}", "");

  g_assert_cmpuint (sheet->routes[0].wires->len, >=, 3);
  assert_finds_nothing (drawing_find_overlaps, sheet);
}

static void
test_walled_in_pin_gets_a_label (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates ("{'name': 'wall', 'pins': ['G2.A'], 'wires': [[10, 0, 9, 0, 9, 1], "
                                              "[9, 0, 9, 2], [9, 2, 9, 3, 10, 3], [9, 1, 10, 1]]},"
                                              "{'name': 'a', 'pins': ['G1.Y', 'G2.B']}",
                                              "");

  g_assert_true (sheet->routes[0].as_stored);
  g_assert_cmpuint (sheet->routes[1].labels->len, ==, 2);
}

static void
test_part_that_covers_or_touches_another_is_moved (void)
{
  g_autoptr (Document) document = drawing_parse (
    "{'format': 1, 'parts': [{'id': 'A', 'type': 'xor', 'at': [0, 0]}, {'id': 'B', 'type': 'xor', 'at': [1, 0]},"
    "{'id': 'C', 'type': 'xor', 'at': [-4, 1]}, {'id': 'D', 'type': 'xor', 'at': [4, 1]}],"
    "'nets': [{'name': 'joined', 'pins': ['A.Y', 'D.A']}]}");
  g_autoptr (Sheet) sheet = drawing_of (document);

  assert_finds_nothing (drawing_find_lies, sheet);
  g_assert_cmpint (sheet->symbols[1].placement.at.y, >, 4);
  g_assert_cmpint (sheet->symbols[2].placement.at.y, >, 4);
  assert_point (sheet->symbols[3].placement.at, 4, 1);
}

static void
test_unreadable_key_is_refused_by_name (void)
{
  static const struct {
    const char *part_keys, *notes, *message;
  } cases[] = {
    { "'at': [1]", "[]", "test.platter: part G1: “at” must be two numbers" },
    { "'at': 'here'", "[]", "“at” must be" },
    { "'at': [1, [2]]", "[]", "“at” must be" },
    { "'at': [1, 1000001]", "[]", "from -1000000 to 1000000" },
    { "'at': [-3000000000, 0]", "[]", "“at” must be" },
    { "'rotate': 45", "[]", "“rotate” must be 0, 90, 180 or 270" },
    { "'mirror': 'yes'", "[]", "“mirror” must be true or false" },
    { "'caption': 'abvoe'", "[]", "“caption”" },
    { "'at': null", "['fine', [1]]", "note 2: A note must look like" },
    { "'at': null", "[{'text': 'a', 'width': 0}]", "note 1: “width” must be" },
    { "'at': null", "[{'text': 'a', 'at': [1000000000, 0]}]", "note 1: “at” must be" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf (
      "{'format': 1, 'parts': [{'id': 'G1', 'type': 'xor', %s}], 'notes': %s}", cases[i].part_keys, cases[i].notes);
    g_autoptr (Document) document = drawing_parse (text);
    g_autoptr (Netlist) netlist = document_resolve (document, NULL, NULL, NULL);
    g_autoptr (GError) error = NULL;

    g_assert_null (sheet_new (document, netlist, &error));
    g_assert_true (error != NULL && error->domain == PLATTER_ERROR);
    assert_contains (error->message, cases[i].message);
  }
}

static void
test_far_apart_parts_are_joined_by_labels (void)
{
  g_autoptr (Document) document = drawing_parse (
    "{'format': 1, 'parts': [{'id': 'A', 'type': 'xor', 'at': [-1000000, -1000000]},"
    "{'id': 'B', 'type': 'xor', 'at': [1000000, 1000000]}], 'nets': [{'name': 'far', 'pins': ['A.Y', 'B.A']}]}");
  g_autoptr (Sheet) sheet = drawing_of (document);

  g_assert_cmpuint (sheet->routes[0].labels->len, ==, 2);
}

static void
test_notes_are_wrapped_and_kept_clear (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates (
    "{'name': 'a', 'pins': ['G1.Y', 'G2.A']}",
    ", 'notes': ['loose', {'at': [4, -1], 'width': 4, 'text': 'one two three\\nincomprehensible'}]");
  const Note *loose = &g_array_index (sheet->notes, Note, 0), *placed = &g_array_index (sheet->notes, Note, 1);

  g_assert_cmpstr (g_array_index (placed->letterings, Lettering, 0).text, ==, "one two");
  g_assert_cmpstr (g_array_index (placed->letterings, Lettering, 1).text, ==, "three");
  g_assert_cmpuint (placed->letterings->len, ==, 4);
  g_assert_cmpfloat (placed->area.right, <=, 8);
  g_assert_cmpfloat (loose->area.top, >, sheet->symbols[2].bounds.bottom);
  assert_finds_nothing (drawing_find_overlaps, sheet);
}

static void
assert_item (SheetItem item, int part, int pin, int net)
{
  g_assert_cmpint (item.part, ==, part);
  g_assert_cmpint (item.pin, ==, pin);
  g_assert_cmpint (item.net, ==, net);
}

static void
test_point_finds_part_pin_or_net (void)
{
  g_autoptr (Sheet) sheet = draw_three_gates ("{'name': 'a', 'pins': ['G1.Y', 'G2.A']}", "");
  int pin_b = part_config_find_pin (sheet->symbols[1].config, "B", NULL);
  int pin_y = part_config_find_pin (sheet->symbols[0].config, "Y", NULL);

  assert_item (sheet_item_at (sheet, 12.3, 9, 0.3), 2, -1, -1);
  assert_item (sheet_item_at (sheet, 7, 0.2, 0.3), -1, -1, 0);
  assert_item (sheet_item_at (sheet, 1.9, 0.1, 0.3), 0, pin_y, 0);
  assert_item (sheet_item_at (sheet, 9.9, 2, 0.3), 1, pin_b, -1);
  assert_item (sheet_item_at (sheet, 7, 0.4, 0.3), -1, -1, -1);
}

static void
test_loose_parts_flow_from_left_to_right (void)
{
  g_autoptr (Document) document = drawing_parse (
    "{'format': 1, 'parts': [{'id': 'F2', 'type': 'dff'}, {'id': 'F1', 'type': 'dff'}, {'id': 'G', 'type': 'xor'},"
    "{'id': 'X', 'type': 'clock', 'params': {'frequency': '1MHz'}}],"
    "'nets': [{'name': 'a', 'pins': ['G.A', 'X.OUT']}, {'name': 'b', 'pins': ['F1.D', 'G.Y']},"
    "{'name': 'c', 'pins': ['F2.D', 'F1.Q']}, {'name': 'feedback', 'pins': ['F2.Q', 'G.B']}]}");
  g_autoptr (Sheet) sheet = drawing_of (document);

  for (guint i = 0; i < 3; i++) {
    g_assert_cmpfloat (sheet->symbols[i].bounds.left, >, sheet->symbols[i + 1].bounds.right);
    g_assert_cmpuint (sheet->routes[i].wires->len, ==, 1);
  }
  assert_finds_nothing (drawing_find_lies, sheet);
  assert_finds_nothing (drawing_find_overlaps, sheet);
}

static void
set_place (DocPart *part, GRand *random)
{
  JsonArray *at = json_array_new ();

  json_array_add_int_element (at, g_rand_int_range (random, -20, 20));
  json_array_add_int_element (at, g_rand_int_range (random, -15, 15));
  if (part->other == NULL)
    part->other = json_object_new ();
  json_object_set_array_member (part->other, "at", at);
  json_object_set_int_member (part->other, "rotate", 90 * g_rand_int_range (random, 0, 4));
  json_object_set_boolean_member (part->other, "mirror", g_rand_boolean (random));
}

static Document *
random_circuit (GRand *random, int n_parts, bool placed)
{
  static const struct {
    const char *type, *value, *pins[5];
  } kinds[] = {
    { "xor", NULL, { "A", "B", "Y" } },
    { "dff", NULL, { "D", "CLK", "Q", "/Q" } },
    { "resistor", "1k", { "1", "2" } },
    { "capacitor", "1n", { "1", "2" } },
  };

  Document *document = document_new ("random", ".");

  document_add_net (document, "GND");
  for (int i = 0; i < n_parts; i++) {
    g_autofree char *name = g_strdup_printf ("n%d", i);
    document_add_net (document, name);
  }
  for (int i = 0; i < n_parts; i++) {
    g_autofree char *id = g_strdup_printf ("P%d", i);
    int kind = g_rand_int_range (random, 0, G_N_ELEMENTS (kinds));
    DocPart *part = document_add_part (document, id, kinds[kind].type);

    if (kinds[kind].value != NULL)
      doc_part_set_param (part, "value", kinds[kind].value);
    if (placed)
      set_place (part, random);
    for (const char *const *pin = kinds[kind].pins; *pin != NULL; pin++) {
      DocNet *net = document->nets->pdata[g_rand_int_range (random, 0, n_parts + 1)];
      if (g_rand_int_range (random, 0, 8) > 0)
        g_ptr_array_add (net->pins, g_strdup_printf ("%s.%s", id, *pin));
    }
  }
  return document;
}

/* Parts are thrown about on top of the wires that were stored for their old places. */
static void
test_any_sheet_shows_its_nets (void)
{
  for (guint32 seed = 0; seed < 60; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (Document) document = random_circuit (random, 12, seed % 2);

    g_test_message ("seed %u", seed);
    for (int round = 0; round < 4; round++) {
      g_autoptr (Sheet) sheet = drawing_of (document);

      assert_finds_nothing (drawing_find_lies, sheet);
      sheet_store (sheet, document);
      set_place (document->parts->pdata[round], random);
    }
  }
}

static void
test_stored_sheet_is_drawn_the_same (void)
{
  for (guint32 seed = 0; seed < 40; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (Document) document = random_circuit (random, 15, seed % 2);
    g_autoptr (Sheet) first = drawing_of (document);
    sheet_store (first, document);
    g_autofree char *saved = document_to_text (document);

    g_autoptr (Document) reopened = drawing_parse (saved);
    g_autoptr (Sheet) second = drawing_of (reopened);
    sheet_store (second, reopened);
    g_autofree char *saved_again = document_to_text (reopened);

    assert_finds_nothing (drawing_find_redrawn, second);
    g_assert_cmpstr (saved_again, ==, saved);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_func ("/drawing/symbol-is-mirrored-then-turned-clockwise",
                   test_symbol_is_mirrored_then_turned_clockwise);
  g_test_add_func ("/drawing/symbol-shows-what-its-type-says", test_symbol_shows_what_its_type_says);
  g_test_add_func ("/drawing/long-text-is-shortened-to-one-line", test_long_text_is_shortened_to_one_line);
  g_test_add_func ("/drawing/good-route-is-kept-and-dotted-where-it-branches",
                   test_good_route_is_kept_and_dotted_where_it_branches);
  g_test_add_func ("/drawing/bad-route-is-redrawn", test_bad_route_is_redrawn);
  g_test_add_func ("/drawing/supplies-are-symbols-at-each-pin", test_supplies_are_symbols_at_each_pin);
  g_test_add_func ("/drawing/nets-enter-a-bus-only-by-a-label", test_nets_enter_a_bus_only_by_a_label);
  g_test_add_func ("/drawing/router-goes-round-a-symbol", test_router_goes_round_a_symbol);
  g_test_add_func ("/drawing/walled-in-pin-gets-a-label", test_walled_in_pin_gets_a_label);
  g_test_add_func ("/drawing/part-that-covers-or-touches-another-is-moved",
                   test_part_that_covers_or_touches_another_is_moved);
  g_test_add_func ("/drawing/unreadable-key-is-refused-by-name", test_unreadable_key_is_refused_by_name);
  g_test_add_func ("/drawing/far-apart-parts-are-joined-by-labels", test_far_apart_parts_are_joined_by_labels);
  g_test_add_func ("/drawing/notes-are-wrapped-and-kept-clear", test_notes_are_wrapped_and_kept_clear);
  g_test_add_func ("/drawing/point-finds-part-pin-or-net", test_point_finds_part_pin_or_net);
  g_test_add_func ("/drawing/loose-parts-flow-from-left-to-right", test_loose_parts_flow_from_left_to_right);
  g_test_add_func ("/drawing/any-sheet-shows-its-nets", test_any_sheet_shows_its_nets);
  g_test_add_func ("/drawing/stored-sheet-is-drawn-the-same", test_stored_sheet_is_drawn_the_same);
  return g_test_run ();
}
