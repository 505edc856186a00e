/* Simulated time, in picoseconds. */
#pragma once

#include <math.h>
#include <stdint.h>

typedef int64_t SimTime;

#define NS(n) ((SimTime) ((n) *INT64_C (1000)))
#define US(n) ((SimTime) ((n) *INT64_C (1000000)))
#define MS(n) ((SimTime) ((n) *INT64_C (1000000000)))
#define PS_PER_SECOND 1e12

/* The longest run or delay, about 11 days. A few of these can be added without overflow. */
#define TIME_LONGEST INT64_C (1000000000000000000)
#define TIME_NEVER INT64_MAX
#define TIME_LONG_AGO (-TIME_LONGEST)

static inline double
time_to_seconds (SimTime time)
{
  return (double) time * (1 / PS_PER_SECOND);
}

static inline SimTime
time_from_seconds (double seconds)
{
  double ps = seconds * PS_PER_SECOND;
  return fabs (ps) < (double) TIME_LONGEST ? llrint (ps) : ps < 0 ? TIME_LONG_AGO : TIME_LONGEST;
}
