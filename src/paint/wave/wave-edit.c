#include "paint/wave/wave-edit.h"

#include "base/i18n.h"

#include <string.h>

static WaveEntry *
entry_at (const WaveList *list, guint index)
{
  return list->entries->pdata[index];
}

static guint
index_of (const WaveList *list, const WaveEntry *entry)
{
  guint index = list->entries->len;

  g_ptr_array_find (list->entries, entry, &index);
  return index;
}

/* The first index from this one on that is not inside a group. */
static guint
leave_group (const WaveList *list, guint index)
{
  while (index < list->entries->len && entry_at (list, index)->look.in_group)
    index++;
  return index;
}

static void
select_only (WaveList *list, const WaveEntry *entry)
{
  guint row;

  wave_list_refresh (list);
  wave_list_select (list, g_ptr_array_find (list->shown, entry, &row) ? (int) row : -1, CHOOSE_ONLY);
}

static bool
selects_heading (const WaveList *list)
{
  for (guint i = 0; i < list->entries->len; i++)
    if (entry_at (list, i)->selected && entry_at (list, i)->kind == ENTRY_HEADING)
      return true;
  return false;
}

/* Takes the selection out of the list, and keeps `*place` pointing between the same neighbours. Rows that come
 * without their heading leave their group. */
static GPtrArray *
take_selection (WaveList *list, guint *place)
{
  GPtrArray *taken = g_ptr_array_new_with_free_func ((GDestroyNotify) wave_entry_free);
  bool with_heading = false;

  for (guint i = 0; i < list->entries->len;) {
    WaveEntry *entry = entry_at (list, i);
    if (!entry->look.in_group)
      with_heading = entry->selected && entry->kind == ENTRY_HEADING;
    if (!entry->selected && !with_heading) {
      i++;
      continue;
    }
    entry->look.in_group &= with_heading;
    g_ptr_array_add (taken, g_ptr_array_steal_index (list->entries, i));
    *place -= i < *place;
  }
  return taken;
}

/* Groups do not nest, so a selection with a heading in it never goes into one. */
static void
move_selection (WaveList *list, guint place, bool into_group)
{
  into_group &= !selects_heading (list);

  g_autoptr (GPtrArray) taken = take_selection (list, &place);
  if (!into_group)
    place = leave_group (list, place);
  while (taken->len > 0) {
    WaveEntry *entry = g_ptr_array_steal_index (taken, taken->len - 1);
    entry->look.in_group |= into_group;
    g_ptr_array_insert (list->entries, (int) place, entry);
  }
  wave_list_refresh (list);
}

/* The first selected row, or for -1 the last; -1 if there is none. */
static int
end_of_selection (const WaveList *list, int direction)
{
  int count = (int) list->shown->len;

  for (int row = direction > 0 ? 0 : count - 1; row >= 0 && row < count; row += direction)
    if (((const WaveEntry *) list->shown->pdata[row])->selected)
      return row;
  return -1;
}

void
wave_edit_show (WaveList *list, const char *name, const Signal *const *signals, guint count)
{
  int row = wave_list_find (list, signals, count);

  if (row >= 0) {
    if (((const WaveEntry *) list->shown->pdata[row])->look.in_group)
      wave_edit_fold (list, row, false);
    wave_list_select (list, row, CHOOSE_ONLY);
    return;
  }

  WaveEntry *entry = wave_entry_new (count > 1 ? ENTRY_BUS : ENTRY_SIGNAL, name, NULL);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add (entry->signals, g_strdup (signals[i]->name));
  g_ptr_array_add (list->entries, entry);
  select_only (list, entry);
}

void
wave_edit_remove (WaveList *list)
{
  int first = end_of_selection (list, 1);
  guint place = 0;

  if (first < 0)
    return;
  g_ptr_array_unref (take_selection (list, &place));
  wave_list_refresh (list);

  int next = wave_list_neighbour (list, first - 1, 1);
  wave_list_select (list, next >= 0 ? next : wave_list_neighbour (list, first, -1), CHOOSE_ONLY);
}

void
wave_edit_move (WaveList *list, int row, bool below)
{
  if (row < 0) {
    move_selection (list, list->entries->len, false);
    return;
  }

  const WaveEntry *target = list->shown->pdata[row], *heading = wave_list_heading (list, row);
  bool into_group = heading != NULL && !heading->look.collapsed && (below || target != heading);
  if (heading != NULL && !below && selects_heading (list))
    target = heading;
  move_selection (list, index_of (list, target) + below, into_group);
}

