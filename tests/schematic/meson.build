c_tests += files('test-drawing.c', 'test-drawing-shipped.c')
