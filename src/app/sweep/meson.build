app_sources += files(
  'sweep-actions.c',
  'sweep-form.c',
  'sweep-rows.c',
  'sweep-view.c',
  'sweep-window-trial.c',
  'sweep-window-work.c',
  'sweep-window.c',
)
