/* Four-state logic. */
#pragma once

#include <stdbool.h>

typedef enum { LEVEL_LOW, LEVEL_HIGH, LEVEL_Z, LEVEL_X } Level;

enum { LEVEL_BITS = 2, LEVEL_MASK = 3 };

static inline bool
level_is_known (Level level)
{
  return level <= LEVEL_HIGH;
}

static inline Level
level_of (bool high)
{
  return high ? LEVEL_HIGH : LEVEL_LOW;
}

static inline Level
level_not (Level level)
{
  return level_is_known (level) ? (Level) (level ^ 1) : LEVEL_X;
}

static inline Level
level_and (Level a, Level b)
{
  if (a == LEVEL_LOW || b == LEVEL_LOW)
    return LEVEL_LOW;
  return a == LEVEL_HIGH && b == LEVEL_HIGH ? LEVEL_HIGH : LEVEL_X;
}

static inline Level
level_or (Level a, Level b)
{
  return level_not (level_and (level_not (a), level_not (b)));
}

static inline Level
level_xor (Level a, Level b)
{
  return (a | b) <= LEVEL_HIGH ? (Level) (a ^ b) : LEVEL_X;
}

/* An unknown `select` matters only where the two choices differ. */
static inline Level
level_select (Level select, Level when_low, Level when_high)
{
  if (level_is_known (select))
    return select == LEVEL_HIGH ? when_high : when_low;
  return when_low == when_high ? when_low : LEVEL_X;
}

static inline char
level_to_char (Level level)
{
  return "01zx"[level];
}
