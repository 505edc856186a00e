#include "sim/sampled.h"

/* The room for the next samples, which do not wrap. Taps that still need what lies there move on first. */
static float *
make_room (Feed *self, gint64 end, int *count)
{
  int place = (int) (self->written & (FEED_LENGTH - 1));

  *count = (int) MIN (end - self->written, MIN (STREAM_MOST_SAMPLES, FEED_LENGTH - place));
  for (guint i = 0; i < self->taps->len; i++) {
    Tap *tap = self->taps->pdata[i];
    gint64 lost = self->written + *count - FEED_LENGTH;
    if (tap->position <= lost)
      tap_keep_up (tap, lost + (gint64) 2 * STREAM_MOST_SAMPLES);
  }
  return self->ring + place;
}

static void
report_late (const Feed *self)
{
  part_report (self->part, DIAGNOSTIC_WIRING, self->pin,
               _ ("This output’s samples were needed before they were worked out, and were taken as zero. Wire it "
                  "only to a later stage of the same chip."));
}

void
feed_write (Feed *self, gint64 first, int count, const float *volts, float gain)
{
  int length;

  g_assert (first >= self->written);
  if (first < self->read)
    report_late (self);
  for (; self->written < first; self->written += length) {
    float *room = make_room (self, first, &length);
    vector_fill (room, 0, length);
  }
  for (; self->written < first + count; self->written += length) {
    float *room = make_room (self, first + count, &length);
    vector_scale (room, volts + (self->written - first), gain, 0, length);
  }
}

void
feed_produce (Feed *self, gint64 end)
{
  const PartType *type = self->part->config->type;

  for (int length; type->produce != NULL && self->written < end; self->written += length) {
    float *room = make_room (self, end, &length);
    type->produce (self->part, self->part->state, self->pin, self->written, length, room);
  }
}

const float *
feed_read (Feed *self, gint64 first, int count, float *spare)
{
  int place = (int) (first & (FEED_LENGTH - 1));

  if (first + count > self->written)
    feed_produce (self, first + count);
  if (first + count <= self->written && place + count <= FEED_LENGTH)
    return self->ring + place;
  vector_fill (spare, 0, count);
  for (int i = 0; i < count && first + i < self->written; i++)
    spare[i] = self->ring[(place + i) & (FEED_LENGTH - 1)];
  return spare;
}
