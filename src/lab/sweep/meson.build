core_sources += files('sweep-axis.c', 'sweep-run.c', 'sweep-store.c', 'sweep-text.c', 'sweep.c')
