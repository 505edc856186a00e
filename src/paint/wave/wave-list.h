/* The rows that a view asks for, which the user selects and arranges. It names its signals, so it keeps a row whose
 * signal the present run lacks: such an entry has no row, and stays among its neighbours.
 *
 * A `row` is an index into what wave_list_rows() gives. */
#pragma once

#include "paint/wave/wave-row.h"

#include <json-glib/json-glib.h>

typedef enum { ENTRY_SIGNAL, ENTRY_BUS, ENTRY_HEADING, ENTRY_UNKNOWN } WaveEntryKind;

typedef struct {
  WaveEntryKind kind;
  char *name;         /* NULL for that of its first signal */
  GPtrArray *signals; /* their names; of a bus, the most significant first */
  WaveLook look;
  JsonNode *stored; /* as it was read, with any keys that mean nothing here; may be NULL */
  bool selected;
  bool current; /* the one that keys move on from */
} WaveEntry;

typedef struct {
  GPtrArray *entries; /* WaveEntry */
  GPtrArray *shown;   /* those of them that have a row */
  Recording *recording;
  GHashTable *aliases; /* a name that is newer than the run -> the run's Signal */
} WaveList;

/* `signal` may be NULL. */
WaveEntry *wave_entry_new (WaveEntryKind kind, const char *name, const char *signal);
void wave_entry_free (WaveEntry *self);
const char *wave_entry_name (const WaveEntry *self);

/* `recording` may be NULL. */
WaveList *wave_list_new (Recording *recording);
WaveList *wave_list_copy (const WaveList *self);
void wave_list_free (WaveList *self);

/* After a change to `entries`. */
void wave_list_refresh (WaveList *self);

/* Takes the selection from an earlier state of the list. Within one run, a signal that has been renamed since then
 * goes on showing its old trace. */
void wave_list_follow (WaveList *self, const WaveList *old);

/* New WaveRows, which borrow from the recording. */
GPtrArray *wave_list_rows (const WaveList *self);

/* NULL if the run lacks it. */
const Signal *wave_list_signal (const WaveList *self, const char *name);

/* The row of just these Signals, or -1. */
int wave_list_find (const WaveList *self, const Signal *const *signals, guint count);

/* The nearest row in a direction, 1 or -1, that no collapsed heading hides; -1 for none. */
int wave_list_neighbour (const WaveList *self, int row, int direction);

/* The heading of the group that a row is or belongs to, or NULL. */
WaveEntry *wave_list_heading (const WaveList *self, int row);

typedef enum { CHOOSE_ONLY, CHOOSE_TOGGLE, CHOOSE_RANGE } ChooseMode;

/* -1 selects nothing. A range adds the rows from the current one. */
void wave_list_select (WaveList *self, int row, ChooseMode mode);
void wave_list_select_all (WaveList *self);

/* A row, or -1. */
int wave_list_current (const WaveList *self);

/* The selected WaveEntries. */
GPtrArray *wave_list_selection (const WaveList *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (WaveList, wave_list_free)
