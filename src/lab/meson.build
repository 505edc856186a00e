core_sources += files(
  'check.c',
  'detect.c',
  'examples.c',
  'find.c',
  'measure.c',
  'query.c',
  'read.c',
  'run.c',
  'slots.c',
  'statistics.c',
  'stored-draft.c',
  'tally.c',
)
core_sources += files('cause.c', 'evidence.c', 'survey.c')
core_sources += files('plot.c', 'plot-bins.c', 'plot-choice.c', 'plot-eye.c', 'plot-intervals.c', 'plot-phase.c')
