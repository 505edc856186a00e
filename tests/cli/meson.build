script_tests += files('test-cli-errors.py', 'test-cli-examples.py', 'test-cli-read.py', 'test-cli-render.py', 'test-cli-run.py')
script_tests += files('test-cli-convert.py', 'test-cli-plot.py')
script_tests += files('test-cli-compare.py')
script_tests += files('test-cli-encode.py')
