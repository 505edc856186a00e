app_sources += files(
  'contents.c',
  'draft-keeper.c',
  'load.c',
  'read-request.c',
  'session-edit.c',
  'session-load.c',
  'session-retry.c',
  'session-run.c',
  'session.c',
  'timeline.c',
)
