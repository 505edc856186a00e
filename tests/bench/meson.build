executable('bench-sheet', 'bench-sheet.c', dependencies: paint)
executable('bench-waves', 'bench-waves.c', dependencies: paint)
shared_module('stall-meter', 'stall-meter.c', dependencies: dependency('glib-2.0'), name_prefix: '')
executable('stream-session', 'stream-session.c', dependencies: dependency('libsigrok', include_type: 'system'))
