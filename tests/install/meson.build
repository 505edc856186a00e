script_tests += files('test-install.py', 'test-run-script.py')
