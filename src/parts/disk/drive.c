#include "parts/disk/surface.h"
#include "parts/disk/track-params.h"

#define LONGEST_INDEX US (200)

/* In a weak area some pulses are lost, and the rest wander by a share of the gap to their neighbour. */
#define WEAK_LOSS 0.15
#define WEAK_JITTER 0.12

enum { PIN_WGATE, PIN_WDATA, PIN_RDATA, PIN_INDEX };

static const PartPin pins[] = {
  [PIN_WGATE] = { "WGATE", 0, PIN_IN, N_ ("High erases the track under the head, and writes"), PIN_OPEN_LOW },
  [PIN_WDATA] = { "WDATA", 0, PIN_IN, N_ ("Each rising edge reverses the write current"), PIN_RISE_ONLY },
  [PIN_RDATA] = { "RDATA", 0, PIN_OUT, N_ ("A pulse for each flux reversal; low while writing") },
  [PIN_INDEX] = { "INDEX", 0, PIN_OUT, N_ ("Rises once in each revolution") },
};

enum {
  PARAM_TRACK_TEXT = N_TRACK_PARAMS,
  PARAM_RPM,
  PARAM_SPEED_ERROR,
  PARAM_JITTER,
  PARAM_PW50,
  PARAM_PULSE_WIDTH,
  PARAM_FIRST_INDEX,
  PARAM_DEFECTS,
  PARAM_SEED
};

static const PartParam params[] = {
  TRACK_PARAMS (N_ ("The layout that the track starts with; empty for a blank track"), ""),
  [PARAM_TRACK_TEXT] = { "text", N_ ("What the sectors start with, in order of number"), PARAM_TEXT, .preset = "" },
  [PARAM_RPM] = { "rpm", N_ ("Spindle speed. A faster one gives a shorter track, and a quicker run."),
                  PARAM_QUANTITY, UNIT_RPM, "3600", 200, 1e6 },
  [PARAM_SPEED_ERROR] = { "speed-error", N_ ("How much faster the disk turns when read than when written"),
                          PARAM_QUANTITY, UNIT_PERCENT, "0%", -0.5, 0.5 },
  [PARAM_JITTER] = { "jitter", N_ ("Random shift of each read pulse, as a standard deviation"), PARAM_QUANTITY,
                     UNIT_SECOND, "2ns", 0, 1e-5 },
  [PARAM_PW50] = { "pw50",
                   N_ ("Width of a lone head pulse at half its height. Wider pulses shift their neighbours more; 0 "
                       "for no peak shift."),
                   PARAM_QUANTITY, UNIT_SECOND, "200ns", 0, 1e-4 },
  [PARAM_PULSE_WIDTH] = { "pulse-width", N_ ("Width of the pulses on RDATA"), PARAM_QUANTITY, UNIT_SECOND, "40ns",
                          1e-9, 1e-5 },
  [PARAM_FIRST_INDEX] = { "first-index", N_ ("When the index first passes"), PARAM_QUANTITY, UNIT_SECOND, "10us",
                          1e-12, 1 },
  [PARAM_DEFECTS] = { "defects",
                      N_ ("Flaws, each with its time from the index and its length: dropout 1ms 2us; weak 3ms "
                          "10us; extra 5ms"),
                      PARAM_TEXT, .preset = "" },
  [PARAM_SEED] = { "seed", N_ ("Chooses the noise"), PARAM_INTEGER, UNIT_NONE, "1", 0, G_MAXUINT32 },
};

enum { TIMER_PULSE, TIMER_INDEX, N_TIMERS };

typedef struct {
  SimTime revolution;
  GArray *defects;
  Layout *layout; /* these two are NULL for a blank track */
  GArray *image;
} Medium;

typedef struct {
  Surface surface;
  GRand *noise;
  double speed;
  SimTime since;
  double position; /* at `since`, from the last index */
  guint next;      /* reversal to read */
  int laps_ahead;  /* of the last index, that it lies */
  bool writing;
  SimTime write_from;
  GArray *written;
} Drive;

static void
medium_free (void *data)
{
  Medium *self = data;

  g_array_unref (self->defects);
  g_clear_pointer (&self->layout, layout_unref);
  g_clear_pointer (&self->image, g_array_unref);
  g_free (self);
}

