test_support = declare_dependency(
  link_with: static_library(
    'test-support',
    [
      'am9581-rig.c',
      'bench.c',
      'dp84910-path.c',
      'dp84910-rig.c',
      'drawing.c',
      'editing.c',
      'instruments.c',
      'random-circuit.c',
      'support.c',
      'wd10c20-rig.c',
    ],
    dependencies: core,
    include_directories: '..',
  ),
  include_directories: '..',
  dependencies: paint,
)
