#include "parts/disk/annotator.h"

void
annotator_init (Part *part, Annotator *self, int bytes_probe, int fields_probe, const Trace *bits)
{
  *self = (Annotator){ .bytes_probe = bytes_probe, .fields_probe = fields_probe, .bits = bits };
  if (part_is_probed (part, bytes_probe) || part_is_probed (part, fields_probe))
    self->bounds = g_array_new (FALSE, FALSE, sizeof (SimTime));
}

void
annotator_clear (Annotator *self)
{
  g_clear_pointer (&self->bounds, g_array_unref);
}

/* A bit begins with its clock window, if it has one. */
static bool
begins_bit (const Trace *bits, size_t index)
{
  return trace_value (bits, index) >= ANNOTATION_CLOCK || index == 0
         || trace_value (bits, index - 1) < ANNOTATION_CLOCK;
}

/* The nearest start of a bit is an end of the span at `time`. */
static SimTime
align (const Annotator *self, SimTime time)
{
  size_t next = self->bits != NULL ? trace_count_until (self->bits, time) : 0;

  if (next == 0 || trace_value (self->bits, next - 1) == ANNOTATION_GAP)
    return time;

  SimTime before = trace_time (self->bits, next - 1);
  SimTime after = next < trace_length (self->bits) ? trace_time (self->bits, next) : time;
  if (trace_value (self->bits, next - 1) >= ANNOTATION_CLOCK)
    return before;
  return begins_bit (self->bits, next - 1) && time - before < after - time ? before : after;
}

static SimTime
bound (const Annotator *self, guint index)
{
  return align (self, g_array_index (self->bounds, SimTime, index));
}

void
annotator_lone_sync (Part *part, const Annotator *self, SimTime from, SimTime to)
{
  part_probe_at (part, self->fields_probe, from, FIELD_PART_SYNC);
  part_probe_at (part, self->fields_probe, to, ANNOTATION_GAP);
}

void
annotator_begin_field (Part *part, Annotator *self, SimTime sync_time, SimTime mark_time)
{
  if (self->bounds == NULL)
    return;
  g_array_append_val (g_array_set_size (self->bounds, 0), mark_time);
  self->n_published = 0;
  self->newest = FIELD_PART_SYNC;
  part_probe_at (part, self->fields_probe, MIN (sync_time, bound (self, 0)), FIELD_PART_SYNC);
}

void
annotator_add_bound (Annotator *self, SimTime time)
{
  if (self->bounds != NULL)
    g_array_append_val (self->bounds, time);
}

void
annotator_publish (Part *part, Annotator *self, const FieldShape *shape, const guint8 *bytes, guint count)
{
  for (; self->bounds != NULL && self->n_published < MIN (count, self->bounds->len - 1); self->n_published++) {
    guint index = self->n_published;
    SimTime start = bound (self, index);
    FieldPart holder = field_part_at (shape, index);

    part_probe_at (part, self->bytes_probe, start, bytes[index] + (index < shape->mark ? ANNOTATION_MARK : 0));
    if (holder != self->newest)
      part_probe_at (part, self->fields_probe, start, holder);
    self->newest = holder;
  }
}

void
annotator_end_field (Part *part, const Annotator *self)
{
  if (self->bounds == NULL)
    return;
  part_probe_at (part, self->bytes_probe, bound (self, self->n_published), ANNOTATION_GAP);
  part_probe_at (part, self->fields_probe, bound (self, self->n_published), ANNOTATION_GAP);
}
