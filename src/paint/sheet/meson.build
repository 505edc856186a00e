paint_sources += files(
  'sheet-drag.c',
  'sheet-export.c',
  'sheet-levels.c',
  'sheet-paint.c',
  'sheet-pen.c',
  'sheet-route.c',
  'sheet-scene.c',
  'sheet-symbol.c',
  'sheet-text.c',
  'sheet-viewport.c',
)
