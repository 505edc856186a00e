app_sources += files(
  'sweep-actions.c',
  'sweep-axis-row.c',
  'sweep-fields.c',
  'sweep-form.c',
  'sweep-measure-row.c',
  'sweep-view.c',
  'sweep-window-trial.c',
  'sweep-window-work.c',
  'sweep-window.c',
)
