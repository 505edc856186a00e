/* The controller's description, and the sequencer that takes its commands in turn. */
#include "parts/disk/controller/controller.h"

#include "coding/mfm.h"
#include "sim/topology.h"

#define SLOWEST_RATE 1e4

#define READ_BIT(n)                                                                                                \
  [PIN_RD0 + (n)] = { "RD" #n, 0, PIN_IN, N_ ("A bit of the byte read, from an HDC 1100-01"), PIN_SAMPLED }
#define WRITE_BIT(n) [PIN_WD0 + (n)] = { "WD" #n, 0, PIN_OUT, N_ ("A bit of the byte to write, to an HDC 1100-05") }

static const PartPin pins[] = {
  [PIN_INDEX] = { "INDEX", 0, PIN_IN, N_ ("From the drive; needed only to format and to wait for it"),
                  PIN_RISE_ONLY },
  [PIN_DRUN] = { "DRUN", 0, PIN_IN, N_ ("High in a sync field, from the separator") },
  [PIN_AMDET] = { "AMDET", 0, PIN_IN, N_ ("A mark was found, from an HDC 1100-03"), PIN_RISE_ONLY },
  [PIN_DCLK] = { "DCLK", 0, PIN_IN, N_ ("The field’s bit clock, from an HDC 1100-03"), PIN_CLOCK | PIN_FALL_ONLY },
  [PIN_BYTE_READY] = { "RDONE", 0, PIN_IN, N_ ("A byte is ready, from BDONE of an HDC 1100-01"), PIN_RISE_ONLY },
  [PIN_CRCOK] = { "CRCOK", 0, PIN_IN, N_ ("The header’s CRC holds, from an HDC 1100-04"), PIN_SAMPLED },
  [PIN_BYTE_TAKEN] = { "WDONE", 0, PIN_IN, N_ ("The next byte is wanted, from BDONE of an HDC 1100-05"),
                       PIN_RISE_ONLY },
  READ_BIT (0),
  READ_BIT (1),
  READ_BIT (2),
  READ_BIT (3),
  READ_BIT (4),
  READ_BIT (5),
  READ_BIT (6),
  READ_BIT (7),
  [PIN_RGATE] = { "RGATE", 0, PIN_OUT, N_ ("Read gate, to the separator") },
  [PIN_ENDET] = { "ENDET", 0, PIN_OUT, N_ ("To ENDET of an HDC 1100-03, and /CRCIZ of an HDC 1100-04") },
  [PIN_WGATE] = { "WGATE", 0, PIN_OUT, N_ ("Write gate, to the separator and the drive") },
  [PIN_SKPEN] = { "SKPEN", 0, PIN_OUT, N_ ("The next byte is a mark, to an HDC 1100-12") },
  WRITE_BIT (0),
  WRITE_BIT (1),
  WRITE_BIT (2),
  WRITE_BIT (3),
  WRITE_BIT (4),
  WRITE_BIT (5),
  WRITE_BIT (6),
  WRITE_BIT (7),
  [PIN_START] = { "/ST", 0, PIN_OUT, N_ ("Falls after the mark’s byte, to frame an HDC 1100-01") },
  [PIN_BYTE_CLEAR] = { "/BCLR", 0, PIN_OUT, N_ ("The byte was taken, to an HDC 1100-01") },
  [PIN_LOAD] = { "/LOAD", 0, PIN_OUT, N_ ("Strobes the byte, to /DCLK of an HDC 1100-05") },
};

enum { PARAM_HEADER_CHECK = N_PROGRAM_PARAMS, PARAM_ECC, PARAM_RATE };

enum { CHECK_AUTO, CHECK_INTERNAL };

static const char *const check_choices[] = { [CHECK_AUTO] = "auto", [CHECK_INTERNAL] = "internal", NULL };
static const PartParam params[] = {
  PROGRAM_PARAMS (N_ ("What to do, in order: format, write, index (wait for it) and, last, read")),
  [PARAM_HEADER_CHECK] = { "header-check",
                           N_ ("With auto, a header needs CRCOK wherever an HDC 1100-04 can check it; internal "
                               "does without the pin"),
                           PARAM_CHOICE, .preset = "auto", .choices = check_choices },
  [PARAM_ECC] = ECC_PARAM,
  [PARAM_RATE] = { "rate", N_ ("The data rate; 0 for the layout’s"), PARAM_QUANTITY, UNIT_BIT_RATE, "0", 0, 1e8 },
};

static const char *const state_names[] = {
  [STATE_IDLE] = N_ ("idle"),     [STATE_HUNT] = N_ ("hunt"),
  [STATE_SYNC] = N_ ("sync"),     [STATE_LOCK] = N_ ("lock"),
  [STATE_SEARCH] = N_ ("search"), [STATE_MARK] = N_ ("mark"),
  [STATE_HEADER] = N_ ("header"), [STATE_DATA] = N_ ("data"),
  [STATE_WRITE] = N_ ("write"),   NULL,
};
static const PartProbe probes[] = {
  [PROBE_STATE] = { "state", N_ ("What the sequencer is doing"), TRACE_STEPS, UNIT_NONE, state_names },
  [PROBE_BYTES] = ANNOTATOR_BYTES_PROBE,
  [PROBE_FIELDS] = ANNOTATOR_FIELDS_PROBE,
};

typedef struct {
  Reader reader;
  Writer writer;
  guint step;
  int indexes; /* since the command began */
} Controller;

static bool
controller_configure (PartConfig *config, const PartContext *context, GError **error)
{
  Program *self = program_open (config, context, error);

  if (self == NULL)
    return false;
  if (self->layout->encoding != ENCODING_MFM)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The layout “%s” is %s, and this part works in MFM. Choose an MFM layout."), self->layout->name,
                 encoding_names[self->layout->encoding]);
  if (!program_make_images (self, config, error))
    return false;
  if (!layout_has_only_mark (self->layout, MFM_MARK_CELLS))
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The layout “%s” has a mark other than 4489, the only one that the HDC 1100 chips know. Choose "
                    "another layout."),
                 self->layout->name);
  return program_parse (self, config, COMMAND_READ, error);
}

