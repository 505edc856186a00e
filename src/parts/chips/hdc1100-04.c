#include "coding/crc.h"
#include "parts/chips/hdc1100.h"

enum {
  PIN_DIN,
  PIN_SHIFT,
  PIN_INIT,
  PIN_DOCK,
  PIN_DOCE,
  PIN_WCLK,
  PIN_DOUT,
  PIN_CWE,
  PIN_SKIP,
  PIN_OK,
  PIN_NOT_OK,
  PIN_TIMING
};

static const PartPin pins[] = {
  [PIN_DIN] = { "/DIN", 1, PIN_IN, N_ ("Serial data, low for a one") },
  [PIN_SHIFT] = { "SHFCLK", 3, PIN_IN, N_ ("Falling shifts a bit; rising updates CRCOK"), PIN_CLOCK },
  [PIN_INIT] = { "/CRCIZ", 8, PIN_IN, N_ ("Low presets the CRC to FFFF") },
  [PIN_DOCK] = { "DOCK", 2, PIN_IN, N_ ("Falls at each byte’s end, to take DOCE"), PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_DOCE] = { "DOCE", 7, PIN_IN, N_ ("High sends data, low the check word") },
  [PIN_WCLK] = { "WCLK", 14, PIN_IN, N_ ("Divided by 16 for TIMCLK"), PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_DOUT] = { "/DOUT", 11, PIN_OUT, N_ ("The data, then the check word, low for a one") },
  [PIN_CWE] = { "/CWE", 6, PIN_OUT, N_ ("Low while the check word goes out") },
  [PIN_SKIP] = { "SKPCLK", 12, PIN_OUT, N_ ("High from /CRCIZ until the first one bit") },
  [PIN_OK] = { "CRCOK", 13, PIN_OUT, N_ ("High while the remainder is zero") },
  [PIN_NOT_OK] = { "/CRCOK", 16, PIN_OUT, N_ ("CRCOK, inverted") },
  [PIN_TIMING] = { "TIMCLK", 15, PIN_OUT, N_ ("WCLK divided by 16") },
  HDC_UNUSED (4),
  HDC_UNUSED (5),
  HDC_UNUSED (9),
  HDC_UNUSED (17),
  HDC_UNUSED (18),
  HDC_UNUSED (19),
  HDC_GROUND,
  HDC_SUPPLY,
};

enum { T_TIMING_FALL, T_TIMING_RISE, T_SKIP, T_DOUT, T_CWE, T_OK, T_NOT_OK };

static const PartTiming timings[] = {
  [T_TIMING_FALL] = { "tWT", TIMING_UP_TO (NS (95)) }, [T_TIMING_RISE] = { "tWR", TIMING_UP_TO (NS (85)) },
  [T_SKIP] = { "tZS, tDK", TIMING_UP_TO (NS (120)) },  [T_DOUT] = { "tDD", TIMING_UP_TO (NS (105)) },
  [T_CWE] = { "tIC, tBC", TIMING_UP_TO (NS (120)) },   [T_OK] = { "tSR", TIMING_UP_TO (NS (85)) },
  [T_NOT_OK] = { "tSC", TIMING_UP_TO (NS (90)) },
};

static const PartLimit limits[] = {
  LIMIT_RATE (PIN_SHIFT, EDGE_RISE, HDC_FASTEST_HZ),
  LIMIT_LOW (PIN_INIT, NS (90)),
  LIMIT_SETUP (PIN_DOCE, PIN_DOCK, EDGE_FALL, NS (20)),
  LIMIT_HOLD (PIN_DOCE, PIN_DOCK, EDGE_FALL, NS (40)),
};
static const PartLimit first_bit_limit = LIMIT_LOW (PIN_DIN, NS (50));

typedef struct {
  guint64 remainder;
  bool unknown;
  Level waiting; /* for the first one bit: SKPCLK */
  Level passing; /* data rather than the check word: /CWE */
  int divider;
  SimTime started_at, doce_fell_at;
  SimTime shifted_at, bit_time;
} Checker;

static void
checker_start (Part *part, void *state)
{
  *(Checker *) state = (Checker){
    .unknown = true,
    .waiting = LEVEL_X,
    .passing = LEVEL_X,
    .started_at = TIME_LONG_AGO,
    .doce_fell_at = TIME_LONG_AGO,
    .shifted_at = TIME_LONG_AGO,
    .bit_time = limits[0].least,
  };
  part_preset (part, PIN_TIMING, LEVEL_LOW);
}

static void
drive_verdict (Part *part, Level ok)
{
  part_drive (part, PIN_OK, ok, part_timing (part, T_OK));
  part_drive (part, PIN_NOT_OK, level_not (ok), part_timing (part, T_NOT_OK));
}

