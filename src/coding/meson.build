core_sources += files(
  'cell-train.c',
  'crc.c',
  'ecc.c',
  'field-file.c',
  'field-scan.c',
  'field.c',
  'layout-text.c',
  'layout.c',
  'mfm.c',
  'rll.c',
  'sector.c',
  'track-image.c',
)
