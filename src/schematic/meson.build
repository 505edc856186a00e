core_sources += files('catalog.c', 'clone.c', 'document-file.c', 'document.c', 'knob.c', 'resolve.c', 'rules.c', 'sliders.c')
subdir('drawing')
subdir('edit')
