app_sources += files(
  'inspector.c',
  'part-palette.c',
  'part-row.c',
  'setting-row-files.c',
  'setting-row.c',
  'sheet-tooltip.c',
  'sheet-view-actions.c',
  'sheet-view-pointer.c',
  'sheet-view-popovers.c',
  'sheet-view.c',
)
