/* Works out which tracks the disk should have, so that its image has each sector in its place. */
#include "lab/disk/disk-private.h"

enum { MOST_FILLED_TRACKS = 1 << 16, FEWEST_FOR_BLANK_SIDE = 8, SPARE_CYLINDERS = 5 };

/* How the places of the head that the files give relate to the addresses in the headers. */
typedef struct {
  int step;           /* 2 for a disk of 40 cylinders in a drive of 80; 0 if they do not agree at all */
  TrackPlace highest; /* that the head reached, as an address */
  int floppy_end;     /* drives are stepped a little beyond a floppy's last cylinder */
  int blank_side;     /* of a single-sided floppy, or -1 */
} Reach;

static int
find_step (const GArray *sources)
{
  guint n_read = 0, n_single = 0, n_double = 0;

  for (guint i = 0; i < sources->len; i++) {
    const DiskSource *source = &g_array_index (sources, DiskSource, i);
    if (!source->has_place || source->state != DISK_SOURCE_READ)
      continue;
    n_read++;
    n_single += track_place_compare (source->found, source->place) == 0;
    n_double +=
      source->found.head == source->place.head && ABS (2 * source->found.cylinder - source->place.cylinder) <= 1;
  }
  return 4 * MAX (n_single, n_double) < 3 * n_read ? 0 : n_double > n_single ? 2 : 1;
}

static Reach
find_reach (const GArray *sources)
{
  Reach reach = { find_step (sources), { -1, -1 }, .blank_side = -1 };
  guint n_blank[2] = { 0 }, n_read[2] = { 0 };

  for (guint i = 0; i < sources->len; i++) {
    const DiskSource *source = &g_array_index (sources, DiskSource, i);
    if (!source->has_place)
      continue;
    reach.highest.cylinder = MAX (reach.highest.cylinder, source->place.cylinder / MAX (reach.step, 1));
    reach.highest.head = MAX (reach.highest.head, source->place.head);
    if (source->is_floppy) {
      n_blank[source->place.head] += source->state == DISK_SOURCE_BLANK;
      n_read[source->place.head] += source->state == DISK_SOURCE_READ;
    }
  }
  reach.floppy_end = reach.highest.cylinder < 40 + SPARE_CYLINDERS ? 40 : 80;
  for (int head = 0; head < 2; head++)
    if (n_blank[head] >= FEWEST_FOR_BLANK_SIDE && n_read[head] == 0 && n_read[1 - head] > 0)
      reach.blank_side = head;
  return reach;
}

static TrackPlace
address_of (const Reach *reach, const DiskSource *source)
{
  return (TrackPlace){ source->place.cylinder / MAX (reach->step, 1), source->place.head };
}

/* Whether the head was where a disk need have no track. */
static bool
is_off_disk (const Reach *reach, const DiskSource *source)
{
  return source->is_floppy
         && (address_of (reach, source).cylinder >= reach->floppy_end || source->place.head == reach->blank_side
             || (reach->step == 2 && source->place.cylinder % 2 == 1));
}

static bool
stands_for_a_track (const Reach *reach, const DiskSource *source)
{
  return source->has_place && reach->step > 0 && !is_off_disk (reach, source);
}

/* Copy protection writes such headers. */
static bool
is_stray (const Reach *reach, const MergedTrack *track)
{
  return reach->step > 0 && !track->is_vouched
         && (track->place.cylinder > reach->highest.cylinder || track->place.head > reach->highest.head);
}

static void
extend (DiskSummary *self, TrackPlace place)
{
  self->first = (TrackPlace){ MIN (self->first.cylinder, place.cylinder), MIN (self->first.head, place.head) };
  self->last = (TrackPlace){ MAX (self->last.cylinder, place.cylinder), MAX (self->last.head, place.head) };
}

/* Gives the MergedTracks that belong in the image. */
static GPtrArray *
find_extent (DiskSummary *self, const Reach *reach)
{
  GPtrArray *found = g_ptr_array_new ();

  self->first = (TrackPlace){ G_MAXINT, G_MAXINT };
  self->last = (TrackPlace){ -1, -1 };
  for (GTreeNode *node = g_tree_node_first (self->disk->tracks); node != NULL; node = g_tree_node_next (node)) {
    MergedTrack *track = g_tree_node_value (node);
    if (is_stray (reach, track)) {
      g_ptr_array_add (
        self->warnings,
        g_strdup_printf (_ ("%s: Some headers name cylinder %d, head %d, where the head never was. Those "
                            "sectors are not in the image."),
                         disk_summary_source (self, track->source)->name, track->place.cylinder,
                         track->place.head));
      continue;
    }
    extend (self, track->place);
    g_ptr_array_add (found, track);
  }
  for (guint i = 0; i < self->sources->len; i++)
    if (stands_for_a_track (reach, disk_summary_source (self, i)))
      extend (self, address_of (reach, disk_summary_source (self, i)));
  if (self->last.cylinder < 0)
    self->first = (TrackPlace){ 0 };
  /* Most of a disk is taken for a whole one that lacks its start. */
  if (reach->step > 0 && self->first.cylinder < (self->last.cylinder - self->first.cylinder) / 4)
    self->first.cylinder = 0;
  return found;
}

