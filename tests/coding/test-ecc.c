#include "coding/ecc.h"
#include "support/support.h"

enum { LEAD = 2, PAYLOAD = 512, MOST_BYTES = LEAD + PAYLOAD + 8 };

static const Crc western = { 32, 0x140a0445, 0xffffffff }, fire = { 32, 0x00a00805, 0xffffffff },
                 wide = { 48, 0x181814503011, 0 }, widest = { 56, 0x140a0445000101, 0xffffffffffffff };

static size_t
make_field (const Crc *crc, GRand *random, guint8 *bytes)
{
  size_t length = LEAD + PAYLOAD;

  for (size_t i = 0; i < length; i++)
    bytes[i] = (guint8) g_rand_int (random);

  guint64 check = crc_compute (crc, bytes, length);
  for (int shift = crc->width - 8; shift >= 0; shift -= 8)
    bytes[length++] = (guint8) (check >> shift);
  return length;
}

/* Both ends of the burst are wrong. Gives how many bits are. */
static int
spoil (guint8 *bytes, size_t length, int span, GRand *random)
{
  int first = g_rand_int_range (random, LEAD * 8, (int) length * 8 - span + 1), count = 0;

  for (int bit = first; bit < first + span; bit++)
    if (bit == first || bit == first + span - 1 || g_rand_boolean (random)) {
      bytes[bit / 8] ^= (guint8) (0x80 >> bit % 8);
      count++;
    }
  return count;
}

static void
test_the_span_follows_the_checks_width (void)
{
  g_assert_cmpint (ecc_span (&CRC_CCITT, 134), ==, 0);
  g_assert_cmpint (ecc_span (&western, 518), ==, 5);
  g_assert_cmpint (ecc_span (&western, 1030), ==, 4);
  g_assert_cmpint (ecc_span (&wide, 520), ==, 11);
  g_assert_cmpint (ecc_span (&widest, 521), ==, 22);
}

static void
test_a_burst_within_the_span_is_mended (void)
{
  const Crc *codes[] = { &western, &wide, &widest };
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  guint8 whole[MOST_BYTES], bytes[MOST_BYTES];

  for (size_t i = 0; i < G_N_ELEMENTS (codes); i++) {
    size_t length = make_field (codes[i], random, whole);
    memcpy (bytes, whole, length);
    g_assert_cmpint (ecc_correct (codes[i], bytes, length, LEAD), ==, 0);
    for (int span = 1; span <= ecc_span (codes[i], length); span++) {
      int n_wrong = spoil (bytes, length, span, random);
      g_assert_cmpint (ecc_correct (codes[i], bytes, length, LEAD), ==, n_wrong);
      g_assert_cmpmem (bytes, length, whole, length);
    }
  }
}

static void
test_worse_damage_is_never_mended_wrongly (void)
{
  const Crc *codes[] = { &western, &fire };
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  guint8 whole[MOST_BYTES], bytes[MOST_BYTES];

  for (int trial = 0; trial < 1200; trial++) {
    const Crc *crc = codes[trial % 2];
    size_t length = make_field (crc, random, whole);
    memcpy (bytes, whole, length);
    for (int n_flaws = g_rand_int_range (random, 2, 5); n_flaws > 0; n_flaws--)
      spoil (bytes, length, g_rand_int_range (random, 1, 4), random);
    if (ecc_correct (crc, bytes, length, LEAD) > 0)
      g_assert_cmpmem (bytes, length, whole, length);
  }
}

static void
test_bytes_known_to_be_sound_are_not_blamed (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  guint8 bytes[MOST_BYTES];
  size_t length = make_field (&western, random, bytes);

  bytes[LEAD - 1] ^= 1;
  g_assert_cmpint (ecc_correct (&western, bytes, length, LEAD), ==, 0);
  g_assert_cmpint (ecc_correct (&western, bytes, length, 0), ==, 1);
}

int
main (int argc, char **argv)
{
  test_init (&argc, &argv);
  ADD_TEST ("ecc", test_the_span_follows_the_checks_width);
  ADD_TEST ("ecc", test_a_burst_within_the_span_is_mended);
  ADD_TEST ("ecc", test_worse_damage_is_never_mended_wrongly);
  ADD_TEST ("ecc", test_bytes_known_to_be_sound_are_not_blamed);
  return g_test_run ();
}
