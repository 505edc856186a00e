cli_sources += files(
  'acquire.c',
  'command.c',
  'compare.c',
  'convert.c',
  'examples.c',
  'info.c',
  'lesson.c',
  'main.c',
  'parts.c',
  'plot.c',
  'read-report-disk.c',
  'read-report.c',
  'read.c',
  'render.c',
  'report.c',
  'run-flags.c',
  'run.c',
  'sweep-report.c',
  'sweep.c',
  'table.c',
)

cli = executable('platterscope-cli', cli_sources, dependencies: paint, install: true)
