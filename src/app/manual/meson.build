app_sources += files('manual-keys.c', 'manual-view.c', 'manual-window.c')

# The pages and what reads them, which need no display.
manual = declare_dependency(
  link_whole: static_library(
    'manual',
    files('manual-page.c', 'manual-parts.c', 'manual.c'),
    manual_resources,
    dependencies: [core, dependency('md4c')],
  ),
  dependencies: dependency('md4c'),
)
