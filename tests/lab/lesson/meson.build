c_tests += files('test-lessons.c')
