/* What the editor's files share. */
#pragma once

#include "schematic/edit/draft.h"
#include "schematic/edit/editor.h"
#include "schematic/edit/web.h"

struct Editor {
  Document *document;
  Document *laid_out; /* with the layout stored; NULL if the document has it all */
  Sheet *sheet;
  CaptureCache *captures;

  GArray *steps; /* Step */
  guint n_done;
  guint64 n_revisions;

  GArray *selection;    /* Pick */
  GHashTable *selected; /* the same, to look up */

  EditorListener listener;
  void *listener_data;
};

/* A selection in terms that outlast a sheet. */
typedef struct {
  GHashTable *parts; /* ids */
  RoutePlan wiring;
  GArray *buses; /* guint: their entries in the document */
  GArray *notes; /* guint */
} Marks;

Marks marks_new (void);
void marks_clear (Marks *self);

/* The selection, as it will lie after the motion. */
Marks editor_mark_selection (const Editor *self, Placement motion);

/* Does not tell the listener. */
void editor_select_marks (Editor *self, const Marks *marks);

/* Adds a wire or a label, moved. */
void plan_add_pick (RoutePlan *plan, const Sheet *sheet, Pick pick, Placement motion);

void editor_notify (const Editor *self, EditorChanges changes);

Draft *editor_begin (const Editor *self);

/* Makes the draft a step of the history, and selects the marks. With NULL, the selection follows the motion. */
bool editor_commit (Editor *self, Draft *draft, const Marks *marks, GError **error);

/* Takes out of the draft what is selected, or else what is not. */
void editor_remove_from_draft (const Editor *self, Draft *draft, bool selected);

/* Write the new place of something on the sheet into the document that the sheet shows. */
void document_move_part (Document *document, const Sheet *sheet, int part, Placement motion);
void document_move_bus (Document *document, const Bus *bus, Placement motion);
void document_move_note (Document *document, const Sheet *sheet, int note, Placement motion);

/* Fails if the area would pass the edge of the sheet. */
bool check_on_sheet (Area area, GError **error);

/* Gives the name without surrounding space, or NULL if it cannot be one. */
char *tidy_name (const char *text, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Marks, marks_clear)
