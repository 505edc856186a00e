/* The part reference, written as Markdown from the parts' own tables. */
#pragma once

#include "schematic/catalog.h"

/* A picture named with this and a type's id is that type's symbol. */
#define MANUAL_SYMBOL_PREFIX "symbol:"

char *manual_part_page_name (const PartType *type);
char *manual_part_markdown (const PartType *type);

/* Tables of links to every type's page. */
char *manual_parts_list_markdown (const GPtrArray *catalog);
