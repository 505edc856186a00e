app_sources += files(
  'import-dialog.c',
  'import-form.c',
  'import-trial.c',
  'load-bar.c',
  'part-import.c',
  'preview-area.c',
)
