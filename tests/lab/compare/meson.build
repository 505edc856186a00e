c_tests += files('test-compare.c')
