#include "base/names.h"
#include "parts/common.h"

#include <string.h>

enum { MOST_BITS = 1 << 24 };

enum { PIN_CLK, PIN_OUTPUT };

static const PartPin pins[] = {
  [PIN_CLK] = { "CLK", 0, PIN_IN, N_ ("Each chosen edge brings the next bit. Leave it open to run at the rate."),
                PIN_CLOCK },
  [PIN_OUTPUT] = { "OUT", 0, PIN_OUT, N_ ("Shows the first bit from the start") },
};

enum { PARAM_BITS, PARAM_REPEAT, PARAM_RATE, PARAM_EDGE, PARAM_DELAY };

static const PartParam params[] = {
  [PARAM_BITS] = { "bits", N_ ("Words of 0, 1, z and x, or hexadecimal such as 0xA1; *N repeats a word"),
                   PARAM_TEXT, .preset = "01" },
  [PARAM_REPEAT] = { "repeat", N_ ("Start again at the end, or else hold the last bit"), PARAM_CHOICE,
                     .preset = "yes", .choices = no_yes_choices },
  [PARAM_RATE] = { "rate", N_ ("Bits per second while CLK is open"), PARAM_QUANTITY, UNIT_BIT_RATE, "5Mbit/s", 1e-3,
                   5e9 },
  [PARAM_EDGE] = { "edge", N_ ("The edge of CLK that brings the next bit"), PARAM_CHOICE, .preset = "rising",
                   .choices = edge_choices },
  [PARAM_DELAY] = PARAM_DELAY_OF ("5ns"),
};

typedef struct {
  guint index;
  FineTime next;
} Pattern;

static bool
append_word (GByteArray *levels, const char *word)
{
  static const char letters[] = "01zx";
  bool is_hex = g_str_has_prefix (word, "0x") && word[2] != '\0';

  for (const char *c = is_hex ? word + 2 : word; *c != '\0'; c++) {
    if (is_hex ? !g_ascii_isxdigit (*c) : strchr (letters, *c) == NULL)
      return false;
    for (int bit = is_hex ? 3 : 0; bit >= 0; bit--) {
      guint8 level = (guint8) (is_hex ? g_ascii_xdigit_value (*c) >> bit & 1 : strchr (letters, *c) - letters);
      g_byte_array_append (levels, &level, 1);
    }
  }
  return levels->len > 0;
}

static bool
append_repeated (GByteArray *levels, const char *text, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_auto (GStrv) halves = g_strsplit (lower, "*", 2);
  g_autoptr (GByteArray) word = g_byte_array_new ();
  guint64 count = 1;

  if (!append_word (word, halves[0])
      || (halves[1] != NULL && !g_ascii_string_to_unsigned (halves[1], 10, 1, MOST_BITS, &count, NULL))) {
    g_autofree char *shown = names_excerpt (text);
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a word of bits. Write it like 0110, 0xA1 or 0x00*12."),
                 shown);
  }
  if (levels->len + word->len * count > MOST_BITS)
    return FAIL (error, ERROR_LIMIT, _ ("The pattern is over the limit of %d bits. Shorten it and let it repeat."),
                 MOST_BITS);
  while (count-- > 0)
    g_byte_array_append (levels, word->data, word->len);
  return true;
}

static bool
pattern_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  g_auto (GStrv) words = g_strsplit_set (config->values[PARAM_BITS].text, " ,\t\r\n", -1);
  GByteArray *levels = g_byte_array_new ();

  part_config_keep (config, levels, (GDestroyNotify) g_byte_array_unref);
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0' && !append_repeated (levels, *word, error))
      return FAIL_IN (error, "bits");
  return levels->len > 0 || FAIL (error, ERROR_BAD_VALUE, _ ("“bits” is empty. Give at least one bit."));
}

static void
pattern_start (Part *part, G_GNUC_UNUSED void *state)
{
  const GByteArray *levels = part_data (part);
  part_preset (part, PIN_OUTPUT, (Level) levels->data[0]);
}

static bool
send_next (Part *part, Pattern *self, SimTime delay)
{
  const GByteArray *levels = part_data (part);

  if (self->index + 1 == levels->len && part_param (part, PARAM_REPEAT) == 0)
    return false;
  self->index = (self->index + 1) % levels->len;
  part_drive (part, PIN_OUTPUT, (Level) levels->data[self->index], delay);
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

const PartType pattern_type = {
  .id = "pattern",
  .title = N_ ("Pattern"),
  .help = N_ ("Sends a row of bits, at its own rate or one for each edge of a clock. Hexadecimal goes out most "
              "significant bit first."),
  .group = GROUP_SOURCES,
  .symbol.values = "bits",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = 1,
  .state_size = sizeof (Pattern),
  .configure = pattern_configure,
  .start = pattern_start,
  .on_event = pattern_on_event,
};
