#include "lab/cause.h"

#include "base/i18n.h"
#include "coding/field.h"

/* How far from where it was due a header may lie, and how much of a sync field surely precedes it. */
enum { DUE_WITHIN_BYTES = 12, SYNC_BYTES = 8 };

static const struct {
  const char *name, *title;
} kinds[] = {
  [CAUSE_NONE] = { NULL, N_ ("No fault") },
  [CAUSE_NO_SYNC] = { "no-sync", N_ ("No sync") },
  [CAUSE_NO_MARK] = { "no-mark", N_ ("No mark") },
  [CAUSE_WRONG_MARK] = { "wrong-mark", N_ ("Wrong mark") },
  [CAUSE_NO_BYTES] = { "no-bytes", N_ ("The bytes stopped") },
  [CAUSE_LOST_LOCK] = { "lost-lock", N_ ("Lost lock") },
  [CAUSE_DROPOUT] = { "dropout", N_ ("Pulses missing") },
  [CAUSE_OUTSIDE_WINDOW] = { "outside-window", N_ ("Pulse outside its window") },
  [CAUSE_CODE_BREAK] = { "code-break", N_ ("Pulses break the code") },
  [CAUSE_WINDOW_EDGE] = { "window-edge", N_ ("Pulse at its window’s edge") },
  [CAUSE_BAD_CHECK] = { "bad-check", N_ ("Bad check") },
};

const char *
cause_name (CauseKind kind)
{
  return kinds[kind].name;
}

const char *
cause_title (CauseKind kind)
{
  return _ (kinds[kind].title);
}

void
cause_clear (Cause *self)
{
  g_clear_pointer (&self->message, g_free);
}

G_GNUC_PRINTF (4, 5)

static Cause
cause_make (CauseKind kind, Stretch place, const Signal *signal, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return (Cause){ kind, MAX (place.from, 0), MAX (place.to, 0), signal != NULL ? signal->name : NULL, message };
}

static bool
is_at_edge (const Evidence *evidence, PulseMargin pulse)
{
  return pulse.time != TIME_NEVER && pulse.seconds < EDGE_MARGIN * evidence_window_width (evidence, pulse.time);
}

/* A pulse that strays is caught by the next window, so it shows as one at an edge beside a break in the code. */
static Cause
explain_break (const Evidence *evidence, Stretch place, int cells)
{
  PulseMargin pulse = evidence_least_margin (evidence, place.from, place.to);
  g_autofree char *margin = quantity_format (pulse.seconds, UNIT_SECOND, 2);

  if (is_at_edge (evidence, pulse))
    return cause_make (CAUSE_OUTSIDE_WINDOW, (Stretch){ pulse.time, pulse.time }, evidence->margin,
                       _ ("It fell %s inside a window where the code allows none."), margin);
  return cause_make (CAUSE_CODE_BREAK, place, evidence->cells,
                     ngettext ("Two are %d cell apart, so one is extra, missing or far out of place.",
                               "Two are %d cells apart, so one is extra, missing or far out of place.", cells),
                     cells);
}

/* The earliest sign of trouble among a field's pulses, since what follows may be only its result. */
static Cause
examine_pulses (const Evidence *evidence, const Sector *sector, Stretch field)
{
  int cells = 0;
  Stretch lost = evidence_lost_lock (evidence, field.from, field.to);
  Stretch broken = evidence_code_break (evidence, sector, field.from, field.to, &cells);
  PulseMargin pulse = evidence_least_margin (evidence, field.from, field.to);

  if (broken.from < lost.to && cells > sector->furthest_cells + 1) {
    g_autofree char *length = quantity_format_time (broken.to - broken.from, 2);
    return cause_make (CAUSE_DROPOUT, broken, evidence->cells, _ ("None came for about %s."), length);
  }
  if (broken.from < lost.from)
    return explain_break (evidence, broken, cells);
  if (lost.from != TIME_NEVER)
    return cause_make (CAUSE_LOST_LOCK, lost, evidence->phase_error, "%s",
                       _ ("The pulses drifted to the edge of their windows, and the loop did not follow."));
  if (!is_at_edge (evidence, pulse))
    return (Cause){ CAUSE_NONE };

  g_autofree char *margin = quantity_format (pulse.seconds, UNIT_SECOND, 2);
  return cause_make (CAUSE_WINDOW_EDGE, (Stretch){ pulse.time, pulse.time }, evidence->margin,
                     _ ("It had only %s to spare, and may belong to the next window."), margin);
}

