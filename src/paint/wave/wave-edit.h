/* What the user can do to the selected rows of a list. A selected heading takes its group along. An edit that gives
 * false has changed nothing, and its error tells the user why. */
#pragma once

#include "paint/wave/wave-list.h"

/* Selects the row of a signal, or of a bus of several, and opens its group. If there is none, adds it at the end,
 * under `name` unless that is NULL. */
void wave_edit_show (WaveList *list, const char *name, const Signal *const *signals, guint count);

/* Selects the row that follows. */
void wave_edit_remove (WaveList *list);

/* To just above or below a row, and into its group. Row -1 is the very end. */
void wave_edit_move (WaveList *list, int row, bool below);

/* One place down or up, for 1 or -1. Entering and leaving a group each take a step. */
void wave_edit_step (WaveList *list, int direction);

/* Gathers the rows under a new heading, which is then selected. Groups among them merge into it. */
void wave_edit_group (WaveList *list, const char *name);

/* Takes headings away and leaves their rows; takes other rows out of their groups. */
void wave_edit_ungroup (WaveList *list);

/* Collapses or opens the group that a row is or belongs to. */
void wave_edit_fold (WaveList *list, int row, bool collapsed);

/* Of the current row. An empty name gives a signal its own back. */
void wave_edit_rename (WaveList *list, const char *name);

/* Bits that are numbered alike, such as D0 to D7, go by their numbers; others by their order from the top. */
bool wave_edit_make_bus (WaveList *list, GError **error);
void wave_edit_reverse_bus (WaveList *list);
void wave_edit_split_bus (WaveList *list);

/* Whether a row's values are numbers that can be written in any radix. */
bool wave_edit_has_radix (const WaveList *list, const WaveEntry *entry);
void wave_edit_set_radix (WaveList *list, Radix radix);

/* 0 gives the usual one back. */
void wave_edit_set_hue (WaveList *list, int hue);
void wave_edit_set_height (WaveEntry *entry, int height);
