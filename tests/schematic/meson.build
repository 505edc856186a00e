c_tests += files('test-drawing.c')
