c_tests += files('test-sigrok-reader.c', 'test-sigrok-writer.c')
