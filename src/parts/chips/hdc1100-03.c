#include "parts/chips/hdc1100.h"

enum { MARK_DATA = 0xa1, MARK_CLOCK = 0x0a };

enum {
  PIN_DATA_CLOCK,
  PIN_DATA,
  PIN_CLOCK_CLOCK,
  PIN_CLOCKS,
  PIN_ENABLE,
  PIN_CP,
  PIN_RESET,
  PIN_DOUT,
  PIN_DCLK,
  PIN_FOUND,
  PIN_NOT_FOUND,
  PIN_TEST1,
  PIN_TEST2,
  PIN_QOUT
};

static const PartPin pins[] = {
  [PIN_DATA_CLOCK] = { "/RCLK", 1, PIN_IN, N_ ("Falling shifts /DIN into the data register"),
                       PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_DATA] = { "/DIN", 2, PIN_IN, N_ ("Low for a pulse in the data window") },
  [PIN_CLOCK_CLOCK] = { "RCLK", 3, PIN_IN, N_ ("Falling shifts /CLKIN into the clock register"),
                        PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_CLOCKS] = { "/CLKIN", 4, PIN_IN, N_ ("Low for a pulse in the clock window") },
  [PIN_ENABLE] = { "ENDET", 9, PIN_IN, N_ ("High searches for a mark; low clears the detector") },
  [PIN_CP] = { "CP", 18, PIN_IN, N_ ("Rising takes /QOUT low"), PIN_CLOCK },
  [PIN_RESET] = { "/RST", 19, PIN_IN, N_ ("Low takes /QOUT high") },
  [PIN_DOUT] = { "/DOUT", 5, PIN_OUT, N_ ("/DIN, eight bits later") },
  [PIN_DCLK] = { "DCLK", 12, PIN_OUT, N_ ("One cycle for each bit on /DOUT, from the mark on") },
  [PIN_FOUND] = { "AMDET", 16, PIN_OUT, N_ ("High from a mark until ENDET falls") },
  [PIN_NOT_FOUND] = { "/AMDET", 15, PIN_OUT, N_ ("AMDET, inverted") },
  [PIN_TEST1] = { "/TEST1", 8, PIN_OUT, N_ ("Low while the data register holds A1") },
  [PIN_TEST2] = { "/TEST2", 11, PIN_OUT, N_ ("Low while the clock register holds 0A") },
  [PIN_QOUT] = { "/QOUT", 14, PIN_OUT, N_ ("The spare flip-flop") },
  HDC_UNUSED (6),
  HDC_UNUSED (7),
  HDC_UNUSED (13),
  HDC_UNUSED (17),
  HDC_GROUND,
  HDC_SUPPLY,
};

enum { T_DCLK, T_FOUND, T_NOT_FOUND, T_DOUT, T_DISABLE, T_RESET, T_CP };

static const PartTiming timings[] = {
  [T_DCLK] = { "tRD", TIMING_UP_TO (NS (120)) },      [T_FOUND] = { "tRA", TIMING_UP_TO (NS (115)) },
  [T_NOT_FOUND] = { "tRM", TIMING_UP_TO (NS (125)) }, [T_DOUT] = { "tRO", TIMING_UP_TO (NS (135)) },
  [T_DISABLE] = { "tEA", TIMING_UP_TO (NS (130)) },   [T_RESET] = { "tRQ", TIMING_UP_TO (NS (110)) },
  [T_CP] = { "tCQ", TIMING_UP_TO (NS (106)) },
};

static const PartLimit limits[] = {
  LIMIT_RATE (PIN_DATA_CLOCK, EDGE_FALL, HDC_FASTEST_HZ),
  LIMIT_RATE (PIN_CLOCK_CLOCK, EDGE_FALL, HDC_FASTEST_HZ),
  LIMIT_SETUP (PIN_DATA, PIN_DATA_CLOCK, EDGE_FALL, NS (40)),
  LIMIT_HOLD (PIN_DATA, PIN_DATA_CLOCK, EDGE_FALL, NS (10)),
  LIMIT_SETUP (PIN_CLOCKS, PIN_CLOCK_CLOCK, EDGE_FALL, NS (40)),
  LIMIT_HOLD (PIN_CLOCKS, PIN_CLOCK_CLOCK, EDGE_FALL, NS (10)),
  LIMIT_LOW (PIN_RESET, NS (50)),
  LIMIT_HIGH (PIN_CP, NS (90)),
};

typedef struct {
  Register data, clocks;
  Level found;
  Level spare;
} Detector;

