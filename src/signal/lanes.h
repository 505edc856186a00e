/* For writing a vector kernel once, and having it compiled both for AVX2 and for any processor. */
#pragma once

#include "signal/vector.h"

typedef float Lanes __attribute__ ((vector_size (VECTOR_LANES * sizeof (float)), aligned (4), may_alias));
typedef gint32 IntLanes __attribute__ ((vector_size (VECTOR_LANES * sizeof (gint32)), aligned (4), may_alias));

#define LANES_AT(samples) (*(Lanes *) (samples))
#define LANE_INDICES ((Lanes){ 0, 1, 2, 3, 4, 5, 6, 7 })

extern bool lanes_use_avx2;

#ifdef __x86_64__
#define LANES_AVX2 __attribute__ ((target ("avx2")))
#else
#define LANES_AVX2
#endif

/* Stands before the body of the void function `name`. `arguments` names the `parameters` again. */
#define LANES_KERNEL(name, parameters, arguments)                                                                  \
  static inline __attribute__ ((always_inline)) void name##_body parameters;                                       \
  static LANES_AVX2 void name##_avx2 parameters                                                                    \
  {                                                                                                                \
    name##_body arguments;                                                                                         \
  }                                                                                                                \
  static __attribute__ ((noinline)) void name##_portable parameters                                                \
  {                                                                                                                \
    name##_body arguments;                                                                                         \
  }                                                                                                                \
  void name parameters                                                                                             \
  {                                                                                                                \
    (lanes_use_avx2 ? name##_avx2 : name##_portable) arguments;                                                    \
  }                                                                                                                \
  static inline __attribute__ ((always_inline)) void name##_body parameters