static Command
current_command (const Part *part, const Controller *self)
{
  return program_step (part_data (part), self->step).command;
}

static void
begin_command (Part *part, Controller *self)
{
  Command command = current_command (part, self);

  self->indexes = 0;
  if (command == COMMAND_READ || command == COMMAND_WRITE)
    reader_start (part, &self->reader, command == COMMAND_WRITE);
  else
    part_probe (part, PROBE_STATE, STATE_IDLE);
  if (command == COMMAND_FORMAT || command == COMMAND_INDEX)
    program_check_index (part, PIN_INDEX);
}

static void
next_command (Part *part, Controller *self)
{
  self->step++;
  begin_command (part, self);
}

static bool
fits_hdc1100_04 (const FieldLayout *header)
{
  return header->check.width == CRC_CCITT.width && header->check.polynomial == CRC_CCITT.polynomial
         && header->check.preset == CRC_CCITT.preset && header->unchecked == 0;
}

static void
controller_start (Part *part, void *state)
{
  const Layout *layout = ((const Program *) part_data (part))->layout;
  Controller *self = state;
  double rate = part_param (part, PARAM_RATE);

  self->writer.bit_time = time_from_seconds (1 / (rate > 0 ? fmax (rate, SLOWEST_RATE) : layout->bit_rate));
  part_report_bit_time (part, self->writer.bit_time);
  self->reader = (Reader){
    .bit_time = self->writer.bit_time,
    .verdict_from_pin = part_param (part, PARAM_HEADER_CHECK) == CHECK_AUTO && fits_hdc1100_04 (&layout->header),
  };
  assembler_init (&self->reader.fields, layout, part_param (part, PARAM_ECC) != 0);
  annotator_init (part, &self->reader.fields.annotator, PROBE_BYTES, PROBE_FIELDS,
                  part_find_attached_probe (part, PIN_DRUN, ROLE_BITS));
  for (size_t pin = PIN_RGATE; pin < G_N_ELEMENTS (pins); pin++)
    part_preset (part, (int) pin, level_of (pin == PIN_START || pin == PIN_LOAD));
  /* The -05 sends unknown bits until it has been given a byte. */
  writer_load (part, &self->writer, 0);
}

