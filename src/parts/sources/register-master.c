/* Loads a DP84910's control register from named fields, at the start and at later times. */
#include "base/names.h"
#include "parts/chips/dp84910/registers.h"
#include "sim/part.h"

/* Each is a little over the chip's limit. */
#define OPENING NS (210)
#define HALF_CLOCK NS (30)
#define PAUSE NS (60)

enum { PIN_LATCH, PIN_DATA, PIN_CLOCK_OUT, PIN_DONE };

static const PartPin pins[] = {
  [PIN_LATCH] = { "CRL_S", 0, PIN_OUT, N_ ("Low while a word shifts; its rise latches it") },
  [PIN_DATA] = { "CRD", 0, PIN_OUT, N_ ("The word, bit 12 first") },
  [PIN_CLOCK_OUT] = { "CRC", 0, PIN_OUT, N_ ("Rises in the middle of each bit") },
  [PIN_DONE] = { "DONE", 0, PIN_OUT, N_ ("High while no word is being sent, once the first four have been") },
};

enum { PARAM_START = DP_N_FIELDS, PARAM_CHANGES };

#define FIELD(name, help, preset, most)                                                                            \
  {                                                                                                                \
    name, help, PARAM_INTEGER, UNIT_NONE, #preset, 0, most                                                         \
  }

static const PartParam params[] = {
  [DP_FILTER] = FIELD ("filter", N_ ("The filter’s cutoff code; a higher one is a lower cutoff"), 111, 127),
  [DP_EQ] = FIELD ("eq", N_ ("The boost in data fields, from 0 (most) to 7 (least)"), 1, 7),
  [DP_SERVO] = FIELD ("servo", N_ ("1 lets SFIELD switch to the servo boost"), 0, 1),
  [DP_FEEDBACK_DIVIDER] = FIELD (
    "feedback-divider", N_ ("The code clock is XTLIN times this plus 2, over the input divider plus 2"), 1, 63),
  [DP_INPUT_DIVIDER] = FIELD ("input-divider", N_ ("Divides XTLIN by this plus 2; 0 stops the synthesizer"), 1, 31),
  [DP_SYNC_PWR_DN] = FIELD ("sync-pwr-dn", N_ ("1 powers the synchronizer down"), 0, 1),
  [DP_STH_PWR_DN] = FIELD ("sth-pwr-dn", N_ ("1 powers the synthesizer down"), 0, 1),
  [DP_PD_PWR_DN] = FIELD ("pd-pwr-dn", N_ ("1 powers the amplifier, the filter and the pulse detector down"), 0, 1),
  [DP_ENSTHO] = FIELD ("enstho", N_ ("0 shows the synthesizer’s clock on SYNTH"), 1, 1),
  [DP_GATE_DEL] = FIELD ("gate-del", N_ ("The qualifier’s delay, from 0 (least) to 3"), 2, 3),
  [DP_STR_SIGN] = FIELD ("str-sign", N_ ("1 moves the window early instead of late"), 0, 1),
  [DP_STROBE] = FIELD ("strobe", N_ ("How far the window is moved, from 0 to 6"), 0, 7),
  [DP_CPRATIO] = FIELD ("cpratio", N_ ("How far CPGAIN lowers the pump’s current"), 0, 1),
  [DP_ERD] = FIELD (
    "erd",
    N_ (
      "0 keeps the pulses inside; 1 shows them on ERDO; 2 also feeds the synchronizer from ERDIN; 3 is test mode"),
    1, 3),
  [DP_PREAM_2T] = FIELD ("pream-2t", N_ ("1 expects preamble pulses 2 cells apart, and 0 expects 3"), 0, 1),
  [DP_INV_WG] = FIELD ("inv-wg", N_ ("1 makes WG active low"), 1, 1),
  [DP_SLOW] =
    FIELD ("slow", N_ ("The input stays clamped after a write for 1.7 µs with 1, and 3.4 µs with 0"), 1, 1),
  [DP_HYS_VTH] = FIELD ("hys-vth", N_ ("The qualifier’s threshold in data fields, from 0 (highest) to 7"), 5, 7),
  [DP_SERVO_EQ] = FIELD ("servo-eq", N_ ("The boost in servo fields, from 0 (most) to 7 (none)"), 7, 7),
  [PARAM_START] = { "start", N_ ("When it loads all four banks, which takes 4.1 µs"), PARAM_QUANTITY, UNIT_SECOND,
                    "0s", 0, 1e3 },
  [PARAM_CHANGES] = { "changes",
                      N_ ("Fields to load later, each group after its time: 100us filter=60 eq=3; 200us strobe=2"),
                      PARAM_TEXT, .preset = "" },
};

typedef struct {
  SimTime time;
  guint word;
} Load;

typedef struct {
  guint next;
} Master;

/* The power bank goes last, so that the blocks wake with their settings made. */
static void
add_loads (GArray *loads, SimTime time, const DpRegisters *registers, guint banks)
{
  for (int i = 1; i <= DP_N_BANKS; i++) {
    int bank = (DP_POWER_BANK + i) % DP_N_BANKS;
    if (banks >> bank & 1)
      g_array_append_vals (loads, &(Load){ time, dp_registers_word (registers, bank) }, 1);
  }
}

