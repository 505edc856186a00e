test(
  'test-manual',
  executable('test-manual', 'test-manual.c', dependencies: [test_support, manual]),
  env: test_env,
  protocol: 'tap',
)
script_tests += files('test-manual-commands.py')
