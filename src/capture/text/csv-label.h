/* The words of a table: units, and the labels above its columns. */
#pragma once

#include "signal/quantity.h"

#include <stdio.h>

/* Marks a table that we wrote, whose other labels are nothing but names. */
#define CSV_OWN_TIME_LABEL "time_ps"

typedef struct {
  Unit unit;
  int exponent; /* -3 for mV */
} CsvUnit;

/* Takes “ms”, “(µs)”, “Volt”, “mV DC” and “MSa/s”. */
bool csv_unit_parse (const char *text, CsvUnit *unit);

/* Also takes what stands for no unit in a row of them, such as “logic”. */
bool csv_is_unit_word (const char *text);

/* How surely a label is that of the times. */
typedef enum { TIME_UNLIKELY, TIME_PERHAPS, TIME_BY_NAME, TIME_WITH_UNIT } TimeRank;

typedef struct {
  char *name; /* without the unit; may be empty */
  CsvUnit unit;
  TimeRank time_rank;
  bool names_samples; /* as “Sample” does */
  bool may_count;     /* as “Index” may, which is also a drive's signal */
  bool is_hex;
} CsvLabel;

void csv_label_parse (CsvLabel *self, const char *text);
void csv_label_clear (CsvLabel *self);

/* A spreadsheet would work out a name such as +12V or =A1, so an apostrophe goes before it. */
const char *csv_label_unescape (const char *text);

/* With ordinary spaces and brackets for those that an editor or a keyboard put in. */
char *csv_label_plain (const char *text);

/* Only the letters, in lower case. */
char *csv_label_key (const char *text);

/* As one quoted field, which a spreadsheet takes as text. */
void csv_label_write (FILE *stream, const char *name);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (CsvLabel, csv_label_clear)
