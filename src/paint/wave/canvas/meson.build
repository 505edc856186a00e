paint_sources += files(
  'wave-canvas-pixels.c',
  'wave-canvas-vectors.c',
  'wave-canvas.c',
  'wave-marks.c',
  'wave-stamps.c',
)
