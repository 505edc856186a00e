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
subdir('fuzz')

# Each folder adds its files: test-*.c are GTest programs, and test-*.py drive the built programs.
c_tests = []
script_tests = []
foreach folder : ['base', 'signal', 'capture', 'coding', 'sim', 'parts', 'schematic', 'lab', 'paint', 'cli', 'promises', 'faults', 'gui']
  subdir(folder)
endforeach

fs = import('fs')
# Compiled as one target, to share a precompiled header, and lightly, as their own code takes no time to run.
test_objects = static_library(
  'test-objects',
  c_tests,
  c_pch: '../src/pch/paint.h',
  dependencies: test_support,
  override_options: ['optimization=0'],
  build_by_default: false,
)
foreach source : c_tests
  name = fs.stem(source)
  program = executable(name, objects: test_objects.extract_objects(source), dependencies: test_support)
  test(name, program, env: test_env, protocol: 'tap', timeout: 300)
endforeach
foreach script : script_tests
  test(fs.stem(script), find_program('python3'), args: script, env: test_env, protocol: 'tap', timeout: 300)
endforeach
