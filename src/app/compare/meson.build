app_sources += files('compare-job.c', 'compare-results.c', 'compare-signals.c', 'compare-window.c')
