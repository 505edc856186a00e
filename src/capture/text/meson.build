core_sources += files(
  'csv-writer.c',
  'number-text.c',
  'pending.c',
  'vcd-header.c',
  'vcd-reader.c',
  'vcd-writer.c',
  'word-reader.c',
)
