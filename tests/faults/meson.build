script_tests += files('test-faults.py')
