/* Checks a sigrok session, since libsigrok trusts the metadata and passes over damaged and missing chunks without a
 * word. The metadata and the list of chunks are checked before libsigrok sees the file. Each chunk's CRC is checked
 * on what libsigrok delivers, which spares unpacking it twice. */
#pragma once

#include "capture/sigrok/archive.h"

/* The chunks of the logic, or of one analog channel. */
typedef struct {
  guint64 samples;
  GArray *chunks;
  guint n_checked;
  guint64 offset; /* in the next chunk, up to which `crc` goes */
  guint32 crc;
} Strand;

/* What the archive holds, and so what libsigrok must deliver. */
typedef struct {
  zip_t *zip;
  size_t unit_size; /* 0 without logic */
  Strand logic, *analog;
  size_t n_analog;
  guint64 most_samples, size;
} SigrokArchive;

/* Also sets the capture's rate and duration. */
SigrokArchive *sigrok_archive_check (Import *import, GError **error);
void sigrok_archive_free (SigrokArchive *self);

/* Takes the next bytes that libsigrok has delivered. */
bool strand_check (Strand *self, const void *bytes, size_t length, GError **error);

/* Checks the chunks at which the delivery stopped. */
bool sigrok_archive_finish (const SigrokArchive *self, GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SigrokArchive, sigrok_archive_free)
