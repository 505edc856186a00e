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
  # Linked to nothing, but compiled and linted, so that it keeps in step with their headers.
  if get_option('tests')
    static_library('without-sigrok', 'without-library.c', include_directories: src_include, dependencies: core_deps)
  endif
else
  core_sources += files('without-library.c')
endif
