/* Choosing and arranging rows, and keeping them in the document. */
#include "base/json-file.h"
#include "base/names.h"
#include "paint/wave/signal-tree.h"
#include "paint/wave/wave-edit.h"
#include "paint/wave/wave-marker-list.h"
#include "paint/wave/wave-setup.h"
#include "schematic/document-file.h"
#include "schematic/edit/editor.h"
#include "support/support.h"

#include <math.h>
#include <string.h>

static Recording *
recording_of (const char *nets)
{
  Recording *recording = recording_new ();
  g_auto (GStrv) names = g_strsplit (nets, " ", -1);

  for (char **name = names; *name != NULL; name++)
    recording_add_signal (recording, *name, trace_new (**name == 'v' ? TRACE_LINE : TRACE_LOGIC, UNIT_NONE, NULL),
                          NULL);
  return recording;
}

static JsonNode *
parse (const char *text)
{
  g_autofree char *json = g_strdelimit (g_strdup (text), "'", '"');
  JsonNode *node = json_from_string (json, NULL);

  g_assert_nonnull (node);
  return node;
}

static char *
text_of (JsonNode *node)
{
  GString *text = g_string_new (NULL);

  json_file_append (text, node);
  return g_strdelimit (g_string_free (text, FALSE), "\"", '\'');
}

/* Takes over the node. */
static void
assert_json (JsonNode *node, const char *expected)
{
  g_autofree char *text = text_of (node);

  g_assert_cmpstr (text, ==, expected);
  json_node_unref (node);
}

/* With the rows of these names selected. */
static WaveList *
list_of (const char *rows, const char *selected)
{
  g_autoptr (Recording) recording = recording_of ("a b c d e D0 D1 D2 D10 n[0] n[1] volts");
  g_autofree char *text = g_strdup_printf ("{'rows': [%s]}", rows);
  g_autoptr (JsonNode) view = parse (text);
  g_auto (GStrv) names = g_strsplit (selected, " ", -1);
  WaveList *list = wave_setup_list (view, recording, NULL);

  for (guint i = 0; i < list->shown->len; i++)
    if (g_strv_contains ((const char **) names, wave_entry_name (list->shown->pdata[i])))
      wave_list_select (list, (int) i, CHOOSE_TOGGLE);
  return list;
}

static void
assert_rows (const WaveList *list, const char *rows)
{
  g_autofree char *expected = g_strdup_printf ("{'rows': [%s]}", rows);

  assert_json (wave_setup_with_rows (NULL, list), expected);
}

#define GROUP(rows) "{'name': 'G', 'rows': [" rows "]}"
#define FOLDED(rows) "{'name': 'F', 'collapsed': true, 'rows': [" rows "]}"

static void
test_a_row_steps_through_an_open_group_and_over_a_collapsed_one (void)
{
  static const char *const places[] = {
    "'a', " GROUP ("'b'") ", " FOLDED ("'c'"), GROUP ("'a', 'b'") ", " FOLDED ("'c'"),
    GROUP ("'b', 'a'") ", " FOLDED ("'c'"),    GROUP ("'b'") ", 'a', " FOLDED ("'c'"),
    GROUP ("'b'") ", " FOLDED ("'c'") ", 'a'",
  };
  g_autoptr (WaveList) list = list_of (places[0], "a");
  int last = G_N_ELEMENTS (places) - 1;

  for (int i = 1; i <= last + 1; i++) {
    wave_edit_step (list, 1);
    assert_rows (list, places[MIN (i, last)]);
  }
  for (int i = last - 1; i >= -1; i--) {
    wave_edit_step (list, -1);
    assert_rows (list, places[MAX (i, 0)]);
  }
}

