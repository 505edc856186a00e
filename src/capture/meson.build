core_sources += files(
  'capture-cache.c',
  'capture.c',
  'channel-options.c',
  'channel.c',
  'conditioning.c',
  'export.c',
  'file-head.c',
  'formats.c',
  'glitch.c',
  'import-options.c',
  'import.c',
  'sampler.c',
  'threshold.c',
  'trace-merge.c',
  'unique-names.c',
)

subdir('flux')
subdir('sigrok')
subdir('text')
