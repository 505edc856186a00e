#include "parts/disk/medium.h"

#include "sim/sector-log.h"

/* In a weak area some pulses are lost, and the rest wander by a share of the gap to their neighbour. */
#define WEAK_LOSS 0.15
#define WEAK_JITTER 0.12

typedef struct {
  SimTime revolution;
  GArray *defects;
  Layout *layout;  /* NULL for a blank track */
  Surface surface; /* as each run finds it; a long one takes a while, so it is made where that can be cancelled */
} Disk;

static void
disk_free (void *data)
{
  Disk *self = data;

  g_array_unref (self->defects);
  g_clear_pointer (&self->layout, layout_unref);
  surface_clear (&self->surface);
  g_free (self);
}

static bool
prepare_cells (Disk *self, const PartConfig *config, const PartContext *context, double bit_rate, GError **error)
{
  const Layout *layout = self->layout =
    layout_open (config->values[PARAM_TRACK_LAYOUT].text, context->folder, error);
  TrackSpec spec = track_params_spec (config, layout, config->values[PARAM_TRACK_TEXT].text);
  if (layout == NULL || !track_spec_check (&spec, error))
    return false;

  double rate = bit_rate > 0 ? bit_rate : layout->bit_rate;
  double room = floor (time_to_seconds (self->revolution) * rate / 8);
  g_autoptr (GArray) image = track_image_format (&spec);
  if (image->len > room)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("The sectors need %u bytes, and one revolution holds %.0f. Lower “sectors” or “rpm”."),
                 image->len, room);

  g_autoptr (GByteArray) cells = track_image_cells (layout, image, (guint) room + 1, context->cancellable, error);
  return cells != NULL
         && surface_format (&self->surface, cells, PS_PER_SECOND / track_cell_rate (layout, rate),
                            context->cancellable, error);
}

bool
medium_configure (PartConfig *config, const PartContext *context, double bit_rate, GError **error)
{
  Disk *self = g_new (Disk, 1);

  *self = (Disk){ .revolution = time_from_seconds (60 / config->values[PARAM_RPM].number),
                  .defects = g_array_new (FALSE, FALSE, sizeof (Defect)) };
  part_config_keep (config, self, disk_free);
  if (!defects_parse (self->defects, config->values[PARAM_DEFECTS].text, self->revolution, error))
    return FAIL_IN (error, "defects");
  if (part_config_time (config, PARAM_FIRST_INDEX) > self->revolution)
    return FAIL (error, ERROR_BAD_VALUE,
                 _ ("“first-index” is more than one revolution. Lower it, or lower “rpm”."));
  surface_init (&self->surface, self->revolution, config->values[PARAM_PW50].number * PS_PER_SECOND, self->defects);
  if (*config->values[PARAM_TRACK_LAYOUT].text != '\0')
    return prepare_cells (self, config, context, bit_rate, error);
  if (*config->values[PARAM_TRACK_TEXT].text != '\0')
    return FAIL (error, ERROR_BAD_VALUE, _ ("A blank track cannot hold “text”. Set “layout” too, such as to wd."));
  return true;
}

static double
position_now (const Part *part, const Medium *self)
{
  return self->position + (double) (part_now (part) - self->since) * self->speed;
}

static SimTime
delay_to (const Part *part, const Medium *self, double position)
{
  return MAX (llround ((position - position_now (part, self)) / self->speed), 1);
}

static double
gaussian (GRand *noise)
{
  double radius = sqrt (-2 * log (1 - g_rand_double (noise)));
  return radius * cos (2 * G_PI * g_rand_double (noise));
}

/* The deliberate part of a pulse's shift, in picoseconds. */
static double
test_shift (const Part *part, const Medium *self, guint index, double peak)
{
  double wobble = part_param (part, PARAM_WOBBLE), shift = 0;

  if (wobble != 0)
    shift = wobble * sin (2 * G_PI * part_param (part, PARAM_WOBBLE_FREQUENCY) * peak / PS_PER_SECOND);
  if (part_param (part, PARAM_SHIFT) != 0) {
    guint first = surface_find (&self->surface, part_param_time (part, PARAM_SHIFT_AT));
    guint every = (guint) part_param (part, PARAM_SHIFT_EVERY), place = (index - first) / every;
    if (index >= first && (index - first) % every == 0 && place < part_param (part, PARAM_SHIFT_PULSES))
      shift += part_param (part, PARAM_SHIFT);
  }
  return shift * PS_PER_SECOND;
}

static void
read_next (Part *part, Medium *self)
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
  peak += test_shift (part, self, index, peak);

  SimTime delay = delay_to (
    part, self, peak + jitter * gaussian (self->noise) + (double) self->laps_ahead * (double) surface->revolution);
  if (!lost) {
    part_drive (part, PIN_RDATA, LEVEL_HIGH, delay);
    part_drive (part, PIN_RDATA, LEVEL_LOW, delay + part_param_time (part, PARAM_PULSE_WIDTH));
  }
  part_start_timer (part, TIMER_PULSE, delay);
}

