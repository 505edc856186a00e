#include "schematic/edit/hand.h"
#include "support/drawing.h"
#include "support/support.h"

#define REACH 0.3

/* G1's output is at 2, 0, and G2's inputs are at 18, 0 and 18, 2. */
static const char *const three_parts =
  "{'format': 1, 'nets': [], 'parts': [{'id': 'G1', 'type': 'xor', 'at': [0, 0]},"
  "{'id': 'G2', 'type': 'xor', 'at': [20, 1]}, {'id': 'S1', 'type': 'switch', 'at': [0, 20]}]}";

static void
follow (EditorChanges changes, void *hand)
{
  if (changes & EDITOR_DOCUMENT_CHANGED)
    hand_follow_edit (hand);
}

static void
set_up (Hand **hand, G_GNUC_UNUSED const void *data)
{
  g_autoptr (Document) document = drawing_parse (three_parts);

  *hand = hand_new (editor_new (document, NULL, NULL, NULL));
  editor_set_listener ((*hand)->editor, follow, *hand);
}

static void
tear_down (Hand **hand, G_GNUC_UNUSED const void *data)
{
  Editor *editor = (*hand)->editor;

  assert_finds_nothing (drawing_find_lies, editor_sheet (editor));
  hand_free (*hand);
  editor_free (editor);
}

typedef enum { PLAIN, SECOND, SHIFTED } Press;

static Request
gesture (Hand *hand, Press press, double x, double y, double to_x, double to_y)
{
  g_autoptr (GError) error = NULL;

  hand_point (hand, x, y, REACH);
  Request pressed = hand_press (hand, press == SECOND, press == SHIFTED, &error);
  g_assert_no_error (error);
  hand_point (hand, (x + to_x) / 2, (y + to_y) / 2, REACH);
  hand_point (hand, to_x, to_y, REACH);
  Request released = hand_release (hand, &error);
  g_assert_no_error (error);
  return pressed != REQUEST_NOTHING ? pressed : released;
}

static Request
click (Hand *hand, Press press, double x, double y)
{
  return gesture (hand, press, x, y, x, y);
}

static Placement
placement_of (const Hand *hand, guint part)
{
  return editor_sheet (hand->editor)->symbols[part].placement;
}

/* The net at a point, or -1. */
static int
net_at (const Hand *hand, int x, int y)
{
  return sheet_item_at (editor_sheet (hand->editor), x, y, 0.1).net;
}

static guint
n_selected (const Hand *hand)
{
  return editor_selection (hand->editor)->len;
}

#define TEST(name) static void name (Hand **fixture, G_GNUC_UNUSED const void *data)

TEST (test_clicks_and_bands_select)
{
  click (*fixture, PLAIN, 0, 0);
  click (*fixture, SHIFTED, 20, 1);
  g_assert_cmpuint (n_selected (*fixture), ==, 2);
  click (*fixture, SHIFTED, 0, 0);
  g_assert_true (editor_is_selected ((*fixture)->editor, (Pick){ PICK_PART, 1 }));
  g_assert_cmpuint (n_selected (*fixture), ==, 1);
  gesture (*fixture, PLAIN, 8, 30, -8, -8);
  g_assert_false (editor_is_selected ((*fixture)->editor, (Pick){ PICK_PART, 1 }));
  g_assert_cmpuint (n_selected (*fixture), ==, 2);
  click (*fixture, PLAIN, 10, 10);
  g_assert_cmpuint (n_selected (*fixture), ==, 0);
  g_assert_false (editor_can_undo ((*fixture)->editor));
}

TEST (test_a_drag_is_one_step)
{
  gesture (*fixture, PLAIN, 0.3, 0.2, 4.2, 6.4);
  g_assert_true (point_equal (placement_of (*fixture, 0).at, (GridPoint){ 4, 6 }));
  editor_undo ((*fixture)->editor);
  g_assert_false (editor_can_undo ((*fixture)->editor));
}

TEST (test_a_cancelled_drag_changes_nothing)
{
  hand_point (*fixture, 0, 0, REACH);
  hand_press (*fixture, false, false, NULL);
  hand_point (*fixture, 5, 5, REACH);
  g_assert_true (point_equal (hand_offset (*fixture), (GridPoint){ 5, 5 }));
  g_assert_true (hand_cancel (*fixture));
  hand_release (*fixture, NULL);
  g_assert_false (editor_can_undo ((*fixture)->editor));
}

