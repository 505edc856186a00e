paint_deps = [core, dependency('pangocairo')]

paint_sources = files('palette.c')

paint_sources += files('sheet-paint.c', 'sheet-pen.c', 'sheet-symbol.c', 'sheet-text.c', 'sheet-viewport.c')

paint = declare_dependency(
  link_with: static_library('paint', paint_sources, dependencies: paint_deps),
  dependencies: paint_deps,
)
