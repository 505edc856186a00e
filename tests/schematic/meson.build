c_tests += files('test-document.c')
c_tests += files('test-drawing.c', 'test-drawing-shipped.c')
