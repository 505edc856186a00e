/* The logic sources whose changes are all known before the run: a switch, timed steps and serial words. */
#include "base/names.h"
#include "parts/common.h"
#include "parts/sources/bit-words.h"

#include <string.h>

enum { MOST_SERIAL_BITS = 1 << 18 };

/* Listed in time order. Those at time 0 are the first levels. */
typedef struct {
  SimTime time;
  int pin;
  Level level;
} Change;

static GArray *
keep_changes (PartConfig *config)
{
  part_config_keep (config, g_array_new (FALSE, FALSE, sizeof (Change)), (GDestroyNotify) g_array_unref);
  return config->data;
}

static void
add_change (GArray *changes, SimTime time, int pin, Level level)
{
  g_array_append_vals (changes, &(Change){ time, pin, level }, 1);
}

static void
timed_start (Part *part, void *state)
{
  const GArray *changes = part_data (part);
  guint *next = state;

  for (; *next < changes->len && g_array_index (changes, Change, *next).time == 0; ++*next)
    part_preset (part, g_array_index (changes, Change, *next).pin, g_array_index (changes, Change, *next).level);
}

static void
timed_on_event (Part *part, void *state, const PartEvent *event)
{
  const GArray *changes = part_data (part);
  guint *next = state;

  if (*next == changes->len)
    return;
  SimTime time = g_array_index (changes, Change, *next).time;
  for (; *next < changes->len && g_array_index (changes, Change, *next).time == time; ++*next)
    part_drive (part, g_array_index (changes, Change, *next).pin, g_array_index (changes, Change, *next).level,
                time - event->time);
  part_start_timer (part, 0, time - event->time);
}

#define TIMED_HANDLERS                                                                                             \
  .group = GROUP_SOURCES, .n_timers = 1, .state_size = sizeof (guint), .start = timed_start,                       \
  .on_event = timed_on_event

/* The switch and the steps. */

static const PartPin level_pins[] = { { "OUT", 0, PIN_OUT, N_ ("The level") } };

enum { PARAM_LEVEL, PARAM_TIMES };

static const char *const positions[] = { "0", "1", NULL };
static const PartParam switch_params[] = {
  [PARAM_LEVEL] = { "level", N_ ("Its position at the start"), PARAM_CHOICE, .preset = "0", .choices = positions },
  [PARAM_TIMES] = { "flips", N_ ("Times at which it is thrown during the run: 1us 3us"), PARAM_TEXT, .preset = "" },
};
static const PartParam steps_params[] = {
  [PARAM_LEVEL] = { "level", N_ ("Level at the start"), PARAM_CHOICE, .preset = "0", .choices = level_choices },
  [PARAM_TIMES] = { "steps", N_ ("Later changes, as times and levels: 1us 1; 3us z"), PARAM_TEXT,
                    .preset = "1us 1; 2us 0" },
};

static bool
add_timed (GArray *changes, const char *text, Level level, GError **error)
{
  SimTime time;

  if (!quantity_parse_time (text, &time, error))
    return false;
  if (changes->len > 1 && time <= g_array_index (changes, Change, changes->len - 1).time)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("%s does not come after the step before it. Put the steps in time order."), text);
  add_change (changes, time, 0, level);
  return true;
}

static bool
switch_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  g_auto (GStrv) times = quantity_split (config->values[PARAM_TIMES].text);
  GArray *changes = keep_changes (config);
  Level level = (Level) config->values[PARAM_LEVEL].number;

  add_change (changes, 0, 0, level);
  for (char **time = times; *time != NULL; time++)
    if (!add_timed (changes, *time, level = level_not (level), error))
      return FAIL_IN (error, "flips");
  return true;
}

static bool
add_step (GArray *changes, char *step, GError **error)
{
  char *space = strrchr (step, ' ');
  int level = 0;

  if (space == NULL)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("Write each step as a time and a level, with semicolons between: 1us 1; 3us z."));
  *space = '\0';
  return names_choose (space + 1, level_choices, &level, error) && add_timed (changes, step, (Level) level, error);
}

static bool
steps_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  g_auto (GStrv) steps = g_strsplit_set (config->values[PARAM_TIMES].text, ";\n", -1);
  GArray *changes = keep_changes (config);

  add_change (changes, 0, 0, (Level) config->values[PARAM_LEVEL].number);
  for (char **step = steps; *step != NULL; step++)
    if (*g_strstrip (*step) != '\0' && !add_step (changes, *step, error))
      return FAIL_IN (error, "steps");
  return true;
}

const PartType switch_type = {
  .id = "switch",
  .title = N_ ("Switch"),
  .help =
    N_ ("Gives 0 or 1; double-click it to throw it. It can also throw itself at set times. It does not bounce."),
  .symbol.values = "level",
  PART_TABLE_AS (pins, level_pins),
  PART_TABLE_AS (params, switch_params),
  .configure = switch_configure,
  TIMED_HANDLERS,
};

