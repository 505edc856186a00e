#include "cli/read-report.h"

#include "cli/report.h"
#include "cli/table.h"

static const char *const source_state_names[] = {
  [DISK_SOURCE_WAITING] = "waiting", [DISK_SOURCE_READ] = "read",       [DISK_SOURCE_BLANK] = "blank",
  [DISK_SOURCE_FAILED] = "failed",   [DISK_SOURCE_SKIPPED] = "skipped",
};

/* A disk's lists are too long to be built in memory, so they are printed an entry at a time. */
typedef struct {
  bool has_entries;
} List;

static List
list_begin (const char *key)
{
  printf ("\"%s\": [", key);
  return (List){ false };
}

static void
list_take (List *self, JsonObject *object)
{
  g_autofree char *text = format_json (object);

  printf ("%s%s", self->has_entries ? ", " : "", text);
  self->has_entries = true;
}

static void
list_end (void)
{
  fputs ("], ", stdout);
}

static bool
print_passes (const DiskSummary *summary, GError **error)
{
  List list = list_begin ("sectors");

  for (guint i = 0; i < summary->sources->len; i++) {
    g_autoptr (GPtrArray) sectors = disk_source_sectors (summary->disk, disk_summary_source (summary, i), error);
    if (sectors == NULL)
      return false;
    for (guint j = 0; j < sectors->len; j++) {
      JsonObject *object = json_object_new ();
      describe_sector (object, sectors->pdata[j]);
      json_object_set_int_member (object, "source", i);
      list_take (&list, object);
    }
  }
  list_end ();
  return true;
}

static void
print_addresses (const DiskSummary *summary, const char *key, SlotState state)
{
  List list = list_begin (key);

  for (guint i = 0; i < summary->tracks->len; i++) {
    const DiskTrack *track = disk_summary_track (summary, i);
    for (int slot = 0; slot < track->shape.count; slot++) {
      if (track->slots[slot] != state)
        continue;
      JsonObject *object = json_object_new ();
      add_address (object, (SectorAddress){ track->shape.cylinder, track->shape.head, track->shape.first + slot });
      list_take (&list, object);
    }
  }
  list_end ();
}

static void
print_tracks (const DiskSummary *summary, const char *key, bool only_needed)
{
  List list = list_begin (key);

  for (guint i = 0; i < summary->tracks->len; i++) {
    const DiskTrack *track = disk_summary_track (summary, i);
    if (only_needed && !disk_track_is_needed (track))
      continue;
    JsonObject *object = json_object_new ();
    json_object_set_int_member (object, "c", track->shape.cylinder);
    json_object_set_int_member (object, "h", track->shape.head);
    json_object_set_int_member (object, "sector_count", track->shape.count);
    json_object_set_int_member (object, "verified", track->n_verified);
    list_take (&list, object);
  }
  list_end ();
}

/* `source` may be NULL. */
static void
add_reading (JsonObject *object, const DiskSource *source)
{
  bool had_board = source != NULL && source->layout != NULL;

  set_text (object, "encoding", had_board ? encoding_names[source->encoding] : NULL);
  if (had_board)
    json_object_set_int_member (object, "bit_rate", llround (source->bit_rate));
  else
    json_object_set_null_member (object, "bit_rate");
  set_text (object, "layout", had_board ? source->layout : NULL);
  set_text (object, "separator", had_board ? source->separator : NULL);
}

static void
print_sources (const DiskSummary *summary)
{
  List list = list_begin ("sources");

  for (guint i = 0; i < summary->sources->len; i++) {
    const DiskSource *source = disk_summary_source (summary, i);
    JsonObject *object = json_object_new ();
    set_text (object, "file", source->path);
    set_text (object, "track", source->track);
    set_text (object, "status", source_state_names[source->state]);
    set_text (object, "message", source->message);
    add_reading (object, source);
    list_take (&list, object);
  }
  list_end ();
}

bool
read_report_disk_json (const DiskSummary *summary, const ReadOutputs *outputs, GError **error)
{
  putchar ('{');
  if (!print_passes (summary, error))
    return false;
  print_addresses (summary, "missing", SLOT_MISSING);
  print_addresses (summary, "unread", SLOT_UNREAD);
  print_addresses (summary, "conflicts", SLOT_CONFLICT);
  print_tracks (summary, "tracks", false);
  print_tracks (summary, "needed", true);
  print_sources (summary);

  JsonObject *rest = json_object_new ();
  add_texts (rest, "warnings", summary->warnings);
  add_reading (rest, summary->usual);
  add_diagnostics (rest, summary->diagnostics);
  read_report_add_outputs (rest, outputs);

  g_autofree char *text = format_json (rest);
  puts (text + strlen ("{"));
  return true;
}

/* The end of a cut file, which may be thousands of tracks, takes one line. */
static void
print_remarks (const DiskSummary *summary)
{
  Table *table = table_new (_ ("Capture"), _ ("Finding"), NULL);

  for (guint i = 0; i < summary->sources->len; i++) {
    const DiskSource *source = disk_summary_source (summary, i);
    if (source->state == DISK_SOURCE_READ && source->message == NULL)
      continue;
    const DiskSource *last = source;
    while (source->state == DISK_SOURCE_FAILED && source->track != NULL && i + 1 < summary->sources->len
           && last[1].state == DISK_SOURCE_FAILED && last[1].path == source->path)
      last = disk_summary_source (summary, ++i);
    if (last == source)
      table_add (table, "%s", source->name);
    else
      table_add (table, _ ("%s to %s"), source->name, last->track);
    table_take (table, source->state == DISK_SOURCE_BLANK && source->n_passes == 0 && source->has_place
                         ? g_strdup (_ ("No sector was found."))
                         : disk_source_describe (source));
  }
  table_print (table);
}

static bool
are_needed_alike (const DiskTrack *a, const DiskTrack *b)
{
  g_autofree char *first = disk_track_describe (a), *second = disk_track_describe (b);

  return a->n_verified == 0 && g_str_equal (first, second);
}

/* A run of tracks that gave nothing takes one line. */
static void
print_needed (const DiskSummary *summary)
{
  Table *table = table_new (_ ("Still needed"), _ ("Why"), NULL);

  for (guint i = 0; i < summary->tracks->len; i++) {
    const DiskTrack *track = disk_summary_track (summary, i), *last = track;
    if (!disk_track_is_needed (track))
      continue;
    while (i + 1 < summary->tracks->len && are_needed_alike (track, last + 1))
      last = disk_summary_track (summary, ++i);
    if (last == track)
      table_add (table, "%d.%d", track->shape.cylinder, track->shape.head);
    else
      table_add (table, _ ("%d.%d to %d.%d"), track->shape.cylinder, track->shape.head, last->shape.cylinder,
                 last->shape.head);
    table_take (table, disk_track_describe (track));
  }
  table_print (table);
}

void
read_report_disk_text (const DiskSummary *summary, const ReadOutputs *outputs)
{
  g_autofree char *kind = disk_summary_describe_kind (summary), *count = disk_summary_describe_count (summary);

  print_line (stdout, "%s", kind);
  print_remarks (summary);
  print_diagnostics (summary->diagnostics);
  print_needed (summary);
  putchar ('\n');
  for (guint i = 0; i < summary->warnings->len; i++)
    print_line (stdout, "%s", (const char *) summary->warnings->pdata[i]);
  print_line (stdout, "%s", count);
  read_report_print_outputs (outputs);
}
