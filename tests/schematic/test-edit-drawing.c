/* Placing, wiring, moving, deleting and copying. An inverter's tips are two steps from its middle. */
#include "lab/run.h"
#include "schematic/document-file.h"
#include "support/drawing.h"
#include "support/editing.h"
#include "support/support.h"

/* G1 at 0, 0, G2 at 20, 0 and G3 at 20, 8. */
static Editor *
open_inverters (const char *nets, const char *more_keys)
{
  g_autofree char *text = g_strdup_printf (
    "{'format': 1, 'parts': [{'id': 'G1', 'type': 'not', 'at': [0, 0]}, {'id': 'G2', 'type': 'not', 'at': [20, 0]},"
    "{'id': 'G3', 'type': 'not', 'at': [20, 8]}], 'nets': [%s]%s}",
    nets, more_keys);

  return editing_open (text);
}

#define STRAIGHT "{'name': 'a', 'pins': ['G1.Y', 'G2.A'], 'wires': [[2, 0, 18, 0]]}"
#define FORKED "{'name': 'a', 'pins': ['G1.Y', 'G2.A', 'G3.A'], 'wires': [[2, 0, 18, 0], [10, 0, 10, 8, 18, 8]]}"

static void
move (Editor *editor, const char *things, int right, int down)
{
  editing_select (editor, things);
  assert_edited (editor_move (editor, right, down, &error));
}

static void
erase (Editor *editor, const char *things)
{
  editing_select (editor, things);
  assert_edited (editor_delete (editor, &error));
}

static void
label (Editor *editor, const char *place, const char *name)
{
  assert_edited (editor_add_label (editor, editing_point (editor, place), name, &error));
}

static void
test_placed_parts_take_the_next_free_ids (void)
{
  g_autoptr (Editor) editor = editing_open_empty ();

  for (int i = 0; i < 3; i++)
    editing_place (editor, "resistor", 0, 4 * i);
  erase (editor, "R2");
  editing_place (editor, "resistor", 10, 0);
  g_assert_cmpint (editing_part (editor, "R2"), ==, 2);
  g_assert_true (editor_is_selected (editor, (Pick){ PICK_PART, 2 }));
  assert_refused (editor, editing_try_place (editor, "xor", 1, 0, &error), "overlap");
}

static void
test_placed_pin_joins_a_pin_or_a_loose_end (void)
{
  g_autoptr (Editor) editor = open_inverters ("", "");

  editing_place (editor, "resistor", 4, 0);
  editing_wire (editor, "G3.A", "12,8");
  editing_place (editor, "resistor", 10, 8);
  assert_nets (editor, "N1: G1.Y R1.1; N2: G3.A R2.2");
}

static void
test_wire_goes_round_a_part_that_is_dropped_on_it (void)
{
  g_autoptr (Editor) editor = open_inverters (STRAIGHT, "");

  editing_place (editor, "resistor", 10, 0);
  assert_nets (editor, "a: G1.Y G2.A");
  assert_finds_nothing (drawing_find_overlaps, editor_sheet (editor));
}

static void
test_a_tight_bundle_follows_by_labels (void)
{
  g_autoptr (Editor) editor = editing_open_example ("read-board");
  g_autofree char *nets = editing_describe_nets (editor);

  editing_select (editor, "CTL");
  assert_edited (editor_move (editor, 0, 1, &error));
  assert_nets (editor, nets);
  editing_assert_sound (editor);
}

static void
test_wires_start_on_pins_on_wires_or_in_space (void)
{
  g_autoptr (Editor) editor = open_inverters ("", "");

  editing_wire (editor, "G1.Y", "G2.A");
  editing_wire (editor, "10,0", "G3.A");
  editing_wire (editor, "0,12", "6,12");
  assert_nets (editor, "N1: G1.Y G2.A G3.A; N2:");
  assert_route (editor, "N1", "{'wires': [[2, 0, 18, 0], [18, 8, 10, 8, 10, 0]]}");
  g_assert_cmpuint (editor_sheet (editor)->routes[0].junctions->len, ==, 1);
  editing_wire (editor, "6,12", "G1.A");
  assert_nets (editor, "N1: G1.Y G2.A G3.A; N2: G1.A");
}

