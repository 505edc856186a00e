#include "sim/part.h"

enum { PIN_INPUT, PIN_FIRST_TAP, MOST_TAPS = 10, PRESET_TAPS = 5 };

#define TAP(n)                                                                                                     \
  {                                                                                                                \
    "T" #n, 0, PIN_OUT, N_ ("The input, after this tap’s delay")                                                   \
  }

static const PartPin pins[] = { { "IN", 0, PIN_IN, N_ ("Input") },
                                TAP (1),
                                TAP (2),
                                TAP (3),
                                TAP (4),
                                TAP (5),
                                TAP (6),
                                TAP (7),
                                TAP (8),
                                TAP (9),
                                TAP (10) };

static const PartParam params[] = { { "taps", N_ ("Each tap’s delay from the input, up to ten"), PARAM_TEXT,
                                      .preset = "12ns 24ns 36ns 50ns 90ns" } };

static bool
delay_line_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  g_auto (GStrv) values = quantity_split (config->values[0].text);
  guint count = g_strv_length (values);
  SimTime *delays = g_new (SimTime, MOST_TAPS);

  part_config_keep (config, delays, g_free);
  if (count < 1 || count > MOST_TAPS)
    return FAIL (error, ERROR_BAD_VALUE, _ ("“taps” must list from 1 to %d delays, such as 12ns 24ns."), MOST_TAPS);
  for (guint i = 0; i < count; i++)
    if (!quantity_parse_time (values[i], &delays[i], error)
        || !quantity_check_range (time_to_seconds (delays[i]), UNIT_SECOND, 0, 0.1, error))
      return FAIL_IN (error, "taps");
  part_config_set_pins (config, pins, PIN_FIRST_TAP + count);
  return true;
}

static void
delay_line_start (Part *part, G_GNUC_UNUSED void *state)
{
  for (size_t pin = PIN_FIRST_TAP; pin < part_config (part)->n_pins; pin++)
    part_preset (part, (int) pin, LEVEL_LOW);
}

static void
delay_line_on_event (Part *part, G_GNUC_UNUSED void *state, G_GNUC_UNUSED const PartEvent *event)
{
  const SimTime *delays = part_data (part);
  Level level = part_level (part, PIN_INPUT);

  for (size_t pin = PIN_FIRST_TAP, end = part_config (part)->n_pins; pin < end; pin++)
    part_drive (part, (int) pin, level, delays[pin - PIN_FIRST_TAP]);
}

const PartType delay_line_type = {
  .id = "delay-line",
  .title = N_ ("Delay line"),
  .help = N_ (
    "A tapped delay line that passes pulses of any width unchanged. The preset taps suit the WD10C20 at 5 Mbit/s."),
  .group = GROUP_LOGIC,
  .symbol.values = "taps",
  .pins = pins,
  .n_pins = PIN_FIRST_TAP + PRESET_TAPS,
  PART_TABLE (params),
  .configure = delay_line_configure,
  .start = delay_line_start,
  .on_event = delay_line_on_event,
};
