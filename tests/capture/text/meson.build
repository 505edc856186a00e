c_tests += files('test-export.c', 'test-vcd-reader.c')
