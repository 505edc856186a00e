c_tests += files('test-codes.c', 'test-ecc.c', 'test-layout.c')
