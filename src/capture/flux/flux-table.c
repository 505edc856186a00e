#include "capture/flux/flux-private.h"

#include "base/files.h"
#include "base/names.h"
#include "capture/file-status.h"

#include <sys/stat.h>

typedef struct {
  FluxTable table;
  struct stat file;
  int n_holders;
} HeldTable;

/* A table's scan goes through the whole file, which must not happen again for each of a disk's tracks. */
static GSList *held_tables;
G_LOCK_DEFINE_STATIC (held_tables);

size_t
flux_file_read (const FluxFile *self, guint64 offset, void *bytes, size_t length)
{
  return offset < self->size && fseeko (self->stream, (off_t) offset, SEEK_SET) == 0
           ? fread (bytes, 1, length, self->stream)
           : 0;
}

GBytes *
flux_file_load (const FluxFile *self, guint64 offset, guint64 length, GError **error)
{
  length = MIN (length, self->size - MIN (offset, self->size));
  if (length > FLUX_LONGEST_TRACK) {
    g_set_error (error, PLATTER_ERROR, ERROR_LIMIT,
                 _ ("The track is longer than the limit of %d MiB. Capture fewer revolutions."),
                 FLUX_LONGEST_TRACK >> 20);
    return NULL;
  }

  guint8 *bytes = g_malloc (length + 1);
  if (flux_file_read (self, offset, bytes, length) == length)
    return g_bytes_new_take (bytes, length);
  g_free (bytes);
  g_set_error (error, PLATTER_ERROR, ERROR_UNREADABLE, _ ("The file cannot be read to its end. Copy it again."));
  return NULL;
}

int
track_place_compare (TrackPlace a, TrackPlace b)
{
  return a.cylinder != b.cylinder ? a.cylinder - b.cylinder : a.head - b.head;
}

char *
track_place_format (TrackPlace place)
{
  return g_strdup_printf ("%d.%d", place.cylinder, place.head);
}

/* The pattern's first group is the cylinder, and its second, if there is one, the head. */
static bool
match_place (const char *pattern, const char *text, TrackPlace *place)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (regex, text, 0, &match))
    return false;

  g_autofree char *cylinder = g_match_info_fetch (match, 1), *head = g_match_info_fetch (match, 2);
  *place = (TrackPlace){ (int) g_ascii_strtoll (cylinder, NULL, 10),
                         head != NULL ? (int) g_ascii_strtoll (head, NULL, 10) : 0 };
  return true;
}

bool
track_place_parse (const char *text, TrackPlace *place, GError **error)
{
  g_autofree char *shown = names_excerpt (text);

  return match_place ("^ *c?([0-9]{1,6})(?:(?:[.,:/ ] *h?|h)([0-9]{1,3}))? *$", text, place)
         || FAIL (error, ERROR_BAD_VALUE, _ ("“%s” is not a track. Give its cylinder and head, such as 39.1."),
                  shown);
}

bool
track_place_from_name (const char *path, TrackPlace *place)
{
  return match_place ("([0-9]{2})\\.([01])\\.raw$", path, place);
}

static int
compare_records (const void *a, const void *b)
{
  return track_place_compare (((const FluxRecord *) a)->place, ((const FluxRecord *) b)->place);
}

void
flux_table_unref (FluxTable *self)
{
  G_LOCK (held_tables);
  bool is_last = --((HeldTable *) self)->n_holders == 0;
  if (is_last)
    held_tables = g_slist_remove (held_tables, self);
  G_UNLOCK (held_tables);
  if (!is_last)
    return;
  g_array_unref (self->records);
  g_array_unref (self->places);
  g_ptr_array_unref (self->warnings);
  g_free (self);
}

static FluxTable *
scan (CaptureFormat format, const FluxFile *file, GError **error)
{
  g_autoptr (FluxTable) self = (FluxTable *) g_new0 (HeldTable, 1);

  ((HeldTable *) self)->n_holders = 1;
  *self = (FluxTable){ format, g_array_new (FALSE, FALSE, sizeof (FluxRecord)),
                       g_array_new (FALSE, FALSE, sizeof (TrackPlace)), g_ptr_array_new_with_free_func (g_free) };
  if (!(format == CAPTURE_SCP ? scp_scan : tr_scan) (self, file, error)
      || g_cancellable_set_error_if_cancelled (file->cancellable, error))
    return NULL;
  if (self->records->len == 0) {
    g_set_error (error, PLATTER_ERROR, self->warnings->len > 0 ? ERROR_DAMAGED : ERROR_EMPTY,
                 _ ("The file holds no track. Copy it again, or capture the disk again."));
    return NULL;
  }
  g_array_sort (self->records, compare_records);
  for (guint i = 0; i < self->records->len; i++) {
    const FluxRecord *record = &g_array_index (self->records, FluxRecord, i);
    if (i == 0 || compare_records (record - 1, record) != 0)
      g_array_append_val (self->places, record->place);
  }
  return g_steal_pointer (&self);
}

