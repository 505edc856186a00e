app_sources += files('lesson-files.c', 'lesson-list.c', 'lesson-pane.c', 'prose-label.c', 'session-lesson.c', 'task-card.c')
