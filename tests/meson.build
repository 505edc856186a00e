test_env = environment(
  {
    'G_DEBUG': 'fatal-warnings',
    'G_SLICE': 'always-malloc',
    'G_TEST_SRCDIR': meson.current_source_dir(),
    'LC_ALL': 'C.UTF-8',
    'LSAN_OPTIONS': 'suppressions=' + meson.current_source_dir() / 'support/leaks.supp:print_suppressions=0',
    'PLATTERSCOPE_BUILD': meson.project_build_root(),
    'PLATTERSCOPE_SIGROK': sigrok.found().to_string(),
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
foreach folder : ['base', 'signal', 'capture', 'coding', 'sim', 'parts', 'schematic', 'lab', 'paint', 'cli', 'manual', 'promises', 'faults', 'threads', 'install', 'po', 'gui']
  subdir(folder)
endforeach

fs = import('fs')

# Without libsigrok, a test program that names something which needs it is skipped whole.
skipped = []
if not sigrok.found()
  foreach source : c_tests + script_tests
    text = fs.read(source)
    foreach sign : ['.sr"', '.sr\'', '.wav"', 'raw-logic', 'raw-analog', 'sample_captures', 'calls.json', 'dialects']
      if text.contains(sign) and not text.contains('HAS_SIGROK') and fs.stem(source) not in skipped
        skipped += fs.stem(source)
        test(fs.stem(source), python, args: [files('support/skip.py'), 'built without libsigrok'], protocol: 'tap')
      endif
    endforeach
  endforeach
endif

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
  if name in skipped
    continue
  endif
  program = executable(name, objects: test_objects.extract_objects(source), dependencies: test_support)
  test(name, program, env: test_env, protocol: 'tap', timeout: 300)
endforeach
# These take longest, so they start first.
foreach script : script_tests
  if fs.stem(script) not in skipped
    test(fs.stem(script), python, args: script, env: test_env, protocol: 'tap', timeout: 600, priority: 1)
  endif
endforeach
