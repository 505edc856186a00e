/* How an Am9581 is set to serve a layout, for the sequencer that drives its pins and for whoever picks its crystal.
 */
#pragma once

#include "coding/layout.h"

typedef enum { AM9581_FM, AM9581_FLOPPY_MFM, AM9581_HARD_DISK, AM9581_RLL } Am9581Format;

/* The floppy marks that the chip knows, as cells. */
enum {
  FM_INDEX_CELLS = 0xf77a,
  FM_HEADER_CELLS = 0xf57e,
  FM_DATA_CELLS = 0xf56f,
  FM_DELETED_CELLS = 0xf56a,
  MFM_INDEX_CELLS = 0x5224,
};

/* Where the chip does not know the layout's marks or code, it only recovers the clock, as for RLL, and an encoder
 * and decoder does the rest. */
Am9581Format am9581_format_for (const Layout *layout);

/* Periods of the crystal in one data bit. */
int am9581_crystal_ratio (Am9581Format format);