static void
test_a_heading_takes_its_group_along (void)
{
  g_autoptr (WaveList) list = list_of (GROUP ("'a', 'gone'") ", {'rows': ['b', 'c']}, 'd'", "G");

  wave_edit_step (list, 1);
  assert_rows (list, "{'rows': ['b', 'c']}, " GROUP ("'a', 'gone'") ", 'd'");
  wave_edit_step (list, -1);
  assert_rows (list, GROUP ("'a', 'gone'") ", {'rows': ['b', 'c']}, 'd'");
  wave_edit_move (list, -1, true);
  assert_rows (list, "{'rows': ['b', 'c']}, 'd', " GROUP ("'a', 'gone'"));
  wave_edit_remove (list);
  assert_rows (list, "{'rows': ['b', 'c']}, 'd'");
  g_assert_cmpint (wave_list_current (list), ==, 3);
}

static void
test_rows_are_grouped_and_ungrouped (void)
{
  g_autoptr (WaveList) list = list_of ("'a', 'b', 'c', 'd'", "b d");
  const Signal *hidden = wave_list_signal (list, "b");

  wave_edit_group (list, "G");
  assert_rows (list, "'a', " GROUP ("'b', 'd'") ", 'c'");
  wave_edit_fold (list, 1, true);
  g_assert_cmpint (wave_list_neighbour (list, 1, 1), ==, 4);
  wave_edit_show (list, NULL, &hidden, 1);
  wave_edit_ungroup (list);
  assert_rows (list, "'a', " GROUP ("'d'") ", 'b', 'c'");
  wave_list_select (list, 1, CHOOSE_ONLY);
  wave_edit_ungroup (list);
  assert_rows (list, "'a', 'd', 'b', 'c'");
}

static void
test_a_bus_is_named_and_ordered_by_its_bits (void)
{
  static const char *const cases[][2] = {
    { "'D0', 'D2', 'D1'", "{'name': 'D[2:0]', 'bits': ['D2', 'D1', 'D0']}" },
    { "'D1', 'D10', 'D2'", "{'name': 'D10 … D1', 'bits': ['D10', 'D2', 'D1']}" },
    { "'n[0]', 'n[1]'", "{'name': 'n[1:0]', 'bits': ['n[1]', 'n[0]']}" },
    { "'b', 'D0'", "{'name': 'b, D0', 'bits': ['b', 'D0']}" },
    { "{'bits': ['D1', 'D0']}, 'D2'", "{'name': 'D[2:0]', 'bits': ['D2', 'D1', 'D0']}" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (WaveList) list = list_of (cases[i][0], "");
    wave_list_select_all (list);
    g_assert_true (wave_edit_make_bus (list, NULL));
    assert_rows (list, cases[i][1]);
  }
}

static void
test_a_bus_is_reversed_and_split (void)
{
  g_autoptr (WaveList) list = list_of (GROUP ("'D0', 'a', 'D1'"), "D0 D1");

  g_assert_true (wave_edit_make_bus (list, NULL));
  wave_edit_reverse_bus (list);
  assert_rows (list, GROUP ("{'name': 'D[0:1]', 'bits': ['D0', 'D1']}, 'a'"));
  wave_edit_split_bus (list);
  assert_rows (list, GROUP ("'D0', 'D1', 'a'"));
}

static void
test_only_several_logic_rows_make_a_bus (void)
{
  static const char *const selections[] = { "a", "a volts", "a G" };

  for (size_t i = 0; i < G_N_ELEMENTS (selections); i++) {
    g_autoptr (WaveList) list = list_of ("'a', 'volts', " GROUP ("'b'"), selections[i]);
    g_autoptr (GError) error = NULL;
    g_assert_false (wave_edit_make_bus (list, &error));
    g_assert_error (error, PLATTER_ERROR, ERROR_USAGE);
    assert_rows (list, "'a', 'volts', " GROUP ("'b'"));
  }
}

static void
test_looks_are_stored_and_the_usual_ones_leave_no_trace (void)
{
  g_autoptr (WaveList) list = list_of ("{'bits': ['b', 'c']}, 'a'", "a b");

  wave_edit_rename (list, " clock ");
  wave_edit_set_hue (list, 2);
  wave_edit_set_radix (list, RADIX_SIGNED);
  wave_edit_set_height (list->shown->pdata[1], 1);
  assert_rows (list, "{'bits': ['b', 'c'], 'radix': 'signed', 'colour': 'orange'}, "
                     "{'signal': 'a', 'name': 'clock', 'colour': 'orange', 'height': 16}");
  wave_edit_rename (list, "");
  wave_edit_set_hue (list, 0);
  wave_edit_set_radix (list, RADIX_HEX);
  wave_edit_set_height (list->shown->pdata[1], 0);
  assert_rows (list, "{'bits': ['b', 'c']}, 'a'");
}

#define STRANGE                                                                                                    \
  "'gone', {'signal': 'b', 'colour': 'mauve', 'glow': 2}, {'bits': ['c', 'gone']}, null, {'fft': 'a'}, " GROUP (   \
    "{'rows': ['d']}")

static void
test_what_is_unknown_outlasts_edits (void)
{
  g_autoptr (WaveList) list = list_of ("'a', " STRANGE, "a");

  g_assert_cmpuint (list->shown->len, ==, 3);
  wave_edit_move (list, -1, true);
  assert_rows (list, STRANGE ", 'a'");
}

/* The names of the signals, each with a space before it, sorted. */
static char *
census (const WaveList *list)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < list->entries->len; i++)
    g_ptr_array_extend (names, ((const WaveEntry *) list->entries->pdata[i])->signals, NULL, NULL);
  g_ptr_array_sort (names, names_compare_items);
  for (guint i = 0; i < names->len; i++)
    g_string_append_printf (text, " %s", (const char *) names->pdata[i]);
  return g_string_free (text, FALSE);
}

