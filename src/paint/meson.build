paint_deps = [core, dependency('pangocairo')]

paint_sources += files('capture-preview.c', 'palette.c', 'picture.c', 'sheet-export.c')

paint_sources += files('sheet-paint.c', 'sheet-pen.c', 'sheet-symbol.c', 'sheet-text.c', 'sheet-viewport.c')
paint_sources += files('sheet-drag.c', 'sheet-levels.c', 'sheet-route.c', 'sheet-scene.c')
paint_sources += files('plot-frame.c', 'plot-marks.c', 'plot-paint.c', 'plot-response.c', 'plot-spot.c')

paint_sources += files(
  'disk-map.c',
  'sector-text.c',
  'signal-tree.c',
  'time-axis.c',
  'track-map.c',
  'wave-analog.c',
  'wave-bands.c',
  'wave-canvas.c',
  'wave-layout.c',
  'wave-edit.c',
  'wave-list.c',
  'wave-logic.c',
  'wave-paint.c',
  'wave-radix.c',
  'wave-row.c',
  'wave-scale.c',
  'wave-sectors.c',
  'wave-setup.c',
  'wave-viewport.c',
)

paint_sources += files('wave-edges.c', 'wave-history.c', 'wave-hover.c', 'wave-marker-list.c')
paint_sources += files('wave-readout.c', 'wave-summary.c')

paint_sources += files('wave-canvas-pixels.c', 'wave-canvas-vectors.c', 'wave-marks.c', 'wave-stamps.c')
paint_sources += files('wave-annotations.c', 'wave-columns.c', 'wave-ghost.c', 'wave-graph.c', 'wave-phase.c', 'wave-precomp.c')
paint_sources += files('wave-export.c', 'wave-lane.c', 'wave-overview.c', 'wave-ruler.c')
paint_sources += files('sweep-curves.c', 'sweep-maps.c', 'sweep-paint.c')
paint_sources += files('workbench-lane.c', 'workbench-paint.c')

paint = declare_dependency(
  link_with: static_library('paint', paint_sources, c_pch: '../pch/paint.h', dependencies: paint_deps),
  dependencies: paint_deps,
)
