paint_sources += files('workbench-lane.c', 'workbench-paint.c')
