/* Reading and writing users' files, and the data files that are compiled in. */
#pragma once

#include "base/error.h"

#include <gio/gio.h>
#include <stdio.h>

/* Opens for reading; refuses a missing file, a folder and an empty file. The errors name the file. */
FILE *files_open (const char *path, GError **error);

/* The same, for readers that jump about. A pipe is first copied to a temporary file. */
FILE *files_open_seekable (const char *path, GError **error);
guint64 files_size (FILE *stream);

/* A whole file of at most `limit` bytes. */
GBytes *files_read (const char *path, size_t limit, GError **error);

/* Writes a file's content to the stream. Write errors need no checking: files_replace() finds them. */
typedef bool (*FileWriter) (FILE *stream, const void *data, GError **error);

/* Writes aside and renames, so that a failure leaves the old file whole. */
bool files_replace (const char *path, FileWriter writer, const void *data, GError **error);
bool files_replace_text (const char *path, const char *text, GError **error);
bool files_replace_bytes (const char *path, GBytes *bytes, GError **error);

typedef struct {
  const char *path;
  FileWriter writer;
  const void *data;
} FileContent;

/* For files that belong together: none is replaced until all have been written. */
bool files_replace_all (const FileContent *files, size_t count, GError **error);

/* Refuses a missing folder, a folder and a read-only place, so that long work is not wasted. */
bool files_check_writable (const char *path, GError **error);

/* Refuses an output that is the same file as the input. */
bool files_check_distinct (const char *output, const char *input, GError **error);

/* The file that `path` means when it is written in a file in `folder`, which may be NULL. */
char *files_resolve (const char *path, const char *folder);

/* How a file in `folder` should refer to `path`: relatively, unless they share nothing but the root. */
char *files_relative (const char *path, const char *folder);

/* data/FOLDER/NAME, or NULL. */
GBytes *files_shipped (const char *folder, const char *name);

/* The names in data/FOLDER that end in `suffix`, without it, sorted. */
GStrv files_list_shipped (const char *folder, const char *suffix);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)
