/* The changes that a user can ask for in a capture: thresholds, inversion, cropping and the glitch filter. */
#pragma once

#include "capture/capture.h"

/* A new reference to a capture with the changes in `options`, which are checked and may be NULL. It shares what is
 * unchanged with `source`, which must have no changes itself. Glitches go first, so that cropping makes none, and a
 * threshold is that of the inverted signal. The errors name the file and the option. */
Capture *capture_condition (Capture *source, const ImportOptions *options, GCancellable *cancellable,
                            GError **error);
