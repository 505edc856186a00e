#include "sim/sector-log.h"

#include <string.h>

typedef struct {
  const char *part; /* interned */
  Sector *sector;
} Pass;

typedef struct {
  Original original;
  bool begins_track;
} Write;

struct SectorLog {
  GMutex lock;
  GArray *passes, *writes;
  int n_first_tracks;
};

static void
pass_clear (void *data)
{
  sector_free (((Pass *) data)->sector);
}

static void
write_clear (void *data)
{
  g_free (((Write *) data)->original.text);
}

static void
original_free (void *data)
{
  g_free (((Original *) data)->text);
  g_free (data);
}

SectorLog *
sector_log_new (void)
{
  SectorLog *self = g_new0 (SectorLog, 1);

  g_mutex_init (&self->lock);
  self->passes = g_array_new (FALSE, FALSE, sizeof (Pass));
  self->writes = g_array_new (FALSE, FALSE, sizeof (Write));
  g_array_set_clear_func (self->passes, pass_clear);
  g_array_set_clear_func (self->writes, write_clear);
  return self;
}

void
sector_log_free (SectorLog *self)
{
  g_mutex_clear (&self->lock);
  g_array_unref (self->passes);
  g_array_unref (self->writes);
  g_free (self);
}

void
sector_log_add_read (SectorLog *self, const char *part, const Sector *sector)
{
  Pass pass = { g_intern_string (part), sector_copy (sector) };

  g_mutex_lock (&self->lock);
  g_array_append_val (self->passes, pass);
  g_mutex_unlock (&self->lock);
}

void
sector_log_add_track (SectorLog *self, SimTime time, const TrackSpec *spec)
{
  const Layout *layout = spec->layout;
  size_t size = (size_t) layout->sector_size;

  g_mutex_lock (&self->lock);
  self->n_first_tracks += time == 0;
  for (int i = 0; i < (spec->sector_count > 0 ? spec->sector_count : layout->sector_count); i++) {
    SectorAddress address = { spec->cylinder, spec->head, layout->first_sector + i };
    char *text = g_strndup (spec->text + strnlen (spec->text, (size_t) i * size), size);
    g_array_append_vals (self->writes, &(Write){ { time, address, layout->sector_size, text }, i == 0 }, 1);
  }
  g_mutex_unlock (&self->lock);
}

void
sector_log_add_write (SectorLog *self, SimTime time, SectorAddress address, int size, const char *text)
{
  Write write = { .original = { time, address, size, g_strndup (text, (size_t) size) } };

  g_mutex_lock (&self->lock);
  g_array_append_val (self->writes, write);
  g_mutex_unlock (&self->lock);
}

GPtrArray *
sector_log_read_by (SectorLog *self, const char *part)
{
  GPtrArray *sectors = g_ptr_array_new_with_free_func ((GDestroyNotify) sector_free);

  g_mutex_lock (&self->lock);
  for (guint i = 0; i < self->passes->len; i++) {
    const Pass *pass = &g_array_index (self->passes, Pass, i);
    if (g_str_equal (pass->part, part))
      g_ptr_array_add (sectors, sector_copy (pass->sector));
  }
  g_mutex_unlock (&self->lock);
  return sectors;
}

static gboolean
have_one_address (const void *a, const void *b)
{
  return sector_address_equal (((const Original *) a)->address, ((const Original *) b)->address);
}

static void
apply_write (GPtrArray *originals, const Write *write)
{
  Original *copy = g_memdup2 (&write->original, sizeof *copy);
  guint replaced;

  copy->text = g_strdup (copy->text);
  if (write->begins_track)
    g_ptr_array_set_size (originals, 0);
  if (g_ptr_array_find_with_equal_func (originals, copy, have_one_address, &replaced))
    g_ptr_array_remove_index (originals, replaced);
  g_ptr_array_add (originals, copy);
}

GPtrArray *
sector_log_originals (SectorLog *self, SimTime time)
{
  GPtrArray *originals = g_ptr_array_new_with_free_func (original_free);

  g_mutex_lock (&self->lock);
  for (guint i = 0; i < self->writes->len && self->n_first_tracks <= 1; i++) {
    const Write *write = &g_array_index (self->writes, Write, i);
    if (write->original.time <= time)
      apply_write (originals, write);
  }
  g_mutex_unlock (&self->lock);
  return originals;
}
