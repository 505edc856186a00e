/* What must hold after any sequence of edits. The thorough mode (-m thorough) tries many more. */
#include "schematic/catalog.h"
#include "schematic/document-file.h"
#include "support/drawing.h"
#include "support/editing.h"
#include "support/support.h"

typedef struct {
  Editor *editor;
  GRand *rand;
  GPtrArray *catalog;
} Monkey;

static int
roll (Monkey *self, guint count)
{
  return g_rand_int_range (self->rand, 0, (int) count);
}

static int
roll_around (Monkey *self, int reach)
{
  return g_rand_int_range (self->rand, -reach, reach + 1);
}

static const char *
any_name (Monkey *self)
{
  static const char *const names[] = { "GND", "vcc", "+12V", "clk", "N2", "<b>&µ", "R1", "D0", "a.b", " " };

  return names[roll (self, G_N_ELEMENTS (names))];
}

/* Mostly a pin's tip or a point on a wire, since that is where edits are hard. */
static GridPoint
any_point (Monkey *self)
{
  const Sheet *sheet = editor_sheet (self->editor);
  GridPoint at = { roll_around (self, 12), roll_around (self, 8) };
  const Route *route = sheet->n_routes > 0 ? &sheet->routes[roll (self, sheet->n_routes)] : NULL;
  const Symbol *symbol = sheet->n_symbols > 0 ? &sheet->symbols[roll (self, sheet->n_symbols)] : NULL;
  int choice = roll (self, 6);

  if (choice < 2 && route != NULL && route->wires->len > 0) {
    Segment wire = g_array_index (route->wires, Segment, roll (self, route->wires->len));
    return point_step (wire.from, segment_heading (wire), roll (self, (guint) segment_length (wire) + 1));
  }
  if (symbol == NULL || symbol->config->n_pins == 0)
    return at;

  const SymbolPin *pin = &symbol->pins[roll (self, (guint) symbol->config->n_pins)];
  return choice < 5 && pin->drawn ? pin->tip
                                  : (GridPoint){ symbol->placement.at.x + at.x, symbol->placement.at.y + at.y };
}

static void
select_something (Monkey *self)
{
  const Sheet *sheet = editor_sheet (self->editor);
  GridPoint at = any_point (self);
  int choice = roll (self, 8);

  if (choice < 3 && sheet->n_symbols > 0)
    editor_select (self->editor, (Pick){ PICK_PART, roll (self, sheet->n_symbols) },
                   choice == 0 ? SELECT_ADD : SELECT_ONLY);
  else if (choice == 3 && sheet->buses->len > 0)
    editor_select (self->editor, (Pick){ PICK_BUS, roll (self, sheet->buses->len) }, SELECT_ONLY);
  else if (choice < 6)
    editor_select (
      self->editor,
      editor_pick (self->editor, at.x + roll_around (self, 1) * 0.6, at.y + roll_around (self, 1) * 0.6, 0.7),
      SELECT_ONLY);
  else
    editor_select_area (self->editor, area_grow (area_at (at), roll (self, 8)), SELECT_ONLY);
}

static Placement
any_placement (Monkey *self)
{
  GridPoint at = any_point (self);

  return (Placement){ point_step (at, roll (self, N_HEADINGS), 2 * roll (self, 5)), roll (self, 4),
                      roll (self, 4) == 0 };
}

static bool
place_something (Monkey *self, GError **error)
{
  static const char *const ids[] = { "resistor", "capacitor",  "xor",     "not",       "dff",
                                     "clock",    "delay-line", "capture", "hdc1100-04" };

  return editor_place (self->editor, catalog_find (self->catalog, ids[roll (self, G_N_ELEMENTS (ids))])->fragment,
                       any_placement (self), error);
}

static bool
wire_by_path (Monkey *self, GError **error)
{
  GridPoint from = any_point (self);
  g_autoptr (GArray) path = editor_find_path (self->editor, from, any_point (self));
  bool done = path == NULL || editor_add_wire (self->editor, path, error);

  /* A path that was offered must be one that can be taken. */
  if (!done)
    assert_contains ((*error)->message, "supplies");
  return done;
}

static bool
draw_freehand (Monkey *self, GError **error)
{
  g_autoptr (GArray) corners = g_array_new (false, false, sizeof (GridPoint));
  GridPoint at = any_point (self);

  for (int left = 2 + roll (self, 4); left > 0; left--) {
    g_array_append_val (corners, at);
    at = point_step (at, roll (self, N_HEADINGS), roll (self, 7));
  }
  return (roll (self, 4) == 0 ? editor_add_bus : editor_add_wire) (self->editor, corners, error);
}

static bool
label_something (Monkey *self, GError **error)
{
  GridPoint at = any_point (self);

  return editor_add_label (self->editor, at, any_name (self), error);
}

/* Names and pins together, since a move may change neither. */
static bool
shift_something (Monkey *self, GError **error)
{
  g_autofree char *before = editing_describe_nets (self->editor);
  int choice = roll (self, 5), right = roll_around (self, 6), down = roll_around (self, 4);

  select_something (self);
  bool done = choice == 0   ? editor_rotate (self->editor, right, error)
              : choice == 1 ? editor_mirror (self->editor, error)
                            : editor_move (self->editor, right, down, error);
  g_autofree char *after = editing_describe_nets (self->editor);
  g_assert_cmpstr (after, ==, before);
  return done;
}

static bool
delete_something (Monkey *self, GError **error)
{
  select_something (self);
  bool done = editor_delete (self->editor, error);
  g_assert_no_error (*error);
  return done;
}

