/* Works a read channel's servo pins through each servo field. */
#include "sim/part.h"

#define MODE_PULSE NS (100)

enum { N_BURSTS = 4 };

enum { PIN_TRIGGER, PIN_SFIELD, PIN_HOLD, PIN_S1, PIN_S2, PIN_S3, PIN_S4 };

static const PartPin pins[] = {
  [PIN_TRIGGER] = { "TRIGGER", 0, PIN_IN, N_ ("An index or sector pulse, whose rise starts a field"),
                    PIN_OPEN_LOW | PIN_RISE_ONLY },
  [PIN_SFIELD] = { "SFIELD", 0, PIN_OUT, N_ ("High throughout the servo field") },
  [PIN_HOLD] = { "HOLD", 0, PIN_OUT, N_ ("High from the end of the AGC field to the end of the servo field") },
  [PIN_S1] = { "S1", 0, PIN_OUT, N_ ("High during the first burst") },
  [PIN_S2] = { "S2", 0, PIN_OUT, N_ ("High during the second burst") },
  [PIN_S3] = { "S3", 0, PIN_OUT, N_ ("High during the third burst, and briefly at the start to latch seek mode") },
  [PIN_S4] = { "S4", 0, PIN_OUT, N_ ("High during the fourth burst, and later to discharge the capacitors") },
};

enum {
  PARAM_PERIOD,
  PARAM_START,
  PARAM_AGC,
  PARAM_BURST,
  PARAM_GAP,
  PARAM_DELAY,
  PARAM_GUARD,
  PARAM_KEEP,
  PARAM_DISCHARGE,
  PARAM_MODE,
};

enum { MODE_TRACK_FOLLOW, MODE_SEEK };

static const char *const modes[] = { [MODE_TRACK_FOLLOW] = "track-follow", [MODE_SEEK] = "seek", NULL };

#define TIME(name, help, preset, most)                                                                             \
  {                                                                                                                \
    name, help, PARAM_QUANTITY, UNIT_SECOND, preset, 0, most                                                       \
  }

static const PartParam params[] = {
  [PARAM_PERIOD] =
    TIME ("servo-period", N_ ("From each servo field to the next; 0 for one at each trigger"), "0s", 1),
  [PARAM_START] = TIME ("servo-start", N_ ("When the first servo field begins, if TRIGGER is open"), "20us", 1e3),
  [PARAM_AGC] = TIME ("servo-agc", N_ ("Length of the AGC field, which comes before the bursts"), "4us", 1e-2),
  [PARAM_BURST] = TIME ("servo-burst", N_ ("Length of each of the four bursts"), "1.6us", 1e-2),
  [PARAM_GAP] = TIME ("servo-gap", N_ ("The silence before the AGC field, before each burst and after the last"),
                      "200ns", 1e-2),
  [PARAM_DELAY] =
    TIME ("delay", N_ ("How much later everything happens, to allow for the filter’s delay"), "100ns", 1),
  [PARAM_GUARD] =
    TIME ("guard", N_ ("What is left out at both ends of a burst, and at the end of the AGC field"), "200ns", 1e-2),
  [PARAM_KEEP] = TIME ("keep", N_ ("How long the capacitors keep their voltages after the field"), "2us", 1),
  [PARAM_DISCHARGE] =
    TIME ("discharge", N_ ("How long they are then discharged, unless the next bursts come first"), "6us", 1),
  [PARAM_MODE] = { "mode", N_ ("The peak detectors’ mode; they charge faster in a seek"), PARAM_CHOICE,
                   .preset = "track-follow", .choices = modes },
};

typedef struct {
  SimTime busy_until;
} ServoTimer;

/* From the field's start. Burst N_BURSTS is the field's end. */
static SimTime
burst_start (const PartConfig *config, int burst)
{
  return part_config_time (config, PARAM_AGC) + burst * part_config_time (config, PARAM_BURST)
         + (burst + 2) * part_config_time (config, PARAM_GAP);
}

static SimTime
hold_start (const PartConfig *config)
{
  return part_config_time (config, PARAM_GAP) + part_config_time (config, PARAM_AGC)
         - part_config_time (config, PARAM_GUARD);
}

static SimTime
discharge_start (const PartConfig *config)
{
  return burst_start (config, N_BURSTS) + part_config_time (config, PARAM_KEEP);
}