TEST (test_a_drag_from_near_a_pin_makes_a_wire)
{
  gesture (*fixture, PLAIN, 2.4, 0.3, 17.4, 2.2);
  g_assert_cmpint (net_at (*fixture, 2, 0), ==, 0);
  g_assert_cmpint (net_at (*fixture, 18, 2), ==, 0);
  g_assert_cmpint (net_at (*fixture, 18, 0), ==, -1);
  g_assert_cmpint ((*fixture)->gesture, ==, GESTURE_NONE);
}

TEST (test_clicks_fix_corners_and_a_double_click_ends)
{
  click (*fixture, PLAIN, 2, 0);
  click (*fixture, PLAIN, 6, 0);
  click (*fixture, PLAIN, 6, 9);
  g_assert_false (editor_can_undo ((*fixture)->editor));
  g_assert_cmpint (click (*fixture, SECOND, 6, 9), ==, REQUEST_NOTHING);
  g_assert_cmpint (net_at (*fixture, 6, 0), ==, 0);
  g_assert_cmpint (net_at (*fixture, 6, 9), ==, 0);
  g_assert_cmpint ((*fixture)->gesture, ==, GESTURE_NONE);
}

TEST (test_the_wire_tool_branches_from_a_wire)
{
  gesture (*fixture, PLAIN, 2, 0, 18, 0);
  hand_set_tool (*fixture, TOOL_WIRE);
  click (*fixture, PLAIN, 10.2, 0.4);
  click (*fixture, PLAIN, 18, 2);
  g_assert_cmpuint (editor_sheet ((*fixture)->editor)->routes[0].pins->len, ==, 3);
}

TEST (test_a_part_is_placed_as_its_ghost_was_turned)
{
  g_autoptr (Document) gate =
    drawing_parse ("{'format': 1, 'nets': [], 'parts': [{'id': 'G1', 'type': 'and', 'at': [0, 0]}]}");
  Hand *hand = *fixture;

  hand_begin_placing (hand, gate, NULL);
  hand_rotate (hand, 1, NULL);
  hand_mirror (hand, NULL);
  g_assert_cmpint (placement_heading (hand->ghost->symbols[0].placement, HEADING_RIGHT), ==, HEADING_DOWN);
  click (hand, SHIFTED, 30, 10);
  click (hand, PLAIN, 40, 10);
  g_assert_cmpint (hand->gesture, ==, GESTURE_NONE);
  g_assert_cmpuint (editor_sheet (hand->editor)->n_symbols, ==, 5);
  g_assert_true (point_equal (placement_of (hand, 4).at, (GridPoint){ 40, 10 }));
  g_assert_cmpint (placement_heading (placement_of (hand, 4), HEADING_RIGHT), ==, HEADING_DOWN);
}

TEST (test_a_double_click_throws_a_switch_and_opens_the_rest)
{
  for (int i = 0; i < 2; i++) {
    click (*fixture, PLAIN, 0, 20);
    g_assert_cmpint (click (*fixture, SECOND, 0, 20), ==, REQUEST_NOTHING);
    g_assert_cmpfloat (editor_sheet ((*fixture)->editor)->symbols[2].config->values[0].number, ==, 1 - i);
  }
  click (*fixture, PLAIN, 0, 0);
  g_assert_cmpint (click (*fixture, SECOND, 0, 0), ==, REQUEST_INSPECT);
}

TEST (test_a_supply_needs_a_pin_or_a_wire)
{
  g_autoptr (GError) error = NULL;

  hand_set_tool (*fixture, TOOL_GROUND);
  click (*fixture, PLAIN, 18, 2);
  g_assert_cmpstr (editor_sheet ((*fixture)->editor)->routes[0].name, ==, "GND");
  hand_point (*fixture, 10, 10, REACH);
  hand_press (*fixture, false, false, NULL);
  hand_release (*fixture, &error);
  g_assert_error (error, PLATTER_ERROR, ERROR_BAD_VALUE);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
#define ADD(test) g_test_add ("/hand/" #test, Hand *, NULL, set_up, test_##test, tear_down)
  ADD (clicks_and_bands_select);
  ADD (a_drag_is_one_step);
  ADD (a_cancelled_drag_changes_nothing);
  ADD (a_drag_from_near_a_pin_makes_a_wire);
  ADD (clicks_fix_corners_and_a_double_click_ends);
  ADD (the_wire_tool_branches_from_a_wire);
  ADD (a_part_is_placed_as_its_ghost_was_turned);
  ADD (a_double_click_throws_a_switch_and_opens_the_rest);
  ADD (a_supply_needs_a_pin_or_a_wire);
  return g_test_run ();
}