static void
edit_at_random (WaveList *list, GRand *random)
{
  int row = g_rand_int_range (random, -1, (int) list->shown->len);
  bool flag = g_rand_boolean (random);

  switch (g_rand_int_range (random, 0, 10)) {
  case 0:
    wave_edit_move (list, row, flag);
    break;
  case 1:
    wave_edit_step (list, flag ? 1 : -1);
    break;
  case 2:
    wave_edit_group (list, "G");
    break;
  case 3:
    wave_edit_ungroup (list);
    break;
  case 4:
    wave_edit_fold (list, row, flag);
    break;
  case 5:
    wave_edit_make_bus (list, NULL);
    break;
  case 6:
    wave_edit_split_bus (list);
    break;
  default:
    wave_list_select (list, row, g_rand_int_range (random, CHOOSE_ONLY, CHOOSE_RANGE + 1));
  }
}

static void
test_any_arrangement_keeps_every_signal_and_reads_back_the_same (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (WaveList) list = list_of ("'a', 'gone', 'b', " GROUP ("'c', 'lost', 'D0'") ", 'D1', 'volts'", "");

  for (int i = 0; i < 2000; i++) {
    edit_at_random (list, random);

    g_autoptr (JsonNode) view = wave_setup_with_rows (NULL, list);
    g_autoptr (WaveList) again = wave_setup_list (view, list->recording, NULL);
    g_autofree char *before = census (list), *after = census (again);
    g_assert_cmpstr (before, ==, after);
    g_assert_cmpuint (strlen (after), ==, strlen (" a gone b c lost D0 D1 volts"));
    g_assert_cmpuint (again->shown->len, ==, list->shown->len);
    for (guint row = 0; row < list->shown->len; row++) {
      const WaveEntry *entry = list->shown->pdata[row], *read = again->shown->pdata[row];
      g_assert_cmpstr (wave_entry_name (read), ==, wave_entry_name (entry));
      g_assert_cmpint (read->look.in_group, ==, entry->look.in_group);
    }
  }
}

static void
test_a_renamed_net_shows_its_old_trace_until_the_next_run (void)
{
  g_autoptr (WaveList) old = list_of ("'a', 'gone', 'b'", "");
  g_autoptr (JsonNode) renamed = parse ("{'rows': ['clock', 'gone', 'b']}"),
                       swapped = parse ("{'rows': ['gone', 'a', 'b']}");
  g_autoptr (WaveList) list = wave_setup_list (renamed, old->recording, old),
                       other = wave_setup_list (swapped, old->recording, old);
  g_autoptr (GPtrArray) rows = wave_list_rows (list);
  g_autoptr (Recording) next = recording_of ("b");
  g_autoptr (WaveList) later = wave_setup_list (renamed, next, list);

  g_assert_cmpstr (((const WaveRow *) rows->pdata[0])->name, ==, "clock");
  g_assert_cmpstr (wave_row_signal (rows->pdata[0])->name, ==, "a");
  g_assert_null (wave_list_signal (other, "gone"));
  g_assert_cmpuint (later->shown->len, ==, 1);
}

