/* Streams a text file of any size through a buffer, without its byte order mark and with UTF-16 made UTF-8. */
#pragma once

#include "capture/import.h"

enum { TEXT_LONGEST_LINE = 1 << 20 };

/* The part of the whole job's progress that one pass over the file makes. */
typedef struct {
  double from, to;
} ProgressSpan;

typedef struct {
  char *next, *end; /* what is unread. A NUL follows it, so that scans need no other check. */
  bool at_end;

  const Import *import;
  FILE *stream;
  ProgressSpan span;
  char *buffer;
  GIConv from_utf16; /* NULL for other text */
  char *raw;         /* UTF-16 that is not yet converted */
  size_t raw_length;
} TextSource;

/* Starts at the start of the stream, which is borrowed. */
bool text_source_open (TextSource *self, const Import *import, FILE *stream, ProgressSpan span, GError **error);
void text_source_clear (TextSource *self);

/* Moves what is unread, which must be within the longest line, to the front and adds a block after it. */
bool text_source_refill (TextSource *self, GError **error);

bool text_fail_long_line (GError **error);
bool text_fail_binary (GError **error);

/* Puts the line before an error that is already set, unless the job was cancelled, and gives false. */
bool text_fail_in_line (guint64 line, GError **error);

/* `format` has one %s, for the line. */
void text_warn_of_line (Import *import, const char *format, guint64 line);
void text_warn_no_line_end (Import *import, guint64 line);
