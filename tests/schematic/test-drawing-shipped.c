/* Every symbol and every schematic that ships must be drawn cleanly. */
#include "base/files.h"
#include "lab/examples.h"
#include "parts/registry.h"
#include "schematic/document-file.h"
#include "support/drawing.h"
#include "support/support.h"

static void
assert_clean (const Sheet *sheet)
{
  assert_finds_nothing (drawing_find_lies, sheet);
  assert_finds_nothing (drawing_find_overlaps, sheet);
}

static Document *
open_shipped (const char *folder, const char *name)
{
  g_autofree char *file = g_strconcat (name, ".platter", NULL);
  g_autoptr (GBytes) bytes = files_shipped (folder, file);
  g_autoptr (GError) error = NULL;
  Document *document = document_parse (bytes, name, ".", &error);

  g_test_message ("%s/%s", folder, file);
  g_assert_no_error (error);
  examples_translate (document);
  return document;
}

/* The channels are named by the prefix and a number from 0. */
static char *
write_capture (int n_channels, const char *prefix)
{
  g_autoptr (GString) text = g_string_new ("$timescale 1ns $end\n");

  for (int i = 0; i < n_channels; i++)
    g_string_append_printf (text, "$var wire 1 %c %s%d $end\n", 'A' + i, prefix, i);
  g_string_append (text, "$enddefinitions $end\n#0\n0A\n#100\n1A\n");
  return scratch_file ("a capture with a very long name indeed.vcd", text->str, -1);
}

/* Checks too that no part has lost its place. */
static Sheet *
draw_as_placed (const Document *document)
{
  Sheet *sheet = drawing_of (document);

  for (guint i = 0; i < sheet->n_symbols; i++) {
    JsonArray *at = json_object_get_array_member (((const DocPart *) document->parts->pdata[i])->other, "at");
    g_assert_cmpint (sheet->symbols[i].placement.at.x, ==, json_array_get_int_element (at, 0));
    g_assert_cmpint (sheet->symbols[i].placement.at.y, ==, json_array_get_int_element (at, 1));
  }
  assert_clean (sheet);
  return sheet;
}

static void
test_folder_is_drawn_as_stored (const void *folder)
{
  g_auto (GStrv) names = files_list_shipped (folder, ".platter");

  g_assert_cmpuint (g_strv_length (names), >=, 3);
  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Document) document = open_shipped (folder, *name);
    g_autoptr (Sheet) sheet = draw_as_placed (document);

    assert_finds_nothing (drawing_find_redrawn, sheet);
  }
}

static void
test_examples_without_places_are_laid_out_cleanly (void)
{
  g_auto (GStrv) names = files_list_shipped ("examples", ".platter");

  for (char **name = names; *name != NULL; name++) {
    g_autoptr (Document) document = open_shipped ("examples", *name);

    json_object_remove_member (document->other, "notes");
    json_object_remove_member (document->other, "buses");
    for (guint i = 0; i < document->parts->len; i++)
      g_clear_pointer (&((DocPart *) document->parts->pdata[i])->other, json_object_unref);
    for (guint i = 0; i < document->nets->len; i++)
      g_clear_pointer (&((DocNet *) document->nets->pdata[i])->other, json_object_unref);

    g_autoptr (Sheet) sheet = drawing_of (document);
    assert_clean (sheet);
  }
}

static void
check_board (const char *name, int n_channels, const char *prefix)
{
  g_autofree char *path = write_capture (n_channels, prefix);

  for (int channel = 0; channel < n_channels; channel++) {
    g_autoptr (Document) document = open_shipped ("boards", name);
    DocNet *drive = document_find_net (document, "DRIVE");
    guint index = 0;

    doc_part_set_param (document_find_part (document, "IN"), "file", path);
    g_ptr_array_add (drive->pins, g_strdup_printf ("IN.%s%d", prefix, channel));
    g_ptr_array_find (document->nets, drive, &index);

    g_autoptr (Sheet) sheet = draw_as_placed (document);
    g_autofree char *redrawn = drawing_find_redrawn (sheet);
    g_assert_cmpstr (redrawn, ==, "DRIVE\n");
    assert_between (sheet->routes[index].wires->len, 1, 3);
  }
}

static void
test_boards_take_any_channel_of_any_capture (void)
{
  g_auto (GStrv) names = files_list_shipped ("boards", ".platter");

  g_assert_nonnull (names[0]);
  for (char **name = names; *name != NULL; name++) {
    check_board (*name, 1, "D");
    check_board (*name, 3, "D");
    check_board (*name, 16, "DRIVE_CHANNEL_WITH_A_LONG_NAME_");
  }
}

static void
check_symbol (const PartType *type, const char *capture, int degrees, bool mirrored)
{
  g_autofree char *text = g_strdup_printf (
    "{'format': 1, 'parts': [{'id': 'U1', 'type': '%s', 'at': [0, 0], 'rotate': %d, 'mirror': %s}]}", type->id,
    degrees, mirrored ? "true" : "false");
  g_autoptr (Document) document = drawing_parse (text);

  for (const PartParam *param = type->params; param < type->params + type->n_params; param++)
    if (param->preset == NULL)
      doc_part_set_param (document->parts->pdata[0], param->name, param->kind == PARAM_PATH ? capture : "1");

  g_autoptr (Sheet) sheet = draw_as_placed (document);
  const Symbol *symbol = sheet->symbols;
  g_assert_cmpint (symbol->shape, ==, type->symbol.shape);
  for (size_t i = 0; i < symbol->config->n_pins; i++) {
    PinKind kind = symbol->config->pins[i].kind;
    g_assert_true (symbol->pins[i].drawn == (kind != PIN_SUPPLY && kind != PIN_NC));
  }
}

static void
test_every_symbol_is_clean_any_way_round (void)
{
  g_autofree char *capture = write_capture (3, "D");

  for (const PartType *const *type = part_types; *type != NULL; type++) {
    g_test_message ("%s", (*type)->id);
    for (int way = 0; way < 8; way++)
      check_symbol (*type, capture, way / 2 * 90, way % 2);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  g_test_add_data_func ("/drawing-shipped/examples-are-drawn-as-stored", "examples",
                        test_folder_is_drawn_as_stored);
  g_test_add_data_func ("/drawing-shipped/sweeps-are-drawn-as-stored", "sweeps", test_folder_is_drawn_as_stored);
  g_test_add_func ("/drawing-shipped/examples-without-places-are-laid-out-cleanly",
                   test_examples_without_places_are_laid_out_cleanly);
  g_test_add_func ("/drawing-shipped/boards-take-any-channel-of-any-capture",
                   test_boards_take_any_channel_of_any_capture);
  g_test_add_func ("/drawing-shipped/every-symbol-is-clean-any-way-round",
                   test_every_symbol_is_clean_any_way_round);
  return g_test_run ();
}
