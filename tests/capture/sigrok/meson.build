c_tests += files('test-raw-reader.c', 'test-sigrok-reader.c', 'test-sigrok-writer.c')
script_tests += files('test-acquire.py')
