/* Names, parameters, notes and the history. */
#include "schematic/document-file.h"
#include "support/editing.h"
#include "support/support.h"

#define TWO_CHANNELS                                                                                               \
  "$timescale 1ns $end $scope module top $end $var wire 1 a clock $end $var wire 1 b data $end $upscope $end "     \
  "$enddefinitions $end #0 0a 0b #10 1a #20\n"

static void
assert_file_holds (const Editor *editor, const char *single_quoted)
{
  g_autofree char *text = g_strdelimit (document_to_text (editor_document (editor)), "\"", '\'');

  assert_contains (text, single_quoted);
}

static void
set_param (Editor *editor, const char *id, const char *name, const char *text)
{
  assert_edited (editor_set_param (editor, editing_part (editor, id), name, text, &error));
}

static void
test_renames_reach_pins_checks_and_view (void)
{
  g_autoptr (Editor) editor = editing_open_example ("read-board");

  assert_edited (editor_rename_part (editor, editing_part (editor, "U1"), " <b>&µ ", &error));
  assert_edited (editor_rename_net (editor, editing_net (editor, "DCLK"), "bit clock", &error));
  assert_edited (editor_rename_net (editor, editing_net (editor, "RD7"), "top", &error));
  assert_file_holds (editor, "'<b>&µ.RMFM'");
  assert_file_holds (editor, "'of': '<b>&µ.vco-frequency'");
  assert_file_holds (editor, "'clock': 'bit clock'");
  assert_file_holds (editor, "'RMFM',\n   '<b>&µ.phase-error',");
  assert_file_holds (editor, "'bits': ['top', 'RD6'");
  editing_assert_sound (editor);
  assert_refused (editor, editor_rename_part (editor, 0, "U2", &error), "Another part");
  assert_refused (editor, editor_rename_part (editor, 0, "a.b", &error), "dot");
  assert_refused (editor, editor_rename_part (editor, 0, " ", &error), "name");
  assert_refused (editor, editor_rename_net (editor, 0, "gnd", &error), "Another net");
}

static void
test_repeated_names_can_be_mended (void)
{
  g_autoptr (Editor) editor =
    editing_open ("{'format': 1, 'parts': [{'id': 'G', 'type': 'not'}, {'id': 'G', 'type': 'not'}],"
                  "'nets': [{'name': 'a', 'pins': ['G.A']}, {'name': 'a', 'pins': ['G.Y']}]}");
  GridPoint tip = editor_sheet (editor)->symbols[1].pins[0].tip;

  assert_refused (editor, editor_add_label (editor, tip, "b", &error), "Rename it first");
  assert_edited (editor_rename_part (editor, 1, "H", &error));
  assert_edited (editor_rename_net (editor, 1, "b", &error));
  assert_nets (editor, "a: G.A; b: G.Y");
  g_assert_cmpuint (editor_sheet (editor)->netlist->faults->len, ==, 0);
}

static void
test_resized_symbol_keeps_its_wires (void)
{
  g_autoptr (Editor) editor = editing_open_empty ();

  editing_place (editor, "and", 10, 0);
  editing_place (editor, "not", 0, -1);
  editing_place (editor, "resistor", 10, 3);
  editing_wire (editor, "G2.Y", "G1.A");
  set_param (editor, "G1", "inputs", "6");
  assert_edited (editor_add_label (editor, editing_point (editor, "G1.F"), "VCC", &error));
  assert_nets (editor, "N1: G2.Y G1.A; VCC: G1.F");
  assert_refused (editor, editor_set_param (editor, 0, "inputs", NULL, &error), "“F”, which is wired");
  assert_refused (editor, editor_set_param (editor, 0, "inputs", "many", &error), "many");
  assert_refused (editor, editor_set_param (editor, 0, "inptus", "2", &error), "inputs");
}