static void
test_the_usual_rows_start_with_what_was_decoded (void)
{
  static const PartProbe probes[] = {
    { "other" },
    { "opens", .role = ROLE_WINDOW_OPENS },
    { "error", .role = ROLE_PHASE_ERROR },
    { "fields", .role = ROLE_FIELDS },
    { "envelope", .role = ROLE_ENVELOPE },
    { "cells", .role = ROLE_CELLS },
  };
  g_autoptr (Recording) recording = recording_of ("VCC a");

  for (size_t i = 0; i < G_N_ELEMENTS (probes); i++)
    recording_add_signal (recording, probes[i].name, trace_new (TRACE_STEPS, UNIT_NONE, NULL), &probes[i]);

  g_autoptr (WaveList) list = wave_setup_list (NULL, recording, NULL);
  assert_rows (list, "'fields', 'cells', 'error', 'other', 'a'");
}

static void
test_the_place_is_stored_exactly_and_only_where_it_has_changed (void)
{
  g_autoptr (JsonNode) view = parse ("{'from': '40us', 'later': 1, 'cursor': '9s'}");
  WaveScene scene = { .viewport = { US (40), US (60) }, .cursor = WAVE_NO_CURSOR, .second_cursor = WAVE_NO_CURSOR };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  assert_json (wave_setup_with_place (view, &scene, US (100)), "{'from': '40us', 'later': 1, 'cursor': '9s'}");
  scene.viewport = (WaveViewport){ 0, NS (1500) };
  assert_json (wave_setup_with_place (view, &scene, US (100)), "{'later': 1, 'cursor': '9s', 'to': '1.5 µs'}");
  for (int i = 0; i < 500; i++) {
    SimTime first, second;
    scene.cursor = (SimTime) pow (10, g_rand_double_range (random, 0, 14));
    scene.second_cursor = scene.cursor + 1;

    g_autoptr (JsonNode) stored = wave_setup_with_place (NULL, &scene, TIME_LONGEST);
    wave_setup_cursors (stored, TIME_LONGEST, &first, &second);
    g_assert_cmpint (first, ==, scene.cursor);
    g_assert_cmpint (second, ==, scene.second_cursor);
  }
}

static void
test_markers_keep_their_unknown_keys (void)
{
  g_autoptr (JsonNode) view =
    parse ("{'markers': [{'at': '2us', 'name': 'b', 'x': 1}, 7, {'at': '1us', 'name': 'a', 'y': 2}]}");
  g_autoptr (GArray) markers = wave_setup_markers (view);

  wave_marker_list_rename (markers, 1, "c");
  wave_marker_list_move (markers, 0, US (3));
  assert_json (wave_setup_with_markers (view, markers),
               "{'markers': [{'at': '2us', 'name': 'c', 'x': 1}, {'at': '3 µs', 'name': 'a', 'y': 2}, 7]}");
}

static void
note_changes (EditorChanges changes, void *all)
{
  *(EditorChanges *) all |= changes;
}

static void
test_an_edit_of_the_view_is_undone_and_a_look_is_not (void)
{
  g_autoptr (Document) document = document_new ("test", ".");
  g_autoptr (Editor) editor = editor_new (document, NULL, NULL, NULL);
  g_autoptr (JsonNode) edited = parse ("{'rows': ['a']}"), looked = parse ("{'rows': ['a'], 'to': '1us'}");
  EditorChanges changes = 0;

  editor_set_listener (editor, note_changes, &changes);
  editor_set_view (editor, edited);
  g_assert_cmpint (changes, ==, EDITOR_DOCUMENT_CHANGED);
  g_assert_true (editor_set_property (editor, PROPERTY_TITLE, "Title", NULL));
  editor_amend_view (editor, looked);
  g_assert_cmpuint (editor_revision (editor), ==, 2);
  editor_undo (editor);
  g_assert_true (json_node_equal (editor_view (editor), looked));
  editor_undo (editor);
  g_assert_null (editor_view (editor));
  editor_redo (editor);
  g_assert_true (json_node_equal (editor_view (editor), looked));
}

