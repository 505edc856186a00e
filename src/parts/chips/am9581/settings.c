/* The sheet's table 1: the format and the address mark that F_H, the density and FAM choose. */
#include "parts/chips/am9581/am9581.h"

#include "coding/mfm.h"

#define THRICE(cells) ((cells) *G_GUINT64_CONSTANT (0x100010001))

static const Setting single_density_floppy[] = {
  { AM9581_FM, 8, FM_INDEX_CELLS },
  { AM9581_FM, 8, FM_HEADER_CELLS },
  { AM9581_FM, 8, FM_DATA_CELLS, FM_DELETED_CELLS },
  { AM9581_FM, 8, FM_DELETED_CELLS, FM_DELETED_CELLS },
};

static const Setting double_density_floppy[] = {
  { AM9581_FLOPPY_MFM, 24, THRICE (MFM_INDEX_CELLS) },
  { AM9581_FLOPPY_MFM, .dump = DUMP_DATA },
  { AM9581_FLOPPY_MFM, 24, THRICE (MFM_MARK_CELLS) },
  { AM9581_FLOPPY_MFM, .dump = DUMP_CLOCK },
};

static const Setting hard_disk[] = {
  { AM9581_HARD_DISK, 8, MFM_MARK_CELLS },
  { AM9581_HARD_DISK, .dump = DUMP_DATA },
  { AM9581_RLL },
  { AM9581_HARD_DISK, .dump = DUMP_CLOCK },
};

const Setting *
am_setting_for (bool floppy, bool single_density, int fam)
{
  return &(!floppy ? hard_disk : single_density ? single_density_floppy : double_density_floppy)[fam];
}
