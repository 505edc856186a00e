#include "sim/sampled.h"

#define NEGLIGIBLE_VOLTS 1e-10

enum { MOST_COMING = 64 };

Tap *
tap_new (Simulation *sim)
{
  Tap *self = g_new (Tap, 1);

  *self = (Tap){ .sim = sim, .planned = -1, .paths = g_array_new (FALSE, FALSE, sizeof (Path)) };
  return self;
}

void
tap_free (Tap *self)
{
  for (Leg *leg = self->legs; leg < self->legs + self->n_legs; leg++) {
    g_clear_pointer (&leg->epoch, epoch_unref);
    g_queue_clear_full (&leg->coming, (GDestroyNotify) epoch_unref);
    g_free (leg->amounts);
  }
  g_array_unref (self->paths);
  g_free (self);
}

static void
add_once (GPtrArray *taps, Tap *tap)
{
  if (!g_ptr_array_find (taps, tap, NULL))
    g_ptr_array_add (taps, tap);
}

void
tap_add_net (Tap *self, const Net *net, double sign)
{
  double volts;

  if (net->kind == NET_SUPPLY && net_is_supply (net->spec->name, &volts))
    self->supply_volts += sign * volts;
  if (net->kind != NET_ANALOG)
    return;

  Leg *leg = &self->legs[self->n_legs++];
  *leg = (Leg){ net->network, net->node, sign, .amounts = g_new0 (double, net->network->n) };
  add_once (net->network->sampled->taps, self);
  for (guint i = 0; i < leg_count_inlets (leg); i++)
    add_once (leg_inlet (leg, i)->feed->taps, self);
}

void
tap_add_epoch (Tap *self, const Network *network, Epoch *epoch)
{
  gint64 first = samples_before (self->sim, epoch->since);
  bool crowded = false;

  for (Leg *leg = self->legs; leg < self->legs + self->n_legs; leg++) {
    if (leg->network != network)
      continue;
    if (leg->epoch == NULL)
      leg->epoch = g_rc_box_acquire (epoch);
    else
      g_queue_push_tail (&leg->coming, g_rc_box_acquire (epoch));
    crowded |= leg->coming.length > MOST_COMING;
  }
  self->next_change = MIN (self->next_change, first);
  if (crowded)
    tap_keep_up (self, first - STREAM_MOST_LAG);
}

/* Sets `volts` to all that does not come through the paths, unless that has settled. */
static void
begin_with_slow_part (Tap *self, int count, float *volts)
{
  double step = time_to_seconds (self->sim->sample_step);

  self->level = self->supply_volts;
  self->settled = true;
  vector_fill (volts, 0, count);
  for (const Leg *leg = self->legs; leg < self->legs + self->n_legs; leg++)
    for (size_t k = 0; k < leg->network->n; k++) {
      ModeState state = tap_mode_at (self, leg, k, self->position);
      double shape = leg->sign * leg_shape (leg, leg->node, k), rate = leg->epoch->modes->modes[k].rate;
      self->level += shape * state.amount;
      if (fabs (shape * state.slope) <= NEGLIGIBLE_VOLTS * rate)
        continue;
      ModeState one = mode_after (&(ModeState){ .slope = 1 }, rate, step);
      double moved = 0, move = shape * state.slope * one.amount;
      for (int i = 0; i < count; i++) {
        volts[i] += (float) moved;
        moved += move;
        move *= one.slope;
      }
      self->settled = false;
    }
  vector_scale (volts, volts, 1, (float) self->level, count);
}

/* The samples lie within one epoch. */
static void
work_out (Tap *self, int count, float *volts)
{
  float spare[STREAM_MOST_SAMPLES], filtered[STREAM_MOST_SAMPLES];
  const float *in = NULL;
  bool begun = !self->settled;

  if (begun)
    begin_with_slow_part (self, count, volts);
  for (guint i = 0; i < self->paths->len; i++) {
    Path *path = &g_array_index (self->paths, Path, i);
    if (i == 0 || path->feed != path[-1].feed)
      in = feed_read (path->feed, self->position, count, spare);
    if (self->thinner.trace == NULL)
      path->feed->read = MAX (path->feed->read, self->position + count);

    const float *term = in;
    if (path->rate != INFINITY) {
      section_run_first_order (&path->section, filtered, in, count);
      term = filtered;
    }
    if (begun)
      vector_add (volts, term, (float) path->gain, count);
    else
      vector_scale (volts, term, (float) path->gain, (float) self->level, count);
    begun = true;
  }
  if (!begun)
    vector_fill (volts, (float) self->level, count);
  self->position += count;
}

/* How far the next piece goes towards `end`. */
static gint64
plan_piece (Tap *self, gint64 end)
{
  if (self->position >= self->next_change)
    tap_plan (self);
  return MIN (end, self->next_change);
}

/* Whether nothing will move until a feed is written or a network changes. */
static bool
is_at_rest (const Tap *self)
{
  for (guint i = 0; i < self->paths->len; i++) {
    const Path *path = &g_array_index (self->paths, Path, i);
    if (path->feed->part->config->type->produce != NULL || path->feed->written > self->position
        || path->section.x[0] != 0 || path->section.y[0] != 0)
      return false;
  }
  return self->settled;
}

void
tap_advance (Tap *self, gint64 end)
{
  float volts[STREAM_MOST_SAMPLES];

  while (self->position < end) {
    gint64 stop = plan_piece (self, end), first = self->position;
    int count = (int) MIN (stop - first, STREAM_MOST_SAMPLES - first % STREAM_MOST_SAMPLES);
    work_out (self, count, volts);
    if (self->thinner.trace != NULL)
      thinner_add (&self->thinner, first, count, volts);
    if (self->position < stop && is_at_rest (self))
      self->position = stop - 1;
  }
}

void
tap_keep_up (Tap *self, gint64 end)
{
  tap_advance (self, end - end % STREAM_MOST_SAMPLES);
}

void
tap_read (Tap *self, gint64 first, int count, float *volts)
{
  g_assert (first >= self->position);
  if (first > self->position)
    tap_advance (self, first);
  while (self->position < first + count) {
    gint64 stop = plan_piece (self, MIN (first + count, self->position + STREAM_MOST_SAMPLES));
    work_out (self, (int) (stop - self->position), volts + (self->position - first));
  }
}
