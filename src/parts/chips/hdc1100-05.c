#include "parts/chips/hdc1100.h"

#define DATA(bit)                                                                                                  \
  {                                                                                                                \
    "D" #bit, (bit) + 1, PIN_IN, N_ ("A bit of the next byte; D7 goes first")                                      \
  }

enum {
  PIN_D0,
  PIN_LOAD = 8,
  PIN_WCLK,
  PIN_ENABLE,
  PIN_TEST,
  PIN_DOUT,
  PIN_DONE,
  PIN_CLOCK_OUT,
  PIN_CLOCK_INVERSE,
  PIN_RELOAD
};

static const PartPin pins[] = {
  DATA (0),
  DATA (1),
  DATA (2),
  DATA (3),
  DATA (4),
  DATA (5),
  DATA (6),
  DATA (7),
  [PIN_LOAD] = { "/DCLK", 11, PIN_IN, N_ ("Low clears BDONE; rising latches the byte"), PIN_CLOCK },
  [PIN_WCLK] = { "WCLK", 12, PIN_IN, N_ ("Falling sends a bit; rising counts it"), PIN_CLOCK },
  [PIN_ENABLE] = { "/EN", 19, PIN_IN, N_ ("High floats DOUT, BDONE and both shift clocks") },
  [PIN_TEST] = { "/TEST", 17, PIN_IN, N_ ("Leave open; low holds the bit counter"), PIN_PULL_UP },
  [PIN_DOUT] = { "DOUT", 15, PIN_TRISTATE, N_ ("Serial data") },
  [PIN_DONE] = { "BDONE", 16, PIN_TRISTATE, N_ ("Set when the latch is free for the next byte") },
  [PIN_CLOCK_OUT] = { "SHFCLK", 14, PIN_TRISTATE, N_ ("WCLK, delayed") },
  [PIN_CLOCK_INVERSE] = { "/SHFCLK", 9, PIN_TRISTATE, N_ ("WCLK, inverted") },
  [PIN_RELOAD] = { "/LD", 13, PIN_OUT, N_ ("Low for one clock in eight") },
  HDC_UNUSED (18),
  HDC_GROUND,
  HDC_SUPPLY,
};

static const PartParam params[] = { { "phase", N_ ("The bit counter’s state at power-on, since it has no reset"),
                                      PARAM_INTEGER, UNIT_NONE, "0", 0, 7 } };

enum { T_CLEAR, T_DOUT, T_INVERSE_FALL, T_INVERSE_RISE, T_CLOCK, T_DONE, T_ENABLE, T_RELOAD };

static const PartTiming timings[] = {
  [T_CLEAR] = { "tDB", TIMING_UP_TO (NS (130)) },
  [T_DOUT] = { "tDO", TIMING_UP_TO (NS (130)) },
  [T_INVERSE_FALL] = { "tSH", TIMING_UP_TO (NS (75)) },
  [T_INVERSE_RISE] = { "tHS", TIMING_UP_TO (NS (70)) },
  [T_CLOCK] = { "tSHFCLK (assumed)", TIMING_UP_TO (NS (70)) },
  [T_DONE] = { "tWB", TIMING_BETWEEN (NS (75), NS (180)) },
  [T_ENABLE] = { "tES", TIMING_UP_TO (NS (25)) },
  [T_RELOAD] = { "tCL", TIMING_UP_TO (NS (50)) },
};

#define DATA_LIMITS(bit)                                                                                           \
  LIMIT_SETUP (PIN_D0 + (bit), PIN_LOAD, EDGE_RISE, NS (30)),                                                      \
    LIMIT_HOLD (PIN_D0 + (bit), PIN_LOAD, EDGE_RISE, NS (30))

static const PartLimit limits[] = {
  LIMIT_RATE (PIN_WCLK, EDGE_RISE, HDC_FASTEST_HZ),
  LIMIT_LOW (PIN_LOAD, NS (50)),
  DATA_LIMITS (0),
  DATA_LIMITS (1),
  DATA_LIMITS (2),
  DATA_LIMITS (3),
  DATA_LIMITS (4),
  DATA_LIMITS (5),
  DATA_LIMITS (6),
  DATA_LIMITS (7),
};

typedef struct {
  Register latch, shifter;
  Level sending, done;
  Level reloading;
  int count;
} Serialiser;

