c_tests += files('test-checks.c', 'test-run.c', 'test-tally.c')
