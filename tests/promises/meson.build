script_tests += files('test-promises.py')
