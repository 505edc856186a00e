/* Hands out each name once. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct UniqueNames UniqueNames;

UniqueNames *unique_names_new (void);
void unique_names_free (UniqueNames *self);

/* False if the name is taken. Claim every real name before making any, so that a made one displaces none. */
bool unique_names_claim (UniqueNames *self, const char *name);

/* Claims the first free one of NAME, NAME_2, NAME_3 and so on. It belongs to `self`. */
const char *unique_names_make (UniqueNames *self, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (UniqueNames, unique_names_free)
