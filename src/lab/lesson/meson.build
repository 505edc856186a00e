core_sources += files(
  'formula.c',
  'lesson-export.c',
  'lesson-file.c',
  'lesson-translate.c',
  'lesson.c',
  'play.c',
  'progress-report.c',
  'progress.c',
  'prose.c',
  'step.c',
  'task.c',
)
