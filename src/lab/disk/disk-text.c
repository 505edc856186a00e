/* Tracks and sources in words. */
#include "lab/disk/disk-private.h"

/* Such as "2, 7–9". */
static char *
list_numbers (const DiskTrack *track, SlotState state, guint *count)
{
  GString *text = g_string_new (NULL);

  *count = 0;
  for (int start = 0, end = 0; start < track->shape.count; start = MAX (end, start + 1)) {
    for (end = start; end < track->shape.count && track->slots[end] == state;)
      end++;
    if (end > start)
      g_string_append_printf (text, "%s%d", *count > 0 ? ", " : "", track->shape.first + start);
    if (end > start + 1)
      g_string_append_printf (text, "%s%d", end > start + 2 ? "–" : ", ", track->shape.first + end - 1);
    *count += (guint) (end - start);
  }
  return g_string_free (text, FALSE);
}

static char *
describe_state (const DiskTrack *track, SlotState state)
{
  guint count;
  g_autofree char *numbers = list_numbers (track, state, &count);

  if (count == 0)
    return NULL;
  switch (state) {
  case SLOT_CONFLICT:
    return g_strdup_printf (
      ngettext ("Good copies of sector %s disagree.", "Good copies of sectors %s disagree.", count), numbers);
  case SLOT_UNREAD:
    return g_strdup_printf (ngettext ("Sector %s has no good copy.", "Sectors %s have no good copy.", count),
                            numbers);
  case SLOT_MISSING:
    return g_strdup_printf (ngettext ("Sector %s is missing.", "Sectors %s are missing.", count), numbers);
  default:
    return g_strdup_printf (ngettext ("Sector %s was corrected.", "Sectors %s were corrected.", count), numbers);
  }
}

char *
disk_track_describe (const DiskTrack *track)
{
  static const SlotState states[] = { SLOT_CONFLICT, SLOT_UNREAD, SLOT_MISSING, SLOT_CORRECTED };
  g_autoptr (GString) text = g_string_new (NULL);

  if (track->worst == SLOT_WAITING)
    return g_strdup (_ ("Not read yet."));
  if (track->worst == SLOT_MISSING && track->n_verified == 0)
    return g_strdup (track->source < 0      ? _ ("Not in any capture.")
                     : track->source_failed ? _ ("The capture is damaged, or does not open.")
                                            : _ ("No sector was found."));
  if (track->worst == SLOT_GOOD)
    return g_strdup_printf (ngettext ("%u good sector.", "%u good sectors.", track->n_verified), track->n_verified);
  for (size_t i = 0; i < G_N_ELEMENTS (states); i++) {
    g_autofree char *part = describe_state (track, states[i]);
    if (part != NULL)
      g_string_append_printf (text, " %s", part);
  }
  return g_strdup (g_strchug (text->str));
}

char *
disk_source_describe (const DiskSource *source)
{
  g_autofree char *count =
    g_strdup_printf (ngettext ("%u of %u pass is good.", "%u of %u passes are good.", source->n_passes),
                     source->n_good, source->n_passes);

  switch (source->state) {
  case DISK_SOURCE_WAITING:
    return g_strdup (_ ("Not read yet."));
  case DISK_SOURCE_SKIPPED:
    return g_strdup (_ ("Left out, since it does not open as a capture."));
  case DISK_SOURCE_FAILED:
    return g_strdup (source->message);
  case DISK_SOURCE_BLANK:
    return g_strjoin (" ", _ ("No sector was found."), source->message, NULL);
  default:
    return g_strjoin (" ", count, source->message, NULL);
  }
}

static char *
format_range (int first, int last)
{
  return first == last ? g_strdup_printf ("%d", first) : g_strdup_printf ("%d–%d", first, last);
}

char *
disk_summary_describe_kind (const DiskSummary *self)
{
  if (self->usual == NULL)
    return g_strdup (self->n_waiting > 0 ? _ ("No sector has been found yet.")
                                         : _ ("No sector was found. Open one track by itself to see why."));

  g_autofree char *rate = quantity_format (self->usual->bit_rate, UNIT_BIT_RATE, 4);
  g_autofree char *cylinders = format_range (self->first.cylinder, self->last.cylinder);
  g_autofree char *heads = format_range (self->first.head, self->last.head);
  g_autofree char *across = g_strdup_printf (
    self->first.cylinder == self->last.cylinder ? _ ("cylinder %s") : _ ("cylinders %s"), cylinders);
  g_autofree char *down =
    g_strdup_printf (self->first.head == self->last.head ? _ ("head %s") : _ ("heads %s"), heads);
  return g_strdup_printf (_ ("%s at %s, in the layout “%s”: %s, %s."), encoding_names[self->usual->encoding], rate,
                          self->usual->layout, across, down);
}

char *
disk_summary_describe_count (const DiskSummary *self)
{
  GString *text = g_string_new (NULL);
  guint n_all = 0, n_verified = self->n_slots[SLOT_GOOD] + self->n_slots[SLOT_CORRECTED];

  for (SlotState state = 0; state < N_SLOT_STATES; state++)
    n_all += self->n_slots[state];
  g_string_printf (text, ngettext ("%u of %u sector is verified.", "%u of %u sectors are verified.", n_all),
                   n_verified, n_all);
  if (self->n_needed > 0)
    g_string_append_printf (g_string_append_c (text, ' '),
                            ngettext ("%u track is still needed.", "%u tracks are still needed.", self->n_needed),
                            self->n_needed);
  if (self->n_lost > 0)
    g_string_append_printf (g_string_append_c (text, ' '),
                            ngettext ("%u capture gave nothing.", "%u captures gave nothing.", self->n_lost),
                            self->n_lost);
  return g_string_free (text, FALSE);
}
