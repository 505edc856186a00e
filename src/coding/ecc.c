#include "coding/ecc.h"

#include <math.h>
#include <stdbool.h>

#define WORST_MISCORRECTION 2e-5

/* The spans that controllers with these checks are rated for, and the bits that one lost or moved pulse spoils. */
enum { USUAL_SPAN = 11, WIDE_CHECK = 56, WIDE_SPAN = 22, SLIGHT_SPAN = 3, SLIGHT_SPAN_WIDE = 5 };

/* `place` counts bits from the field's end to the pattern's lowest, which is set. */
typedef struct {
  guint64 pattern;
  size_t place;
} Burst;

int
ecc_span (const Crc *crc, size_t length)
{
  /* There are 2^(span - 1) bursts at each place. */
  double span = floor (log2 (WORST_MISCORRECTION / (8 * (double) length)) + crc->width + 1);

  return crc->polynomial & 1 ? (int) CLAMP (span, 0, crc->width >= WIDE_CHECK ? WIDE_SPAN : USUAL_SPAN) : 0;
}

static guint64
divide_by_x (const Crc *crc, guint64 remainder)
{
  return remainder & 1 ? (remainder ^ crc->polynomial) >> 1 | G_GUINT64_CONSTANT (1) << (crc->width - 1)
                       : remainder >> 1;
}

/* Gives how many bursts explain the errors, whose remainder is `errors`. */
static int
trap_bursts (const Crc *crc, guint64 errors, size_t n_bits, int span, Burst *found)
{
  int count = 0;

  for (size_t place = 0; place < n_bits; place++, errors = divide_by_x (crc, errors))
    if (errors & 1 && errors >> span == 0 && place + g_bit_storage (errors) <= n_bits) {
      *found = (Burst){ errors, place };
      count++;
    }
  return count;
}

/* A Fire code takes a few per cent of all pairs of flaws for one burst, and any code takes some. */
static bool
two_flaws_explain (const Crc *crc, guint64 errors, size_t n_bits, Burst burst)
{
  size_t n_patterns = (size_t) 1 << ((crc->width > 32 ? SLIGHT_SPAN_WIDE : SLIGHT_SPAN) - 1);
  g_autofree guint64 *remainders = g_new (guint64, n_bits * n_patterns);
  g_autoptr (GHashTable) known = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (size_t i = 0; i < n_bits * n_patterns; i++) {
    remainders[i] = i < n_patterns ? 2 * i + 1 : crc_shift_bit (crc, remainders[i - n_patterns], 0);
    g_hash_table_add (known, &remainders[i]);
  }
  for (size_t i = 0; i < n_bits * n_patterns; i++) {
    size_t place = i / n_patterns;
    /* Two flaws at the burst's own place are the burst itself. */
    bool is_elsewhere = place + SLIGHT_SPAN_WIDE < burst.place
                        || place > burst.place + g_bit_storage (burst.pattern) + SLIGHT_SPAN_WIDE;
    guint64 rest = errors ^ remainders[i];
    if (is_elsewhere && g_hash_table_contains (known, &rest))
      return true;
  }
  return false;
}

int
ecc_correct (const Crc *crc, guint8 *bytes, size_t length, size_t sound)
{
  int span = ecc_span (crc, length);
  guint64 errors = span > 0 ? crc_compute (crc, bytes, length) : 0;
  size_t n_bits = (length - sound) * 8;
  Burst burst = { 0 };

  /* The register holds the errors times x to the power of its width. */
  for (int i = 0; i < crc->width; i++)
    errors = divide_by_x (crc, errors);
  if (errors == 0 || trap_bursts (crc, errors, n_bits, span, &burst) != 1
      || two_flaws_explain (crc, errors, n_bits, burst))
    return 0;
  for (int bit = 0; bit < span; bit++)
    if (burst.pattern >> bit & 1)
      bytes[length - 1 - (burst.place + (size_t) bit) / 8] ^= (guint8) (1 << (burst.place + (size_t) bit) % 8);
  return __builtin_popcountll (burst.pattern);
}
