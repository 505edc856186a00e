c_tests += files('test-checks.c', 'test-find.c', 'test-image.c', 'test-retry.c', 'test-run.c', 'test-survey.c', 'test-tally.c')
c_tests += files('test-stored-draft.c')
c_tests += files('test-infer.c')
c_tests += files('test-detect.c')
script_tests += files('test-physics.py')

subdir('compare')
subdir('disk')
subdir('lesson')
