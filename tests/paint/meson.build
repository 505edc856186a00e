c_tests += files('test-sheet-paint.c')
