#include "parts/disk/medium.h"

#define LONGEST_INDEX US (4000)
#define STATUS_DELAY NS (20)

enum { PIN_SEL = N_MEDIUM_PINS, PIN_HDLD, PIN_DACK, PIN_READY, PIN_SEEKCOMP, PIN_FAULT, PIN_WPROT };

static const PartPin pins[] = {
  [PIN_WGATE] = { "WGATE", 0, PIN_IN, N_ ("High erases the track under the head, and writes"), PIN_OPEN_LOW },
  [PIN_WDATA] = { "WDATA", 0, PIN_IN, N_ ("Each rising edge reverses the write current"), PIN_RISE_ONLY },
  [PIN_RDATA] = { "RDATA", 0, PIN_TRISTATE, N_ ("A pulse for each flux reversal, once the head has settled") },
  [PIN_INDEX] = { "INDEX", 0, PIN_TRISTATE, N_ ("Rises once in each revolution") },
  [PIN_SEL] = { "/SEL", 0, PIN_IN, N_ ("Low, or open, selects the drive"), PIN_OPEN_LOW },
  [PIN_HDLD] = { "HDLD", 0, PIN_IN, N_ ("High loads a selected drive’s head. With no wire, it is always loaded."),
                 PIN_OPEN_LOW },
  [PIN_DACK] = { "/DACK", 0, PIN_OUT, N_ ("Low while selected. It never floats: each drive has its own line.") },
  [PIN_READY] = { "/READY", 0, PIN_TRISTATE, N_ ("Low once the disk is up to speed") },
  [PIN_SEEKCOMP] = { "/SEEKCOMP", 0, PIN_TRISTATE, N_ ("Low once the head has settled") },
  [PIN_FAULT] = { "/FAULT", 0, PIN_TRISTATE, N_ ("Low from a refused write until the drive is deselected") },
  [PIN_WPROT] = { "/WPROT", 0, PIN_TRISTATE, N_ ("Low if the disk is write-protected") },
};

enum { PARAM_RATE = N_MEDIUM_PARAMS, PARAM_SETTLE_TIME, PARAM_SPIN_UP, PARAM_WRITE_PROTECT };

static const PartParam params[] = {
  MEDIUM_PARAMS ("300", "20ns", "1us", "200ns"),
  [PARAM_RATE] = { "rate", N_ ("The data rate of the track that it starts with; 0 for the layout’s"),
                   PARAM_QUANTITY, UNIT_BIT_RATE, "0", 0, 1e7 },
  [PARAM_SETTLE_TIME] = { "settle-time", N_ ("From loading the head until it can read and write"), PARAM_QUANTITY,
                          UNIT_SECOND, "35ms", 0, 1 },
  [PARAM_SPIN_UP] = { "spin-up", N_ ("From the start of the run until the drive is ready"), PARAM_QUANTITY,
                      UNIT_SECOND, "0", 0, 10 },
  [PARAM_WRITE_PROTECT] = { "write-protect", N_ ("Whether the disk refuses to be written"), PARAM_CHOICE,
                            .preset = "no", .choices = no_yes_choices },
};

enum { TIMER_SETTLE = N_MEDIUM_TIMERS, TIMER_SPIN_UP, N_TIMERS };

typedef struct {
  Medium medium;
  bool loaded, settled, ready, faulty;
} Floppy;

static bool
floppy_configure (PartConfig *config, const PartContext *context, GError **error)
{
  return medium_configure (config, context, config->values[PARAM_RATE].number, error);
}

static void
floppy_start (Part *part, void *state)
{
  Floppy *self = state;

  medium_start (part, &self->medium, LONGEST_INDEX, false);
  self->loaded = self->settled = !part_is_wired (part, PIN_HDLD);
  self->ready = part_param_time (part, PARAM_SPIN_UP) == 0;
  if (!self->ready)
    part_start_timer (part, TIMER_SPIN_UP, part_param_time (part, PARAM_SPIN_UP));
  part_preset (part, PIN_DACK, LEVEL_HIGH);
  for (int pin = PIN_READY; pin <= PIN_WPROT; pin++)
    part_preset (part, pin, LEVEL_Z);
}

