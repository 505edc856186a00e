/* Finds the table in a file's first lines: its separator, its labels and where its values start. */
#pragma once

#include "capture/text/csv-lines.h"

typedef struct {
  guint64 number;
  char *text;
  char *split;      /* holds the cells */
  GPtrArray *cells; /* by the head's separator */
} CsvHeadLine;

typedef struct {
  GArray *lines; /* CsvHeadLine */
  size_t n_bytes;

  /* What csv_head_find_table() finds. */
  char separator;
  guint first;              /* index of the first line of values, or the number of lines if there are none */
  GPtrArray *names, *units; /* the cells of those rows, or NULL */
  GPtrArray *model;         /* without a label for the times: a row whose values show which columns are the table */
} CsvHead;

CsvHead *csv_head_new (void);
void csv_head_free (CsvHead *self);

/* Passes over a blank line. False once the head has enough. */
bool csv_head_add_line (CsvHead *self, const char *text, guint64 number);

/* `is_comma_decimal` keeps a lone column of numbers such as 1,5 whole. */
bool csv_head_find_table (CsvHead *self, bool is_comma_decimal);

static inline CsvHeadLine *
csv_head_line (const CsvHead *self, guint index)
{
  return &g_array_index (self->lines, CsvHeadLine, index);
}

bool csv_is_comment (const char *line, char separator);

/* Whether the text is a number, a level, bits or a time. */
bool csv_is_value (const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (CsvHead, csv_head_free)
