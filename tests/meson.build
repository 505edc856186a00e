test_env = environment(
  {
    'G_DEBUG': 'fatal-warnings',
    'G_SLICE': 'always-malloc',
    'G_TEST_SRCDIR': meson.current_source_dir(),
    'LC_ALL': 'C.UTF-8',
    'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'support/leaks.supp:print_suppressions=0',
    'PLATTERSCOPE_BUILD': meson.project_build_root(),
    'PYTHONDONTWRITEBYTECODE': '1',
    'PYTHONPATH': meson.current_source_dir() / 'support',
    'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
  },
)

subdir('support')
subdir('bench')

# Each folder adds its files: test-*.c are GTest programs, and test-*.py drive the built programs.
c_tests = []
script_tests = []
foreach folder : ['base', 'signal', 'capture', 'coding', 'sim', 'parts', 'schematic', 'lab', 'paint', 'cli', 'promises', 'gui']
  subdir(folder)
endforeach

fs = import('fs')
foreach source : c_tests
  name = fs.stem(source)
  test(name, executable(name, source, dependencies: test_support), env: test_env, protocol: 'tap', timeout: 300)
endforeach
foreach script : script_tests
  test(fs.stem(script), find_program('python3'), args: script, env: test_env, protocol: 'tap', timeout: 300)
endforeach
