core_sources += files('check.c', 'detect.c', 'draft.c', 'examples.c', 'measure.c', 'read.c', 'run.c', 'slots.c', 'tally.c')
