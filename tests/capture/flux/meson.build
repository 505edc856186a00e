c_tests += files('test-flux.c')