static ImageTrack
own_shape (const MergedTrack *track)
{
  return (ImageTrack){ track->place.cylinder, track->place.head, track->first,
                       MAX (track->end - track->first, track->count),
                       g_array_index (track->slots, MergedSlot, 0).size };
}

static int
compare_shapes (const void *a, const void *b)
{
  ImageTrack first = own_shape (*(const MergedTrack *const *) a),
             second = own_shape (*(const MergedTrack *const *) b);

  return first.count != second.count ? second.count - first.count
         : first.size != second.size ? second.size - first.size
                                     : first.first - second.first;
}

/* One with the commonest shape, or NULL, and how many have that. */
static const MergedTrack *
find_usual (const GPtrArray *found, guint *n_alike)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_copy ((GPtrArray *) found, NULL, NULL);
  const MergedTrack *usual = NULL;

  *n_alike = 0;
  g_ptr_array_sort (sorted, compare_shapes);
  for (guint start = 0, end = 0; start < sorted->len; start = end) {
    while (end < sorted->len && compare_shapes (&sorted->pdata[start], &sorted->pdata[end]) == 0)
      end++;
    usual = end - start > *n_alike ? sorted->pdata[start] : usual;
    *n_alike = MAX (*n_alike, end - start);
  }
  return usual;
}

/* Damage makes a track's own count doubtful, so it takes that of most tracks if its sectors fit in. */
static ImageTrack
choose_shape (const MergedTrack *merged, ImageTrack usual, bool usual_prevails)
{
  ImageTrack own = merged != NULL ? own_shape (merged) : usual;

  return merged != NULL && usual_prevails && own.size == usual.size
             && g_array_index (merged->slots, MergedSlot, 0).number >= usual.first
             && merged->end <= usual.first + usual.count
           ? usual
           : own;
}

static void
add_track (DiskSummary *self, TrackPlace place, const MergedTrack *merged, ImageTrack shape)
{
  DiskTrack track = { shape, g_malloc ((size_t) shape.count + 1),
                      .source = merged != NULL ? (int) merged->source : -1 };

  track.shape.cylinder = place.cylinder;
  track.shape.head = place.head;
  memset (track.slots, SLOT_MISSING, (size_t) shape.count);
  for (guint i = 0; merged != NULL && i < merged->slots->len; i++) {
    const MergedSlot *slot = &g_array_index (merged->slots, MergedSlot, i);
    track.slots[slot->number - shape.first] = slot->conflicts                    ? SLOT_CONFLICT
                                              : slot->status == SECTOR_GOOD      ? SLOT_GOOD
                                              : slot->status == SECTOR_CORRECTED ? SLOT_CORRECTED
                                                                                 : SLOT_UNREAD;
  }
  track.worst = merged != NULL ? SLOT_GOOD : SLOT_MISSING;
  g_array_append_val (self->tracks, track);
}

static void
add_tracks (DiskSummary *self, const GPtrArray *found)
{
  guint n_alike, next = 0;
  const MergedTrack *example = find_usual (found, &n_alike);
  ImageTrack usual = example != NULL ? own_shape (example) : (ImageTrack){ 0 };
  bool prevails = 2 * n_alike >= found->len;
  gint64 n_all =
    (gint64) (self->last.cylinder - self->first.cylinder + 1) * (self->last.head - self->first.head + 1);

  self->usual = example != NULL ? disk_summary_source (self, example->source) : NULL;
  if (n_all > MOST_FILLED_TRACKS) {
    g_ptr_array_add (self->warnings,
                     g_strdup (_ ("The tracks’ addresses are too far apart for one disk, so the image "
                                  "has only those that were found, one after another.")));
    for (guint i = 0; i < found->len; i++)
      add_track (self, ((const MergedTrack *) found->pdata[i])->place, found->pdata[i],
                 choose_shape (found->pdata[i], usual, prevails));
    return;
  }
  for (TrackPlace place = self->first; place.cylinder <= self->last.cylinder; place.cylinder++)
    for (place.head = self->first.head; place.head <= self->last.head; place.head++) {
      const MergedTrack *merged = next < found->len ? found->pdata[next] : NULL;
      merged = merged != NULL && track_place_compare (merged->place, place) == 0 ? merged : NULL;
      next += merged != NULL;
      add_track (self, place, merged, choose_shape (merged, usual, prevails));
    }
}

