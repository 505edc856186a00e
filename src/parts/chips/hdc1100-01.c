#include "parts/chips/hdc1100.h"

#define DATA(bit, number)                                                                                          \
  {                                                                                                                \
    "D0" #bit, number, PIN_OUT, N_ ("A bit of the last whole byte; D07 came first")                                \
  }

enum { PIN_CLK, PIN_NRZ, PIN_START, PIN_CLEAR, PIN_ENABLE, PIN_TEST, PIN_SHIFT_CLOCK, PIN_DONE, PIN_DOUT, PIN_D00 };

static const PartPin pins[] = {
  [PIN_CLK] = { "CLK", 1, PIN_IN, N_ ("Rising shifts a bit in; falling counts it"), PIN_CLOCK },
  [PIN_NRZ] = { "NRZ", 18, PIN_IN, N_ ("Serial data") },
  [PIN_START] = { "/ST", 17, PIN_IN, N_ ("High for a whole clock clears the bit counter; low lets it count") },
  [PIN_CLEAR] = { "/BCLR", 3, PIN_IN, N_ ("Low clears BDONE") },
  [PIN_ENABLE] = { "EN", 19, PIN_IN, N_ ("Low floats BDONE, DOUT and /SHFCLK") },
  [PIN_TEST] = { "/TEST", 4, PIN_IN, N_ ("Leave open; low holds the bit counter"), PIN_PULL_UP | PIN_SAMPLED },
  [PIN_SHIFT_CLOCK] = { "/SHFCLK", 14, PIN_TRISTATE, N_ ("CLK, inverted") },
  [PIN_DONE] = { "BDONE", 15, PIN_TRISTATE, N_ ("Set when a byte is ready") },
  [PIN_DOUT] = { "DOUT", 16, PIN_TRISTATE, N_ ("The shift register’s eighth stage") },
  DATA (0, 5),
  DATA (1, 6),
  DATA (2, 7),
  DATA (3, 8),
  DATA (4, 9),
  DATA (5, 11),
  DATA (6, 12),
  DATA (7, 13),
  HDC_UNUSED (2),
  HDC_GROUND,
  HDC_SUPPLY,
};

enum { T_DONE, T_DATA, T_CLEAR, T_CLOCK_FALL, T_CLOCK_RISE, T_DOUT, T_ENABLE };

static const PartTiming timings[] = {
  [T_DONE] = { "tVB", TIMING_BETWEEN (NS (65), NS (110)) },
  [T_DATA] = { "tD (assumed)", TIMING_BETWEEN (NS (50), NS (100)) },
  [T_CLEAR] = { "tRS", TIMING_UP_TO (NS (110)) },
  [T_CLOCK_FALL] = { "tSC", TIMING_UP_TO (NS (90)) },
  [T_CLOCK_RISE] = { "tCS", TIMING_UP_TO (NS (100)) },
  [T_DOUT] = { "tSD", TIMING_UP_TO (NS (55)) },
  [T_ENABLE] = { "tFO", TIMING_UP_TO (NS (90)) },
};

static const PartLimit limits[] = {
  LIMIT_RATE (PIN_CLK, EDGE_RISE, HDC_FASTEST_HZ),
  LIMIT_SETUP (PIN_NRZ, PIN_CLK, EDGE_RISE, NS (15)),
  LIMIT_HOLD (PIN_NRZ, PIN_CLK, EDGE_RISE, NS (25)),
  LIMIT_LOW (PIN_CLEAR, NS (50)),
  LIMIT_HIGH (PIN_START, NS (200)),
};

typedef struct {
  Register shifter;
  Level done;
  Level start_at_rise;
  int count;
  bool count_unknown;
} Deserialiser;

static void
deserialiser_start (G_GNUC_UNUSED Part *part, void *state)
{
  *(Deserialiser *) state = (Deserialiser){ .shifter = REGISTER_UNKNOWN, .done = LEVEL_X };
}

static void
drive_enabled (Part *part, int pin, Level level, SimTime delay)
{
  Level enable = part_level (part, PIN_ENABLE);

  if (enable != LEVEL_LOW)
    part_drive (part, pin, three_state (enable, level), delay);
}

