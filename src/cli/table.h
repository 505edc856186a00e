/* Text for a terminal. Control characters in users' names are shown as spaces, never passed on. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct Table Table;

/* The headings end with NULL. */
Table *table_new (const char *first_heading, ...) G_GNUC_NULL_TERMINATED;

/* With no headings yet: the first row that is added gives them. */
Table *table_new_wide (guint n_columns);

/* Cells fill the rows in turn. table_take() frees its text. */
void table_add (Table *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
void table_take (Table *self, char *text);

/* Prints nothing if there are no rows. Frees the table. */
void table_print (Table *self);

void print_line (FILE *stream, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Sentences, to standard error. */
void print_warnings (const GPtrArray *warnings);

/* Wraps a paragraph, after an empty line. */
void print_paragraph (const char *text);
