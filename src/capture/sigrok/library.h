/* What the few files that call libsigrok share. */
#pragma once

#include <gio/gio.h>
#include <libsigrok/libsigrok.h>
#include <stdbool.h>

/* libsigrok has no locks of its own, so a thread takes a turn with it. It runs the thread's main context, which for
 * the turn is this one, holding nothing of the program's. */
typedef GMainContext LibraryTurn;

/* Waits for the others. NULL if cancelled meanwhile. */
LibraryTurn *library_turn_begin (GCancellable *cancellable, GError **error);
void library_turn_end (LibraryTurn *turn);

/* The first error that libsigrok has logged in this turn, or else the meaning of `code`. */
const char *library_complaint (int code);

/* The values of a packet's channels, interleaved, or NULL for an encoding that is not a plain number. libsigrok's
 * own conversion is wrong for doubles, and for floats that are swapped or scaled. */
float *library_decode (const struct sr_datafeed_analog *packet);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (LibraryTurn, library_turn_end)
