c_tests += files('test-sheet-paint.c')
c_tests += files('test-wave-list.c')
c_tests += files('test-wave-paint.c', 'test-wave-rows.c', 'test-wave-viewport.c')
c_tests += files('test-wave-measure.c')