static void
test_second_wire_from_a_pin_branches_off_the_first (void)
{
  g_autoptr (Editor) editor = open_inverters (STRAIGHT, "");

  editing_wire (editor, "G1.Y", "12,6");
  assert_route (editor, "a", "{'wires': [[2, 0, 18, 0], [12, 6, 12, 0]]}");
}

static void
test_wire_that_would_mislead_is_refused (void)
{
  static const char *const ways[] = { "10,8 30,8", "5,3 5,0 8,0 8,3", "18,5 18,11", "0,0 0,5", "3,3 5,5" };
  g_autoptr (Editor) editor = open_inverters (STRAIGHT, "");

  for (size_t i = 0; i < G_N_ELEMENTS (ways); i++) {
    g_autoptr (GArray) corners = editing_corners (editor, ways[i]);
    assert_refused (editor, editor_add_wire (editor, corners, &error), ". ");
  }
  editing_wire (editor, "6,-3", "6,3");
  assert_nets (editor, "a: G1.Y G2.A; N1:");
  g_assert_null (editor_find_path (editor, (GridPoint){ 6, 0 }, (GridPoint){ 9, 9 }));
}

static void
test_joined_nets_keep_the_better_name (void)
{
  g_autoptr (Editor) editor = open_inverters ("", ", 'view': {'rows': ['tick']}");

  editing_wire (editor, "G1.Y", "G2.A");
  label (editor, "G3.A", "tick");
  editing_wire (editor, "10,0", "G3.A");
  assert_nets (editor, "tick: G3.A G1.Y G2.A");
  label (editor, "G1.A", "VCC");
  editing_wire (editor, "G1.A", "5,0");
  assert_nets (editor, "VCC: G1.A G3.A G1.Y G2.A");

  g_autofree char *text = document_to_text (editor_document (editor));
  assert_contains (text, "\"rows\": [\n   \"VCC\"]");
  label (editor, "G2.Y", "GND");
  assert_refused (editor, editing_try_wire (editor, "G2.Y", "G3.A", &error), "supplies");
  assert_refused (editor, editor_add_label (editor, editing_point (editor, "G2.Y"), "vcc", &error), "supply GND");
}

static void
test_labels_of_one_name_are_one_net (void)
{
  g_autoptr (Editor) editor = open_inverters (STRAIGHT, "");

  label (editor, "G3.A", "a");
  label (editor, "0,12", "GND");
  label (editor, "G3.Y", "gnd");
  assert_nets (editor, "a: G1.Y G2.A G3.A; GND: G3.Y");
  erase (editor, "17.5,8 22.6,8");
  assert_nets (editor, "a: G1.Y G2.A; GND:");
}

static void
test_moved_part_stretches_only_the_end_of_its_wire (void)
{
  g_autoptr (Editor) editor =
    open_inverters ("{'name': 'a', 'pins': ['G1.Y', 'G3.A'], 'wires': [[2, 0, 5, 0, 5, 14, 12, 14, 12, 8, 18, 8]]},"
                    "{'name': 'GND', 'pins': ['G1.A'], 'wires': [[-2, 0, -4, 0, -4, 2]], 'labels': [[-4, 2]]}",
                    "");

  move (editor, "G1", -3, 2);
  assert_route (editor, "a", "{'wires': [[-1, 2, 5, 2, 5, 14, 12, 14, 12, 8, 18, 8]]}");
  assert_route (editor, "GND", "{'wires': [[-5, 2, -7, 2, -7, 4]], 'labels': [[-7, 4]]}");
}

