/* Free names for parts and nets, and the places that refer to names. */
#pragma once

#include "schematic/document.h"

/* The names that are taken. */
typedef struct NamePool NamePool;

NamePool *name_pool_new_for_parts (const Document *document);
NamePool *name_pool_new_for_nets (const Document *document);
void name_pool_free (NamePool *self);

/* Each gives a new string, and marks it as taken. R7 becomes the first free of R1, R2…; a net keeps its name if it
 * can, and NULL asks for an automatic one. */
char *name_pool_take_id (NamePool *self, const char *like);
char *name_pool_take_net_name (NamePool *self, const char *like);

/* N1, N2 and so on. */
bool net_name_is_automatic (const char *name);

/* Supplies' names ignore letter case. */
bool net_names_match (const char *a, const char *b);

/* What follows "ID." in a pin's or a probe's name; NULL if it is another part's. */
const char *name_within_part (const char *name, const char *id);

/* These change "checks", "view", "sliders" and "sweeps", and the first also the nets' pins. */
void references_rename_part (Document *document, const char *old, const char *id);
void references_rename_net (Document *document, const char *old, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (NamePool, name_pool_free)
