/* MFM: each bit is a clock cell and a data cell. A one has a pulse in its data cell, and a zero that follows a zero
 * has a pulse in its clock cell. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* From one pulse to the next. */
enum { MFM_CLOSEST_CELLS = 2, MFM_FURTHEST_CELLS = 4 };

/* A1 with one clock left out, which no data can produce. */
enum { MFM_MARK_BYTE = 0xa1, MFM_MARK_CELLS = 0x4489 };

guint16 mfm_encode (guint8 byte, bool previous_bit);
guint8 mfm_decode (guint16 cells);
