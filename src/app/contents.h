/* Everything that opening a schematic, a capture or an example yields. Loading is slow, so it is for a worker. */
#pragma once

#include "lab/read.h"
#include "lab/run.h"
#include "schematic/drawing/sheet.h"

typedef enum { SOURCE_FILE, SOURCE_EXAMPLE, SOURCE_SAMPLE } SourceKind;

/* Reference counted, and not changed once loaded. */
typedef struct {
  char *title;
  char *path; /* of the user's file; NULL for what ships with the program */
  CaptureCache *captures;
  ReadPlan *plan;     /* NULL for a schematic */
  Document *document; /* this and the sheet are NULL for a capture that no board can read */
  Sheet *sheet;
  Recording *channels; /* of such a capture, and otherwise NULL */
  JsonNode *view;      /* may be NULL */
} Contents;

/* `name` is a path, or the name of an example or a sample. */
Contents *contents_load (SourceKind kind, const char *name, GCancellable *cancellable, GError **error);
Contents *contents_ref (Contents *self);
void contents_unref (Contents *self);

/* A run of the document that records everything. */
Run *contents_new_run (const Contents *self, GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Contents, contents_unref)
