core_sources += files(
  'disk-read.c',
  'disk-sources.c',
  'disk-summary.c',
  'disk-text.c',
  'disk.c',
  'spool.c',
  'unverified.c',
)
