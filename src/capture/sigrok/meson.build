core_sources += files(
  'archive.c',
  'dsl-reader.c',
  'raw-reader.c',
  'sample-grid.c',
  'sampled.c',
  'session-file.c',
  'sigrok-archive.c',
  'sigrok-writer.c',
)

# Only these call libsigrok.
core_sources += files('library.c', 'raw-feed.c', 'sigrok-reader.c')
