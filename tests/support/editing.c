#include "support/editing.h"

#include "base/files.h"
#include "base/json-file.h"
#include "schematic/catalog.h"
#include "schematic/document-file.h"
#include "support/drawing.h"
#include "support/support.h"

static Editor *
open_document (const Document *document)
{
  g_autoptr (GError) error = NULL;
  Editor *editor = editor_new (document, NULL, NULL, &error);

  g_assert_no_error (error);
  return editor;
}

Editor *
editing_open (const char *single_quoted)
{
  g_autoptr (Document) document = drawing_parse (single_quoted);

  return open_document (document);
}

Editor *
editing_open_example (const char *name)
{
  g_autofree char *file = g_strconcat (name, ".platter", NULL);
  g_autoptr (GBytes) bytes = files_shipped ("examples", file);
  g_autoptr (Document) document = document_parse (bytes, name, ".", NULL);

  return open_document (document);
}

Editor *
editing_open_empty (void)
{
  return editing_open ("{'format': 1, 'parts': []}");
}

int
editing_part (const Editor *editor, const char *id)
{
  const Document *document = editor_document (editor);
  guint index = 0;

  g_assert_true (g_ptr_array_find (document->parts, document_find_part (document, id), &index));
  return (int) index;
}

int
editing_net (const Editor *editor, const char *name)
{
  const Document *document = editor_document (editor);
  guint index = 0;

  g_assert_true (g_ptr_array_find (document->nets, document_find_net (document, name), &index));
  return (int) index;
}

GridPoint
editing_point (const Editor *editor, const char *place)
{
  g_auto (GStrv) halves = g_strsplit_set (place, ".,", 2);

  if (strchr (place, ',') != NULL)
    return (GridPoint){ (int) g_ascii_strtoll (halves[0], NULL, 10), (int) g_ascii_strtoll (halves[1], NULL, 10) };

  const Symbol *symbol = &editor_sheet (editor)->symbols[editing_part (editor, halves[0])];
  int pin = part_config_find_pin (symbol->config, halves[1], NULL);
  g_assert_cmpint (pin, >=, 0);
  return symbol->pins[pin].tip;
}

void
editing_select (Editor *editor, const char *things)
{
  g_auto (GStrv) names = g_strsplit (things, " ", -1);

  editor_select (editor, (Pick){ PICK_NOTHING }, SELECT_ONLY);
  for (char **name = names; *name != NULL; name++) {
    const char *comma = strchr (*name, ',');
    Pick pick = comma != NULL
                  ? editor_pick (editor, g_ascii_strtod (*name, NULL), g_ascii_strtod (comma + 1, NULL), 0.2)
                  : (Pick){ PICK_PART, editing_part (editor, *name) };

    g_assert_cmpint (pick.kind, !=, PICK_NOTHING);
    editor_select (editor, pick, SELECT_ADD);
  }
}

bool
editing_try_place (Editor *editor, const char *id, int x, int y, GError **error)
{
  g_autoptr (GPtrArray) catalog = catalog_new ();

  return editor_place (editor, catalog_find (catalog, id)->fragment, (Placement){ { x, y } }, error);
}

void
editing_place (Editor *editor, const char *id, int x, int y)
{
  assert_edited (editing_try_place (editor, id, x, y, &error));
}

bool
editing_try_wire (Editor *editor, const char *from, const char *to, GError **error)
{
  g_autoptr (GArray) path = editor_find_path (editor, editing_point (editor, from), editing_point (editor, to));

  if (path == NULL)
    g_error ("There is no path from %s to %s", from, to);
  return editor_add_wire (editor, path, error);
}

void
editing_wire (Editor *editor, const char *from, const char *to)
{
  assert_edited (editing_try_wire (editor, from, to, &error));
}

GArray *
editing_corners (const Editor *editor, const char *places)
{
  g_auto (GStrv) names = g_strsplit (places, " ", -1);
  GArray *corners = g_array_new (false, false, sizeof (GridPoint));

  for (char **name = names; *name != NULL; name++) {
    GridPoint corner = editing_point (editor, *name);
    g_array_append_val (corners, corner);
  }
  return corners;
}

char *
editing_describe_nets (const Editor *editor)
{
  const GPtrArray *nets = editor_document (editor)->nets;
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < nets->len; i++) {
    const DocNet *net = nets->pdata[i];

    g_string_append_printf (out, "%s%s:", i > 0 ? "; " : "", net->name);
    for (guint j = 0; j < net->pins->len; j++)
      g_string_append_printf (out, " %s", (const char *) net->pins->pdata[j]);
  }
  return g_string_free (out, false);
}

char *
editing_describe_route (const Editor *editor, const char *net)
{
  const DocNet *found = editor_document (editor)->nets->pdata[editing_net (editor, net)];
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), found->other);
  GString *out = g_string_new (NULL);

  json_file_append (out, node);
  return g_strdelimit (g_string_free (out, false), "\"", '\'');
}

void
editing_assert_sound (const Editor *editor)
{
  const Document *document = editor_document (editor);
  g_autofree char *text = document_to_text (document);
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (Document) loaded = document_parse (bytes, "saved", document->folder, NULL);
  g_autoptr (Editor) reopened = open_document (loaded);

  assert_finds_nothing (drawing_find_lies, editor_sheet (editor));
  if (editor_can_undo (editor)) {
    g_assert_true (sheet_is_as_stored (editor_sheet (reopened)));
    sheet_store (editor_sheet (reopened), loaded);
  }
  g_autofree char *again = document_to_text (loaded);
  g_assert_cmpstr (again, ==, text);
}
