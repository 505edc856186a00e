/* The zip archives that sigrok and DSView keep their sessions in. */
#pragma once

#include "capture/import.h"

#include <zip.h>

zip_t *archive_open (const char *path, GError **error);
bool archive_has (zip_t *zip, const char *name);

/* From the list of contents, which only reading the entry can confirm. */
bool archive_stat (zip_t *zip, const char *name, zip_stat_t *status, GError **error);

/* Gets an entry piece by piece. False ends the reading, with the error set if that is a failure. */
typedef bool (*ArchiveSink) (void *data, const guint8 *bytes, size_t length, GError **error);

/* Checks the entry's size and CRC. `sink` may be NULL. */
bool archive_read (zip_t *zip, const char *name, ArchiveSink sink, void *data, GCancellable *cancellable,
                   GError **error);

/* Carries an entry's CRC on over more bytes. It starts at 0. */
guint32 archive_crc (guint32 crc, const guint8 *bytes, size_t length);

char *archive_read_text (zip_t *zip, const char *name, GError **error);
GKeyFile *archive_read_settings (zip_t *zip, const char *name, GError **error);

/* Each of these leaves its result alone if the key is absent. A rate of 0 means none. */
bool archive_get_count (GKeyFile *settings, const char *group, const char *key, guint64 *count, GError **error);
bool archive_get_rate (GKeyFile *settings, const char *group, double *rate, GError **error);

/* These set the error and give false. */
bool archive_fail_damaged (const char *name, GError **error);
bool archive_fail_setting (const char *key, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (zip_t, zip_discard)
