core_sources += files('quantity.c', 'stable-array.c', 'trace-budget.c', 'trace-search.c', 'trace.c')
core_sources += files('noise.c', 'thinner.c', 'vector.c')
core_sources += files('trace-limit.c')
