app_sources += files(
  'compare-job.c',
  'compare-results.c',
  'compare-sides.c',
  'compare-signals.c',
  'compare-window.c',
  'compare-work.c',
)
