c_tests += files()
