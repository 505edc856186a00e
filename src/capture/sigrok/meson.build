core_sources += files(
  'pending.c',
  'sample-grid.c',
  'session-file.c',
  'sigrok-archive.c',
  'sigrok-reader.c',
  'sigrok-writer.c',
)