static Cause
explain_check (const Evidence *evidence, const Sector *sector)
{
  const SectorCheck *check = sector->header_ok ? &sector->data_check : &sector->header_check;
  Stretch field = sector->header_ok ? (Stretch){ sector->data_time, sector->end_time }
                                    : (Stretch){ sector->time, evidence_header_end (evidence, sector) };
  Stretch place = evidence_field_part (
    evidence, sector->header_ok ? FIELD_PART_DATA_CHECK : FIELD_PART_HEADER_CHECK, field.from, field.to);
  g_autofree char *read = sector_check_format (check, check->read);
  g_autofree char *computed = sector_check_format (check, check->computed);

  if (place.from == TIME_NEVER)
    place = (Stretch){ field.to - check->width / 8 * evidence->byte_time, field.to };
  if (check->read == check->computed)
    return cause_make (CAUSE_BAD_CHECK, place, evidence->fields, "%s",
                       _ ("The bytes fit their check, but a pin was unknown or gave another verdict. Check the "
                          "controller’s wires."));

  Cause cause = examine_pulses (evidence, sector, (Stretch){ field.from, place.to });
  if (cause.kind != CAUSE_NONE)
    return cause;
  return cause_make (CAUSE_BAD_CHECK, place, evidence->fields, _ ("It reads %s, but the bytes give %s.%s"), read,
                     computed, evidence->cells != NULL ? _ (" No pulse breaks the code or nears an edge.") : "");
}

static Cause
explain_no_mark (const Evidence *evidence, SimTime sync_end, const char *message)
{
  LockTime lock = evidence_lock_before (evidence, sync_end);
  Stretch place = { sync_end - 2 * evidence->byte_time, sync_end + 2 * evidence->byte_time };

  /* A loop that is only slow to settle still reads. */
  if (lock.kind == LOCK_NEVER && evidence_lost_lock (evidence, lock.from, sync_end).from != TIME_NEVER)
    return cause_make (CAUSE_LOST_LOCK, (Stretch){ lock.from, lock.to }, evidence->phase_error, "%s",
                       _ ("The loop never settled in the sync field, and no mark was found."));
  return cause_make (CAUSE_NO_MARK, place, evidence->cells, "%s", message);
}

Cause
cause_of_failure (const Evidence *evidence, const Sector *sector)
{
  Stretch last = { sector->reach_time, sector->reach_time + 2 * evidence->byte_time };

  if (sector->status != SECTOR_BAD && sector->status != SECTOR_NO_DATA)
    return (Cause){ CAUSE_NONE };
  if (!sector->header_ok || sector->reach == REACHED_CHECK)
    return explain_check (evidence, sector);
  if (sector->reach == REACHED_DATA)
    return cause_make (CAUSE_NO_BYTES, last, evidence->bytes, "%s",
                       _ ("The data field began, but its bytes stopped reaching the controller."));
  if (sector->reach == REACHED_MARK)
    return cause_make (CAUSE_WRONG_MARK, last, evidence->bytes, "%s",
                       _ ("A mark followed the header, but not one that starts data in this layout."));
  if (sector->reach == REACHED_SYNC)
    return explain_no_mark (evidence, sector->reach_time,
                            _ ("A sync field followed the header, but no data mark did."));
  if (sector->blind_to_sync)
    return cause_make (CAUSE_NO_MARK, (Stretch){ sector->end_time, sector->reach_time }, evidence->cells, "%s",
                       _ ("The separator found no data mark in time after the header."));
  return cause_make (CAUSE_NO_SYNC, (Stretch){ sector->end_time, sector->reach_time }, evidence->fields, "%s",
                     _ ("No sync field long enough to lock to followed the header."));
}

Cause
cause_of_absence (const Evidence *evidence, const GPtrArray *sectors, SimTime due)
{
  if (due == TIME_NEVER)
    return (Cause){ CAUSE_NONE };

  Stretch near = { due - DUE_WITHIN_BYTES * evidence->byte_time, due + DUE_WITHIN_BYTES * evidence->byte_time };
  for (guint i = 0; i < sectors->len; i++) {
    const Sector *sector = sectors->pdata[i];
    if (!sector->header_ok && sector->time >= near.from && sector->time <= near.to)
      return cause_of_failure (evidence, sector);
  }
  if (evidence->fields == NULL)
    return (Cause){ CAUSE_NONE };

  Stretch mark = evidence_field_part (evidence, FIELD_PART_MARK, near.from, near.to);
  Stretch sync = evidence_field_part (evidence, FIELD_PART_SYNC, due - SYNC_BYTES * evidence->byte_time, due);
  if (mark.from != TIME_NEVER)
    return cause_make (CAUSE_WRONG_MARK, mark, evidence->bytes, "%s",
                       _ ("There is a mark where the header was due, but not one that starts a header."));
  if (sync.from != TIME_NEVER)
    return explain_no_mark (evidence, sync.to, _ ("A sync field came where the header was due, but no mark did."));
  return cause_make (CAUSE_NO_SYNC, near, evidence->fields, "%s",
                     _ ("No sync field long enough to lock to came where the header was due."));
}
