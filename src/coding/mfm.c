#include "coding/mfm.h"

guint16
mfm_encode (guint8 byte, bool previous_bit)
{
  unsigned cells = 0;

  for (int i = 7; i >= 0; i--) {
    bool bit = byte >> i & 1;
    cells = cells << 2 | (!bit && !previous_bit) << 1 | bit;
    previous_bit = bit;
  }
  return (guint16) cells;
}

guint8
mfm_decode (guint16 cells)
{
  unsigned byte = 0;

  for (int i = 14; i >= 0; i -= 2)
    byte = byte << 1 | (cells >> i & 1);
  return (guint8) byte;
}
