c_tests += files('test-quantity.c', 'test-trace.c', 'test-vector.c')
