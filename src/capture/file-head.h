/* The start of a file, by which its kind is told. */
#pragma once

#include <glib.h>
#include <stdio.h>

enum { FILE_HEAD_SIZE = 1 << 16 };

typedef struct {
  guint8 *bytes; /* a NUL follows them */
  size_t length;
  char *text;       /* the same without a byte order mark, and UTF-16 made UTF-8; NULL if it is binary */
  const char *path; /* for an archive, whose list of contents is at its end */
} FileHead;

/* Leaves the stream at its start. `path` is borrowed. */
void file_head_read (FileHead *self, FILE *stream, const char *path);
void file_head_clear (FileHead *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (FileHead, file_head_clear)
