c_tests += files('test-sigrok-reader.c')