static bool
parse_assignment (const char *text, DpRegisters *registers, guint *banks, GError **error)
{
  const char *names[DP_N_FIELDS + 1] = { NULL };
  g_auto (GStrv) sides = g_strsplit (text, "=", 2);
  guint64 value;
  int field;

  for (int i = 0; i < DP_N_FIELDS; i++)
    names[i] = params[i].name;
  if (!names_choose (g_strdelimit (sides[0], "_", '-'), names, &field, error))
    return false;
  if (!g_ascii_string_to_unsigned (sides[1], 10, 0, (guint64) params[field].max, &value, NULL))
    return FAIL (error, ERROR_BAD_VALUE, _ ("“%s” takes a whole number from 0 to %.0f."), names[field],
                 params[field].max);
  registers->values[field] = (int) value;
  *banks |= 1u << dp_field_bank ((DpField) field);
  return true;
}

static bool
parse_change (const char *text, DpRegisters *registers, GArray *loads, GError **error)
{
  g_autoptr (GRegex) spaced = g_regex_new ("\\s*=\\s*", 0, 0, NULL);
  g_autofree char *tight = g_regex_replace_literal (spaced, text, -1, 0, "=", 0, NULL);
  g_auto (GStrv) words = g_strsplit_set (tight, " \t\n", -1);
  g_autoptr (GString) when = g_string_new (NULL);
  guint banks = 0;
  SimTime time;

  for (char **word = words; *word != NULL; word++)
    if (strchr (*word, '=') == NULL)
      g_string_append_printf (when, " %s", *word);
    else if (!parse_assignment (g_strchomp (g_strdelimit (*word, ",", ' ')), registers, &banks, error))
      return false;
  if (banks == 0 || *g_strchug (when->str) == '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("Each change needs a time and a field, such as 100us eq=3."));
  if (!quantity_parse_time (when->str, &time, error))
    return false;
  if (time < g_array_index (loads, Load, loads->len - 1).time)
    return FAIL (error, ERROR_BAD_VALUE, _ ("The times must be in order, and not before “start”."));
  add_loads (loads, time, registers, banks);
  return true;
}

static bool
master_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  g_auto (GStrv) changes = g_strsplit (config->values[PARAM_CHANGES].text, ";", -1);
  GArray *loads = g_array_new (FALSE, FALSE, sizeof (Load));
  DpRegisters registers;

  part_config_keep (config, loads, (GDestroyNotify) g_array_unref);
  for (int field = 0; field < DP_N_FIELDS; field++)
    registers.values[field] = (int) config->values[field].number;
  add_loads (loads, part_config_time (config, PARAM_START), &registers, G_MAXUINT);
  for (char **change = changes; *change != NULL; change++)
    if (*g_strstrip (*change) != '\0' && !parse_change (*change, &registers, loads, error))
      return FAIL_IN (error, "changes");
  return true;
}

static void
master_start (Part *part, G_GNUC_UNUSED void *state)
{
  for (size_t pin = 0; pin < G_N_ELEMENTS (pins); pin++)
    part_preset (part, (int) pin, level_of (pin == PIN_LATCH));
  part_start_timer (part, 0, part_param_time (part, PARAM_START));
}

static void
master_on_event (Part *part, void *state, const PartEvent *event)
{
  const GArray *loads = part_data (part);
  Master *self = state;
  SimTime delay = PAUSE + OPENING - HALF_CLOCK;

  if (!event_timer (event, 0))
    return;

  guint word = g_array_index (loads, Load, self->next++).word;
  part_drive (part, PIN_DONE, LEVEL_LOW, 0);
  part_drive (part, PIN_LATCH, LEVEL_LOW, PAUSE);
  for (int bit = DP_WORD_BITS - 1; bit >= 0; bit--, delay += 2 * HALF_CLOCK) {
    part_drive (part, PIN_DATA, level_of (word >> bit & 1), delay);
    part_drive (part, PIN_CLOCK_OUT, LEVEL_HIGH, delay + HALF_CLOCK);
    part_drive (part, PIN_CLOCK_OUT, LEVEL_LOW, delay + 2 * HALF_CLOCK);
  }
  part_drive (part, PIN_LATCH, LEVEL_HIGH, delay);

  SimTime wait = self->next < loads->len ? g_array_index (loads, Load, self->next).time - event->time : TIME_NEVER;
  if (wait > delay)
    part_drive (part, PIN_DONE, LEVEL_HIGH, delay);
  if (wait != TIME_NEVER)
    part_start_timer (part, 0, MAX (wait, delay));
}

const PartType register_master_type = {
  .id = "register-master",
  .title = N_ ("Register master"),
  .help = N_ ("Loads a DP84910’s control register through its three serial pins. Its settings are the register’s "
              "fields, at their power-on values except that every block is on and ERDO is enabled. A later change "
              "sends only the banks that it touches."),
  .group = GROUP_SOURCES,
  .symbol.label = N_ ("Registers"),
  .optional = "DONE",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = 1,
  .state_size = sizeof (Master),
  .configure = master_configure,
  .start = master_start,
  .on_event = master_on_event,
};
