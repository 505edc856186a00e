c_tests += files('test-capture.c', 'test-conditioning.c', 'test-threshold.c')

subdir('flux')
subdir('sigrok')
subdir('text')
