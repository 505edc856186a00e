#include "paint/wave/wave-list.h"

WaveEntry *
wave_entry_new (WaveEntryKind kind, const char *name, const char *signal)
{
  WaveEntry *self = g_new (WaveEntry, 1);

  *self = (WaveEntry){ kind, g_strdup (name), g_ptr_array_new_with_free_func (g_free) };
  if (signal != NULL)
    g_ptr_array_add (self->signals, g_strdup (signal));
  return self;
}

void
wave_entry_free (WaveEntry *self)
{
  g_free (self->name);
  g_ptr_array_unref (self->signals);
  g_clear_pointer (&self->stored, json_node_unref);
  g_free (self);
}

const char *
wave_entry_name (const WaveEntry *self)
{
  return self->name != NULL ? self->name : self->signals->len > 0 ? self->signals->pdata[0] : "";
}

WaveList *
wave_list_new (Recording *recording)
{
  WaveList *self = g_new (WaveList, 1);

  *self = (WaveList){ g_ptr_array_new_with_free_func ((GDestroyNotify) wave_entry_free), g_ptr_array_new (),
                      recording != NULL ? recording_ref (recording) : recording_new (),
                      g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };
  return self;
}

static void
share_aliases (WaveList *self, const WaveList *other)
{
  g_hash_table_unref (self->aliases);
  self->aliases = g_hash_table_ref (other->aliases);
}

WaveList *
wave_list_copy (const WaveList *self)
{
  WaveList *copy = wave_list_new (self->recording);

  share_aliases (copy, self);
  for (guint i = 0; i < self->entries->len; i++) {
    WaveEntry *entry = g_memdup2 (self->entries->pdata[i], sizeof *entry);
    entry->name = g_strdup (entry->name);
    g_ptr_array_ref (entry->signals);
    if (entry->stored != NULL)
      json_node_ref (entry->stored);
    g_ptr_array_add (copy->entries, entry);
  }
  wave_list_refresh (copy);
  return copy;
}

void
wave_list_free (WaveList *self)
{
  g_ptr_array_unref (self->entries);
  g_ptr_array_unref (self->shown);
  g_hash_table_unref (self->aliases);
  recording_unref (self->recording);
  g_free (self);
}

const Signal *
wave_list_signal (const WaveList *self, const char *name)
{
  const Signal *signal = recording_find (self->recording, name);

  return signal != NULL ? signal : g_hash_table_lookup (self->aliases, name);
}

/* A bus that lacks a bit would show wrong numbers, so it is left out whole. */
static bool
has_row (const WaveList *self, const WaveEntry *entry)
{
  for (guint i = 0; i < entry->signals->len; i++) {
    const Signal *signal = wave_list_signal (self, entry->signals->pdata[i]);
    if (signal == NULL || (entry->kind == ENTRY_BUS && trace_kind (signal->trace) != TRACE_LOGIC))
      return false;
  }
  return entry->kind != ENTRY_UNKNOWN;
}

void
wave_list_refresh (WaveList *self)
{
  g_ptr_array_set_size (self->shown, 0);
  for (guint i = 0; i < self->entries->len; i++) {
    WaveEntry *entry = self->entries->pdata[i];
    if (has_row (self, entry))
      g_ptr_array_add (self->shown, entry);
    else
      entry->selected = entry->current = false;
  }
}

static GPtrArray *
signal_names (const WaveList *self)
{
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < self->entries->len; i++)
    g_ptr_array_extend (names, ((const WaveEntry *) self->entries->pdata[i])->signals, NULL, NULL);
  return names;
}

/* Renaming changes a name where it stands, to one that the list did not have. */
static void
learn_aliases (WaveList *self, const WaveList *old)
{
  g_autoptr (GPtrArray) names = signal_names (self), old_names = signal_names (old);

  share_aliases (self, old);
  for (guint i = 0; names->len == old_names->len && i < names->len; i++) {
    const char *name = names->pdata[i];
    const Signal *signal = wave_list_signal (old, old_names->pdata[i]);
    if (signal != NULL && wave_list_signal (self, name) == NULL
        && !g_ptr_array_find_with_equal_func (old_names, name, g_str_equal, NULL))
      g_hash_table_insert (self->aliases, g_strdup (name), (void *) signal);
  }
}

