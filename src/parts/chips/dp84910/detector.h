/* The DP84910's pulse detector. */
#pragma once

#include "sim/part.h"

typedef struct Dp84910 Dp84910;

void dp_detector_take_block (Part *part, Dp84910 *self, gint64 first, int count, const float *chan);
