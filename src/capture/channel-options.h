/* The import options that list channels: "CH1=1.4V; CH2=0V" for thresholds and hysteresis, and "A; B" for
 * inversion. A backslash before a semicolon makes it part of a name. */
#pragma once

#include "capture/capture.h"

/* The items, without the space about them. */
GStrv channel_options_split (const ImportOptions *options, ImportKey key);

/* The volts that are given for this channel, or for all; otherwise empty. */
char *channel_options_volts (const ImportOptions *options, ImportKey key, const Capture *capture,
                             const Channel *channel);

/* Blank text leaves the channel to be found from its signal. The other channels keep what they have. */
void channel_options_set_volts (ImportOptions *options, ImportKey key, const Capture *capture,
                                const Channel *channel, const char *text);

bool channel_options_inverts (const ImportOptions *options, const Capture *capture, const Channel *channel);
void channel_options_set_inverts (ImportOptions *options, const Capture *capture, const Channel *channel,
                                  bool inverts);
