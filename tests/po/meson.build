script_tests += files('test-translations.py')
