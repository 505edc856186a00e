core_sources += files(
  'acquisition.c',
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
if sigrok.found()
  core_sources += files('devices.c', 'library.c', 'raw-feed.c', 'sigrok-reader.c')
else
  core_sources += files('without-library.c')
endif
