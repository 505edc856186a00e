app_sources += files('session-slide.c', 'slider-panel.c', 'slider-row.c')
