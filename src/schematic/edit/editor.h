/* A document that is being edited, with its drawing, its selection and its history. It has no GTK in it, and
 * belongs to one thread at a time.
 *
 * Each edit is one step of the history. An edit that gives false has changed nothing, and its error tells the user
 * why. After every edit the sheet shows exactly the document's nets. */
#pragma once

#include "schematic/drawing/sheet.h"

typedef struct Editor Editor;

typedef enum { PICK_NOTHING, PICK_PART, PICK_PIN, PICK_WIRE, PICK_LABEL, PICK_BUS, PICK_NOTE } PickKind;

/* Something on the present sheet. An edit makes a new sheet, and so outdates every Pick but the selection's. */
typedef struct {
  PickKind kind;
  int owner; /* the index of the part, net, bus or note */
  int piece; /* of the part's pin, the net's wire or label, or the bus's wire */
} Pick;

typedef enum { SELECT_ONLY, SELECT_ADD, SELECT_TOGGLE } SelectMode;

typedef enum {
  EDITOR_SELECTION_CHANGED = 1 << 0,
  EDITOR_DOCUMENT_CHANGED = 1 << 1, /* there is a new document and a new sheet */
  EDITOR_CIRCUIT_CHANGED = 1 << 2,  /* and a run would now differ */
} EditorChanges;

typedef void (*EditorListener) (EditorChanges changes, void *data);

/* Takes a copy, and loads its captures, so it can take a while. A document with faults in it opens all the same:
 * they are in the sheet's netlist. Fails only on a drawing key that cannot be read. */
Editor *editor_new (const Document *document, CaptureCache *captures, GCancellable *cancellable, GError **error);
void editor_free (Editor *self);
void editor_set_listener (Editor *self, EditorListener listener, void *data);

/* Both are valid until the next edit. */
const Document *editor_document (const Editor *self);
const Sheet *editor_sheet (const Editor *self);

/* Names a state of the document: undo brings an earlier number back. */
guint64 editor_revision (const Editor *self);

/* History. Undo restores the exact document. */

bool editor_can_undo (const Editor *self);
bool editor_can_redo (const Editor *self);
void editor_undo (Editor *self);
void editor_redo (Editor *self);

/* Makes one step of the two edits that were just made. */
void editor_join_steps (Editor *self);

/* Selection. Selecting a pin selects its part. */

Pick editor_pick (const Editor *self, double x, double y, double reach);
const GArray *editor_selection (const Editor *self); /* Pick */
bool editor_is_selected (const Editor *self, Pick pick);
void editor_select (Editor *self, Pick pick, SelectMode mode);
void editor_select_area (Editor *self, Area area, SelectMode mode);
void editor_select_net (Editor *self, int net);
void editor_select_all (Editor *self);
Area editor_selection_bounds (const Editor *self);

/* Adding. A fragment is a small document: one part, a block, or what was copied. */

/* Moves the fragment's origin to `placement.at`, gives its parts and nets names that are free, and selects it.
 * Supplies keep their names. A pin that lands on a pin or on a wire's end is joined to it. */
bool editor_place (Editor *self, const Document *fragment, Placement placement, GError **error);

/* The fragment as editor_place() would turn it, with its origin at 0, 0: to show under the pointer. */
Sheet *editor_draw_fragment (const Editor *self, const Document *fragment, Placement placement, GError **error);

/* The selection as a fragment around its middle, or NULL if there is nothing to copy. Its text is a schematic file,
 * with absolute paths, so that it can be pasted in any window. */
Document *editor_copy (const Editor *self);
bool editor_duplicate (Editor *self, GError **error);

/* Wiring. */

/* A path for a new wire, as GridPoints from corner to corner, that keeps off symbols and other nets; NULL if there
 * is none. From a pin that is wired already, it runs along that wire to the best place for a branch. Fast
 * enough to follow the pointer. */
GArray *editor_find_path (const Editor *self, GridPoint from, GridPoint to);

/* Each end joins the pin or wire that it lies on, and may also be loose. */
bool editor_add_wire (Editor *self, const GArray *corners, GError **error);
bool editor_add_bus (Editor *self, const GArray *corners, GError **error);

/* Names the net at a pin's tip or on a wire, and joins it to any other of that name. GND, VCC and +12V are
 * supplies. */
bool editor_add_label (Editor *self, GridPoint at, const char *name, GError **error);

/* Changing the selection. None of the first three joins or parts nets: wires follow, or the edit is refused. */

bool editor_move (Editor *self, int right, int down, GError **error);
bool editor_rotate (Editor *self, int quarter_turns, GError **error);
bool editor_mirror (Editor *self, GError **error);

/* Deleting a wire or a label parts its net wherever nothing else joins the pieces. */
bool editor_delete (Editor *self, GError **error);

/* Properties. Checks, sliders, sweeps and waveform rows follow a new name. */

bool editor_rename_part (Editor *self, int part, const char *id, GError **error);
bool editor_rename_net (Editor *self, int net, const char *name, GError **error);

/* NULL restores the default. Refuses a value that the part cannot take, and one that would remove a wired pin. */
bool editor_set_param (Editor *self, int part, const char *name, const char *text, GError **error);

/* The same for several in one step. The first is the one that the edit is about. */
bool editor_set_params (Editor *self, int part, const ParamText *params, size_t n_params, GError **error);

/* A Corner, or -1 for the document's; `part` is -1 for the document itself. */
bool editor_set_corner (Editor *self, int part, int corner, GError **error);

typedef enum { PROPERTY_TITLE, PROPERTY_DESCRIPTION, PROPERTY_DURATION } DocumentProperty;

/* Empty text removes it. */
bool editor_set_property (Editor *self, DocumentProperty property, const char *text, GError **error);

/* A key of the document that no run reads, such as "sliders". NULL takes it away. */
bool editor_set_key (Editor *self, const char *key, JsonNode *value, GError **error);

/* The waveform view, which is the document's "view" key; NULL for none. */

JsonNode *editor_view (const Editor *self);

/* As an edit, which leaves the sheet and the selection alone. An empty view is none. */
void editor_set_view (Editor *self, JsonNode *view);

/* Not as an edit, for what the user has only looked at: the revision stays, and the listener hears nothing. It
 * outlasts undoing any step but one that changed the view. */
void editor_amend_view (Editor *self, JsonNode *view);

/* Notes. The title may be empty. */

bool editor_add_note (Editor *self, GridPoint at, const char *title, const char *text, GError **error);
bool editor_set_note (Editor *self, int note, const char *title, const char *text, GError **error);
void editor_get_note (const Editor *self, int note, char **title, char **text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Editor, editor_free)