static void
link_sources (DiskSummary *self, const Reach *reach)
{
  for (guint i = 0; i < self->sources->len; i++) {
    const DiskSource *source = disk_summary_source (self, i);
    int index = stands_for_a_track (reach, source) ? disk_summary_find (self, address_of (reach, source)) : -1;
    DiskTrack *track = index >= 0 ? &g_array_index (self->tracks, DiskTrack, index) : NULL;
    bool gave_nothing = source->state == DISK_SOURCE_BLANK || source->state == DISK_SOURCE_FAILED;

    self->n_waiting += source->state == DISK_SOURCE_WAITING;
    self->n_lost +=
      gave_nothing && track == NULL && !(source->state == DISK_SOURCE_BLANK && is_off_disk (reach, source));
    if (track == NULL)
      continue;
    if (track->source < 0 || track->source_failed) {
      track->source = (int) i;
      track->source_failed = source->state == DISK_SOURCE_FAILED;
    }
    if (source->state == DISK_SOURCE_WAITING && track->worst == SLOT_MISSING) {
      track->worst = SLOT_WAITING;
      memset (track->slots, SLOT_WAITING, (size_t) track->shape.count);
    }
  }
}

static void
count_slots (DiskSummary *self)
{
  for (guint i = 0; i < self->tracks->len; i++) {
    DiskTrack *track = &g_array_index (self->tracks, DiskTrack, i);
    for (int slot = 0; slot < track->shape.count; slot++) {
      track->worst = MAX (track->worst, track->slots[slot]);
      track->n_verified += track->slots[slot] <= SLOT_CORRECTED;
      self->n_slots[track->slots[slot]]++;
    }
    self->n_needed += disk_track_is_needed (track);
  }
}

static void
explain_reach (DiskSummary *self, const Reach *reach)
{
  if (reach->step == 0)
    g_ptr_array_add (self->warnings,
                     g_strdup (_ ("The sectors’ headers do not name the tracks that they were read from. "
                                  "The image and the tracks still needed go by the headers.")));
  if (reach->step == 2)
    g_ptr_array_add (self->warnings,
                     g_strdup (_ ("The drive has two cylinders for each of the disk’s, so track 2.0 of "
                                  "the files is the disk’s 1.0. Tracks are numbered as on the disk.")));
  if (reach->blank_side >= 0 && self->first.head == self->last.head)
    g_ptr_array_add (
      self->warnings,
      g_strdup_printf (_ ("Head %d gave no sector, so the disk is taken to be single-sided. If it is "
                          "not, clean that head and capture it again."),
                       reach->blank_side));
  if (self->first.cylinder > 0 && self->usual != NULL)
    g_ptr_array_add (
      self->warnings,
      g_strdup_printf (_ ("The image starts at cylinder %d, not at the disk’s start."), self->first.cylinder));
}

/* Layouts' names are kept once each, so their pointers can be compared. */
static void
check_one_layout (DiskSummary *self)
{
  for (guint i = 0; i < self->sources->len && self->usual != NULL; i++) {
    const DiskSource *source = disk_summary_source (self, i);
    if (source->state != DISK_SOURCE_READ || source->layout == self->usual->layout)
      continue;
    g_ptr_array_add (
      self->warnings,
      g_strdup_printf (_ ("%s has the layout “%s”, and not “%s”. Check that all the captures are of one disk."),
                       source->name, source->layout, self->usual->layout));
    return;
  }
}

static void
clear_track (void *track)
{
  g_free (((DiskTrack *) track)->slots);
}

DiskSummary *
disk_summarise (Disk *disk)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&disk->lock);
  DiskSummary *self = g_new (DiskSummary, 1);

  *self =
    (DiskSummary){ disk_ref (disk), g_array_copy (disk->sources), g_array_new (FALSE, FALSE, sizeof (DiskTrack)),
                   .warnings = g_ptr_array_new_with_free_func (g_free),
                   .diagnostics = g_ptr_array_new_with_free_func (g_free) };
  g_array_set_clear_func (self->tracks, clear_track);
  for (guint i = 0; i < disk->warnings->len; i++)
    g_ptr_array_add (self->warnings, g_strdup (disk->warnings->pdata[i]));
  for (GTreeNode *node = g_tree_node_first (disk->diagnostics); node != NULL; node = g_tree_node_next (node))
    g_ptr_array_add (self->diagnostics, g_memdup2 (g_tree_node_key (node), sizeof (Diagnostic)));

  Reach reach = find_reach (self->sources);
  g_autoptr (GPtrArray) found = find_extent (self, &reach);
  add_tracks (self, found);
  link_sources (self, &reach);
  count_slots (self);
  explain_reach (self, &reach);
  check_one_layout (self);
  return self;
}

void
disk_summary_free (DiskSummary *self)
{
  g_array_unref (self->sources);
  g_array_unref (self->tracks);
  g_ptr_array_unref (self->warnings);
  g_ptr_array_unref (self->diagnostics);
  disk_unref (self->disk);
  g_free (self);
}

bool
disk_summary_is_complete (const DiskSummary *self)
{
  return self->usual != NULL && self->n_needed + self->n_waiting + self->n_lost == 0;
}

static int
compare_track_to_place (const void *track, const void *place)
{
  const ImageTrack *shape = &((const DiskTrack *) track)->shape;

  return track_place_compare ((TrackPlace){ shape->cylinder, shape->head }, *(const TrackPlace *) place);
}

int
disk_summary_find (const DiskSummary *self, TrackPlace place)
{
  guint index;

  return g_array_binary_search (self->tracks, &place, compare_track_to_place, &index) ? (int) index : -1;
}
