c_tests += files(
  'test-capture.c',
  'test-export.c',
  'test-sigrok-reader.c',
  'test-threshold.c',
  'test-vcd-reader.c',
)
