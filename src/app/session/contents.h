/* What opening a schematic, a capture, an example or a draft yields, beside the document that is then edited.
 * Loading is slow, so it is for a worker. */
#pragma once

#include "app/session/read-request.h"
#include "lab/lesson/lesson.h"
#include "lab/run.h"
#include "lab/stored-draft.h"

typedef enum {
  SOURCE_FILE,
  SOURCE_EXAMPLE,
  SOURCE_SAMPLE,
  SOURCE_DRAFT,
  SOURCE_TEXT,
  SOURCE_LESSON,
  SOURCE_NEW
} SourceKind;

/* Reference counted. Belongs to one thread at a time, but a retry may read the plan and use the captures. */
typedef struct {
  char *title;
  char *path;         /* of the schematic's own file; NULL until it has one */
  char *checksum;     /* of that file when it was last opened or saved */
  char *capture_path; /* of the user's capture, if that is what was opened */
  StoredDraft *draft; /* of the unsaved work, if there is one */
  CaptureCache *captures;
  ReadRequest *request; /* that gave the plan, or NULL */
  ReadPlan *plan;       /* NULL for a schematic; its board has become the document */
  char *tally_basis;    /* what in that board the plan's capture and layout stand for */
  Recording *channels;  /* of a capture that no board can read, and otherwise NULL */
  JsonNode *view;       /* may be NULL */
  Lesson *lesson;       /* these two are NULL unless it is a lesson's step */
  const LessonStep *step;
} Contents;

/* `name` is a path, or the name of an example or a sample; a new sheet needs none. For SOURCE_TEXT it is a whole
 * schematic, as document_to_text() gives it, whose paths are absolute. `*document` is the caller's, and
 * is NULL for a capture that no board can read. */
Contents *contents_load (SourceKind kind, const char *name, CaptureCache *captures, Document **document,
                         GCancellable *cancellable, GError **error);

/* The same for a capture that is read again. A retry's board has no plan. */
Contents *contents_read (const ReadRequest *request, Document **document, GCancellable *cancellable,
                         GError **error);

/* The same for another step of a lesson. Unless it starts `afresh`, it has the student's settings. */
Contents *contents_load_step (const LessonStep *step, bool afresh, CaptureCache *captures, Document **document,
                              GError **error);
Contents *contents_ref (Contents *self);
void contents_unref (Contents *self);

/* The user's file that this came from, whether a schematic, a lesson or a capture; NULL for none. */
const char *contents_source (const Contents *self);

/* Whether a run of `document` reads the whole of the plan's capture in the plan's layout. */
bool contents_plan_holds (const Contents *self, const Document *document);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Contents, contents_unref)
