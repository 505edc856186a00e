executable('bench-sheet', 'bench-sheet.c', dependencies: paint)
executable('bench-waves', 'bench-waves.c', dependencies: paint)
shared_module('stall-meter', 'stall-meter.c', dependencies: dependency('glib-2.0'), name_prefix: '')
if sigrok.found()
  executable('stream-session', 'stream-session.c', dependencies: sigrok)
endif