const PartType steps_type = {
  .id = "steps",
  .title = N_ ("Timed steps"),
  .help = N_ ("Goes to 0, 1, Z or X at the times that you list."),
  .symbol.values = "steps",
  PART_TABLE_AS (pins, level_pins),
  PART_TABLE_AS (params, steps_params),
  .configure = steps_configure,
  TIMED_HANDLERS,
};

/* Serial words. */

enum { PIN_DATA, PIN_CLK, PIN_ENABLE, PIN_NOT_ENABLE };

static const PartPin serial_pins[] = {
  [PIN_DATA] = { "DATA", 0, PIN_OUT, N_ ("Changes as CLK falls; low while EN is") },
  [PIN_CLK] = { "CLK", 0, PIN_OUT, N_ ("Rises in the middle of each bit; low between words") },
  [PIN_ENABLE] = { "EN", 0, PIN_OUT, N_ ("High from a word’s first bit until half a bit after its last") },
  [PIN_NOT_ENABLE] = { "/EN", 0, PIN_OUT, N_ ("EN, inverted") },
};

enum { PARAM_WORDS, PARAM_RATE, PARAM_START, PARAM_GAP, PARAM_ORDER };

enum { HIGHEST_FIRST, LOWEST_FIRST };

static const char *const orders[] = { [HIGHEST_FIRST] = "msb", [LOWEST_FIRST] = "lsb", NULL };
static const PartParam serial_params[] = {
  [PARAM_WORDS] = { "words", N_ ("Words of any length, in bits or in hexadecimal such as 0xA1; *N repeats one"),
                    PARAM_TEXT, .preset = "0xA1" },
  [PARAM_RATE] = { "rate", N_ ("Bits per second"), PARAM_QUANTITY, UNIT_BIT_RATE, "5Mbit/s", 1, 5e9 },
  [PARAM_START] = { "start", N_ ("When the first word begins"), PARAM_QUANTITY, UNIT_SECOND, "1us", 0, 1e3 },
  [PARAM_GAP] = { "gap", N_ ("How long EN is low between words"), PARAM_QUANTITY, UNIT_SECOND, "1us", 1e-12, 1 },
  [PARAM_ORDER] = { "first-bit", N_ ("Which end of each word goes first"), PARAM_CHOICE, .preset = "msb",
                    .choices = orders },
};

static void
add_enable (GArray *changes, SimTime time, Level level)
{
  add_change (changes, time, PIN_ENABLE, level);
  add_change (changes, time, PIN_NOT_ENABLE, level_not (level));
  add_change (changes, time, PIN_DATA, LEVEL_LOW);
}

/* Gives the time at which EN falls. */
static SimTime
add_word (GArray *changes, const ParamValue *values, const guint8 *levels, guint length, SimTime start)
{
  double half_bit = PS_PER_SECOND / values[PARAM_RATE].number / 2;
  FineTime time = { start, 0 };

  add_enable (changes, start, LEVEL_HIGH);
  for (guint bit = 0; bit < length; bit++) {
    add_change (changes, time.whole, PIN_DATA,
                (Level) levels[values[PARAM_ORDER].number == LOWEST_FIRST ? length - 1 - bit : bit]);
    add_change (changes, fine_time_add (&time, half_bit), PIN_CLK, LEVEL_HIGH);
    add_change (changes, fine_time_add (&time, half_bit), PIN_CLK, LEVEL_LOW);
  }
  add_enable (changes, fine_time_add (&time, half_bit), LEVEL_LOW);
  return time.whole;
}

static bool
serial_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  g_autoptr (GByteArray) levels = g_byte_array_new ();
  g_autoptr (GArray) ends = g_array_new (FALSE, FALSE, sizeof (guint));
  GArray *changes = keep_changes (config);
  SimTime start = part_config_time (config, PARAM_START);

  if (!bit_words_parse (config->values[PARAM_WORDS].text, levels, ends, error))
    return FAIL_IN (error, "words");
  if (levels->len > MOST_SERIAL_BITS)
    return FAIL (error, ERROR_LIMIT, _ ("The words are over the limit of %d bits. Send fewer, or use a pattern."),
                 MOST_SERIAL_BITS);
  add_change (changes, 0, PIN_CLK, LEVEL_LOW);
  add_enable (changes, 0, LEVEL_LOW);
  for (guint word = 0, first = 0; word < ends->len; first = g_array_index (ends, guint, word++))
    start =
      add_word (changes, config->values, levels->data + first, g_array_index (ends, guint, word) - first, start)
      + part_config_time (config, PARAM_GAP);
  return true;
}

const PartType serial_word_type = {
  .id = "serial-word",
  .title = N_ ("Serial words"),
  .help =
    N_ ("Sends words bit by bit with their own clock and an enable, as to a shift register or a control port."),
  .symbol.values = "words",
  PART_TABLE_AS (pins, serial_pins),
  PART_TABLE_AS (params, serial_params),
  .configure = serial_configure,
  TIMED_HANDLERS,
};
