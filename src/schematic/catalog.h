/* What the palette offers: every type of part, and blocks, which are chips with their usual parts around them. */
#pragma once

#include "schematic/document.h"

typedef struct {
  char *id; /* a type's id, or "block:NAME" */
  char *title;
  char *summary;     /* one line */
  const char *group; /* its heading, translated */
  Document *fragment;
} CatalogEntry;

/* CatalogEntries, in the order to show them, with each group's together. */
GPtrArray *catalog_new (void);

const CatalogEntry *catalog_find (const GPtrArray *catalog, const char *id);

/* 0 unless each word of the search occurs in the entry; higher for a better match. */
int catalog_entry_match (const CatalogEntry *self, const char *search);

/* Its choices, or its least and greatest values; empty for text. */
char *catalog_describe_range (const PartParam *param);