static Document *
load_sample (void)
{
  g_autofree char *path =
    g_test_build_filename (G_TEST_DIST, "promises", "format-1", "arranged-view.platter", NULL);
  Document *document = document_load (path, NULL);

  g_assert_nonnull (document);
  return document;
}

static void
test_the_frozen_view_keeps_its_meaning (void)
{
  g_autoptr (Document) document = load_sample ();
  JsonNode *view = json_object_get_member (document->other, "view");
  g_autoptr (Recording) recording = recording_of ("WCLK NRZ MFM EARLY LATE WMFM");
  g_autoptr (GPtrArray) rows = wave_setup_rows (view, recording);
  g_autoptr (GArray) markers = wave_setup_markers (view);
  g_autoptr (GString) seen = g_string_new (NULL);
  SimTime first, second;

  for (guint i = 0; i < rows->len; i++) {
    const WaveRow *row = rows->pdata[i];
    g_string_append_printf (seen, "%s%s%s %d %d %d;", row->look.in_group ? ">" : "", row->name,
                            row->look.collapsed ? "+" : "", row->look.radix, row->look.hue, row->look.height);
  }
  g_assert_cmpstr (seen->str, ==,
                   "clock 0 1 40;NRZ 0 0 0;Shift 0 2 0;>hex 0 3 0;>decimal 1 4 0;>signed 2 5 0;>binary 3 6 0;"
                   ">octal 4 7 0;>text 5 0 0;Output+ 0 0 0;>WMFM 0 0 0;");
  wave_setup_cursors (view, US (20), &first, &second);
  g_assert_cmpint (first, ==, US (4));
  g_assert_cmpint (second, ==, NS (6500));
  g_assert_cmpuint (markers->len, ==, 1);
  g_assert_cmpint (g_array_index (markers, WaveMarker, 0).time, ==, US (5));
  g_assert_cmpstr (g_array_index (markers, WaveMarker, 0).name, ==, "first shift");
}

static void
test_a_saved_view_has_a_line_for_each_row_and_follows_a_new_name (void)
{
  g_autoptr (Document) document = load_sample ();
  g_autoptr (Editor) editor = editor_new (document, NULL, NULL, NULL);
  guint net = 0;

  g_assert_true (g_ptr_array_find (document->nets, document_find_net (document, "WCLK"), &net));
  g_assert_true (editor_rename_net (editor, (int) net, "TICK", NULL));

  g_autofree char *text = document_to_text (editor_document (editor));
  g_assert_nonnull (strstr (
    text,
    "\n   {\"signal\": \"TICK\", \"name\": \"clock\", \"colour\": \"blue\", \"height\": 40},\n   \"NRZ\",\n"));
  g_assert_nonnull (strstr (text, "\"rows\": [\n    \"WMFM\"]}],\n  \"from\""));
}

/* Such as "top >a", with a star on the likeliest. */
static void
assert_lines (const SignalNode *tree, const char *search, const char *expected)
{
  guint best;
  g_autoptr (GPtrArray) lines = signal_tree_lines (tree, search, &best);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < lines->len; i++) {
    const SignalNode *node = lines->pdata[i];
    g_string_append_printf (text, " %.*s%s%s", node->depth, ">>>>", node->label, i == best ? "*" : "");
  }
  g_assert_cmpstr (g_strchug (text->str), ==, expected);
}

