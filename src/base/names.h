/* Comparing names, and helping with mistyped ones. */
#pragma once

#include "base/error.h"

/* Orders U2 before U10. Returns 0 only for equal strings. */
int names_compare (const char *a, const char *b);

/* The same, for sorting an array of strings. */
int names_compare_items (const void *a, const void *b);

/* A sentence for the end of an error: “Did you mean …?”, or the choices when none is near. */
char *names_suggest (const char *typed, const char *const *known, size_t n_known);

/* The start of a long text, on one line and in valid UTF-8, to quote in a message. */
char *names_excerpt (const char *text);

/* Finds `typed` in `choices`, which ends with NULL, ignoring letter case and surrounding space. */
bool names_choose (const char *typed, const char *const *choices, int *index, GError **error);

/* Whether `typed` is `meant` but for letter case and one wrong, missing or extra letter. */
bool names_is_slip (const char *typed, const char *meant);
