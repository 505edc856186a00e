core_sources += files(
  'formula.c',
  'lesson-export.c',
  'lesson-file.c',
  'lesson.c',
  'play.c',
  'prose.c',
  'step.c',
  'task.c',
)