void
wave_list_follow (WaveList *self, const WaveList *old)
{
  g_autoptr (GHashTable) selected = g_hash_table_new (g_str_hash, g_str_equal);

  if (self->recording == old->recording)
    learn_aliases (self, old);
  for (guint i = 0; i < old->shown->len; i++) {
    WaveEntry *entry = old->shown->pdata[i];
    if (entry->selected)
      g_hash_table_insert (selected, (char *) wave_entry_name (entry), entry);
  }
  for (guint i = 0; i < self->entries->len; i++) {
    WaveEntry *entry = self->entries->pdata[i];
    const WaveEntry *was = g_hash_table_lookup (selected, wave_entry_name (entry));
    entry->selected = g_hash_table_remove (selected, wave_entry_name (entry));
    entry->current = was != NULL && was->current;
  }
  wave_list_refresh (self);
}

static WaveRow *
make_row (const WaveList *self, const WaveEntry *entry)
{
  g_autoptr (GPtrArray) signals = g_ptr_array_new ();

  for (guint i = 0; i < entry->signals->len; i++)
    g_ptr_array_add (signals, (void *) wave_list_signal (self, entry->signals->pdata[i]));
  if (entry->kind == ENTRY_HEADING)
    return wave_row_new_heading (wave_entry_name (entry));
  if (entry->kind == ENTRY_BUS)
    return wave_row_new_bus (wave_entry_name (entry), signals);

  WaveRow *row = wave_row_new (signals->pdata[0]);
  g_free (row->name);
  row->name = g_strdup (wave_entry_name (entry));
  return row;
}

GPtrArray *
wave_list_rows (const WaveList *self)
{
  GPtrArray *rows = wave_rows_new ();

  for (guint i = 0; i < self->shown->len; i++) {
    const WaveEntry *entry = self->shown->pdata[i];
    WaveRow *row = make_row (self, entry);
    row->look = entry->look;
    row->selected = entry->selected;
    g_ptr_array_add (rows, row);
  }
  return rows;
}

int
wave_list_find (const WaveList *self, const Signal *const *signals, guint count)
{
  for (guint row = 0; row < self->shown->len; row++) {
    const GPtrArray *names = ((const WaveEntry *) self->shown->pdata[row])->signals;
    bool same = names->len == count;
    for (guint i = 0; same && i < count; i++)
      same = wave_list_signal (self, names->pdata[i]) == signals[i];
    if (same)
      return (int) row;
  }
  return -1;
}

WaveEntry *
wave_list_heading (const WaveList *self, int row)
{
  for (; row >= 0; row--) {
    WaveEntry *entry = self->shown->pdata[row];
    if (!entry->look.in_group)
      return entry->kind == ENTRY_HEADING ? entry : NULL;
  }
  return NULL;
}

static bool
is_folded_away (const WaveList *self, int row)
{
  const WaveEntry *heading = wave_list_heading (self, row);

  return heading != NULL && heading != self->shown->pdata[row] && heading->look.collapsed;
}

int
wave_list_neighbour (const WaveList *self, int row, int direction)
{
  for (row += direction; row >= 0 && row < (int) self->shown->len; row += direction)
    if (!is_folded_away (self, row))
      return row;
  return -1;
}

int
wave_list_current (const WaveList *self)
{
  for (guint i = 0; i < self->shown->len; i++)
    if (((const WaveEntry *) self->shown->pdata[i])->current)
      return (int) i;
  return -1;
}

void
wave_list_select (WaveList *self, int row, ChooseMode mode)
{
  int current = wave_list_current (self), from = mode == CHOOSE_RANGE && current >= 0 && row >= 0 ? current : row;

  for (int i = 0; i < (int) self->shown->len; i++) {
    WaveEntry *entry = self->shown->pdata[i];
    if (i >= MIN (from, row) && i <= MAX (from, row))
      entry->selected = (mode != CHOOSE_TOGGLE || !entry->selected) && !is_folded_away (self, i);
    else if (mode == CHOOSE_ONLY)
      entry->selected = false;
    entry->current = i == row && entry->selected;
  }
}

void
wave_list_select_all (WaveList *self)
{
  wave_list_select (self, wave_list_neighbour (self, (int) self->shown->len, -1), CHOOSE_ONLY);
  wave_list_select (self, wave_list_neighbour (self, -1, 1), CHOOSE_RANGE);
}

GPtrArray *
wave_list_selection (const WaveList *self)
{
  GPtrArray *selection = g_ptr_array_new ();

  for (guint i = 0; i < self->shown->len; i++)
    if (((const WaveEntry *) self->shown->pdata[i])->selected)
      g_ptr_array_add (selection, self->shown->pdata[i]);
  return selection;
}
