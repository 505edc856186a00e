core_sources += files('workbench-input.c', 'workbench-read.c', 'workbench-schematic.c', 'workbench.c')
