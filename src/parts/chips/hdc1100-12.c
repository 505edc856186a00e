#include "parts/chips/hdc1100.h"

/* From WCLK to the inputs of the 2XDR latch. With the latch's period and delay, this keeps within the sheet's
 * totals. */
#define ENCODER_DELAY NS (25)

/* The clock that a mark leaves out goes with its sixth bit, which is sent one clock after it is sampled. */
enum { SKIP_AFTER_CLOCKS = 6 };

enum {
  PIN_NRZ,
  PIN_SKIP,
  PIN_WCLK,
  PIN_NOT_WCLK,
  PIN_RWC,
  PIN_LATCH,
  PIN_SELECT,
  PIN_A0,
  PIN_A1,
  PIN_RESET,
  PIN_DRQ_CLOCK,
  PIN_INT_CLOCK,
  PIN_MFM,
  PIN_EARLY,
  PIN_LATE,
  PIN_NOMINAL,
  PIN_DRQ,
  PIN_INTRQ
};

static const PartPin pins[] = {
  [PIN_NRZ] = { "NRZ", 1, PIN_IN, N_ ("Serial data") },
  [PIN_SKIP] = { "SKPEN", 2, PIN_IN, N_ ("High turns the next byte that starts with a one into a mark") },
  [PIN_WCLK] = { "WCLK", 3, PIN_IN, N_ ("Falling takes a bit and starts the clock half of a cell"),
                 PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_NOT_WCLK] = { "/WCLK", 4, PIN_IN, N_ ("WCLK, inverted; falling starts the data half of a cell"),
                     PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_RWC] = { "RWC", 5, PIN_IN, N_ ("High enables EARLY and LATE") },
  [PIN_LATCH] = { "2XDR", 9, PIN_IN, N_ ("Twice the data rate; falling updates the outputs"),
                  PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_SELECT] = { "/CS", 6, PIN_IN, N_ ("Low lets the address clear a request") },
  [PIN_A0] = { "A0", 18, PIN_IN, N_ ("Address: 00 clears /DRQ and 11 clears /INTRQ") },
  [PIN_A1] = { "A1", 19, PIN_IN, N_ ("Address: 00 clears /DRQ and 11 clears /INTRQ") },
  [PIN_RESET] = { "/MR", 17, PIN_IN, N_ ("Low clears both requests") },
  [PIN_DRQ_CLOCK] = { "/DRQCLK", 7, PIN_IN, N_ ("Falling sets /DRQ low"), PIN_CLOCK },
  [PIN_INT_CLOCK] = { "/INTCLK", 8, PIN_IN, N_ ("Falling sets /INTRQ low"), PIN_CLOCK },
  [PIN_MFM] = { "MFM", 16, PIN_OUT, N_ ("A pulse for each flux transition") },
  [PIN_EARLY] = { "EARLY", 13, PIN_OUT, N_ ("This pulse should be written early") },
  [PIN_LATE] = { "LATE", 12, PIN_OUT, N_ ("This pulse should be written late") },
  [PIN_NOMINAL] = { "NOM", 11, PIN_OUT, N_ ("This pulse should be written on time") },
  [PIN_DRQ] = { "/DRQ", 14, PIN_OUT, N_ ("Data request") },
  [PIN_INTRQ] = { "/INTRQ", 15, PIN_OUT, N_ ("Interrupt request") },
  HDC_GROUND,
  HDC_SUPPLY,
};

enum { T_LATCH, T_RWC, T_RESET, T_REQUEST, T_CLEAR_DRQ, T_ADDRESS_INTRQ, T_SELECT_INTRQ };

static const PartTiming timings[] = {
  [T_LATCH] = { "tTE, tTN, tTL", TIMING_UP_TO (NS (75)) }, [T_RWC] = { "tRN", TIMING_UP_TO (NS (145)) },
  [T_RESET] = { "tMD, tMI", TIMING_UP_TO (NS (150)) },     [T_REQUEST] = { "tDD, tII", TIMING_UP_TO (NS (100)) },
  [T_CLEAR_DRQ] = { "tAD, tCD", TIMING_UP_TO (NS (145)) }, [T_ADDRESS_INTRQ] = { "tAI", TIMING_UP_TO (NS (160)) },
  [T_SELECT_INTRQ] = { "tCI", TIMING_UP_TO (NS (180)) },
};

static const PartLimit limits[] = {
  LIMIT_RATE (PIN_WCLK, EDGE_FALL, HDC_FASTEST_HZ),
  LIMIT_SETUP (PIN_NRZ, PIN_WCLK, EDGE_FALL, NS (10)),
  LIMIT_HOLD (PIN_NRZ, PIN_WCLK, EDGE_FALL, NS (25)),
  LIMIT_LOW (PIN_RESET, NS (50)),
  LIMIT_LOW (PIN_DRQ_CLOCK, NS (50)),
  LIMIT_LOW (PIN_INT_CLOCK, NS (50)),
};

typedef struct {
  Level pulse, early, late;
} HalfCell;

typedef struct {
  Register bits; /* from bit 3: the two sent, the one being sent, and the next */
  bool skip_used;
  int skip_countdown;
  Level skip; /* X if SKPEN was unknown when the count began */
  HalfCell old, fresh, latched;
  SimTime fresh_from;
  Level drq, intrq;
} Generator;

static void
generator_start (Part *part, void *state)
{
  Generator *self = state;

  self->drq = self->intrq = LEVEL_X;
  part_preset (part, PIN_MFM, LEVEL_LOW);
  part_preset (part, PIN_EARLY, LEVEL_LOW);
  part_preset (part, PIN_LATE, LEVEL_LOW);
  part_preset (part, PIN_NOMINAL, LEVEL_HIGH);
}

