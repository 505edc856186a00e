script_tests += files('test-promises.py')
c_tests += files('test-stored-promises.c')
