/* The sources that step through a pattern: one bit at a time, or one byte. */
#include "parts/common.h"
#include "parts/sources/bit-words.h"

#define CLOCK_PIN                                                                                                  \
  {                                                                                                                \
    "CLK", 0, PIN_IN, N_ ("Each chosen edge brings the next step. Leave it open to run at the rate."), PIN_CLOCK   \
  }
#define DATA(bit)                                                                                                  \
  {                                                                                                                \
    "D" #bit, 0, PIN_OUT, N_ ("A bit of the byte; the first byte shows from the start")                            \
  }

enum { PIN_CLK, PIN_FIRST_OUTPUT };

static const PartPin bit_pins[] = { CLOCK_PIN, { "OUT", 0, PIN_OUT, N_ ("Shows the first bit from the start") } };
static const PartPin byte_pins[] = { CLOCK_PIN, DATA (7), DATA (6), DATA (5), DATA (4),
                                     DATA (3),  DATA (2), DATA (1), DATA (0) };

enum { PARAM_PATTERN, PARAM_REPEAT, PARAM_RATE, PARAM_EDGE, PARAM_DELAY };

#define STEPPING_PARAMS                                                                                            \
  [PARAM_REPEAT] = { "repeat", N_ ("Start again at the end, or else hold the last step"), PARAM_CHOICE,            \
                     .preset = "yes", .choices = no_yes_choices },                                                 \
  [PARAM_EDGE] = { "edge", N_ ("The edge of CLK that brings the next step"), PARAM_CHOICE, .preset = "rising",     \
                   .choices = edge_choices },                                                                      \
  [PARAM_DELAY] = PARAM_DELAY_OF ("5ns")

static const PartParam bit_params[] = {
  [PARAM_PATTERN] = { "bits", N_ ("Words of 0, 1, z and x, or hexadecimal such as 0xA1; *N repeats a word"),
                      PARAM_TEXT, .preset = "01" },
  [PARAM_RATE] = { "rate", N_ ("Bits per second while CLK is open"), PARAM_QUANTITY, UNIT_BIT_RATE, "5Mbit/s", 1e-3,
                   5e9 },
  STEPPING_PARAMS,
};

static const PartParam byte_params[] = {
  [PARAM_PATTERN] = { "bytes", N_ ("Bytes such as 0xA1 or 0000zzzz; *N repeats a word"), PARAM_TEXT,
                      .preset = "0x00 0xA1 0xFE" },
  [PARAM_RATE] = { "rate", N_ ("Bytes per second while CLK is open"), PARAM_QUANTITY, UNIT_HERTZ, "625kHz", 1e-3,
                   5e9 },
  STEPPING_PARAMS,
};

typedef struct {
  guint index; /* of the present step's first bit */
  FineTime next;
} Pattern;

static guint
width_of (const PartConfig *config)
{
  return (guint) config->n_pins - PIN_FIRST_OUTPUT;
}

static bool
pattern_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  GByteArray *levels = g_byte_array_new ();
  g_autoptr (GArray) ends = g_array_new (FALSE, FALSE, sizeof (guint));
  bool ok =
    bit_words_parse (config->values[PARAM_PATTERN].text, levels, width_of (config) > 1 ? ends : NULL, error);

  part_config_keep (config, levels, (GDestroyNotify) g_byte_array_unref);
  for (guint i = 0; ok && i < ends->len; i++)
    if (g_array_index (ends, guint, i) % width_of (config) != 0)
      ok = FAIL (error, ERROR_BAD_VALUE,
                 _ ("A word is not whole bytes. Write hexadecimal with 0x, such as 0x10, or eight bits."));
  return ok || FAIL_IN (error, "%s", config->type->params[PARAM_PATTERN].name);
}

static void
pattern_start (Part *part, G_GNUC_UNUSED void *state)
{
  const GByteArray *levels = part_data (part);

  for (guint bit = 0; bit < width_of (part_config (part)); bit++)
    part_preset (part, PIN_FIRST_OUTPUT + (int) bit, (Level) levels->data[bit]);
}

static bool
send_next (Part *part, Pattern *self, SimTime delay)
{
  const GByteArray *levels = part_data (part);
  guint width = width_of (part_config (part));

  if (self->index + width == levels->len && part_param (part, PARAM_REPEAT) == 0)
    return false;
  self->index = (self->index + width) % levels->len;
  for (guint bit = 0; bit < width; bit++)
    part_drive (part, PIN_FIRST_OUTPUT + (int) bit, (Level) levels->data[self->index + bit], delay);
  return true;
}

static void
pattern_on_event (Part *part, void *state, const PartEvent *event)
{
  Pattern *self = state;

  if (event_has_chosen_edge (event, PIN_CLK, part_param (part, PARAM_EDGE))) {
    send_next (part, self, part_param_time (part, PARAM_DELAY));
  } else if (!part_is_wired (part, PIN_CLK)) {
    SimTime delay = fine_time_add (&self->next, PS_PER_SECOND / part_param (part, PARAM_RATE)) - event->time;
    if (send_next (part, self, delay))
      part_start_timer (part, 0, delay);
  }
}

#define PATTERN_HANDLERS                                                                                           \
  .group = GROUP_SOURCES, .optional = "CLK", .n_timers = 1, .state_size = sizeof (Pattern),                        \
  .configure = pattern_configure, .start = pattern_start, .on_event = pattern_on_event

const PartType pattern_type = {
  .id = "pattern",
  .title = N_ ("Pattern"),
  .help = N_ ("Sends a row of bits, at its own rate or one for each edge of a clock. Hexadecimal goes out most "
              "significant bit first."),
  .symbol.values = "bits",
  PART_TABLE_AS (pins, bit_pins),
  PART_TABLE_AS (params, bit_params),
  PATTERN_HANDLERS,
};

const PartType byte_pattern_type = {
  .id = "byte-pattern",
  .title = N_ ("Byte pattern"),
  .help = N_ ("Shows a row of bytes on eight pins, at its own rate or one for each edge of a clock."),
  .symbol.values = "bytes",
  PART_TABLE_AS (pins, byte_pins),
  PART_TABLE_AS (params, byte_params),
  PATTERN_HANDLERS,
};