void
wave_edit_step (WaveList *list, int direction)
{
  int end = end_of_selection (list, -direction);
  if (end < 0)
    return;

  const WaveEntry *own = wave_list_heading (list, end), *entry = list->shown->pdata[end];
  int next = wave_list_neighbour (list, end, direction);
  while (next >= 0 && own != NULL && own->selected && wave_list_heading (list, next) == own)
    next = wave_list_neighbour (list, next, direction);

  const WaveEntry *other = wave_list_heading (list, next);
  bool crosses = own != other && !selects_heading (list);
  if (crosses && own != NULL)
    move_selection (list, index_of (list, entry), false);
  else if (crosses && direction < 0 && !other->look.collapsed)
    wave_edit_move (list, next, true);
  else if (next >= 0)
    wave_edit_move (list, next, direction > 0);
}

void
wave_edit_group (WaveList *list, const char *name)
{
  int first = end_of_selection (list, 1);
  if (first < 0)
    return;

  guint place = index_of (list, list->shown->pdata[first]);
  g_autoptr (GPtrArray) taken = take_selection (list, &place);
  WaveEntry *heading = wave_entry_new (ENTRY_HEADING, name, NULL);

  place = leave_group (list, place);
  for (guint i = taken->len; i-- > 0;) {
    WaveEntry *entry = taken->pdata[i];
    entry->look.in_group = true;
    if (entry->kind != ENTRY_HEADING)
      g_ptr_array_insert (list->entries, (int) place, g_ptr_array_steal_index (taken, i));
  }
  g_ptr_array_insert (list->entries, (int) place, heading);
  select_only (list, heading);
}

void
wave_edit_ungroup (WaveList *list)
{
  for (guint i = list->entries->len; i-- > 0;) {
    WaveEntry *entry = entry_at (list, i);
    guint end = leave_group (list, i + 1);

    if (entry->selected && entry->kind == ENTRY_HEADING) {
      for (guint j = i + 1; j < end; j++)
        entry_at (list, j)->look.in_group = false;
      g_ptr_array_remove_index (list->entries, i);
    } else if (entry->selected && entry->look.in_group) {
      entry->look.in_group = false;
      g_ptr_array_insert (list->entries, (int) end - 1, g_ptr_array_steal_index (list->entries, i));
    }
  }
  wave_list_refresh (list);
}

void
wave_edit_fold (WaveList *list, int row, bool collapsed)
{
  WaveEntry *heading = wave_list_heading (list, row);

  if (heading == NULL)
    return;
  heading->look.collapsed = collapsed;
  select_only (list, heading);
}

void
wave_edit_rename (WaveList *list, const char *name)
{
  int row = wave_list_current (list);
  WaveEntry *entry = row >= 0 ? list->shown->pdata[row] : NULL;
  g_autofree char *tidy = g_strstrip (g_strdelimit (g_strdup (name), "\r\n\t", ' '));

  if (entry == NULL || (*tidy == '\0' && entry->kind != ENTRY_SIGNAL))
    return;
  g_clear_pointer (&entry->name, g_free);
  if (*tidy != '\0' && (entry->kind != ENTRY_SIGNAL || !g_str_equal (tidy, entry->signals->pdata[0])))
    entry->name = g_steal_pointer (&tidy);
}

/* Buses. */

/* The length of what comes before the number in D7, D_7 or D[7]; -1 if the name ends in no number. */
static int
stem_length (const char *name)
{
  int end = (int) strlen (name) - g_str_has_suffix (name, "]"), start = end;

  while (start > 0 && g_ascii_isdigit (name[start - 1]))
    start--;
  return start < end ? start : -1;
}

static guint64
bit_number (const char *name)
{
  return g_ascii_strtoull (name + stem_length (name), NULL, 10);
}

static int
compare_bits (const void *a, const void *b)
{
  guint64 first = bit_number (*(char *const *) a), second = bit_number (*(char *const *) b);

  return (first < second) - (first > second);
}

static bool
are_numbered_alike (const GPtrArray *bits)
{
  int length = stem_length (bits->pdata[0]);
  bool alike = length >= 0;

  for (guint i = 1; alike && i < bits->len; i++)
    alike = stem_length (bits->pdata[i]) == length && strncmp (bits->pdata[0], bits->pdata[i], length) == 0;
  return alike;
}

/* Such as D[7:0], which only an unbroken run of numbers may be called. */
static char *
name_bus (const GPtrArray *bits)
{
  const char *first = bits->pdata[0], *last = bits->pdata[bits->len - 1];
  bool unbroken = are_numbered_alike (bits);

  for (guint i = 1; unbroken && i < bits->len; i++)
    unbroken = bit_number (bits->pdata[i])
               == (bit_number (first) > bit_number (last) ? bit_number (first) - i : bit_number (first) + i);
  if (!unbroken)
    return g_strconcat (first, bits->len > 2 ? " … " : ", ", last, NULL);

  int length = stem_length (first);
  length -= length > 0 && strchr ("[_ ", first[length - 1]) != NULL;
  return g_strdup_printf ("%.*s[%" G_GUINT64_FORMAT ":%" G_GUINT64_FORMAT "]", length, first, bit_number (first),
                          bit_number (last));
}

