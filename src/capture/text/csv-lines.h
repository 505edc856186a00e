/* Streams a table as lines of UTF-8, and splits them into cells. */
#pragma once

#include "capture/text/text-source.h"

typedef struct {
  TextSource text;
  guint64 number;      /* of the last line, from 1 */
  guint64 n_line_ends; /* passed so far */
  bool is_unended;     /* the last line has no line end */
  char *converted;
} CsvLines;

/* Gives NULL after the last line. The line may be changed, and is valid until the next is read. A line end within
 * quotes becomes a space, and a line that is not UTF-8 is read as Windows-1252. */
bool csv_lines_next (CsvLines *self, char **line, GError **error);
void csv_lines_clear (CsvLines *self);

/* Splits in place, taking off quotes and surrounding space. A space as `separator` stands for any run of spaces
 * and tabs, and NUL for none. */
void csv_split (char *line, char separator, GPtrArray *cells);

/* The number of cells up to the last that is not blank. */
guint csv_width (const GPtrArray *cells);

/* Blank past the end of the row. */
static inline const char *
csv_text_at (const GPtrArray *cells, guint column)
{
  return cells != NULL && column < cells->len ? cells->pdata[column] : "";
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CsvLines, csv_lines_clear)
