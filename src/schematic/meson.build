core_sources += files('catalog.c', 'document-file.c', 'document.c', 'resolve.c', 'rules.c')
subdir('drawing')
subdir('edit')
