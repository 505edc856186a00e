#include "sim/recording.h"

#include "base/names.h"
#include "sim/sector-log.h"

#include <stdatomic.h>

const char *const diagnostic_kind_names[] = {
  [DIAGNOSTIC_SETUP] = "setup",
  [DIAGNOSTIC_HOLD] = "hold",
  [DIAGNOSTIC_WIDTH] = "width",
  [DIAGNOSTIC_RATE] = "rate",
  [DIAGNOSTIC_CONTENTION] = "contention",
  [DIAGNOSTIC_FORBIDDEN] = "forbidden",
  [DIAGNOSTIC_OSCILLATION] = "oscillation",
  [DIAGNOSTIC_UNKNOWN] = "unknown",
  [DIAGNOSTIC_WIRING] = "wiring",
  [DIAGNOSTIC_LIMIT] = "limit",
  [DIAGNOSTIC_CAPTURE] = "capture",
  NULL,
};

struct Recording {
  GPtrArray *signals;
  GHashTable *by_name;
  _Atomic SimTime end, bit_time;
  atomic_uint n_problems;
  SectorLog *sector_log;
  GMutex lock; /* for the two lists below */
  GPtrArray *diagnostics;
  GPtrArray *sectors;
};

static void
signal_free (void *data)
{
  Signal *signal = data;
  g_free (signal->name);
  trace_unref (signal->trace);
  g_free (signal);
}

static void *
diagnostic_copy (const void *source, G_GNUC_UNUSED void *unused)
{
  Diagnostic *copy = g_memdup2 (source, sizeof *copy);
  copy->part = g_strdup (copy->part);
  copy->pin = g_strdup (copy->pin);
  copy->message = g_strdup (copy->message);
  return copy;
}

static void
diagnostic_free (void *data)
{
  Diagnostic *diagnostic = data;
  g_free (diagnostic->part);
  g_free (diagnostic->pin);
  g_free (diagnostic->message);
  g_free (diagnostic);
}

Recording *
recording_new (void)
{
  Recording *self = g_atomic_rc_box_new0 (Recording);

  g_mutex_init (&self->lock);
  self->signals = g_ptr_array_new_with_free_func (signal_free);
  self->by_name = g_hash_table_new (g_str_hash, g_str_equal);
  self->diagnostics = g_ptr_array_new_with_free_func (diagnostic_free);
  self->sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);
  self->sector_log = sector_log_new ();
  return self;
}

Recording *
recording_ref (Recording *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
recording_clear (void *data)
{
  Recording *self = data;

  g_mutex_clear (&self->lock);
  g_hash_table_unref (self->by_name);
  g_ptr_array_unref (self->signals);
  g_ptr_array_unref (self->diagnostics);
  g_ptr_array_unref (self->sectors);
  sector_log_free (self->sector_log);
}

void
recording_unref (Recording *self)
{
  g_atomic_rc_box_release_full (self, recording_clear);
}

const GPtrArray *
recording_signals (const Recording *self)
{
  return self->signals;
}

const Signal *
recording_find (const Recording *self, const char *name)
{
  return g_hash_table_lookup (self->by_name, name);
}

const Signal *
recording_find_role (const Recording *self, const Signal *beside, ProbeRole role)
{
  size_t prefix = beside != NULL ? strcspn (beside->name, ".") + 1 : 0;

  for (guint i = 0; i < self->signals->len; i++) {
    const Signal *signal = self->signals->pdata[i];
    if (signal->probe != NULL && signal->probe->role == role
        && (beside == NULL || strncmp (signal->name, beside->name, prefix) == 0))
      return signal;
  }
  return NULL;
}

SimTime
recording_bit_time (const Recording *self)
{
  return self->bit_time;
}

void
recording_set_bit_time (Recording *self, SimTime bit_time)
{
  self->bit_time = bit_time;
}

SimTime
recording_end (const Recording *self)
{
  return self->end;
}

static int
compare_diagnostics (const void *a, const void *b)
{
  const Diagnostic *first = *(Diagnostic *const *) a, *second = *(Diagnostic *const *) b;

  if (first->time != second->time)
    return first->time < second->time ? -1 : 1;
  int order = names_compare (first->part != NULL ? first->part : "", second->part != NULL ? second->part : "");
  return order != 0 ? order : names_compare (first->message, second->message);
}

static int
compare_sectors (const void *a, const void *b)
{
  SimTime first = (*(Sector *const *) a)->time, second = (*(Sector *const *) b)->time;
  return (first > second) - (first < second);
}

static void *
copy_sector (const void *source, G_GNUC_UNUSED void *unused)
{
  return sector_copy (source);
}

static GPtrArray *
sorted_copy (Recording *self, GPtrArray *list, GCopyFunc copy_item, GCompareFunc compare)
{
  g_mutex_lock (&self->lock);
  GPtrArray *copy = g_ptr_array_copy (list, copy_item, NULL);
  g_mutex_unlock (&self->lock);
  g_ptr_array_sort (copy, compare);
  return copy;
}

GPtrArray *
recording_diagnostics (Recording *self)
{
  return sorted_copy (self, self->diagnostics, diagnostic_copy, compare_diagnostics);
}

GPtrArray *
recording_sectors (Recording *self)
{
  return sorted_copy (self, self->sectors, copy_sector, compare_sectors);
}

SectorLog *
recording_sector_log (const Recording *recording)
{
  return recording->sector_log;
}

guint
recording_count_problems (const Recording *self)
{
  return self->n_problems;
}

void
recording_add_signal (Recording *self, const char *name, Trace *trace, const PartProbe *probe)
{
  Signal *signal = g_new (Signal, 1);

  *signal = (Signal){ g_strdup (name), trace, probe };
  g_ptr_array_add (self->signals, signal);
  if (!g_hash_table_contains (self->by_name, name))
    g_hash_table_insert (self->by_name, signal->name, signal);
}

void
recording_add_sector (Recording *self, const Sector *sector)
{
  g_mutex_lock (&self->lock);
  g_ptr_array_add (self->sectors, sector_copy (sector));
  g_mutex_unlock (&self->lock);
  self->n_problems += sector_has_failed (sector);
}

void
recording_publish (Recording *self, SimTime end)
{
  self->end = end;
}

Diagnostic *
recording_add_diagnostic (Recording *self, DiagnosticKind kind, SimTime time, const char *part, const char *pin,
                          const char *message)
{
  Diagnostic *diagnostic = g_new (Diagnostic, 1);

  *diagnostic = (Diagnostic){ kind, time, time, g_strdup (part), g_strdup (pin), 1, g_strdup (message) };
  g_mutex_lock (&self->lock);
  g_ptr_array_add (self->diagnostics, diagnostic);
  g_mutex_unlock (&self->lock);
  self->n_problems++;
  return diagnostic;
}

void
recording_count_repeat (Recording *self, Diagnostic *diagnostic, SimTime time)
{
  g_mutex_lock (&self->lock);
  diagnostic->count++;
  diagnostic->last_time = time;
  g_mutex_unlock (&self->lock);
}