static void
format_on_index (Part *part, Controller *self)
{
  const Program *program = part_data (part);

  if (self->indexes == 1) {
    program_report_writing (part, true);
    writer_start (part, &self->writer, program->track, program->layout->gap_byte);
    return;
  }
  if (self->writer.next == 1)
    part_report (part, DIAGNOSTIC_WIRING, PIN_BYTE_TAKEN,
                 _ ("No byte was taken in a whole revolution, so nothing was formatted. Check WDONE, /LOAD and the "
                    "serialiser’s clock."));
  else if (self->writer.next <= program->track->len)
    program_report_short_track (part, PIN_INDEX, self->writer.next - 1);
  writer_stop (part, &self->writer, 0);
  next_command (part, self);
}

static void
on_index (Part *part, Controller *self)
{
  Command command = current_command (part, self);

  self->indexes++;
  if (command == COMMAND_FORMAT) {
    format_on_index (part, self);
  } else if (command == COMMAND_INDEX) {
    next_command (part, self);
  } else if (command == COMMAND_WRITE && self->indexes >= PROGRAM_SEARCH_INDEXES && self->writer.image == NULL) {
    program_report_no_target (part);
    reader_stop (part, &self->reader);
    next_command (part, self);
  }
}

static void
prepare_write (Part *part, Controller *self)
{
  const Layout *layout = self->reader.fields.layout;
  int size = self->reader.fields.sector.size;
  /* The header's pad and gap pass first; about three bytes of them go by in the converters. */
  int bytes = layout->header.pad_bytes + layout->header.gap_bytes - 3;

  reader_stop (part, &self->reader);
  if (program_check_size (part, size))
    part_start_timer (part, TIMER_WRITE, MAX (bytes, 0) * self->writer.bit_time * 8);
  else
    next_command (part, self);
}

static void
controller_on_event (Part *part, void *state, const PartEvent *event)
{
  const Program *program = part_data (part);
  Controller *self = state;

  if (G_UNLIKELY (event->time == 0 && event_changed (event, PIN_RGATE)))
    begin_command (part, self);
  if (reader_on_event (part, &self->reader, event) && self->reader.fields.headers_only
      && program_is_target (part, &self->reader.fields.sector))
    prepare_write (part, self);
  if (event_timer (event, TIMER_WRITE)) {
    program_report_writing (part, false);
    writer_start (part, &self->writer, program->field, -1);
  } else if (writer_on_event (part, &self->writer, event)) {
    next_command (part, self);
  }
  if (event_rose (event, PIN_INDEX) && !part_timer_is_running (part, TIMER_WRITE))
    on_index (part, self);
}

static void
controller_finish (Part *part, void *state)
{
  reader_finish (part, &((Controller *) state)->reader);
}

static void
controller_clear (void *state)
{
  assembler_clear (&((Controller *) state)->reader.fields);
}

const PartType controller_type = {
  .id = "hd-controller",
  .title = N_ ("Hard disk controller"),
  .help =
    N_ ("Formats, writes and reads MFM through the HDC 1100 chips. It is a sequencer in the manner of the WD1010, "
        "led by a track layout, and knows only what its pins tell it. It raises RGATE after two bytes of DRUN, "
        "searches for a mark four bytes later, and drops RGATE after every field. It computes data checks itself, "
        "and skips the data of a bad header. It is no model of a real chip, and has no host interface."),
  .group = GROUP_DISK,
  .symbol.label = N_ ("Controller"),
  .symbol.values = "layout",
  .symbol.left = "RD7 RD6 RD5 RD4 RD3 RD2 RD1 RD0 RDONE . DCLK AMDET DRUN INDEX . . CRCOK",
  .symbol.right = "WD7 WD6 WD5 WD4 WD3 WD2 WD1 WD0 /LOAD WDONE SKPEN WGATE . RGATE ENDET /ST /BCLR",
  .optional = "INDEX; CRCOK; WDONE /LOAD WGATE SKPEN; RD0 RD1 RD2 RD3 RD4 RD5 RD6 RD7 RDONE AMDET DCLK DRUN RGATE",
  PART_TABLE (pins),
  PART_TABLE (params),
  PART_TABLE (probes),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Controller),
  .configure = controller_configure,
  .start = controller_start,
  .on_event = controller_on_event,
  .finish = controller_finish,
  .clear = controller_clear,
};
