/* Cyclic checks of 8 to 64 bits, most significant bit first, with no final inversion. */
#pragma once

#include <glib.h>

typedef struct {
  int width;
  guint64 polynomial; /* without its top term */
  guint64 preset;
} Crc;

#define CRC_CCITT ((Crc){ 16, 0x1021, 0xffff })

static inline guint64
crc_shift_bit (const Crc *crc, guint64 remainder, unsigned bit)
{
  guint64 feedback = (remainder >> (crc->width - 1) ^ bit) & 1;
  return (remainder << 1 ^ (crc->polynomial & -feedback)) & G_MAXUINT64 >> (64 - crc->width);
}

/* Over bytes that end with their own check, the result is 0. */
guint64 crc_compute (const Crc *crc, const guint8 *bytes, size_t length);