static bool
is_selected (Part *part, const PartEvent *event)
{
  if (event_changed (event, PIN_SEL) && part_level (part, PIN_SEL) == LEVEL_X && event->time > 0)
    part_report (part, DIAGNOSTIC_UNKNOWN, PIN_SEL, _ ("/SEL is unknown (X), so the drive counts as deselected."));
  return part_level (part, PIN_SEL) == LEVEL_LOW;
}

static void
move_head (Part *part, Floppy *self, const PartEvent *event, bool selected)
{
  bool loaded = !part_is_wired (part, PIN_HDLD) || (selected && part_level (part, PIN_HDLD) == LEVEL_HIGH);

  if (loaded && !self->loaded)
    part_start_timer (part, TIMER_SETTLE, MAX (part_param_time (part, PARAM_SETTLE_TIME), 1));
  self->settled = loaded && self->loaded && (self->settled || event_timer (event, TIMER_SETTLE));
  self->loaded = loaded;
}

/* Reports why not. */
static bool
check_can_write (Part *part, const Floppy *self)
{
  if (part_param (part, PARAM_WRITE_PROTECT) != 0)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_WGATE,
                 _ ("The disk is write-protected, so nothing is written. Set “write-protect” to no."));
  else if (!self->ready)
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_WGATE,
                 _ ("The disk is not up to speed, so nothing is written. Wait for /READY."));
  else if (!self->settled)
    part_report (
      part, DIAGNOSTIC_FORBIDDEN, PIN_WGATE,
      _ ("The head has not settled, so nothing is written. Raise HDLD at least “settle-time” before WGATE."));
  else
    return true;
  return false;
}

static HeadMode
choose_mode (Part *part, Floppy *self, const PartEvent *event)
{
  if (!medium_gate_is_open (part, &self->medium, event))
    return self->ready && self->settled ? HEAD_READING : HEAD_IDLE;
  self->faulty = self->faulty || !check_can_write (part, self);
  return self->faulty ? HEAD_IDLE : HEAD_WRITING;
}

static void
show_status (Part *part, int pin, bool selected, bool holds)
{
  part_drive (part, pin, selected ? level_of (!holds) : LEVEL_Z, STATUS_DELAY);
}

static void
floppy_on_event (Part *part, void *state, const PartEvent *event)
{
  Floppy *self = state;
  bool selected = is_selected (part, event);

  move_head (part, self, event, selected);
  self->ready |= event_timer (event, TIMER_SPIN_UP);
  self->faulty &= selected;
  medium_on_event (part, &self->medium, event, selected, selected ? choose_mode (part, self, event) : HEAD_IDLE);
  part_drive (part, PIN_DACK, level_of (!selected), STATUS_DELAY);
  show_status (part, PIN_READY, selected, self->ready);
  show_status (part, PIN_SEEKCOMP, selected, self->settled);
  show_status (part, PIN_FAULT, selected, self->faulty);
  show_status (part, PIN_WPROT, selected, part_param (part, PARAM_WRITE_PROTECT) != 0);
}

const PartType floppy_drive_type = {
  .id = "floppy-drive",
  .title = N_ ("Floppy disk drive"),
  .help =
    N_ ("One track of a floppy disk, with the noise, peak shift and flaws of the hard disk drive. Its outputs "
        "float while it is deselected, so that four can share a cable, and its pins have the polarities of the "
        "Am9581’s drive side. It neither reads nor writes until the disk is up to speed and the head has "
        "settled. Not modelled: stepping, the other side, and the motor’s own line."),
  .group = GROUP_DISK,
  .symbol.values = "rpm",
  .symbol.left = "WDATA WGATE . /SEL HDLD",
  .symbol.right = "RDATA INDEX /DACK /READY /SEEKCOMP /FAULT /WPROT",
  .optional = "WGATE WDATA; /SEL; HDLD",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Floppy),
  .configure = floppy_configure,
  .start = floppy_start,
  .on_event = floppy_on_event,
  .clear = medium_clear,
};
