/* The Am9581's description. Its blocks are in the files beside this one. */
#include "parts/chips/am9581/am9581.h"

#include "parts/chips/window-probes.h"

#define SCHMITT (PIN_OPEN_HIGH | PIN_SENSES_VOLTS)
#define OPEN_COLLECTOR (PIN_PULL_UP | PIN_ALSO_DRIVES | PIN_SAMPLED)

static const PartPin pins[] = {
  [PIN_RG] = { "RG", 46, PIN_IN, N_ ("High turns the data loop to the read pulses") },
  [PIN_WG] = { "WG", 27, PIN_IN, N_ ("High writes; with RG it is a fault") },
  [PIN_AMC] = { "AMC", 26, PIN_IN, N_ ("High asks for an address mark to be found or written") },
  [PIN_FAM0] = { "FAM0", 28, PIN_IN, N_ ("With FAM1, chooses the mark, a dump or RLL mode") },
  [PIN_FAM1] = { "FAM1", 29, PIN_IN, N_ ("With FAM0, chooses the mark, a dump or RLL mode") },
  [PIN_F_H] = { "F_H", 30, PIN_IN, N_ ("High for a floppy, low for a hard disk") },
  [PIN_PCEN_SD] = { "PCEN_SD", 8, PIN_IN, N_ ("High as /SELEN falls chooses FM; high in a write precompensates") },
  [PIN_SELEN] = { "/SELEN", 17, PIN_IN, N_ ("Low selects the drive that DS1 and DS0 name") },
  [PIN_DS0] = { "DS0", 13, PIN_IN, N_ ("The drive’s number, low bit") },
  [PIN_DS1] = { "DS1", 12, PIN_IN, N_ ("The drive’s number, high bit") },
  [PIN_HDLD] = { "HDLD", 14, PIN_IN, N_ ("High loads a floppy’s head") },
  [PIN_TEST_MODE] = { "TEST_MODE", 3, PIN_IN, N_ ("For the factory; leave it low"), PIN_OPEN_LOW },
  [PIN_WTDATA] = { "WTDATA", 19, PIN_IN, N_ ("The bits to write") },
  [PIN_WTCLK] = { "WTCLK", 20, PIN_IN, N_ ("Takes WTDATA and AMC as it rises; usually wired to RD_REFCLK"),
                  PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_READ_DATA] = { "READ_DATA", 47, PIN_IN, N_ ("Read pulses from the drive; the rising edge counts"),
                      PIN_RISE_ONLY | PIN_READ_PULSES },
  [PIN_X1] = { "X1", 5, PIN_IN,
               N_ ("A crystal or a clock: 32 times the data rate for FM, 16 times for an MFM floppy, the data rate "
                   "for a hard disk and the code rate for RLL"),
               PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_DACK0] = { "/DACK0", 31, PIN_IN, N_ ("Drive 0 answers its selection; Schmitt input"), SCHMITT },
  [PIN_DACK1] = { "/DACK1", 35, PIN_IN, N_ ("Drive 1 answers its selection; Schmitt input"), SCHMITT },
  [PIN_DACK2] = { "/DACK2", 39, PIN_IN, N_ ("Drive 2 answers its selection; Schmitt input"), SCHMITT },
  [PIN_DACK3] = { "/DACK3", 38, PIN_IN, N_ ("Drive 3 answers its selection; Schmitt input"), SCHMITT },
  [PIN_READY] = { "/READY", 10, PIN_IN, N_ ("The drive is ready; Schmitt input"), SCHMITT },
  [PIN_FAULT] = { "/FAULT", 42, PIN_IN, N_ ("The drive has a fault; Schmitt input"), SCHMITT },
  [PIN_DRIVE_SEEKCOMP] = { "/SEEKCOMP", 16, PIN_IN, N_ ("A hard disk’s heads have settled; Schmitt input"),
                           SCHMITT },
  [PIN_RD_REFCLK] = { "RD_REFCLK", 6, PIN_TRISTATE,
                      N_ (
                        "The bit clock: from the data once a sync field is found, and otherwise from the crystal"),
                      PIN_RECOVERED_CLOCK },
  [PIN_RDDATA] = { "RDDATA", 21, PIN_TRISTATE, N_ ("The bits read, or in RLL mode the code bits") },
  [PIN_AMF] = { "AMF", 23, PIN_TRISTATE, N_ ("The mark has been found or written; falls with AMC") },
  [PIN_FDDAM] = { "FDDAM", 22, PIN_TRISTATE, N_ ("The FM mark is a deleted one; in RLL mode, the code clock") },
  [PIN_DREADY] = { "/DREADY", 9, PIN_TRISTATE, N_ ("Follows /READY, and is low in a fault") },
  [PIN_FLTOUT] = { "FLTOUT", 11, PIN_TRISTATE, N_ ("High for RG with WG, a drive’s fault, or a wrong /DACK") },
  [PIN_SEEKCOMP] = { "SEEKCOMP", 18, PIN_TRISTATE, N_ ("High once the head has settled") },
  [PIN_WRITE_DATA] = { "WRITE_DATA", 32, PIN_TRISTATE, N_ ("FM or MFM write pulses for the drive") },
  [PIN_HDLDOUT] = { "HDLDOUT", 33, PIN_TRISTATE, N_ ("Loads a floppy’s head, and outlasts HDLD by the delay") },
  [PIN_ACTIVE] = { "/ACTIVE", 15, PIN_OUT, N_ ("Low while the chip drives the controller’s lines") },
  [PIN_SEL0] = { "/SEL0", 40, PIN_IN, N_ ("Selects drive 0; ground it to leave that to another chip"),
                 OPEN_COLLECTOR },
  [PIN_SEL1] = { "/SEL1", 37, PIN_IN, N_ ("Selects drive 1; ground it to leave that to another chip"),
                 OPEN_COLLECTOR },
  [PIN_SEL2] = { "/SEL2", 36, PIN_IN, N_ ("Selects drive 2; ground it to leave that to another chip"),
                 OPEN_COLLECTOR },
  [PIN_SEL3] = { "/SEL3", 34, PIN_IN, N_ ("Selects drive 3; ground it to leave that to another chip"),
                 OPEN_COLLECTOR },
  [PIN_X2] = { "X2", 4, PIN_RESONATOR, N_ ("The crystal’s other end; grounded with an external clock") },
  [PIN_CFIL] = { "CFIL", 43, PIN_ANALOG_IN, N_ ("The reference loop’s capacitor, to ground; it settles at 2.5 V") },
  [PIN_HDLDDLY] = { "HDLDDLY", 7, PIN_ANALOG_IN, N_ ("R to VCC and C to ground; the head’s delay is 1.1 RC") },
  [PIN_PCDLY1] = { "PCDLY1", 45, PIN_ANALOG_IN, N_ ("R1 to VCC; pulses move by R1 / R2 tenths of a bit") },
  [PIN_PCDLY2] = { "PCDLY2", 44, PIN_ANALOG_IN, N_ ("R2 to VCC") },
  { "VCC1", 1, PIN_SUPPLY, N_ ("+5 V") },
  { "VCC2", 2, PIN_SUPPLY, N_ ("+5 V") },
  { "VCC3", 48, PIN_SUPPLY, N_ ("+5 V") },
  { "GND1", 25, PIN_SUPPLY, N_ ("Ground") },
  { "GND2", 24, PIN_SUPPLY, N_ ("Ground") },
  { "GND3", 41, PIN_SUPPLY, N_ ("Ground") },
};

