script_tests += files('test-window.py')
