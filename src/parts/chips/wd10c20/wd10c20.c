/* The WD10C20's description. Its blocks are in the files beside this one. */
#include "parts/chips/wd10c20/wd10c20.h"

#include "parts/chips/window-probes.h"

static const PartPin pins[] = {
  [PIN_RMFM] = { "RMFM", 14, PIN_IN, N_ ("Read pulses from the drive; the rising edge counts"),
                 PIN_PULL_UP | PIN_READ_PULSES },
  [PIN_RGATE] = { "RGATE", 4, PIN_IN,
                  N_ ("High keeps the loop on the read data once a sync field has brought it there") },
  [PIN_WGATE] = { "WGATE", 3, PIN_IN, N_ ("High writes") },
  [PIN_WDATA] = { "WDATA", 8, PIN_IN, N_ ("MFM to write, sampled on both edges of WCLK"), PIN_OPEN_HIGH },
  [PIN_EARLY] = { "/EARLY", 7, PIN_IN, N_ ("Low writes this pulse early"), PIN_OPEN_HIGH },
  [PIN_LATE] = { "/LATE", 6, PIN_IN, N_ ("Low writes this pulse late"), PIN_OPEN_HIGH },
  [PIN_WPCEN] = { "WPCEN", 5, PIN_IN, N_ ("High enables /EARLY and /LATE"), PIN_OPEN_HIGH | PIN_SAMPLED },
  [PIN_XTALIN] = { "XTALIN", 10, PIN_IN, N_ ("A crystal or a clock, at twice the data rate"),
                   PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_TEARLYZP] = { "TEARLYZP", 19, PIN_IN, N_ ("Delay tap for early pulses, and for restarting the VCO") },
  [PIN_TNOMINAL] = { "TNOMINAL", 17, PIN_IN, N_ ("Delay tap for pulses written on time") },
  [PIN_TLATE] = { "TLATE", 21, PIN_IN, N_ ("Delay tap for late pulses") },
  [PIN_THALFWIN] = { "THALFWIN", 20, PIN_IN, N_ ("Delay tap at half a window, which the VCO locks to"),
                     PIN_RISE_ONLY },
  [PIN_TFULLWIN] = { "TFULLWIN", 15, PIN_IN, N_ ("Delay tap that ends the pulse on DLYDR"), PIN_RISE_ONLY },
  [PIN_RDATA] = { "RDATA", 22, PIN_OUT, N_ ("Read pulses without jitter, each centred on an edge of RCLK") },
  [PIN_RCLK] = { "RCLK", 23, PIN_OUT,
                 N_ ("Half the VCO’s frequency; a sync field’s pulses are centred on its falling edge"),
                 PIN_RECOVERED_CLOCK },
  [PIN_DRUN] = { "DRUN", 12, PIN_OUT, N_ ("High while pulses come closely spaced, as in a sync field") },
  [PIN_WMFM] = { "WMFM", 16, PIN_OUT, N_ ("Precompensated write pulses for the drive") },
  [PIN_WCLK] = { "WCLK", 9, PIN_OUT, N_ ("Half the frequency of XTALIN") },
  [PIN_DLYDR] = { "DLYDR", 18, PIN_OUT, N_ ("Drives the delay line") },
  [PIN_XTALOUT] = { "XTALOUT", 11, PIN_RESONATOR, N_ ("The crystal’s other end; open with an external clock") },
  [PIN_DRUNRC] = { "DRUNRC", 13, PIN_ANALOG_IN,
                   N_ ("R to VCC and C to ground; their product is DRUN’s threshold") },
  [PIN_IPUMP] = { "IPUMP", 28, PIN_ANALOG_IN, N_ ("A resistor to VCC sets the pump and ADJUST currents") },
  [PIN_PUMP] = { "PUMP", 25, PIN_ANALOG_OUT, N_ ("The charge pump, to the loop filter") },
  [PIN_ADJUST] = { "ADJUST", 1, PIN_ANALOG_OUT,
                   N_ ("Sinks the current that re-centres the VCO; a resistor to +12 V") },
  [PIN_VCOIN] = { "VCOIN", 26, PIN_RESONATOR, N_ ("From the tank; held low for a restart"), PIN_ALSO_DRIVES },
  [PIN_VCOOUT] = { "VCOOUT", 27, PIN_RESONATOR, N_ ("To the tank"), PIN_ALSO_DRIVES },
  { "VSS", 2, PIN_SUPPLY, N_ ("Ground") },
  { "VCC", 24, PIN_SUPPLY, N_ ("+5 V") },
};

static const PartParam params[] = {
  [PARAM_RATE] = { "rate",
                   N_ ("The data rate that the board is built for. It only scales the limits that are reported."),
                   PARAM_QUANTITY, UNIT_BIT_RATE, "5Mbit/s", 1e4, 1e8 },
  [PARAM_ADJUST_DIVIDER] = { "adjust-divider", N_ ("Crystal periods between samples of the self-adjust comparator"),
                             PARAM_INTEGER, UNIT_NONE, "8192", 16, 1 << 24 },
};

