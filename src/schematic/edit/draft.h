/* An edit in the making: a copy of the document, and its drawing as it was. An edit changes the parts and the nets'
 * pins, and says what is to move; draft_settle() then makes the wires agree. */
#pragma once

#include "schematic/drawing/sheet.h"
#include "schematic/edit/naming.h"

typedef struct {
  const Symbol *before;
  bool carried; /* it makes the draft's motion */
} DraftPart;

typedef struct {
  RoutePlan plan;
  RoutePlan dragged; /* the wires and labels of the plan that make the draft's motion */
  bool touched;      /* the plan or the pins have changed */
  bool as_labels;    /* there was no room for its wires, so each pin gets a label */
  bool gone;
  int heir; /* the net that it has become a part of, or -1 */
} DraftNet;

typedef struct {
  const Sheet *sheet; /* before the edit */
  Document *document;
  GArray *parts; /* DraftPart, in step with the document's */
  GArray *nets;  /* DraftNet, likewise; until it is settled, the sheet's nets keep their indexes */
  Placement motion;
  guint n_buses; /* that must be drawn */
  NamePool *net_names;
} Draft;

/* What a wire would join at a point. Each index is -1 for none. */
typedef struct {
  int net;
  int part, pin; /* a pin that is on no net */
  bool bus;
  bool blocked; /* by a symbol, or because two things cross there */
} Contact;

/* `sheet` is the document's, and must outlive the draft. */
Draft *draft_new (const Document *document, const Sheet *sheet);
void draft_free (Draft *self);

DocPart *draft_doc_part (const Draft *self, int part);
DocNet *draft_doc_net (const Draft *self, int net);
DraftNet *draft_touch_net (Draft *self, int net);

/* These give -1 for none. */
int draft_find_net (const Draft *self, const char *name);

/* With a free name like this one, which may be NULL. */
int draft_add_net (Draft *self, const char *like);
void draft_rename_net (Draft *self, int net, const char *name);

/* Makes one net of `*net`, which may be -1, and the other. Refuses two supplies. */
bool draft_join_nets (Draft *self, int *net, int other, GError **error);

/* Puts a pin that is on no net on `*net`, which is made if it is -1. */
bool draft_join_pin (Draft *self, int *net, int part, int pin, GError **error);

Contact sheet_contact_at (const Sheet *sheet, GridPoint at);

/* The nets that the contact's has been joined to since are followed. */
bool draft_join_contact (Draft *self, int *net, Contact contact, GError **error);

/* Writes the drawing into the document, and gives its sheet. Fails if there is no room for the change. */
Sheet *draft_settle (Draft *self, CaptureCache *captures, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Draft, draft_free)
