c_tests += files('test-files.c', 'test-json-file.c', 'test-names.c')
