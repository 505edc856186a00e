#include "coding/gf2.h"

#include <stdbool.h>

/* A spare word takes what a shift carries out. */
static size_t
size_for (int degree)
{
  return sizeof (Gf2) + (size_t) (degree / 64 + 2) * sizeof (guint64);
}

static bool
term (const Gf2 *self, int power)
{
  return self->words[power / 64] >> power % 64 & 1;
}

static void
settle_degree (Gf2 *self)
{
  while (self->degree >= 0 && !term (self, self->degree))
    self->degree--;
}

Gf2 *
gf2_new_difference (const guint8 *a, const guint8 *b, size_t length)
{
  Gf2 *self = g_malloc0 (size_for ((int) length * 8));
  int power = 0;

  for (size_t i = length; i-- > 0;)
    for (int bit = 0; bit < 8; bit++) {
      guint64 differs = (a[i] ^ b[i]) >> bit & 1;
      self->words[power / 64] |= differs << power % 64;
      power += power > 0 || differs;
    }
  self->degree = power - 1;
  settle_degree (self);
  return self;
}

static void
reduce (Gf2 *self, const Gf2 *divisor)
{
  int n_words = divisor->degree / 64 + 1;

  while (self->degree >= divisor->degree) {
    int shift = (self->degree - divisor->degree) % 64;
    guint64 *to = self->words + (self->degree - divisor->degree) / 64, carry = 0;

    for (int i = 0; i < n_words; i++) {
      guint64 word = divisor->words[i];
      to[i] ^= word << shift | carry;
      carry = word >> 1 >> (63 - shift);
    }
    to[n_words] ^= carry;
    settle_degree (self);
  }
}

Gf2 *
gf2_gcd (const Gf2 *a, const Gf2 *b)
{
  Gf2 *kept = g_memdup2 (a, size_for (a->degree)), *rest = g_memdup2 (b, size_for (b->degree));

  while (rest->degree >= 0) {
    Gf2 *divisor = rest;
    reduce (kept, divisor);
    rest = kept;
    kept = divisor;
  }
  g_free (rest);
  return kept;
}

/* The quotient keeps its lowest 64 terms. */
static bool
divide_exactly (const Gf2 *self, guint64 divisor, int divisor_degree, guint64 *quotient)
{
  guint64 rest = 0, result = 0;

  for (int power = self->degree; power >= 0; power--) {
    rest = rest << 1 | term (self, power);
    guint64 fits = rest >> divisor_degree;
    rest ^= divisor & -fits;
    result = result << 1 | fits;
  }
  *quotient = result;
  return rest == 0;
}

GArray *
gf2_divisors (const Gf2 *self, int degree)
{
  GArray *divisors = g_array_new (FALSE, FALSE, sizeof (guint64));
  int spare = self->degree - degree;

  for (guint64 cofactor = (guint64) 1 << spare | 1, quotient; cofactor >> spare == 1; cofactor += 2)
    if (divide_exactly (self, cofactor, spare, &quotient))
      g_array_append_vals (divisors, &(guint64){ quotient & G_MAXUINT64 >> (64 - degree) }, 1);
  return divisors;
}
