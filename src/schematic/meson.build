core_sources += files('document-file.c', 'document.c', 'resolve.c')
subdir('drawing')