static SimTime
write_position (const Part *part, const Medium *self)
{
  return CLAMP (llround (position_now (part, self)), 0, self->surface.revolution - 1);
}

static void
reverse_flux (const Part *part, Medium *self)
{
  g_array_append_vals (self->written, &(SimTime){ write_position (part, self) }, 1);
}

static void
commit_write (Medium *self, SimTime to)
{
  surface_write (&self->surface, self->write_from, to, self->written);
  g_array_set_size (self->written, 0);
}

static void
set_mode (Part *part, Medium *self, HeadMode mode)
{
  bool writing = mode == HEAD_WRITING, was_writing = self->mode == HEAD_WRITING;

  self->position = position_now (part, self);
  self->since = part_now (part);
  self->speed = writing ? 1 : 1 + part_param (part, PARAM_SPEED_ERROR);
  self->mode = mode;
  part_start_timer (part, TIMER_INDEX, delay_to (part, self, (double) self->surface.revolution));

  /* Switching the write current on or off leaves a stray reversal: the splice. */
  if (writing != was_writing)
    reverse_flux (part, self);
  if (writing)
    self->write_from = write_position (part, self);
  else if (was_writing)
    commit_write (self, write_position (part, self) + 1);
  if (mode == HEAD_READING) {
    self->next = surface_find (&self->surface, write_position (part, self) + 1);
    self->laps_ahead = 0;
    read_next (part, self);
  } else {
    part_stop_timer (part, TIMER_PULSE);
    part_drive (part, PIN_RDATA, self->connected ? LEVEL_LOW : LEVEL_Z, 0);
  }
}

static void
drive_index (Part *part, const Medium *self)
{
  SimTime left = self->index_ends - part_now (part);

  part_drive (part, PIN_INDEX, self->connected ? level_of (left > 0) : LEVEL_Z, 0);
  if (self->connected && left > 0)
    part_drive (part, PIN_INDEX, LEVEL_LOW, left);
}

static void
pass_index (Part *part, Medium *self)
{
  SimTime revolution = self->surface.revolution;

  if (self->mode == HEAD_WRITING)
    commit_write (self, revolution);
  self->write_from = 0;
  self->position = position_now (part, self) - (double) revolution;
  self->since = part_now (part);
  self->laps_ahead--;
  self->index_ends = part_now (part) + self->index_width;
  drive_index (part, self);
  part_start_timer (part, TIMER_INDEX, delay_to (part, self, (double) revolution));
}

void
medium_start (Part *part, Medium *self, SimTime longest_index, bool connected)
{
  const Disk *disk = part_data (part);
  double lead = part_param (part, PARAM_FIRST_INDEX) * PS_PER_SECOND * (1 + part_param (part, PARAM_SPEED_ERROR));

  surface_init_like (&self->surface, &disk->surface);
  if (disk->layout != NULL) {
    const PartConfig *config = part_config (part);
    TrackSpec spec = track_params_spec (config, disk->layout, config->values[PARAM_TRACK_TEXT].text);
    part_report_track (part, &spec);
  }
  self->noise = g_rand_new_with_seed ((guint32) part_param (part, PARAM_SEED));
  self->written = g_array_new (FALSE, FALSE, sizeof (SimTime));
  self->position = fmax ((double) disk->revolution - lead, 0);
  self->index_width = MIN (longest_index, disk->revolution / 50);
  self->connected = connected;
  part_preset (part, PIN_RDATA, connected ? LEVEL_LOW : LEVEL_Z);
  part_preset (part, PIN_INDEX, connected ? LEVEL_LOW : LEVEL_Z);
  set_mode (part, self, connected ? HEAD_READING : HEAD_IDLE);
}

bool
medium_gate_is_open (Part *part, const Medium *self, const PartEvent *event)
{
  Level gate = part_level (part, PIN_WGATE);

  if (event_changed (event, PIN_WGATE) && gate == LEVEL_X && event->time > 0)
    part_report (part, DIAGNOSTIC_UNKNOWN, PIN_WGATE, _ ("WGATE is unknown (X), so the drive goes on as it was."));
  return gate == LEVEL_X ? self->mode == HEAD_WRITING : gate == LEVEL_HIGH;
}

void
medium_on_event (Part *part, Medium *self, const PartEvent *event, bool connected, HeadMode mode)
{
  if (event_timer (event, TIMER_INDEX))
    pass_index (part, self);
  if (connected != self->connected) {
    self->connected = connected;
    part_drive (part, PIN_RDATA, connected ? LEVEL_LOW : LEVEL_Z, 0);
    drive_index (part, self);
  }
  if (mode != self->mode)
    set_mode (part, self, mode);
  else if (event_timer (event, TIMER_PULSE))
    read_next (part, self);
  if (mode == HEAD_WRITING && event_rose (event, PIN_WDATA))
    reverse_flux (part, self);
}

void
medium_clear (void *state)
{
  Medium *self = state;

  surface_clear (&self->surface);
  g_clear_pointer (&self->noise, g_rand_free);
  g_clear_pointer (&self->written, g_array_unref);
}
