/* Polynomials over GF(2), of any degree. */
#pragma once

#include <glib.h>

typedef struct {
  int degree;      /* -1 for zero */
  guint64 words[]; /* the lowest terms first */
} Gf2;

/* The sum of two byte strings, highest term first, less its factors of x. Free it with g_free(). */
Gf2 *gf2_new_difference (const guint8 *a, const guint8 *b, size_t length);

Gf2 *gf2_gcd (const Gf2 *a, const Gf2 *b);

/* guint64s: the divisors of this degree, up to 64, without their top term. The polynomial must be odd, and the
 * time doubles with each degree that it has beyond theirs. */
GArray *gf2_divisors (const Gf2 *self, int degree);
