c_tests += files('test-catalog.c', 'test-document.c', 'test-rules.c')
c_tests += files('test-drawing.c', 'test-drawing-shipped.c')
c_tests += files('test-form.c')
c_tests += files('test-edit-drawing.c', 'test-edit-properties.c', 'test-edit-random.c')