static void
count_bit (Part *part, Deserialiser *self, const PartEvent *event)
{
  /* /ST may fall with the clock, and has then lasted the whole cycle. */
  Level start = event_fell (event, PIN_START) ? LEVEL_HIGH : part_level (part, PIN_START);
  Level held = level_or (level_and (self->start_at_rise, start), level_not (part_level (part, PIN_TEST)));

  self->count_unknown = held == LEVEL_X || (self->count_unknown && held == LEVEL_LOW);
  self->count = held == LEVEL_HIGH ? 0 : (self->count + 1) % 8;
  if (held == LEVEL_HIGH || (self->count != 0 && !self->count_unknown))
    return;

  for (int bit = 0; bit < 8; bit++)
    part_drive (part, PIN_D00 + bit, self->count_unknown ? LEVEL_X : register_bit (self->shifter, bit),
                part_timing (part, T_DATA));
  if (part_level (part, PIN_CLEAR) == LEVEL_LOW)
    return;
  self->done =
    level_and (level_or (self->done, self->count_unknown ? LEVEL_X : LEVEL_HIGH), part_level (part, PIN_CLEAR));
  drive_enabled (part, PIN_DONE, self->done, part_timing (part, T_DONE));
}

static void
deserialiser_on_event (Part *part, void *state, const PartEvent *event)
{
  Deserialiser *self = state;
  Level clock = part_level (part, PIN_CLK);

  if (event_changed (event, PIN_CLEAR) && part_level (part, PIN_CLEAR) != LEVEL_HIGH) {
    self->done = level_and (self->done, part_level (part, PIN_CLEAR));
    drive_enabled (part, PIN_DONE, self->done, part_timing (part, T_CLEAR));
  }
  if (event_changed (event, PIN_CLK))
    drive_enabled (part, PIN_SHIFT_CLOCK, level_not (clock),
                   part_timing (part, clock == LEVEL_HIGH ? T_CLOCK_FALL : T_CLOCK_RISE));
  if (event_rose (event, PIN_CLK)) {
    self->start_at_rise = part_level (part, PIN_START);
    register_shift (&self->shifter, part_level (part, PIN_NRZ));
    drive_enabled (part, PIN_DOUT, register_bit (self->shifter, 7),
                   part_timing (part, T_CLOCK_FALL) + part_timing (part, T_DOUT));
  } else if (event_fell (event, PIN_CLK)) {
    count_bit (part, self, event);
  } else if (event_fell (event, PIN_START) && clock == LEVEL_HIGH) {
    part_report (part, DIAGNOSTIC_HOLD, PIN_START,
                 _ ("/ST fell while CLK was high; it may fall only while CLK is low."));
  }
  if (event_changed (event, PIN_ENABLE)) {
    Level enable = part_level (part, PIN_ENABLE);
    SimTime delay = event->time > 0 ? part_timing (part, T_ENABLE) : 0;
    part_drive (part, PIN_SHIFT_CLOCK, three_state (enable, level_not (clock)), delay);
    part_drive (part, PIN_DONE, three_state (enable, self->done), delay);
    part_drive (part, PIN_DOUT, three_state (enable, register_bit (self->shifter, 7)), delay);
  }
}

const PartType hdc1100_01_type = {
  .id = "hdc1100-01",
  .title = N_ ("HDC 1100-01 serial-to-parallel converter"),
  .help = N_ ("Gathers serial bits into bytes, first bit on D07. BDONE is timed from the eighth falling clock "
              "edge, as the sheet’s text has it, not from the rising edge of its table. Assumed: the byte is valid "
              "before BDONE, shifting goes on while /ST is high, and outputs float within the enable delay. Not "
              "modelled: supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "HDC 1100-01",
  .symbol.left = "NRZ . CLK . /ST /BCLR . EN /TEST",
  .symbol.right = "D07 D06 D05 D04 D03 D02 D01 D00 BDONE . DOUT /SHFCLK",
  PART_TABLE (pins),
  PART_TABLE (timings),
  PART_TABLE (limits),
  .state_size = sizeof (Deserialiser),
  .start = deserialiser_start,
  .on_event = deserialiser_on_event,
};
