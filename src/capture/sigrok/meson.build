core_sources += files(
  'pending.c',
  'sigrok-archive.c',
  'sigrok-reader.c',
)
