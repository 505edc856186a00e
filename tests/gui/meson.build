script_tests += files('test-editor.py', 'test-panels.py', 'test-saving.py', 'test-window.py')
