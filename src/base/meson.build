core_sources += files('error.c', 'files.c', 'i18n.c', 'json-file.c', 'json-syntax.c', 'names.c')
