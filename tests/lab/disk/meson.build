script_tests += files('test-disk.py')
c_tests += files('test-disk-job.c')
