paint_sources += files('sweep-curves.c', 'sweep-maps.c', 'sweep-paint.c')
