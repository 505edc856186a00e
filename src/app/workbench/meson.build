app_sources += files('workbench-view.c', 'workbench-window.c')