/* The sheet prints typical delays only. */
#define AROUND(typ) NS (typ) * 8 / 10, NS (typ), NS (typ) * 12 / 10

static const PartTiming timings[] = {
  [T_AMF_READ] = { "tRRAMF", AROUND (10) },
  [T_AMF_WRITE] = { "tAMFWC", AROUND (20) },
  [T_AMF_OFF] = { "tAMCAMFL", AROUND (25) },
  [T_DATA] = { "tRRRD, tFDDAMD", AROUND (15) },
  [T_SELECT] = { "tSELD, tSEHD, and /SELEN to the status", AROUND (50) },
  [T_READY] = { "tDRD", AROUND (15) },
  [T_FAULT] = { "tFLFHD, tFFD", AROUND (10) },
  [T_SEEK] = { "tSCLD, tSCHD", AROUND (10) },
  [T_HEAD] = { "HDLD to HDLDOUT (assumed)", AROUND (10) },
  [T_WRITE] = { "to WRITE_DATA (assumed)", AROUND (15) },
};

static const char *const mode_names[] = {
  [MODE_REFERENCE] = N_ ("reference"), [MODE_ACQUIRE] = N_ ("acquire"), [MODE_TRACK] = N_ ("track"), NULL
};

static const char *const search_names[] = {
  [SEARCH_IDLE] = N_ ("idle"), [SEARCH_SYNC] = N_ ("hunt"),  [SEARCH_SYNC_END] = N_ ("sync"),
  [SEARCH_MARK] = N_ ("mark"), [SEARCH_DONE] = N_ ("found"), NULL
};

