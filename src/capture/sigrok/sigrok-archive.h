/* Checks a sigrok session before libsigrok sees it: libsigrok passes over damaged and missing chunks without a
 * word, and trusts the metadata. */
#pragma once

#include "capture/import.h"

/* What the archive holds, and so what libsigrok must deliver. */
typedef struct {
  guint64 rate;
  size_t unit_size; /* 0 without logic */
  guint64 logic_samples;
  size_t n_analog;
  guint64 *analog_samples;
  guint64 most_samples;
} SigrokArchive;

SigrokArchive *sigrok_archive_check (Import *import, const char *path, GError **error);
void sigrok_archive_free (SigrokArchive *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SigrokArchive, sigrok_archive_free)
