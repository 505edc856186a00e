core_sources += files('error.c', 'files.c', 'i18n.c', 'json-batches.c', 'json-file.c', 'json-syntax.c', 'machine.c', 'names.c')

# Where the program lies.
core_sources += files('places.c')
