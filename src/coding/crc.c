#include "coding/crc.h"

guint64
crc_compute (const Crc *crc, const guint8 *bytes, size_t length)
{
  guint64 remainder = crc->preset;

  for (size_t i = 0; i < length; i++)
    for (int bit = 7; bit >= 0; bit--)
      remainder = crc_shift_bit (crc, remainder, bytes[i] >> bit & 1);
  return remainder;
}