static void
begin_half (Generator *self, SimTime now, Level pulse)
{
  self->old = self->fresh;
  self->fresh_from = now + ENCODER_DELAY;
  self->fresh = (HalfCell){
    .pulse = pulse,
    .early = level_or (register_matches (self->bits, 0x6, 0x7), register_matches (self->bits, 0x1, 0xf)),
    .late = level_or (register_matches (self->bits, 0x3, 0x7), register_matches (self->bits, 0x8, 0xf)),
  };
}

static void
take_bit (Part *part, Generator *self)
{
  Level bit = part_level (part, PIN_NRZ), armed = part_level (part, PIN_SKIP), skip = LEVEL_LOW;

  if (self->skip_countdown > 0) {
    skip = --self->skip_countdown == 0 ? self->skip : LEVEL_LOW;
  } else if (bit == LEVEL_HIGH && armed != LEVEL_LOW && !self->skip_used) {
    self->skip_countdown = SKIP_AFTER_CLOCKS;
    self->skip_used = true;
    self->skip = armed;
  }
  register_shift (&self->bits, bit);
  begin_half (self, part_now (part), level_and (register_matches (self->bits, 0, 0x6), level_not (skip)));
}

static void
drive_flags (Part *part, const Generator *self, int timing)
{
  Level enabled = part_level (part, PIN_RWC);
  Level early = level_and (self->latched.early, enabled), late = level_and (self->latched.late, enabled);

  part_drive (part, PIN_EARLY, early, part_timing (part, timing));
  part_drive (part, PIN_LATE, late, part_timing (part, timing));
  part_drive (part, PIN_NOMINAL, level_not (level_or (early, late)), part_timing (part, timing));
}

static void
run_encoder (Part *part, Generator *self, const PartEvent *event)
{
  if (part_level (part, PIN_SKIP) == LEVEL_LOW)
    self->skip_used = false;
  if (event_fell (event, PIN_LATCH)) {
    self->latched = event->time >= self->fresh_from ? self->fresh : self->old;
    part_drive (part, PIN_MFM, self->latched.pulse, part_timing (part, T_LATCH));
    drive_flags (part, self, T_LATCH);
  } else if (event_changed (event, PIN_RWC)) {
    drive_flags (part, self, T_RWC);
  }
  if (event_fell (event, PIN_WCLK))
    take_bit (part, self);
  else if (event_fell (event, PIN_NOT_WCLK))
    begin_half (self, event->time, register_bit (self->bits, 1));
}

/* A request is active low, and a clear wins over its clock. */
static void
update_request (Part *part, int pin, Level *request, bool clocked, Level addressed, int clear_timing)
{
  Level reset = level_not (part_level (part, PIN_RESET));
  Level cleared = level_or (reset, level_and (level_not (part_level (part, PIN_SELECT)), addressed));
  Level level = level_or (cleared, clocked ? LEVEL_LOW : *request);

  if (level != *request)
    part_drive (part, pin, level,
                part_timing (part, level == LEVEL_LOW    ? T_REQUEST
                                   : reset == LEVEL_HIGH ? T_RESET
                                                         : clear_timing));
  *request = level;
}

static void
generator_on_event (Part *part, void *state, const PartEvent *event)
{
  static const guint64 request_pins = PIN_BIT (PIN_SELECT) | PIN_BIT (PIN_A0) | PIN_BIT (PIN_A1)
                                      | PIN_BIT (PIN_RESET) | PIN_BIT (PIN_DRQ_CLOCK) | PIN_BIT (PIN_INT_CLOCK);
  Generator *self = state;

  run_encoder (part, self, event);
  if ((event->changed & request_pins) == 0)
    return;

  Level a0 = part_level (part, PIN_A0), a1 = part_level (part, PIN_A1);
  update_request (part, PIN_DRQ, &self->drq, event_fell (event, PIN_DRQ_CLOCK), level_not (level_or (a0, a1)),
                  T_CLEAR_DRQ);
  update_request (part, PIN_INTRQ, &self->intrq, event_fell (event, PIN_INT_CLOCK), level_and (a0, a1),
                  event_changed (event, PIN_SELECT) ? T_SELECT_INTRQ : T_ADDRESS_INTRQ);
}

const PartType hdc1100_12_type = {
  .id = "hdc1100-12",
  .title = N_ ("HDC 1100-12 MFM generator"),
  .help = N_ ("Encodes bits as MFM, one clock later. It leaves out a clock for an address mark, and flags each "
              "pulse early, late or nominal; a delay line outside applies the shift. It also holds two request "
              "latches. Assumed: pulses are one 2XDR period wide, 2XDR latches what WCLK set 25 ns or more before, "
              "the encoder starts as if it had sent zeros, and SKPEN matters only at the first one bit. Not "
              "modelled: supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "HDC 1100-12",
  .symbol.left = "NRZ . SKPEN RWC 2XDR WCLK . /WCLK . /CS A0 A1 /MR /DRQCLK /INTCLK",
  .symbol.right = "MFM . EARLY . . LATE NOM . . . . . . /DRQ /INTRQ",
  .optional = "/CS A0 A1 /MR /DRQCLK /INTCLK /DRQ /INTRQ",
  PART_TABLE (pins),
  PART_TABLE (timings),
  PART_TABLE (limits),
  .state_size = sizeof (Generator),
  .start = generator_start,
  .on_event = generator_on_event,
};
