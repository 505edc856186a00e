#include "parts/registry.h"
#include "schematic/document-file.h"
#include "schematic/edit/form.h"
#include "support/editing.h"
#include "support/support.h"

enum { R1, U1, SW, IN };

static const char circuit[] = "{'format': 1, 'duration': '20us', 'parts': ["
                              " {'id': 'R1', 'type': 'resistor', 'params': {'value': '4k7'}},"
                              " {'id': 'U1', 'type': 'hdc1100-04'},"
                              " {'id': 'SW', 'type': 'switch', 'params': {'level': 'maybe'}},"
                              " {'id': 'IN', 'type': 'capture', 'params': {'file': 'absent.vcd'}}],"
                              " 'nets': [{'name': '<b>&µ', 'pins': ['R1.1', 'U1.DOCE']}]}";

static Editor *
open_circuit (void)
{
  g_autoptr (GBytes) text = json_bytes (circuit);
  g_autoptr (Document) document = document_parse (text, "test", ".", NULL);

  return editor_new (document, NULL, NULL, NULL);
}

static Form *
form_of_part (Editor *editor, int part)
{
  editor_select (editor, (Pick){ PICK_PART, part }, SELECT_ONLY);
  return form_new (editor);
}

static const Setting *
find (const Form *form, const char *label)
{
  for (guint i = 0; i < form->settings->len; i++)
    if (g_str_equal (((const Setting *) form->settings->pdata[i])->label, label))
      return form->settings->pdata[i];
  g_error ("No setting is called %s", label);
}

static void
assert_shown (const Editor *editor, const char *label, const char *text)
{
  g_autoptr (Form) form = form_new (editor);

  g_assert_cmpstr (find (form, label)->text, ==, text);
}

static void
set (Editor *editor, const char *label, const char *text)
{
  g_autoptr (Form) form = form_new (editor);
  g_autoptr (GError) error = NULL;

  setting_apply (find (form, label), editor, text, &error);
  g_assert_no_error (error);
}

static void
test_the_subject_is_the_one_part_or_net_selected (void)
{
  g_autoptr (Editor) editor = open_circuit ();

  g_assert_cmpint (form_subject (editor).kind, ==, SUBJECT_DOCUMENT);
  editor_select_net (editor, 0);
  g_assert_cmpint (form_subject (editor).kind, ==, SUBJECT_NET);
  editor_select (editor, (Pick){ PICK_PART, U1 }, SELECT_ADD);
  g_assert_cmpint (form_subject (editor).kind, ==, SUBJECT_PART);
  g_assert_cmpint (form_subject (editor).index, ==, U1);
  editor_select (editor, (Pick){ PICK_PART, R1 }, SELECT_ADD);
  g_assert_cmpint (form_subject (editor).kind, ==, SUBJECT_OTHER);
}

static void
test_a_value_is_one_step_and_a_refusal_is_none (void)
{
  g_autoptr (Editor) editor = open_circuit ();
  g_autoptr (Form) form = form_of_part (editor, R1);
  g_autoptr (GError) error = NULL;

  g_assert_false (setting_apply (find (form, "value"), editor, "10 nF", &error));
  g_assert_error (error, PLATTER_ERROR, ERROR_BAD_VALUE);
  g_assert_false (editor_can_undo (editor));
  set (editor, "value", " 2,2 kΩ ");
  assert_shown (editor, "value", "2,2 kΩ");
  editor_undo (editor);
  g_assert_false (editor_can_undo (editor));
  g_assert_cmpstr (doc_part_param (editor_document (editor)->parts->pdata[R1], "value"), ==, "4k7");
}

static void
test_empty_text_restores_the_default (void)
{
  g_autoptr (Editor) editor = open_circuit ();
  g_autoptr (Form) form = form_of_part (editor, SW);

  set (editor, "level", "");
  g_assert_null (doc_part_param (editor_document (editor)->parts->pdata[SW], "level"));
  assert_shown (editor, "level", "0");
  g_assert_cmpstr (find (form, "level")->limits, ==, "Default: 0");
}

static void
test_a_setting_follows_its_part_through_other_edits (void)
{
  g_autoptr (Editor) editor = open_circuit ();
  g_autoptr (Form) chip = form_of_part (editor, U1), resistor = form_of_part (editor, R1);
  g_autoptr (GError) error = NULL;

  g_assert_true (editor_delete (editor, NULL));
  g_assert_true (setting_apply (find (chip, "Name"), editor, "CRC", NULL));
  g_assert_cmpstr (document_find_part (editor_document (editor), "CRC")->type, ==, "hdc1100-04");
  g_assert_false (setting_apply (find (resistor, "Name"), editor, "R9", &error));
  assert_failed (error, ERROR_UNKNOWN_NAME, "“R1” is no longer on the sheet");
}

static double
first_delay (const Editor *editor)
{
  g_autoptr (Form) form = form_new (editor);
  const Fact *fact = &g_array_index (form->facts, Fact, 0);
  double seconds = 0;

  g_assert_cmpint (fact->kind, ==, FACT_DELAY);
  g_assert_true (quantity_parse (fact->detail, UNIT_SECOND, &seconds, NULL));
  return seconds;
}

