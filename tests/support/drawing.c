#include "support/drawing.h"

#include "schematic/document-file.h"
#include "schematic/resolve.h"
#include "support/support.h"

typedef enum { PIECE_PIN, PIECE_WIRE, PIECE_LABEL } PieceKind;

/* Anything that conducts. */
typedef struct {
  PieceKind kind;
  Segment segment;
  int net;
  const char *name;
  guint joined_to;
} Piece;

/* Anything that takes room. */
typedef struct {
  Area area;
  const char *name;
  bool is_text;
  const Symbol *inside; /* the box that it is meant to lie in, or that it is */
} Blot;

Document *
drawing_parse (const char *single_quoted)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = json_bytes (single_quoted);
  g_autofree char *folder = scratch_path ("");
  Document *document = document_parse (bytes, "test.platter", folder, &error);

  g_assert_no_error (error);
  return document;
}

Sheet *
drawing_of (const Document *document)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Netlist) netlist = document_resolve (document, NULL, NULL, &error);
  g_assert_no_error (error);

  Sheet *sheet = sheet_new (document, netlist, &error);
  g_assert_no_error (error);
  return sheet;
}

static void
add_piece (GArray *pieces, PieceKind kind, Segment segment, int net, const char *name)
{
  Piece piece = { kind, segment, net, name, pieces->len };

  g_array_append_val (pieces, piece);
}

static GArray *
list_pieces (const Sheet *sheet)
{
  GArray *pieces = g_array_new (false, false, sizeof (Piece));

  for (const Symbol *symbol = sheet->symbols; symbol < sheet->symbols + sheet->n_symbols; symbol++)
    for (const SymbolPin *pin = symbol->pins; pin < symbol->pins + symbol->config->n_pins; pin++)
      if (pin->drawn)
        add_piece (pieces, PIECE_PIN, (Segment){ pin->tip, pin->tip }, pin->net, symbol->config->id);

  for (const Route *route = sheet->routes; route < sheet->routes + sheet->n_routes; route++) {
    for (guint i = 0; i < route->wires->len; i++)
      add_piece (pieces, PIECE_WIRE, g_array_index (route->wires, Segment, i), route->net, route->name);
    for (guint i = 0; i < route->labels->len; i++) {
      GridPoint at = g_array_index (route->labels, NetLabel, i).at;
      add_piece (pieces, PIECE_LABEL, (Segment){ at, at }, route->net, route->name);
    }
  }
  return pieces;
}

static bool
ends_on (Segment a, Segment b)
{
  return area_meets (area_at (a.from), segment_area (b)) || area_meets (area_at (a.to), segment_area (b));
}

static bool
look_joined (const Piece *a, const Piece *b)
{
  return ends_on (a->segment, b->segment) || ends_on (b->segment, a->segment)
         || (a->kind == PIECE_LABEL && b->kind == PIECE_LABEL && strcmp (a->name, b->name) == 0);
}

static guint
root_of (const Piece *pieces, guint index)
{
  while (pieces[index].joined_to != index)
    index = pieces[index].joined_to;
  return index;
}

static void
find_false_joints (Piece *pieces, guint count, GString *out)
{
  for (guint i = 0; i < count; i++)
    for (guint j = 0; j < i; j++)
      if (look_joined (&pieces[i], &pieces[j])) {
        pieces[root_of (pieces, i)].joined_to = root_of (pieces, j);
        if (pieces[i].net != pieces[j].net || pieces[i].net < 0)
          g_string_append_printf (out, "%s touches %s\n", pieces[i].name, pieces[j].name);
      }

  for (guint i = 0; i < count; i++)
    for (guint j = 0; j < i; j++)
      if (pieces[i].net >= 0 && pieces[i].net == pieces[j].net && root_of (pieces, i) != root_of (pieces, j))
        g_string_append_printf (out, "%s is parted from %s\n", pieces[i].name, pieces[j].name);
}

char *
drawing_find_lies (const Sheet *sheet)
{
  g_autoptr (GArray) array = list_pieces (sheet);
  Piece *pieces = (Piece *) array->data;
  GString *out = g_string_new (NULL);

  find_false_joints (pieces, array->len, out);
  for (const Symbol *symbol = sheet->symbols; symbol < sheet->symbols + sheet->n_symbols; symbol++)
    for (guint i = 0; i < array->len; i++)
      if (area_meets (segment_area (pieces[i].segment), symbol->body))
        g_string_append_printf (out, "%s goes through %s\n", pieces[i].name, symbol->config->id);
  return g_string_free (out, false);
}

static void
add_blot (GArray *blots, Area area, const char *name, bool is_text, const Symbol *inside)
{
  Blot blot = { area, name, is_text, inside };

  g_array_append_val (blots, blot);
}

static void
add_letterings (GArray *blots, const GArray *letterings, const Symbol *symbol)
{
  for (guint i = 0; i < letterings->len; i++) {
    const Lettering *lettering = &g_array_index (letterings, Lettering, i);
    add_blot (blots, lettering->area, lettering->text, true, lettering->style == LETTERING_PIN ? symbol : NULL);
  }
}

static void
add_wires (GArray *blots, const GArray *wires, const char *name)
{
  for (guint i = 0; i < wires->len; i++)
    add_blot (blots, segment_area (g_array_index (wires, Segment, i)), name, false, NULL);
}

static GArray *
list_blots (const Sheet *sheet)
{
  GArray *blots = g_array_new (false, false, sizeof (Blot));

  for (const Symbol *symbol = sheet->symbols; symbol < sheet->symbols + sheet->n_symbols; symbol++) {
    add_blot (blots, symbol->body, symbol->config->id, false, symbol);
    add_letterings (blots, symbol->letterings, symbol);
    for (const SymbolPin *pin = symbol->pins; pin < symbol->pins + symbol->config->n_pins; pin++)
      if (pin->drawn)
        add_blot (blots, symbol_pin_lead (pin), symbol->config->id, false, NULL);
  }
  for (const Route *route = sheet->routes; route < sheet->routes + sheet->n_routes; route++) {
    add_wires (blots, route->wires, route->name);
    for (guint i = 0; i < route->labels->len; i++)
      add_blot (blots, g_array_index (route->labels, NetLabel, i).area, route->name, true, NULL);
  }
  for (guint i = 0; i < sheet->buses->len; i++)
    add_wires (blots, g_array_index (sheet->buses, Bus, i).wires, "a bus");
  for (guint i = 0; i < sheet->notes->len; i++)
    add_letterings (blots, g_array_index (sheet->notes, Note, i).letterings, NULL);
  return blots;
}

char *
drawing_find_overlaps (const Sheet *sheet)
{
  g_autoptr (GArray) array = list_blots (sheet);
  const Blot *blots = (const Blot *) array->data;
  GString *out = g_string_new (NULL);

  for (const Blot *a = blots; a < blots + array->len; a++)
    for (const Blot *b = blots; b < a; b++) {
      bool name_in_its_box = a->inside != NULL && a->inside == b->inside && a->is_text != b->is_text;
      if ((a->is_text || b->is_text) && !name_in_its_box && area_meets (a->area, b->area))
        g_string_append_printf (out, "%s overlaps %s at %.0f, %.0f\n", a->name, b->name, a->area.left, a->area.top);
    }
  return g_string_free (out, false);
}

char *
drawing_find_redrawn (const Sheet *sheet)
{
  GString *out = g_string_new (NULL);

  for (const Route *route = sheet->routes; route < sheet->routes + sheet->n_routes; route++)
    if (route->pins->len > 0 && !route->as_stored)
      g_string_append_printf (out, "%s\n", route->name);
  return g_string_free (out, false);
}