static FluxTable *
find_or_scan (CaptureFormat format, const FluxFile *file, GError **error)
{
  struct stat status;
  HeldTable *found = NULL;

  if (fstat (fileno (file->stream), &status) != 0)
    return scan (format, file, error);
  G_LOCK (held_tables);
  for (GSList *link = held_tables; link != NULL && found == NULL; link = link->next) {
    HeldTable *held = link->data;
    found = held->table.format == format && file_is_unchanged (&held->file, &status) ? held : NULL;
    held->n_holders += found != NULL;
  }
  G_UNLOCK (held_tables);
  if (found != NULL)
    return &found->table;

  found = (HeldTable *) scan (format, file, error);
  if (found == NULL)
    return NULL;
  found->file = status;
  G_LOCK (held_tables);
  held_tables = g_slist_prepend (held_tables, found);
  G_UNLOCK (held_tables);
  return &found->table;
}

/* A pipe is left alone, since what is read from it is gone. */
static FluxTable *
open_table (const char *path, FluxFile *file, GError **error)
{
  g_autoptr (FILE) stream = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? files_open (path, NULL) : NULL;
  g_auto (FileHead) head = { 0 };

  if (stream == NULL)
    return NULL;
  file_head_read (&head, stream, path);
  if (!scp_recognise (&head) && !tr_recognise (&head))
    return NULL;
  file->stream = stream;
  file->size = files_size (stream);
  return (file->glances ? scan : find_or_scan) (scp_recognise (&head) ? CAPTURE_SCP : CAPTURE_TR, file, error);
}

bool
flux_has_several_tracks (const char *path)
{
  g_autoptr (FluxTable) table = open_table (path, &(FluxFile){ .glances = true }, NULL);

  return table != NULL && table->places->len > 1;
}

FluxTable *
flux_table_open (const char *path, GCancellable *cancellable, GError **error)
{
  return open_table (path, &(FluxFile){ .cancellable = cancellable }, error);
}

GArray *
flux_choose_track (Import *import, const FluxFile *file, GError **error)
{
  g_autoptr (FluxTable) table = find_or_scan (import->capture->format, file, error);
  if (table == NULL)
    return NULL;

  const char *chosen = import_options_text (import->options, IMPORT_TRACK);
  guint count = table->places->len;
  TrackPlace place = g_array_index (table->places, TrackPlace, 0);
  g_autofree char *first = track_place_format (place);
  g_autofree char *last = track_place_format (g_array_index (table->places, TrackPlace, count - 1));
  g_autoptr (GArray) records = g_array_new (FALSE, FALSE, sizeof (FluxRecord));

  if (chosen != NULL && !track_place_parse (chosen, &place, error))
    return NULL;
  for (guint i = 0; i < table->records->len; i++)
    if (track_place_compare (g_array_index (table->records, FluxRecord, i).place, place) == 0)
      g_array_append_val (records, g_array_index (table->records, FluxRecord, i));
  if (records->len == 0) {
    g_autofree char *hint = count > 1 ? g_strdup_printf (_ ("Choose one of those from %s to %s."), first, last)
                                      : g_strdup_printf (_ ("Its only track is %s."), first);
    g_set_error (error, PLATTER_ERROR, ERROR_UNKNOWN_NAME, _ ("The file has no track %d.%d. %s"), place.cylinder,
                 place.head, hint);
    return NULL;
  }
  if (g_array_index (records, FluxRecord, 0).offset >= file->size) {
    g_set_error (error, PLATTER_ERROR, ERROR_DAMAGED,
                 _ ("The file is cut short or damaged before track %d.%d. Copy it again, or capture that track."),
                 place.cylinder, place.head);
    return NULL;
  }
  for (guint i = 0; i < table->warnings->len; i++)
    import_warn (import, "%s", (const char *) table->warnings->pdata[i]);
  if (chosen == NULL && count > 1)
    import_warn (import,
                 _ ("The file has %u tracks, from %s to %s, and this is only the first. The option “track” chooses "
                    "another."),
                 count, first, last);
  return g_steal_pointer (&records);
}
