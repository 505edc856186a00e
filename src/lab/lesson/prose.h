/* A lesson's text: plain words, *a new term*, and {a number|what ties it to the run}. */
#pragma once

#include "lab/lesson/lesson.h"

typedef enum { SPAN_PLAIN, SPAN_TERM, SPAN_TIED, SPAN_BROKEN } SpanKind;

typedef struct {
  SpanKind kind;
  char *text;
  char *tie; /* NULL unless it is tied */
  int line;  /* how many line ends come before it */
} Span;

GArray *prose_parse (const char *text);

/* As the student reads it, on one line. */
char *prose_plain (const char *text);

/* The part of such a line that the student reads, or NULL. */
char *prose_of_line (LineKind kind, const char *text);

/* What follows a check's or a choice's words and their “|”, or NULL. */
const char *prose_after_label (const char *text);

/* The first word in plain text that is a number, or NULL. A bit's value and a lesson's number do not count. */
char *prose_find_number (const char *text, int *line);
