script_tests += files('test-editor.py', 'test-finding.py', 'test-panels.py', 'test-saving.py', 'test-window.py')
script_tests += files('test-waves.py')
script_tests += files('test-live-capture.py')
script_tests += files('test-preferences.py')
script_tests += files('test-rows.py')
script_tests += files('test-sectors.py')
script_tests += files('test-plots-panel.py')
script_tests += files('test-reading.py')
script_tests += files('test-import.py')
script_tests += files('test-disk-window.py')
script_tests += files('test-compare-window.py')
script_tests += files('test-slider-panel.py')
script_tests += files('test-workbench.py')
script_tests += files('test-sweep-window.py')
script_tests += files('test-lesson-pane.py')
script_tests += files('test-manual-window.py')
script_tests += files('test-soak.py')

shared_module(
  'probe',
  'probe.c',
  c_args: sigrok.found() ? '-DWITH_SIGROK' : [],
  dependencies: [dependency('gtk4', include_type: 'system'), sigrok],
  name_prefix: '',
)
