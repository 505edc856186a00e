/* Unsaved work, kept apart from the user's files so that it outlives a crash. data/manual/files.md has the format.
 *
 * A draft has one owner at a time. The system ends the ownership when the owner's process ends, however it ends. */
#pragma once

#include "schematic/document.h"

typedef struct StoredDraft StoredDraft;

/* Where the work came from. */
typedef struct {
  char *title;
  char *file;     /* the schematic's own file, or NULL if it has none yet */
  char *checksum; /* of that file when it was last opened or saved, or NULL */
} DraftOrigin;

typedef struct {
  char *path;
  gint64 time; /* of the last write, in seconds since 1970 */
  DraftOrigin origin;
} DraftEntry;

/* In the user's state folder. */
char *stored_draft_folder (void);

/* Nothing is on disk until the first write. */
StoredDraft *stored_draft_new (void);

/* Takes over a draft that was left behind. */
StoredDraft *stored_draft_claim (const char *path, GError **error);

/* Gives up the ownership, and leaves the draft on disk. */
void stored_draft_free (StoredDraft *self);

/* Removes it from the disk, and frees it. */
void stored_draft_discard (StoredDraft *self);

/* A failure leaves the last write whole. */
bool stored_draft_write (StoredDraft *self, const Document *document, const DraftOrigin *origin, GError **error);

/* Fills in `origin`, which must be empty and which the caller clears. */
Document *stored_draft_read (const char *path, DraftOrigin *origin, GError **error);

/* A DraftEntry for each draft that has no owner, the newest first. One that cannot be read has its file's name for
 * a title. */
GPtrArray *stored_draft_list_abandoned (void);

/* The SHA-256 of a file in hexadecimal, or NULL if it cannot be read. */
char *stored_draft_checksum (const char *path);

void draft_origin_clear (DraftOrigin *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (StoredDraft, stored_draft_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (DraftOrigin, draft_origin_clear)
