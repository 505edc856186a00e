/* The probes of its decoding window that every data separator has. */
#pragma once

#include "sim/part.h"

#define WINDOW_MARGIN_PROBE                                                                                        \
  {                                                                                                                \
    "window-margin", N_ ("How far each read pulse is from the nearer edge of its window, while tracking"),         \
      TRACE_POINTS, UNIT_SECOND, .role = ROLE_WINDOW_MARGIN                                                        \
  }
#define WINDOW_OPENS_PROBE                                                                                         \
  {                                                                                                                \
    "window-opens", N_ ("The phase error at which a pulse falls into the window before its own"), TRACE_STEPS,     \
      UNIT_SECOND, .role = ROLE_WINDOW_OPENS                                                                       \
  }
#define WINDOW_CLOSES_PROBE                                                                                        \
  {                                                                                                                \
    "window-closes", N_ ("The phase error at which a pulse falls into the window after its own"), TRACE_STEPS,     \
      UNIT_SECOND, .role = ROLE_WINDOW_CLOSES                                                                      \
  }
