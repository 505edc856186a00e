/* Turns a tap's networks into paths. Modes of one rate share a path, so the two halves of a balanced pair cost no
 * more than one. When a conductance changes, the paths' contents go back to the modes, which are taken across the
 * change at its own instant, between two samples. */
#include "sim/sampled.h"

#define SAME_RATE 1e-9

/* What a volt at the inlet adds to the mode's slope, or to its amount if it has no memory. */
static double
drive_of (const Leg *leg, guint inlet, size_t mode)
{
  return leg_shape (leg, leg_inlet (leg, inlet)->terminal->node, mode) * leg->epoch->siemens[inlet]
         * leg->epoch->modes->modes[mode].scale;
}

static double
rate_of (const Leg *leg, size_t mode)
{
  return mode < leg->epoch->modes->n_dynamic ? leg->epoch->modes->modes[mode].rate : INFINITY;
}

static double
sample_of (const Leg *leg, guint inlet, gint64 index)
{
  float spare;
  return *feed_read (leg_inlet (leg, inlet)->feed, index, 1, &spare);
}

/* Adds it if need be, beside the feed's other paths. */
static Path *
find_path (Tap *self, Feed *feed, double rate)
{
  guint place = self->paths->len;

  for (guint i = 0; i < self->paths->len; i++) {
    Path *path = &g_array_index (self->paths, Path, i);
    if (path->feed != feed)
      continue;
    if (path->rate >= rate * (1 - SAME_RATE) && path->rate <= rate * (1 + SAME_RATE))
      return path;
    place = i + 1;
  }

  Path path = { feed, rate };
  if (rate != INFINITY) {
    ModeState one = mode_after (&(ModeState){ .slope = 1 }, rate * time_to_seconds (self->sim->sample_step), 1);
    section_set (&path.section, one.integral, one.amount - one.integral, 0, -one.slope, 0);
  }
  g_array_insert_val (self->paths, place, path);
  return &g_array_index (self->paths, Path, place);
}

static ModeState
left_over_at (const Tap *self, const Leg *leg, size_t mode, gint64 sample)
{
  double rate = leg->epoch->modes->modes[mode].rate, amount = leg->amounts[mode];
  return mode_after (&(ModeState){ amount, -rate * amount }, rate,
                     time_to_seconds ((sample - self->planned) * self->sim->sample_step));
}

ModeState
tap_mode_at (const Tap *self, const Leg *leg, size_t mode, gint64 sample)
{
  ModeState left = left_over_at (self, leg, mode, sample);
  ModeState slow = mode_after (&leg->epoch->states[mode], leg->epoch->modes->modes[mode].rate,
                               time_to_seconds (sample * self->sim->sample_step - leg->epoch->since));

  return (ModeState){ slow.amount + left.amount, slow.slope + left.slope };
}

/* Makes `amounts` the whole sampled part, at the sample before the tap's position. */
static void
empty_paths (Tap *self, Leg *leg)
{
  double step = time_to_seconds (self->sim->sample_step);

  for (size_t k = 0; k < leg->epoch->modes->n_dynamic; k++) {
    leg->amounts[k] = left_over_at (self, leg, k, self->position - 1).amount;
    for (guint i = 0; i < leg_count_inlets (leg); i++)
      leg->amounts[k] +=
        drive_of (leg, i, k) * step * find_path (self, leg_inlet (leg, i)->feed, rate_of (leg, k))->section.y[0];
  }
}

/* The paths start from rest a sample early, so `amounts` gives up what they will have gained by the first. */
static void
fill_paths (Tap *self, Leg *leg)
{
  double step = time_to_seconds (self->sim->sample_step);

  for (size_t k = 0; k < leg->network->n; k++)
    for (guint i = 0; i < leg_count_inlets (leg); i++) {
      Path *path = find_path (self, leg_inlet (leg, i)->feed, rate_of (leg, k));
      double drive = drive_of (leg, i, k) * (path->rate == INFINITY ? 1 : step);
      path->gain += leg->sign * leg_shape (leg, leg->node, k) * drive;
      leg->amounts[k] -= drive * path->section.b0 * sample_of (leg, i, self->position);
    }
}