static void
serialiser_start (Part *part, void *state)
{
  *(Serialiser *) state =
    (Serialiser){ REGISTER_UNKNOWN, REGISTER_UNKNOWN, LEVEL_X, LEVEL_X, LEVEL_LOW, (int) part_param (part, 0) };
  part_preset (part, PIN_RELOAD, LEVEL_HIGH);
}

static void
drive_enabled (Part *part, int pin, Level level, int timing)
{
  Level enable = level_not (part_level (part, PIN_ENABLE));

  if (enable != LEVEL_LOW)
    part_drive (part, pin, three_state (enable, level), part_timing (part, timing));
}

static void
count_bit (Part *part, Serialiser *self)
{
  Level load = part_level (part, PIN_LOAD);

  self->count = part_level (part, PIN_TEST) == LEVEL_LOW ? 0 : (self->count + 1) % 8;
  self->reloading = level_of (self->count == 0);
  if (self->count != 0 || part_level (part, PIN_TEST) == LEVEL_LOW)
    return;
  self->shifter = self->latch;
  if (load != LEVEL_LOW) {
    self->done = load;
    drive_enabled (part, PIN_DONE, self->done, T_DONE);
  }
}

static void
change_enable (Part *part, const Serialiser *self)
{
  Level enable = level_not (part_level (part, PIN_ENABLE)), clock = part_level (part, PIN_WCLK);
  SimTime delay = part_now (part) > 0 ? part_timing (part, T_ENABLE) : 0;

  part_drive (part, PIN_DOUT, three_state (enable, self->sending), delay);
  part_drive (part, PIN_DONE, three_state (enable, self->done), delay);
  part_drive (part, PIN_CLOCK_OUT, three_state (enable, clock), delay);
  part_drive (part, PIN_CLOCK_INVERSE, three_state (enable, level_not (clock)), delay);
}

static void
serialiser_on_event (Part *part, void *state, const PartEvent *event)
{
  Serialiser *self = state;
  Level clock = part_level (part, PIN_WCLK);

  if (event_rose (event, PIN_LOAD))
    for (int bit = 7; bit >= 0; bit--)
      register_shift (&self->latch, part_level (part, PIN_D0 + bit));
  if (event_changed (event, PIN_LOAD) && part_level (part, PIN_LOAD) != LEVEL_HIGH) {
    self->done = level_and (self->done, part_level (part, PIN_LOAD));
    drive_enabled (part, PIN_DONE, self->done, T_CLEAR);
  }
  if (event_changed (event, PIN_WCLK)) {
    drive_enabled (part, PIN_CLOCK_OUT, clock, T_CLOCK);
    drive_enabled (part, PIN_CLOCK_INVERSE, level_not (clock),
                   clock == LEVEL_HIGH ? T_INVERSE_FALL : T_INVERSE_RISE);
  }
  if (event_rose (event, PIN_WCLK))
    count_bit (part, self);
  if (event_fell (event, PIN_WCLK)) {
    self->sending = register_bit (self->shifter, 7);
    register_shift (&self->shifter, LEVEL_LOW);
    drive_enabled (part, PIN_DOUT, self->sending, T_DOUT);
  }
  part_drive (part, PIN_RELOAD, level_and (level_not (self->reloading), part_level (part, PIN_TEST)),
              part_timing (part, T_RELOAD));
  if (event_changed (event, PIN_ENABLE))
    change_enable (part, self);
}

const PartType hdc1100_05_type = {
  .id = "hdc1100-05",
  .title = N_ ("HDC 1100-05 parallel-to-serial converter"),
  .help = N_ (
    "Sends bytes bit by bit, D7 first, on a free-running grid of eight clocks. A byte that is not replaced is sent "
    "again. Assumed: SHFCLK’s delay, /LD’s width of one clock, and that /DCLK low at the moment of transfer keeps "
    "BDONE clear while the old byte goes out. Not modelled: supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "HDC 1100-05",
  .symbol.left = "D7 D6 D5 D4 D3 D2 D1 D0 /DCLK . WCLK /EN /TEST",
  .symbol.right = "DOUT . BDONE . SHFCLK /SHFCLK /LD",
  PART_TABLE (pins),
  PART_TABLE (params),
  PART_TABLE (timings),
  PART_TABLE (limits),
  .state_size = sizeof (Serialiser),
  .start = serialiser_start,
  .on_event = serialiser_on_event,
};
