script_tests += files('test-window.py')
script_tests += files('test-editor.py')
script_tests += files('test-files.py')
script_tests += files('test-panels.py')
