core_sources += files(
  'assemble.c',
  'diagnose.c',
  'event-queue.c',
  'kernel.c',
  'modes.c',
  'netlist.c',
  'network-build.c',
  'network.c',
  'part-config.c',
  'part.c',
  'recording.c',
  'series.c',
)