static void
test_a_capture_is_a_tree_of_scopes_and_buses (void)
{
  g_autoptr (Recording) recording = recording_of ("top.clock2 top.n[1] top.n[0] top.in.Clock 3.3V");
  g_autoptr (SignalNode) tree = signal_tree_new (recording, NULL);
  guint best;
  g_autoptr (GPtrArray) lines = signal_tree_lines (tree, "top.n", &best);

  assert_lines (tree, "", "top >clock2* >n >>n >>n[1] >>n[0] >in >>Clock 3.3V");
  assert_lines (tree, "clock", "top >clock2 >in >>Clock*");
  assert_lines (tree, " CLO  in ", "top >in >>Clock*");
  assert_lines (tree, "nothing", "");
  g_assert_cmpuint (((const SignalNode *) lines->pdata[best])->signals->len, ==, 2);
}

static void
test_a_pin_leads_to_its_net (void)
{
  g_autoptr (Document) document = load_sample ();
  g_autoptr (Editor) editor = editor_new (document, NULL, NULL, NULL);
  g_autoptr (Recording) recording = recording_of ("WMFM NRZ");
  g_autoptr (SignalNode) tree = signal_tree_new (recording, editor_sheet (editor)->netlist);
  guint best;
  g_autoptr (GPtrArray) lines = signal_tree_lines (tree, "u1. wmfm", &best);
  const SignalNode *pin = lines->pdata[best];

  g_assert_cmpstr (pin->parent->label, ==, "U1");
  g_assert_true (pin->signals->pdata[0] == recording_find (recording, "WMFM"));
}

static void
test_a_bus_whose_bits_count_up_says_so (void)
{
  static const char *const names[] = { "D[0]", "D[1]", "D[2]", "A[1]", "A[0]" };
  g_autoptr (Recording) recording = recording_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    recording_add_signal (recording, names[i], trace_new (TRACE_LOGIC, UNIT_NONE, NULL), NULL);

  g_autoptr (SignalNode) tree = signal_tree_new (recording, NULL);
  const SignalNode *rising = tree->children->pdata[0], *falling = tree->children->pdata[1];
  g_assert_cmpstr (((const SignalNode *) rising->children->pdata[0])->name, ==, "D[0:2]");
  g_assert_cmpstr (((const SignalNode *) falling->children->pdata[0])->name, ==, "A");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("wave-list", test_a_row_steps_through_an_open_group_and_over_a_collapsed_one);
  ADD_TEST ("wave-list", test_a_heading_takes_its_group_along);
  ADD_TEST ("wave-list", test_rows_are_grouped_and_ungrouped);
  ADD_TEST ("wave-list", test_a_bus_is_named_and_ordered_by_its_bits);
  ADD_TEST ("wave-list", test_a_bus_is_reversed_and_split);
  ADD_TEST ("wave-list", test_only_several_logic_rows_make_a_bus);
  ADD_TEST ("wave-list", test_looks_are_stored_and_the_usual_ones_leave_no_trace);
  ADD_TEST ("wave-list", test_what_is_unknown_outlasts_edits);
  ADD_TEST ("wave-list", test_any_arrangement_keeps_every_signal_and_reads_back_the_same);
  ADD_TEST ("wave-list", test_a_renamed_net_shows_its_old_trace_until_the_next_run);
  ADD_TEST ("wave-list", test_the_usual_rows_start_with_what_was_decoded);
  ADD_TEST ("wave-list", test_the_place_is_stored_exactly_and_only_where_it_has_changed);
  ADD_TEST ("wave-list", test_markers_keep_their_unknown_keys);
  ADD_TEST ("wave-list", test_an_edit_of_the_view_is_undone_and_a_look_is_not);
  ADD_TEST ("wave-list", test_the_frozen_view_keeps_its_meaning);
  ADD_TEST ("wave-list", test_a_saved_view_has_a_line_for_each_row_and_follows_a_new_name);
  ADD_TEST ("wave-list", test_a_capture_is_a_tree_of_scopes_and_buses);
  ADD_TEST ("wave-list", test_a_pin_leads_to_its_net);
  ADD_TEST ("wave-list", test_a_bus_whose_bits_count_up_says_so);
  return g_test_run ();
}
