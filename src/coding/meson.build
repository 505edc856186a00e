core_sources += files('crc.c', 'field-file.c', 'field.c', 'layout.c', 'mfm.c', 'sector.c', 'track-image.c')