/* Moves `amounts` between two times within the step that ends at the tap's position. */
static void
drift (const Tap *self, Leg *leg, SimTime from, SimTime to)
{
  SimTime step = self->sim->sample_step, start = (self->position - 1) * step;

  for (size_t k = 0; k < leg->epoch->modes->n_dynamic && from < to; k++) {
    double rate = rate_of (leg, k), before = 0, rise = 0;
    for (guint i = 0; i < leg_count_inlets (leg); i++) {
      double earlier = sample_of (leg, i, self->position - 1);
      before += drive_of (leg, i, k) * earlier;
      rise += drive_of (leg, i, k) * (sample_of (leg, i, self->position) - earlier);
    }
    double drive = before + rise * (double) (from - start) / (double) step;
    ModeState one = mode_after (&(ModeState){ .slope = 1 }, rate, time_to_seconds (to - from));
    leg->amounts[k] =
      leg->amounts[k] * one.slope + drive * one.amount + rise / time_to_seconds (step) * one.integral;
  }
}

static void
keep_charges (Leg *leg, const Modes *next)
{
  size_t n = leg->network->n;
  double charges[NETWORK_MOST_NODES] = { 0 };

  for (guint node = 0; node < n; node++) {
    double volts = 0;
    for (size_t k = 0; k < leg->epoch->modes->n_dynamic; k++)
      volts += leg_shape (leg, node, k) * leg->amounts[k];
    for (size_t other = 0; other < n; other++)
      charges[other] += leg->network->capacitance[other * n + node] * volts;
  }
  for (size_t k = 0; k < n; k++) {
    leg->amounts[k] = 0;
    for (size_t node = 0; node < n && k < next->n_dynamic; node++)
      leg->amounts[k] += next->shapes[node * n + k] * charges[node] * next->modes[k].scale;
  }
}

static bool
has_begun (const Tap *self, const GList *link)
{
  return link != NULL && ((const Epoch *) link->data)->since <= self->position * self->sim->sample_step;
}

static bool
conductances_change (const Tap *self)
{
  for (const Leg *leg = self->legs; leg < self->legs + self->n_legs; leg++)
    for (const GList *link = leg->coming.head; has_begun (self, link); link = link->next) {
      const Epoch *epoch = link->data;
      for (guint i = 0; i < leg_count_inlets (leg); i++)
        if (epoch->modes != leg->epoch->modes || epoch->siemens[i] != leg->epoch->siemens[i])
          return true;
      if (epoch->modes != leg->epoch->modes)
        return true;
    }
  return false;
}

static void
take_epochs (Tap *self, Leg *leg, bool carries_amounts)
{
  SimTime time = (self->position - 1) * self->sim->sample_step;

  while (has_begun (self, leg->coming.head)) {
    Epoch *next = g_queue_pop_head (&leg->coming);
    if (carries_amounts) {
      drift (self, leg, time, next->since);
      keep_charges (leg, next->modes);
    }
    time = next->since;
    epoch_unref (leg->epoch);
    leg->epoch = next;
  }
  if (carries_amounts)
    drift (self, leg, time, self->position * self->sim->sample_step);
  if (leg->coming.head != NULL)
    self->next_change =
      MIN (self->next_change, samples_before (self->sim, ((const Epoch *) leg->coming.head->data)->since));
}

void
tap_plan (Tap *self)
{
  bool is_first = self->planned < 0, changes = !is_first && conductances_change (self);

  self->next_change = G_MAXINT64;
  self->settled = false;
  for (int i = 0; i < self->n_legs; i++) {
    if (changes)
      empty_paths (self, &self->legs[i]);
    take_epochs (self, &self->legs[i], changes);
  }
  if (!is_first && !changes)
    return;
  g_array_set_size (self->paths, 0);
  self->planned = self->position;
  for (int i = 0; i < self->n_legs; i++)
    fill_paths (self, &self->legs[i]);
}