static void
test_new_capture_part_takes_its_file (void)
{
  g_autofree char *path = scratch_file ("two.vcd", TWO_CHANNELS, -1);
  g_autoptr (Editor) editor = editing_open_empty ();

  editing_place (editor, "capture", 0, 0);
  editing_place (editor, "not", 5, 0);
  g_assert_true (editor_sheet (editor)->symbols[0].config->stands_in);
  set_param (editor, "S1", "start", "1us");
  assert_refused (editor, editor_set_param (editor, 0, "file", "lost.vcd", &error), "lost.vcd");
  assert_edited (editor_set_property (editor, PROPERTY_DURATION, NEW_DURATION, &error));
  set_param (editor, "S1", "file", "two.vcd");
  g_assert_null (editor_document (editor)->duration);
  editing_wire (editor, "S1.data", "G1.Y");
  assert_nets (editor, "N1: S1.top.data G1.Y");

  editing_select (editor, "S1");
  g_autoptr (Document) fragment = editor_copy (editor);
  g_assert_cmpstr (doc_part_param (fragment->parts->pdata[0], "file"), ==, path);
}

static void
test_found_capture_keeps_the_wires_of_its_stand_in (void)
{
  g_autofree char *path = scratch_file ("two.vcd", TWO_CHANNELS, -1);
  g_autoptr (Editor) editor = editing_open ("{'format': 1, 'parts': [{'id': 'IN', 'type': 'capture', 'params': "
                                            "{'file': 'lost.vcd'}}, {'id': 'G1', 'type': 'not'}],"
                                            "'nets': [{'name': 'a', 'pins': ['IN.data', 'G1.A']}]}");

  set_param (editor, "IN", "analog", "logic");
  set_param (editor, "IN", "file", path);
  assert_nets (editor, "a: IN.data G1.A");
  g_assert_cmpuint (editor_sheet (editor)->netlist->faults->len, ==, 0);
}

static void
test_what_is_not_understood_survives (void)
{
  g_autoptr (Editor) editor = editing_open ("{'format': 1, 'future': [1.5], 'parts': [{'id': 'X', 'type': 'z80', "
                                            "'colour': 'red'}, {'id': 'G1', 'type': 'not'},"
                                            "{'id': 'G2', 'type': 'not'}], 'nets': [{'name': 'a', 'pins': "
                                            "['X.CLK', 'G1.A', 'G2.Y', 'G1.nought', 'R1.1'], 'class': 2}]}");

  editing_select (editor, "X");
  assert_edited (editor_move (editor, -20, 20, &error));
  editing_select (editor, "G2");
  assert_edited (editor_delete (editor, &error));
  editing_place (editor, "resistor", 50, 50);
  assert_nets (editor, "a: X.CLK G1.A G1.nought R1.1");
  assert_file_holds (editor, "{'id': 'R2'");
  assert_file_holds (editor, "'type': 'z80', 'colour': 'red'");
  assert_file_holds (editor, "'class': 2");
  assert_file_holds (editor, "'future': [1.5]");
}

static void
test_notes_keep_their_order_and_their_keys (void)
{
  g_autoptr (Editor) editor =
    editing_open ("{'format': 1, 'parts': [], 'notes': ['loose', {'at': [0, 0], 'text': 'set', 'ink': 1}]}");
  g_autofree char *title = NULL, *text = NULL;
  Pick pick = editor_pick (editor, 0.5, 0.5, 0.1);

  g_assert_cmpint (pick.kind, ==, PICK_NOTE);
  assert_edited (editor_set_note (editor, pick.owner, "<b>&µ", "two\nlines", &error));
  editor_get_note (editor, 1, &title, &text);
  g_assert_cmpstr (title, ==, "<b>&µ");
  g_assert_cmpstr (text, ==, "two\nlines");
  assert_edited (editor_add_note (editor, (GridPoint){ 9, 9 }, "", "new", &error));
  assert_edited (editor_move (editor, 1, 2, &error));
  editor_select (editor, (Pick){ PICK_NOTE, 0 }, SELECT_ONLY);
  assert_edited (editor_delete (editor, &error));
  assert_file_holds (
    editor,
    "[\n  {'at': [0, 0], 'text': 'two\\nlines', 'ink': 1, 'title': '<b>&µ'},\n  {'at': [10, 11], 'text': 'new'}]");
  assert_refused (editor, editor_set_note (editor, 0, "", " ", &error), "empty");
}

