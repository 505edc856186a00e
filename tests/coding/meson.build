c_tests += files('test-codes.c', 'test-layout.c')