static bool
check_bits (const WaveList *list, const GPtrArray *selection, GError **error)
{
  if (selection->len < 2)
    return FAIL (error, ERROR_USAGE, _ ("A bus needs two rows or more. Ctrl+click their names to select them."));
  for (guint i = 0; i < selection->len; i++) {
    const WaveEntry *entry = selection->pdata[i];
    if (entry->kind == ENTRY_HEADING
        || trace_kind (wave_list_signal (list, entry->signals->pdata[0])->trace) != TRACE_LOGIC)
      return FAIL (error, ERROR_USAGE, _ ("“%s” is not a logic signal. Select only logic signals for a bus."),
                   wave_entry_name (entry));
  }
  return true;
}

bool
wave_edit_make_bus (WaveList *list, GError **error)
{
  g_autoptr (GPtrArray) selection = wave_list_selection (list);
  if (!check_bits (list, selection, error))
    return false;

  WaveEntry *bus = wave_entry_new (ENTRY_BUS, NULL, NULL);
  for (guint i = 0; i < selection->len; i++) {
    const GPtrArray *bits = ((const WaveEntry *) selection->pdata[i])->signals;
    for (guint j = 0; j < bits->len; j++)
      g_ptr_array_add (bus->signals, g_strdup (bits->pdata[j]));
  }
  if (are_numbered_alike (bus->signals))
    g_ptr_array_sort (bus->signals, compare_bits);
  bus->name = name_bus (bus->signals);
  bus->look.in_group = ((const WaveEntry *) selection->pdata[0])->look.in_group;

  guint place = index_of (list, selection->pdata[0]);
  g_ptr_array_unref (take_selection (list, &place));
  g_ptr_array_insert (list->entries, (int) place, bus);
  select_only (list, bus);
  return true;
}

void
wave_edit_reverse_bus (WaveList *list)
{
  for (guint i = 0; i < list->entries->len; i++) {
    WaveEntry *bus = entry_at (list, i);
    if (!bus->selected || bus->kind != ENTRY_BUS)
      continue;

    /* Copies of the list share the old names. */
    g_autoptr (GPtrArray) old = bus->signals;
    g_autofree char *own_name = name_bus (old);
    bus->signals = g_ptr_array_new_with_free_func (g_free);
    for (guint bit = old->len; bit-- > 0;)
      g_ptr_array_add (bus->signals, g_strdup (old->pdata[bit]));
    if (g_strcmp0 (bus->name, own_name) == 0) {
      g_free (bus->name);
      bus->name = name_bus (bus->signals);
    }
  }
}

void
wave_edit_split_bus (WaveList *list)
{
  for (guint i = list->entries->len; i-- > 0;) {
    const WaveEntry *bus = entry_at (list, i);
    if (!bus->selected || bus->kind != ENTRY_BUS)
      continue;
    for (guint j = 0; j < bus->signals->len; j++) {
      WaveEntry *bit = wave_entry_new (ENTRY_SIGNAL, NULL, bus->signals->pdata[j]);
      bit->look = (WaveLook){ .hue = bus->look.hue, .in_group = bus->look.in_group };
      bit->selected = true;
      bit->current = bus->current && j == 0;
      g_ptr_array_insert (list->entries, (int) (i + 1 + j), bit);
    }
    g_ptr_array_remove_index (list->entries, i);
  }
  wave_list_refresh (list);
}

/* Looks. */

bool
wave_edit_has_radix (const WaveList *list, const WaveEntry *entry)
{
  const PartProbe *probe =
    entry->kind == ENTRY_SIGNAL ? wave_list_signal (list, entry->signals->pdata[0])->probe : NULL;

  return entry->kind == ENTRY_BUS || (probe != NULL && probe->role == ROLE_BYTES);
}

void
wave_edit_set_radix (WaveList *list, Radix radix)
{
  for (guint i = 0; i < list->entries->len; i++)
    if (entry_at (list, i)->selected && wave_edit_has_radix (list, entry_at (list, i)))
      entry_at (list, i)->look.radix = radix;
}

void
wave_edit_set_hue (WaveList *list, int hue)
{
  bool with_heading = false;

  for (guint i = 0; i < list->entries->len; i++) {
    WaveEntry *entry = entry_at (list, i);
    if (!entry->look.in_group)
      with_heading = entry->selected && entry->kind == ENTRY_HEADING;
    if (entry->selected || with_heading)
      entry->look.hue = hue;
  }
}

void
wave_edit_set_height (WaveEntry *entry, int height)
{
  entry->look.height = height == 0 ? 0 : CLAMP (height, WAVE_ROW_LOWEST, WAVE_ROW_TALLEST);
}
