c_tests += files('test-hdc1100-01.c', 'test-hdc1100-03.c', 'test-hdc1100-04.c', 'test-hdc1100-05.c', 'test-hdc1100-12.c')
