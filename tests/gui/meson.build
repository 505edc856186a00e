script_tests += files('test-editor.py', 'test-finding.py', 'test-panels.py', 'test-saving.py', 'test-window.py')
script_tests += files('test-waves.py')
script_tests += files('test-rows.py')
script_tests += files('test-sectors.py')
