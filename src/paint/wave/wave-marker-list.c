#include "paint/wave/wave-marker-list.h"

static WaveMarker *
marker_at (const GArray *self, guint index)
{
  return &g_array_index (self, WaveMarker, index);
}

static void
clear_marker (void *marker)
{
  g_free (((WaveMarker *) marker)->name);
}

GArray *
wave_marker_list_new (void)
{
  GArray *self = g_array_new (FALSE, FALSE, sizeof (WaveMarker));

  g_array_set_clear_func (self, clear_marker);
  return self;
}

static guint
count_until (const GArray *self, SimTime time)
{
  guint count = self->len;

  while (count > 0 && marker_at (self, count - 1)->time > time)
    count--;
  return count;
}

static char *
free_name (const GArray *self)
{
  for (guint number = 1;; number++) {
    g_autofree char *name = g_strdup_printf ("M%u", number);
    if (wave_marker_list_find (self, name) < 0)
      return g_steal_pointer (&name);
  }
}

guint
wave_marker_list_add (GArray *self, SimTime time, const char *name)
{
  WaveMarker marker = { time, name != NULL ? g_strdup (name) : free_name (self) };
  guint index = count_until (self, time);

  g_array_insert_val (self, index, marker);
  return index;
}

guint
wave_marker_list_move (GArray *self, guint index, SimTime time)
{
  g_autofree char *name = g_steal_pointer (&marker_at (self, index)->name);

  g_array_remove_index (self, index);
  return wave_marker_list_add (self, time, name);
}

bool
wave_marker_list_rename (GArray *self, guint index, const char *name)
{
  g_autofree char *trimmed = g_strstrip (g_strdup (name));

  if (*trimmed == '\0')
    return false;
  g_free (marker_at (self, index)->name);
  marker_at (self, index)->name = g_steal_pointer (&trimmed);
  return true;
}

int
wave_marker_list_find (const GArray *self, const char *name)
{
  for (guint i = 0; i < self->len; i++)
    if (g_ascii_strcasecmp (marker_at (self, i)->name, name) == 0)
      return (int) i;
  return -1;
}

int
wave_marker_list_next (const GArray *self, SimTime time, int direction)
{
  if (direction < 0)
    return (int) count_until (self, time - 1) - 1;

  guint index = count_until (self, time);
  return index < self->len ? (int) index : -1;
}
