/* The parameters that describe a track to format. The drive and the controller both start their tables with them.
 */
#pragma once

#include "coding/track-image.h"
#include "parts/common.h"

enum { PARAM_TRACK_LAYOUT, PARAM_CYLINDER, PARAM_HEAD, PARAM_SECTORS, PARAM_INTERLEAVE, N_TRACK_PARAMS };

#define TRACK_PARAMS(layout_help, layout_preset)                                                                     \
  [PARAM_TRACK_LAYOUT] = { "layout", layout_help, PARAM_LAYOUT, .preset = layout_preset },                           \
  [PARAM_CYLINDER] = { "cylinder",    N_ ("The cylinder in the headers that are written"),                           \
                       PARAM_INTEGER, UNIT_NONE,                                                                     \
                       "0",           0,                                                                             \
                       65535 },                                                                                      \
  [PARAM_HEAD] = { "head", N_ ("The head in the headers that are written"), PARAM_INTEGER, UNIT_NONE, "0", 0, 255 }, \
  [PARAM_SECTORS] = { "sectors",                                                                                     \
                      N_ ("How many sectors to format; 0 for the layout’s count"),                                   \
                      PARAM_INTEGER,                                                                                 \
                      UNIT_NONE,                                                                                     \
                      "0",                                                                                           \
                      0,                                                                                             \
                      256 },                                                                                         \
  [PARAM_INTERLEAVE] = {                                                                                             \
    "interleave", N_ ("Places from each sector to the next in number"), PARAM_INTEGER, UNIT_NONE, "1", 1, 255        \
  }

#define ECC_PARAM                                                                                                  \
  {                                                                                                                \
    "ecc", N_ ("Whether to correct a short burst of wrong bits, where the layout’s data check allows"),            \
      PARAM_CHOICE, .preset = "no", .choices = no_yes_choices                                                      \
  }

static inline TrackSpec
track_params_spec (const PartConfig *config, const Layout *layout, const char *text)
{
  const ParamValue *values = config->values;

  return (TrackSpec){
    .layout = layout,
    .cylinder = (int) values[PARAM_CYLINDER].number,
    .head = (int) values[PARAM_HEAD].number,
    .sector_count = (int) values[PARAM_SECTORS].number,
    .interleave = (int) values[PARAM_INTERLEAVE].number,
    .text = text,
  };
}