static const PartTiming timings[] = {
  [T_SHUTOFF] = { "t20", NS (12), NS (20), NS (36) },
  [T_FORMER] = { "input to DLYDR (assumed)", NS (10), NS (15), NS (20) },
  [T_OUTPUT] = { "to RCLK, RDATA, DRUN and WMFM (assumed)", NS (10), NS (15), NS (20) },
  [T_WCLK] = { "XTALIN to WCLK (assumed)", NS (10), NS (15), NS (20) },
};

static const char *const mode_names[] = { [MODE_CRYSTAL] = N_ ("crystal"),
                                          [MODE_RESTART] = N_ ("restart"),
                                          [MODE_ACQUIRE] = N_ ("acquire"),
                                          [MODE_TRACK] = N_ ("track"),
                                          NULL };

static const PartProbe probes[] = {
  [PROBE_PHASE_ERROR] = { "phase-error", N_ ("How much later than the VCO each pulse comes"), TRACE_POINTS,
                          UNIT_SECOND, .role = ROLE_PHASE_ERROR },
  [PROBE_VCO_FREQUENCY] = { "vco-frequency", N_ ("The VCO’s frequency over each bit cell"), TRACE_LINE,
                            UNIT_HERTZ },
  [PROBE_WINDOW_MARGIN] = WINDOW_MARGIN_PROBE,
  [PROBE_PRECOMP] = { "precomp", N_ ("How much later than nominal each pulse is written"), TRACE_POINTS,
                      UNIT_SECOND, .role = ROLE_PRECOMP },
  [PROBE_PUMP_CURRENT] = { "pump-current",
                           N_ ("The current that the pump is switched to; less flows once PUMP nears a supply"),
                           TRACE_STEPS, UNIT_AMPERE },
  [PROBE_MODE] = { "mode", N_ ("What the loop is doing"), TRACE_STEPS, UNIT_NONE, mode_names, ROLE_LOOP_MODE },
  [PROBE_WINDOW_OPENS] = WINDOW_OPENS_PROBE,
  [PROBE_WINDOW_CLOSES] = WINDOW_CLOSES_PROBE,
  [PROBE_CELLS] = { "cells", N_ ("Each window as it lies on RMFM, and whether it caught a pulse"), TRACE_STEPS,
                    .role = ROLE_CELLS },
  [PROBE_BITS] = { "bits", N_ ("The same windows, parted by RCLK into clock and data bits"), TRACE_STEPS,
                   .role = ROLE_BITS },
};

static void
wd10c20_start (Part *part, void *state)
{
  Wd10c20 *self = state;

  for (int pin = PIN_RDATA; pin <= PIN_DLYDR; pin++)
    part_preset (part, pin, LEVEL_LOW);
  self->steering.crystal_at = self->steering.rmfm_at = TIME_LONG_AGO;
  wd_loop_start (part, &self->loop);
  wd_writer_reset (&self->writer);
}

static void
wd10c20_on_event (Part *part, void *state, const PartEvent *event)
{
  Wd10c20 *self = state;
  guint64 write_taps = PIN_BIT (PIN_TNOMINAL) | PIN_BIT (PIN_TLATE) | (event->fell & PIN_BIT (PIN_TEARLYZP));

  /* Many events are taps that matter only to a write. */
  if (self->steering.source != SOURCE_WRITE
      && ((event->changed & ~write_taps) | event->crossed | event->timers) == 0)
    return;
  if ((event->changed | event->crossed) != 0)
    wd_steering_on_event (part, self, event);
  if (self->steering.source == SOURCE_WRITE)
    wd_writer_on_event (part, self, event);
  wd_loop_on_event (part, &self->loop, self->steering.source, event);
}

const PartType wd10c20_type = {
  .id = "wd10c20",
  .title = N_ ("WD10C20 self-adjusting data separator"),
  .help =
    N_ ("A phase-locked loop that separates MFM read data, and a write conditioner with precompensation. It needs "
        "a crystal or clock, a delay line, a VCO tank, a loop filter on PUMP, a resistor on IPUMP and an RC on "
        "DRUNRC. Assumed: the loop turns to the data after DRUN has been high for two byte times, and lets go when "
        "RGATE falls; WGATE overrides RGATE; the second pulse of a write is the one dropped; open write inputs "
        "read high; an unknown gate counts as low; RDATA stays low unless reading. Not modelled: pump imbalance, "
        "the oscillators’ sine waves, supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "WD10C20",
  .symbol.left =
    "RMFM . RGATE . . WDATA . /EARLY . . /LATE . WGATE WPCEN . XTALIN . . . XTALOUT . . IPUMP . . DRUNRC",
  .symbol.right = "RDATA . RCLK DRUN . WMFM WCLK . DLYDR . TEARLYZP TNOMINAL TLATE THALFWIN TFULLWIN . . . PUMP . "
                  ". VCOIN VCOOUT . . ADJUST",
  .optional = "RDATA RCLK DRUN DRUNRC IPUMP PUMP ADJUST VCOIN VCOOUT; ADJUST; XTALOUT",
  PART_TABLE (pins),
  PART_TABLE (params),
  PART_TABLE (timings),
  PART_TABLE (probes),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Wd10c20),
  .start = wd10c20_start,
  .on_event = wd10c20_on_event,
};