static const PartProbe probes[] = {
  [PROBE_PHASE_ERROR] = { "phase-error", N_ ("How much later than the middle of its window each pulse comes"),
                          TRACE_POINTS, UNIT_SECOND, .role = ROLE_PHASE_ERROR },
  [PROBE_VCO_FREQUENCY] = { "vco-frequency", N_ ("The data loop’s frequency: two windows to a bit"), TRACE_LINE,
                            UNIT_HERTZ },
  [PROBE_WINDOW_MARGIN] = WINDOW_MARGIN_PROBE,
  [PROBE_PRECOMP] = { "precomp", N_ ("How much later than nominal each pulse is written"), TRACE_POINTS,
                      UNIT_SECOND, .role = ROLE_PRECOMP },
  [PROBE_MODE] = { "mode", N_ ("What the data loop is doing"), TRACE_STEPS, UNIT_NONE, mode_names, ROLE_LOOP_MODE },
  [PROBE_WINDOW_OPENS] = WINDOW_OPENS_PROBE,
  [PROBE_WINDOW_CLOSES] = WINDOW_CLOSES_PROBE,
  [PROBE_CELLS] = { "cells", N_ ("Each window as it lies on READ_DATA, and whether it caught a pulse"), TRACE_STEPS,
                    .role = ROLE_CELLS },
  [PROBE_BITS] = { "bits", N_ ("The same windows, parted into clock and data bits, except in RLL mode"),
                   TRACE_STEPS, .role = ROLE_BITS },
  [PROBE_SEARCH] = { "search", N_ ("How far the search for a sync field and its mark has come"), TRACE_STEPS,
                     UNIT_NONE, search_names },
  [PROBE_REFERENCE_ERROR] = { "reference-error", N_ ("How far the reference loop’s VCO is behind the crystal"),
                              TRACE_LINE, UNIT_SECOND },
};

static void
am9581_start (Part *part, void *state)
{
  Am9581 *self = state;

  self->setting = am_setting_for (false, false, 0);
  for (size_t pin = 0; pin < G_N_ELEMENTS (self->edge_at); pin++)
    self->edge_at[pin] = TIME_LONG_AGO;
  am_control_start (part, &self->control);
  am_head_start (part, &self->head);
  am_reference_start (part, &self->reference);
  am_writer_start (part, &self->writer);
  part_probe (part, PROBE_MODE, MODE_REFERENCE);
  part_probe (part, PROBE_SEARCH, SEARCH_IDLE);
}