static void
test_wires_between_parts_that_move_together_move_too (void)
{
  g_autoptr (Editor) editor = open_inverters (FORKED, "");

  move (editor, "G2 G3", 4, 0);
  assert_route (editor, "a", "{'wires': [[2, 0, 22, 0], [22, 8, 14, 8, 14, 0]]}");
}

static void
test_move_never_joins (void)
{
  g_autoptr (Editor) editor = open_inverters (STRAIGHT, "");

  editing_select (editor, "G3");
  assert_refused (editor, editor_move (editor, 4, -8, &error), "touch");
  assert_refused (editor, editor_move (editor, 0, -8, &error), "overlap");
  assert_refused (editor, editor_move (editor, GRID_LIMIT, 0, &error), "edge");
  move (editor, "G3", -10, -8);
  assert_nets (editor, "a: G1.Y G2.A");
}

static void
test_wire_is_dragged_sideways (void)
{
  g_autoptr (Editor) editor = open_inverters (FORKED, "");

  move (editor, "10,4", 3, 1);
  assert_route (editor, "a", "{'wires': [[2, 0, 18, 0], [18, 8, 13, 8, 13, 0]]}");
  g_assert_true (editor_is_selected (editor, editor_pick (editor, 13, 4, 0.2)));
  move (editor, "15,8", 0, -2);
  assert_route (editor, "a", "{'wires': [[2, 0, 18, 0], [18, 8, 17, 8, 17, 6, 13, 6, 13, 0]]}");
}

static void
test_four_turns_or_two_mirrors_come_full_circle (void)
{
  g_autoptr (Editor) editor = open_inverters (FORKED, "");

  editor_select_all (editor);
  for (int i = 0; i < 6; i++) {
    assert_edited (i < 4 ? editor_rotate (editor, -1, &error) : editor_mirror (editor, &error));
    g_assert_cmpint (editing_point (editor, "G1.Y").x == 2, ==, i == 3 || i == 5);
  }
  assert_route (editor, "a", "{'wires': [[2, 0, 18, 0], [18, 8, 10, 8, 10, 0]]}");
}

static void
test_wires_side_by_side_follow_without_crossing (void)
{
  g_autoptr (Editor) editor = editing_open_example ("read-board");

  for (int down = 2; down >= -4; down -= 6) {
    move (editor, "CTL", 8, down);
    for (int bit = 0; bit < 8; bit++) {
      g_autofree char *name = g_strdup_printf ("RD%d", bit);
      g_assert_cmpuint (editor_sheet (editor)->routes[editing_net (editor, name)].wires->len, ==, 3);
    }
    assert_finds_nothing (drawing_find_overlaps, editor_sheet (editor));
  }
}

static void
test_bus_entries_follow_the_part_and_the_bus (void)
{
  g_autoptr (Editor) editor = open_inverters ("", "");
  g_autoptr (GArray) corners = editing_corners (editor, "10,-4 10,12");

  editing_wire (editor, "G1.Y", "10,0");
  assert_edited (editor_add_bus (editor, corners, &error));
  editing_wire (editor, "G3.A", "10,8");
  label (editor, "10,0", "D0");
  label (editor, "10,8", "D0");
  assert_nets (editor, "D0: G1.Y G3.A");
  move (editor, "G1", 1, 2);
  move (editor, "10,5", -2, 1);
  assert_route (editor, "D0", "{'wires': [[3, 2, 8, 2], [8, 8, 18, 8]], 'labels': [[8, 2], [8, 8]]}");
  g_assert_cmpint (g_array_index (editor_sheet (editor)->routes[0].labels, NetLabel, 0).kind, ==, LABEL_ENTRY);
  assert_refused (editor, editing_try_place (editor, "xor", 8, 12, &error), "bus");
}

