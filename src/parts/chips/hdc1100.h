/* What the HDC 1100 family shares. Source: the SMC HDC 1100-01, -03, -04, -05 and -12 data sheets. */
#pragma once

#include "parts/common.h"

#define HDC_FASTEST_HZ 5.25e6

#define HDC_GROUND                                                                                                 \
  {                                                                                                                \
    "VSS", 10, PIN_SUPPLY, N_ ("Ground")                                                                           \
  }
#define HDC_SUPPLY                                                                                                 \
  {                                                                                                                \
    "VCC", 20, PIN_SUPPLY, N_ ("+5 V")                                                                             \
  }
#define HDC_UNUSED(number)                                                                                         \
  {                                                                                                                \
    "NC", number, PIN_NC, N_ ("No connection")                                                                     \
  }

/* Eight bits, any of which may be X. */
typedef struct {
  guint8 ones, unknown;
} Register;

#define REGISTER_UNKNOWN ((Register){ 0, 0xff })

static inline void
register_shift (Register *self, Level level)
{
  self->ones = (guint8) (self->ones << 1 | (level == LEVEL_HIGH));
  self->unknown = (guint8) (self->unknown << 1 | !level_is_known (level));
}

static inline Level
register_bit (Register self, int bit)
{
  return (self.unknown >> bit & 1) != 0 ? LEVEL_X : level_of (self.ones >> bit & 1);
}

/* Whether the bits in `mask` are those of `pattern`; X if that depends on unknown ones. */
static inline Level
register_matches (Register self, guint8 pattern, guint8 mask)
{
  if (((self.ones ^ pattern) & mask & ~self.unknown) != 0)
    return LEVEL_LOW;
  return (self.unknown & mask) != 0 ? LEVEL_X : LEVEL_HIGH;
}