static bool
prepare_image (Medium *self, const PartConfig *config, const PartContext *context, GError **error)
{
  self->layout = layout_open (config->values[PARAM_TRACK_LAYOUT].text, context->folder, error);
  TrackSpec spec = track_params_spec (config, self->layout, config->values[PARAM_TRACK_TEXT].text);
  if (self->layout == NULL || !track_spec_check (&spec, error))
    return false;

  double room = floor (time_to_seconds (self->revolution) * self->layout->bit_rate / 8);
  self->image = track_image_format (&spec);
  if (self->image->len > room)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The sectors need %u bytes, and one revolution holds %.0f. Lower “sectors” or “rpm”."),
                 self->image->len, room);
  return true;
}

static bool
drive_configure (PartConfig *config, const PartContext *context, GError **error)
{
  Medium *self = g_new (Medium, 1);

  *self = (Medium){ .revolution = time_from_seconds (60 / config->values[PARAM_RPM].number),
                    .defects = g_array_new (FALSE, FALSE, sizeof (Defect)) };
  part_config_keep (config, self, medium_free);
  if (!defects_parse (self->defects, config->values[PARAM_DEFECTS].text, self->revolution, error))
    return FAIL_IN (error, "defects");
  if (time_from_seconds (config->values[PARAM_FIRST_INDEX].number) > self->revolution)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“first-index” is more than one revolution. Lower it, or lower “rpm”."));
  if (*config->values[PARAM_TRACK_LAYOUT].text != '\0')
    return prepare_image (self, config, context, error);
  if (*config->values[PARAM_TRACK_TEXT].text != '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("A blank track cannot hold “text”. Set “layout” too, such as to wd."));
  return true;
}

static double
position_now (const Part *part, const Drive *self)
{
  return self->position + (double) (part_now (part) - self->since) * self->speed;
}

static SimTime
delay_to (const Part *part, const Drive *self, double position)
{
  return MAX (llround ((position - position_now (part, self)) / self->speed), 1);
}

static double
gaussian (GRand *noise)
{
  double radius = sqrt (-2 * log (1 - g_rand_double (noise)));
  return radius * cos (2 * G_PI * g_rand_double (noise));
}

static void
read_next (Part *part, Drive *self)
{
  const Surface *surface = &self->surface;

  if (surface->flux->len == 0)
    return;
  if (self->next >= surface->flux->len) {
    self->next = 0;
    self->laps_ahead++;
  }

  guint index = self->next++;
  double peak = surface_peak (surface, index), jitter = part_param (part, PARAM_JITTER) * PS_PER_SECOND;
  bool lost = surface_has_defect (surface, index, DEFECT_DROPOUT);
  if (index > 0 && surface_has_defect (surface, index, DEFECT_WEAK)) {
    lost |= g_rand_double (self->noise) < WEAK_LOSS;
    jitter = hypot (jitter, WEAK_JITTER * (peak - surface_peak (surface, index - 1)));
  }

  SimTime delay = delay_to (
    part, self, peak + jitter * gaussian (self->noise) + (double) self->laps_ahead * (double) surface->revolution);
  if (!lost) {
    part_drive (part, PIN_RDATA, LEVEL_HIGH, delay);
    part_drive (part, PIN_RDATA, LEVEL_LOW, delay + part_param_time (part, PARAM_PULSE_WIDTH));
  }
  part_start_timer (part, TIMER_PULSE, delay);
}

static SimTime
write_position (const Part *part, const Drive *self)
{
  return CLAMP (llround (position_now (part, self)), 0, self->surface.revolution - 1);
}

static void
reverse_flux (const Part *part, Drive *self)
{
  g_array_append_vals (self->written, &(SimTime){ write_position (part, self) }, 1);
}

static void
commit_write (Drive *self, SimTime to)
{
  surface_write (&self->surface, self->write_from, to, self->written);
  g_array_set_size (self->written, 0);
}

static void
set_writing (Part *part, Drive *self, bool writing)
{
  self->position = position_now (part, self);
  self->since = part_now (part);
  self->speed = writing ? 1 : 1 + part_param (part, PARAM_SPEED_ERROR);
  part_start_timer (part, TIMER_INDEX, delay_to (part, self, (double) self->surface.revolution));

  /* Switching the write current on or off leaves a stray reversal: the splice. */
  if (writing != self->writing)
    reverse_flux (part, self);
  if (writing) {
    self->write_from = write_position (part, self);
    part_stop_timer (part, TIMER_PULSE);
    part_drive (part, PIN_RDATA, LEVEL_LOW, 0);
  } else {
    if (self->writing)
      commit_write (self, write_position (part, self) + 1);
    self->next = surface_find (&self->surface, write_position (part, self) + 1);
    self->laps_ahead = 0;
    read_next (part, self);
  }
  self->writing = writing;
}

static void
pass_index (Part *part, Drive *self)
{
  SimTime revolution = self->surface.revolution;

  if (self->writing)
    commit_write (self, revolution);
  self->write_from = 0;
  self->position = position_now (part, self) - (double) revolution;
  self->since = part_now (part);
  self->laps_ahead--;
  part_drive (part, PIN_INDEX, LEVEL_HIGH, 0);
  part_drive (part, PIN_INDEX, LEVEL_LOW, MIN (LONGEST_INDEX, revolution / 50));
  part_start_timer (part, TIMER_INDEX, delay_to (part, self, (double) revolution));
}

static void
drive_start (Part *part, void *state)
{
  const Medium *medium = part_data (part);
  Drive *self = state;
  double lead = part_param (part, PARAM_FIRST_INDEX) * PS_PER_SECOND * (1 + part_param (part, PARAM_SPEED_ERROR));

  surface_init (&self->surface, medium->revolution, part_param (part, PARAM_PW50) * PS_PER_SECOND, medium->defects);
  if (medium->image != NULL)
    surface_format (&self->surface, medium->image, medium->layout);
  self->noise = g_rand_new_with_seed ((guint32) part_param (part, PARAM_SEED));
  self->written = g_array_new (FALSE, FALSE, sizeof (SimTime));
  self->position = fmax ((double) medium->revolution - lead, 0);
  part_preset (part, PIN_RDATA, LEVEL_LOW);
  part_preset (part, PIN_INDEX, LEVEL_LOW);
  set_writing (part, self, false);
}

static void
drive_on_event (Part *part, void *state, const PartEvent *event)
{
  Drive *self = state;
  Level gate = part_level (part, PIN_WGATE);

  if (event_timer (event, TIMER_INDEX))
    pass_index (part, self);
  if (event_changed (event, PIN_WGATE) && gate == LEVEL_X && event->time > 0)
    part_report (part, DIAGNOSTIC_UNKNOWN, PIN_WGATE, _ ("WGATE is unknown (X), so the drive goes on as it was."));
  if (gate != LEVEL_X && (gate == LEVEL_HIGH) != self->writing)
    set_writing (part, self, gate == LEVEL_HIGH);
  else if (event_timer (event, TIMER_PULSE))
    read_next (part, self);
  if (self->writing && event_rose (event, PIN_WDATA))
    reverse_flux (part, self);
}

static void
drive_clear (void *state)
{
  Drive *self = state;

  surface_clear (&self->surface);
  g_clear_pointer (&self->noise, g_rand_free);
  g_clear_pointer (&self->written, g_array_unref);
}

const PartType drive_type = {
  .id = "drive",
  .title = N_ ("Hard disk drive"),
  .help =
    N_ ("One track that keeps what is written to it and plays it back. It adds speed error, jitter, a splice at "
        "each end of a write, and the peak shift that overlapping Lorentzian head pulses give. A track that starts "
        "formatted is written without precompensation. All pins are active high and single-ended, as they are "
        "behind a controller’s line receivers. Not modelled: seeking, other heads, and the head’s analog signal."),
  .group = GROUP_DISK,
  .symbol.values = "rpm",
  .symbol.left = "WDATA WGATE",
  .symbol.right = "RDATA INDEX",
  .optional = "WGATE WDATA",
  PART_TABLE (pins),
  PART_TABLE (params),
  .n_timers = N_TIMERS,
  .state_size = sizeof (Drive),
  .configure = drive_configure,
  .start = drive_start,
  .on_event = drive_on_event,
  .clear = drive_clear,
};