static bool
timer_configure (PartConfig *config, G_GNUC_UNUSED const PartContext *context, GError **error)
{
  SimTime period = part_config_time (config, PARAM_PERIOD);
  g_autofree char *length = quantity_format_time (discharge_start (config), 4);

  if (2 * part_config_time (config, PARAM_GUARD) >= part_config_time (config, PARAM_BURST))
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The guards leave nothing of a burst. Make “guard” less than half of “servo-burst”."));
  if (hold_start (config) < (config->values[PARAM_MODE].number == MODE_SEEK ? MODE_PULSE : 0))
    return FAIL (error, ERROR_BAD_VALUE, _ ("The AGC field is too short. Raise “servo-agc”, or lower “guard”."));
  if (period > 0 && period <= discharge_start (config))
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("A servo field and “keep” last %s together. Make “servo-period” longer than that."), length);
  return true;
}

static void
timer_start (Part *part, G_GNUC_UNUSED void *state)
{
  for (int pin = PIN_SFIELD; pin <= PIN_S4; pin++)
    part_preset (part, pin, LEVEL_LOW);
  if (part_is_wired (part, PIN_TRIGGER))
    return;
  if (part_param_time (part, PARAM_PERIOD) > 0)
    part_start_timer (part, 0, part_param_time (part, PARAM_START));
  else
    part_report (part, DIAGNOSTIC_WIRING, PIN_TRIGGER,
                 _ ("Nothing starts a servo field. Wire TRIGGER to a head’s SERVO or to a sector pulse, or set "
                    "“servo-period”."));
}

static void
pulse (Part *part, int pin, SimTime from, SimTime to)
{
  SimTime delay = part_param_time (part, PARAM_DELAY);

  part_drive (part, pin, LEVEL_HIGH, delay + from);
  part_drive (part, pin, LEVEL_LOW, delay + to);
}

static void
run_field (Part *part)
{
  const PartConfig *config = part_config (part);
  SimTime end = burst_start (config, N_BURSTS), guard = part_config_time (config, PARAM_GUARD);

  pulse (part, PIN_SFIELD, 0, end);
  if (part_param (part, PARAM_MODE) == MODE_SEEK)
    pulse (part, PIN_S3, 0, MODE_PULSE);
  /* Once HOLD is high, what is left of the last discharge would gate the fourth detector. */
  part_drive (part, PIN_S4, LEVEL_LOW, part_config_time (config, PARAM_DELAY) + hold_start (config));
  pulse (part, PIN_HOLD, hold_start (config), end);
  for (int burst = 0; burst < N_BURSTS; burst++)
    pulse (part, PIN_S1 + burst, burst_start (config, burst) + guard,
           burst_start (config, burst) + part_config_time (config, PARAM_BURST) - guard);
  pulse (part, PIN_S4, discharge_start (config),
         discharge_start (config) + part_config_time (config, PARAM_DISCHARGE));
}

static void
timer_on_event (Part *part, void *state, const PartEvent *event)
{
  ServoTimer *self = state;
  SimTime period = part_param_time (part, PARAM_PERIOD);

  if (!event_rose (event, PIN_TRIGGER) && !event_timer (event, 0))
    return;
  if (period > 0)
    part_start_timer (part, 0, period);
  if (event->time >= self->busy_until) {
    self->busy_until = event->time + discharge_start (part_config (part));
    run_field (part);
  } else if (period == 0) {
    part_report (part, DIAGNOSTIC_FORBIDDEN, PIN_TRIGGER,
                 _ ("TRIGGER rose before the last field’s discharge began, and was ignored. Space the pulses "
                    "further apart, or lower “keep”."));
  }
}

const PartType servo_timer_type = {
  .id = "servo-timer",
  .title = N_ ("Servo timer"),
  .help = N_ (
    "Works a DP84910’s servo pins through each servo field. That is a gap, the AGC field, four bursts that each "
    "follow a gap, a last gap, and later the discharge. Its “servo-” settings have the names, meanings "
    "and presets of the head’s, so give both the same values. A field starts as TRIGGER rises, which the "
    "head’s SERVO can drive. With a period, fields repeat, and each trigger starts the count again. It "
    "leaves the chip in track-follow mode, as at power-on, unless it is set to seek."),
  .group = GROUP_DISK,
  .symbol.label = N_ ("Servo timer"),
  .optional = "TRIGGER",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = 1,
  .state_size = sizeof (ServoTimer),
  .configure = timer_configure,
  .start = timer_start,
  .on_event = timer_on_event,
};
