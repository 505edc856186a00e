/* What a cell of a table holds, in any locale's spelling. */
#pragma once

#include "capture/text/csv-label.h"
#include "signal/level.h"

typedef enum {
  CELL_BLANK,
  CELL_NUMBER,
  CELL_LEVEL,   /* a word for one, such as x or TRUE */
  CELL_BITS,    /* such as 0x1F */
  CELL_STAMP,   /* a time of day, with or without an ISO date */
  CELL_MISSING, /* such as NaN, ∞ or #N/A */
  CELL_TEXT,
} CellKind;

/* What is known of a table's decimal mark, which settles whether 1,234 is a thousand times 1.234. */
typedef enum { MARK_POINT = 1, MARK_COMMA = 2, MARK_POINT_IF_NONE = 4 } Marks;

/* Reaches further than a SimTime, for dates. */
typedef struct {
  gint64 seconds, ps;
} Instant;

typedef struct {
  CellKind kind;
  bool is_negative, has_mark, is_ambiguous;
  bool is_level;  /* also a number that is 0 or 1 */
  bool is_scaled; /* it has its own unit or prefix, which is already in the exponent */
  Level level;
  Unit unit;
  Marks proves; /* the decimal mark, where this cell leaves no doubt of it */
  int exponent; /* of ten; for bits, how many there are */
  guint64 digits;
  Instant stamp;
} CsvCell;

/* `text` is UTF-8 with no space around it. */
void csv_cell_parse (CsvCell *self, const char *text, Marks marks);

/* For a column whose label says that it is hexadecimal. */
void csv_cell_parse_hex (CsvCell *self, const char *text);

CellKind csv_cell_kind (const char *text);

/* `exponent` is that of the column's unit, for a number that has none. */
double csv_cell_value (const CsvCell *self, int exponent);
Instant csv_cell_instant (const CsvCell *self, int exponent);

/* TIME_NEVER, or its negative, where that is longer than the longest time. */
SimTime instant_since (Instant instant, Instant origin);
