core_sources += files('check.c', 'detect.c', 'examples.c', 'measure.c', 'read.c', 'run.c', 'slots.c', 'stored-draft.c', 'tally.c')
core_sources += files('statistics.c')
