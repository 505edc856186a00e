#include "lab/examples.h"
#include "lab/run.h"
#include "parts/registry.h"
#include "schematic/document-file.h"
#include "schematic/sliders.h"
#include "support/editing.h"
#include "support/support.h"

#define SHEET(sliders)                                                                                             \
  "{'format': 1, 'duration': '1us', 'parts': [{'id': 'R1', 'type': 'resistor', 'params': {'value': '1k'}},"        \
  "{'id': 'D', 'type': 'drive'}, {'id': 'S', 'type': 'one-shot'}], 'nets': [], 'sliders': " sliders "}"

static void
assert_text_at (const Knob *knob, double fraction, const char *expected)
{
  g_autofree char *text = knob_text_at (knob, fraction);

  g_assert_cmpstr (text, ==, expected);
  g_assert_cmpfloat_with_epsilon (knob_fraction_of (knob, text), fraction, 0.01);
}

static void
test_values_are_round_on_each_scale (void)
{
  g_autoptr (Editor) editor =
    editing_open (SHEET ("[{'of': 'R1.VALUE', 'from': 100, 'to': '10k', 'scale': 'log'},"
                         "{'of': 'D.speed-error', 'from': '5%', 'to': '-5%'}, {'of': 'S.edge'},"
                         "{'of': 'D.head', 'from': 0, 'to': 4}, {'of': 'D.text', 'values': ['a', 7]}]"));
  g_autoptr (GPtrArray) knobs = sliders_list (editor_document (editor), NULL);

  g_assert_cmpuint (knobs->len, ==, 5);
  assert_text_at (knobs->pdata[0], 0.25, "315 Ω");
  assert_text_at (knobs->pdata[0], 1, "10 kΩ");
  assert_text_at (knobs->pdata[1], 0.5, "0%");
  assert_text_at (knobs->pdata[1], 0.731, "-2.3%");
  assert_text_at (knobs->pdata[2], 0.5, "falling");
  assert_text_at (knobs->pdata[3], 0.75, "3");
  assert_text_at (knobs->pdata[4], 1, "7");
  g_assert_cmpfloat (knob_fraction_of (knobs->pdata[0], "1M"), ==, 1);
}

static void
assert_pins (const Document *document, const char *name)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Knob) knob = knob_new (name, document, &error);

  g_assert_no_error (error);
  for (int step = 0; step <= 7 && knob_has_range (knob); step++) {
    g_autofree char *text = knob_text_at (knob, step / 7.0);
    part_param_parse (knob->param, text, &(ParamValue){ 0 }, &error);
    g_assert_no_error (error);
  }

  g_autoptr (JsonObject) stored = knob_to_json (knob);
  g_autoptr (Knob) again = knob_parse (stored, document, &error);
  g_assert_no_error (error);
  g_assert_true (again->is_log == knob->is_log && fabs (again->to - knob->to) <= 1e-8 * fabs (knob->to));
}

static void
test_every_parameter_can_be_pinned (void)
{
  for (const PartType *const *type = part_types; *type != NULL; type++) {
    g_autoptr (Document) document = document_new ("pinned", ".");
    document_add_part (document, "P", (*type)->id);
    for (size_t i = 0; i < (*type)->n_params; i++) {
      g_autofree char *name = g_strconcat ("P.", (*type)->params[i].name, NULL);
      assert_pins (document, name);
    }
  }
}

static void
test_bad_slider_is_named_and_stops_nothing (void)
{
  static const char *const cases[][2] = {
    { SHEET ("3"), "sliders" },
    { SHEET ("[3]"), "Slider 1: A slider must be an object" },
    { SHEET ("[{'of': 'R1'}]"), "Write ID.PARAM" },
    { SHEET ("[{'of': 'R2.value'}]"), "R1" },
    { SHEET ("[{'of': 'D.jitter', 'from': 0, 'to': '9ns', 'scale': 'log'}]"), "cannot reach zero" },
    { SHEET ("[{'of': 'D.jitter', 'from': '1ns', 'to': '1ns'}]"), "are the same" },
    { SHEET ("[{'of': 'D.jitter', 'to': '1V'}]"), "D.jitter: to: " },
    { SHEET ("[{'of': 'S.edge', 'values': ['up']}]"), "values: " },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Editor) editor = editing_open (cases[i][0]);
    g_autoptr (GError) error = NULL;
    g_autoptr (GPtrArray) knobs = sliders_list (editor_document (editor), &error);
    g_autoptr (Run) run = run_new (editor_document (editor), &(RunOptions){ 0 }, NULL, NULL);
    g_assert_cmpuint (knobs->len, ==, 0);
    assert_contains (error->message, cases[i][1]);
    g_assert_nonnull (run);
  }
}

static void
test_sliders_follow_their_part (void)
{
  g_autoptr (Editor) editor = editing_open (SHEET ("[{'of': 'R1.value'}, {'of': 'D.jitter'}]"));

  assert_edited (editor_rename_part (editor, editing_part (editor, "R1"), "R9", &error));
  g_assert_true (sliders_have (editor_document (editor), "R9.value"));
  editing_select (editor, "R9");
  assert_edited (editor_delete (editor, &error));
  g_assert_false (sliders_have (editor_document (editor), "R9.value"));
  g_assert_true (sliders_have (editor_document (editor), "D.jitter"));
  editor_undo (editor);
  g_assert_true (sliders_have (editor_document (editor), "R9.value"));
}

static void
test_joined_steps_undo_as_one (void)
{
  g_autoptr (Editor) editor = editing_open (SHEET ("[]"));
  g_autofree char *before = document_to_text (editor_document (editor));
  const char *const values[] = { "2k", "3k", "4k" };

  for (size_t i = 0; i < G_N_ELEMENTS (values); i++) {
    assert_edited (editor_set_param (editor, editing_part (editor, "R1"), "value", values[i], &error));
    if (i > 0)
      editor_join_steps (editor);
  }
  editor_undo (editor);

  g_autofree char *after = document_to_text (editor_document (editor));
  g_assert_cmpstr (after, ==, before);
  g_assert_false (editor_can_undo (editor));
  editor_redo (editor);
  g_assert_cmpstr (doc_part_param (document_find_part (editor_document (editor), "R1"), "value"), ==, "4k");
}

static void
test_each_example_has_sliders_whose_ends_make_a_circuit (void)
{
  g_auto (GStrv) names = examples_list ();

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Document) document = examples_open (*name, NULL);
    g_autoptr (GError) error = NULL;
    g_autoptr (GPtrArray) knobs = sliders_list (document, &error);
    g_assert_no_error (error);
    assert_between (knobs->len, 2, 3);
    for (guint i = 0; i < 2 * knobs->len; i++) {
      const Knob *knob = knobs->pdata[i / 2];
      g_autoptr (Document) moved = document_copy (document);
      g_autofree char *end = knob_text_at (knob, i % 2);
      doc_part_set_param (document_find_part (moved, knob->id), knob->param->name, end);
      g_autoptr (Run) run = run_new (moved, &(RunOptions){ 0 }, NULL, &error);
      g_assert_no_error (error);
    }
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("sliders", test_values_are_round_on_each_scale);
  ADD_TEST ("sliders", test_every_parameter_can_be_pinned);
  ADD_TEST ("sliders", test_bad_slider_is_named_and_stops_nothing);
  ADD_TEST ("sliders", test_sliders_follow_their_part);
  ADD_TEST ("sliders", test_joined_steps_undo_as_one);
  ADD_TEST ("sliders", test_each_example_has_sliders_whose_ends_make_a_circuit);
  return g_test_run ();
}