static void
on_timers (Part *part, Am9581 *self, const PartEvent *event)
{
  if (event_timer (event, TIMER_PUMP))
    am_reference_stop_pump (part);
  if (event_timer (event, TIMER_WINDOW))
    am_loop_on_window_end (part, self);
  if (event_timer (event, TIMER_REFERENCE))
    am_clocks_on_reference (part, self);
}

static void
am9581_on_event (Part *part, void *state, const PartEvent *event)
{
  const guint64 control_pins = PIN_RANGE (PIN_RG, PIN_TEST_MODE) | PIN_RANGE (PIN_DACK0, PIN_DRIVE_SEEKCOMP);
  Am9581 *self = state;
  bool was_running = am_is_running (self);

  if (event->timers != 0)
    on_timers (part, self, event);
  if (event_rose (event, PIN_X1))
    am_reference_on_crystal (part, self);

  bool has_started = am_is_running (self) && !was_running;
  if (has_started)
    am_clocks_restart (part, self);
  if ((event->changed & PIN_RANGE (PIN_RG, PIN_WTCLK)) != 0)
    am_check_edges (part, self, event);
  if (has_started || ((event->changed & control_pins) | event->crossed) != 0 || event_timer (event, TIMER_SELECT))
    am_control_on_event (part, self, event);
  if (self->reading && event_rose (event, PIN_READ_DATA))
    am_loop_on_pulse (part, self);
  if (self->writing && event_rose (event, PIN_WTCLK))
    am_writer_on_clock (part, self);
}

static void
am9581_finish (Part *part, void *state)
{
  const Am9581 *self = state;

  if (self->control.was_gated && self->reference.crystal_at == TIME_LONG_AGO)
    am_report_still_crystal (part);
}

const PartType am9581_type = {
  .id = "am9581",
  .title = N_ ("Am9581 floppy and hard disk data separator"),
  .help =
    /* xgettext:no-c-format */
  N_ ("A data separator and write encoder for floppies and hard disks. It selects one of four drives, writes FM "
      "or MFM with address marks and precompensation, and reads them back "
      "through its own phase-locked loop; for RLL it recovers the clock alone. It needs a crystal and 10 nF on "
      "CFIL, which is locked from the start if its initial voltage is 2.5 V. An RC on HDLDDLY times a floppy’s "
      "head, and resistors on PCDLY1 and PCDLY2 set the precompensation. Assumed: both loops’ constants, the "
      "formula for precompensation, the bit at which AMF rises, and corners 20% either side of the typical "
      "delays; an unknown input counts as low, but as high on /SELEN and the drive’s status lines. Not modelled: "
      "TEST_MODE, the window’s own error, supply current, DC levels and temperature."),
  .group = GROUP_CHIPS,
  .symbol.label = "Am9581",
  .symbol.left = "READ_DATA WRITE_DATA . /SEL0 /SEL1 /SEL2 /SEL3 . /DACK0 /DACK1 /DACK2 /DACK3 . /READY /FAULT "
                 "/SEEKCOMP HDLDOUT . X1 . . . X2 . TEST_MODE",
  .symbol.right = "RD_REFCLK RDDATA AMF FDDAM . AMC RG WG WTDATA WTCLK . FAM0 FAM1 F_H PCEN_SD . /SELEN DS0 DS1 "
                  "HDLD . SEEKCOMP /DREADY FLTOUT /ACTIVE",
  .symbol.bottom = "CFIL . . . HDLDDLY . . . PCDLY1 . . . PCDLY2",
  .optional = "READ_DATA RDDATA; WTDATA WTCLK WRITE_DATA; PCDLY1 PCDLY2; HDLDDLY HDLDOUT; HDLD; AMC; RG; WG; X2",
  PART_TABLE (pins),
  PART_TABLE (timings),
  PART_TABLE (probes),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Am9581),
  .start = am9581_start,
  .on_event = am9581_on_event,
  .finish = am9581_finish,
};