static void
test_delays_are_those_of_the_corner_in_force (void)
{
  g_autoptr (Editor) editor = open_circuit ();

  set (editor, "Timing corner", "max");
  editor_select (editor, (Pick){ PICK_PART, U1 }, SELECT_ONLY);
  assert_shown (editor, "Timing corner", "Schematic’s (max)");

  double longest = first_delay (editor);
  set (editor, "Timing corner", "min");
  g_assert_cmpfloat (first_delay (editor), <, longest);
  set (editor, "Timing corner", "Schematic’s (max)");
  g_assert_cmpfloat (first_delay (editor), ==, longest);
}

static void
test_a_faulty_part_shows_its_fault_and_the_value_as_written (void)
{
  g_autoptr (Editor) editor = open_circuit ();
  g_autoptr (Form) capture = form_of_part (editor, IN), toggle = form_of_part (editor, SW);
  g_autofree char *choices = g_strjoinv (" ", find (toggle, "level")->choices);

  assert_contains (capture->faults, "absent.vcd");
  g_assert_cmpstr (find (toggle, "level")->text, ==, "maybe");
  g_assert_cmpstr (choices, ==, "0 1 maybe");
  set (editor, "level", "1");

  g_autoptr (Form) mended = form_new (editor);
  g_assert_cmpstr (mended->faults, ==, "");
  g_assert_true (form_same_settings (toggle, mended));
  g_assert_false (form_same_settings (toggle, capture));
}

static void
test_a_net_has_its_name_and_pins (void)
{
  g_autoptr (Editor) editor = open_circuit ();

  editor_select_net (editor, 0);
  g_autoptr (Form) form = form_new (editor);
  g_assert_cmpstr (find (form, "Name")->text, ==, "<b>&µ");
  g_assert_cmpuint (form->facts->len, ==, 2);
  g_assert_cmpstr (g_array_index (form->facts, Fact, 1).name, ==, "U1.DOCE");
  set (editor, "Name", "enable");
  g_assert_nonnull (document_find_net (editor_document (editor), "enable"));
}

static void
test_a_notes_title_and_text_are_set_apart (void)
{
  g_autoptr (Editor) editor = open_circuit ();

  g_assert_true (editor_add_note (editor, (GridPoint){ -50, -50 }, "Old", "Words", NULL));
  editor_select (editor, (Pick){ PICK_NOTE, 0 }, SELECT_ONLY);
  set (editor, "Title", "New");
  assert_shown (editor, "Text", "Words");
  set (editor, "Text", "One\nTwo");
  assert_shown (editor, "Title", "New");
  assert_shown (editor, "Text", "One\nTwo");
}

static void
test_every_type_takes_back_what_its_form_shows (void)
{
  for (const PartType *const *type = part_types; *type != NULL; type++) {
    g_autoptr (Document) document = document_new ("test", ".");
    document_add_part (document, "X1", (*type)->id);
    g_autoptr (Editor) editor = editor_new (document, NULL, NULL, NULL);
    g_autoptr (Form) form = form_of_part (editor, 0);
    size_t n_usual = 0;

    for (size_t i = 0; i < (*type)->n_params; i++)
      n_usual += !(*type)->params[i].is_rare;
    g_assert_cmpuint (form->settings->len, ==, 1 + n_usual + ((*type)->n_timings > 0));
    for (guint i = 0; i < form->settings->len && *form->faults == '\0'; i++) {
      const Setting *setting = form->settings->pdata[i];
      set (editor, setting->label, setting->text);
      assert_shown (editor, setting->label, setting->text);
    }
  }
}

static void
test_a_rare_parameter_is_listed_once_it_is_given (void)
{
  g_autoptr (Editor) editor = editing_open (
    "{'format': 1, 'parts': [{'id': 'IN', 'type': 'capture', 'params': {'glitch': '5ns'}}], 'nets': []}");
  g_autoptr (Form) form = form_of_part (editor, 0);

  assert_shown (editor, "glitch", "5ns");
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("form", test_the_subject_is_the_one_part_or_net_selected);
  ADD_TEST ("form", test_a_value_is_one_step_and_a_refusal_is_none);
  ADD_TEST ("form", test_empty_text_restores_the_default);
  ADD_TEST ("form", test_a_setting_follows_its_part_through_other_edits);
  ADD_TEST ("form", test_delays_are_those_of_the_corner_in_force);
  ADD_TEST ("form", test_a_faulty_part_shows_its_fault_and_the_value_as_written);
  ADD_TEST ("form", test_a_net_has_its_name_and_pins);
  ADD_TEST ("form", test_a_notes_title_and_text_are_set_apart);
  ADD_TEST ("form", test_every_type_takes_back_what_its_form_shows);
  ADD_TEST ("form", test_a_rare_parameter_is_listed_once_it_is_given);
  return g_test_run ();
}
