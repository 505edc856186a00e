paint_deps = [core, dependency('pangocairo')]

paint_sources += files('disk-map.c', 'font.c', 'palette.c', 'picture.c', 'sector-text.c', 'track-map.c')
subdir('plot')
subdir('sheet')
subdir('sweep')
subdir('wave')
subdir('workbench')

paint = declare_dependency(
  link_with: static_library('paint', paint_sources, c_pch: '../pch/paint.h', dependencies: paint_deps),
  dependencies: paint_deps,
)