static bool
copy_something (Monkey *self, GError **error)
{
  select_something (self);
  if (roll (self, 2) == 0)
    return editor_duplicate (self->editor, error);

  g_autoptr (Document) fragment = editor_copy (self->editor);
  return fragment == NULL || editor_place (self->editor, fragment, any_placement (self), error);
}

static bool
change_something (Monkey *self, GError **error)
{
  static const char *const taps[] = { "5ns", "5ns 9ns 14ns", "1ns 2ns 3ns 4ns 5ns 6ns 7ns 8ns", NULL };
  const Sheet *sheet = editor_sheet (self->editor);
  const char *name = any_name (self);
  int choice = roll (self, 6), part = sheet->n_symbols > 0 ? roll (self, sheet->n_symbols) : -1;

  if (choice == 0 && sheet->n_routes > 0)
    return editor_rename_net (self->editor, roll (self, sheet->n_routes), name, error);
  if (choice == 1 && part >= 0)
    return editor_rename_part (self->editor, part, name, error);
  if (choice == 2)
    return editor_add_note (self->editor, any_point (self), "", name, error);
  for (guint i = 0; choice < 5 && i < sheet->n_symbols; i++)
    if (g_str_equal (sheet->symbols[i].config->type->id, "delay-line"))
      return editor_set_param (self->editor, (int) i, "taps", taps[roll (self, G_N_ELEMENTS (taps))], error);
  return editor_set_corner (self->editor, part, roll (self, 4) - 1, error);
}

static bool (*const edits[]) (Monkey *self, GError **error) = {
  place_something, place_something,  wire_by_path,    wire_by_path,     wire_by_path,
  draw_freehand,   label_something,  shift_something, shift_something,  shift_something,
  shift_something, delete_something, copy_something,  change_something,
};

static void
assert_text (const Editor *editor, const char *expected)
{
  g_autofree char *text = document_to_text (editor_document (editor));

  g_assert_cmpstr (text, ==, expected);
}

/* `texts` has the file after each step of the history. */
static void
edit_once (Monkey *self, GPtrArray *texts)
{
  g_autoptr (GError) error = NULL;
  guint64 revision = editor_revision (self->editor);
  const char *before = texts->pdata[texts->len - 1];
  bool done = edits[roll (self, G_N_ELEMENTS (edits))](self, &error);

  g_assert_true (done == (error == NULL));
  if (!done)
    g_test_message ("%s", error->message);
  if (editor_revision (self->editor) == revision) {
    assert_text (self->editor, before);
    return;
  }
  g_assert_true (done);
  g_ptr_array_add (texts, document_to_text (editor_document (self->editor)));
  g_assert_cmpstr (texts->pdata[texts->len - 1], !=, before);
  editing_assert_sound (self->editor);
}

static void
edit_at_random (Editor *editor, guint seed, int n_edits)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (seed);
  g_autoptr (GPtrArray) catalog = catalog_new ();
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  Monkey monkey = { editor, rand, catalog };

  g_test_message ("seed %u", seed);
  g_ptr_array_add (texts, document_to_text (editor_document (editor)));
  for (int i = 0; i < n_edits; i++)
    edit_once (&monkey, texts);
  g_assert_cmpuint (texts->len, >, n_edits / 8);

  for (guint i = texts->len - 1; i-- > 0;) {
    editor_undo (editor);
    assert_text (editor, texts->pdata[i]);
  }
  g_assert_false (editor_can_undo (editor));
  for (guint i = 1; i < texts->len; i++) {
    editor_redo (editor);
    assert_text (editor, texts->pdata[i]);
  }
  g_assert_false (editor_can_redo (editor));
}

static guint
count_seeds (guint usual)
{
  return g_test_thorough () ? 40 * usual : usual;
}

static void
test_from_an_empty_sheet (void)
{
  for (guint seed = 1; seed <= count_seeds (3); seed++) {
    g_autoptr (Editor) editor = editing_open_empty ();
    edit_at_random (editor, seed, 110);
  }
}

static void
test_from_the_examples (void)
{
  static const char *const names[] = { "read-board", "round-trip", "write-precomp" };

  for (guint seed = 0; seed < count_seeds (G_N_ELEMENTS (names)); seed++) {
    g_autoptr (Editor) editor = editing_open_example (names[seed % G_N_ELEMENTS (names)]);
    edit_at_random (editor, seed, 24);
  }
}

static void
test_from_a_faulty_file_without_positions (void)
{
  for (guint seed = 1; seed <= count_seeds (1); seed++) {
    g_autoptr (Editor) editor = editing_open (
      "{'format': 1, 'future': [1.5, {'a': null}], 'notes': 'Unplaced', 'buses': ['wide'], 'parts': ["
      "{'id': 'G1', 'type': 'xor', 'colour': 'red'}, {'id': 'X', 'type': 'z80'}, {'id': 'U1', 'type': "
      "'hdc1100-04'},"
      "{'id': 'IN', 'type': 'capture', 'params': {'file': 'lost.vcd'}}, {'id': 'R1', 'type': 'resistor'}], 'nets': "
      "["
      "{'name': 'a', 'pins': ['IN.clock', 'G1.A', 'X.CLK', 'G1.nought', 'Q9.1'], 'class': 2},"
      "{'name': 'b', 'pins': ['G1.Y', 'X.D0', 'U1.SHFCLK']}, {'name': 'VCC', 'pins': ['U1.VCC', 'R1.1']},"
      "{'name': 'unused', 'pins': []}]}");
    edit_at_random (editor, seed, 80);
  }
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("edit-random", test_from_an_empty_sheet);
  ADD_TEST ("edit-random", test_from_the_examples);
  ADD_TEST ("edit-random", test_from_a_faulty_file_without_positions);
  return g_test_run ();
}
