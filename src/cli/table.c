#include "cli/table.h"

#include <stdbool.h>

enum { PARAGRAPH_WIDTH = 100 };

struct Table {
  guint n_columns;
  GPtrArray *cells;
};

static char *
printable (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *shown = g_string_new (NULL);

  for (const char *c = valid; *c != '\0'; c = g_utf8_next_char (c))
    g_string_append_unichar (shown, g_unichar_iscntrl (g_utf8_get_char (c)) ? ' ' : g_utf8_get_char (c));
  return g_string_free (shown, FALSE);
}

Table *
table_new (const char *first_heading, ...)
{
  Table *self = g_new (Table, 1);
  va_list headings;

  self->cells = g_ptr_array_new_with_free_func (g_free);
  va_start (headings, first_heading);
  for (const char *heading = first_heading; heading != NULL; heading = va_arg (headings, const char *))
    g_ptr_array_add (self->cells, g_strdup (heading));
  va_end (headings);
  self->n_columns = self->cells->len;
  return self;
}

Table *
table_new_wide (guint n_columns)
{
  Table *self = table_new (NULL, NULL);

  self->n_columns = n_columns;
  return self;
}

void
table_take (Table *self, char *text)
{
  g_ptr_array_add (self->cells, printable (text));
  g_free (text);
}

void
table_add (Table *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  table_take (self, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

static void
print_rows (const Table *self)
{
  g_autofree glong *widths = g_new0 (glong, self->n_columns);
  g_autoptr (GString) line = g_string_new (NULL);

  for (guint i = 0; i < self->cells->len; i++)
    widths[i % self->n_columns] = MAX (widths[i % self->n_columns], g_utf8_strlen (self->cells->pdata[i], -1));
  putchar ('\n');
  for (guint i = 0; i < self->cells->len; i++) {
    const char *cell = self->cells->pdata[i];
    g_string_append_printf (line, "%s%*s", cell, (int) (widths[i % self->n_columns] - g_utf8_strlen (cell, -1) + 2),
                            "");
    if ((i + 1) % self->n_columns == 0) {
      puts (g_strchomp (line->str));
      g_string_truncate (line, 0);
    }
  }
}

void
table_print (Table *self)
{
  if (self->cells->len > self->n_columns)
    print_rows (self);
  g_ptr_array_unref (self->cells);
  g_free (self);
}

void
print_line (FILE *stream, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_autofree char *shown = printable (text);
  fprintf (stream, "%s\n", shown);
}

void
print_warnings (const GPtrArray *warnings)
{
  for (guint i = 0; i < warnings->len; i++)
    print_line (stderr, "%s", (const char *) warnings->pdata[i]);
}

void
print_paragraph (const char *text)
{
  g_autofree char *shown = printable (text);
  g_auto (GStrv) words = g_strsplit (shown, " ", -1);
  glong column = PARAGRAPH_WIDTH;

  for (char **word = words; *word != NULL; word++) {
    glong width = g_utf8_strlen (*word, -1);
    bool wraps = column + 1 + width > PARAGRAPH_WIDTH;
    printf ("%c%s", wraps ? '\n' : ' ', *word);
    column = wraps ? width : column + 1 + width;
  }
  putchar ('\n');
}
