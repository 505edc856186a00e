core_sources += files('catalog.c', 'document-file.c', 'document.c', 'knob.c', 'resolve.c', 'rules.c', 'sliders.c')
subdir('drawing')
subdir('edit')
core_sources += files('clone.c')
