c_tests += files('test-csv-reader.c', 'test-export.c', 'test-vcd-reader.c')
