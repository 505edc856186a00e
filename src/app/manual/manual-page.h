/* A page of the manual: its Markdown, as a flat list of blocks with Pango markup. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum { BLOCK_HEADING, BLOCK_TEXT, BLOCK_CODE, BLOCK_TABLE, BLOCK_PICTURE } ManualBlockKind;

typedef struct {
  char *target, *text;
} ManualLink;

typedef struct {
  ManualBlockKind kind;
  guint level;      /* of a heading; otherwise how deep it lies in lists */
  char *bullet;     /* of a list item's first block; otherwise NULL */
  char *name;       /* a heading's anchor, or a picture's file */
  GString *text;    /* without markup */
  GPtrArray *cells; /* GStrings of markup: a table's row by row, and otherwise one */
  guint n_columns;
  GArray *links; /* ManualLink */
} ManualBlock;

typedef struct {
  char *name;        /* such as "editor.md" */
  GPtrArray *blocks; /* ManualBlock; the first is the title */
} ManualPage;

ManualPage *manual_page_parse (const char *name, const char *markdown);
void manual_page_free (ManualPage *self);

const char *manual_page_title (const ManualPage *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ManualPage, manual_page_free)
