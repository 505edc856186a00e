c_tests += files('test-cells.c', 'test-codes.c', 'test-ecc.c', 'test-layout.c')
