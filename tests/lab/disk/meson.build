script_tests += files('test-disk.py')
