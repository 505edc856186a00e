#include "lab/survey.h"

#include <string.h>

/* A sync field and some of the gap before it. */
enum { LEAD_BYTES = 20 };

typedef struct {
  gint64 key;
  guint count;
  SimTime time;
} Pass;

static gint64
key_of (SectorAddress address)
{
  return (gint64) address.cylinder << 40 | (gint64) address.head << 20 | address.number;
}

Survey *
survey_new (Recording *recording)
{
  Survey *self = g_new (Survey, 1);

  *self = (Survey){ .recording = recording_ref (recording),
                    .evidence = evidence_gather (recording),
                    .entries = g_array_new (FALSE, FALSE, sizeof (SurveyEntry)),
                    .sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free),
                    .newest = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL),
                    .least = NO_PULSE_MARGIN };
  return self;
}

void
survey_free (Survey *self)
{
  g_array_unref (self->entries);
  g_ptr_array_unref (self->sectors);
  g_hash_table_unref (self->newest);
  recording_unref (self->recording);
  g_free (self);
}

static guint
count_pass (Survey *self, const Sector *sector)
{
  gint64 key = key_of (sector->address);
  Pass *pass = g_hash_table_lookup (self->newest, &key);

  if (pass == NULL) {
    pass = g_memdup2 (&(Pass){ .key = key }, sizeof *pass);
    g_hash_table_add (self->newest, pass);
  } else if (self->revolution == 0) {
    self->revolution = sector->time - pass->time;
  }
  pass->time = sector->time;
  return ++pass->count;
}

static void
add_sector (Survey *self, const Sector *sector)
{
  SurveyEntry entry = { .sector = sector_copy (sector),
                        .address = sector->address,
                        .from = sector->time,
                        .to = MAX (sector->time, MAX (sector->end_time, sector->reach_time)),
                        .pass = sector->header_ok ? count_pass (self, sector) : 0,
                        .margin = sector->setting == NULL ? evidence_sector_margin (&self->evidence, sector)
                                                          : NO_PULSE_MARGIN };

  g_ptr_array_add (self->sectors, entry.sector);
  g_array_append_val (self->entries, entry);
  if (entry.margin.seconds < self->least.seconds)
    self->least = entry.margin;
}

static void
start_over (Survey *self)
{
  g_array_set_size (self->entries, 0);
  g_ptr_array_set_size (self->sectors, 0);
  g_hash_table_remove_all (self->newest);
  self->least = NO_PULSE_MARGIN;
  self->revolution = 0;
}

guint
survey_update (Survey *self, const GPtrArray *sectors)
{
  guint n_old = self->sectors->len;

  if (sectors->len == n_old)
    return self->entries->len;
  /* With two controllers, a new sector may have begun before the last. */
  if (sectors->len < n_old || self->entries->len != n_old
      || (n_old > 0 && ((const Sector *) sectors->pdata[n_old - 1])->time != survey_entry (self, n_old - 1)->from))
    start_over (self);

  guint n_kept = self->entries->len;
  for (guint i = n_kept; i < sectors->len; i++)
    add_sector (self, sectors->pdata[i]);
  return n_kept;
}

guint
survey_count_until (const Survey *self, SimTime time)
{
  guint low = 0, high = self->entries->len;

  while (low < high) {
    guint middle = (low + high) / 2;
    if (survey_entry (self, middle)->from <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

guint
survey_add_missing (Survey *self, const Tally *tally)
{
  guint n_kept = self->entries->len;

  for (guint i = 0; i < tally->missing_places->len; i++) {
    MissingPlace missing = g_array_index (tally->missing_places, MissingPlace, i);
    SurveyEntry entry = {
      .address = missing.address, .from = missing.from, .to = missing.to, .margin = NO_PULSE_MARGIN
    };
    guint place = survey_count_until (self, missing.from);

    g_array_insert_val (self->entries, place, entry);
    n_kept = MIN (n_kept, place);
  }
  return n_kept;
}

int
survey_find (const Survey *self, SimTime time)
{
  if (time == TIME_NEVER)
    return -1;

  SimTime lead = LEAD_BYTES * self->evidence.byte_time;
  guint begun = survey_count_until (self, time), near = survey_count_until (self, time + lead);
  /* A bad header and the missing sector that it was lie in one place. */
  for (guint i = begun - MIN (begun, 2); i < begun; i++)
    if (time <= survey_entry (self, i)->to)
      return (int) i;
  return near > begun ? (int) begun : -1;
}

static int
interest_of (const Sector *sector)
{
  if (sector == NULL || sector->status == SECTOR_BAD || sector->status == SECTOR_NO_DATA)
    return 2;

  size_t size = 0;
  const guint8 *bytes = sector->data_ok ? g_bytes_get_data (sector->payload, &size) : NULL;
  return size > 0 && memcmp (bytes, bytes + 1, size - 1) != 0;
}

int
survey_most_telling (const Survey *self)
{
  int best = -1, most = -1;

  for (guint i = 0; i < self->entries->len; i++) {
    int interest = interest_of (survey_entry (self, i)->sector);
    best = interest > most ? (int) i : best;
    most = MAX (most, interest);
  }
  return best;
}

guint
survey_count_passes (const Survey *self, const SurveyEntry *entry)
{
  const Pass *pass =
    entry->pass > 0 ? g_hash_table_lookup (self->newest, &(gint64){ key_of (entry->address) }) : NULL;

  return pass != NULL ? pass->count : 0;
}

Cause
survey_cause (const Survey *self, const SurveyEntry *entry)
{
  if (entry->sector != NULL && entry->sector->setting != NULL)
    return (Cause){ CAUSE_NONE };
  return entry->sector != NULL ? cause_of_failure (&self->evidence, entry->sector)
                               : cause_of_absence (&self->evidence, self->sectors, entry->from);
}