static void
test_edit_that_changes_nothing_adds_no_step (void)
{
  g_autoptr (Editor) editor = editing_open (
    "{'format': 1, 'title': 'T', 'parts': [{'id': 'R1', 'type': 'resistor', 'params': {'value': '1k'}}]}");

  editor_select_all (editor);
  assert_edited (editor_move (editor, 0, 0, &error) && editor_rotate (editor, 4, &error));
  assert_edited (editor_set_property (editor, PROPERTY_TITLE, "T", &error));
  assert_edited (editor_set_corner (editor, -1, CORNER_TYP, &error));
  set_param (editor, "R1", "value", "1k");
  g_assert_false (editor_can_undo (editor));
  assert_file_holds (editor, "{'value': '1k'}}");
  assert_refused (editor, editor_set_property (editor, PROPERTY_DURATION, "0s", &error), "zero");
}

static void
note_changes (EditorChanges changes, void *heard)
{
  *(EditorChanges *) heard = changes;
}

static void
test_listener_hears_whether_a_run_would_differ (void)
{
  g_autoptr (Editor) editor = editing_open_example ("read-board");
  EditorChanges heard = 0;

  editor_set_listener (editor, note_changes, &heard);
  editing_select (editor, "C1");
  g_assert_cmpint (heard, ==, EDITOR_SELECTION_CHANGED);
  assert_edited (editor_move (editor, 0, 1, &error));
  g_assert_cmpint (heard, ==, EDITOR_SELECTION_CHANGED | EDITOR_DOCUMENT_CHANGED);
  set_param (editor, "DISK", "text", "<b>&µ");
  assert_file_holds (editor, "'text': '<b>&µ'");
  g_assert_true (heard & EDITOR_CIRCUIT_CHANGED);
  editor_undo (editor);
  g_assert_true (heard & EDITOR_CIRCUIT_CHANGED);
  editor_undo (editor);
  g_assert_false (heard & EDITOR_CIRCUIT_CHANGED);
  g_assert_true (editor_is_selected (editor, (Pick){ PICK_PART, editing_part (editor, "C1") }));
}

static void
test_revision_names_a_state (void)
{
  g_autoptr (Editor) editor = editing_open_empty ();
  guint64 empty = editor_revision (editor);

  editing_place (editor, "xor", 0, 0);
  guint64 with_gate = editor_revision (editor);
  editor_undo (editor);
  g_assert_cmpuint (editor_revision (editor), ==, empty);
  editing_place (editor, "dff", 0, 0);
  g_assert_cmpuint (editor_revision (editor), !=, with_gate);
  g_assert_false (editor_can_redo (editor));
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("edit-properties", test_renames_reach_pins_checks_and_view);
  ADD_TEST ("edit-properties", test_repeated_names_can_be_mended);
  ADD_TEST ("edit-properties", test_resized_symbol_keeps_its_wires);
  ADD_TEST ("edit-properties", test_new_capture_part_takes_its_file);
  ADD_TEST ("edit-properties", test_found_capture_keeps_the_wires_of_its_stand_in);
  ADD_TEST ("edit-properties", test_what_is_not_understood_survives);
  ADD_TEST ("edit-properties", test_notes_keep_their_order_and_their_keys);
  ADD_TEST ("edit-properties", test_edit_that_changes_nothing_adds_no_step);
  ADD_TEST ("edit-properties", test_listener_hears_whether_a_run_would_differ);
  ADD_TEST ("edit-properties", test_revision_names_a_state);
  return g_test_run ();
}
