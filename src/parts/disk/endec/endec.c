#include "parts/disk/endec/endec.h"
#include "sim/topology.h"

/* Of each new period of the code clock in the mean. One that is further off than the reach starts the mean again.
 */
#define PERIOD_WEIGHT (1.0 / 16)
#define PERIOD_REACH 0.6

static const PartPin pins[] = {
  [PIN_CODE_CLK] = { "CODE_CLK", 0, PIN_IN,
                     N_ ("The code clock: a DP84910’s SCLK, or an Am9581’s FDDAM in RLL mode"),
                     PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_CODE_DATA] = { "CODE_DATA", 0, PIN_IN, N_ ("High for a cell with a pulse: the separator’s SDO or RDDATA"),
                      PIN_SAMPLED },
  [PIN_READ_DATA] = { "READ_DATA", 0, PIN_IN,
                      N_ ("The drive’s pulses or a DP84910’s ERDO, timed only to spot a preamble"), PIN_RISE_ONLY },
  [PIN_RGOUT] = { "RGOUT", 0, PIN_OUT,
                  N_ ("The separator’s read gate: high from a preamble to the end of its field") },
  [PIN_WRITE_DATA] = { "WRITE_DATA", 0, PIN_OUT, N_ ("A pulse for each flux reversal to write") },
  [PIN_WGOUT] = { "WGOUT", 0, PIN_OUT, N_ ("The drive’s write gate: high until the last cell has been sent") },
  [PIN_RD_REFCLK] = { "RD_REFCLK", 0, PIN_OUT, N_ ("The bit clock: the cells’ rate times the code’s") },
  [PIN_RDDATA] = { "RDDATA", 0, PIN_OUT, N_ ("The bits after a mark, to be taken as RD_REFCLK rises") },
  [PIN_AMF] = { "AMF", 0, PIN_OUT, N_ ("The mark has been found or written; falls with AMC") },
  [PIN_FDDAM] = { "FDDAM", 0, PIN_OUT, N_ ("High with AMF for a mark that only deleted data has") },
  [PIN_AMC] = { "AMC", 0, PIN_IN, N_ ("High asks for a mark to be found or written") },
  [PIN_RG] = { "RG", 0, PIN_IN, N_ ("High reads") },
  [PIN_WG] = { "WG", 0, PIN_IN, N_ ("High writes"), PIN_OPEN_LOW },
  [PIN_WTDATA] = { "WTDATA", 0, PIN_IN, N_ ("The bits to write"), PIN_SAMPLED },
  [PIN_WTCLK] = { "WTCLK", 0, PIN_IN, N_ ("Takes WTDATA as it rises; must have RD_REFCLK’s rate"),
                  PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_FAM0] = { "FAM0", 0, PIN_IN, N_ ("High with FAM1 writes the mark of deleted data"), PIN_SAMPLED },
  [PIN_FAM1] = { "FAM1", 0, PIN_IN, N_ ("Low asks for a header’s mark, and high for a data mark"), PIN_SAMPLED },
};

enum { PARAM_CODE_LAYOUT, PARAM_CLOCKS_PER_CELL };

static const PartParam params[] = {
  [PARAM_CODE_LAYOUT] = { "layout", N_ ("The layout that gives the code, the preambles and the marks"),
                          PARAM_LAYOUT, .preset = "wd-rll" },
  [PARAM_CLOCKS_PER_CELL] = { "clocks-per-cell",
                              N_ ("2 halves CODE_CLK, in step with each preamble, for a separator that cannot run "
                                  "as slowly as the cells"),
                              PARAM_INTEGER, UNIT_NONE, "1", 1, 2 },
};

static const char *const state_names[] = {
  [STATE_IDLE] = N_ ("idle"),   [STATE_HUNT] = N_ ("hunt"),
  [STATE_LOCK] = N_ ("lock"),   [STATE_PREAMBLE] = N_ ("preamble"),
  [STATE_MARK] = N_ ("mark"),   [STATE_FIELD] = N_ ("field"),
  [STATE_WRITE] = N_ ("write"), NULL,
};

static const PartProbe probes[] = {
  [PROBE_STATE] = { "state", N_ ("What it is doing"), TRACE_STEPS, UNIT_NONE, state_names },
  [PROBE_BITS] = { "bits", N_ ("Each data bit after a mark, where its cells came from the drive"), TRACE_STEPS,
                   .role = ROLE_BITS },
};

static void
format_free (void *data)
{
  Format *self = data;

  g_clear_pointer (&self->layout, layout_unref);
  g_free (self);
}

static bool
endec_configure (PartConfig *config, const PartContext *context, GError **error)
{
  Format *self = g_new0 (Format, 1);

  part_config_keep (config, self, format_free);
  self->layout = layout_open (config->values[PARAM_CODE_LAYOUT].text, context->folder, error);
  return self->layout != NULL && rll_code_init (&self->code, self->layout, error);
}

