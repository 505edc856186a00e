#include "parts/disk/am9581-format.h"

#include "coding/mfm.h"

enum { FLOPPY_MARK_BYTES = 3 };

static bool
all_marks_last (const FieldLayout *field, int n_bytes)
{
  for (int i = 0; i < field->n_forms; i++)
    if (field->forms[i].mark.bytes.length != n_bytes)
      return false;
  return true;
}

static bool
all_marks_are (const FieldLayout *field, guint16 cells, guint16 other_cells)
{
  for (int i = 0; i < field->n_forms; i++)
    if (mark_cells_at (&field->forms[i].mark, 0) != cells
        && mark_cells_at (&field->forms[i].mark, 0) != other_cells)
      return false;
  return all_marks_last (field, 1);
}

Am9581Format
am9581_format_for (const Layout *layout)
{
  if (layout->encoding == ENCODING_FM && all_marks_are (&layout->header, FM_HEADER_CELLS, FM_HEADER_CELLS)
      && all_marks_are (&layout->data, FM_DATA_CELLS, FM_DELETED_CELLS))
    return AM9581_FM;
  if (!layout_has_only_mark (layout, MFM_MARK_CELLS))
    return AM9581_RLL;
  if (all_marks_last (&layout->header, 1) && all_marks_last (&layout->data, 1))
    return AM9581_HARD_DISK;
  return all_marks_last (&layout->header, FLOPPY_MARK_BYTES) && all_marks_last (&layout->data, FLOPPY_MARK_BYTES)
           ? AM9581_FLOPPY_MFM
           : AM9581_RLL;
}

int
am9581_crystal_ratio (Am9581Format format)
{
  static const int ratios[] = {
    [AM9581_FM] = 32, [AM9581_FLOPPY_MFM] = 16, [AM9581_HARD_DISK] = 1, [AM9581_RLL] = 2
  };

  return ratios[format];
}
