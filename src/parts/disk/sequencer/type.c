/* The sequencer's description. */
#include "parts/disk/sequencer/sequencer.h"

static const PartPin pins[] = {
  [PIN_CLOCK_IN] = { "RD_REFCLK", 0, PIN_IN, N_ ("The bit clock; everything is counted on its rising edge"),
                     PIN_CLOCK | PIN_RISE_ONLY },
  [PIN_RDDATA] = { "RDDATA", 0, PIN_IN, N_ ("The bits that follow a mark"), PIN_SAMPLED },
  [PIN_AMF] = { "AMF", 0, PIN_IN, N_ ("The mark has been found, or written"), PIN_RISE_ONLY },
  [PIN_FDDAM] = { "FDDAM", 0, PIN_IN, N_ ("The mark that was found is that of deleted data"),
                  PIN_SAMPLED | PIN_OPEN_LOW },
  [PIN_INDEX] = { "INDEX", 0, PIN_IN, N_ ("From the drive; needed to format, to scan and to wait for it"),
                  PIN_RISE_ONLY },
  [PIN_SEEKCOMP] = { "SEEKCOMP", 0, PIN_IN, N_ ("The head has settled; awaited only if wired") },
  [PIN_DREADY] = { "/DREADY", 0, PIN_IN, N_ ("The drive is ready; awaited only if wired") },
  [PIN_FLTOUT] = { "FLTOUT", 0, PIN_IN, N_ ("A fault, which ends the commands for this drive"), PIN_OPEN_LOW },
  [PIN_RG] = { "RG", 0, PIN_OUT, N_ ("Read gate; it drops after every field") },
  [PIN_AMC] = { "AMC", 0, PIN_OUT, N_ ("Asks for a mark to be found, or written") },
  [PIN_WG] = { "WG", 0, PIN_OUT, N_ ("Write gate, to the separator and the drive") },
  [PIN_WTDATA] = { "WTDATA", 0, PIN_OUT, N_ ("The bits to write") },
  [PIN_WTCLK] = { "WTCLK", 0, PIN_OUT, N_ ("Follows RD_REFCLK around a write") },
  [PIN_FAM0] = { "FAM0", 0, PIN_OUT, N_ ("With FAM1, the kind of mark") },
  [PIN_FAM1] = { "FAM1", 0, PIN_OUT, N_ ("With FAM0, the kind of mark") },
  [PIN_F_H] = { "F_H", 0, PIN_OUT, N_ ("High for a floppy’s layout") },
  [PIN_PCEN_SD] = { "PCEN_SD", 0, PIN_OUT, N_ ("High for FM as /SELEN falls; after that, high to precompensate") },
  [PIN_SELEN] = { "/SELEN", 0, PIN_OUT, N_ ("Low selects the drive") },
  [PIN_DS0] = { "DS0", 0, PIN_OUT, N_ ("The low bit of the drive’s number") },
  [PIN_DS1] = { "DS1", 0, PIN_OUT, N_ ("The high bit of the drive’s number") },
  [PIN_HDLD] = { "HDLD", 0, PIN_OUT, N_ ("Loads a floppy’s head") },
};

static const PartParam params[] = {
  PROGRAM_PARAMS (N_ ("What to do, in order: select 0 to 3, format, write, index (wait for it), scan (read from "
                      "index to index) and, last, read")),
  [PARAM_ECC] = ECC_PARAM,
  [PARAM_PRECOMP] = { "precomp", N_ ("Whether to ask for precompensation when writing MFM"), PARAM_CHOICE,
                      .preset = "no", .choices = no_yes_choices },
};

static const char *const state_names[] = {
  [STATE_IDLE] = N_ ("idle"),
  [STATE_SELECT] = N_ ("select"),
  [STATE_READY] = N_ ("await ready"),
  [STATE_INDEX] = N_ ("await index"),
  [STATE_FIND_HEADER] = N_ ("find header"),
  [STATE_FIND_DATA] = N_ ("find data"),
  [STATE_MARK] = N_ ("mark"),
  [STATE_HEADER] = N_ ("header"),
  [STATE_DATA] = N_ ("data"),
  [STATE_WRITE] = N_ ("write"),
  NULL,
};
static const char *const drive_names[] = { N_ ("drive 0"), N_ ("drive 1"), N_ ("drive 2"), N_ ("drive 3"), NULL };
static const PartProbe probes[] = {
  [PROBE_STATE] = { "state", N_ ("What the sequencer is doing"), TRACE_STEPS, UNIT_NONE, state_names },
  [PROBE_BYTES] = ANNOTATOR_BYTES_PROBE,
  [PROBE_FIELDS] = ANNOTATOR_FIELDS_PROBE,
  [PROBE_DRIVE] = { "drive", N_ ("The drive that it addresses"), TRACE_STEPS, UNIT_NONE, drive_names },
};

static bool
sequencer_configure (PartConfig *config, const PartContext *context, GError **error)
{
  Program *program = program_open (config, context, error);

  if (program == NULL || !program_parse (program, config, COMMAND_SELECT, error))
    return false;
  if (!program_has (program, COMMAND_FORMAT) && !program_has (program, COMMAND_WRITE))
    return true;
  if (!program_make_images (program, config, error))
    return false;
  field_writer_add_index_mark (program->track, program->layout);
  return true;
}

const PartType sequencer_type = {
  .id = "disk-sequencer",
  .title = N_ ("Disk sequencer"),
  .help = N_ ("Selects drives, and formats, writes and reads them through an Am9581. For codes other than FM and "
              "MFM, an encoder and decoder goes between the two. This is a sequencer in the manner of the Am9580, "
              "led by a track layout, and "
              "knows only what its pins tell it. It counts RD_REFCLK, so one layout serves every rate. It computes "
              "all checks itself, and skips the data of a bad header. It is no model of a real chip, does not "
              "seek, and has no host interface."),
  .group = GROUP_DISK,
  .symbol.label = N_ ("Sequencer"),
  .symbol.values = "layout",
  .symbol.left = "RD_REFCLK RDDATA AMF FDDAM . AMC RG WG WTDATA WTCLK . FAM0 FAM1 F_H PCEN_SD . /SELEN DS0 DS1 "
                 "HDLD . SEEKCOMP /DREADY FLTOUT",
  .symbol.right = "INDEX",
  .optional = "INDEX; SEEKCOMP; /DREADY",
  PART_TABLE (pins),
  PART_TABLE (params),
  PART_TABLE (probes),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Sequencer),
  .configure = sequencer_configure,
  .start = sequencer_start,
  .on_event = sequencer_on_event,
  .finish = sequencer_finish,
  .clear = sequencer_clear,
};
