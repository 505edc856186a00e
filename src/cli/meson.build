cli = executable(
  'platterscope-cli',
  'command.c',
  'examples.c',
  'info.c',
  'main.c',
  'parts.c',
  'read.c',
  'report.c',
  'run.c',
  'table.c',
  dependencies: core,
  install: true,
)