static void
test_deleted_wire_splits_its_net (void)
{
  g_autoptr (Editor) editor = open_inverters (FORKED, "");

  erase (editor, "10,4");
  assert_nets (editor, "a: G1.Y G2.A; N1: G3.A");
  erase (editor, "14,8 5,0");
  assert_nets (editor, "");
}

static void
test_wire_that_is_cut_from_its_supply_is_unpowered (void)
{
  g_autoptr (Editor) editor = open_inverters (STRAIGHT, "");

  label (editor, "8,0", "VCC");
  erase (editor, "8,-0.5");
  assert_nets (editor, "N1: G1.Y G2.A");
}

static void
test_deleted_part_leaves_nothing_dangling (void)
{
  g_autoptr (Editor) editor =
    open_inverters (FORKED ", {'name': 'GND', 'pins': ['G3.Y'], 'labels': [[22, 8]]}", "");

  erase (editor, "G3");
  assert_nets (editor, "a: G1.Y G2.A");
  assert_route (editor, "a", "{'wires': [[2, 0, 18, 0]]}");
  erase (editor, "G2");
  assert_nets (editor, "");
}

static void
test_paste_keeps_the_connections_inside_the_copy (void)
{
  g_autoptr (Editor) editor =
    open_inverters (FORKED ", {'name': 'GND', 'pins': ['G1.A'], 'labels': [[-2, 0]]}", "");
  g_autoptr (Editor) other = editing_open_empty ();

  g_assert_null (editor_copy (editor));
  editing_select (editor, "G1 G3");
  g_autoptr (Document) fragment = editor_copy (editor);
  assert_edited (editor_place (other, fragment, (Placement){ { 5, 5 }, 1, true }, &error));
  assert_nets (other, "a: G1.Y G2.A; GND: G1.A");
  assert_edited (editor_duplicate (editor, &error));
  assert_nets (editor, "a: G1.Y G2.A G3.A; GND: G1.A G4.A; a_2: G4.Y G5.A");
  assert_finds_nothing (drawing_find_overlaps, editor_sheet (editor));
}

static void
test_band_takes_the_parts_that_it_meets_and_the_wires_inside (void)
{
  g_autoptr (Editor) editor = open_inverters (FORKED, "");

  editor_select_area (editor, (Area){ 9, 4, 19.5, 10 }, SELECT_ONLY);
  g_assert_cmpuint (editor_selection (editor)->len, ==, 2);
  g_assert_true (editor_is_selected (editor, editor_pick (editor, 14, 8, 0.2)));
  g_assert_cmpint (editor_pick (editor, 18.2, 8, 0.2).kind, ==, PICK_PIN);
  editor_select (editor, editor_pick (editor, 18.2, 8, 0.2), SELECT_TOGGLE);
  g_assert_cmpuint (editor_selection (editor)->len, ==, 1);
  g_assert_cmpfloat (editor_selection_bounds (editor).left, ==, 10);
}

static void
copy_part_by_hand (Editor *editor, const DocPart *part, Placement placement)
{
  int index = (int) editor_sheet (editor)->n_symbols;

  editing_place (editor, part->type, -50, -50);
  assert_edited (editor_rename_part (editor, index, part->id, &error));
  for (guint i = 0; i < part->params->len; i++) {
    const ParamText *param = &g_array_index (part->params, ParamText, i);
    assert_edited (editor_set_param (editor, index, param->name, param->text, &error));
  }
  assert_edited (!placement.mirrored || editor_mirror (editor, &error));
  assert_edited (editor_rotate (editor, placement.quarter_turns, &error));
  assert_edited (editor_move (editor, 2 * placement.at.x + 50, 2 * placement.at.y + 50, &error));
}

