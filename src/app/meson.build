app_sources = []
subdir('acquire')
subdir('compare')
subdir('disk')
subdir('editor')
subdir('import')
subdir('lesson')
subdir('manual')
subdir('results')
subdir('session')
subdir('sliders')
subdir('start')
subdir('sweep')
subdir('waves')
subdir('workbench')

app = executable(
  'platterscope',
  app_sources,
  files(
    'actions.c',
    'application.c',
    'canvas.c',
    'chooser.c',
    'dialog.c',
    'document-page.c',
    'draft-offer.c',
    'exporter.c',
    'file-bars.c',
    'keys.c',
    'labels.c',
    'main.c',
    'menus.c',
    'name-picker.c',
    'recent.c',
    'run-controls.c',
    'saver.c',
    'settings.c',
    'toolkit.c',
    'window-files.c',
    'window-reading.c',
    'window.c',
    'worker.c',
  ),
  ui_resources,
  c_pch: '../pch/app.h',
  c_args: '-DG_LOG_DOMAIN="platterscope"',
  dependencies: [
    manual,
    paint,
    dependency('gtk4', version: '>= 4.8', include_type: 'system'),
    dependency('libadwaita-1', version: '>= 1.2', include_type: 'system'),
  ],
  install: true,
)