static void
endec_start (Part *part, void *state)
{
  const Format *format = part_data (part);
  Endec *self = state;

  for (size_t pin = 0; pin < G_N_ELEMENTS (pins); pin++)
    if (pins[pin].kind == PIN_OUT)
      part_preset (part, (int) pin, LEVEL_LOW);
  self->halves_clock = part_param (part, PARAM_CLOCKS_PER_CELL) == 2;
  cell_writer_init (&self->encoder.writer, format->layout, NULL);
  self->decoder.cells = part_find_attached_probe (part, PIN_CODE_CLK, ROLE_CELLS);
  part_probe (part, PROBE_STATE, STATE_IDLE);
}

static void
measure_cell (Endec *self, SimTime now)
{
  double error = (double) (now - self->last_clock) - self->cell_time;

  if (self->last_clock > 0)
    self->cell_time += fabs (error) > PERIOD_REACH * self->cell_time ? error : error * PERIOD_WEIGHT;
  self->last_clock = now;
}

/* The bit clock is never moved to suit a mark, so it has no glitch: the decoder's queue takes up the difference. */
static void
run_bit_clock (Part *part, Endec *self)
{
  const RllCode *code = &((const Format *) part_data (part))->code;
  int steps = 2 * code->unit_bits;

  for (; self->phase < steps; self->phase += code->unit_cells) {
    SimTime delay = OUTPUT_DELAY + (SimTime) (self->cell_time * self->phase / steps);
    self->last_edge = MAX (part_now (part) + delay, self->last_edge + 1);
    self->bit_clock = !self->bit_clock;
    part_drive (part, PIN_RD_REFCLK, level_of (self->bit_clock), self->last_edge - part_now (part));
    if (!self->bit_clock)
      decoder_send_bit (part, &self->decoder, self->last_edge - part_now (part));
  }
  self->phase -= steps;
}

static void
follow_gates (Part *part, Endec *self, const PartEvent *event)
{
  bool reads = part_level (part, PIN_RG) == LEVEL_HIGH, writes = part_level (part, PIN_WG) == LEVEL_HIGH;
  State state = reads == writes ? STATE_IDLE : reads ? STATE_HUNT : STATE_WRITE;

  if (reads && writes)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_WG, _ ("RG and WG are both high, so nothing is read or written."));
  if (part_level (part, PIN_AMC) != LEVEL_HIGH) {
    part_drive (part, PIN_AMF, LEVEL_LOW, OUTPUT_DELAY);
    self->encoder.answered = false;
  }
  if (state != STATE_WRITE)
    encoder_stop (&self->encoder);
  if (event_changed (event, PIN_RG) || event_changed (event, PIN_WG)
      || (event_rose (event, PIN_AMC) && self->decoder.state == STATE_FIELD))
    decoder_restart (part, &self->decoder, state);
}

static void
endec_on_event (Part *part, void *state, const PartEvent *event)
{
  Endec *self = state;

  if ((event->changed & (PIN_BIT (PIN_RG) | PIN_BIT (PIN_WG) | PIN_BIT (PIN_AMC))) != 0)
    follow_gates (part, self, event);
  if (event_rose (event, PIN_READ_DATA))
    decoder_take_pulse (part, &self->decoder, self->cell_time);
  if (event_rose (event, PIN_WTCLK) && self->decoder.state == STATE_WRITE)
    encoder_take_bit (part, &self->encoder);
  if (!event_rose (event, PIN_CODE_CLK))
    return;

  bool pulse = part_level (part, PIN_CODE_DATA) == LEVEL_HIGH;
  if (self->halves_clock) {
    decoder_take_half_cell (part, &self->decoder, pulse, self->cell_time);
    self->skips_clock = !self->skips_clock;
  }
  if (self->skips_clock)
    return;
  measure_cell (self, event->time);
  if (!self->halves_clock)
    decoder_take_cell (part, &self->decoder, pulse, self->cell_time);
  if (self->cell_time > 0)
    run_bit_clock (part, self);
  if (self->encoder.stage != WRITE_OFF || self->encoder.sending || self->encoder.writer.cells->len > 0)
    encoder_send_cell (part, &self->encoder, self->cell_time);
}

static void
endec_clear (void *state)
{
  cell_writer_clear (&((Endec *) state)->encoder.writer);
}

const PartType endec_type = {
  .id = "endec",
  .title = N_ ("Encoder and decoder"),
  .help =
    N_ ("Encodes and decodes RLL, FM or MFM, with the code table, preambles and marks of a layout. It stands "
        "between a separator that recovers only the clock, such as a DP84910 or an Am9581 in RLL mode, and a disk "
        "sequencer, to which it looks like an Am9581. It works the separator’s read gate, and writes RLL "
        "gaps as preamble. It is no particular chip, and has no precompensation."),
  .group = GROUP_DISK,
  .symbol.values = "layout",
  .symbol.left = ". CODE_DATA . CODE_CLK . . RGOUT . . READ_DATA . WRITE_DATA WGOUT",
  .symbol.right = "RD_REFCLK RDDATA AMF FDDAM . AMC RG WG WTDATA WTCLK . FAM0 FAM1",
  .optional = "WG WTDATA WTCLK",
  PART_TABLE (pins),
  PART_TABLE (params),
  PART_TABLE (probes),
  .state_size = sizeof (Endec),
  .configure = endec_configure,
  .start = endec_start,
  .on_event = endec_on_event,
  .clear = endec_clear,
};