static void
initialise (Part *part, Checker *self, Level init)
{
  self->remainder = CRC_CCITT.preset;
  self->unknown = init == LEVEL_X;
  self->waiting = level_not (init);
  part_drive (part, PIN_SKIP, self->waiting, part_timing (part, T_SKIP));
  drive_verdict (part, init);
}

static void
watch_for_first_bit (Part *part, Checker *self, const PartEvent *event)
{
  if (event_rose (event, PIN_DIN))
    part_check_limit (part, &first_bit_limit, event->time - self->started_at);
  if (self->waiting == LEVEL_HIGH && event_fell (event, PIN_DIN)) {
    self->waiting = LEVEL_LOW;
    self->started_at = event->time;
    part_drive (part, PIN_SKIP, LEVEL_LOW, part_timing (part, T_SKIP));
  }
}

static void
shift (Part *part, Checker *self)
{
  Level bit = level_not (part_level (part, PIN_DIN));

  /* A board that only reads never clocks DOCK, so an unknown /CWE lets the check run. */
  if (self->passing == LEVEL_LOW) {
    self->remainder = self->remainder << 1 & 0xffff;
  } else if (self->waiting != LEVEL_HIGH) {
    self->remainder = crc_shift_bit (&CRC_CCITT, self->remainder, bit == LEVEL_HIGH);
    self->unknown |= bit == LEVEL_X;
  }
}

static void
check_doce (Part *part, Checker *self, const PartEvent *event)
{
  /* Pauses of SHFCLK between fields are no measure of a byte. */
  if (event_fell (event, PIN_SHIFT)) {
    SimTime period = event->time - self->shifted_at;
    self->bit_time = period < US (20) ? period : self->bit_time;
    self->shifted_at = event->time;
  }
  if (event_fell (event, PIN_DOCE))
    self->doce_fell_at = event->time;
  if (event_rose (event, PIN_DOCE) && event->time - self->doce_fell_at < 16 * self->bit_time - 16)
    part_report (part, DIAGNOSTIC_WIDTH, PIN_DOCE,
                 _ ("DOCE was low for less than two byte times, which cuts the check word short."));
}

static void
checker_on_event (Part *part, void *state, const PartEvent *event)
{
  Checker *self = state;
  Level init = part_level (part, PIN_INIT);

  check_doce (part, self, event);
  if (init == LEVEL_HIGH) {
    watch_for_first_bit (part, self, event);
    if (event_fell (event, PIN_SHIFT))
      shift (part, self);
    if (event_rose (event, PIN_SHIFT))
      drive_verdict (part, self->unknown ? LEVEL_X : level_of (self->remainder == 0 && self->passing != LEVEL_LOW));
  } else if (event_changed (event, PIN_INIT)) {
    initialise (part, self, init);
  }

  if (event_fell (event, PIN_DOCK)) {
    self->passing = part_level (part, PIN_DOCE);
    part_drive (part, PIN_CWE, self->passing, part_timing (part, T_CWE));
  }
  Level check_bit = self->unknown ? LEVEL_X : level_of ((self->remainder & 0x8000) == 0);
  part_drive (part, PIN_DOUT,
              self->passing == LEVEL_X ? LEVEL_X
                                       : level_select (self->passing, check_bit, part_level (part, PIN_DIN)),
              part_timing (part, T_DOUT));

  if (event_rose (event, PIN_WCLK) && ++self->divider % 8 == 0) {
    self->divider %= 16;
    part_drive (part, PIN_TIMING, level_of (self->divider != 0),
                part_timing (part, self->divider != 0 ? T_TIMING_RISE : T_TIMING_FALL));
  }
}

const PartType hdc1100_04_type = {
  .id = "hdc1100-04",
  .title = N_ ("HDC 1100-04 CRC checker and generator"),
  .help = N_ ("Makes and checks the CCITT CRC-16, from the first one bit after /CRCIZ. Its data pins are active "
              "low. DOCK must fall with or after the clock edge that shifts a byte’s last bit. Assumed: /DIN is "
              "ignored while the check word goes out, /DIN has no setup or hold time, and TIMCLK starts low with "
              "an even duty. Not modelled: supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "HDC 1100-04",
  .symbol.left = "/DIN SHFCLK /CRCIZ . DOCK DOCE WCLK",
  .symbol.right = "CRCOK /CRCOK . /DOUT /CWE SKPCLK TIMCLK",
  .optional = "DOCK DOCE /DOUT /CWE; WCLK TIMCLK",
  PART_TABLE (pins),
  PART_TABLE (timings),
  PART_TABLE (limits),
  .state_size = sizeof (Checker),
  .start = checker_start,
  .on_event = checker_on_event,
};