static void
test_read_board_built_from_nothing_reads_sectors (void)
{
  g_autoptr (Editor) example = editing_open_example ("read-board");
  g_autoptr (Editor) editor = editing_open (
    "{'format': 1, 'parts': [], 'checks': [{'name': 'It reads', 'measure': 'sector-count', 'equals': 2}]}");
  const Document *model = editor_document (example);

  for (guint i = 0; i < model->parts->len; i++)
    copy_part_by_hand (editor, model->parts->pdata[i], editor_sheet (example)->symbols[i].placement);
  for (guint i = 0; i < model->nets->len; i++) {
    const DocNet *net = model->nets->pdata[i];
    bool is_supply = net_is_supply (net->name, NULL);

    for (guint j = 0; j < net->pins->len; j++)
      if (is_supply)
        label (editor, net->pins->pdata[j], net->name);
      else if (j > 0)
        editing_wire (editor, net->pins->pdata[j - 1], net->pins->pdata[j]);
  }
  assert_edited (editor_set_property (editor, PROPERTY_DURATION, "2.2 ms", &error));
  editing_assert_sound (editor);

  g_autoptr (Run) run = run_new (editor_document (editor), &(RunOptions){ RECORD_SECTORS }, NULL, NULL);
  run_execute (run, NULL);
  g_assert_cmpuint (run_checks (run)->len, ==, 1);
  g_assert_true (run_passed (run));
}

static void
test_pasting_stops_at_the_parts_that_a_file_may_have (void)
{
  g_autoptr (Editor) editor = editing_open_empty ();
  g_autoptr (Document) fragment = document_new ("pasted", ".");

  editing_place (editor, "dff", 0, 0);
  for (int i = 0; i < 50000; i++)
    document_add_part (fragment, "F", "dff");
  assert_refused (editor, editor_place (editor, fragment, (Placement){ { 20, 20 } }, &error),
                  "at most 50000 parts");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("edit-drawing", test_placed_parts_take_the_next_free_ids);
  ADD_TEST ("edit-drawing", test_placed_pin_joins_a_pin_or_a_loose_end);
  ADD_TEST ("edit-drawing", test_wire_goes_round_a_part_that_is_dropped_on_it);
  ADD_TEST ("edit-drawing", test_a_tight_bundle_follows_by_labels);
  ADD_TEST ("edit-drawing", test_wires_start_on_pins_on_wires_or_in_space);
  ADD_TEST ("edit-drawing", test_second_wire_from_a_pin_branches_off_the_first);
  ADD_TEST ("edit-drawing", test_wire_that_would_mislead_is_refused);
  ADD_TEST ("edit-drawing", test_joined_nets_keep_the_better_name);
  ADD_TEST ("edit-drawing", test_labels_of_one_name_are_one_net);
  ADD_TEST ("edit-drawing", test_moved_part_stretches_only_the_end_of_its_wire);
  ADD_TEST ("edit-drawing", test_wires_between_parts_that_move_together_move_too);
  ADD_TEST ("edit-drawing", test_move_never_joins);
  ADD_TEST ("edit-drawing", test_wire_is_dragged_sideways);
  ADD_TEST ("edit-drawing", test_four_turns_or_two_mirrors_come_full_circle);
  ADD_TEST ("edit-drawing", test_wires_side_by_side_follow_without_crossing);
  ADD_TEST ("edit-drawing", test_bus_entries_follow_the_part_and_the_bus);
  ADD_TEST ("edit-drawing", test_deleted_wire_splits_its_net);
  ADD_TEST ("edit-drawing", test_wire_that_is_cut_from_its_supply_is_unpowered);
  ADD_TEST ("edit-drawing", test_deleted_part_leaves_nothing_dangling);
  ADD_TEST ("edit-drawing", test_paste_keeps_the_connections_inside_the_copy);
  ADD_TEST ("edit-drawing", test_band_takes_the_parts_that_it_meets_and_the_wires_inside);
  ADD_TEST ("edit-drawing", test_read_board_built_from_nothing_reads_sectors);
  ADD_TEST ("edit-drawing", test_pasting_stops_at_the_parts_that_a_file_may_have);
  return g_test_run ();
}