static const int idle_low[] = { PIN_DCLK, PIN_FOUND };
static const int idle_high[] = { PIN_DOUT, PIN_NOT_FOUND, PIN_TEST1, PIN_TEST2 };

static void
detector_start (Part *part, void *state)
{
  Detector *self = state;

  self->spare = LEVEL_X;
  for (size_t i = 0; i < G_N_ELEMENTS (idle_low); i++)
    part_preset (part, idle_low[i], LEVEL_LOW);
  for (size_t i = 0; i < G_N_ELEMENTS (idle_high); i++)
    part_preset (part, idle_high[i], LEVEL_HIGH);
}

/* ENDET is low, or unknown. */
static void
disable (Part *part, Detector *self, Level enable)
{
  self->data = self->clocks = enable == LEVEL_LOW ? (Register){ 0 } : REGISTER_UNKNOWN;
  self->found = enable;
  for (size_t i = 0; i < G_N_ELEMENTS (idle_low); i++)
    part_drive (part, idle_low[i], enable, part_timing (part, T_DISABLE));
  for (size_t i = 0; i < G_N_ELEMENTS (idle_high); i++)
    part_drive (part, idle_high[i], level_not (enable), part_timing (part, T_DISABLE));
}

static void
shift_clock (Part *part, Detector *self)
{
  register_shift (&self->clocks, level_not (part_level (part, PIN_CLOCKS)));
  part_drive (part, PIN_TEST2, level_not (register_matches (self->clocks, MARK_CLOCK, 0xff)),
              part_timing (part, T_FOUND));
  part_drive (part, PIN_DCLK, self->found, part_timing (part, T_DCLK));
}

/* A cell's clock comes before its data, so the two registers line up now. */
static void
shift_data (Part *part, Detector *self)
{
  register_shift (&self->data, level_not (part_level (part, PIN_DATA)));
  Level data_matches = register_matches (self->data, MARK_DATA, 0xff);

  self->found = level_or (self->found, level_and (data_matches, register_matches (self->clocks, MARK_CLOCK, 0xff)));
  part_drive (part, PIN_TEST1, level_not (data_matches), part_timing (part, T_FOUND));
  part_drive (part, PIN_FOUND, self->found, part_timing (part, T_FOUND));
  part_drive (part, PIN_NOT_FOUND, level_not (self->found), part_timing (part, T_NOT_FOUND));
  part_drive (part, PIN_DCLK, LEVEL_LOW, part_timing (part, T_DCLK));
  part_drive (part, PIN_DOUT, level_not (register_bit (self->data, 7)), part_timing (part, T_DOUT));
}

static void
detector_on_event (Part *part, void *state, const PartEvent *event)
{
  Detector *self = state;
  Level enable = part_level (part, PIN_ENABLE);

  if (enable == LEVEL_HIGH) {
    if (event_fell (event, PIN_CLOCK_CLOCK))
      shift_clock (part, self);
    if (event_fell (event, PIN_DATA_CLOCK))
      shift_data (part, self);
  } else if (event_changed (event, PIN_ENABLE)) {
    disable (part, self, enable);
  }

  if (event_rose (event, PIN_CP) || event_changed (event, PIN_RESET)) {
    Level before = self->spare;
    self->spare =
      level_or (level_not (part_level (part, PIN_RESET)), event_rose (event, PIN_CP) ? LEVEL_LOW : before);
    if (self->spare != before)
      part_drive (part, PIN_QOUT, self->spare, part_timing (part, self->spare == LEVEL_LOW ? T_CP : T_RESET));
  }
}

const PartType hdc1100_03_type = {
  .id = "hdc1100-03",
  .title = N_ ("HDC 1100-03 address mark detector"),
  .help = N_ ("Finds address marks, data A1 with clock 0A, in separated MFM. It then clocks the field out on /DOUT "
              "and DCLK, starting with the A1. Its data pins are active low. Assumed: ENDET low clears both "
              "registers, they are compared after each data bit, /DOUT is timed from pin 1 and DCLK’s rise from "
              "pin 3, and /RST overrides CP. Not modelled: supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "HDC 1100-03",
  .symbol.left = "/DIN /CLKIN RCLK . /RCLK . ENDET CP /RST",
  .symbol.right = "/DOUT . DCLK . AMDET /AMDET /TEST1 /TEST2 /QOUT",
  .optional = "CP /RST /QOUT",
  PART_TABLE (pins),
  PART_TABLE (timings),
  PART_TABLE (limits),
  .state_size = sizeof (Detector),
  .start = detector_start,
  .on_event = detector_on_event,
};
